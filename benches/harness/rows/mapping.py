"""Rows between text and structs."""

from ..contenders import Times, Worker
from ..report import Report, beside_ours, duration
from ..setup import Setup

MAPPERS = ["hard-xml", "instant-xml", "quick-xml"]
ALONE = "arborxml, one thread"


def race_mappers(setup: Setup, job: str, file: str, extra: dict[str, Worker]) -> Times:
    names = ["arborxml", *MAPPERS, "Go"]
    contenders = {name: setup.worker(job, name, file, warm=True) for name in names}
    return setup.race.run(contenders | extra, setup.digest, setup.file(file).read_bytes())


def map_people(
    setup: Setup, report: Report, job: str, title: str, target: float, target_alone: float
) -> None:
    alone = setup.worker(job, "arborxml", "people.xml", threads=1, warm=True)
    times = race_mappers(setup, job, "people.xml", {ALONE: alone})
    fastest = min(MAPPERS, key=times.__getitem__)
    ours, theirs = times["arborxml"], times[fastest]
    report.speed(f"{title}, people.xml", fastest, ours, theirs, target, bar=title)
    job, bar = f"{title}, people.xml, on one thread", f"{title}, one thread"
    report.speed(job, fastest, times[ALONE], theirs, target_alone, bar=bar)
    report.speed(f"{title}, people.xml", "Go", ours, times["Go"])
    report.detail(title.capitalize(), list(times), [beside_ours(times)])


def unmarshal(setup: Setup, report: Report) -> None:
    map_people(setup, report, "unmarshal", "text to structs", target=3, target_alone=1.8)


def marshal(setup: Setup, report: Report) -> None:
    map_people(setup, report, "marshal", "structs to text", target=2.5, target_alone=1.3)


def marshal_beside_release(setup: Setup, report: Report) -> None:
    """What building trees costs, beside the release, which wrote text directly."""
    for title, library, threads, at_most in [
        ("structs to text", "arborxml", 0, 1.0),
        ("structs to text, on one thread", "arborxml", 1, 1.3),
        ("structs to a document and its text", "arborxml-through-document", 0, 1.0),
        ("the same on one thread", "arborxml-through-document", 1, 1.0),
    ]:
        contenders = {
            name: setup.worker("marshal", library, "people.xml", threads=threads, released=released)
            for name, released in [("today", False), ("release", True)]
        }
        times = setup.race.run(contenders)
        job = f"{title}, people.xml"
        report.cost(job, "the release", times["today"], times["release"], duration, at_most)


def through_serde(setup: Setup, report: Report) -> None:
    """The same serde structs in both libraries."""
    expected = setup.file("people.xml").read_bytes()
    for job, title, target in [
        ("unmarshal", "text to serde structs", 1.5),
        ("marshal", "serde structs to text", 1.0),
    ]:
        libraries = ["arborxml-serde", "quick-xml"]
        contenders = {name: setup.worker(job, name, "people.xml") for name in libraries}
        times = setup.race.run(contenders, setup.digest, expected)
        ours, theirs = times["arborxml-serde"], times["quick-xml"]
        report.speed(f"{title}, people.xml", "quick-xml", ours, theirs, target)


def message(setup: Setup, report: Report) -> None:
    times = race_mappers(setup, "round-trip", "message.xml", {})
    title = f"a message of {setup.file('message.xml').stat().st_size:,} bytes to a struct and back"
    ours, theirs = times["arborxml"], times["quick-xml"]
    report.speed(title, "quick-xml", ours, theirs, 1.0, bar="1 KB round trip")
    report.speed(title, "hard-xml", ours, times["hard-xml"], 1.3)
    report.detail(title.capitalize(), list(times), [beside_ours(times)])
