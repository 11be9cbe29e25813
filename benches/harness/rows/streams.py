"""Rows for reading a stream."""

import shutil

from ..report import Report, beside_ours, size
from ..setup import Setup, install_unless
from .trees import FILES, means

READERS = ["arborxml", "quick-xml"]


def tokens(setup: Setup, report: Report) -> None:
    results = [
        setup.race.run({name: setup.worker("tokens", name, file, warm=True) for name in READERS})
        for file in FILES
    ]
    ours, theirs = means(results).values()
    job = "all tokens through `Reader`, geometric mean"
    report.speed(job, "quick-xml's `NsReader`", ours, theirs, 1.2)
    rows = [[file, *beside_ours(times)] for file, times in zip(FILES, results)]
    report.detail("All tokens", ["file", *READERS], rows)


def check(setup: Setup, report: Report) -> None:
    install_unless(shutil.which("xmllint"), "libxml2-utils")
    file = setup.file("people-x10.xml")
    contenders = {
        "two": setup.command(setup.cli, "check", file, "-j", "2"),
        "one": setup.command(setup.cli, "check", file, "-j", "1"),
        "xmllint": setup.command("xmllint", "--stream", "--noout", file),
    }
    two, one, theirs = setup.race.times(contenders).values()
    job, peer = f"`check` of {size(file.stat().st_size)}", "`xmllint --stream --noout`"
    report.speed(job, peer, two, theirs, 6)
    report.speed(f"{job}, on one thread", peer, one, theirs, 4)
