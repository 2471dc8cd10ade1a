"""Runs the shipped configurations and hashes their tables. As a script, it records the hashes anew."""

import hashlib
import re
import tempfile
from pathlib import Path

from command import HERE, ROOT, succeed, tables

HASHES = HERE / "shipped.txt"
PRESETS = ["Ideal", "Realistic"]

# Biological seconds. A run is cut to the default, which is long enough for weights to change.
DEFAULT_LONGEST_S = 20.0
LONGEST_S = {
    "balanced": 0.2,
    "bench/chip": 0.5,
    "bench/coba": 0.05,
    "bench/selfadjust": 1.0,
    "bench/wafer-8": 0.1,
    "bench/wafer-384": 0.02,
    "microcircuit": 0.02,
    "network": 2.0,
}
# Building these takes too long for every run of the tests.
SLOW = ["bench/coba", "bench/wafer-384", "microcircuit"]


def configurations() -> list[str]:
    """Their paths under configs/, without the ending. A recording is no experiment, and is left out."""
    paths = (ROOT / "configs").rglob("*.ron")
    names = [path.relative_to(ROOT / "configs").with_suffix("").as_posix() for path in paths]
    return sorted(name for name in names if not name.startswith("recordings/"))


def run(name: str, preset: str, out: Path) -> list[str]:
    """Runs a configuration into `out`, and returns a line with the hash of each table."""
    path = ROOT / "configs" / f"{name}.ron"
    written = re.search(r"\bduration_s: *([\d.e_]+)", path.read_text())
    if written is None:
        raise ValueError(f"{path} has no duration_s")
    duration_s = min(float(written[1]), LONGEST_S.get(name, DEFAULT_LONGEST_S))
    changes = ["--set", f"hardware.preset={preset}", "--set", f"duration_s={duration_s}"]
    succeed(out.parent, "run", path, "--out", out, *changes)
    hashes = {table: hashlib.sha256(content).hexdigest()[:16] for table, content in tables(out).items()}
    return [f"{name} {preset} {table} {digest}" for table, digest in hashes.items()]


def recorded(name: str, preset: str) -> list[str]:
    return [line for line in HASHES.read_text().splitlines() if line.startswith(f"{name} {preset} ")]


def record() -> None:
    lines = ["# Configuration, preset, table, and the start of its SHA-256. From `just record-tables`."]
    for name in configurations():
        for preset in PRESETS:
            with tempfile.TemporaryDirectory() as folder:
                lines += run(name, preset, Path(folder, "out"))
    HASHES.write_text("\n".join(lines) + "\n")


if __name__ == "__main__":
    record()
