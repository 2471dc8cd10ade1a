"""What a script sets on a Spikey besides its network: the arguments of `setup`, and `hardware.hwa`."""

from collections.abc import Sequence
from typing import Any

from ..._errors import Error
from .._notices import Strict, no_effect, unsupported
from .._options import Options

NEURONS, BLOCK_NEURONS, BLOCK_ROWS, TOP_LEVEL = 384, 192, 256, 15
CURRENTS_UA = (0.02, 2.5)
# The currents that a driver's factors multiply.
BASES_UA = {"drvifall": 1.0, "drviout": 1.5, "drvirise": 1.0}
NO_STATION = "there is no real board"
NO_FILES = "nothing is logged or dumped"
# For each argument of `setup` that means nothing here: the makers' default, and the cause.
IDLE = {
    **dict.fromkeys(["timestep", "min_delay", "max_delay"], (0.1, "the chip runs in continuous time")),
    **dict.fromkeys(["debug", "loglevel", "logfile", "writeConfigToFile"], (False, NO_FILES)),
    **dict.fromkeys(["useUsbAdc", "workStationName", "fullReset", "assertSilence"], (False, NO_STATION)),
    "calibOutputPins": (True, "membranes are read without pins"),
    "calibNeuronMems": (False, "membranes are read without pins"),
    "calibVthresh": (True, "the makers' host does not apply it either"),
}
# Other values than these would change the result.
FIXED = {"calibBioDynrange": False, "dryRun": False, "ratioSuperthreshSubthresh": 0.8, "minimumISI": 0.0}


class Settings(Strict):
    """A script finds this as `hardware.hwa`."""

    # The ms that the STDP controller allows for each row.
    autoSTDPFrequency: float | None
    icb_base: float

    def __init__(
        self,
        options: Options,
        *,
        mappingOffset: int = 0,
        neuronPermutation: Sequence[int] = (),
        calibTauMem: bool = True,
        calibSynDrivers: bool = True,
        calibIcb: bool = False,
        avoidSpikes: bool = False,
        **others: Any,
    ) -> None:
        for name, value in others.items():
            if name in IDLE:
                if (value or False) != IDLE[name][0]:
                    no_effect(name, IDLE[name][1])
            elif name not in FIXED or value != FIXED[name]:
                raise unsupported(f"setup({name}={value!r})")
        self._version = options.spikey_version
        self._places = self._permuted(neuronPermutation, mappingOffset)
        self._calibrates_leak, self._calibrates_drivers = bool(calibTauMem), bool(calibSynDrivers)
        self._calibrates_refractory, self._avoids_spikes = bool(calibIcb), bool(avoidSpikes)
        self.autoSTDPFrequency, self.icb_base = None, 0.2
        self._tables: dict[str, list[int]] | None = None
        # By current, and then by the id of a source and the block: the factor that the script has set.
        self._factors: dict[str, dict[tuple[int, int], float]] = {"drvifall": {}, "drviout": {}}
        self._rise_factor: float | None = None

    def _permuted(self, permutation: Sequence[int], offset: int) -> list[int]:
        """The chip's neurons in the order in which the script's take them."""
        if len(permutation) and sorted(permutation) != list(range(NEURONS)):
            raise Error(f"`neuronPermutation` must list each neuron from 0 to {NEURONS - 1} once")
        if not 0 <= offset < NEURONS:
            raise Error(f"`mappingOffset` must lie from 0 to {NEURONS - 1}, not {offset}")
        first = BLOCK_NEURONS if self._version == 4 else 0
        places = [int(one) for one in permutation][: NEURONS - first] or list(range(first, NEURONS))
        return places[offset:] + places[:offset]

    def _step_uS(self, receptor: str) -> float:
        return 0.001 if receptor == "excitatory" else 0.004 if self._calibrates_drivers else 0.016

    def hardwareIndex(self, neuronIndex: int) -> int:
        if not 0 <= neuronIndex < len(self._places):
            remedy = f"; --spikey 5 has {NEURONS}" if self._version == 4 else ""
            raise Error(
                f"a Spikey of version {self._version} has {len(self._places)} neurons that work{remedy}"
            )
        return self._places[neuronIndex]

    def neuronIndex(self, hwIndex: int) -> int:
        return self._places.index(hwIndex)

    def chipVersion(self) -> int:
        return self._version

    def setIcb(self, icb_base: float) -> None:
        self.icb_base = icb_base

    def setLUT(self, causalLUT: Sequence[int], acausalLUT: Sequence[int]) -> None:
        tables = {"causal": [int(one) for one in causalLUT], "acausal": [int(one) for one in acausalLUT]}
        if any(len(table) != 16 or min(table) < 0 or max(table) > TOP_LEVEL for table in tables.values()):
            raise Error(f"each table of setLUT() has 16 levels from 0 to {TOP_LEVEL}")
        self._tables = tables
