"""Writes the types, bounds and generics of rustdoc's JSON as Rust that a user of the crate could write."""

from dataclasses import dataclass
from typing import Any

Json = Any
# Where an item is defined, from the name of its crate on.
Origin = tuple[str, ...]


class Unnameable(Exception):
    """A user cannot write this type, since the crate does not export it."""


@dataclass
class Syntax:
    # The JSON of the crate that the ids belong to.
    crate: Json
    # The public path of each exported item.
    public: dict[Origin, str]
    # What `Self` stands for.
    own_type: str = "Self"
    # What a lifetime that is left out stands for.
    elided: str = "'_"

    def name(self, item_id: int) -> str:
        origin = tuple(self.crate["paths"][str(item_id)]["path"])
        if origin in self.public:
            return self.public[origin]
        if origin[0] in ("std", "core", "alloc"):
            return f"std::{origin[1]}::{origin[-1]}"
        if origin[0] in ("serde", "serde_core"):
            return f"serde::{origin[1]}::{origin[-1]}"
        raise Unnameable("::".join(origin))

    def path(self, path: Json) -> str:
        return self.name(path["id"]) + self.arguments(path["args"])

    def arguments(self, arguments: Json) -> str:
        if arguments is None:
            return ""
        if "parenthesized" in arguments:
            # A closure's signature has lifetimes of its own.
            inner = Syntax(self.crate, self.public, self.own_type)
            closure = arguments["parenthesized"]
            inputs = ", ".join(map(inner.type, closure["inputs"]))
            return f"({inputs})" + (f" -> {inner.type(closure['output'])}" if closure["output"] else "")
        parts = []
        for argument in arguments["angle_bracketed"]["args"]:
            if "lifetime" in argument:
                parts.append(self.lifetime(argument["lifetime"]))
            elif "const" in argument:
                parts.append(argument["const"]["expr"])
            else:
                parts.append(self.type(argument["type"]))
        for constraint in arguments["angle_bracketed"]["constraints"]:
            parts.append(f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}")
        return f"<{', '.join(parts)}>" if parts else ""

    def lifetime(self, written: str | None) -> str:
        return self.elided if written in (None, "'_") else str(written)

    def type(self, node: Json) -> str:
        [(kind, inner)] = node.items()
        match kind:
            case "primitive":
                return str(inner)
            case "generic":
                return self.own_type if inner == "Self" else str(inner)
            case "resolved_path":
                return self.path(inner)
            case "tuple":
                return f"({', '.join(map(self.type, inner))}{',' if len(inner) == 1 else ''})"
            case "slice":
                return f"[{self.type(inner)}]"
            case "array":
                return f"[{self.type(inner['type'])}; {inner['len']}]"
            case "borrowed_ref":
                lifetime = self.lifetime(inner["lifetime"])
                start = "&" if lifetime == "'_" else f"&{lifetime} "
                target = self.type(inner["type"])
                if target.startswith(("dyn ", "impl ")):
                    target = f"({target})"
                return start + ("mut " if inner["is_mutable"] else "") + target
            case "impl_trait":
                return f"impl {self.bounds(inner)}"
            case "dyn_trait":
                parts = [self.path(entry["trait"]) for entry in inner["traits"]]
                if inner["lifetime"]:
                    parts.append(self.lifetime(inner["lifetime"]))
                return f"dyn {' + '.join(parts)}"
            case "qualified_path":
                return f"<{self.type(inner['self_type'])} as {self.path(inner['trait'])}>::{inner['name']}"
        raise NotImplementedError(f"a type of the kind {kind}")

    def bounds(self, bounds: Json) -> str:
        parts = []
        for bound in bounds:
            if "outlives" in bound:
                parts.append(self.lifetime(bound["outlives"]))
            elif "use" in bound:
                captured = [entry.get("param") or self.lifetime(entry["lifetime"]) for entry in bound["use"]]
                parts.append(f"use<{', '.join(captured)}>")
            else:
                trait = bound["trait_bound"]
                parts.append(("?" if trait["modifier"] == "maybe" else "") + self.path(trait["trait"]))
        return " + ".join(parts)

    def parameters(self, generics: Json) -> list[str]:
        """The generic parameters with their bounds, without those that stand for an `impl Trait`."""
        found = []
        for parameter in generics["params"]:
            [(kind, inner)] = parameter["kind"].items()
            if kind == "const":
                found.append(f"const {parameter['name']}: {self.type(inner['type'])}")
            elif kind == "lifetime" or not (inner["is_synthetic"] or inner["bounds"]):
                found.append(parameter["name"])
            elif not inner["is_synthetic"]:
                found.append(f"{parameter['name']}: {self.bounds(inner['bounds'])}")
        return found

    def conditions(self, generics: Json) -> list[str]:
        """The entries of the `where` clause."""
        predicates = [entry["bound_predicate"] for entry in generics["where_predicates"]]
        return [f"{self.type(entry['type'])}: {self.bounds(entry['bounds'])}" for entry in predicates]


def angled(parameters: list[str]) -> str:
    """Generic parameters in angle brackets, with the lifetimes first."""
    ordered = sorted(parameters, key=lambda parameter: not parameter.startswith("'"))
    return f"<{', '.join(ordered)}>" if ordered else ""


def names(parameters: list[str]) -> list[str]:
    return [parameter.removeprefix("const ").split(":")[0] for parameter in parameters]


def where(conditions: list[str]) -> str:
    return f" where {', '.join(conditions)}" if conditions else ""
