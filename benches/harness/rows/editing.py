"""Rows for the `edit` command, timed as whole processes."""

import tempfile
from pathlib import Path

from ..report import Report, duration
from ..setup import Setup

QUIETLY = ["sh", "-c", 'exec "$0" "$@" >/dev/null']
OPERATIONS = {
    "--append under as many declarations": ["--append", "//i", "<p1:x/>"],
    "--set-expr with a total": ["--set-expr", "//@v", ". div sum(//@v)"],
}


def document(count: int) -> str:
    declarations = "".join(f' xmlns:p{number}="urn:{number}"' for number in range(count))
    return f"<r{declarations}>" + '<i v="1"/>' * count + "</r>"


def scaling(setup: Setup, report: Report) -> None:
    """Ten times the matches may take fifteen times as long. Quadratic time would be a hundred."""
    with tempfile.TemporaryDirectory() as folder:
        files = {count: Path(folder, f"{count}.xml") for count in [100_000, 10_000]}
        for count, file in files.items():
            file.write_text(document(count))
        for title, operation in OPERATIONS.items():
            commands = {
                file.name: setup.command(*QUIETLY, setup.cli, "edit", file, *operation)
                for file in files.values()
            }
            large, small = setup.race.times(commands).values()
            job = f"edit {title}, 100,000 matches"
            report.cost(job, "itself on 10,000", large, small, duration, 15)
