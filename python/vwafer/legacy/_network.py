"""A network as the old interfaces describe it. Each run hands it to the back end."""

import math
import operator
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar

import numpy as np

from .._errors import Error
from ..pynn._arrays import Floats, Integers
from ..pynn._cells import checked_parameter
from ._connectors import Connections, Connector, for_each
from ._notices import Strict, UnsupportedName, unsupported, warn_once


class CellType:
    default_parameters: ClassVar[dict[str, Any]] = {}


class SpikeSourceArray(CellType):
    default_parameters: ClassVar[dict[str, Any]] = {"spike_times": []}


class SpikeSourcePoisson(CellType):
    default_parameters: ClassVar[dict[str, Any]] = {"rate": 1.0, "start": 0.0, "duration": 1e6}


@dataclass
class TsodyksMarkramMechanism:
    U: float = 0.5
    tau_rec: float = 100.0
    tau_facil: float = 0.0

    def __post_init__(self) -> None:
        if not 0 < self.U <= 1 or (self.tau_rec > 0) == (self.tau_facil > 0):
            raise Error(
                "a driver needs a `U` above 0 and up to 1, and either `tau_rec` or `tau_facil` above 0"
            )


@dataclass
class SynapseDynamics:
    fast: TsodyksMarkramMechanism | None = None
    slow: Any = None


@dataclass
class Network:
    populations: list["Population"] = field(default_factory=list)
    projections: list["Projection"] = field(default_factory=list)
    # What the script has changed since the chips were configured: "input", "neurons" or "synapses".
    changed: set[str] = field(default_factory=set)
    neurons: int = 0
    sources: int = 0


_networks: list[Network] = []


def begin() -> Network:
    _networks[:] = [Network()]
    return _networks[0]


def close() -> None:
    _networks.clear()


def current() -> Network:
    if not _networks:
        raise Error("call setup() first")
    return _networks[0]


class ID(int):
    """A cell, with its parameters as attributes. Neurons count from 0 up, and sources from -1 down."""

    parent: "Population"
    _index: int

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self.parent._parameters:
            raise UnsupportedName(f"a cell has no `{name}`")
        return self.parent._parameters[name][self._index]

    def __setattr__(self, name: str, value: Any) -> None:
        self.parent._assign(name, self._index, value)

    def set_parameters(self, **parameters: Any) -> None:
        for name, value in parameters.items():
            setattr(self, name, value)

    def get_parameters(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.parent._parameters}


class Group(Strict):
    """Cells of one or several populations."""

    label: str
    size: int
    dim: tuple[int, ...]

    def __init__(self, cells: Sequence[ID], label: str | None = None) -> None:
        if not len(cells):
            raise Error("a group needs at least one cell")
        self._cells, self.size, self.dim = list(cells), len(cells), (len(cells),)
        self.label = label or cells[0].parent.label

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[ID]:
        return iter(self._cells)

    def __getitem__(self, address: Any) -> Any:
        is_last = isinstance(address, int | np.integer) and -self.size <= address < 0
        return self._cells[address if is_last else self._place(address)]

    def _ids(self) -> Integers:
        return np.array(self._cells, dtype=np.int64)

    def _place(self, address: Any) -> int:
        whole: list[Any] = [address] if np.isscalar(address) else list(address)
        is_inside = len(whole) == len(self.dim) and all(
            at == int(at) and 0 <= at < size for at, size in zip(whole, self.dim, strict=True)
        )
        if not is_inside:
            raise IndexError(f"'{self.label}' has the size {self.dim}, and so no cell {address}")
        return int(sum(at * math.prod(self.dim[axis + 1 :]) for axis, at in enumerate(whole)))

    def get(self, parameter_name: str) -> list[Any]:
        return [getattr(cell, parameter_name) for cell in self]

    def set(self, param: str | Mapping[str, Any], val: Any = None) -> None:
        for name, value in ({param: val} if isinstance(param, str) else param).items():
            if hasattr(value, "next"):
                self.rset(name, value)
            else:
                self.tset(name, [value] * self.size)

    def tset(self, parametername: str, value_array: Any) -> None:
        values = value_array if parametername == "spike_times" else np.ravel(value_array)
        if len(values) != self.size:
            raise Error(f"'{self.label}' has {self.size} cells, but `{parametername}` {len(values)} values")
        for cell, value in zip(self, values, strict=True):
            setattr(cell, parametername, value)

    def rset(self, parametername: str, rand_distr: Any) -> None:
        self.tset(parametername, rand_distr.next(self.size))


