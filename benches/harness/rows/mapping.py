"""Rows between text and structs."""

from ..contenders import Times, Worker
from ..report import Report, beside_ours
from ..setup import Setup

MAPPERS = ["hard-xml", "instant-xml", "quick-xml"]
ALONE, THROUGH_TREE = "arborxml, one thread", "through `to_document`"


def race_mappers(setup: Setup, job: str, file: str, extra: dict[str, Worker]) -> Times:
    contenders = {name: setup.worker(job, name, file) for name in ["arborxml", *MAPPERS, "Go"]}
    return setup.race.run(contenders | extra, setup.digest, setup.file(file).read_bytes())


def map_people(
    setup: Setup, report: Report, job: str, title: str, target: float, extra: dict[str, Worker]
) -> Times:
    alone = setup.worker(job, "arborxml", "people.xml", threads=1)
    times = race_mappers(setup, job, "people.xml", {ALONE: alone} | extra)
    fastest = min(MAPPERS, key=times.__getitem__)
    ours, theirs = times["arborxml"], times[fastest]
    report.speed(f"{title}, people.xml", fastest, ours, theirs, target, bar=title)
    report.speed(f"{title}, people.xml, on one thread", fastest, times[ALONE], theirs)
    report.speed(f"{title}, people.xml", "Go", ours, times["Go"])
    report.detail(title.capitalize(), list(times), [beside_ours(times)])
    return times


def unmarshal(setup: Setup, report: Report) -> None:
    map_people(setup, report, "unmarshal", "text to structs", 1.2, {})


def marshal(setup: Setup, report: Report) -> None:
    title = "structs to text"
    indirect = setup.worker("marshal", "arborxml-through-document", "people.xml")
    times = map_people(setup, report, "marshal", title, 1.0, {THROUGH_TREE: indirect})
    peer = f"itself, {THROUGH_TREE}"
    report.speed(f"{title}, people.xml", peer, times["arborxml"], times[THROUGH_TREE])


def message(setup: Setup, report: Report) -> None:
    times = race_mappers(setup, "round-trip", "message.xml", {})
    title = f"a message of {setup.file('message.xml').stat().st_size:,} bytes to a struct and back"
    ours, theirs = times["arborxml"], times["quick-xml"]
    report.speed(title, "quick-xml", ours, theirs, 1.0, bar="1 KB round trip")
    report.detail(title.capitalize(), list(times), [beside_ours(times)])
