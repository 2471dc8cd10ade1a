"""What the command line says about the virtual chips."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from .. import pynn as sim
from ..pynn._settings import Settings


@dataclass(frozen=True)
class Options:
    preset: str = "Realistic"
    chip_seed: int = 1
    seed: int = 1
    spikey_version: int = 4
    overrides: Mapping[str, str] = field(default_factory=dict)

    def is_on(self, switch: str) -> bool:
        return Settings(preset=self.preset, overrides=self.overrides).is_on(switch)

    def set_up(self, chip: str, timestep: float, overrides: Mapping[str, Any], run: int = 0) -> None:
        """Starts a network in the back end. Each `run` has other noise."""
        sim.setup(
            timestep,
            chip=chip,
            preset=self.preset,
            chip_seed=self.chip_seed,
            rng_seed=self.seed + run,
            overrides={**overrides, **self.overrides},
        )
