"""The state that PyNN's common classes look for, and the course of a run."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from pyNN import common

from ._emulation import Emulation
from ._limits import HardwareLimitError
from ._mapping import MappedNetwork, Plan
from ._settings import Settings

if TYPE_CHECKING:
    from ._electrodes import CurrentSource
    from ._populations import Population
    from ._projections import Projection

name = "vwafer"


class ID(int, common.IDMixin):
    pass


class State(common.control.BaseState):
    mpi_rank = 0
    num_processes = 1

    def __init__(self) -> None:
        self.clear(Settings(), "auto", "auto")

    def clear(self, settings: Settings, min_delay: float | str, max_delay: float | str) -> None:
        super().__init__()
        self.settings, self.dt = settings, settings.timestep
        self.given_min_delay, self._given_max_delay = min_delay, max_delay
        self.populations: list[Population] = []
        self.projections: list[Projection] = []
        self.current_sources: list[CurrentSource] = []
        self._names: set[str] = set()
        self._numbers: dict[str, int] = {}
        self.plan = Plan()
        self._mapped: MappedNetwork | None = None
        self.emulation: Emulation | None = None
        self.segment_counter = -1
        self.reset()

    def reset(self) -> None:
        self.report_losses()
        self.t, self.running, self.emulation = 0.0, False, None
        self._refused: dict[str, None] = {}
        self._is_retuned = False
        self.segment_counter += 1
        for population in self.populations:
            population.recorder.begin_segment()
        for source in self.current_sources:
            source._begin_segment()

    def _delays(self) -> list[float]:
        all_delays = (projection._values("delay") for projection in self.projections if len(projection))
        return [float(end) for delays in all_delays for end in (delays.min(), delays.max())]

    @property
    def min_delay(self) -> Any:
        return (
            min(self._delays(), default=self.dt) if self.given_min_delay == "auto" else self.given_min_delay
        )

    @property
    def max_delay(self) -> Any:
        return (
            max(self._delays(), default=self.dt) if self._given_max_delay == "auto" else self._given_max_delay
        )

    def new_name(self, label: object) -> str:
        """What a population or projection goes by in the experiment."""
        stem = re.sub(r"[^A-Za-z0-9_-]", "_", str(label).replace("→", "_to_"))[:40]
        stem = name = stem if stem[:1].isalpha() else f"x{stem}"
        while name.lower() in self._names:
            self._numbers[stem] = self._numbers.get(stem, 1) + 1
            name = f"{stem}-{self._numbers[stem]}"
        self._names.add(name.lower())
        return name

    def change(self) -> None:
        """Something has changed that a running emulation can follow."""
        self._mapped = None

    def reconfigure(self, what: str) -> None:
        """Something has changed that is written before a run. A reset may yet come, so it is no error."""
        self._mapped = None
        if self.t > 0:
            self._refused[what] = None
        else:
            self.emulation = None

    def retune(self, parameter: str, what: str) -> None:
        """A neuron parameter has changed. Real chips have it in analog cells that are written before a run."""
        is_in_rows = self.settings.has_pulses and parameter.startswith("tau_syn")
        if self.t == 0 or is_in_rows or self.settings.is_on("parameter_range"):
            self.reconfigure(what)
        else:
            self._mapped, self._is_retuned = None, True

    def extend(self, what: str) -> None:
        """The network has a new part, so its next mapping chooses afresh."""
        self.plan = Plan()
        self.reconfigure(what)

    def amend(self, overrides: Mapping[str, Any]) -> None:
        """Adds overrides for the next mapping. Those of `setup` win."""
        self.settings = replace(self.settings, overrides={**overrides, **self.settings.overrides})
        self._mapped = None

    def mapped(self) -> MappedNetwork:
        self._mapped = self._mapped or MappedNetwork(
            self.settings, self.populations, self.projections, self.plan
        )
        return self._mapped

    def report_losses(self) -> None:
        if self.emulation:
            self.emulation.report_losses()

    def run_until(self, time_ms: float) -> None:
        if self._refused:
            raise HardwareLimitError(
                f"the chips are configured before a run, and cannot take {', '.join(self._refused)} "
                f"at {self.t:g} ms; call reset() first"
            )
        if self.t == 0 or not self.emulation:
            self.emulation = Emulation(self, self.mapped())
        elif self._is_retuned:
            self.emulation.take_parameters_of(self.mapped())
        self._is_retuned = False
        self.running = True
        try:
            self.emulation.run_until(max(time_ms, self.t))
        finally:
            self.t = self.emulation.now_ms
            self.emulation.collect()


state = State()
