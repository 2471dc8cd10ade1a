"""The arguments of `setup`, and what follows from them for the chips."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .._core import Experiment, ron

# A script says only run by run how long it goes on, so each experiment gets this duration.
LONGEST_S = 1e7
# The field that gives a Spikey the synapses of PyNN's definition in place of its own pulses.
TEXTBOOK_SPIKEY = "spikey.textbook_synapses"
# The switches, and the beginnings of the fields, that shape those pulses.
PULSE_SWITCHES = ("weight_curve", "slow_tail", "ramp_restart")
PULSE_FIELDS = ("spikey.drv", "spikey.calibrat", "hardware.spikey")


def _is_true(value: Any) -> bool:
    """An override is a Python value, or its text in an experiment file."""
    return value.strip() in ("true", "Some(true)") if isinstance(value, str) else bool(value)


@dataclass(frozen=True)
class Settings:
    timestep: float = 0.1
    chip: str = "Hicann"
    preset: str = "Ideal"
    chip_seed: int = 1
    rng_seed: int = 1
    threads: int | None = None
    overrides: Mapping[str, Any] = field(default_factory=dict)
    convert_cells: bool = False
    host_stdp: bool = False

    def is_on(self, switch: str) -> bool:
        return _is_true(self.overrides.get(f"hardware.{switch}", self.preset == "Realistic"))

    @property
    def keeps_delays(self) -> bool:
        """Whether each connection gets the delay that it asks for."""
        if self.chip == "Hicann":
            return not self.is_on("routed_delays")
        has_pulses = any(map(self.is_on, PULSE_SWITCHES)) or any(
            path.startswith(PULSE_FIELDS) for path in self.overrides
        )
        return _is_true(self.overrides.get(TEXTBOOK_SPIKEY, not has_pulses))

    @property
    def has_pulses(self) -> bool:
        """Whether conductances are shaped in the rows of a Spikey, and not in the neurons."""
        return self.chip != "Hicann" and not self.keeps_delays

    @property
    def has_ideal_drivers(self) -> bool:
        """Whether short-term plasticity can follow PyNN's equations."""
        return not (self.is_on("parameter_range") or self.is_on("parameter_resolution"))

    @property
    def has_free_weights(self) -> bool:
        """Whether a static synapse can hold any weight."""
        return not any(map(self.is_on, ("weight_rounding", "weight_curve", "parameter_range")))

    def experiment(self, **fields: Any) -> Experiment:
        hardware = {"chip": self.chip, "preset": self.preset, "chip_seed": self.chip_seed}
        common = {"version": 1, "duration_s": LONGEST_S, "step_ms": self.timestep, "seed": self.rng_seed}
        return Experiment.from_ron(ron(common | {"hardware": hardware} | fields))
