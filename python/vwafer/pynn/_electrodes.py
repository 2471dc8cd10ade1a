"""The current sources."""

from collections.abc import Iterable
from typing import Any

import numpy as np
from pyNN.errors import InvalidParameterValueError, NonExistentParameterError, NothingToWriteError
from pyNN.parameters import ParameterSpace, Sequence
from pyNN.standardmodels import StandardCurrentSource, electrodes

from ._arrays import Floats, Integers, checked, whole_steps
from ._cells import same_names
from ._currents import first_step_from
from ._limits import warn
from ._simulator import state

# Noise is drawn in blocks with seeds of their own, so that it does not matter how a run is cut.
NOISE_BLOCK = 256
NOT_NEGATIVE = {"start", "stop", "stdev", "times"}


class CurrentSource(StandardCurrentSource):
    def __init__(self, **parameters: Any) -> None:
        super().__init__(**parameters)
        self._values: dict[str, Any] = {}
        self._cells: list[int] = []
        self._is_recorded = False
        self.parameter_space.shape = (1,)
        self.set_native_parameters(self.native_parameters)
        self._number = len(state.current_sources)
        self._begin_segment()
        state.current_sources.append(self)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        if name not in self._values:
            raise NonExistentParameterError(name, type(self).__name__, self.get_parameter_names())
        return np.copy(self._values[name])[()]

    def set_native_parameters(self, parameters: Any) -> None:
        parameters.evaluate(simplify=True)
        values = dict(self._values)
        for name, value in parameters.items():
            single = value.flat[0] if isinstance(value, np.ndarray) else value
            numbers = single.value if isinstance(single, Sequence) else single
            values[name] = checked(name, numbers, 0 if name in NOT_NEGATIVE else -np.inf).copy()[()]
        self._values = self._completed(values)

    def get_native_parameters(self) -> Any:
        values = {name: Sequence(value) if np.ndim(value) else value for name, value in self._values.items()}
        return ParameterSpace(values, shape=(1,))

    def _completed(self, values: dict[str, Any]) -> dict[str, Any]:
        return values

    def inject_into(self, cells: Iterable[Any]) -> None:
        """Injects this current into a population, a view, an assembly or a list of cells."""
        cells = list(cells)
        if not all(cell.celltype.injectable for cell in cells):
            raise TypeError("a current cannot be injected into a spike source")
        if self not in state.current_sources:
            raise ValueError("this current source is from before the latest setup()")
        for population in {id(cell.parent): cell.parent for cell in cells}.values():
            population._check_is_current()
        if state.settings.chip != "Hicann":
            warn(f"{type(self).__name__} is injected as an ideal current; a Spikey has no current source")
        elif state.settings.is_on("parameter_range"):
            warn(
                f"{type(self).__name__} is injected as an ideal current; a HICANN has only four sources, "
                "of 129 positive values each"
            )
        self._cells += map(int, cells)

    def record(self) -> None:
        """Records the current from now on."""
        if not self._is_recorded:
            self._is_recorded = True
            self._begin_segment()

    def _begin_segment(self) -> None:
        self._first_step = first_step_from(state.t, state.dt)
        self._played: list[tuple[int, Floats]] = []

    def _play(self, steps: Integers) -> Floats:
        wave = self._wave(steps)
        if self._is_recorded:
            self._played.append((steps[0] - self._first_step, wave.mean(axis=1)))
        return wave

    def _get_data(self) -> tuple[Floats, Floats]:
        if not self._is_recorded:
            raise NothingToWriteError("call record() on this current source before the run")
        steps = np.arange(self._first_step, first_step_from(state.t, state.dt) + 1)
        currents = np.full(len(steps), self._wave(steps[-1:]).mean())
        for first, values in self._played:
            # An interrupted run has worked out more than it has played.
            room = currents[first:-1][: len(values)]
            room[:] = values[: len(room)]
        return steps.astype(float) * state.dt, currents

    def _wave(self, steps: Integers) -> Floats:
        """The current in nA during each step, with one column for all cells or one for each cell."""
        start, stop = (np.rint(self._values[name] / state.dt) for name in ("start", "stop"))
        is_on = (steps >= start) & (steps < stop)
        return np.where(is_on[:, None], self._shape((steps - start).clip(0).astype(np.int64)), 0.0)

    def _shape(self, steps: Integers) -> Any:
        """The current as `_wave` returns it, for steps that count from the source's `start`."""
        raise NotImplementedError


class DCSource(CurrentSource, electrodes.DCSource):
    __doc__ = electrodes.DCSource.__doc__
    translations = same_names(*electrodes.DCSource.default_parameters)

    def _shape(self, steps: Integers) -> Any:
        return self.amplitude


class ACSource(CurrentSource, electrodes.ACSource):
    __doc__ = electrodes.ACSource.__doc__
    translations = same_names(*electrodes.ACSource.default_parameters)

    def _shape(self, steps: Integers) -> Any:
        angles = 2e-3 * np.pi * self.frequency * state.dt * steps + np.radians(self.phase)
        return self.offset + self.amplitude * np.sin(angles)[:, None]


class NoisyCurrentSource(CurrentSource, electrodes.NoisyCurrentSource):
    __doc__ = electrodes.NoisyCurrentSource.__doc__
    translations = same_names(*electrodes.NoisyCurrentSource.default_parameters)

    def _completed(self, values: dict[str, Any]) -> dict[str, Any]:
        whole_steps("dt", values["dt"], state.dt)
        return values

    def _shape(self, steps: Integers) -> Any:
        draws = steps // whole_steps("dt", self.dt, state.dt)
        blocks = range(draws[0] // NOISE_BLOCK, draws[-1] // NOISE_BLOCK + 1)
        seeds = [state.settings.rng_seed, state.segment_counter, self._number]
        shape = (NOISE_BLOCK, max(len(self._cells), 1))
        noise = np.vstack([np.random.default_rng([*seeds, block]).standard_normal(shape) for block in blocks])
        return self.mean + self.stdev * noise[draws - blocks[0] * NOISE_BLOCK]


class StepCurrentSource(CurrentSource, electrodes.StepCurrentSource):
    __doc__ = electrodes.StepCurrentSource.__doc__
    translations = same_names(*electrodes.StepCurrentSource.default_parameters)

    def _completed(self, values: dict[str, Any]) -> dict[str, Any]:
        times, amplitudes = np.atleast_1d(values["times"], values["amplitudes"])
        if len(times) != len(amplitudes):
            raise InvalidParameterValueError(
                f"there are {len(times)} `times` for {len(amplitudes)} `amplitudes`; "
                "set_parameters() changes both at once"
            )
        if (np.diff(times) <= 0).any():
            raise InvalidParameterValueError("`times` must be in rising order")
        steps = np.rint(times / state.dt)
        is_last_of_step = np.diff(steps, append=np.inf) > 0
        return {"times": steps[is_last_of_step] * state.dt, "amplitudes": amplitudes[is_last_of_step]}

    def _wave(self, steps: Integers) -> Floats:
        passed = np.searchsorted(np.rint(self.times / state.dt), steps, side="right")
        return np.append(0.0, self.amplitudes)[passed][:, None]
