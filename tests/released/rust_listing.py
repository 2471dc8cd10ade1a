"""Turns rustdoc's JSON into Rust that compiles only while each public item keeps its shape.

Each line uses one item as a user can: it calls a function with the most general arguments, takes a
field at its exact type, or matches an enum. The lines name public paths only.
"""

import json
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from rust_syntax import Json, Origin, Syntax, Unnameable, angled, names, where

# Stable Rust cannot name these.
UNSTABLE_TRAITS = {"Freeze", "StructuralPartialEq", "TrivialClone", "UnsafeUnpin"}
HEADER = """\
// The public items of the crate, as uses that must go on compiling. `just lock-release` wrote this.
#![allow(warnings, clippy::all)]
"""


def listing(folder: Path) -> str:
    """`folder` has the JSON of `vwafer`, and of each crate that it exports an item from."""
    crates = {path.stem: json.loads(path.read_text()) for path in folder.glob("vwafer*.json")}
    root = crates["vwafer"]
    exported = sorted(exports(crates, root, root["root"], "vwafer"), key=lambda entry: entry[0])
    public = {origin_of(crate, item["id"]): path for path, crate, item in exported}
    lines = [HEADER]
    for path, crate, item in exported:
        uses = dict.fromkeys(item_uses(Syntax(crate, public), path, item))
        lines += [f"// {path}", *(f"const _: () = {{ {use} }};" for use in uses), ""]
    return "\n".join(lines)


def origin_of(crate: Json, item_id: int) -> Origin:
    return tuple(crate["paths"][str(item_id)]["path"])


def exports(crates: Json, crate: Json, module: int, prefix: str) -> Iterator[tuple[str, Json, Json]]:
    """Each public path under a module, with the crate that defines its item, and the item."""
    for item_id in crate["index"][str(module)]["inner"]["module"]["items"]:
        home = crate
        item = crate["index"][str(item_id)]
        name = item["name"]
        if use := item["inner"].get("use"):
            if use["is_glob"]:
                raise NotImplementedError(f"`pub use {use['source']}::*`")
            name = use["name"]
            origin = origin_of(crate, use["id"])
            home = crates[origin[0]]
            [item] = [
                home["index"][key]
                for key, entry in home["paths"].items()
                if tuple(entry["path"]) == origin and entry["kind"] == crate["paths"][str(use["id"])]["kind"]
            ]
        if "module" in item["inner"]:
            yield from exports(crates, home, item["id"], f"{prefix}::{name}")
        else:
            yield f"{prefix}::{name}", home, item


def item_uses(syntax: Syntax, path: str, item: Json) -> Iterator[str]:
    [(kind, inner)] = item["inner"].items()
    if kind == "function":
        yield call(syntax, path, inner, [], [])
    elif kind == "constant":
        yield f"const VALUE: {syntax.type(inner['type'])} = {path};"
    elif kind == "type_alias":
        parameters = syntax.parameters(inner["generics"])
        alias = path + angled(names(parameters))
        yield f"fn same{angled(parameters)}(x: {alias}) -> {syntax.type(inner['type'])} {{ x }}"
    elif kind in ("struct", "enum"):
        parameters = syntax.parameters(inner["generics"])
        syntax = replace(syntax, own_type=path + angled(names(parameters)))
        uses = struct_uses if kind == "struct" else enum_uses
        for body in uses(syntax, path, item):
            yield f"fn with{angled(parameters)}(x: &{syntax.own_type}) {{ {body} }}"
        yield from impl_uses(syntax, [syntax.crate["index"][str(key)] for key in inner["impls"]])
    else:
        raise NotImplementedError(f"{path}: an item of the kind {kind}")


def fields(syntax: Syntax, kind: Json) -> tuple[dict[str, str], bool]:
    """The type of each public field of a struct or variant, and whether it has no other fields."""
    if kind in ("unit", "plain"):
        return {}, True
    [(form, inner)] = kind.items()
    keys = inner if form == "tuple" else inner["fields"]
    is_whole = None not in keys if form == "tuple" else not inner["has_stripped_fields"]
    types = {}
    for field in [syntax.crate["index"][str(key)] for key in keys if key is not None]:
        try:
            types[field["name"]] = syntax.type(field["inner"]["struct_field"])
        except Unnameable:
            types[field["name"]] = "_"
    return types, is_whole


def construction(path: str, kind: Json, types: dict[str, str]) -> str:
    """An expression that fails to compile once a field is added, or the form of the fields changes."""
    if kind in ("unit", "plain"):
        return path
    if "tuple" in kind:
        return f"{path}({', '.join('loop {}' for _ in types)})"
    return f"{path} {{ {', '.join(f'{name}: loop {{}}' for name in types)} }}"


def struct_uses(syntax: Syntax, path: str, item: Json) -> Iterator[str]:
    kind = item["inner"]["struct"]["kind"]
    types, is_whole = fields(syntax, kind)
    for name, written in types.items():
        # Unlike a reference, a raw pointer is not converted through `Deref`.
        yield f"let _: *const {written} = &raw const x.{name};"
    if is_whole and "non_exhaustive" not in item["attrs"]:
        yield f"let _: {syntax.own_type} = {construction(path, kind, types)};"


