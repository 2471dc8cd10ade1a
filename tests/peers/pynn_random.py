"""Draws small PyNN scripts from seeds, and compares what they give in NEST and on an ideal wafer.

python tests/peers/pynn_random.py nest FILE.npz --seeds 200      # with a Python that has NEST
python tests/peers/pynn_random.py vwafer FILE.npz                # exits with 1 if a script differs in silence
"""

import argparse
import importlib
import sys
import warnings
from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyNN.random import NumpyRNG, RandomDistribution

Results = dict[str, NDArray[np.float64]]

STEP_MS = 0.1
SEGMENTS = 2
LONGEST_MS = 8.0
TOLERANCES = {"weight": 1e-8, "delay": 1e-6, "gsyn_exc": 1e-5, "gsyn_inh": 1e-5, "spikes": 0, "v": 0.05}
AGREES, WARNS = "agrees throughout", "differs, with a warning"
GRAZE = "agrees until a membrane grazes its threshold, and fires one step apart"
UNDER_WAY = "agrees until weights are set while a spike is under way, which gets the old one only in NEST"
KNOWN = (AGREES, GRAZE, UNDER_WAY, WARNS)
RANGES = {
    "cm": (0.15, 0.5),
    "tau_m": (5, 25),
    "v_rest": (-70, -60),
    "v_thresh": (-56, -48),
    "v_reset": (-75, -65),
    "e_rev_E": (-10, 10),
    "e_rev_I": (-85, -72),
    "tau_syn_E": (1, 8),
    "tau_syn_I": (1, 8),
    "i_offset": (-0.1, 0.35),
}


