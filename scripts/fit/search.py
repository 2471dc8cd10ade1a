"""Fits constants of a spec to recordings, through `vwafer replay`.

The search is Gauss and Newton's, on the logarithms of the constants. A figure's miss is counted in
its tolerances, and a large one counts less than its square, so that a figure which the model cannot
reach does not bend the rest. A weak pull towards `starts` holds the constants that no
recording settles.
"""

import argparse
import functools
import json
import math
import subprocess
import tempfile
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]
Values = Mapping[str, float]

FOLDER = Path(__file__).resolve().parents[2] / "configs/recordings"
# The change of a logarithm from which slopes are taken. Medians of spike counts are too rough for less.
PROBE = 0.1
LARGEST_STEP = 0.35
# A constant may be e times its value in `starts` at the cost of a figure that misses by this many tolerances.
PULL = 0.7
# The miss of a figure that the emulation does not have, such as the lap of a wave that dies.
MISSING = 4.0


@dataclass(frozen=True)
class Recording:
    """`options` make its replay cheap while searching, and `constants` names those that move it."""

    name: str
    chip: str
    constants: Sequence[str]
    options: Sequence[str] = ()


@dataclass(frozen=True)
class Figure:
    name: str
    real: float
    emulated: float | None
    tolerance: float

    def miss(self) -> float:
        if self.emulated is None:
            return MISSING
        # A figure that must be exact, such as a count, misses by two for each unit.
        return (self.emulated - self.real) / (self.tolerance or 0.5)

    def agrees(self) -> bool:
        return self.emulated is not None and abs(self.emulated - self.real) <= self.tolerance


@functools.cache
def replay(command: str, name: str, options: tuple[str, ...]) -> list[dict[str, Any]]:
    """All figures of a built-in recording, as the command's JSON has them."""
    with tempfile.TemporaryDirectory() as folder:
        call = [command, "replay", str(FOLDER / f"{name}.ron"), "--json", "--out", f"{folder}/out"]
        done = subprocess.run([*call, *options], capture_output=True, text=True, check=False)
    # Status 1 says that a figure differs.
    if done.returncode not in (0, 1):
        raise SystemExit(f"the replay of {name} failed:\n{done.stderr}{done.stdout}")
    return list(json.loads(done.stdout)["recordings"][0]["figures"])


def cost(misses: Vector) -> float:
    """A figure outside its tolerance costs one more, so no step gives up a figure for a small gain."""
    return float(np.log1p(misses**2).sum() + (np.abs(misses) > 1).sum())


@dataclass(frozen=True)
class Problem:
    """`settings` turns the constants into the paths and values of `--set`, for a kind of chip."""

    command: str
    starts: Values
    settings: Callable[[Values, str], Mapping[str, str]]
    # The largest value that the spec allows, for the constants that may come near it.
    ceilings: Values = field(default_factory=dict)
    # By recording: what the misses of its cheap replay lack of the true ones.
    offsets: dict[str, Vector] = field(default_factory=dict)

    def values(self, point: Vector) -> dict[str, float]:
        """A point holds the logarithm of each constant over its start."""
        values = {}
        for (name, start), logarithm in zip(self.starts.items(), point, strict=True):
            value = min(start * math.exp(logarithm), self.ceilings.get(name, math.inf))
            values[name] = float(f"{value:.3g}")
        return values

    def replayed(self, recording: Recording, point: Vector, *, cheap: bool) -> list[dict[str, Any]]:
        options = list(recording.options) if cheap else []
        for path, value in self.settings(self.values(point), recording.chip).items():
            options += ["--set", f"{path}={value}"]
        return replay(self.command, recording.name, tuple(options))

    def figures(self, recording: Recording, point: Vector, *, cheap: bool) -> list[Figure]:
        """The figures that have a tolerance."""
        return [
            Figure(figure["name"], figure["recorded"], figure["emulated"], figure["tolerance"])
            for figure in self.replayed(recording, point, cheap=cheap)
            if figure["tolerance"] is not None
        ]

    def misses(self, recording: Recording, point: Vector) -> Vector:
        cheap = np.array([figure.miss() for figure in self.figures(recording, point, cheap=True)])
        return np.asarray(cheap + self.offsets.get(recording.name, 0.0), dtype=np.float64)

    def anchor(self, recordings: Sequence[Recording], point: Vector) -> None:
        """Makes the cheap misses the true ones at this point. A few chips then only give the changes."""
        self.offsets.clear()
        for one in recordings:
            true = np.array([figure.miss() for figure in self.figures(one, point, cheap=False)])
            self.offsets[one.name] = true - self.misses(one, point)

    def slopes(self, recording: Recording, point: Vector, misses: Vector, probe: float) -> Vector:
        """A row for each figure, and a column for each constant."""
        slopes = np.zeros((len(misses), len(point)))
        for column, name in enumerate(self.starts):
            if name in recording.constants:
                moved = point.copy()
                moved[column] += probe
                slopes[:, column] = (self.misses(recording, moved) - misses) / probe
        return slopes