def enum_uses(syntax: Syntax, path: str, item: Json) -> Iterator[str]:
    inner = item["inner"]["enum"]
    variants = [syntax.crate["index"][str(key)] for key in inner["variants"]]
    for variant in variants:
        name = f"{path}::{variant['name']}"
        kind = variant["inner"]["variant"]["kind"]
        types, is_whole = fields(syntax, kind)
        for field, written in types.items():
            yield f"if let {name} {{ {field}: y, .. }} = x {{ let _: *const {written} = &raw const *y; }}"
        if is_whole and "non_exhaustive" not in variant["attrs"]:
            yield f"let _: {syntax.own_type} = {construction(name, kind, types)};"
        else:
            yield f"if let {name} {{ .. }} = x {{}}"
    if "non_exhaustive" not in item["attrs"] and not inner["has_stripped_variants"]:
        patterns = " | ".join(f"{path}::{variant['name']} {{ .. }}" for variant in variants)
        yield f"match x {{ {patterns} => {{}} }}"


def impl_uses(syntax: Syntax, items: list[Json]) -> Iterator[str]:
    plain_traits = []
    for block in [item["inner"]["impl"] for item in items]:
        if block["blanket_impl"] or block["is_negative"]:
            continue
        if block["trait"] is None:
            yield from member_uses(syntax, block)
            continue
        trait_name = origin_of(syntax.crate, block["trait"]["id"])[-1]
        if trait_name in UNSTABLE_TRAITS:
            continue
        try:
            target = syntax.type(block["for"])
            bound = trait_bound(replace(syntax, own_type=target, elided="'any"), block)
            parameters = syntax.parameters(block["generics"])
            conditions = syntax.conditions(block["generics"])
        except Unnameable:
            continue
        if bound == "serde::de::Deserialize<'de>" and parameters == ["'de"]:
            plain_traits.append("serde::de::DeserializeOwned")
        elif target == syntax.own_type and not parameters:
            plain_traits.append(bound)
        else:
            yield implements(target, bound, parameters, conditions)
    if plain_traits:
        yield implements(syntax.own_type, " + ".join(sorted(plain_traits)), [], [])


def trait_bound(syntax: Syntax, block: Json) -> str:
    """The trait of an `impl` block, with its associated types."""
    bound = syntax.path(block["trait"])
    for member in [syntax.crate["index"][str(key)] for key in block["items"]]:
        if associated := member["inner"].get("assoc_type"):
            binding = f"{member['name']} = {syntax.type(associated['type'])}"
            bound = f"{bound[:-1]}, {binding}>" if bound.endswith(">") else f"{bound}<{binding}>"
    return f"for<'any> {bound}" if "'any" in bound else bound


def implements(target: str, bound: str, parameters: list[str], conditions: list[str]) -> str:
    needs = f"fn needs{angled([*parameters, f'X: {bound}'])}(){where(conditions)} {{}}"
    arguments = [name for name in names(parameters) if not name.startswith("'")]
    body = f"needs::{angled([*arguments, target])}()"
    return f"{needs} fn has{angled(parameters)}(){where(conditions)} {{ {body} }}"


def member_uses(syntax: Syntax, block: Json) -> Iterator[str]:
    syntax = replace(syntax, own_type=syntax.type(block["for"]))
    for member in [syntax.crate["index"][str(key)] for key in block["items"]]:
        path = f"<{syntax.own_type}>::{member['name']}"
        if constant := member["inner"].get("assoc_const"):
            yield f"const VALUE: {syntax.type(constant['type'])} = {path};"
        # `#[serde(remote = "Self")]` leaves these two undocumented functions behind.
        elif member["docs"] or member["name"] not in ("serialize", "deserialize"):
            parameters = syntax.parameters(block["generics"])
            conditions = syntax.conditions(block["generics"])
            yield call(syntax, path, member["inner"]["function"], parameters, conditions)


def call(syntax: Syntax, path: str, function: Json, parameters: list[str], conditions: list[str]) -> str:
    """A function with the same signature, which passes its arguments on."""
    inputs = function["sig"]["inputs"]
    output = function["sig"]["output"]
    is_method = bool(inputs) and inputs[0][0] == "self"
    # A free function has no rule by which its result borrows from the receiver.
    borrower = syntax
    if is_method and inputs[0][1].get("borrowed_ref", {}).get("lifetime", "") is None:
        borrower = replace(syntax, elided="'this")
        parameters = ["'this", *parameters]
    try:
        types = [(borrower if name == "self" else syntax).type(node) for name, node in inputs]
        result = f" -> {borrower.type(output)}" if output else ""
        parameters = parameters + syntax.parameters(function["generics"])
        conditions = conditions + syntax.conditions(function["generics"])
    except Unnameable:
        return f"fn exists() {{ let _ = {path}; }}"
    arguments = [f"a{index}" for index in range(len(inputs))]
    declared = ", ".join(f"{name}: {written}" for name, written in zip(arguments, types, strict=True))
    start = "const fn" if function["header"]["is_const"] else "fn"
    body = f"{path}({', '.join(arguments)})"
    if is_method:
        # Only a function that takes `self` can be called with a dot.
        body = f"a0.{path.rsplit('::', 1)[1]}({', '.join(arguments[1:])})"
    return f"{start} call{angled(parameters)}({declared}){result}{where(conditions)} {{ {body} }}"
