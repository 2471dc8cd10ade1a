"""Populations, views and assemblies."""

from typing import Any

import numpy as np
from pyNN.errors import NonExistentParameterError
from pyNN.parameters import LazyArray, ParameterSpace, simplify

from pyNN import common

from . import _simulator
from ._arrays import Floats, Integers, checked
from ._cells import NEURONS, SOURCES, checked_parameter
from ._converted import Converted
from ._emulation import STATES
from ._limits import HardwareLimitError
from ._recording import Recorder
from ._simulator import ID, state
from ._trains import Trains


class Assembly(common.Assembly):
    __doc__ = common.Assembly.__doc__
    _simulator = _simulator

    @property
    def position_generator(self) -> Any:
        # PyNN's own has the axes the wrong way round for distances.
        return lambda index: self.positions.T[index]


class Cells:
    """What a population and a view have in common."""

    _simulator = _simulator
    _assembly_class = Assembly
    celltype: Any
    size: int

    def _home(self) -> tuple["Population", Integers]:
        """The population that holds the cells, and their places in it."""
        raise NotImplementedError

    def _get_view(self, selector: Any, label: str | None = None) -> "PopulationView":
        return PopulationView(self, selector, label)

    def _get_native_parameters(self, *names: str) -> Any:
        home, places = self._home()
        for name in names:
            if name not in home._parameters:
                raise NonExistentParameterError(name, type(self.celltype).__name__, list(home._parameters))
        values = {name: checked_parameter(name, home._parameters[name][places], self.size) for name in names}
        return ParameterSpace({name: simplify(one) for name, one in values.items()}, shape=(self.size,))

    def _get_parameters(self, *names: str) -> Any:
        return self.celltype.reverse_translate(self._get_native_parameters(*names))

    def _evaluated(self, parameter_space: Any) -> dict[str, Any]:
        parameter_space.shape = (self.size,)
        parameter_space.evaluate(simplify=True)
        return {name: checked_parameter(name, values, self.size) for name, values in parameter_space.items()}

    def _set_parameters(self, parameter_space: Any) -> None:
        home, places = self._home()
        for name, values in self._evaluated(parameter_space).items():
            if (home._parameters[name][places] == values).all():
                continue
            home._parameters[name] = home._parameters[name].copy()
            home._parameters[name][places] = values
            # The network keeps its place on the chips while only its input changes.
            if name == "i_offset":
                state.change()
            elif not home._is_source:
                state.retune(name, f"a new `{name}` for population '{home.label}'")

    def set(self, **parameters: Any) -> None:
        """Sets parameters of these cells, each to a value, an array, a distribution or a function of the
        index.
        """
        # PyNN's own translates a copy, so that a random distribution would repeat its draws.
        schema = self.celltype.get_schema()
        self._set_parameters(ParameterSpace(parameters, schema, (self.size,), type(self.celltype)))

    def initialize(self, **initial_values: Any) -> None:
        """Sets state variables at time zero. Random values are drawn once, and hold after every `reset`.

        Between two runs on ideal chips, the variables also take these values at once, as they do in NEST.
        """
        home, places = self._home()
        for variable, value in initial_values.items():
            known = self.celltype.default_initial_values
            if variable not in known:
                raise NonExistentParameterError(variable, type(self.celltype).__name__, list(known))
            values = LazyArray(value, shape=(self.size,), dtype=float).evaluate(simplify=True)
            is_conductance = variable.startswith("gsyn")
            values = checked(variable, values, 0 if is_conductance else -np.inf)
            is_free = variable in STATES and not (
                state.settings.is_on("parameter_range") or (is_conductance and state.settings.has_pulses)
            )
            if variable != "v" and values.any() and not is_free:
                remedy = ', or use preset="Ideal"' if variable in STATES else ""
                raise HardwareLimitError(f"`{variable}` starts at 0 on a real chip; leave it at 0{remedy}")
            before = home.initial_values.get(variable)
            whole = np.full(home.size, 0.0 if before is None else before.evaluate(simplify=True))
            whole[places] = values
            home.initial_values[variable] = LazyArray(simplify(whole), shape=(home.size,), dtype=float)
            if before is None:
                continue
            if is_free and state.t > 0 and state.emulation and home in state.emulation.mapped.neurons:
                state.emulation.set_state(home, variable, places, whole[places])
                state.change()
            else:
                state.reconfigure(f"a new initial `{variable}` for population '{home.label}'")


class PopulationView(Cells, common.PopulationView):
    __doc__ = common.PopulationView.__doc__

    def _home(self) -> tuple["Population", Integers]:
        return self.grandparent, self.index_in_grandparent(np.arange(self.size))


class Population(Cells, common.Population):
    __doc__ = common.Population.__doc__
    _recorder_class = Recorder
    _trains: Trains = None  # type: ignore[assignment]

    def __init__(self, *arguments: Any, **keywords: Any) -> None:
        try:
            super().__init__(*arguments, **keywords)
        except BaseException:
            state.recorders.discard(getattr(self, "recorder", None))
            raise
        self._network = state.populations
        self._name = state.new_name(self.label)
        state.populations.append(self)
        state.extend(f"the new population '{self.label}'")

    def _create_cells(self) -> None:
        if not issubclass(type(self.celltype), (*NEURONS, *SOURCES, Converted)):
            kind = type(self.celltype)
            raise HardwareLimitError(f"{kind.__module__}.{kind.__name__} is no cell type of vwafer.pynn")
        if self.size < 1:
            raise ValueError("a population needs at least one cell")
        self._is_source = isinstance(self.celltype, SOURCES)
        self._parameters = self._evaluated(self.celltype.native_parameters)
        first = int(state.populations[-1].last_id) + 1 if state.populations else 0
        self.all_cells = np.array([ID(number) for number in range(first, first + self.size)], dtype=ID)
        self._mask_local = np.ones(self.size, dtype=bool)
        for cell in self.all_cells:
            cell.parent = self

    def _home(self) -> tuple["Population", Integers]:
        return self, np.arange(self.size)

    def _set_cell_initial_value(self, id: ID, variable: str, value: float) -> None:
        id.as_view().initialize(**{variable: value})

    def _offsets_nA(self) -> Floats:
        offsets: Floats = self._parameters.get("i_offset", np.zeros(self.size))
        return offsets

    def _chip_parameters(self) -> dict[str, Floats]:
        if isinstance(self.celltype, Converted):
            return self.celltype.chip_parameters(self._parameters)
        return self._parameters

    def _uS_per_weight(self, receptor_type: str) -> float:
        return self.celltype.uS_per_weight(receptor_type) if isinstance(self.celltype, Converted) else 1.0

    def _check_is_current(self) -> None:
        if self._network is not state.populations:
            raise ValueError(f"population '{self.label}' is from before the latest setup()")
