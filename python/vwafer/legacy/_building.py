"""Builds the parts of an old network in the back end, and reads their recordings."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pyNN.connectors import Connector
from pyNN.recording import Variable

from .. import pynn as sim
from .._core import Simulation
from ..pynn._arrays import Floats, Integers
from ..pynn._simulator import state
from ._connectors import Connections
from ._network import ID, Projection
from ._notices import no_effect

# The real converters sample at 96 MHz, which is about this at the usual speed-up.
SAMPLE_MS = 0.1
STEP_MS = 0.05


class Listed(Connector):  # type: ignore[misc]
    def __init__(self, connections: Connections) -> None:
        super().__init__()
        self.connections = connections

    def connect(self, projection: Any) -> None:
        own = self.connections
        shared = projection.synapse_type.native_parameters
        shared.shape = (1,)
        shared.evaluate(simplify=True)
        order = np.argsort(own.targets, kind="stable")
        for column in np.split(order, np.flatnonzero(np.diff(own.targets[order])) + 1):
            delays = np.where(np.isnan(own.delays[column]), shared["delay"], own.delays[column])
            given = shared.as_dict() | {"weight": own.weights[column], "delay": delays}
            projection._convergent_connect(own.sources[column], own.targets[column[0]], **given)


@dataclass
class Link:
    """A projection of the back end, with the numbers that its connections have in the script's."""

    projection: sim.Projection
    members: Integers

    def held_weights(self) -> Floats:
        """NaN where a connection has no synapse."""
        assert state.emulation
        return state.emulation.held(self.projection, "weight")

    def places(self) -> Iterator[tuple[Integers, Mapping[str, Any]]]:
        """The numbers of the connections that have a synapse, and `Simulation.connections` of those."""
        assert state.emulation
        for part in state.emulation.mapped.parts_of[self.projection]:
            if len(part.realised):
                yield self.members[part.realised], chips().connections(part.name)


def chips() -> Simulation:
    """The mapped chips at time zero, of which each run takes a copy."""
    mapped = state.mapped().chips
    assert mapped
    return mapped


class Built:
    """A network in the back end. It knows where each of the script's cells is."""

    def __init__(self) -> None:
        self.populations: list[tuple[sim.Population, Sequence[ID]]] = []
        # By id: the number of the population, and the place in it.
        self._homes: dict[int, tuple[int, int]] = {}

    def _add(self, cells: Sequence[ID], kind: Any) -> sim.Population:
        population = sim.Population(len(cells), kind, label=cells[0].parent.label)
        self._homes |= {cell: (len(self.populations), index) for index, cell in enumerate(cells)}
        self.populations.append((population, cells))
        return population

    def add_sources(self, cells: Sequence[ID]) -> sim.Population:
        return self._add(cells, sim.SpikeSourceArray(spike_times=[]))

    def add_neurons(self, cells: Sequence[ID], kind: Any, parameters: Mapping[str, Any]) -> sim.Population:
        """A real neuron is settled when a run starts: at rest, or somewhere on its way to the next spike."""
        population = self._add(cells, kind(**parameters))
        population.record("spikes")
        self.settle(population)
        return population

    @staticmethod
    def settle(population: sim.Population) -> None:
        rest, reset, threshold = (population._parameters[name] for name in ("v_rest", "v_reset", "v_thresh"))
        share = np.random.default_rng([state.settings.rng_seed, int(population.first_id)]).random(len(rest))
        population.initialize(
            v=np.where(rest < threshold, rest, reset + share * (threshold.clip(max=rest) - reset))
        )

    def home(self, cell: int) -> tuple[sim.Population, int]:
        number, index = self._homes[cell]
        return self.populations[number][0], index

    def play(self, trains: Mapping[int, Floats]) -> None:
        for population, cells in self.populations:
            if population._is_source:
                population.set(spike_times=[sim.Sequence(trains[cell]) for cell in cells])

    def connect(self, between: Connections, receptor: str, label: str, **short_term: float) -> list[Link]:
        """The ends of `between` are ids. Each pair of populations gets a projection."""
        has_delays = bool((between.delays > 0).any())
        if has_delays and not state.settings.keeps_delays:
            no_effect(
                "delays", "the real chips have none to set; only a wafer under --preset Ideal keeps them"
            )
        has_delays &= state.settings.keeps_delays
        delays = np.where(has_delays & (between.delays > 0), between.delays, np.nan)
        (from_numbers, sources), (to_numbers, targets) = map(
            self._located, (between.sources, between.targets)
        )
        local = Connections(sources, targets, between.weights, delays)
        pairs = from_numbers * len(self.populations) + to_numbers
        # The back end lists connections source by source, and then by target.
        order, links = np.lexsort((targets, sources, pairs)), []
        for members in np.split(order, np.flatnonzero(np.diff(pairs[order])) + 1) if len(order) else []:
            pre, post = (self.populations[numbers[members[0]]][0] for numbers in (from_numbers, to_numbers))
            kind = sim.TsodyksMarkramSynapse if short_term else sim.StaticSynapse
            synapse = kind(**short_term, **({"delay": state.dt} if has_delays else {}))
            projection = sim.Projection(
                pre, post, Listed(local[members]), synapse, None, receptor, label=label
            )
            links.append(Link(projection, members))
        return links

    def _located(self, ids: Integers) -> tuple[Integers, Integers]:
        cells, which = np.unique(ids, return_inverse=True)
        homes = np.array([self._homes[cell] for cell in cells.tolist()], dtype=np.int64).reshape(-1, 2)
        return homes[which, 0], homes[which, 1]

    def record_voltages(self, cells: Sequence[int]) -> None:
        for population, _ in self.populations:
            if not population._is_source:
                population.record(None)
                population.record("spikes")
        for population, index in map(self.home, cells):
            population[index : index + 1].record("v", sampling_interval=SAMPLE_MS)

    def voltages(self, cell: int) -> tuple[Floats, Floats]:
        """The times, and the samples."""
        population, index = self.home(cell)
        signals, _ = population.recorder._get_all_signals(Variable("v", None, None), [population[index]])
        return SAMPLE_MS * np.arange(len(signals), dtype=float), signals[:, 0]

    def spikes(self) -> tuple[Integers, Floats]:
        """The ids and times of all neurons' spikes, in order of time."""
        state.report_losses()
        ids, times = [np.empty(0, dtype=np.int64)], [np.empty(0)]
        for population, cells in self.populations:
            if not population._is_source:
                own, indices = population.recorder._spikes_of(np.arange(population.size))
                ids.append(np.array(cells, dtype=np.int64)[indices])
                times.append(own)
        order = np.argsort(np.concatenate(times), kind="stable")
        return np.concatenate(ids)[order], np.concatenate(times)[order]


def by_ids(projection: Projection) -> Connections:
    """A projection's connections, with ids as their ends."""
    own = projection._connections
    return Connections(
        projection.pre._ids()[own.sources], projection.post._ids()[own.targets], own.weights, own.delays
    )
