"""Gathers what the probes record, for PyNN to write as Neo objects."""

import math
from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
from pyNN.errors import NothingToWriteError

from pyNN import recording

from .._core import Trace, ron
from . import _simulator
from ._arrays import Floats, Integers, whole_steps
from ._simulator import state

# The solver keeps idle conductances just above zero, which is no part of the model.
DECIMALS = 9
# Each variable's probe, the ending of its trace, and the factor to PyNN's unit.
PROBES = {
    "v": ("Membrane", "membrane", 1.0),
    "w": ("Adaptation", "adaptation", 1e-3),
    "gsyn_exc": ("Conductances", "g_exc", 1e-3),
    "gsyn_inh": ("Conductances", "g_inh", 1e-3),
}


class Recorder(recording.Recorder):
    _simulator = _simulator
    sampling_interval: float

    def __init__(self, population: Any, file: Any = None) -> None:
        super().__init__(population, file)
        # By cell: the time after which its spikes count.
        self._spikes_after_ms = np.full(population.size, np.inf)
        # By variable: the cells that its probe looks at.
        self._probed: dict[str, Integers] = {}
        self._clear_simulator()

    def begin_segment(self) -> None:
        self._clear_simulator()
        self._samples.clear()

    def _indices(self, ids: Collection[Any]) -> Integers:
        return np.sort(np.fromiter(ids, dtype=np.int64, count=len(ids))) - int(self.population.first_id)

    def _check_sampling_interval(self, sampling_interval: float | None) -> None:
        super()._check_sampling_interval(sampling_interval)
        if sampling_interval is not None:
            whole_steps("sampling_interval", sampling_interval, state.dt)

    def _record(
        self, variable: Any, new_ids: Collection[Any], sampling_interval: float | None = None
    ) -> None:
        self.sampling_interval = sampling_interval or self.sampling_interval
        if variable.name == "spikes":
            self._spikes_after_ms[self._indices(new_ids)] = state.t or -np.inf
        else:
            self.has_changed = True

    def _reset(self) -> None:
        self._spikes_after_ms[:] = np.inf
        self._clear_simulator()
        self._samples.clear()

    def _clear_simulator(self) -> None:
        self._spikes: list[tuple[Floats, Integers]] = []
        # By cell. A loop asks for them in each trial, which must not cost more as the run goes on.
        self._counts = np.zeros(self.population.size, dtype=np.int64)
        self._spikes_after_ms[self._spikes_after_ms < np.inf] = state.t or -np.inf
        # Each with its variable, times, cells and values. The last one may start the next signal.
        self._samples: list[tuple[str, Floats, Integers, Floats]] = [
            (name, times[-1:].copy(), cells, values[-1:].copy())
            for name, times, cells, values in getattr(self, "_samples", [])
            if abs(times[-1] - state.t) < 1e-6
        ]
        self.has_changed = True

    def probes(self, now_ms: float) -> list[str]:
        origin_ms, every_ms = float(self._recording_start_time), self.sampling_interval
        start_ms = max(origin_ms + math.ceil((now_ms - origin_ms) / every_ms - 1e-9) * every_ms, now_ms)
        sampled = [(variable.name, ids) for variable, ids in self.recorded.items() if variable.name in PROBES]
        self._probed = {name: self._indices(ids) for name, ids in sampled if ids}
        self.has_changed = False
        watch = {"of": f'"{self.population._name}"', "every_ms": every_ms, "start_ms": start_ms}
        return [
            PROBES[name][0] + ron(watch | {"name": f'"{self._probe_name(name)}"', "select": cells})
            for name, cells in self._probed.items()
        ]

    def _probe_name(self, variable: str) -> str:
        return f"{variable}-{int(self.population.first_id)}"

    def add(self, times: Floats, cells: Integers, traces: Mapping[str, Trace]) -> None:
        is_recorded = self._spikes_after_ms[cells] < np.inf
        if is_recorded.any():
            self._spikes.append((times[is_recorded], cells[is_recorded]))
            np.add.at(self._counts, cells[is_recorded], 1)
        for name, probed in self._probed.items():
            _, ending, factor = PROBES[name]
            trace = traces.get(f"{self._probe_name(name)}.{ending}")
            if trace and len(trace.times_ms):
                self._samples.append((name, trace.times_ms, probed, trace.values.round(DECIMALS) * factor))
        # There is something new for a reset to keep.
        self.clear_flag = False

    def get(self, *arguments: Any, **keywords: Any) -> Any:
        if not (state.running or list(self.cache)):
            raise NothingToWriteError(f"population '{self.population.label}' has no data before a run")
        self.population._check_is_current()
        state.report_losses()
        return super().get(*arguments, **keywords)

    def _spikes_of(self, indices: Integers) -> tuple[Floats, Integers]:
        parts = self._spikes
        if self.population._is_source and state.running and self.population._trains:
            trains = [self.population._trains.times_ms(i, self._spikes_after_ms[i], state.t) for i in indices]
            parts = [(times, np.full(len(times), i)) for i, times in zip(indices, trains, strict=True)]
        times = np.concatenate([np.empty(0), *(part[0] for part in parts)])
        cells = np.concatenate([indices[:0], *(part[1] for part in parts)])
        is_wanted = np.isin(cells, indices)
        return times[is_wanted], cells[is_wanted]

    def _get_spiketimes(self, ids: Collection[Any], clear: bool = False) -> Any:
        if not ids:
            return {}
        times, cells = self._spikes_of(self._indices(ids))
        return cells + int(self.population.first_id), times

    def _local_count(self, variable: Any, filter_ids: Any = None) -> dict[int, int]:
        state.report_losses()
        indices = self._indices(self.filter_recorded(variable, filter_ids))
        counts = self._counts
        if self.population._is_source:
            counts = np.bincount(self._spikes_of(indices)[1], minlength=self.population.size)
        return {int(self.population.first_id) + int(index): int(counts[index]) for index in indices}

    def _get_all_signals(
        self, variable: Any, ids: Collection[Any], clear: bool = False
    ) -> tuple[Floats, None]:
        """A cell has NaN for the time before it was recorded."""
        indices, origin_ms = self._indices(ids), float(self._recording_start_time)
        rows = math.floor((state.t - origin_ms) / self.sampling_interval + 1e-6) + 1
        signals = np.full((rows, len(indices)), np.nan)
        for name, times, cells, values in self._samples:
            if name == variable.name:
                _, columns, own = np.intersect1d(indices, cells, assume_unique=True, return_indices=True)
                at = np.rint((times - origin_ms) / self.sampling_interval).astype(np.int64)
                signals[np.ix_(at[at < rows], columns)] = values[at < rows][:, own]
        return signals, None
