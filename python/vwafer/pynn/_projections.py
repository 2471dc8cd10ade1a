"""Projections. PyNN's connectors draw their connections, and the mapper gets them as a list."""

import copy
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from pyNN.connectors import FromListConnector, MapConnector
from pyNN.parameters import LazyArray
from pyNN.space import Space

from pyNN import common, errors

from . import _simulator
from ._arrays import Floats, Integers, checked
from ._limits import HardwareLimitError
from ._simulator import state
from ._synapses import Delayed, StaticSynapse

POSITIVE = {"tau_plus", "tau_minus", "w_max"}
# These say when a spike reaches a synapse, and so cannot change while spikes are under way.
TIMING = {"delay", "dendritic_delay_fraction"}


def mended(connector: Any) -> Any:
    """For a single source PyNN's connectors make a mask without a dimension, which NumPy 2 refuses."""
    if not isinstance(connector, MapConnector):
        return connector

    def connect(projection: Any, masks: Callable[..., Iterator[Any]], distances: Any = None) -> None:
        def whole_masks(*local: Any) -> Iterator[Any]:
            return (
                mask if np.ndim(mask) else np.full(projection.pre.size, bool(mask)) for mask in masks(*local)
            )

        connector._standard_connect(projection, whole_masks, distances)

    own = copy.copy(connector)
    own._standard_connect = connect
    return own


class Connection(common.Connection):
    """One connection of a projection, with the synapse's parameters as attributes."""

    _projection: "Projection"
    _number: int

    def __init__(self, projection: "Projection", number: int) -> None:
        self.__dict__.update(_projection=projection, _number=number)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or name not in self._projection._names():
            raise AttributeError(f"a connection has no `{name}`")
        return self._projection._values(name, self._number).item()

    def __setattr__(self, name: str, value: float) -> None:
        if name not in self._projection._asked:
            raise AttributeError(f"`{name}` is no parameter of this synapse")
        self._projection._assign({name: value}, self._number)

    def as_tuple(self, *names: str) -> tuple[Any, ...]:
        return tuple(getattr(self, name) for name in names)


