"""The connectors of PyNN 0.6 and 0.7, which also carry weights and delays."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from .._errors import Error
from ..pynn._arrays import Floats, Integers
from ._random import generator

if TYPE_CHECKING:
    from ._network import Group


@dataclass
class Connections:
    """Their ends count in the two groups. A delay that the script does not name is NaN."""

    sources: Integers
    targets: Integers
    weights: Floats
    delays: Floats

    def __getitem__(self, which: Any) -> "Connections":
        return Connections(self.sources[which], self.targets[which], self.weights[which], self.delays[which])

    def __len__(self) -> int:
        return len(self.sources)


def for_each(name: str, given: Any, sources: Integers, targets: Integers, shape: tuple[int, int]) -> Floats:
    """One value for each connection, from a number, a distribution, a list or a matrix."""
    if hasattr(given, "next"):
        given = given.next(len(sources)) if len(sources) else []
    try:
        values = np.array(np.nan if given is None else given, dtype=float)
    except (TypeError, ValueError):
        raise Error(f"`{name}` must be numbers or a RandomDistribution, not {given!r}") from None
    if values.shape == shape:
        values = values[sources, targets]
    if values.shape not in ((), (len(sources),)):
        raise Error(f"`{name}` has the shape {values.shape}, but there are {len(sources)} connections")
    return np.full(len(sources), values)


class Connector:
    allow_self_connections = True

    def __init__(self, weights: Any = 0.0, delays: Any = None) -> None:
        self.weights, self.delays = weights, delays

    def _allowed(self, cell: Any, others: Integers) -> Integers:
        """The places in `others` that a cell may be connected with."""
        return np.flatnonzero(self.allow_self_connections | (others != cell))

    def _partners(self, allowed: Integers, rng: Any) -> Integers:
        return allowed

    def _ends(self, pre: Integers, post: Integers, rng: Any) -> tuple[Integers, Integers]:
        """`pre` and `post` have the cells' ids."""
        partners = [self._partners(self._allowed(cell, post), rng) for cell in pre]
        return np.repeat(np.arange(len(pre)), [len(one) for one in partners]), np.concatenate(partners)

    def _draw(self, pre: "Group", post: "Group", rng: Any) -> Connections:
        ends = self._ends(pre._ids(), post._ids(), generator(rng))
        weights, delays = (
            for_each(name, getattr(self, name), *ends, (len(pre), len(post)))
            for name in ("weights", "delays")
        )
        return Connections(*ends, weights, delays)


class AllToAllConnector(Connector):
    def __init__(self, allow_self_connections: bool = True, weights: Any = 0.0, delays: Any = None) -> None:
        super().__init__(weights, delays)
        self.allow_self_connections = bool(allow_self_connections)


class OneToOneConnector(Connector):
    def _ends(self, pre: Integers, post: Integers, rng: Any) -> tuple[Integers, Integers]:
        if len(pre) != len(post):
            raise Error(f"a OneToOneConnector cannot connect {len(pre)} cells with {len(post)}")
        return np.arange(len(pre)), np.arange(len(post))


class FixedProbabilityConnector(AllToAllConnector):
    def __init__(
        self, p_connect: float, allow_self_connections: bool = True, weights: Any = 0.0, delays: Any = None
    ) -> None:
        super().__init__(allow_self_connections, weights, delays)
        if not p_connect >= 0:
            raise Error(f"`p_connect` must be at least 0, not {p_connect}")
        self.p_connect = p_connect

    def _partners(self, allowed: Integers, rng: Any) -> Integers:
        chosen: Integers = allowed[rng.uniform(0, 1, len(allowed)) < self.p_connect]
        return chosen


class FixedNumberPostConnector(AllToAllConnector):
    def __init__(
        self, n: Any, allow_self_connections: bool = True, weights: Any = 0.0, delays: Any = None
    ) -> None:
        super().__init__(allow_self_connections, weights, delays)
        self.n = n

    def _partners(self, allowed: Integers, rng: Any) -> Integers:
        count = int(self.n.next() if hasattr(self.n, "next") else self.n)
        if not 0 <= count <= len(allowed):
            raise Error(f"`n` is {count}, but a cell has {len(allowed)} others to choose from")
        chosen: Integers = rng.permutation(allowed)[:count]
        return chosen


class FixedNumberPreConnector(FixedNumberPostConnector):
    def _ends(self, pre: Integers, post: Integers, rng: Any) -> tuple[Integers, Integers]:
        return super()._ends(post, pre, rng)[::-1]


class FromListConnector(Connector):
    """Takes (source, target, weight, delay). In PyNN 0.6 an end may be a tuple of coordinates."""

    def __init__(self, conn_list: Any) -> None:
        self.conn_list = conn_list

    def _draw(self, pre: "Group", post: "Group", rng: Any) -> Connections:
        if any(len(entry) != 4 for entry in self.conn_list):
            raise Error("each entry of a FromListConnector has a source, a target, a weight and a delay")
        sources, targets, weights, delays = ([entry[at] for entry in self.conn_list] for at in range(4))
        return Connections(
            np.array([pre._place(address) for address in sources], dtype=np.int64),
            np.array([post._place(address) for address in targets], dtype=np.int64),
            np.array(weights, dtype=float),
            np.array(delays, dtype=float),
        )


CONNECTORS = (
    AllToAllConnector,
    OneToOneConnector,
    FixedProbabilityConnector,
    FixedNumberPostConnector,
    FixedNumberPreConnector,
    FromListConnector,
)
