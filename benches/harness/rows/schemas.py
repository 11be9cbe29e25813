"""Rows for code that is generated from XML Schema: its length, its build, and its reading."""

import os
import resource
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from xml.dom import minidom
from xml.etree import ElementTree

from ..contenders import Worker
from ..report import Report, duration
from ..setup import PEERS, ROOT, Setup, output, run

PEER, PEER_VERSION = "xsd-parser", "1.5.2"
PEER_DEPENDENCIES = 'xsd-parser-types = { version = "=0.2.1", features = ["quick-xml"] }'


@dataclass
class Family:
    title: str
    schema: str
    root: str
    document: str


CAMT = Family(
    "camt.053",
    "camt053/camt.053.001.02.xsd",
    "Document",
    "camt053/instances/camt053.v2.with-party-ids.xml",
)
UBL = Family(
    "UBL Invoice",
    "ubl-invoice/maindoc/UBL-Invoice-2.1.xsd",
    "Invoice",
    "ubl-invoice/instances/UBL-Invoice-2.1-Example.xml",
)


class Program:
    """A crate of one generated module, and a `main` that reads a file with it."""

    def __init__(self, folder: Path, dependencies: str, main: Path, module: str) -> None:
        self.folder, self.main, self.module = folder, main, module
        self.target = folder.parent / "target"
        (folder / "src").mkdir(parents=True, exist_ok=True)
        (folder / "Cargo.toml").write_text(
            f'[package]\nname = "{folder.name}"\nedition = "2021"\n[workspace]\n'
            f"[profile.dev]\nincremental = false\n[dependencies]\n{dependencies}\n"
        )
        (folder / "src/model.rs").write_text(module, encoding="utf-8")
        shutil.copy(ROOT / "benches/src/serve.rs", folder / "src")

    def build_seconds(self, profile: str) -> float:
        """The processor time of one build of the crate, once its dependencies are built."""
        cargo = ["cargo", "build", "--quiet", "--profile", profile, "--target-dir", self.target]
        cargo += ["--manifest-path", self.folder / "Cargo.toml"]
        (self.folder / "src/main.rs").write_text("fn main() {}")
        run(*cargo)
        shutil.copy(self.main, self.folder / "src/main.rs")
        before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
        # A compiler cache would do the work in a process of its own, or not at all.
        run("env", "RUSTC_WRAPPER=", *cargo)
        return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before

    def reader(self, setup: Setup, document: Path) -> Worker:
        # The peer's types for UBL do not fit on the usual stack.
        program = self.target / "release" / self.folder.name
        return Worker(setup.logged(["prlimit", "--stack=1000000000", program, document]))


def copy_for_peer(data: Path, family: Family, folder: Path) -> Path:
    """The schema without the attributes that a restriction repeats from its base.

    UBL has a few. The peer makes two fields of each, and its code then does not compile.
    """
    name = Path(family.schema).parts[0]
    copy = folder / "xsd" / name
    shutil.copytree(data / name, copy, copy_function=shutil.copyfile, dirs_exist_ok=True)
    for file in copy.rglob("*.xsd"):
        schema = minidom.parse(str(file))
        attributes = schema.getElementsByTagNameNS("*", "attribute")
        repeated = [it for it in attributes if it.parentNode.localName == "restriction"]
        for attribute in repeated:
            attribute.parentNode.removeChild(attribute)
        if repeated:
            file.write_bytes(schema.toxml("utf-8"))
    return folder / "xsd" / family.schema


def peer_module(folder: Path, schema: Path, root: str) -> str:
    """Formatted as ours is, with rustfmt's defaults."""
    manifest, target = PEERS / PEER / "Cargo.toml", folder / "target"
    run("cargo", "build", "--quiet", "--manifest-path", manifest, "--target-dir", target)
    namespace = ElementTree.parse(schema).getroot().attrib["targetNamespace"]
    code = output(target / "debug/xsd-parser-generate", schema, namespace, root)
    rustfmt = ["rustfmt", "--edition", "2021", "--config-path", os.devnull]
    code += f"pub type Root = {root};"
    return subprocess.run(rustfmt, input=code, stdout=subprocess.PIPE, text=True, check=True).stdout


def element_names(xml: bytes) -> list[str]:
    """Those below the root, in order. The peer respells values, so they cannot be compared."""
    return [element.tag for element in ElementTree.fromstring(xml).iter()][1:]


def compare(setup: Setup, report: Report, family: Family) -> None:
    data = Path(os.environ.get("ARBORXML_TEST_DATA", ROOT.parent / "shared/data"), "xsd")
    schema, document = data / family.schema, data / family.document
    if not schema.exists():
        print(f"{schema} is missing, so this row did NOT run", file=sys.stderr)
        return
    setup.versions[PEER] = PEER_VERSION
    folder, name = setup.built / "schemas", family.root.lower()
    ours = Program(
        folder / f"arborxml-{name}",
        f'arborxml = {{ path = "{ROOT / "mapper"}" }}',
        PEERS / PEER / "read_with_arborxml.rs",
        output(setup.cli, "generate", schema, "--root", family.root),
    )
    theirs = Program(
        folder / f"peer-{name}",
        PEER_DEPENDENCIES,
        PEERS / PEER / "read.rs",
        peer_module(folder, copy_for_peer(data, family, folder), family.root),
    )
    shutil.copy(ROOT / "Cargo.lock", ours.folder)

    lines = [len(program.module.splitlines()) for program in (ours, theirs)]
    report.cost(f"{family.title}, generated lines", PEER, *lines, "{:,}".format, 0.33)
    for profile, title in [("dev", "debug"), ("release", "release")]:
        seconds = [program.build_seconds(profile) for program in (ours, theirs)]
        job = f"{family.title}, processor time of one {title} build"
        report.cost(job, PEER, *seconds, duration, 0.5)
    readers = {"arborxml": ours.reader(setup, document), PEER: theirs.reader(setup, document)}
    times = setup.race.run(readers, element_names, document.read_bytes())
    job = f"{family.title}, {document.stat().st_size:,} bytes to generated structs"
    report.speed(job, PEER, times["arborxml"], times[PEER], 1.0)


def camt(setup: Setup, report: Report) -> None:
    compare(setup, report, CAMT)


def ubl(setup: Setup, report: Report) -> None:
    compare(setup, report, UBL)