class Script:
    """All its choices come from the seed, so that both back ends get the same calls."""

    def __init__(self, sim: Any, seed: int) -> None:
        self.sim, self.rng, self.results = sim, np.random.default_rng(seed), Results()
        # By population and conductance: what each step leaves of each cell's.
        self.decays: dict[tuple[str, str], list[Any]] = {}
        # The steps in which weights were set: in this segment, and by segment.
        self.weight_steps: list[int] = []
        self.changes: dict[str, list[int]] = {}

    def pick(self, *options: Any) -> Any:
        return options[self.rng.integers(len(options))]

    def pynn_rng(self) -> Any:
        return NumpyRNG(int(self.rng.integers(2**31)))

    def on_grid(self, low_ms: float, high_ms: float, shape: Any = None) -> Any:
        return (self.rng.integers(round(low_ms / STEP_MS), round(high_ms / STEP_MS), shape) * STEP_MS).round(
            6
        )

    def value(self, low: float, high: float, shape: Any) -> Any:
        form = self.pick("one", "each", "drawn")
        if form == "drawn":
            return RandomDistribution("uniform", (low, high), rng=self.pynn_rng())
        return self.rng.uniform(low, high, shape if form == "each" else None)

    def trains(self, count: int, after_ms: float) -> list[Any]:
        times = (self.on_grid(after_ms + 1, after_ms + 60, self.rng.integers(1, 7)) for _ in range(count))
        # A time that is a rounding error above the grid would come a step later in NEST.
        return [self.sim.Sequence(np.unique(one) - 1e-6) for one in times]

    def view(self, population: Any) -> Any:
        some = np.sort(self.rng.permutation(population.size)[: self.rng.integers(1, population.size + 1)])
        return self.pick(population, population, population[::2], population[1:], population[some])

    def side(self, populations: list[Any]) -> Any:
        # NEST cannot join views, and sorts an assembly's cells by their ids.
        return (
            self.view(self.pick(*populations))
            if self.pick(True, True, False)
            else populations[0] + populations[1]
        )

    def connector(self, pre: Any, post: Any) -> Any:
        sim, rng = self.sim, self.pynn_rng()
        pairs = [(i, j) for i in range(pre.size) for j in range(post.size) if self.rng.random() < 0.5]
        connectors = [sim.AllToAllConnector(), sim.FromListConnector(pairs or [(0, 0)])]
        # With a single source, PyNN's other connectors fail under NumPy 2.
        if pre.size > 1:
            connectors += [
                sim.FixedProbabilityConnector(0.6, rng=rng),
                sim.FixedNumberPreConnector(2, rng=rng),
            ]
            connectors += [sim.OneToOneConnector()] * (pre.size == post.size)
        return self.pick(*connectors)

    def add_projection(self) -> Any:
        pre, post = self.side(self.pick(self.sources, self.sources, self.cells)), self.side(self.cells)
        connector, receptor = self.connector(pre, post), self.pick("excitatory", "excitatory", "inhibitory")
        # PyNN takes no matrix beside a list.
        shape = None if isinstance(connector, self.sim.FromListConnector) else (pre.size, post.size)
        delay = self.pick(None, self.on_grid(0.1, LONGEST_MS), self.on_grid(0.1, LONGEST_MS, shape))
        synapse = self.sim.StaticSynapse(weight=self.value(0.001, 0.02, shape), delay=delay)
        return self.sim.Projection(pre, post, connector, synapse, receptor_type=receptor)

    def build(self) -> None:
        sim, self.cells, self.sources = self.sim, [], []
        for number, size in enumerate(self.rng.integers(2, 5, 2).tolist()):
            parameters = {name: self.value(*ends, size) for name, ends in RANGES.items()}
            kind = sim.IF_cond_exp(tau_refrac=self.on_grid(0.5, 4), **parameters)
            self.cells.append(sim.Population(size, kind, label=f"cells{number}"))
            self.cells[-1].initialize(v=self.rng.uniform(-70, -58, size))
            self.cells[-1].record(["spikes", "v", "gsyn_exc", "gsyn_inh"])
            kind = sim.SpikeSourceArray(spike_times=self.trains(size + number, 0))
            self.sources.append(sim.Population(size + number, kind, label=f"sources{number}"))
        self.projections = [self.add_projection() for _ in range(self.rng.integers(2, 6))]

    def change(self) -> None:
        what, projection = self.pick("nothing", "neurons", "neurons", "weights"), self.pick(*self.projections)
        if what == "neurons":
            cells, name = self.view(self.pick(*self.cells)), self.pick(*RANGES)
            # With a new `cm` alone, NEST would keep the leak conductance, and so change `tau_m`.
            names = [name, "tau_m"] if name == "cm" else [name]
            cells.set(**{one: self.rng.uniform(*RANGES[one], self.pick(None, cells.size)) for one in names})
        elif what == "weights" and len(projection):
            projection.set(weight=self.rng.uniform(0.001, 0.05, self.pick(None, projection.shape)))
            self.weight_steps.append(round(self.sim.get_current_time() / STEP_MS))

    def run_until(self, end_ms: float, lead_ms: float) -> None:
        for population in self.cells:
            for name, tau in [("gsyn_exc", "tau_syn_E"), ("gsyn_inh", "tau_syn_I")]:
                decays = self.decays.setdefault((population.label, name), [])
                decay = np.full(population.size, np.exp(-STEP_MS / population.get(tau)))
                decays += [decay] * (round(end_ms / STEP_MS) - len(decays))
        self.sim.run_until(end_ms - lead_ms)

    def keep(self, segment: int, samples_after_jumps: bool) -> None:
        """NEST samples a conductance after the jumps of that instant, and vwafer before them. So NEST's
        samples are taken on by one step's decay."""
        for population in self.cells:
            data, name = population.get_data().segments[-1], f"{segment}/{population.label}"
            for signal in data.analogsignals:
                order = np.argsort(signal.array_annotations["channel_index"])
                values = signal.magnitude[:, order]
                if samples_after_jumps and signal.name != "v":
                    values[1:] = values[:-1] * self.decays[population.label, signal.name]
                self.results[f"{name}/{signal.name}"] = values
            fired = self.results[f"{name}/spikes"] = np.zeros_like(self.results[f"{name}/v"])
            for train in data.spiketrains:
                steps = np.ceil(train.magnitude / STEP_MS - 1e-6).astype(int)
                fired[steps, train.annotations["source_index"]] = 1
        if not samples_after_jumps:
            self.changes[str(segment)], self.weight_steps = self.weight_steps, []
        for number, projection in enumerate(self.projections):
            for name in ("weight", "delay"):
                matrix = projection.get(name, "array", multiple_synapses="sum")
                self.results[f"{segment}/projection{number}/{name}"] = np.nan_to_num(matrix)

    def run(self, only: int | None = None, **setup: Any) -> Results:
        """With `only`, the other segments make their changes without running. That stands in for `reset`,
        which leaves a part of NEST's state as it is."""
        self.sim.setup(timestep=STEP_MS, min_delay=STEP_MS, max_delay=10.0, **setup)
        self.build()
        for segment in range(self.pick(1, 1, SEGMENTS)):
            if segment:
                if only is None:
                    self.sim.reset()
                source = self.pick(*self.sources)
                source.set(spike_times=self.trains(source.size, 0))
            for end_ms in [*np.unique(self.on_grid(1, 70, self.rng.integers(3))), 80.0]:
                if only in (None, segment):
                    # NEST is a step ahead of the time that PyNN shows.
                    self.run_until(end_ms, STEP_MS if only is not None and end_ms < 80 else 0)
                if end_ms < 80:
                    self.change()
            if only in (None, segment):
                self.keep(segment, samples_after_jumps=only is not None)
        self.sim.end()
        return self.results


