"""Lists the public names of the Python package, with their signatures."""

import importlib
import inspect
from types import ModuleType
from typing import Any

# By dotted name.
Listing = dict[str, dict[str, Any]]

MODULES = ["vwafer", "vwafer.pynn"]
# The special methods that give a class an operator or a protocol.
PROTOCOLS = {
    *("__add__", "__call__", "__contains__", "__copy__", "__deepcopy__", "__enter__", "__eq__"),
    *("__exit__", "__getitem__", "__iadd__", "__iter__", "__len__", "__reduce__"),
}
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
NAMED = ("POSITIONAL_OR_KEYWORD", "KEYWORD_ONLY")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")


def listing(modules: list[ModuleType] | None = None) -> Listing:
    found: Listing = {}
    for module in modules or map(importlib.import_module, MODULES):
        package = module.__name__.split(".")[0]
        for name in module.__all__:
            value = getattr(module, name)
            path = f"{module.__name__}.{name}"
            if not inspect.isclass(value):
                found[path] = describe(value, takes_self=False)
            elif value.__module__.split(".")[0] in (package, "builtins"):
                found |= class_listing(path, value)
            else:
                # PyNN answers for the shape of its own classes.
                found[path] = {"kind": "class"}
    return found


def class_listing(path: str, kind: type) -> Listing:
    bases = [base.__name__ for base in kind.__mro__[1:-1] if not base.__module__.startswith("vwafer.pynn._")]
    found: Listing = {path: {"kind": "class", "bases": bases}}
    if any("__new__" in vars(base) or "__init__" in vars(base) for base in kind.__mro__[:-1]):
        found[path] |= parameters(kind, takes_self=False)
    for name in dir(kind):
        owner = next(base for base in kind.__mro__ if name in vars(base))
        if (name in PROTOCOLS or not name.startswith("_")) and owner not in (object, BaseException):
            member = vars(owner)[name]
            if isinstance(member, staticmethod | classmethod):
                entry = describe(getattr(kind, name), takes_self=False) | {"kind": "static method"}
            else:
                entry = describe(member, takes_self=True)
            found[f"{path}.{name}"] = entry
    return found


def describe(value: object, *, takes_self: bool) -> dict[str, Any]:
    if inspect.isroutine(value):
        return {"kind": "function", **parameters(value, takes_self=takes_self)}
    if isinstance(value, property) and value.fset is not None:
        return {"kind": "attribute", "settable": True}
    return {"kind": "attribute"}


def parameters(function: Any, *, takes_self: bool) -> dict[str, Any]:
    """Each parameter as its name, its kind and its default, which is None for a required one."""
    try:
        declared = list(inspect.signature(function).parameters.values())
    except ValueError:
        return {}
    if takes_self and declared and declared[0].kind.name in POSITIONAL:
        del declared[0]
    return {"parameters": [[entry.name, entry.kind.name, default(entry)] for entry in declared]}


def default(parameter: inspect.Parameter) -> str | None:
    if parameter.default is parameter.empty:
        return None
    is_plain = isinstance(parameter.default, bool | int | float | str | None)
    return repr(parameter.default) if is_plain else "..."


def breaks(released: Listing, present: Listing) -> list[str]:
    found = []
    for name, old in released.items():
        new = present.get(name)
        causes = ["is gone"] if new is None else changes(old, new)
        found += [f"{name}: {cause}" for cause in causes]
    return found


def changes(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    if old["kind"] != new["kind"]:
        return [f"was of the kind {old['kind']}, and is of the kind {new['kind']}"]
    found = [f"is no longer a {base}" for base in old.get("bases", []) if base not in new.get("bases", [])]
    if old.get("settable") and not new.get("settable"):
        found.append("can no longer be set")
    if "parameters" in old:
        found += parameter_changes(old["parameters"], new.get("parameters", []))
    return found


def parameter_changes(old: list[Any], new: list[Any]) -> list[str]:
    found = []
    matched = []
    for place, (name, kind, value) in enumerate(old):
        if kind in VARIADIC:
            # A new positional parameter would take what `*args` has taken.
            others = new[place : place + 1] if kind == "VAR_POSITIONAL" else new
            candidates = [entry for entry in others if entry[1] == kind]
        elif kind in POSITIONAL:
            candidates = [entry for entry in new[place : place + 1] if entry[1] in POSITIONAL]
        else:
            candidates = new
        if kind in NAMED:
            candidates = [entry for entry in candidates if entry[0] == name and entry[1] in NAMED]
        if not candidates:
            found.append(f"`{name}` can no longer be passed as before")
            continue
        matched.append(candidates[0])
        if value is not None and candidates[0][2] != value:
            found.append(f"`{name}` no longer has the default {value}")
    for entry in new:
        if entry not in matched and entry[1] not in VARIADIC and entry[2] is None:
            found.append(f"`{entry[0]}` is now required")
    return found
