"""compare.py FOLDER EXPRESSIONS SEED: runs generated expressions through arborxml and libxml2.

Where they differ, the referee must side with arborxml and name a rule of the Recommendation that
libxml2 departs from. Anything else fails the run.
"""

import json
import math
import random
import subprocess
import sys
from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import libxml
from generate import Generator
from libxml import Document, Result
from referee import Referee
from syntax import Tree, written

# libxml2 takes cubic time over some of these expressions.
MOST_NODES = 700
DRIVER = [
    "cargo",
    "run",
    "--quiet",
    "--manifest-path",
    str(Path(__file__).parents[2] / "Cargo.toml"),
    "--example",
    "xpath-oracle",
]


def ours(path: Path, document: Document, cases: list[tuple[int, Tree]]) -> list[Result]:
    bindings = [f"{prefix}={uri}" for prefix, uri in document.bindings().items()]
    lines = "".join(json.dumps([context, written(tree)]) + "\n" for context, tree in cases)
    output = subprocess.run(
        [*DRIVER, str(path), *bindings], input=lines.encode(), stdout=subprocess.PIPE, check=True
    ).stdout
    return [
        float(value) if kind == "number" else value
        for kind, value in map(json.loads, output.splitlines())
    ]


def same(left: Result, right: Result) -> bool:
    if isinstance(left, list) and isinstance(right, list) and any("#" in label for label in left):
        # XPath leaves the order of namespace nodes open.
        return sorted(left) == sorted(right)
    return type(left) is type(right) and (left == right or (left != left and right != right))


def judge(document: Document, context: int, tree: Tree, our_result: Result) -> str | None:
    """A line for the tally, or None if the case fails."""
    their_result = document.evaluate(context, written(tree))
    if same(our_result, their_result):
        return "agree, on no nodes" if our_result == [] else "agree"
    referee = Referee(document)
    value = referee.evaluate(tree, document.nodes[context])
    ruling = [node.label for node in value] if isinstance(value, list) else value
    if same(our_result, ruling) and referee.departures:
        return f"libxml2 departs from section {min(referee.departures)}"
    print(f"from node {context}: {written(tree)}")
    for name, result in [("arborxml", our_result), ("libxml2", their_result), ("referee", ruling)]:
        print(f"  {name}: {str(result)[:300]}")
    return None


def generated(document: Document, source: random.Random) -> Iterator[tuple[int, Tree]]:
    generator = Generator(document, source)
    while True:
        context, tree = source.randrange(len(document.nodes)), generator.expression()
        # Random paths often match nothing, which proves little.
        if generator.chance(0.15) or document.evaluate(context, written(tree)) != []:
            yield context, tree


def main(folder: str, count: str, seed: str) -> bool:
    documents = [(path, Document(path)) for path in sorted(Path(folder).glob("*/*"))]
    documents = [
        (path, document) for path, document in documents if 0 < len(document.nodes) <= MOST_NODES
    ]
    tally: Counter[str] = Counter()
    for path, document in documents:
        source = random.Random(f"{seed} {path.name}")
        cases = list(islice(generated(document, source), math.ceil(int(count) / len(documents))))
        for (context, tree), result in zip(cases, ours(path, document, cases), strict=True):
            tally[judge(document, context, tree, result) or f"FAIL in {path.name}"] += 1
    print(
        f"{tally.total()} expressions on {len(documents)} files, against libxml2 {libxml.VERSION}"
    )
    for verdict, times in tally.most_common():
        print(f"{times:7} {verdict}")
    return any(verdict.startswith("FAIL") for verdict in tally)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
