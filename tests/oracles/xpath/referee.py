"""XPath 1.0 as its Recommendation defines it, with no regard for speed. It settles disagreements.

On the way it notes each rule that it applied and that libxml2 is known to depart from.
"""

import math
import operator
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

from libxml import XML_NAMESPACE, Document, Node
from syntax import Binary, Call, Negate, Path, Tree

Value: TypeAlias = list[Node] | str | float | bool

SPACE = " \t\r\n"
REVERSE_AXES = ("ancestor", "ancestor-or-self", "preceding", "preceding-sibling")
COMPARISONS = {
    "=": operator.eq,
    "!=": operator.ne,
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
}


def nodes_of(value: Value) -> list[Node]:
    assert isinstance(value, list)
    return value


def in_order(nodes: Iterable[Node]) -> list[Node]:
    return sorted(set(nodes), key=lambda node: node.order)


def ancestors(node: Node) -> list[Node]:
    return [node.parent] + ancestors(node.parent) if node.parent else []


def descendants(node: Node) -> list[Node]:
    return [found for child in node.children for found in [child] + descendants(child)]


def integral(function: Callable[[float], int], number: float) -> float:
    return math.copysign(function(number), number) if math.isfinite(number) else number


def rounded(number: float) -> float:
    return integral(lambda it: math.floor(Fraction(it) + Fraction(1, 2)), number)


def arithmetic(sign: str, left: float, right: float) -> float:
    if sign == "div":
        return left / right if right else left * math.copysign(math.inf, right)
    if sign == "mod":
        return math.fmod(left, right) if right and not math.isinf(left) else math.nan
    return {"+": left + right, "-": left - right, "*": left * right}[sign]


