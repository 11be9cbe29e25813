"""Installs and builds whatever a row turns out to need, and makes contenders of it."""

import json
import os
import re
import shutil
import subprocess
import sys
import textwrap
from functools import cached_property
from pathlib import Path

from .contenders import Command, Race, Words, Worker, spelled

ROOT = Path(__file__).resolve().parents[2]
PEERS = ROOT / "benches/peers"
RELEASE = "f8b6b00"
RECORDS = {
    "message.xml": 2,
    "people.xml": 50_000,
    "people-x10.xml": 500_000,
    "people-x100.xml": 5_000_000,
}
# The allocator keeps what is freed, so only the first run pays for page faults.
WARM_HEAP = "GLIBC_TUNABLES=glibc.malloc.trim_threshold=4000000000:glibc.malloc.mmap_max=0"


def run(*command: str | Path) -> None:
    subprocess.run(command, cwd=ROOT, stdout=sys.stderr, check=True)


def output(*command: str | Path) -> str:
    return subprocess.run(
        command, cwd=ROOT, stdout=subprocess.PIPE, text=True, check=True
    ).stdout.strip()


def apt(*arguments: str) -> None:
    run(*([] if os.geteuid() == 0 else ["sudo"]), "apt-get", "-qq", *arguments)


def install_unless(present: object, package: str) -> None:
    if not present:
        apt("update")
        apt("install", "-y", package)


def processor_seconds() -> tuple[float, float]:
    """So far: those that all cores have had, and those that went to others than the benchmark."""
    fields = Path("/proc/stat").read_text().split()[1:9]
    seconds = [int(ticks) / os.sysconf("SC_CLK_TCK") for ticks in fields]
    idle, ours = seconds[3] + seconds[4], sum(os.times()[:4])
    return sum(seconds), sum(seconds) - idle - ours


class Setup:
    def __init__(self, corpus: Path, rounds: int, takes_best: bool, verbose: bool) -> None:
        self.corpus, self.race, self.verbose = corpus, Race(rounds, takes_best), verbose
        self.start = processor_seconds()
        self.metadata = json.loads(output("cargo", "metadata", "--format-version=1"))
        self.target = Path(self.metadata["target_directory"])
        self.built = self.target / "bench-peers"
        self.built.mkdir(parents=True, exist_ok=True)
        self.versions: dict[str, str] = {}

    def file(self, name: str) -> Path:
        """A file of the corpus, made if it is missing."""
        if not (self.corpus / "cldr").exists():
            apt("update")
            run(ROOT / "benches/make-corpus", self.corpus)
        if not (self.corpus / name).exists():
            run(ROOT / "benches/make-corpus", self.corpus, str(RECORDS[name]), name)
        return self.corpus / name

    def cargo_build(self, package: str, binary: str) -> Path:
        run("cargo", "build", "--quiet", "--release", "--package", package)
        return self.target / "release" / binary

    def released(self, package: str, binary: str) -> Path:
        """A program as the last release builds it."""
        source, program = self.built / RELEASE, self.built / f"{binary}-{RELEASE}"
        if program.exists():
            return program
        source.mkdir(exist_ok=True)
        run("git", "archive", "--output", self.built / "release.tar", RELEASE)
        run("tar", "-x", "-f", self.built / "release.tar", "-C", source)
        options = ["--manifest-path", source / "Cargo.toml", "--target-dir", source / "target"]
        run("cargo", "build", "--quiet", "--release", "--package", package, *options)
        return Path(shutil.copy(source / "target/release" / binary, program))

    @cached_property
    def rust(self) -> Path:
        return self.cargo_build("arborxml-benches", "arborxml-benches")

    @cached_property
    def cli(self) -> Path:
        return self.cargo_build("arborxml-cli", "arborxml")

    @cached_property
    def pugixml(self) -> Path:
        install_unless(shutil.which("g++"), "g++")
        install_unless(Path("/usr/include/pugixml.hpp").exists(), "libpugixml-dev")
        self.versions["pugixml"] = output(
            "dpkg-query", "--show", "--showformat=${Version}", "libpugixml-dev"
        )
        run(
            "g++",
            "-std=c++20",
            "-O2",
            PEERS / "pugixml.cpp",
            "-lpugixml",
            "-o",
            self.built / "pugixml",
        )
        return self.built / "pugixml"

    @cached_property
    def go(self) -> Path:
        install_unless(shutil.which("go"), "golang-go")
        self.versions["Go"] = output("go", "env", "GOVERSION").removeprefix("go")
        run("go", "build", "-o", self.built / "go", PEERS / "encoding_xml.go")
        return self.built / "go"

    @cached_property
    def xmltodict(self) -> Words:
        """The command that converts a folder with it."""
        packages = self.built / "python"
        if not packages.exists():
            run(
                sys.executable, "-m", "pip", "install", "--quiet", "--target", packages, "xmltodict"
            )
        python = ["env", f"PYTHONPATH={packages}", sys.executable]
        ask = "import importlib.metadata as m; print(m.version('xmltodict'))"
        self.versions["xmltodict"] = output(*python, "-c", ask)
        return [*python, PEERS / "to_json.py"]

    @cached_property
    def time(self) -> Path:
        install_unless(Path("/usr/bin/time").exists(), "time")
        return Path("/usr/bin/time")

    def program(self, library: str) -> Path:
        if library.startswith("pugixml"):
            return self.pugixml
        return self.go if library == "Go" else self.rust

    def worker(
        self,
        job: str,
        library: str,
        file: str,
        *extra: str,
        threads: int = 0,
        warm: bool = False,
        released: bool = False,
    ) -> Worker:
        for package in self.metadata["packages"]:
            if package["name"] == library and package["source"]:
                self.versions[library] = package["version"]
        settings = [f"RAYON_NUM_THREADS={threads}"] * bool(threads) + [WARM_HEAP] * warm
        program = self.program(library)
        if released:
            program = self.released("arborxml-benches", "arborxml-benches")
        command: Words = [program, job, library, self.file(file), *extra]
        return Worker(self.logged(["env", *settings, *command] if settings else command))

    def command(self, *words: str | Path) -> Command:
        return Command(self.logged(words))

    def logged(self, command: Words) -> Words:
        if self.verbose:
            print(spelled(command), file=sys.stderr)
        return command

    def digest(self, xml: bytes) -> bytes:
        return subprocess.run(
            [self.rust, "digest"], input=xml, stdout=subprocess.PIPE, check=True
        ).stdout

    def conditions(self) -> str:
        model = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
        machine = (
            f"{model[1] if model else os.uname().machine}, {len(os.sched_getaffinity(0))} cores"
        )
        peers = "".join(f", {name} {version}" for name, version in self.versions.items())
        rust = output("rustc", "--version").split()[1]
        statistic = "Best" if self.race.takes_best else "Medians"
        method = f"{statistic} of {self.race.rounds} interleaved rounds"
        total, others = (now - then for now, then in zip(processor_seconds(), self.start))
        noise = f"Other work took {max(others / total, 0):.0%} of the machine during the run"
        text = f"{machine}; Rust {rust}{peers}. {method}. {noise}."
        return textwrap.fill(text, 100, break_on_hyphens=False)
