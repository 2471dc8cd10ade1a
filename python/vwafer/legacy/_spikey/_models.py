"""The cell, the learning rule, and the populations and projections of a Spikey."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, ClassVar

import numpy as np

from ..._errors import Error
from ...pynn._arrays import Floats
from .. import _network
from .._building import by_ids
from .._network import CellType, SpikeSourceArray, SpikeSourcePoisson
from .._notices import no_effect, unsupported
from ._settings import BASES_UA, BLOCK_NEURONS, CURRENTS_UA

if TYPE_CHECKING:
    from ._host import Host

# The time constant of the correlation sensors.
SENSOR_MS = 2.5


class IF_facets_hardware1(CellType):
    default_parameters: ClassVar[dict[str, Any]] = {
        "g_leak": 20.0,
        "v_reset": -80.0,
        "v_rest": -75.0,
        "v_thresh": -55.0,
        "e_rev_I": -80.0,
        "tau_refrac": 1.0,
    }


class SpikePairRule:
    def __init__(self, tau_plus: float = SENSOR_MS, tau_minus: float = SENSOR_MS) -> None:
        if (tau_plus, tau_minus) != (SENSOR_MS, SENSOR_MS):
            no_effect("tau_plus, tau_minus", f"a Spikey's host leaves the sensors at {SENSOR_MS} ms")


class AdditiveWeightDependence:
    def __init__(self, w_min: float = 0, w_max: float = 1, A_plus: float = 1 / 16, A_minus: float = 1 / 16):
        if (w_min, w_max, A_plus, A_minus) != (0, 1, 1 / 16, 1 / 16):
            no_effect("w_min, w_max, A_plus, A_minus", "an update moves one level; hwa.setLUT() changes that")


@dataclass
class STDPMechanism:
    timing_dependence: Any = None
    weight_dependence: Any = None
    voltage_dependence: None = None
    dendritic_delay_fraction: float = 0.0

    def __post_init__(self) -> None:
        if not isinstance(self.timing_dependence, SpikePairRule):
            raise Error("a Spikey's `timing_dependence` is a SpikePairRule")
        if self.voltage_dependence or self.dendritic_delay_fraction:
            raise unsupported("voltage_dependence" if self.voltage_dependence else "dendritic_delay_fraction")


class Population(_network.Population):
    cell: Any
    _host: ClassVar["Host"]
    _CELL_TYPES = (IF_facets_hardware1, SpikeSourceArray, SpikeSourcePoisson)

    def __init__(self, dims: Any, cellclass: Any, cellparams: Any = None, label: str | None = None) -> None:
        super().__init__(dims, cellclass, cellparams, label)
        self.cell = np.array(self._cells, dtype=object).reshape(self.dim)

    def record(self, record_from: Any = None, rng: Any = None, to_file: bool = False) -> None:
        if to_file or isinstance(record_from, int):
            raise unsupported("to_file" if to_file else "record_from=NUMBER", "nor is it on the real Spikey")
        self._host.record(self._cells if record_from is None else record_from, "")

    def getSpikes(self, gather: bool = True) -> Floats:
        """A row of id and time for each spike of the recorded cells, in order of time."""
        return self._host.spikes_of(self._recorded())

    def _recorded(self) -> list[int]:
        recorded = [cell for cell in self._cells if cell in self._host.spike_files]
        if not recorded:
            raise Error(f"population '{self.label}' has no spikes; call its record() before run()")
        return list(map(int, recorded))

    def printSpikes(
        self, filename: Any = None, gather: bool = True, compatible_output: bool = True
    ) -> Floats:
        spikes = self.getSpikes()[:, ::-1]
        if filename is not None:
            np.savetxt(filename, spikes)
        return spikes

    def meanSpikeCount(self, gather: bool = True) -> float:
        return len(self.getSpikes()) / len(self._recorded())


class Projection(_network.Projection):
    _host: ClassVar["Host"]

    def getWeights(self, format: str = "list", gather: bool = True) -> Any:
        weights = super().getWeights(format)
        return weights.tolist() if format == "list" else weights

    def getWeightsHW(self, format: str = "list", gather: bool = True, readHW: bool = False) -> Any:
        """The weights as whole steps in µS: before the latest run, or with `readHW` after it."""
        levels = self._host.configuration().levels(self, after_the_run=readHW)
        weights = levels * self._host.settings._step_uS(self.target)
        return weights.tolist() if format == "list" else np.nan_to_num(self._formatted(weights, format))

    def _drivers(self) -> list[tuple[int, int]]:
        """The source and the block of each connection."""
        own, settings = by_ids(self), self._host.settings
        blocks = [settings.hardwareIndex(target) // BLOCK_NEURONS for target in own.targets.tolist()]
        return list(zip(own.sources.tolist(), blocks, strict=True))

    @staticmethod
    def _range(current: str) -> list[float]:
        return [end / BASES_UA[current] for end in CURRENTS_UA]

    def _checked(self, current: str, factor: float) -> float:
        low, high = self._range(current)
        if not low <= factor <= high:
            raise Error(f"a factor on `{current}` must lie from {low:.4g} to {high:.4g}, not {factor}")
        self._network.changed.add("synapses")
        return float(factor)

    def _get_factors(self, current: str) -> list[float]:
        settings, drivers = self._host.settings, self._drivers()
        factors = settings._factors[current]
        if settings._calibrates_drivers and not factors.keys() >= set(drivers):
            raise unsupported(f"reading a calibrated `{current}`", "use setup(calibSynDrivers=False)")
        return [factors.get(driver, 1.0) for driver in drivers]

    def _set_factors(self, current: str, factors: Any) -> None:
        if len(factors) < len(self):
            raise Error(f"there are {len(factors)} factors on `{current}` for {len(self)} connections")
        checked = [self._checked(current, factor) for factor in factors]
        self._host.settings._factors[current].update(zip(self._drivers(), checked, strict=False))

    def getDrvifallFactorsRange(self, syntype: str) -> list[float]:
        return self._range("drvifall")

    def getDrvifallFactors(self) -> list[float]:
        return self._get_factors("drvifall")

    def setDrvifallFactors(self, value_list: Any) -> None:
        self._set_factors("drvifall", value_list)

    def scaleDrvifallFactors(self, factor: float) -> None:
        self.setDrvifallFactors(np.multiply(self.getDrvifallFactors(), factor))

    def getDrvioutFactorsRange(self, syntype: str) -> list[float]:
        return self._range("drviout")

    def getDrvioutFactors(self) -> list[float]:
        return self._get_factors("drviout")

    def setDrvioutFactors(self, value_list: Any) -> None:
        self._set_factors("drviout", value_list)

    def scaleDrvioutFactors(self, factor: float) -> None:
        self.setDrvioutFactors(np.multiply(self.getDrvioutFactors(), factor))

    def getDrviriseFactorsRange(self) -> list[float]:
        return self._range("drvirise")

    def getDrviriseFactor(self) -> float:
        return self._host.settings._rise_factor or 1.0

    def setDrviriseFactor(self, value: float) -> None:
        self._host.settings._rise_factor = self._checked("drvirise", value)

    def scaleDrviriseFactor(self, factor: float) -> None:
        self.setDrviriseFactor(self.getDrviriseFactor() * factor)
