"""One segment: the mapped chips from time zero on, and what the script changes between its runs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Experiment, ron
from .._errors import Error
from ._arrays import Floats, Integers, checked
from ._cells import FIXED
from ._currents import run_with_currents
from ._limits import HardwareLimitError, warn
from ._mapping import MappedNetwork
from ._settings import LONGEST_S
from ._trains import Trains
from ._weights import Weights

if TYPE_CHECKING:
    from ._populations import Population
    from ._projections import Projection
    from ._simulator import State

# Lost events get another warning when they have grown by this factor.
GROWTH = 10
# The state variables that a script can set, each with its name in the library and the factor to its unit there.
STATES = {
    "v": ("v_mV", 1.0),
    "w": ("w_pA", 1e3),
    "gsyn_exc": ("g_exc_nS", 1e3),
    "gsyn_inh": ("g_inh_nS", 1e3),
}


class Emulation:
    def __init__(self, state: "State", mapped: MappedNetwork) -> None:
        self.state, self.mapped = state, mapped
        self.chips = mapped.chips.copy() if mapped.chips else None
        self.now_ms = 0.0
        # By population: the `i_offset` that its neurons were built with.
        self.offsets_nA = mapped.offsets_nA
        # The cells that have been given a current.
        self.driven: set[int] = set()
        self._weights = Weights(self.chips, mapped) if self.chips else None
        # The time up to which the host has learnt from the spikes of the sources.
        self._learnt_ms = -np.inf
        self._reported_ms, self._reported_events = 0.0, 0
        # The limits that only a run can meet and that have had no warning yet, with their names in a script.
        self._unmet_limits = {"step_ms": "timestep", "hardware.input_saturation": "input_saturation"}
        self._sources = [population for population in state.populations if population._is_source]
        for number, source in enumerate(self._sources):
            source._trains = Trains(
                source._parameters, [state.settings.rng_seed, state.segment_counter, number]
            )
        for projection in state.projections:
            projection._unwritten[:] = False
        for population in mapped.neurons:
            # The mapped chips already have the initial voltages.
            for variable in sorted(STATES.keys() & population.initial_values.keys() - {"v"}):
                values = np.full(population.size, population.initial_values[variable].evaluate(simplify=True))
                self.set_state(population, variable, values.nonzero()[0], values[values != 0])
        self._play()

    def set_state(self, population: "Population", variable: str, cells: Integers, values: Floats) -> None:
        """Sets a state variable of some neurons at once."""
        if self.chips and len(cells):
            name, factor = STATES[variable]
            self.chips._set_states(population._name, name, cells.tolist(), factor * values)

    def run_until(self, time_ms: float) -> None:
        if checked("the time", time_ms) > 1e3 * LONGEST_S:
            raise HardwareLimitError(f"a segment lasts {LONGEST_S:g} s at most")
        if self._weights:
            self._weights.take_changes(self.now_ms)
        changed = [one for one in self._sources if one._trains.follow(one._parameters, self.now_ms)]
        if changed:
            self._play()
        self._place_probes()
        while self._weights and (pause_ms := self._weights.next_write_ms) <= time_ms:
            self._advance(max(pause_ms, self.now_ms))
            if self._weights.learners:
                self.collect()
            self._weights.write_due(pause_ms)
        self._advance(max(time_ms, self.now_ms))

    def _advance(self, time_ms: float) -> None:
        try:
            run_with_currents(self, time_ms)
            if self.chips:
                self.chips.run_until(time_ms)
        finally:
            if self._weights:
                self._weights.forget()
            self.now_ms = self.chips.now_ms if self.chips else round(time_ms, 9)

    def take_parameters_of(self, fresh: MappedNetwork) -> None:
        """The neurons go on from their present state, with the parameters that they have in `fresh`."""
        if self.chips and fresh.chips:
            try:
                self.chips._take_parameters_of(fresh.chips)
            except Error as error:
                raise HardwareLimitError(f"{error}; call reset() first") from None
        self.offsets_nA = fresh.offsets_nA

    def _play(self) -> None:
        if self.chips:
            self.chips._play(
                [
                    (source._name, index, train, hold_ms)
                    for source in self.mapped.sources
                    for index, hold_ms in enumerate(self.mapped.holds_ms[source._name])
                    for train in source._trains.after(index, self.now_ms - hold_ms)
                ]
            )

    def _place_probes(self) -> None:
        recorders = [population.recorder for population in self.mapped.neurons]
        if self.chips and (self.now_ms == 0 or any(recorder.has_changed for recorder in recorders)):
            probes = [probe for recorder in recorders for probe in recorder.probes(self.now_ms)]
            self.chips._set_probes(Experiment.from_ron(ron({"version": 1, "probes": probes})))

    def collect(self) -> None:
        for source in self._sources:
            source.recorder.clear_flag = False
        if not self.chips:
            return
        recording, first = self.chips.take_recording(), 0
        (times, neurons), traces = recording.spikes, recording.traces
        ids = np.empty(len(neurons), dtype=np.int64)
        for population in self.mapped.neurons:
            own = (neurons >= first) & (neurons < first + population.size)
            population.recorder.add(times[own], neurons[own] - first, traces)
            ids[own] = neurons[own] + (int(population.first_id) - first)
            first += population.size
        if self._weights and self._weights.learners:
            self._learn(self._weights, ids, times)

    def _learn(self, weights: Weights, ids: Integers, times_ms: Floats) -> None:
        """Hands the learners these spikes of the neurons, and those of their sources up to now."""
        parts = (part for projection in weights.learners for part in self.mapped.parts_of[projection])
        for source in dict.fromkeys(part.source for part in parts if part.source._is_source):
            cells, own_ms = source._trains.between(self._learnt_ms, self.now_ms)
            ids, times_ms = np.append(ids, cells + int(source.first_id)), np.append(times_ms, own_ms)
        self._learnt_ms = self.now_ms
        for learner in weights.learners.values():
            learner.learn(ids, times_ms, self.now_ms)

    def learns_on_host(self, projection: "Projection") -> bool:
        return projection in self.mapped.learning_on_host

    def has(self, projection: "Projection") -> bool:
        return bool(self.mapped.parts_of.get(projection))

    def held(self, projection: "Projection", name: str) -> Floats:
        """Each connection's `weight` or `delay` on the chips, or NaN if it has no synapse."""
        if name == "weight" and self._weights:
            return self._weights.held(projection)
        return self.mapped.delays_ms[projection]

    def summary(self) -> dict[str, Any] | None:
        return self.chips.summary() if self.chips else None

    def _can_outpace_step(self) -> bool:
        step_ms = self.state.settings.timestep
        return any(np.any((FIXED | one._parameters)["tau_refrac"] < step_ms) for one in self.mapped.neurons)

    def report_losses(self) -> None:
        """Counting takes a pass over all synapses, so it waits until the script looks at its results."""
        can_lose = {"bus_contention", "link_bandwidth", "input_saturation"} & set(self.mapped.limits)
        if not (self.chips and (can_lose or self._can_outpace_step())) or self.now_ms == self._reported_ms:
            return
        summary, self._reported_ms = self.chips.summary(), self.now_ms
        for note in summary["notes"]:
            if name := self._unmet_limits.pop(note["field"], None):
                warn(f"`{name}`: {note['text'].replace('t_ref_ms', 'tau_refrac')}")
        events = summary["events"]
        # A loop that reads each trial's results would otherwise be told in each.
        if events["dropped"] > GROWTH * self._reported_events:
            self._reported_events = events["dropped"]
            losses = [f"{loss['events']} at {loss['place']}" for loss in events["losses"] if loss["events"]]
            remedy = ""
            if self.mapped.sources and "link_bandwidth" in self.mapped.limits:
                remedy = (
                    ". A few are lost whenever spikes come too close together, which a lower `hardware.speed_up` "
                    "makes rarer. If you have raised a rate since the first run, plan the links for it with "
                    f'setup(overrides={{"stimuli.{self.mapped.sources[0]._name}.spikes.rate_hz": ...}})'
                )
            warn(f"{events['dropped']} of {events['sent']} events were lost: {', '.join(losses)}{remedy}")
