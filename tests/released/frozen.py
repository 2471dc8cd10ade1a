"""The files that are never edited: stored samples, and each release's listings and clients."""

import hashlib
from pathlib import Path

from command import HERE, ROOT

# In the format of sha256sum.
HASHES = HERE / "frozen.sha256"
# This listing grows with each new stored field, and has a test of its own.
SNAPSHOT_SCHEMA = ROOT / "tests/formats/snapshot-schema.txt"


def releases() -> list[Path]:
    """The folder of each release that is locked."""
    return sorted(HERE.glob("[0-9]*.*.*"))


def digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


def held() -> dict[str, str]:
    """The hash of each frozen file, by its path in the project."""
    pairs = [line.split("  ", 1) for line in HASHES.read_text().splitlines()]
    return {name: value for value, name in pairs}


def changes(root: Path, hashes: dict[str, str]) -> list[str]:
    found = []
    for name, value in hashes.items():
        if not (root / name).is_file():
            found.append(f"{name} is gone")
        elif digest(root / name) != value:
            found.append(f"{name} was edited")
    return found


def freeze_new_files() -> None:
    """Adds the files that have no hash yet. A hash that is there is never replaced."""
    hashes = held()
    for folder in [ROOT / "tests/formats", *releases()]:
        for path in folder.rglob("*"):
            if path.is_file() and "__pycache__" not in path.parts and path != SNAPSHOT_SCHEMA:
                hashes.setdefault(path.relative_to(ROOT).as_posix(), digest(path))
    HASHES.write_text("".join(f"{hashes[name]}  {name}\n" for name in sorted(hashes)))
