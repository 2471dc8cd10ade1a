"""Lists the keys, with their types, of the JSON that the command prints and writes.

A release keeps its own calls, so that later calls cannot change what an earlier release is held to.
"""

import json
import shlex
import shutil
import signal
import subprocess
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

from command import HERE, PROGRAM, ROOT, call

# By kind of document and path of the key: its types, and "absent" if only some objects have it.
Keys = dict[str, list[str]]

CALLS = HERE / "json_calls.txt"
TYPE_NAMES = {
    bool: "boolean",
    dict: "object",
    float: "float",
    int: "integer",
    list: "list",
    str: "string",
    type(None): "null",
}


def calls(path: Path = CALLS) -> list[str]:
    return [line for line in path.read_text().splitlines() if line and not line.startswith("#")]


def prepare(desk: Path) -> None:
    """Copies the inputs of the calls into an empty folder."""
    shutil.copytree(ROOT / "tests/formats/v1", desk, dirs_exist_ok=True)
    shutil.copytree(ROOT / "tests/formats/0.1.0", desk / "stored", ignore=shutil.ignore_patterns("stopped"))
    for inputs in sorted(HERE.glob("*/inputs")):
        shutil.copytree(inputs, desk, dirs_exist_ok=True)


def documents(lines: list[str], desk: Path) -> dict[str, list[Any]]:
    """Makes the calls in a prepared folder, and returns the answers and the JSON files by kind."""
    found = defaultdict(list)
    for line in lines:
        kind, status, *words = shlex.split(line)
        before = set(desk.rglob("*.json"))
        outcome = interrupt(desk, words) if status == "130" else call(desk, "--json", *words)
        if outcome.returncode not in map(int, status.split(",")):
            raise AssertionError(f"{line}: status {outcome.returncode}\n{outcome.stdout}{outcome.stderr}")
        found[kind].append(json.loads(outcome.stdout))
        for path in sorted(set(desk.rglob("*.json")) - before):
            found[path.name].append(json.loads(path.read_text()))
    return found


def interrupt(desk: Path, words: list[str]) -> subprocess.CompletedProcess[str]:
    """Stops a sweep as Ctrl-C does, once it has started its journal."""
    journal = desk / words[words.index("--out") + 1] / "journal.ron"
    line = [*PROGRAM, "--json", *words]
    with subprocess.Popen(line, cwd=desk, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as child:
        while not journal.exists() and child.poll() is None:
            time.sleep(0.01)
        child.send_signal(signal.SIGINT)
        out, errors = child.communicate()
    return subprocess.CompletedProcess(line, child.returncode, out, errors)


def keys(by_kind: dict[str, list[Any]]) -> Keys:
    found: Keys = {}
    for kind, values in sorted(by_kind.items()):
        found |= keys_under(f"{kind} ", values)
    return found


def keys_under(path: str, values: list[Any]) -> Keys:
    """`values` are all that were found at one path."""
    found = {path.strip(): sorted({TYPE_NAMES[type(value)] for value in values})}
    objects = [value for value in values if isinstance(value, dict)]
    for key in sorted({key for value in objects for key in value}):
        found |= keys_under(f"{path}.{key}", [value[key] for value in objects if key in value])
        if any(key not in value for value in objects):
            found[f"{path}.{key}"].append("absent")
    members = [member for value in values if isinstance(value, list) for member in value]
    if members:
        found |= keys_under(f"{path}[]", members)
    return found


def breaks(released: Keys, present: Keys, newer: Keys) -> list[str]:
    """`present` comes from the release's own calls, and `newer` from the calls that were added since.

    A corrected result may empty a list. Its keys then count as kept if a newer call still gives them.
    """
    found = []
    for path, old in released.items():
        new = present.get(path) or newer.get(path)
        if new is None:
            found.append(f"{path}: is gone")
            continue
        # A key that was only ever null has a type which the listing does not know.
        allowed = TYPE_NAMES.values() if old == ["null"] else old
        if added := [name for name in new if name not in allowed]:
            found.append(f"{path}: was {' or '.join(old)}, and can now be {' or '.join(added)}")
    return found
