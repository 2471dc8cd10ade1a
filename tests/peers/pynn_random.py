"""Runs the drawn PyNN scripts of `pynn_drawn.py` in NEST and on ideal chips, and compares every sample.

python tests/peers/pynn_random.py nest FILE.npz --seeds 100      # with a Python that has NEST
python tests/peers/pynn_random.py vwafer FILE.npz                # exits with 1 if a script differs in silence
"""

import argparse
import importlib
import sys
import warnings
from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from pynn_drawn import KINDS, SEGMENTS, Results

# Spikes come before the voltage and the adaptation, since a spike that differs changes those in the same step.
TOLERANCES = {
    "weight": 1e-8,
    "delay": 1e-6,
    "gsyn_exc": 1e-5,
    "gsyn_inh": 1e-5,
    "spikes": 0,
    "v": 0.05,
    "w": 1e-4,
    "share": 1e-6,
}
# NEST also runs each script with all thresholds moved by this much either way. If it then differs from itself,
# the script is ill-conditioned. The amount is the absolute error that NEST allows its solver in one step.
NUDGE_MV = 1e-3
NUDGES = {"exact": 0.0, "lower": -NUDGE_MV, "higher": NUDGE_MV}
AGREES = "agrees throughout"
GRAZES = "agrees throughout with a nudged run of NEST, which differs from its exact run"
STEEP = "has NEST's spikes, and differs only in samples that a nudge changes by more in NEST itself"
PARTS = "agrees up to a sample in which NEST's nudged runs differ from its exact run too"
WARNS = "differs, with a warning"
KNOWN = (AGREES, STEEP, GRAZES, PARTS, WARNS)
# These warnings name differences that the scripts do not bring about, so they excuse none.
IDLE_WARNINGS = ("the host works out STDP",)


def _first_difference(ours: Results, nests: Results) -> tuple[str, int, int] | None:
    """Its table, row and column. Differences of projections come first, and then those of the earliest step."""
    found = []
    for name, values in ours.items():
        variable = name.rpartition("/")[2]
        assert values.shape == nests[name].shape, name
        for row, column in np.argwhere(~(abs(values - nests[name]) <= TOLERANCES[variable]))[:1]:
            step = {"weight": -1, "delay": -1, "share": np.inf}.get(variable, row)
            found.append((step, list(TOLERANCES).index(variable), (name, int(row), int(column))))
    return min(found)[2] if found else None


def _verdict(ours: Results, exact: Results, nudged: list[Results]) -> str:
    """How one segment compares with NEST's runs of it."""
    if not _first_difference(ours, exact):
        return AGREES
    spreads = {
        name: np.max([abs(run[name] - exact[name]) for run in [exact, *nudged]], axis=0) for name in ours
    }
    settled = dict(ours)
    for name in [name for name in ours if name.endswith(("/v", "/w"))]:
        settled[name] = np.where(abs(ours[name] - exact[name]) <= spreads[name], exact[name], ours[name])
    if not (first := _first_difference(settled, exact)):
        return STEEP
    if any(not _first_difference(ours, run) for run in nudged):
        return GRAZES
    name, row, column = first
    # A nudge may move a spike by several steps, so whether it matters in one step shows in the voltage.
    witness = name.replace("/spikes", "/v")
    if spreads[witness][row, column] > TOLERANCES[witness.rpartition("/")[2]]:
        return PARTS
    return f"{name}[{row}, {column}] is {ours[name][row, column]:g} in place of {exact[name][row, column]:g}"


def on_vwafer(kind: str, seed: int, stored: Mapping[str, Any]) -> str:
    """One of the KNOWN verdicts, or else the first difference."""
    script, verdicts = KINDS[kind](importlib.import_module("vwafer.pynn"), seed), []
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        results = script.run(threads=1, **script.OPTIONS)
    texts = [str(one.message) for one in caught if "Hardware" in one.category.__name__]
    for segment in range(SEGMENTS):
        ours = {name: values for name, values in results.items() if name.startswith(f"{segment}/")}
        exact, *nudged = (
            {name: stored[f"{kind}/{seed}/{nudge}/{name}"] for name in ours}
            for nudge in NUDGES
            if all(f"{kind}/{seed}/{nudge}/{name}" in stored for name in ours)
        )
        verdicts.append(_verdict(ours, exact, nudged))
        if verdicts[-1] not in KNOWN:
            return WARNS if any(not text.startswith(IDLE_WARNINGS) for text in texts) else verdicts[-1]
    return max(verdicts, key=KNOWN.index)


def scripts_in(stored: Mapping[str, Any]) -> list[tuple[str, int]]:
    return sorted({(name.split("/")[0], int(name.split("/")[1])) for name in stored})


def _on_nest(kind: str, seed: int) -> Results:
    """A nudged run is kept only if it differs from the exact one."""
    sim, kept = importlib.import_module("pyNN.nest"), Results()
    for segment in range(SEGMENTS):
        runs = {
            name: KINDS[kind](sim, seed, mV).run(segment, spike_precision="on_grid")
            for name, mV in NUDGES.items()
        }
        for nudge, results in runs.items():
            if nudge == "exact" or _first_difference(results, runs["exact"]):
                kept |= {f"{kind}/{seed}/{nudge}/{name}": values for name, values in results.items()}
    return kept


def record(file: str, scripts: Iterable[tuple[str, int]]) -> None:
    stored: dict[str, Any] = {}
    for kind, seed in scripts:
        try:
            stored |= {name: values.astype(np.float32) for name, values in _on_nest(kind, seed).items()}
        except Exception as error:  # noqa: BLE001
            print(f"{kind} {seed}: NEST's back end fails: {error!r:.100}")
    np.savez_compressed(file, **stored)


def compare(file: str) -> int:
    stored, counts = dict(np.load(file)), {kind: Counter[str]() for kind in KINDS}
    for kind, seed in scripts_in(stored):
        counts[kind][verdict := on_vwafer(kind, seed, stored)] += 1
        if verdict != AGREES:
            print(f"{kind} {seed}: {verdict}")
    for kind, own in counts.items():
        for verdict in filter(own.get, KNOWN):
            print(f"{kind}, {own[verdict]} of {own.total()}: {verdict}")
    return int(any(own.keys() - set(KNOWN) for own in counts.values()))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("back_end", choices=["nest", "vwafer"])
    parser.add_argument("file")
    parser.add_argument("--kinds", nargs="+", choices=list(KINDS), default=list(KINDS))
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=100)
    parser.add_argument("--only", nargs="+", metavar="KIND:SEED", help="these scripts, in place of a range")
    given = parser.parse_args()
    if given.back_end == "vwafer":
        sys.exit(compare(given.file))
    listed = [(kind, int(seed)) for kind, seed in (one.split(":") for one in given.only or [])]
    seeds = range(given.first, given.first + given.seeds)
    record(given.file, listed or [(kind, seed) for kind in given.kinds for seed in seeds])