class Referee:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.departures: set[str] = set()

    def string(self, value: Value) -> str:
        match value:
            case list():
                return value[0].value if value else ""
            case bool():
                return str(value).lower()
            case float() if not math.isfinite(value):
                return "NaN" if math.isnan(value) else "Infinity" if value > 0 else "-Infinity"
            case float():
                if value and (float(f"{value:.15g}") != value or not 1e-5 < abs(value) < 1e9):
                    self.departures.add("4.2: a number has all its digits and no exponent")
                return format(Decimal(repr(value + 0.0)).normalize(), "f")
        return str(value)

    def number(self, value: Value) -> float:
        if isinstance(value, (bool, float)):
            return float(value)
        text = self.string(value).strip(SPACE)
        if re.fullmatch(r"-?([0-9]+\.?[0-9]*|\.[0-9]+)", text):
            if len(re.sub(r"\D", "", text)) > 15 or not float(text).is_integer():
                self.departures.add("4.4: a decimal is read as the nearest double")
            return float(text)
        if re.fullmatch(r"-|-?[0-9.]*[eE][-+]?[0-9]*", text):
            self.departures.add("4.4: an exponent or a lone minus sign makes no number")
        return math.nan

    @staticmethod
    def boolean(value: Value) -> bool:
        return bool(value) and value == value

    def axis(self, axis: str, node: Node) -> list[Node]:
        siblings = node.parent.children if node.parent and node in node.parent.children else []
        if axis == "following" and node.kind == "attribute":
            self.departures.add("2.2, 5: an element's content follows its attributes")
        if axis == "namespace" and node.undeclares_default:
            self.departures.add('5.4: xmlns="" makes no namespace node')
        match axis:
            case "following":
                excluded = set(descendants(node))
                return [
                    it for it in self.document.nodes if it.order > node.order and it not in excluded
                ]
            case "preceding":
                excluded = set(ancestors(node))
                return [
                    it for it in self.document.nodes if it.order < node.order and it not in excluded
                ]
        axes: dict[str, Callable[[], list[Node]]] = {
            "self": lambda: [node],
            "child": lambda: node.children,
            "parent": lambda: ancestors(node)[:1],
            "attribute": lambda: node.attributes,
            "namespace": lambda: node.namespaces,
            "ancestor": lambda: ancestors(node),
            "ancestor-or-self": lambda: [node] + ancestors(node),
            "descendant": lambda: descendants(node),
            "descendant-or-self": lambda: [node] + descendants(node),
            "following-sibling": lambda: [it for it in siblings if it.order > node.order],
            "preceding-sibling": lambda: [it for it in siblings if it.order < node.order],
        }
        return axes[axis]()

    def passes(self, node: Node, axis: str, test: str) -> bool:
        if test.endswith("()"):
            return test[:-2] in ("node", node.kind)
        prefix, _, local = test.rpartition(":")
        return node.kind == (axis if axis in ("attribute", "namespace") else "element") and (
            test == "*"
            or (self.document.prefixes[node.uri] == prefix and local in ("*", node.local))
        )

    def filtered(self, nodes: list[Node], predicates: list[Tree]) -> list[Node]:
        for predicate in predicates:
            values = [
                self.evaluate(predicate, node, at, len(nodes)) for at, node in enumerate(nodes, 1)
            ]
            keeps = [
                value == at if isinstance(value, float) else self.boolean(value)
                for at, value in enumerate(values, 1)
            ]
            nodes = [node for node, keep in zip(nodes, keeps) if keep]
        return nodes

    def step(self, context: Node, axis: str, test: str, predicates: list[Tree]) -> list[Node]:
        nodes = in_order(node for node in self.axis(axis, context) if self.passes(node, axis, test))
        return self.filtered(nodes[::-1] if axis in REVERSE_AXES else nodes, predicates)

    def compare(self, sign: str, left: Value, right: Value) -> bool:
        has_boolean = isinstance(left, bool) or isinstance(right, bool)
        values: list[Value]
        if isinstance(left, list):
            values = [bool(left)] if has_boolean else [node.value for node in left]
            return any(self.compare(sign, value, right) for value in values)
        if isinstance(right, list):
            values = [bool(right)] if has_boolean else [node.value for node in right]
            return any(self.compare(sign, left, value) for value in values)
        has_number = isinstance(left, float) or isinstance(right, float)
        convert: Callable[[Value], Any] = self.number
        if sign in ("=", "!="):
            convert = self.boolean if has_boolean else self.number if has_number else str
        return bool(COMPARISONS[sign](convert(left), convert(right)))

    def evaluate(self, tree: Tree, node: Node, position: int = 1, size: int = 1) -> Value:
        def value(part: Tree) -> Value:
            return self.evaluate(part, node, position, size)

        match tree:
            case Call("position" | "last" as name, _):
                return float(position if name == "position" else size)
            case Call(name, arguments):
                return self.call(name, [value(it) for it in arguments] or [[node]], node)
            case Negate(operand):
                return -self.number(value(operand))
            case Binary("|", left, right):
                return in_order(nodes_of(value(left)) + nodes_of(value(right)))
            case Binary("and" | "or" as sign, left, right):
                return (all if sign == "and" else any)(
                    self.boolean(value(it)) for it in (left, right)
                )
            case Binary(sign, left, right) if sign in COMPARISONS:
                return self.compare(sign, value(left), value(right))
            case Binary(sign, left, right):
                return arithmetic(sign, self.number(value(left)), self.number(value(right)))
            case Path(start, predicates, steps):
                nodes = (
                    [node]
                    if start == "."
                    else self.document.nodes[:1]
                    if start == "/"
                    else nodes_of(value(start))
                )
                nodes = self.filtered(nodes, predicates)
                for step in steps:
                    nodes = in_order(
                        found for context in nodes for found in self.step(context, *step)
                    )
                return nodes
        assert isinstance(tree, str | float)
        return tree

    def call(self, name: str, values: list[Value], node: Node) -> Value:
        def text(index: int = 0) -> str:
            return self.string(values[index])

        def substring() -> str:
            start = rounded(self.number(values[1]))
            end = start + rounded(self.number(values[2])) if len(values) > 2 else math.inf
            return "".join(character for at, character in enumerate(text(), 1) if start <= at < end)

        def lang() -> bool:
            attributes = [it for holder in [node] + ancestors(node) for it in holder.attributes]
            tags = [it.value for it in attributes if (it.uri, it.local) == (XML_NAMESPACE, "lang")]
            return bool(tags) and f"{tags[0]}-".lower().startswith(f"{text()}-".lower())

        def total() -> float:
            result = 0.0
            for it in nodes_of(values[0]):
                result += self.number(it.value)
            return result

        def translate() -> str:
            old, new = text(1), text(2)
            return "".join(new[old.index(it) :][:1] if it in old else it for it in text())

        def first() -> list[Node]:
            return nodes_of(values[0])[:1]

        functions: dict[str, Callable[[], Value]] = {
            "true": lambda: True,
            "false": lambda: False,
            "boolean": lambda: self.boolean(values[0]),
            "not": lambda: not self.boolean(values[0]),
            "contains": lambda: text(1) in text(),
            "starts-with": lambda: text().startswith(text(1)),
            "lang": lang,
            "count": lambda: float(len(nodes_of(values[0]))),
            "sum": total,
            "number": lambda: self.number(values[0]),
            "string-length": lambda: float(len(text())),
            "floor": lambda: integral(math.floor, self.number(values[0])),
            "ceiling": lambda: integral(math.ceil, self.number(values[0])),
            "round": lambda: rounded(self.number(values[0])),
            "string": text,
            "name": lambda: "".join(it.name for it in first()),
            "local-name": lambda: "".join(it.local for it in first()),
            "namespace-uri": lambda: "".join(it.uri for it in first()),
            "concat": lambda: "".join(map(self.string, values)),
            "substring": substring,
            "substring-before": lambda: text()[: max(text().find(text(1)), 0)],
            "substring-after": lambda: (
                text()[text().index(text(1)) + len(text(1)) :] if text(1) in text() else ""
            ),
            "normalize-space": lambda: re.sub(f"[{SPACE}]+", " ", text()).strip(" "),
            "translate": translate,
        }
        return functions[name]()