def _first_difference(ours: Results, nests: Mapping[str, Any], segment: str) -> tuple[int, str] | None:
    """Its step, and what it is. Projections come first, and then conductances, spikes and voltages."""
    found = []
    for name in [name for name in ours if name.startswith(f"{segment}/")]:
        values, variable = ours[name], name.rpartition("/")[2]
        if values.shape != nests[name].shape:
            return -1, f"{name} has the shape {values.shape} in place of {nests[name].shape}"
        for row, column in np.argwhere(~(abs(values - nests[name]) <= TOLERANCES[variable]))[:1]:
            text = (
                f"{name}[{row}, {column}] is {values[row, column]:g} in place of {nests[name][row, column]:g}"
            )
            if variable == "spikes" and (values + nests[name])[row + 1 : row + 2, column].any():
                text = GRAZE
            found.append(
                (-1 if variable in ("weight", "delay") else row, list(TOLERANCES).index(variable), text)
            )
    return (int(min(found)[0]), min(found)[2]) if found else None


def on_vwafer(seed: int, stored: Mapping[str, Any]) -> str:
    """AGREES, or the cause from which on a segment cannot be compared, or else the difference."""
    script, verdict = Script(importlib.import_module("vwafer.pynn"), seed), AGREES
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ours = script.run()
    nests = {name: stored[f"{seed}/{name}"] for name in ours}
    for segment, changes in script.changes.items():
        if first := _first_difference(ours, nests, segment):
            step, verdict = first
            if "gsyn" in verdict and any(0 < step - change <= LONGEST_MS / STEP_MS + 1 for change in changes):
                verdict = UNDER_WAY
            if verdict not in KNOWN:
                return WARNS if any("Hardware" in one.category.__name__ for one in caught) else verdict
    return verdict


def seeds_in(stored: Mapping[str, Any]) -> list[int]:
    return sorted({int(name.partition("/")[0]) for name in stored})


def record(file: str, seeds: range) -> None:
    sim = importlib.import_module("pyNN.nest")
    stored: dict[str, Any] = {}
    for seed in seeds:
        try:
            results = Results()
            for segment in range(SEGMENTS):
                results |= Script(sim, seed).run(segment, spike_precision="on_grid")
        except Exception as error:  # noqa: BLE001
            print(f"{seed}: NEST's back end fails: {error!r:.100}")
            continue
        for name, values in results.items():
            stored[f"{seed}/{name}"] = values.astype(np.float32)
    np.savez_compressed(file, **stored)


def compare(file: str) -> int:
    stored, counts = np.load(file), Counter[str]()
    for seed in seeds_in(stored):
        counts[verdict := on_vwafer(seed, stored)] += 1
        if verdict not in KNOWN:
            print(f"{seed}: {verdict}")
    for verdict in KNOWN:
        print(f"{counts[verdict]} of {counts.total()}: {verdict}")
    return int(bool(counts.keys() - set(KNOWN)))


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("back_end", choices=["nest", "vwafer"])
    parser.add_argument("file")
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--seeds", type=int, default=200)
    given = parser.parse_args()
    if given.back_end == "nest":
        record(given.file, range(given.first, given.first + given.seeds))
    else:
        sys.exit(compare(given.file))
