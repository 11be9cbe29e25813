"""Expressions as trees, and their text. A literal is a str and a number is a float."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias


class Call(NamedTuple):
    name: str
    arguments: list[Tree]


class Negate(NamedTuple):
    operand: Tree


class Binary(NamedTuple):
    operator: str
    left: Tree
    right: Tree


class Step(NamedTuple):
    axis: str
    test: str
    predicates: list[Tree]


class Path(NamedTuple):
    start: Tree  # ".", "/", or an expression that gives nodes
    predicates: list[Tree]
    steps: list[Step]


Tree: TypeAlias = str | float | Call | Negate | Binary | Path

SLASHES = Step("descendant-or-self", "node()", [])
LEVELS = ["or", "and", "= !=", "< <= > >=", "+ -", "* div mod", "negate", "|"]
PRECEDENCE = {name: level for level, names in enumerate(LEVELS) for name in names.split()}


def written(tree: Tree, least: int = 0) -> str:
    """The text of a tree, with no more brackets than its place needs."""
    match tree:
        case Call(name, arguments):
            return f"{name}({', '.join(map(written, arguments))})"
        case Negate(operand):
            precedence = PRECEDENCE["negate"]
            text = f"-{written(operand, precedence)}"
        case Binary(operator, left, right):
            precedence = PRECEDENCE[operator]
            text = f"{written(left, precedence)} {operator} {written(right, precedence + 1)}"
        case Path(start, predicates, steps):
            parts = ["" if step is SLASHES else written_step(*step) for step in steps]
            if start != ".":
                parts.insert(
                    0, "" if start == "/" else f"({written(start)}){bracketed(predicates)}"
                )
            return "/".join(parts)
        case str():
            return f"'{tree}'"
        case _:
            return f"{tree:g}"
    return f"({text})" if precedence < least else text


def bracketed(predicates: list[Tree]) -> str:
    return "".join(f"[{written(predicate)}]" for predicate in predicates)


def written_step(axis: str, test: str, predicates: list[Tree]) -> str:
    if test == "node()" and not predicates and axis in ("self", "parent"):
        return "." if axis == "self" else ".."
    return {"child": "", "attribute": "@"}.get(axis, f"{axis}::") + test + bracketed(predicates)
