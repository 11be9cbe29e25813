"""libxml2 through ctypes: its tree as Python nodes, and its XPath results in terms of them."""

from __future__ import annotations

import ctypes as c
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

# Nodes are given by their labels.
Result: TypeAlias = list[str] | str | float | bool
Raw = TypeVar("Raw", bound=c.Structure)

XML_NAMESPACE = "http://www.w3.org/XML/1998/namespace"
KINDS = {1: "element", 3: "text", 7: "processing-instruction", 8: "comment", 9: "document"}
NAMESPACE_NODE = 18
QUIET, NO_NETWORK, CDATA_AS_TEXT = 32 | 64, 2048, 16384


class RawNamespace(c.Structure):
    _fields_ = [
        ("next", c.c_void_p),
        ("type", c.c_int),
        ("uri", c.c_char_p),
        ("prefix", c.c_char_p),
    ]


class RawNode(c.Structure):
    POINTERS = "children last parent next prev doc ns content properties ns_def".split()
    _fields_ = [
        ("private", c.c_void_p),
        ("type", c.c_int),
        ("name", c.c_char_p),
        *((name, c.c_void_p) for name in POINTERS),
    ]


class RawNodeSet(c.Structure):
    _fields_ = [("count", c.c_int), ("capacity", c.c_int), ("nodes", c.POINTER(c.c_void_p))]


class RawValue(c.Structure):
    _fields_ = [
        ("type", c.c_int),
        ("set", c.POINTER(RawNodeSet)),
        ("boolean", c.c_int),
        ("number", c.c_double),
        ("string", c.c_char_p),
    ]


library = c.CDLL("libxml2.so.2")
SIGNATURES: list[tuple[str, Any, list[Any]]] = [
    ("xmlUnlinkNode", None, [c.c_void_p]),
    ("xmlReadFile", c.c_void_p, [c.c_char_p, c.c_char_p, c.c_int]),
    ("xmlNodeGetContent", c.c_char_p, [c.c_void_p]),
    ("xmlXPathNewContext", c.c_void_p, [c.c_void_p]),
    ("xmlXPathRegisterNs", c.c_int, [c.c_void_p, c.c_char_p, c.c_char_p]),
    ("xmlXPathNodeEval", c.POINTER(RawValue), [c.c_void_p, c.c_char_p, c.c_void_p]),
    ("xmlXPathFreeObject", None, [c.c_void_p]),
]
for name, result, arguments in SIGNATURES:
    getattr(library, name).restype, getattr(library, name).argtypes = result, arguments
VERSION = (c.c_char_p.in_dll(library, "xmlParserVersion").value or b"").decode()


def text(raw: bytes | None) -> str:
    return (raw or b"").decode()


def chain(address: int | None, structure: type[Raw]) -> Iterator[tuple[int, Raw]]:
    while address:
        raw = structure.from_address(address)
        yield address, raw
        address = raw.next


@dataclass(eq=False)
class Node:
    kind: str
    parent: Node | None
    label: str
    order: tuple[int | str, ...]
    value: str
    local: str = ""
    prefix: str = ""
    uri: str = ""
    undeclares_default: bool = False
    children: list[Node] = field(default_factory=list)
    attributes: list[Node] = field(default_factory=list)
    namespaces: list[Node] = field(default_factory=list)

    @property
    def name(self) -> str:
        return f"{self.prefix}:{self.local}" if self.prefix else self.local


class Document:
    """`nodes` is in document order, without attributes and namespaces.

    It is empty if libxml2 refuses the file, or if the file declares entities, which libxml2 would
    keep as nodes.
    """

    def __init__(self, path: Path) -> None:
        self.nodes: list[Node] = []
        self.addresses: list[int] = []
        self.by_address: dict[int, Node] = {}
        self.prefixes = {"": ""}
        address = library.xmlReadFile(bytes(path), None, QUIET | NO_NETWORK | CDATA_AS_TEXT)
        if address and b"<!ENTITY" not in path.read_bytes():
            self.add(address, None, {"xml": XML_NAMESPACE})
            self.context = library.xmlXPathNewContext(address)
            for prefix, uri in self.bindings().items():
                library.xmlXPathRegisterNs(self.context, prefix.encode(), uri.encode())

    def bindings(self) -> dict[str, str]:
        return {prefix: uri for uri, prefix in self.prefixes.items() if uri}

    def name_of(self, raw: RawNode) -> tuple[str, str, str]:
        namespace = RawNamespace.from_address(raw.ns) if raw.ns else RawNamespace()
        self.prefixes.setdefault(text(namespace.uri), f"n{len(self.prefixes)}")
        return text(raw.name), text(namespace.prefix), text(namespace.uri)

    def add(self, address: int, parent: Node | None, scope: dict[str, str]) -> Node:
        raw, number = RawNode.from_address(address), len(self.nodes)
        kind = KINDS[raw.type]
        name = (
            self.name_of(raw)
            if kind == "element"
            else (text(raw.name) if raw.type == 7 else "", "", "")
        )
        source = (
            address
            if parent
            else next(at for at, it in chain(raw.children, RawNode) if it.type == 1)
        )
        node = Node(
            kind, parent, str(number), (number,), text(library.xmlNodeGetContent(source)), *name
        )
        self.nodes.append(node)
        self.addresses.append(address)
        self.by_address[address] = node
        if kind == "element":
            scope = scope | {
                text(it.prefix): text(it.uri) for _, it in chain(raw.ns_def, RawNamespace)
            }
            node.undeclares_default = scope.get("") == ""
            for prefix, uri in scope.items():
                if uri:
                    node.namespaces.append(
                        Node(
                            "namespace",
                            node,
                            f"{number}#{prefix}",
                            (number, 0, prefix),
                            uri,
                            prefix,
                        )
                    )
            for index, (at, attribute) in enumerate(chain(raw.properties, RawNode)):
                value = text(library.xmlNodeGetContent(at))
                made = self.by_address[at] = Node(
                    "attribute", node, "", (number, 1, index), value, *self.name_of(attribute)
                )
                made.label = f"{number}@{made.name}"
                node.attributes.append(made)
        if kind in ("element", "document"):
            for at, it in list(chain(raw.children, RawNode)):
                # An empty CDATA section leaves one, but XPath has no empty text nodes.
                if KINDS.get(it.type) == "text" and not library.xmlNodeGetContent(at):
                    library.xmlUnlinkNode(at)
            node.children = [
                self.add(at, node, scope)
                for at, it in chain(raw.children, RawNode)
                if it.type in KINDS
            ]
        return node

    def label(self, address: int) -> str:
        raw = RawNamespace.from_address(address)
        if raw.type == NAMESPACE_NODE:
            return f"{self.by_address[raw.next].label}#{text(raw.prefix)}"
        return (
            self.by_address[address].label
            if address in self.by_address
            else f"a node of type {raw.type}"
        )

    def evaluate(self, context: int, expression: str) -> Result:
        pointer = library.xmlXPathNodeEval(
            self.addresses[context], expression.encode(), self.context
        )
        raw = pointer.contents
        result: Result
        if raw.type == 1:
            result = (
                [self.label(address) for address in raw.set[0].nodes[: raw.set[0].count]]
                if raw.set
                else []
            )
        else:
            scalars: dict[int, Result] = {2: bool(raw.boolean), 3: raw.number, 4: text(raw.string)}
            result = scalars[raw.type]
        library.xmlXPathFreeObject(pointer)
        return result
