"""Small PyNN scripts that are drawn from a seed, for `pynn_random.py` to run on two back ends."""

from typing import Any, ClassVar

import numpy as np
from numpy.typing import NDArray
from pyNN.random import NumpyRNG, RandomDistribution

Results = dict[str, NDArray[np.float64]]

STEP_MS = 0.1
SEGMENTS = 2
LONGEST_MS = 8.0
END_MS = 80.0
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
    """LIF cells with static synapses. All choices come from the seed, so both back ends get the same calls."""

    # What `setup` gets in vwafer alone.
    OPTIONS: ClassVar[dict[str, Any]] = {}
    # What may happen between two runs, and the neuron parameters that may be set then.
    CHANGES: tuple[str, ...] = ("nothing", "neurons", "neurons", "weights")
    CHANGING = tuple(RANGES)
    STATES: ClassVar = {"v": (-70.0, -58.0)}
    RECORDED: tuple[str, ...] = ("spikes", "v", "gsyn_exc", "gsyn_inh")

    def __init__(self, sim: Any, seed: int, nudge_mV: float = 0.0) -> None:
        """`nudge_mV` is added to each threshold."""
        self.nudge_mV = nudge_mV
        self.sim, self.rng, self.results = sim, np.random.default_rng(seed), Results()
        # By population and variable: its values at the start of the first segment that runs.
        self.starts: dict[tuple[str, str], Any] = {}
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

    def ends(self) -> tuple[Any, Any]:
        return self.side(self.pick(self.sources, self.sources, self.cells)), self.side(self.cells)

    def synapse(self, shape: Any, delay: Any) -> Any:
        return self.sim.StaticSynapse(weight=self.value(0.001, 0.02, shape), delay=delay)

    def cell_type(self, size: int, **parameters: Any) -> Any:
        return self.sim.IF_cond_exp(**parameters)

    def add_projection(self) -> Any:
        pre, post = self.ends()
        connector, receptor = self.connector(pre, post), self.pick("excitatory", "excitatory", "inhibitory")
        # PyNN takes no matrix beside a list.
        shape = None if isinstance(connector, self.sim.FromListConnector) else (pre.size, post.size)
        delay = self.pick(None, self.on_grid(0.1, LONGEST_MS), self.on_grid(0.1, LONGEST_MS, shape))
        return self.sim.Projection(pre, post, connector, self.synapse(shape, delay), receptor_type=receptor)

    def initialize(self, cells: Any, name: str) -> None:
        values = self.rng.uniform(*self.STATES[name], cells.size)
        # NEST's back end hands `w` on in nA, where NEST takes pA.
        cells.initialize(**{name: values * (1e3 if name == "w" and "nest" in self.sim.__name__ else 1)})
        if not self.decays:
            self.starts[cells.label, name] = values

    def build(self) -> None:
        sim, self.cells, self.sources = self.sim, [], []
        for number, size in enumerate(self.rng.integers(2, 5, 2).tolist()):
            parameters = {name: self.value(*ends, size) for name, ends in RANGES.items()}
            kind = self.cell_type(size, tau_refrac=self.on_grid(0.5, 4), **parameters)
            self.cells.append(sim.Population(size, kind, label=f"cells{number}"))
            self.cells[-1].set(v_thresh=self.cells[-1].get("v_thresh") + self.nudge_mV)
            for name in self.STATES:
                self.initialize(self.cells[-1], name)
            self.cells[-1].record(list(self.RECORDED))
            kind = sim.SpikeSourceArray(spike_times=self.trains(size + number, 0))
            self.sources.append(sim.Population(size + number, kind, label=f"sources{number}"))
        self.projections = [self.add_projection() for _ in range(self.rng.integers(2, 6))]

    def change(self, lead_ms: float) -> None:
        what, projection = self.pick(*self.CHANGES), self.pick(*self.projections)
        if what == "neurons":
            cells, name = self.view(self.pick(*self.cells)), self.pick(*self.CHANGING)
            # With a new `cm` alone, NEST would keep the leak conductance, and so change `tau_m`.
            names = [name, "tau_m"] if name == "cm" else [name]
            values = {one: self.rng.uniform(*RANGES[one], self.pick(None, cells.size)) for one in names}
            cells.set(**{one: value + self.nudge_mV * (one == "v_thresh") for one, value in values.items()})
        elif what == "state":
            self.initialize(self.pick(*self.cells), self.pick(*self.STATES))
        elif what == "weights" and len(projection):
            # NEST delivers a spike only in the step after it, so a new weight needs no lead.
            if lead_ms:
                self.sim.run(lead_ms)
            projection.set(weight=self.rng.uniform(0.001, 0.05, self.pick(None, projection.shape)))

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
                if samples_after_jumps and signal.name.startswith("gsyn"):
                    values[1:] = values[:-1] * self.decays[population.label, signal.name]
                elif samples_after_jumps:
                    # NEST's back end puts the latest initial values into the first sample, also later ones.
                    values[0] = self.starts[population.label, signal.name]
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
            for end_ms in [*np.unique(self.on_grid(1, 70, self.rng.integers(3))), END_MS]:
                # NEST is a step ahead of the time that PyNN shows, so its runs stop that much earlier.
                lead_ms = STEP_MS if only == segment and end_ms < END_MS else 0
                if only in (None, segment):
                    self.run_until(end_ms, lead_ms)
                if end_ms < END_MS:
                    self.change(lead_ms)
            if only in (None, segment):
                self.keep(segment, samples_after_jumps=only is not None)
        self.sim.end()
        return self.results


