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
TOLERANCES = {"v": 0.05, "gsyn_exc": 1e-5, "gsyn_inh": 1e-5, "weight": 1e-8, "delay": 1e-6}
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
        return [self.sim.Sequence(np.unique(one)) for one in times]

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
        delay = self.pick(None, self.on_grid(0.1, 8), self.on_grid(0.1, 8, shape))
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
            cells.set(**{name: self.rng.uniform(*RANGES[name], self.pick(None, cells.size))})
        elif what == "weights" and len(projection):
            projection.set(weight=self.rng.uniform(0.001, 0.05, self.pick(None, projection.shape)))

    def run_until(self, end_ms: float) -> None:
        for population in self.cells:
            for name, tau in [("gsyn_exc", "tau_syn_E"), ("gsyn_inh", "tau_syn_I")]:
                decays = self.decays.setdefault((population.label, name), [])
                decay = np.full(population.size, np.exp(-STEP_MS / population.get(tau)))
                decays += [decay] * (round(end_ms / STEP_MS) - len(decays))
        self.sim.run_until(end_ms)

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
                    self.run_until(end_ms)
                if end_ms < 80:
                    self.change()
            if only in (None, segment):
                self.keep(segment, samples_after_jumps=only is not None)
        self.sim.end()
        return self.results


def _same_until(ours: Results, nests: Mapping[str, Any], segment: str) -> int | None:
    """The first step in which the spikes differ."""
    names = [name for name in ours if name.startswith(f"{segment}/") and name.endswith("/spikes")]
    steps = np.concatenate([np.flatnonzero((ours[name] != nests[name]).any(axis=1)) for name in names])
    return int(steps.min()) if len(steps) else None


def difference(ours: Results, nests: Mapping[str, Any]) -> str:
    """Empty if they agree. A membrane that grazes its threshold may fire in one and not yet in the other;
    what follows is not compared, and the answer starts with "grazes"."""
    grazes = ""
    for name, values in ours.items():
        segment, _, variable = name.split("/")
        if values.shape != nests[name].shape:
            return f"{name} has the shape {values.shape} in place of {nests[name].shape}"
        end = None if variable in ("weight", "delay") else _same_until(ours, nests, segment)
        off = ~(abs(values[:end] - nests[name][:end]) <= TOLERANCES.get(variable, 0))
        if off.any():
            row, column = np.argwhere(off)[0]
            return (
                f"{name}[{row}, {column}] is {values[row, column]:g} in place of {nests[name][row, column]:g}"
            )
        if variable == "spikes" and end is not None:
            for cell in np.flatnonzero(values[end] != nests[name][end]):
                if not (values[end + 1 : end + 2, cell].any() or nests[name][end + 1 : end + 2, cell].any()):
                    return f"{name}[{end}, {cell}]: only one of the two fires"
            grazes = f"grazes its threshold in step {end}"
    return grazes


def on_vwafer(seed: int, stored: Mapping[str, Any]) -> tuple[str, list[str]]:
    """The difference from NEST's stored results, and the warnings."""
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        ours = Script(importlib.import_module("vwafer.pynn"), seed).run()
    nests = {name: stored[f"{seed}/{name}"] for name in ours}
    return difference(ours, nests), [
        str(one.message) for one in caught if "Hardware" in one.category.__name__
    ]


def seeds_in(stored: Mapping[str, Any]) -> list[int]:
    return sorted({int(name.partition("/")[0]) for name in stored})


def record(file: str, seeds: range) -> None:
    sim, stored = importlib.import_module("pyNN.nest"), {}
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
        text, warned = on_vwafer(seed, stored)
        verdict = (
            "agree" if not text else "graze" if text.startswith("grazes") else "warn" if warned else "differ"
        )
        counts[verdict] += 1
        if verdict in ("warn", "differ"):
            print(f"{seed}: {text}", *warned, sep="\n    ")
    print(dict(counts))
    return int(counts["differ"] > 0)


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
