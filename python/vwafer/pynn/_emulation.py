"""One segment: the mapped chips from time zero on, and what the script changes between its runs."""

from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import Experiment, ron
from .._errors import Error
from ._arrays import Floats, checked
from ._cells import FIXED
from ._currents import run_with_currents
from ._limits import HardwareLimitError, warn
from ._mapping import LONGEST_S, MappedNetwork
from ._trains import Trains
from ._wording import in_microsiemens

if TYPE_CHECKING:
    from ._projections import Projection
    from ._simulator import State

# Lost events get another warning when they have grown by this factor.
GROWTH = 10


class Emulation:
    def __init__(self, state: "State", mapped: MappedNetwork) -> None:
        self.state, self.mapped = state, mapped
        self.chips = mapped.chips.copy() if mapped.chips else None
        self.now_ms = 0.0
        # By population: the `i_offset` that its neurons were built with.
        self.offsets_nA = mapped.offsets_nA
        # The cells that have been given a current.
        self.driven: set[int] = set()
        self._held: dict[tuple[Projection, str], Floats] = {}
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
        self._play()

    def run_until(self, time_ms: float) -> None:
        if checked("the time", time_ms) > 1e3 * LONGEST_S:
            raise HardwareLimitError(f"a segment lasts {LONGEST_S:g} s at most")
        self._write_weights()
        changed = [one for one in self._sources if one._trains.follow(one._parameters, self.now_ms)]
        if changed:
            self._play()
        self._place_probes()
        try:
            run_with_currents(self, time_ms)
            if self.chips:
                self.chips.run_until(time_ms)
        finally:
            self._held.clear()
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
        for population in self.mapped.neurons:
            own = (neurons >= first) & (neurons < first + population.size)
            population.recorder.add(times[own], neurons[own] - first, traces)
            first += population.size

    def _write_weights(self) -> None:
        for part in self.mapped.parts:
            projection = part.projection
            if not (self.chips and projection._unwritten[part.realised].any()):
                continue
            weights = projection._values("weight", part.realised)
            try:
                clipped, vanished = self.chips._set_conductances(part.name, weights * part.nS_per_weight)
            except Error as error:
                raise HardwareLimitError(
                    f"projection '{projection.label}', `weight`: {in_microsiemens(str(error))}. "
                    "A row's range is set before a run; "
                    f'call reset() first, or leave room with setup(overrides={{"network.projections.'
                    f'{part.name}.max_nS": ...}})'
                ) from None
            projection._unwritten[part.members] = False
            self._held.clear()
            if clipped:
                warn(f"projection '{projection.label}': {clipped} weights are below what level 0 conducts")
            if vanished:
                warn(
                    f"projection '{projection.label}': {vanished} of {len(weights)} weights became level 0, since "
                    "they are small beside the largest that their row had at time zero"
                )

    def has(self, projection: "Projection") -> bool:
        return bool(self.mapped.parts_of.get(projection))

    def held(self, projection: "Projection", name: str) -> Floats:
        """Each connection's `weight` or `delay` on the chips, or NaN if it has no synapse."""
        if (projection, name) not in self._held:
            values = self._held[projection, name] = np.full(len(projection), np.nan)
            for part in self.mapped.parts_of[projection]:
                if self.chips and len(part.realised):
                    values[part.realised] = (
                        self.chips.connections(part.name)["weight_nS"] / part.nS_per_weight
                        if name == "weight"
                        else part.delays_ms
                    )
        return self._held[projection, name]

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
                    ". The links are planned for the sources' rates at the first run; plan for higher ones with "
                    f'setup(overrides={{"stimuli.{self.mapped.sources[0]._name}.spikes.rate_hz": ...}})'
                )
            warn(f"{events['dropped']} of {events['sent']} events were lost: {', '.join(losses)}{remedy}")
