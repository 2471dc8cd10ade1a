"""Calls the `vwafer` command: the program that $VWAFER names, or else that of the Python package."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]


def _program() -> list[str]:
    given = os.environ.get("VWAFER")
    if given is None:
        return [sys.executable, "-m", "vwafer"]
    # The tests work in other folders, where a relative path would lead nowhere.
    return [os.path.abspath(shutil.which(given) or given)]


PROGRAM = _program()


def call(folder: Path, *words: str | Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*PROGRAM, *words], cwd=folder, capture_output=True, text=True, check=False)


def succeed(folder: Path, *words: str | Path) -> str:
    """Returns the standard output of a call that must end with status 0."""
    outcome = call(folder, *words)
    if outcome.returncode != 0:
        line = " ".join(map(str, words))
        raise AssertionError(f"vwafer {line}: status {outcome.returncode}\n{outcome.stdout}{outcome.stderr}")
    return outcome.stdout


def tables(folder: Path) -> dict[str, bytes]:
    """The tables of a result folder, by name."""
    paths = sorted(folder.iterdir())
    return {path.name: path.read_bytes() for path in paths if path.suffix in (".csv", ".npy")}
