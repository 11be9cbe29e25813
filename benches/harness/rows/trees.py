"""Rows for the tree: parsing, writing, querying and memory."""

import subprocess
import sys
import tempfile
from statistics import geometric_mean

from ..contenders import Times
from ..report import Report, beside_ours, duration, size
from ..setup import RECORDS, Setup

FILES = ["gio.xml", "gl.xml", "mime.xml", "people.xml"]
ALONE = "arborxml, one thread"
PARSERS = ["arborxml", "pugixml", "roxmltree", "robinson", "simdxml"]
QUERIES = [
    ("people.xml", "/people/person/name/last"),
    ("people.xml", "//address[@type='home']/city"),
    ("people.xml", "/people/person[age > 80 and @active='true']/@id"),
    ("people.xml", "sum(//score)"),
    ("people.xml", "//person[contains(note, 'tea')]/addresses/address[last()]/street"),
    ("gl.xml", "//command[starts-with(proto/name, 'glGet')]/param[1]/name"),
    ("gl.xml", "count(//*[@name][not(*)] | //ptype)"),
    ("gio.xml", "//parameter[type/@name='Cancellable']/ancestor::method/@c:identifier"),
    ("mime.xml", "//comment[@xml:lang='de']/following-sibling::comment[1]"),
    ("cs.xml", "//unit[unitPattern/@count='few']/displayName/text()"),
]
# Each is ill-formed, so a parser that accepts it skips a check. Go's model wants this root.
FAULTS = {
    "wrong end tag": "<people><b></c></people>",
    "duplicate attribute": '<people k="1" k="2"/>',
    "bad name": "<people><1b/></people>",
    "control character": "<people>\x01</people>",
    "unknown entity": "<people>&x;</people>",
    "undeclared prefix": "<people><p:b/></people>",
    "`<` in a value": '<people k="<"/>',
    "second root": "<people/><b/>",
}


def means(results: list[Times]) -> Times:
    return {name: geometric_mean(times[name] for times in results) for name in results[0]}


def race_parsers(setup: Setup, report: Report, title: str, warm: bool) -> Times:
    def race(file: str) -> Times:
        contenders = {name: setup.worker("parse", name, file, warm=warm) for name in PARSERS}
        contenders[ALONE] = setup.worker("parse", "arborxml", file, warm=warm, threads=1)
        return setup.race.run(contenders)

    results = [race(file) for file in FILES]
    rows = [[file, *beside_ours(times)] for file, times in zip(FILES, results)]
    report.detail(title, ["file", *PARSERS, ALONE], rows)
    return means(results)


def parse(setup: Setup, report: Report) -> None:
    mean = race_parsers(setup, report, "Parsing on a fresh heap", warm=False)
    job = "parse on a fresh heap, geometric mean"
    for peer, target in [("pugixml", 1.0), ("roxmltree", 3), ("robinson", 0), ("simdxml", 0)]:
        report.speed(job, peer, mean["arborxml"], mean[peer], target)


def parse_warm(setup: Setup, report: Report) -> None:
    mean = race_parsers(setup, report, "Parsing on a warm heap", warm=True)
    job = "parse on a warm heap, geometric mean"
    for peer, target in [("pugixml", 1.5), ("simdxml", 1.0), ("roxmltree", 0), ("robinson", 0)]:
        report.speed(job, peer, mean["arborxml"], mean[peer], target, bar="parse")
    job, bar = f"{job}, on one thread", "parse, one thread"
    report.speed(job, "pugixml", mean[ALONE], mean["pugixml"], 1.1, bar=bar)


def checks(setup: Setup, report: Report) -> None:
    def verdict(name: str, xml: str) -> str:
        with tempfile.NamedTemporaryFile("w") as file:
            print(xml, file=file, flush=True)
            job = "unmarshal" if name == "Go" else "parse"
            command = [str(setup.program(name)), job, name, file.name]
            done = subprocess.run(command, input=b"1\n", capture_output=True, check=False)
        return "accepted" if done.returncode == 0 else "refused"

    names = [*PARSERS, "Go"]
    if any(verdict(name, "<people/>") != "accepted" for name in names):
        sys.exit("a parser refuses a well-formed document")
    rows = [[fault, *(verdict(name, xml) for name in names)] for fault, xml in FAULTS.items()]
    report.detail("What each parser checks", ["ill-formed input", *names], rows)


def write(setup: Setup, report: Report) -> None:
    target = f"/people/person[{RECORDS['people.xml'] // 2}]/age"
    contenders = {name: setup.worker("write", name, "people.xml", target) for name in PARSERS[:2]}
    ours, theirs = setup.race.run(contenders, setup.digest).values()
    job = "write people.xml after one edit"
    report.speed(job, "pugixml", ours, theirs, 4, bar="write after an edit")


def xpath(setup: Setup, report: Report) -> None:
    def without_space(values: bytes) -> bytes:
        return b"".join(values.split())

    names = ["arborxml", "pugixml", "pugixml-default"]
    results = [
        setup.race.run({name: setup.worker("xpath", name, *query) for name in names}, without_space)
        for query in QUERIES
    ]
    ours, full, lean = means(results).values()
    job, lean_name = "XPath, geometric mean of ten queries", "pugixml, white space dropped"
    report.speed(job, "pugixml", ours, full, 1.0, bar="XPath")
    report.speed(job, lean_name, ours, lean)
    rows = [
        [file, f"`{query}`", *beside_ours(times)] for (file, query), times in zip(QUERIES, results)
    ]
    report.detail("XPath", ["file", "query", *names[:2], lean_name], rows)


def indent(setup: Setup, report: Report) -> None:
    for job, title, target in [
        ("indent", "re-indent the tree of people.xml", 1.6),
        ("parse-indent", "parse and re-indent people.xml", 0),
    ]:
        workers = {str(n): setup.worker(job, "arborxml", "people.xml", threads=n) for n in (1, 2)}
        one, two = setup.race.run(workers).values()
        report.speed(f"{title} on two threads", "itself on one", two, one, target)


def memory(setup: Setup, report: Report) -> None:
    peaks, element_counts = [], set()
    for name in PARSERS[:2]:
        worker = setup.worker("open", name, "people.xml")
        worker.seconds(1)
        peaks.append(worker.peak_bytes())
        element_counts.add(worker.finish())
    if len(element_counts) > 1:
        sys.exit("the trees differ")
    report.cost("peak memory, people.xml", "pugixml", peaks[0], peaks[1], size, 0.7)


def scaling(setup: Setup, report: Report) -> None:
    """Ten times the input may take twelve times as much: the smaller one fits the caches better."""
    for job, title in [("open", "read and parse"), ("unmarshal", "text to structs")]:
        files = ["people-x10.xml", "people.xml"]
        workers = {file: setup.worker(job, "arborxml", file) for file in files}
        for worker in workers.values():
            worker.seconds(1)
        large_peak, small_peak = (worker.peak_bytes() for worker in workers.values())
        large, small = setup.race.times(workers).values()
        for worker in workers.values():
            worker.process.communicate()
        title, peer = f"{title}, ten times people.xml", "itself on people.xml"
        report.cost(f"{title}: time", peer, large, small, duration, 12)
        report.cost(f"{title}: memory", peer, large_peak, small_peak, size, 12)
