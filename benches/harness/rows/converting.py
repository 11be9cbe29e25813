"""Rows for the `convert` command, timed as whole processes."""

import json
import subprocess
import tempfile
import time

from ..contenders import Command, Words, fail
from ..report import Report, duration, size
from ..setup import RECORDS, Setup


def batch(setup: Setup, report: Report) -> None:
    folder = setup.file("cldr").resolve()

    def ours(jobs: str) -> Command:
        options = ["--to", "json", "--shape", "xmltodict", "--out-dir", "OUT_DIR", "-j", jobs]
        return setup.command(setup.cli, "convert", folder, *options)

    def essence(files: dict[str, bytes]) -> dict[str, int]:
        return {
            name: hash(json.dumps(json.loads(text), sort_keys=True)) for name, text in files.items()
        }

    xmltodict = setup.command(*setup.xmltodict, folder, "OUT_DIR", "2")
    contenders = {"two": ours("2"), "one": ours("1"), "xmltodict": xmltodict}
    two, one, theirs = setup.race.run(contenders, essence).values()
    job = f"the {len(list(folder.glob('*.xml')))} files of cldr/ to JSON on two threads"
    report.speed(job, "xmltodict on two processes", two, theirs, 25)
    report.speed(job, "itself on one", two, one, 1.7)


def lines_printed(command: Words) -> int:
    lines = 0
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        while process.stdout and (block := process.stdout.read(1 << 16)):
            lines += block.count(b"\n")
    if process.returncode:
        fail("failed", command)
    return lines


def stream(setup: Setup, report: Report, file: str) -> None:
    path = setup.file(file)
    for form, header_lines in [("jsonl", 0), ("csv", 1)]:
        with tempfile.NamedTemporaryFile("r") as usage:
            meter: Words = [setup.time, "-o", usage.name, "-f", "%M"]
            options = ["--to", form, "--records", "people>person"]
            command = setup.logged([*meter, setup.cli, "convert", path, *options])
            start = time.perf_counter()
            lines = lines_printed(command)
            seconds = time.perf_counter() - start
            if lines != RECORDS[file] + header_lines:
                fail(f"{lines} lines", command)
            used = int(usage.read()) * 1024
        job = f"{size(path.stat().st_size)} of records to {form} (one run, {duration(seconds)})"
        report.line([f"peak memory, {job}", "", size(used), "", ""], "under 64 MB", used < 64e6)


def records(setup: Setup, report: Report) -> None:
    stream(setup, report, "people-x10.xml")


def huge_records(setup: Setup, report: Report) -> None:
    stream(setup, report, "people-x100.xml")
