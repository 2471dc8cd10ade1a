"""The weights of one segment: writes those that the script sets or the host learns, and reads them back."""

import heapq
import itertools
import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from .._core import Simulation
from .._errors import Error
from ._arrays import Floats, Integers
from ._host_learning import UPDATE_MS, Learner
from ._limits import HardwareLimitError, warn
from ._mapping import MappedNetwork
from ._parts import Part
from ._wording import in_microsiemens

if TYPE_CHECKING:
    from ._projections import Projection


@dataclass(order=True)
class Write:
    """New weights for some synapses of a part, which wait until the spikes that are under way have passed."""

    due_ms: float
    number: int
    part: Part = field(compare=False)
    synapses: Integers = field(compare=False)
    weights: Floats = field(compare=False)


class Weights:
    def __init__(self, chips: Simulation, mapped: MappedNetwork) -> None:
        self._chips, self._mapped = chips, mapped
        self.learners = {one: Learner(one, mapped.settings.timestep) for one in mapped.learning_on_host}
        self._updates = 0
        self._writes: list[Write] = []
        self._numbers = itertools.count()
        self._held: dict[Projection, Floats] = {}
        # By the name of a part: the weights that were last written into its synapses.
        self._written: dict[str, Floats] = {}

    @property
    def next_write_ms(self) -> float:
        """The time at which a run must next pause for `write_due`."""
        update_ms = (self._updates + 1) * UPDATE_MS if self.learners else math.inf
        return min(update_ms, self._writes[0].due_ms if self._writes else math.inf)

    def take_changes(self, now_ms: float) -> None:
        """Takes the weights that the script has set since the previous run."""
        for projection, parts in self._mapped.parts_of.items():
            if not projection._unwritten.any():
                continue
            if learner := self.learners.get(projection):
                learner.weights[projection._unwritten] = projection._asked["weight"][projection._unwritten]
            for part in parts:
                if projection._unwritten[part.realised].any():
                    self._change(part, projection._values("weight", part.realised), now_ms)
            projection._unwritten[:] = False
            self.forget()

    def _change(self, part: Part, weights: Floats, now_ms: float) -> None:
        """As in NEST, a spike that is under way keeps its weight, unless the chips have a limit that forbids it."""
        is_plastic = "w_max" in part.projection._asked
        if is_plastic or not (self._mapped.settings.keeps_delays and self._mapped.settings.has_free_weights):
            return self._write(part, weights, warns=True)
        for delay_ms in np.unique(part.driver_delays_ms):
            synapses = np.flatnonzero(part.driver_delays_ms == delay_ms)
            due_ms = round(now_ms + delay_ms, 9)
            heapq.heappush(
                self._writes, Write(due_ms, next(self._numbers), part, synapses, weights[synapses])
            )
        return None

    def write_due(self, time_ms: float) -> None:
        """Writes all that is due by that time, which the run has reached."""
        while self._writes and self._writes[0].due_ms <= time_ms:
            write = heapq.heappop(self._writes)
            weights = self._on_chips(write.part).copy()
            weights[write.synapses] = write.weights
            self._write(write.part, weights, warns=True)
        if self.learners and (self._updates + 1) * UPDATE_MS <= time_ms:
            self._updates += 1
            for projection, learner in self.learners.items():
                for part in self._mapped.parts_of[projection]:
                    weights = learner.weights[part.realised]
                    if len(weights) and (weights != self._on_chips(part)).any():
                        # The host keeps the exact weights, so rounding loses nothing that was learnt.
                        self._write(part, weights, warns=False)

    def _read(self, part: Part) -> Floats:
        return self._chips.connections(part.name)["weight_nS"] / part.nS_per_weight

    def _on_chips(self, part: Part) -> Floats:
        if part.name not in self._written:
            self._written[part.name] = self._read(part)
        return self._written[part.name]

    def _write(self, part: Part, weights: Floats, *, warns: bool) -> None:
        label = part.projection.label
        try:
            clipped, vanished = self._chips._set_conductances(part.name, weights * part.nS_per_weight)
        except Error as error:
            raise HardwareLimitError(
                f"projection '{label}', `weight`: {in_microsiemens(str(error))}. "
                "A row's range is set before a run; "
                f'call reset() first, or leave room with setup(overrides={{"network.projections.'
                f'{part.name}.max_nS": ...}})'
            ) from None
        self._written[part.name] = weights
        if clipped and warns:
            warn(f"projection '{label}': {clipped} weights are below what level 0 conducts")
        if vanished and warns:
            warn(
                f"projection '{label}': {vanished} of {len(weights)} weights became level 0, since "
                "they are small beside the largest that their row had at time zero"
            )

    def forget(self) -> None:
        """Says that weights may have changed since they were last read."""
        self._held.clear()

    def held(self, projection: "Projection") -> Floats:
        """The weight that each connection's next spike will meet, or NaN if the connection has no synapse."""
        if projection not in self._held:
            values = self._held[projection] = np.full(len(projection), np.nan)
            learner = self.learners.get(projection)
            for part in self._mapped.parts_of[projection]:
                if len(part.realised):
                    values[part.realised] = learner.weights[part.realised] if learner else self._read(part)
            for write in sorted(one for one in self._writes if one.part.projection is projection):
                values[write.part.realised[write.synapses]] = write.weights
        return self._held[projection]
