"""Random expressions over one document's own names and values."""

from random import Random

from libxml import Document
from syntax import SLASHES, Binary, Call, Negate, Path, Step, Tree

AXES = (
    ["child"] * 8
    + ["descendant", "attribute"] * 3
    + ["parent", "following-sibling", "preceding-sibling"] * 2
    + ["self", "ancestor", "ancestor-or-self", "descendant-or-self", "following", "preceding"]
)
COMPARISONS = ["=", "=", "!=", "<", "<=", ">", ">="]
POSITION, LAST = Call("position", []), Call("last", [])
# A letter for each argument: any value, nodes, string or decimal.
FUNCTIONS = {
    "boolean": "not:a boolean:a true: false: contains:ss starts-with:ss lang:s",
    "number": """count:n count:n count:n count:n sum:n number:a number: string-length:s
        string-length: floor:d ceiling:d round:d""",
    "string": """string:a string: name:n name: local-name:n local-name: namespace-uri:n concat:sa
        concat:sss substring:sd substring:sdd substring-before:ss substring-after:ss
        normalize-space:s normalize-space: translate:sss""",
}


class Generator:
    """`depth` bounds the nesting, and `top` is false inside a predicate."""

    def __init__(self, document: Document, random: Random) -> None:
        self.document, self.random = document, random
        self.elements = [node for node in document.nodes if node.kind == "element"]
        self.attributes = [
            attribute for node in self.elements for attribute in node.attributes
        ] or self.elements
        values = [node.value for node in document.nodes + self.attributes]
        self.values = [value for value in values if len(value) < 60 and "'" not in value] + [
            "",
            " ",
            "en",
            "1",
        ]

    def chance(self, probability: float) -> bool:
        return self.random.random() < probability

    def expression(self) -> Tree:
        if self.chance(0.04):
            # Only last in a path, because XPath leaves the order of namespace nodes open.
            start, predicates, steps = self.path(2, True)
            return Path(
                start,
                predicates,
                steps + [Step("namespace", self.random.choice(["*", "xml", "xsi"]), [])],
            )
        return self.random.choice([self.nodes] * 4 + [self.boolean, self.number, self.string])(
            3, True
        )

    def anything(self, depth: int, top: bool) -> Tree:
        return self.random.choice([self.nodes, self.nodes, self.boolean, self.number, self.string])(
            depth, top
        )

    def nodes(self, depth: int, top: bool) -> Tree:
        if depth > 0 and self.chance(0.12):
            return Binary("|", self.nodes(depth - 1, top), self.nodes(depth - 1, top))
        return self.path(depth, top)

    def path(self, depth: int, top: bool) -> Path:
        steps = [
            self.step(depth)
            for _ in range(self.random.choice([1, 1, 2, 2, 3, 4] if top else [1, 1, 1, 2]))
        ]
        if depth > 0 and self.chance(0.12):
            return Path(self.nodes(depth - 1, top), self.predicates(depth, 0.8), steps[1:])
        if self.chance(0.7 if top else 0.04):
            return Path("/", [], [SLASHES, self.step(depth, "child")] + steps[1:])
        if len(steps) > 1 and self.chance(0.15):
            steps.insert(1, SLASHES)
        return Path(".", [], steps)

    def step(self, depth: int, axis: str = "") -> Step:
        axis = axis or self.random.choice(AXES)
        named = self.random.choice(self.attributes if axis == "attribute" else self.elements)
        prefix = self.document.prefixes[named.uri]
        name = f"{prefix}:{named.local}" if prefix else named.local
        tests = (
            [name] * 5 + ["*"] * 8 + ["node()"] * 4 + ["text()", f"{prefix}:*" if prefix else "*"]
        )
        test = self.random.choice(
            ["comment()", "processing-instruction()"] if self.chance(0.02) else tests
        )
        return Step(axis, test, self.predicates(depth, 0.35))

    def predicates(self, depth: int, probability: float) -> list[Tree]:
        found: list[Tree] = []
        while depth > 0 and self.chance(probability / (1 + len(found))):
            found.append(
                self.position()
                if self.chance(0.5)
                else self.random.choice([self.boolean, self.anything])(depth - 1, False)
            )
        return found

    def position(self) -> Tree:
        small = float(self.random.choice([1, 1, 1, 2, 2, 3, 5, 0, 1.5]))
        bounds: list[Tree] = [
            small,
            small,
            LAST,
            Binary("-", LAST, small),
            Binary("div", LAST, 2.0),
        ]
        bound = self.random.choice(bounds)
        comparison = Binary(
            self.random.choice(COMPARISONS), *self.random.sample([POSITION, bound], 2)
        )
        if self.chance(0.15):
            return Binary(self.random.choice(["and", "or"]), comparison, self.position())
        return self.random.choice(
            [bound, bound, comparison, comparison, Binary("=", Binary("mod", POSITION, 2.0), 1.0)]
        )

    def call(self, kind: str, depth: int, top: bool) -> Tree:
        name, letters = self.random.choice(FUNCTIONS[kind].split()).split(":")
        makers = {"a": self.anything, "n": self.nodes, "s": self.string, "d": self.number}
        return Call(name, [makers[letter](depth - 1, top) for letter in letters])

    def boolean(self, depth: int, top: bool) -> Tree:
        if depth > 0 and self.chance(0.2):
            return Binary(
                self.random.choice(["and", "or"]),
                self.boolean(depth - 1, top),
                self.anything(depth - 1, top),
            )
        if depth > 0 and self.chance(0.35):
            return self.call("boolean", depth, top)
        operands = [
            self.anything(depth - 1, top) if depth > 0 else self.nodes(0, top) for _ in range(2)
        ]
        return Binary(self.random.choice(COMPARISONS), *operands)

    def number(self, depth: int, top: bool) -> Tree:
        if depth <= 0 or self.chance(0.15):
            return float(self.random.choice([0, 1, 2, 3, 4, 7, 10, 100, 0.5, 2.5]))
        if self.chance(0.1):
            return Negate(self.number(depth - 1, top))
        if self.chance(0.35):
            operator = self.random.choice(["+", "-", "*", "div", "mod"])
            return Binary(
                operator,
                self.number(depth - 1, top),
                self.random.choice([self.number, self.anything])(depth - 1, top),
            )
        return self.call("number", depth, top)

    def string(self, depth: int, top: bool) -> Tree:
        if depth > 0 and self.chance(0.6):
            return self.call("string", depth, top)
        if depth < 3 and self.chance(0.5):
            return self.nodes(max(depth - 1, 0), top)
        return self.random.choice(self.values)[: self.random.choice([1, 3, 60, 60])]