class Population(Group):
    celltype: type[CellType]
    first_id: int
    last_id: int
    _CELL_TYPES: ClassVar[tuple[type[CellType], ...]] = ()

    def __init__(self, dims: Any, cellclass: Any, cellparams: Any, label: str | None) -> None:
        if cellclass not in self._CELL_TYPES:
            names = ", ".join(kind.__name__ for kind in self._CELL_TYPES)
            raise unsupported(getattr(cellclass, "__name__", str(cellclass)), f"the cells are {names}")
        dim = tuple(map(operator.index, np.atleast_1d(dims)))
        network, size = current(), math.prod(dim)
        self._network, self._number, self.celltype = network, len(network.populations), cellclass
        self._is_source = cellclass in (SpikeSourceArray, SpikeSourcePoisson)
        numbers = (
            -1 - network.sources - np.arange(size) if self._is_source else network.neurons + np.arange(size)
        )
        cells = [ID(number) for number in numbers]
        for index, cell in enumerate(cells):
            vars(cell).update(parent=self, _index=index)
        super().__init__(cells, label or f"population{self._number}")
        self.dim, self.first_id, self.last_id = dim, int(cells[0]), int(cells[-1])
        self._parameters = {name: [value] * size for name, value in cellclass.default_parameters.items()}
        self.set(cellparams or {})
        network.populations.append(self)
        network.sources += size * self._is_source
        network.neurons += size * (not self._is_source)
        network.changed |= {"input", "neurons"}

    def _assign(self, name: str, index: int, value: Any) -> None:
        if name not in self._parameters:
            known = ", ".join(self._parameters)
            raise Error(f"{self.celltype.__name__} has no parameter `{name}`; it has {known}")
        if name == "spike_times":
            self._parameters[name][index] = train(value)
        else:
            self._parameters[name][index] = float(checked_parameter(name, value, 1)[0])
        self._network.changed.add("input" if self._is_source else "neurons")

    def _trains(self, until_ms: float, rng: Any) -> list[Floats]:
        """As on the real systems, the host draws Poisson trains ahead of a run."""
        if self.celltype is SpikeSourceArray:
            return [train(times) for times in self._parameters["spike_times"]]
        trains = []
        for cell in self:
            span_ms = max(min(cell.duration, until_ms - cell.start), 0)
            trains.append(
                np.sort(cell.start + rng.uniform(0, span_ms, rng.poisson(cell.rate * span_ms / 1e3)))
            )
        return trains


def train(times: Any) -> Floats:
    ordered = np.sort(np.ravel(np.array(times, dtype=float)))
    if not (np.isfinite(ordered) & (ordered >= 0)).all():
        raise Error("`spike_times` must be finite numbers of at least 0")
    return ordered


class Projection(Strict):
    pre: Group
    post: Group
    label: str
    target: str
    synapse_dynamics: SynapseDynamics

    def __init__(
        self,
        presynaptic_population: Group,
        postsynaptic_population: Group,
        method: Connector,
        source: str | None = None,
        target: str | None = None,
        synapse_dynamics: SynapseDynamics | None = None,
        label: str | None = None,
        rng: Any = None,
    ) -> None:
        network, self.pre, self.post = current(), presynaptic_population, postsynaptic_population
        self.target, self.synapse_dynamics = target or "excitatory", synapse_dynamics or SynapseDynamics()
        self._network, self._number = network, len(network.projections)
        self.label = label or f"{self.pre.label} to {self.post.label}"
        if source:
            raise unsupported(f"source={source!r}", "a cell sends only its spikes")
        if self.target not in ("excitatory", "inhibitory"):
            raise Error(f"`target` is 'excitatory' or 'inhibitory', not {target!r}")
        if not isinstance(method, Connector):
            raise unsupported(f"method={method!r}", "give a connector")
        if any(cell.parent._network is not network for end in (self.pre, self.post) for cell in end):
            raise Error(f"projection '{self.label}' has cells from before the latest setup()")
        if any(cell < 0 for cell in self.post):
            raise Error(f"projection '{self.label}' leads to a spike source")
        self._connections = self._single(method._draw(self.pre, self.post, rng))
        self.setWeights(self._connections.weights)
        network.projections.append(self)

    def _single(self, drawn: Connections) -> Connections:
        """Both systems hold a projection as a matrix, so a later connection replaces one with the same ends."""
        _, last = np.unique((drawn.sources * len(self.post) + drawn.targets)[::-1], return_index=True)
        if len(last) < len(drawn):
            warn_once(
                f"projection '{self.label}': {len(drawn) - len(last)} connections replace earlier ones with "
                "the same ends, as on the real system"
            )
        return drawn[np.sort(len(drawn) - 1 - last)]

    def __len__(self) -> int:
        return len(self._connections)

    def __str__(self) -> str:
        return f"Projection ({self.label})"

    def size(self, gather: bool = True) -> int:
        return len(self)

    def _for_each(self, name: str, given: Any) -> Floats:
        self._network.changed.add("synapses")
        own = self._connections
        return for_each(name, given, own.sources, own.targets, (len(self.pre), len(self.post)))

    def _formatted(self, values: Floats, format: str) -> Any:
        if format not in ("list", "array"):
            raise Error(f"`format` is 'list' or 'array', not {format!r}")
        if format == "list":
            return values.copy()
        matrix = np.full((len(self.pre), len(self.post)), np.nan)
        matrix[self._connections.sources, self._connections.targets] = values
        return matrix

    def setWeights(self, w: Any) -> None:
        weights = self._for_each("weights", w)
        if not np.isfinite(weights).all():
            raise Error(f"projection '{self.label}': weights must be finite")
        self._connections.weights = weights

    def setDelays(self, d: Any) -> None:
        self._connections.delays = self._for_each("delays", d)

    def randomizeWeights(self, rand_distr: Any) -> None:
        self.setWeights(rand_distr)

    def randomizeDelays(self, rand_distr: Any) -> None:
        self.setDelays(rand_distr)

    def getWeights(self, format: str = "list", gather: bool = True) -> Any:
        return self._formatted(self._connections.weights, format)

    def getDelays(self, format: str = "list", gather: bool = True) -> Any:
        return self._formatted(self._connections.delays, format)
