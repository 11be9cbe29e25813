"""Things that can be timed, and the race that times them in turns."""

import math
import re
import shlex
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn, Protocol, TypeVar

Words = Sequence[str | Path]
Times = dict[str, float]
Product = TypeVar("Product", covariant=True)

SHORTEST_TURN = 0.05


def spelled(command: Words) -> str:
    return shlex.join(map(str, command))


def fail(reason: str, command: Words) -> NoReturn:
    sys.exit(f"{reason}: {spelled(command)}")


class Contender(Protocol[Product]):
    command: Words

    def seconds(self, runs: int) -> float:
        """The mean time of so many runs."""

    def finish(self) -> Product:
        """What the job produces."""


class Worker:
    """A process that repeats one job on request; see src/main.rs."""

    def __init__(self, command: Words) -> None:
        self.command = command
        pipe = subprocess.PIPE
        self.process = subprocess.Popen(command, stdin=pipe, stdout=pipe, bufsize=0)

    def seconds(self, runs: int) -> float:
        assert self.process.stdin and self.process.stdout
        try:
            self.process.stdin.write(b"%d\n" % runs)
            return int(self.process.stdout.readline()) / 1e9 / runs
        except (BrokenPipeError, ValueError):
            fail("failed", self.command)

    def peak_bytes(self) -> int:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.findall(r"VmHWM:\s*(\d+)", status)[0]) * 1024

    def finish(self) -> bytes:
        product, _ = self.process.communicate(b"show\n")
        if self.process.returncode:
            fail("failed", self.command)
        return product


class Command:
    """A whole program that writes files into a fresh folder, which `OUT_DIR` stands for."""

    def __init__(self, command: Words) -> None:
        self.scratch = tempfile.TemporaryDirectory()
        self.folder = Path(self.scratch.name, "out")
        self.command: Words = [self.folder if word == "OUT_DIR" else word for word in command]

    def seconds(self, runs: int) -> float:
        total = 0.0
        for _ in range(runs):
            shutil.rmtree(self.folder, ignore_errors=True)
            self.folder.mkdir()
            start = time.perf_counter()
            done = subprocess.run(self.command, stderr=subprocess.PIPE, text=True, check=False)
            total += time.perf_counter() - start
            if done.returncode:
                fail(f"{done.stderr}failed", self.command)
        return total / runs

    def finish(self) -> dict[str, bytes]:
        return {path.name: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}


@dataclass
class Race:
    rounds: int
    takes_best: bool

    def times(self, contenders: Mapping[str, Contender[object]]) -> Times:
        """Each contender's seconds for one run."""
        names = list(contenders)
        runs = {}
        for name, contender in contenders.items():
            # The first run waits for the input to load and warms the caches.
            seconds = contender.seconds(1)
            seconds = contender.seconds(1) if seconds < SHORTEST_TURN else seconds
            runs[name] = math.ceil(SHORTEST_TURN / seconds)
        samples: dict[str, list[float]] = {name: [] for name in names}
        for number in range(self.rounds):
            first = number % len(names)
            for name in names[first:] + names[:first]:
                samples[name].append(contenders[name].seconds(runs[name]))
        return {
            name: min(times) if self.takes_best else statistics.median(times)
            for name, times in samples.items()
        }

    def run(
        self,
        contenders: Mapping[str, Contender[Product]],
        essence: Callable[[Product], object] = lambda product: product,
        expected: Product | None = None,
    ) -> Times:
        """The times, if all products have the same essence, and that of `expected` if given."""
        times = self.times(contenders)
        products = [(contender, contender.finish()) for contender in contenders.values()]
        wanted = essence(products[0][1] if expected is None else expected)
        for contender, product in products:
            if not product or essence(product) != wanted:
                fail("wrong or empty result", contender.command)
        return times
