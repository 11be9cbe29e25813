"""Rows for writing structs back into their document. No peer can."""

from ..contenders import Worker
from ..report import Report, duration
from ..setup import Setup

IDENTITIES = {"key": "with `key`", "origin": "with `origin`", "none": "without identity"}
SMALL, LARGE = 10_000, 100_000


def shuffled(setup: Setup, report: Report) -> None:
    """Ten times the items may take twenty times as long: a shuffle defeats the caches."""
    for identity, title in IDENTITIES.items():
        workers = {
            str(count): Worker(setup.logged([setup.rust, "update", identity, str(count)]))
            for count in [LARGE, SMALL]
        }
        # Each worker compares its own result with the right one.
        large, small = setup.race.run(workers, essence=bool).values()
        job = f"parse, read and `update` {LARGE:,} shuffled items, {title}"
        report.cost(job, f"itself on {SMALL:,}", large, small, duration, 20)