class Projection(common.Projection):
    __doc__ = common.Projection.__doc__
    _simulator = _simulator
    _static_synapse_class = StaticSynapse

    def __init__(
        self,
        presynaptic_population: Any,
        postsynaptic_population: Any,
        connector: Any,
        synapse_type: Any = None,
        source: Any = None,
        receptor_type: str | None = None,
        space: Any = None,
        label: str | None = None,
    ) -> None:
        ends = (presynaptic_population, postsynaptic_population)
        kinds = getattr(postsynaptic_population, "receptor_types", None)
        if kinds is not None and not len(kinds):
            raise errors.ConnectionError("a spike source cannot be the target of a projection")
        # PyNN guesses the first of an assembly's receptor types, whose order changes from run to run.
        receptor_type = "excitatory" if receptor_type in (None, "default") else receptor_type
        super().__init__(*ends, connector, synapse_type, source, receptor_type, space or Space(), label)
        if source is not None:
            raise HardwareLimitError("a point neuron has no `source` other than its spikes")
        if not isinstance(self.synapse_type, Delayed):
            kind = type(self.synapse_type)
            raise HardwareLimitError(f"{kind.__module__}.{kind.__name__} is no synapse type of vwafer.pynn")
        for end in ends:
            for cells in getattr(end, "populations", [end]):
                cells._home()[0]._check_is_current()
        self._connect(connector)
        self._part_names: list[str] = [state.new_name(self.label)]
        state.projections.append(self)
        state.extend(f"the new projection '{self.label}'")

    def _connect(self, connector: Any) -> None:
        self._columns: list[tuple[Integers, int, dict[str, Any]]] = []
        mended(connector).connect(self)
        columns = self._columns
        del self._columns
        counts = [len(sources) for sources, _, _ in columns]
        self._sources: Integers = np.concatenate([np.empty(0, dtype=np.int64), *(one[0] for one in columns)])
        self._targets: Integers = np.repeat(np.array([one[1] for one in columns], dtype=np.int64), counts)
        is_listed = isinstance(connector, FromListConnector)
        if (self._sources < 0).any() or (is_listed and len(self) != len(connector.conn_list)):
            raise errors.ConnectionError(f"projection '{self.label}' lists an index that is out of range")
        # Connectors go target by target, but PyNN's lists go source by source.
        order = np.lexsort((self._targets, self._sources))
        self._sources, self._targets = self._sources[order], self._targets[order]
        # What the script has asked for. The chips may hold something else.
        self._asked: dict[str, Floats] = {}
        for name in self.synapse_type.get_parameter_names():
            values = [np.broadcast_to(given[name], len(sources)) for sources, _, given in columns]
            self._asked[name] = self._checked(name, np.concatenate([np.empty(0), *values])[order])
        self._check_ranges(self._asked)
        # The initial values of the synapses' state variables, as far as the script has set them.
        self._initial: dict[str, Floats] = {}
        self._takes_any_delay = self.synapse_type.takes_any_delay and not (
            is_listed and "delay" in connector.column_names
        )
        # Weights that were set after the latest run.
        self._unwritten = np.zeros(len(self), dtype=bool)

    def _convergent_connect(
        self, presynaptic_indices: Any, postsynaptic_index: Any, location_selector: Any = None, **given: Any
    ) -> None:
        if location_selector is not None:
            raise HardwareLimitError("a point neuron has no places for a `location_selector`")
        sources = np.atleast_1d(presynaptic_indices).astype(np.int64)
        self._columns.append((sources, np.asarray(postsynaptic_index).item(), given))

    def _checked(self, name: str, values: Any) -> Floats:
        if name == "weight" and self.receptor_type == "inhibitory" and self.post.conductance_based is False:
            if (np.asarray(values) > 0).any():
                raise errors.ConnectionError("the weights of inhibitory currents are negative")
            return checked(name, values)
        if name == "weight" and (np.asarray(values) < 0).any():
            raise errors.ConnectionError("weights are conductances, and so positive also for inhibition")
        least = -np.inf if name in ("A_plus", "A_minus") else 0
        return checked(name, values, least, may_equal=name not in POSITIVE)

    def _check_ranges(self, values: Mapping[str, Floats]) -> None:
        for name in values.keys() & {"U", "u"}:
            if (values[name] > 1).any():
                raise errors.InvalidParameterValueError(f"`{name}` is a share, and cannot be above 1")
        if "w_max" in values and (values["w_min"] > values["w_max"]).any():
            raise errors.InvalidParameterValueError("`w_min` must not be above `w_max`")

    def _ids(self) -> tuple[Integers, Integers]:
        """The id of each connection's source, and that of its target."""
        sources, targets = (np.array(side.all_cells, dtype=np.int64) for side in (self.pre, self.post))
        return sources[self._sources], targets[self._targets]

    def _delay_steps(self) -> Floats:
        """Each delay as the nearest whole number of steps, as NEST and Brian2 take it, and at least one."""
        return np.floor(self._asked["delay"] / state.dt + 0.5).clip(1)

    def _part_name(self, number: int) -> str:
        while number >= len(self._part_names):
            self._part_names.append(state.new_name(self.label))
        return self._part_names[number]

    def __len__(self) -> int:
        return len(self._sources)

    def __getitem__(self, index: int) -> Connection:
        return Connection(self, range(len(self))[index])

    @property
    def connections(self) -> Iterator[Connection]:
        return (self[index] for index in range(len(self)))

    def _names(self) -> list[str]:
        return ["presynaptic_index", "postsynaptic_index", *self._asked]

    def _values(self, name: str, which: Any = slice(None)) -> Any:
        """From the first run to a reset, weights and delays are those on the chips."""
        ends = {"presynaptic_index": self._sources, "postsynaptic_index": self._targets}
        asked, emulation = {**ends, **self._asked}[name][which], state.emulation
        if not (emulation and name in ("weight", "delay") and emulation.has(self)):
            return asked
        held = emulation.held(self, name)[which]
        if name == "delay":
            return np.where(np.isnan(held), asked, held)
        return np.where(np.isnan(held), 0.0, np.where(self._unwritten[which], asked, held))

    def _get_attributes_as_list(self, names: Sequence[str]) -> list[tuple[Any, ...]]:
        return list(zip(*(self._values(name).tolist() for name in names), strict=True))

    def _get_attributes_as_arrays(self, names: Sequence[str], multiple_synapses: str = "sum") -> list[Floats]:
        places, arrays = (self._sources, self._targets), []
        for name in names:
            values, array = self._values(name), np.full(self.shape, np.nan)
            if multiple_synapses in ("first", "last"):
                order = np.arange(len(self))[:: 1 if multiple_synapses == "first" else -1]
                flat, kept = np.unique(np.ravel_multi_index(places, self.shape)[order], return_index=True)
                array.flat[flat] = values[order[kept]]
            else:
                array[places] = 0 if multiple_synapses == "sum" else values
                {"sum": np.add, "min": np.minimum, "max": np.maximum}[multiple_synapses].at(
                    array, places, values
                )
            arrays.append(array)
        return arrays

    def set(self, **attributes: Any) -> None:
        """Sets parameters of the connections.

        Each is given as one value, a matrix, a random distribution, a function of distance, or a list in the
        order in which `get` returns the connections.
        """
        # PyNN's own goes through a matrix, which cannot hold two connections with the same ends.
        lists = {
            name: values
            for name, values in attributes.items()
            if name in self._asked
            and isinstance(values, list | np.ndarray)
            and np.shape(values) == (len(self),)
        }
        if others := {name: values for name, values in attributes.items() if name not in lists}:
            super().set(**others)
        self._assign(lists, slice(None))

    def _set_attributes(self, parameter_space: Any) -> None:
        parameter_space.evaluate(simplify=True)
        places = (self._sources, self._targets)
        given = {
            name: values[places] if np.ndim(values) else values for name, values in parameter_space.items()
        }
        self._assign(given, slice(None))

    def _assign(self, given: dict[str, Any], which: int | slice) -> None:
        given = {name: self._checked(name, values) for name, values in given.items()}
        self._check_ranges({name: values[which] for name, values in self._asked.items()} | given)
        for name, values in given.items():
            has_changed = (self._asked[name][which] != values).any()
            self._asked[name][which] = values
            if name == "weight":
                self._unwritten[which] = True
                state.change()
            elif name not in TIMING and state.emulation and state.emulation.learns_on_host(self):
                state.change()
            elif has_changed or (name == "delay" and self._takes_any_delay):
                self._takes_any_delay &= name != "delay"
                is_rule = name not in TIMING and "w_max" in self._asked
                remedy = " (which setup(host_stdp=True) allows)" if is_rule else ""
                state.reconfigure(f"a new `{name}` for projection '{self.label}'{remedy}")

    def initialize(self, **initial_values: Any) -> None:
        """Sets the synapses' state variables at time zero, each to one value, a matrix or a distribution."""
        for variable, value in initial_values.items():
            known = self.synapse_type.default_initial_values
            if variable not in known:
                raise errors.NonExistentParameterError(
                    variable, type(self.synapse_type).__name__, list(known)
                )
            values = LazyArray(value, shape=self.shape, dtype=float).evaluate(simplify=True)
            values = values[self._sources, self._targets] if np.ndim(values) else np.full(len(self), values)
            self._check_ranges({variable: checked(variable, values, 0 if variable == "u" else -np.inf)})
            if (values != self._initial.get(variable, 0)).any():
                self._initial[variable] = values
                state.reconfigure(f"a new initial `{variable}` for projection '{self.label}'")