class WithCurrents(Script):
    """Current sources of three kinds are injected into views, also several into one cell. Delays are off the grid."""

    def synapse(self, shape: Any, delay: Any) -> Any:
        return super().synapse(shape, None if delay is None else delay + self.rng.uniform(0, STEP_MS))

    def build(self) -> None:
        super().build()
        sim, rng = self.sim, self.rng
        for _ in range(rng.integers(1, 4)):
            window = {"start": self.on_grid(1, 40), "stop": self.on_grid(41, 100)}
            times = np.unique(self.on_grid(1, 80, 4))
            wave = {
                "offset": rng.uniform(0, 0.2),
                "frequency": rng.uniform(5, 200),
                "phase": rng.uniform(0, 360),
            }
            kind, parameters = self.pick(
                (sim.DCSource, {"amplitude": rng.uniform(-0.2, 0.5), **window}),
                (sim.ACSource, {"amplitude": rng.uniform(0, 0.5), **wave, **window}),
                (sim.StepCurrentSource, {"times": times, "amplitudes": rng.uniform(-0.2, 0.5, len(times))}),
            )
            kind(**parameters).inject_into(self.view(self.pick(*self.cells)))


class WithShortTerm(Script):
    """The synapses depress, facilitate or do both, with one setting or one for each connection."""

    # NEST's synapses keep the time constant that their target had when they were made.
    CHANGING = tuple(name for name in RANGES if not name.startswith("tau_syn"))

    def synapse(self, shape: Any, delay: Any) -> Any:
        return self.sim.TsodyksMarkramSynapse(
            weight=self.value(0.005, 0.05, shape),
            delay=delay,
            U=self.value(0.05, 0.9, shape),
            tau_rec=self.value(2, 200, shape),
            tau_facil=self.pick(0.0, self.value(2, 200, shape)),
        )


class WithLongTerm(Script):
    """Further projections learn, each by a rule of its own.

    Their weights are too small to move a membrane, since the host writes them only now and then.
    """

    OPTIONS: ClassVar = {"host_stdp": True}
    W_MAX = 1e-6

    def build(self) -> None:
        super().build()
        sim, rng, self.plastic = self.sim, self.rng, []
        # NEST keeps this in the neurons, so all rules share it.
        tau_minus = rng.uniform(5, 40)
        # NEST changes a weight only at a presynaptic spike, so each train ends with the run.
        trains = [sim.Sequence([*one.value, END_MS - 1e-6]) for one in self.trains(3, 0)]
        teachers = sim.Population(3, sim.SpikeSourceArray(spike_times=trains))
        for cells in self.cells:
            kind = self.pick(
                sim.AdditiveWeightDependence,
                sim.MultiplicativeWeightDependence,
                sim.AdditivePotentiationMultiplicativeDepression,
                sim.GutigWeightDependence,
            )
            dependence = kind(0.0, self.W_MAX)
            if kind is sim.GutigWeightDependence:
                # NEST's back end drops exponents that are given to the constructor.
                dependence.parameter_space.update(mu_plus=rng.uniform(0, 1), mu_minus=rng.uniform(0, 1))
            synapse = sim.STDPMechanism(
                sim.SpikePairRule(rng.uniform(5, 40), tau_minus, *rng.uniform(0.01, 0.2, 2)),
                dependence,
                weight=rng.uniform(0, self.W_MAX),
                delay=self.on_grid(0.1, LONGEST_MS),
            )
            self.plastic.append(sim.Projection(teachers, cells, sim.AllToAllConnector(), synapse))

    def keep(self, segment: int, samples_after_jumps: bool) -> None:
        super().keep(segment, samples_after_jumps)
        for number, projection in enumerate(self.plastic):
            self.results[f"{segment}/plastic{number}/share"] = projection.get("weight", "array") / self.W_MAX


class WithAdaptation(Script):
    """The cells are adaptive and exponential, and their state is set at the start and between runs.

    The default solver warns that it is late in the upswing of a spike, so these scripts use the precise one.
    NEST rounds the end of a refractory time up to a whole step, and resets only after the sub-step that
    passes `v_spike`. So the cells have no refractory time, and fire so high that those sub-steps are short.
    """

    OPTIONS: ClassVar = {"overrides": {"solver": "Precise"}}
    CHANGES = (*Script.CHANGES, "state")
    STATES: ClassVar = Script.STATES | {"w": (-0.05, 0.1)}
    RECORDED = (*Script.RECORDED, "w")

    def cell_type(self, size: int, **parameters: Any) -> Any:
        ranges = {"a": (0, 8), "b": (0, 0.1), "tau_w": (20, 200), "delta_T": (0.8, 3), "v_spike": (-10, 0)}
        own = {name: self.value(*ends, size) for name, ends in ranges.items()}
        return self.sim.EIF_cond_exp_isfa_ista(**parameters | own | {"tau_refrac": 0.0})


class OnSpikey(Script):
    """A Spikey has one row for each neuron, so a population has one projection, which joins two cells once."""

    OPTIONS: ClassVar = {"chip": "SpikeyV5"}
    CHANGES = (*Script.CHANGES, "state")

    def build(self) -> None:
        self.have_sent: list[Any] = []
        super().build()

    def ends(self) -> tuple[Any, Any]:
        silent = [cells for cells in self.cells if cells not in self.have_sent]
        if not (silent and self.pick(True, False)):
            return self.side(self.sources), self.side(self.cells)
        self.have_sent.append(self.pick(*silent))
        return self.view(self.have_sent[-1]), self.side(self.cells)


KINDS = {
    "static": Script,
    "currents": WithCurrents,
    "short_term": WithShortTerm,
    "long_term": WithLongTerm,
    "adaptive": WithAdaptation,
    "spikey": OnSpikey,
}
