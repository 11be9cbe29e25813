"""Collects results and writes them as Markdown."""

from collections.abc import Callable
from pathlib import Path

from .chart import Bar

BEGIN, END = "<!-- benches/run --update-docs {} writes from here -->", "<!-- to here -->"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-4 else (1e6, "µs")
    value = seconds * scale
    return f"{value:.{0 if value >= 100 else 1 if value >= 10 else 2}f} {unit}"


def size(count: float) -> str:
    return f"{count / 1e9:.2f} GB" if count >= 1e9 else f"{count / 1e6:.0f} MB"


def table(header: list[str], rows: list[list[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    escaped = ([cell.replace("|", r"\|") for cell in line] for line in lines)
    return "\n".join(f"| {' | '.join(line)} |" for line in escaped)


def replace_figures(page: Path, group: str, figures: str) -> None:
    begin = BEGIN.format(group)
    before, rest = page.read_text(encoding="utf-8").split(begin)
    _, after = rest.split(END, 1)
    page.write_text(f"{before}{begin}\n\n{figures}\n\n{END}{after}", encoding="utf-8")


class Report:
    def __init__(self) -> None:
        self.summary: list[list[str]] = []
        self.details: list[str] = []
        self.bars: list[Bar] = []

    def line(self, cells: list[str], target: str = "", is_met: bool = False) -> None:
        verdict = "" if not target else "met" if is_met else "**missed**"
        self.summary.append([*cells, target, verdict])

    def speed(
        self, job: str, peer: str, ours: float, theirs: float, at_least: float = 0, bar: str = ""
    ) -> None:
        ratio = theirs / ours
        cells = [job, peer, duration(ours), duration(theirs), f"{ratio:.2f}x"]
        self.line(cells, f"{at_least}x or more" if at_least else "", ratio >= at_least)
        if bar:
            self.bars.append(Bar(bar, peer, ratio))

    def cost(
        self,
        job: str,
        peer: str,
        ours: float,
        theirs: float,
        unit: Callable[[float], str],
        at_most: float,
    ) -> None:
        ratio = ours / theirs
        cells = [job, peer, unit(ours), unit(theirs), f"{ratio:.2f}x"]
        self.line(cells, f"{at_most}x or less", ratio <= at_most)

    def detail(self, title: str, header: list[str], rows: list[list[str]]) -> None:
        self.details.append(f"#### {title}\n\n{table(header, rows)}")

    def markdown(self, conditions: str) -> str:
        header = ["job", "against", "arborxml", "the other", "ratio", "target", ""]
        summary = [table(header, self.summary)] if self.summary else []
        return "\n\n".join([conditions, *summary, *self.details])


def beside_ours(times: dict[str, float]) -> list[str]:
    """Each time, and for a peer how many times as long it is as arborxml's."""
    ours = times["arborxml"]
    return [
        duration(seconds) + ("" if name == "arborxml" else f" ({seconds / ours:.2f}x)")
        for name, seconds in times.items()
    ]