def best_step(point: Vector, misses: Vector, slopes: Vector, damping: float) -> Vector:
    """The step with the least cost if the misses were linear in it."""
    step = np.zeros(len(point))
    for _ in range(20):
        weights = 1 / (1 + (misses + slopes @ step) ** 2)
        curvature = slopes.T @ (weights[:, None] * slopes) + (PULL**2 + damping) * np.eye(len(point))
        gradient = slopes.T @ (weights * misses) + PULL**2 * point
        step = np.asarray(-np.linalg.solve(curvature, gradient), dtype=np.float64)
    return step


class Search:
    """The best point so far, with each recording's misses and slopes there."""

    def __init__(self, problem: Problem, recordings: Sequence[Recording], point: Vector) -> None:
        self.problem = problem
        self.recordings = list(recordings)
        self.point = point
        self.misses = {one.name: problem.misses(one, point) for one in recordings}
        self.slopes: dict[str, Vector] = {}

    def cost(self, point: Vector, misses: Mapping[str, Vector]) -> float:
        of_figures = sum(cost(misses[one.name]) for one in self.recordings)
        return of_figures + PULL**2 * float(point @ point)

    def take_slopes(self, probe: float) -> None:
        for one in self.recordings:
            misses = self.misses[one.name]
            self.slopes[one.name] = self.problem.slopes(one, self.point, misses, probe)

    def improve(self, dampings: Sequence[float]) -> None:
        """Takes the first step that lowers the cost, if there is one."""
        misses = np.concatenate([self.misses[one.name] for one in self.recordings])
        slopes = np.concatenate([self.slopes[one.name] for one in self.recordings])
        for damping in dampings:
            step = best_step(self.point, misses, slopes, damping)
            point = self.point + step * min(1.0, LARGEST_STEP / max(float(np.abs(step).max()), 1e-9))
            tried = {one.name: self.problem.misses(one, point) for one in self.recordings}
            if self.cost(point, tried) < self.cost(self.point, self.misses):
                self.point = point
                self.misses = tried
                return

    def run(self, rounds: int) -> None:
        for number in range(rounds):
            # Probing to each side in turn keeps the roughness of one side from stopping the search.
            self.take_slopes(PROBE * (-1) ** number)
            self.improve([20, 200])
            print(f"round {number + 1}: cost {self.cost(self.point, self.misses):.2f}", flush=True)
            print(" ", self.problem.values(self.point), flush=True)

    def without(self, names: Sequence[str]) -> Vector:
        """The point that the other recordings lead to, if their misses are linear in it."""
        rest = [one.name for one in self.recordings if one.name not in names]
        misses = np.concatenate([self.misses[name] for name in rest])
        slopes = np.concatenate([self.slopes[name] for name in rest])
        return self.point + best_step(self.point, misses, slopes, damping=0)


def report(name: str, figures: Sequence[Figure]) -> int:
    """Prints the figures that differ, and returns how many agree."""
    agreeing = sum(figure.agrees() for figure in figures)
    print(f"{name}: {agreeing} of {len(figures)}", flush=True)
    for figure in figures:
        if not figure.agrees():
            emulated = "none" if figure.emulated is None else f"{figure.emulated:.4g}"
            print(f"  {figure.name}: {emulated} for {figure.real:g} +- {figure.tolerance:.2g}")
    return agreeing


def argument_parser(description: str, rounds: int) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("--vwafer", default="vwafer", help="the command")
    parser.add_argument("--rounds", type=int, default=rounds)
    parser.add_argument("--leave-out", action="store_true", help="also predict each recording")
    return parser
