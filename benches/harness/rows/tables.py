"""Rows for converting one large file to tables and lines, timed as whole processes."""

import hashlib
import shutil
import sys
import tempfile
from pathlib import Path

from ..contenders import Words, fail
from ..report import Report, size
from ..setup import PEERS, RECORDS, Setup, install_unless, output, run

FILE = "people-x10.xml"
TO_TABLES = ["--tables", "--to", "parquet", "--out-dir", "OUT_DIR"]
# Prints what a folder's two tables hold, however their keys and numbers are stored.
SUMMARY = """
import sys, pyarrow.compute as c, pyarrow.parquet as p
person, address = (p.read_table(f"{sys.argv[1]}/{it}.parquet") for it in ["person", "address"])
streets = c.sum(c.utf8_length(address["street"]))
print(len(person), len(address), c.sum(person["age"]), c.count_distinct(person["note"]), streets)
"""


def python_with(setup: Setup, *packages: str) -> Words:
    folder = setup.built / "-".join(packages)
    if not folder.exists():
        run(sys.executable, "-m", "pip", "install", "--quiet", "--target", folder, *packages)
    python = ["env", f"PYTHONPATH={folder}", sys.executable]
    ask = f"import importlib.metadata as m; print(m.version('{packages[0]}'))"
    setup.versions[packages[0]] = output(*python, "-c", ask)
    return python


def parquet(setup: Setup, report: Report) -> None:
    file, python = setup.file(FILE), python_with(setup, "xml2arrow", "pyarrow")
    layout = setup.built / "people.layout.json"
    layout.write_text(output(setup.cli, "convert", file, "--tables", "--to", "layout"))

    def essence(files: dict[str, bytes]) -> str:
        with tempfile.TemporaryDirectory() as folder:
            for name, content in files.items():
                Path(folder, name).write_bytes(content)
            return output(*python, "-c", SUMMARY, folder)

    contenders = {
        "learning": setup.command(setup.cli, "convert", file, *TO_TABLES),
        "with a layout": setup.command(setup.cli, "convert", file, *TO_TABLES, "--layout", layout),
        "peer": setup.command(*python, PEERS / "to_tables.py", "xml2arrow", file, "OUT_DIR"),
    }
    learning, with_layout, theirs = setup.race.run(contenders, essence).values()
    job, peer = f"{size(file.stat().st_size)} to tables in Parquet", "xml2arrow with a mapping"
    report.speed(job, peer, learning, theirs, 1.5)
    report.speed(f"{job}, with `--layout`", peer, with_layout, theirs, 2.5)


def spark(setup: Setup, report: Report) -> None:
    """Spark takes too long for rounds, so each runs once."""
    install_unless(shutil.which("java"), "default-jre-headless")
    file, python = setup.file(FILE), python_with(setup, "pyspark")
    ours = setup.command(setup.cli, "convert", file, *TO_TABLES)
    theirs = setup.command(*python, PEERS / "to_tables.py", "spark", file, "OUT_DIR")
    job = f"{size(file.stat().st_size)} to Parquet (one run)"
    report.speed(job, "Spark's XML reader, with its start", ours.seconds(1), theirs.seconds(1))


def lines(setup: Setup, report: Report) -> None:
    file, release = setup.file(FILE), setup.released("arborxml-cli", "arborxml")

    def essence(files: dict[str, bytes]) -> list[bytes]:
        return [hashlib.sha256(content).digest() for content in files.values()]

    for form in ["jsonl", "csv"]:
        words = ["convert", file, "--to", form, "--records", "people>person", "--out-dir", "OUT_DIR"]
        contenders = {"ours": setup.command(setup.cli, *words), "release": setup.command(release, *words)}
        ours, theirs = setup.race.run(contenders, essence).values()
        report.speed(f"{size(file.stat().st_size)} of records to {form}", "the last release", ours, theirs, 3)


def memory_for(setup: Setup, report: Report, name: str) -> None:
    file = setup.file(name)
    with tempfile.NamedTemporaryFile("r") as usage:
        meter: Words = [setup.time, "-o", usage.name, "-f", "%M"]
        command = setup.command(*meter, setup.cli, "convert", file, *TO_TABLES)
        command.seconds(1)
        used = int(usage.read()) * 1024
    count = "import sys, pyarrow.parquet as p; print(p.read_metadata(sys.argv[1]).num_rows)"
    python = python_with(setup, "xml2arrow", "pyarrow")
    if int(output(*python, "-c", count, command.folder / "person.parquet")) != RECORDS[name]:
        fail("rows are missing", command.command)
    job = f"peak memory, {size(file.stat().st_size)} to tables in Parquet"
    report.line([job, "", size(used), "", ""], "under 128 MB", used < 128e6)


def memory(setup: Setup, report: Report) -> None:
    memory_for(setup, report, FILE)


def huge_memory(setup: Setup, report: Report) -> None:
    memory_for(setup, report, "people-x100.xml")
