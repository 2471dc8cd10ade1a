"""Runs a program for its figures, and says whether it did the workload's work."""

import json
import subprocess
import tempfile
from pathlib import Path
from typing import Any

ROOT = Path(__file__).parents[2]
BINARY = ROOT / "target/release/vwafer"
REPEATS = 10
BANDS: dict[str, dict[str, tuple[float, float]]] = {
    "chip": {"mean_rate_hz": (10, 11.3), "top_level_share": (0.031, 0.040)},
    "wafer-8": {"mean_rate_hz": (8, 11)},
    "synchrony": {"mean_rate_hz": (6, 11.5), "mean_level": (11, 12.7)},
    "selfadjust": {"mean_rate_hz": (15.3, 16.9)},
}

Figures = dict[str, Any]


def measure(*command: str | Path) -> Figures:
    # The warnings of hundreds of runs would bury the tables, so they are shown only for a failure.
    outcome = subprocess.run(command, capture_output=True, text=True, check=False, cwd=ROOT)
    if outcome.returncode != 0:
        raise RuntimeError(f"{command} ended with status {outcome.returncode}:\n{outcome.stderr}")
    figures: Figures = json.loads(outcome.stdout.splitlines()[-1])
    return figures


def run(workload: str, *settings: str, threads: int = 1) -> Figures:
    changes = [word for setting in settings for word in ("--set", setting)]
    with tempfile.TemporaryDirectory() as out:
        options = ["--json", "--threads", str(threads), "--out", out, *changes]
        return measure(BINARY, "run", f"configs/bench/{workload}.ron", *options)


def fastest(runs: list[Figures]) -> Figures:
    return min(runs, key=lambda figures: figures["simulate_wall_s"])


def in_turns(workload: str, cases: list[list[str]], repeats: int = REPEATS) -> list[Figures]:
    """The fastest run of each case. They take turns, so that a busy spell of the machine hits all alike."""
    rounds = [[run(workload, *settings) for settings in cases] for _ in range(repeats)]
    return [fastest(list(runs)) for runs in zip(*rounds, strict=True)]


def outside_bands(workload: str, name: str, figures: Figures) -> list[str]:
    return [
        f"{workload}, {name}: {key} is {figures[key]}, outside {low} to {high}"
        for key, (low, high) in BANDS[workload].items()
        if not low <= figures[key] <= high
    ]
