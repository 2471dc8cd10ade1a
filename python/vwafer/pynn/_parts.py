"""Splits PyNN's projections into those of an experiment, and finds their connections on the chips."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Simulation
from ._arrays import Floats, Integers
from ._limits import HardwareLimitError
from ._short_term import DYNAMICS, driver_setting, driver_values, grouped, textbook_setting

if TYPE_CHECKING:
    from ._populations import Population
    from ._projections import Projection
    from ._settings import Settings

# The synapse drivers of a chip. Each different setting of short-term plasticity takes at least one.
DRIVERS = 224
SENDERS_OF_A_BUS = 64
MANY_CONNECTIONS = 2000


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
    # The dynamics of its drivers, if its synapses are of Tsodyks and Markram.
    dynamics: dict[str, float]
    # For each synapse on the chips: its connection's number in the projection, its delay and its driver.
    realised: Integers = field(init=False)
    delays_ms: Floats = field(init=False)
    drivers: Integers = field(init=False)
    # For each synapse on the chips: the time from a spike until its driver hears it, and its weight is read.
    driver_delays_ms: Floats = field(init=False)

    def table(self, settings: "Settings") -> Any:
        weights_nS = self.projection._asked["weight"][self.members] * self.nS_per_weight
        columns = {"source": self.sources, "target": self.targets, "weight_nS": weights_nS}
        if settings.keeps_delays:
            columns["delay_ms"] = settings.timestep * self.projection._delay_steps()[self.members]
        return np.rec.fromarrays(list(columns.values()), dtype=[(name, float) for name in columns])

    def find(self, chips: Simulation | None) -> None:
        """Connections with the same ends are told apart by the order of their weights and delays."""
        self.realised, self.delays_ms = np.empty(0, dtype=np.int64), np.empty(0)
        self.drivers = np.empty(0, dtype=np.int64)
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
        self.drivers = found["chip"] * DRIVERS + found["row"] // 2

    def realised_sources(self) -> Integers:
        return self.sources[np.searchsorted(self.members, self.realised)]


def dynamics_of(projection: "Projection") -> dict[str, Floats]:
    """What defines each Tsodyks-Markram connection of a projection. It is empty for other synapses."""
    if "U" not in projection._asked:
        return {}
    name = "tau_syn_E" if projection.receptor_type == "excitatory" else "tau_syn_I"
    homes = [cells._home() for cells in getattr(projection.post, "populations", [projection.post])]
    tau_syn = np.concatenate([home._parameters[name][places] for home, places in homes])[projection._targets]
    given = projection._asked | {"tau_syn": tau_syn, "u": np.zeros(len(projection))} | projection._initial
    return {name: given[name] for name in DYNAMICS}


def _kinds(label: str, columns: Mapping[str, Floats], count: int, most: int | None) -> Integers:
    """A number for each connection, which it shares with those that can use the same rows.

    With `most`, similar connections are joined until that many kinds are left.
    """
    varying = [name for name, values in columns.items() if np.ptp(values)]
    if not varying:
        return np.zeros(count, dtype=np.int64)
    rows, kinds = np.unique(np.column_stack([columns[name] for name in varying]), axis=0, return_inverse=True)
    if most and len(rows) > most:
        return grouped(rows, most)[kinds.ravel()]
    if len(rows) > DRIVERS:
        raise HardwareLimitError(
            f"projection '{label}' has {len(rows)} different values of `{'`, `'.join(varying)}`, "
            f'but each takes one of a chip\'s {DRIVERS} drivers; use fewer values, or preset="Ideal"'
        )
    return kinds.ravel()


def split(
    projection: "Projection",
    populations: Sequence["Population"],
    firsts: Integers,
    settings: "Settings",
    most_kinds: int,
    learns_on_host: bool,
) -> Iterator[Part]:
    """`firsts` are the ids of the populations' first cells. Ideal drivers get at most `most_kinds` settings."""
    if not len(projection):
        return
    ids, dynamics, maxima = projection._ids(), dynamics_of(projection), projection._asked.get("w_max")
    owners = [np.searchsorted(firsts, side, side="right") - 1 for side in ids]
    is_textbook = bool(dynamics) and settings.has_ideal_drivers
    # A row or a driver has one value of each of these.
    shared = {name: values for name, values in dynamics.items() if is_textbook or name != "tau_syn"}
    if maxima is not None and not learns_on_host:
        shared["w_max"] = maxima
    if len(projection) > MANY_CONNECTIONS:
        # Each bus of senders takes a driver for each kind, and mapping many kinds that cannot fit takes minutes.
        buses = math.ceil(projection.pre.size / SENDERS_OF_A_BUS)
        most_kinds = min(most_kinds, max(DRIVERS // 4 // buses, 1), 16)
    kinds = _kinds(projection.label, shared, len(projection), most_kinds if is_textbook else None)
    keys = (owners[0] * len(firsts) + owners[1]) * DRIVERS + kinds
    order = np.argsort(keys, kind="stable")
    # All parts of a kind get the same values, so that they can share drivers.
    middles = [
        {name: float(np.median(values[kinds == kind])) for name, values in dynamics.items()}
        for kind in range(kinds.max() + 1)
    ]
    for number, members in enumerate(np.split(order, np.flatnonzero(np.diff(keys[order])) + 1)):
        source, target = (populations[side[members[0]]] for side in owners)
        fields: dict[str, Any] = {"sign": projection.receptor_type.capitalize()}
        factor, values = target._uS_per_weight(projection.receptor_type), middles[kinds[members[0]]]
        if is_textbook:
            fields["stp"] = textbook_setting(values)
        elif dynamics:
            values = driver_values(projection.label, values, settings.timestep)
            fields["stp"], release = driver_setting(values)
            factor *= release
        if maxima is not None and not (learns_on_host and settings.has_free_weights):
            fields |= {"plastic": not learns_on_host, "max_nS": 1e3 * maxima[members].max() * abs(factor)}
        sources, targets = ids[0][members] - int(source.first_id), ids[1][members] - int(target.first_id)
        name = projection._part_name(number)
        yield Part(projection, name, source, target, members, sources, targets, fields, 1e3 * factor, values)
