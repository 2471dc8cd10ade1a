"""Splits PyNN's projections into those of an experiment, and finds their connections on the chips."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Simulation
from ._arrays import Floats, Integers
from ._limits import HardwareLimitError
from ._plasticity import driver_values, short_term

if TYPE_CHECKING:
    from ._mapping import Settings
    from ._populations import Population
    from ._projections import Projection

# Those of a chip. Each setting takes at least one.
DRIVERS = 224
# A row or a driver has one value of each.
SHARED = ("U", "tau_rec", "tau_facil", "w_max")


@dataclass
class Part:
    """The connections of a projection that lead from one population to one, and can share rows."""

    projection: "Projection"
    name: str
    source: "Population"
    target: "Population"
    # Their numbers in the projection, and their ends in the two populations.
    members: Integers
    sources: Integers
    targets: Integers
    fields: dict[str, Any]
    nS_per_weight: float
    # The values of those synapse parameters that its connections share, also as their driver has them.
    shared: dict[str, float]
    # Of each synapse on the chips: its connection's number in the projection, and its delay.
    realised: Integers = field(init=False)
    delays_ms: Floats = field(init=False)

    def table(self, has_delays: bool) -> Any:
        weights_nS = self.projection._asked["weight"][self.members] * self.nS_per_weight
        columns = {"source": self.sources, "target": self.targets, "weight_nS": weights_nS}
        if has_delays:
            columns["delay_ms"] = self.projection._asked["delay"][self.members]
        return np.rec.fromarrays(list(columns.values()), dtype=[(name, float) for name in columns])

    def find(self, chips: Simulation | None) -> None:
        """Connections with the same ends are told apart by the order of their weights and delays."""
        self.realised, self.delays_ms = np.empty(0, dtype=np.int64), np.empty(0)
        if not chips:
            return
        found = chips.connections(self.name)
        asked = self.sources * self.target.size + self.targets
        weights, delays = (self.projection._asked[name][self.members] for name in ("weight", "delay"))
        asked_order = np.lexsort((delays, abs(weights), asked))
        ends = found["source"] * self.target.size + found["target"]
        order = np.lexsort((found["delay_ms"], found["weight_nS"], ends))
        rank = np.arange(len(ends)) - np.searchsorted(ends[order], ends[order])
        self.realised = np.empty(len(ends), dtype=np.int64)
        self.realised[order] = self.members[
            asked_order[np.searchsorted(asked[asked_order], ends[order]) + rank]
        ]
        self.delays_ms = found["delay_ms"]

    def realised_sources(self) -> Integers:
        return self.sources[np.searchsorted(self.members, self.realised)]


def split(
    projection: "Projection", populations: Sequence["Population"], firsts: Integers, settings: "Settings"
) -> Iterator[Part]:
    """`firsts` are the ids of the populations' first cells."""
    if not len(projection):
        return
    ids = [
        np.array(side.all_cells, dtype=np.int64)[indices]
        for side, indices in [(projection.pre, projection._sources), (projection.post, projection._targets)]
    ]
    owners = [np.searchsorted(firsts, side, side="right") - 1 for side in ids]
    shared = [name for name in SHARED if name in projection._asked]
    varying = [name for name in shared if np.ptp(projection._asked[name])]
    kinds = np.zeros(len(projection), dtype=np.int64)
    if varying:
        columns = np.column_stack([projection._asked[name] for name in varying])
        kinds = np.unique(columns, axis=0, return_inverse=True)[1].ravel()
    if kinds.max() >= DRIVERS:
        raise HardwareLimitError(
            f"projection '{projection.label}' has {kinds.max() + 1} different values of "
            f"`{'`, `'.join(varying)}`, but each takes one of a chip's {DRIVERS} drivers"
        )
    keys = (owners[0] * len(firsts) + owners[1]) * DRIVERS + kinds
    order = np.argsort(keys, kind="stable")
    for number, members in enumerate(np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)):
        source, target = (populations[side[members[0]]] for side in owners)
        values = {name: float(projection._asked[name][members[0]]) for name in shared}
        fields: dict[str, Any] = {"sign": projection.receptor_type.capitalize()}
        factor = target._uS_per_weight(projection.receptor_type)
        if "U" in values:
            own = driver_values(
                projection.label, values, settings.timestep, settings.is_on("parameter_range")
            )
            fields["stp"], release = short_term(**own)
            values |= {f"driver_{name}": value for name, value in own.items()}
            factor *= release
        if "w_max" in values:
            fields |= {"plastic": True, "max_nS": 1e3 * values["w_max"] * abs(factor)}
        sources, targets = ids[0][members] - int(source.first_id), ids[1][members] - int(target.first_id)
        name = projection._part_name(number)
        yield Part(projection, name, source, target, members, sources, targets, fields, 1e3 * factor, values)
