"""Lists a crate's public API from rustdoc's JSON, one promise a line.

A later version is compatible if it has every line. What may not grow without breaking programs,
such as the variants of an exhaustive enum, is listed on one line.
"""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

Json = Any
# Traits that no stable program can name.
UNSTABLE_TRAITS = {"Freeze", "UnsafeUnpin", "StructuralPartialEq", "TrivialClone"}


def spelled(value: Json) -> str:
    """A type or signature, without what differs between builds: ids and private paths."""
    if isinstance(value, list):
        return "[" + ", ".join(map(spelled, value)) + "]"
    if not isinstance(value, dict):
        return str(value)
    if "path" in value and "id" in value:
        return value["path"].split("::")[-1] + (spelled(value["args"]) if value["args"] else "")
    if "is_c_variadic" in value:
        # The names of parameters are no promise.
        types = [parameter[1] for parameter in value["inputs"]]
        return f"{spelled(types)} -> {spelled(value['output'])}"
    parts = [f"{key} {spelled(part)}" for key, part in value.items() if part not in (None, [], False)]
    return "(" + ", ".join(parts) + ")"


def is_exhaustive(item: Json) -> bool:
    return not any("non_exhaustive" in str(attribute) for attribute in item["attrs"])


class Api:
    def __init__(self, folder: Path) -> None:
        self.crates = {path.stem: json.loads(path.read_text()) for path in folder.glob("*.json")}

    def lines(self, name: str) -> set[str]:
        crate = self.crates[name]
        return set(self.describe(crate, crate["index"][str(crate["root"])], name))

    def resolve(self, crate: Json, number: int) -> tuple[Json, Json] | None:
        """An item and its crate, unless the item is hidden."""
        if str(number) in crate["index"]:
            return crate, crate["index"][str(number)]
        wanted = crate["paths"].get(str(number))
        if not wanted or wanted["path"][0] not in self.crates:
            return None
        home = self.crates[wanted["path"][0]]
        for key, found in home["paths"].items():
            same = (found["path"], found["kind"]) == (wanted["path"], wanted["kind"])
            if same and key in home["index"]:
                return home, home["index"][key]
        return None

    def members(self, crate: Json, numbers: list[int]) -> list[Json]:
        return [crate["index"][str(number)] for number in numbers if str(number) in crate["index"]]

    def describe(self, crate: Json, item: Json, path: str) -> Iterator[str]:
        ((kind, inner),) = item["inner"].items()
        if kind == "module":
            yield from self.module(crate, inner, path)
        elif kind in ("struct", "enum"):
            yield f"{kind} {path} {spelled(inner['generics'])}"
            yield from self.contents(crate, item, path)
            yield from self.impls(crate, inner["impls"], path)
        elif kind == "trait":
            members = self.members(crate, inner["items"])
            required = [m["name"] for m in members if not m["inner"].get("function", {}).get("has_body")]
            yield f"trait {path} {spelled(inner['bounds'])} requires {sorted(required)}"
            if inner["is_dyn_compatible"]:
                yield f"dyn {path}"
            for member in members:
                yield from self.describe(crate, member, f"{path}::{member['name']}")
            yield from self.impls(crate, inner["implementations"], path)
        elif kind == "function":
            yield f"fn {path} {spelled(inner['generics'])} {spelled(inner['sig'])}"
            if inner["header"]["is_const"]:
                yield f"const fn {path}"
        elif kind in ("constant", "assoc_const", "type_alias"):
            yield f"{kind} {path} {spelled(inner['type'])}"
        else:
            yield f"{kind} {path}"

    def module(self, crate: Json, module: Json, path: str) -> Iterator[str]:
        members = self.members(crate, module["items"])
        names = {member["name"] or member["inner"]["use"]["name"] for member in members}
        # A name of the module's own hides the same name from a glob.
        hidden = re.compile(rf"(for |{path}::)({'|'.join(names)})\b")
        for member in members:
            use = member["inner"].get("use")
            found = self.resolve(crate, use["id"]) if use else (crate, member)
            if found and use and use["is_glob"]:
                yield from (line for line in self.describe(*found, path) if not hidden.search(line))
            elif found:
                yield from self.describe(*found, f"{path}::{member['name'] or use['name']}")

    def contents(self, crate: Json, item: Json, path: str) -> Iterator[str]:
        """The variants of an enum, or the public fields of a struct."""
        if "enum" in item["inner"]:
            variants = self.members(crate, item["inner"]["enum"]["variants"])
            if is_exhaustive(item):
                yield f"all variants of {path}: {[variant['name'] for variant in variants]}"
            for variant in variants:
                shape = variant["inner"]["variant"]["kind"]
                yield f"variant {path}::{variant['name']} {self.fields(crate, shape)}"
        elif fields := self.fields(crate, item["inner"]["struct"]["kind"]):
            yield f"fields of {path}: {fields}"

    def fields(self, crate: Json, shape: Json) -> list[str]:
        if isinstance(shape, str):
            return []
        (content,) = shape.values()
        numbers = content if isinstance(content, list) else content["fields"]
        return [f"{field['name']}: {spelled(field['inner'])}" for field in self.members(crate, numbers)]

    def impls(self, crate: Json, numbers: list[int], path: str) -> Iterator[str]:
        for item in self.members(crate, numbers):
            impl = item["inner"]["impl"]
            if impl["blanket_impl"] or impl["is_negative"]:
                continue
            generics = spelled(impl["generics"])
            if not impl["trait"]:
                for member in self.members(crate, impl["items"]):
                    yield from self.describe(crate, member, f"{path}::{member['name']} in {generics}")
            elif spelled(impl["trait"]) not in UNSTABLE_TRAITS:
                yield f"impl {spelled(impl['trait'])} for {spelled(impl['for'])} {generics}"
