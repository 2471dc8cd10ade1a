"""The cells, groups and projections of `pyhmf`."""

from collections.abc import Iterable, Iterator
from typing import Any, ClassVar

import numpy as np
from pyNN.standardmodels import cells

from ... import pynn as sim
from ..._errors import Error
from ...pynn._arrays import Floats
from .. import _network
from .._network import ID, CellType, Group, SpikeSourceArray, SpikeSourcePoisson
from .._notices import Strict, unsupported, warn_once


class IF_cond_exp(CellType):
    default_parameters: ClassVar[dict[str, Any]] = dict(cells.IF_cond_exp.default_parameters)


class EIF_cond_exp_isfa_ista(CellType):
    default_parameters: ClassVar[dict[str, Any]] = dict(cells.EIF_cond_exp_isfa_ista.default_parameters)


class Recorded(Group):
    """What populations, views and assemblies have in common."""

    def __add__(self, other: Group) -> "Assembly":
        return Assembly(self, other)

    def __getitem__(self, address: Any) -> Any:
        if isinstance(address, slice | list | np.ndarray):
            return PopulationView(self, address)
        return super().__getitem__(address)

    def _numbered(self) -> Iterator[tuple[int, ID]]:
        """Each cell with the number that recordings give it, which is that in its population."""
        return ((cell._index, cell) for cell in self)

    def record(self, to_file: bool = True) -> None:
        """The wafer's host reads the spikes of all cells in any case."""

    def record_v(self, to_file: bool = True) -> None:
        if any(cell < 0 for cell in self):
            raise Error(f"'{self.label}' has spike sources, which have no membrane to record")
        for cell in self:
            _home(cell)._watched.add(cell)

    def _rows(self, variable: str, width: int) -> Floats:
        rows = [np.empty((0, width))]
        for number, cell in self._numbered():
            recordings = _home(cell)._recordings
            if recordings is None:
                warn_once("nothing is recorded before a run() with `marocco.backend` Hardware or ESS")
            elif cell in recordings[variable]:
                values = recordings[variable][cell]
                rows.append(np.column_stack([np.full(len(values), number), values]))
        return np.concatenate(rows)

    def getSpikes(self, gather: bool = True, compatible_output: bool = True) -> Floats:
        """A row of number and time for each spike, cell by cell."""
        return self._rows("spikes", 2)

    def get_v(self, gather: bool = True, compatible_output: bool = True) -> Floats:
        """A row of number, time and voltage for each sample, cell by cell."""
        return self._rows("v", 3)

    def get_spike_counts(self, gather: bool = True) -> Floats:
        numbers = [number for number, _ in self._numbered()]
        counts = np.bincount(self.getSpikes()[:, 0].astype(int), minlength=max(numbers) + 1)
        return counts[numbers].astype(float)

    def printSpikes(self, file: Any, gather: bool = True, compatible_output: bool = True) -> None:
        np.savetxt(file, self.getSpikes()[:, :: -1 if compatible_output else 1], delimiter="\t")

    def inject(self, current_source: "CurrentSource") -> None:
        current_source.inject_into(self)


class Population(Recorded, _network.Population):
    _CELL_TYPES = (IF_cond_exp, EIF_cond_exp_isfa_ista, SpikeSourceArray, SpikeSourcePoisson)

    def __init__(
        self,
        size: int,
        cellclass: Any,
        cellparams: Any = None,
        structure: Any = None,
        label: str | None = None,
    ) -> None:
        if structure is not None:
            raise unsupported("structure")
        super().__init__(size, cellclass, cellparams, label)
        self._watched: set[ID] = set()
        self._currents: list[tuple[CurrentSource, ID]] = []
        # By variable and cell. There are none before a run of the chips.
        self._recordings: dict[str, dict[int, Floats]] | None = None

    def euter_id(self) -> int:
        return self._number


def _home(cell: ID) -> Population:
    assert isinstance(cell.parent, Population)
    return cell.parent


class PopulationView(Recorded):
    """As in `pyhmf` it is a mask, so its cells keep the order of their population."""

    parent: Group

    def __init__(self, parent: Group, selector: Any, label: str | None = None) -> None:
        self.parent = parent
        chosen = np.arange(len(parent))[selector if isinstance(selector, slice) else np.asarray(selector)]
        super().__init__([parent._cells[index] for index in np.unique(chosen)], label)


class Assembly(Recorded):
    populations: list[Group]

    def __init__(self, *populations: Any, label: str | None = None) -> None:
        self.populations = list(_parts(populations))
        super().__init__([cell for one in self.populations for cell in one], label)

    def _numbered(self) -> Iterator[tuple[int, ID]]:
        """The numbers count on through the whole populations."""
        first = 0
        for part in self.populations:
            yield from ((first + cell._index, cell) for cell in part)
            first += len(part._cells[0].parent)


def _parts(given: Any) -> Iterator[Group]:
    """`pyhmf` takes a cell, or a list of cells and groups, wherever it takes an assembly."""
    if isinstance(given, ID):
        yield PopulationView(given.parent, [given._index])
    elif isinstance(given, Assembly | list | tuple):
        for one in given.populations if isinstance(given, Assembly) else given:
            yield from _parts(one)
    elif isinstance(given, Group):
        yield given
    else:
        raise Error(f"{given!r} is no population, view, assembly or cell")


class Projection(_network.Projection):
    def __init__(
        self, presynaptic_population: Any, postsynaptic_population: Any, *rest: Any, **named: Any
    ) -> None:
        pre, post = (
            one if isinstance(one, Group) else Assembly(one)
            for one in (presynaptic_population, postsynaptic_population)
        )
        super().__init__(pre, post, *rest, **named)

    def _single(self, drawn: Any) -> Any:
        if self.synapse_dynamics.slow:
            raise unsupported("SynapseDynamics(slow=...)", "the makers' mapper has no STDP either")
        single = super()._single(drawn)
        return single[np.lexsort((single.targets, single.sources))]

    def euter_id(self) -> int:
        return self._number


class CurrentSource(Strict):
    _kind: ClassVar[type]
    _parameters: dict[str, Any]

    def inject_into(self, cell_list: Iterable[ID]) -> None:
        for cell in cell_list:
            _home(cell)._currents.append((self, cell))
            _home(cell)._network.changed.add("neurons")


class DCSource(CurrentSource):
    _kind = sim.DCSource

    def __init__(self, amplitude: float = 1.0, start: float = 0.0, stop: float | None = None) -> None:
        self._parameters = {"amplitude": amplitude, "start": start} | ({} if stop is None else {"stop": stop})


class StepCurrentSource(CurrentSource):
    _kind = sim.StepCurrentSource

    def __init__(self, times: Any, amplitudes: Any) -> None:
        self._parameters = {"times": list(times), "amplitudes": list(amplitudes)}
