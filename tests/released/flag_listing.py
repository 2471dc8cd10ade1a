"""Lists the command's subcommands, flags and positional arguments, as its help shows them."""

import re
from collections.abc import Callable
from typing import Any

from command import HERE, succeed

# By subcommand, then by flag or by the place of a positional argument, such as "1".
Listing = dict[str, dict[str, dict[str, Any]]]

ENTRY = re.compile(r"^ {2}(?: {4})?(\S.*?)(?: {2,}(.*))?$")


def short_help(words: list[str]) -> str:
    return succeed(HERE, *words, "-h")


def listing(help_of: Callable[[list[str]], str] = short_help, words: tuple[str, ...] = ()) -> Listing:
    text = help_of(list(words))
    usage = next(line for line in text.splitlines() if line.startswith("Usage:")).split()
    arguments: dict[str, dict[str, Any]] = {}
    found = {" ".join(["vwafer", *words]): arguments}
    for heading, term, description in entries(text):
        if heading == "Commands":
            if term != "help":
                found |= listing(help_of, (*words, term))
        elif heading == "Arguments":
            place = str(1 + sum(name.isdigit() for name in arguments))
            arguments[place] = {
                "required": term.startswith("<"),
                "many": term.endswith("..."),
                "choices": bracketed("possible values", description),
            }
        elif term.startswith("-"):
            spellings = re.findall(r"(?:^|, )(--?[\w-]+)", term) + bracketed("alias(?:es)?", description)
            for spelling in spellings:
                arguments[spelling] = {
                    "required": any(other in usage for other in spellings),
                    "takes_value": "<" in term,
                    "choices": bracketed("possible values", description),
                    "same_as": [other for other in spellings if other != spelling],
                }
    return found


def entries(text: str) -> list[tuple[str, str, str]]:
    """The heading, the term and the description of each entry of a help text."""
    found: list[tuple[str, str, str]] = []
    heading = ""
    for line in text.splitlines():
        if re.fullmatch(r"\S.*:", line):
            heading = line[:-1]
        elif entry := ENTRY.match(line):
            found.append((heading, entry[1], entry[2] or ""))
        elif line.startswith(" ") and found:
            # Long terms move their descriptions to the next line.
            found[-1] = (*found[-1][:2], f"{found[-1][2]} {line.strip()}")
    return found


def bracketed(label: str, description: str) -> list[str]:
    found = re.search(rf"\[{label}: ([^\]]*)\]", description)
    return found[1].split(", ") if found else []


def breaks(released: Listing, present: Listing) -> list[str]:
    found = []
    for command, arguments in released.items():
        if command not in present:
            found.append(f"{command}: is gone")
            continue
        for name, old in arguments.items():
            new = present[command].get(name)
            causes = ["is gone"] if new is None else changes(old, new)
            found += [f"{command} {name}: {cause}" for cause in causes]
        for name, new in present[command].items():
            if new["required"] and not arguments.get(name, {}).get("required"):
                found.append(f"{command} {name}: is now required")
    return found


def changes(old: dict[str, Any], new: dict[str, Any]) -> list[str]:
    found = []
    if old.get("takes_value") != new.get("takes_value"):
        found.append("now takes a value" if new["takes_value"] else "no longer takes a value")
    if old.get("many") and not new["many"]:
        found.append("no longer takes several values")
    if new["choices"] and not old["choices"]:
        found.append("now takes only certain values")
    if new["choices"]:
        found += [f"no longer takes {choice}" for choice in old["choices"] if choice not in new["choices"]]
    found += [f"is no longer {other}" for other in old.get("same_as", []) if other not in new["same_as"]]
    return found
