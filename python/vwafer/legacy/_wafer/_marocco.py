"""`PyMarocco`, which holds a script's settings for the mapper and the run, and `Runtime`."""

import enum
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, ClassVar

from ..._errors import Error
from .._network import ID, Group
from .._notices import Strict, no_effect
from ._coordinates import HICANNOnWafer, Wafer
from ._results import MappingStats, Marocco

if TYPE_CHECKING:
    from ._sthal import WaferSettings

OWN_MAPPER = "vwafer's own mapper places and routes"
NO_FAULTS = "the virtual chips need no such check"
NO_WAIT = "the virtual chips need no time to settle"
ONE_WAFER = "--chip-seed chooses the silicon"
WHOLE_WRITE = "the virtual chips are always written whole"
MOST_CIRCUITS = 64


class SpeedUp(enum.Enum):
    SLOW = "Slow"
    NORMAL = "Normal"
    FAST = "Fast"


class Configurator(Strict):
    def set_force(self) -> None:
        no_effect("hicann_configurator", WHOLE_WRITE)

    set_smart = set_force


class Section(Strict):
    """A part of the settings. Each of its methods reads a value, or sets it if one is given."""

    _DEFAULTS: ClassVar[Mapping[str, Any]] = {}

    def __init__(self) -> None:
        self._values = dict(self._DEFAULTS)

    def __getattr__(self, name: str) -> Any:
        if name not in self._DEFAULTS:
            raise self._refusal(name)

        def access(*value: Any) -> Any:
            if not value:
                return self._values[name]
            (self._values[name],) = value
            if name in self._IDLE:
                no_effect(name, self._IDLE[name])
            return None

        return access

    def __setattr__(self, name: str, value: Any) -> None:
        if name in self._DEFAULTS:
            raise Error(f"`{name}` is set by calling it: {name}({value!r})")
        super().__setattr__(name, value)


class NeuronPlacement(Section):
    _TUNING: ClassVar = [
        "default_placement_strategy",
        "restrict_rightmost_neuron_blocks",
        "minimize_number_of_sending_repeaters",
        "skip_hicanns_without_neuron_blacklisting",
    ]
    _IDLE: ClassVar = dict.fromkeys(_TUNING, OWN_MAPPER)
    _DEFAULTS: ClassVar = {"default_neuron_size": 4, **dict.fromkeys(_TUNING, False)}


class InputPlacement(Section):
    _IDLE: ClassVar = {"consider_firing_rate": "vwafer's mapper always does"}
    _DEFAULTS: ClassVar = {"consider_firing_rate": True, "bandwidth_utilization": None}


class MergerRouting(Section):
    _IDLE: ClassVar = {"strategy": OWN_MAPPER}
    _DEFAULTS: ClassVar = {"strategy": None}
    minimize_as_possible, minimize_number_of_sending_repeaters, one_to_one = range(3)


class L1Routing(Section):
    _IDLE: ClassVar = dict.fromkeys(["algorithm", "shuffle_switches", "switch_ordering"], OWN_MAPPER)
    _DEFAULTS: ClassVar = dict.fromkeys(_IDLE)
    backbone, dijkstra = range(2)


class SynapseRouting(Section):
    _DEFAULTS: ClassVar = {"driver_chain_length": None}


class Experiment(Section):
    _IDLE: ClassVar = {"offset_in_s": NO_WAIT}
    _DEFAULTS: ClassVar = {"speedup": 1e4, "offset_in_s": 20e-6}


class ManualPlacement(Strict):
    def __init__(self) -> None:
        # By population and index: the chips, and the size if one is given.
        self._wishes: dict[tuple[object, int], tuple[tuple[int, ...], int]] = {}

    def on_hicann(self, cells: Group | ID, hicann: Any, size: int = 0) -> None:
        chips = [hicann] if isinstance(hicann, HICANNOnWafer) else list(hicann)
        if not all(isinstance(chip, HICANNOnWafer) for chip in chips):
            raise Error(f"on_hicann() takes a HICANNOnWafer or a list of them, not {hicann!r}")
        for cell in [cells] if isinstance(cells, ID) else cells:
            if cell < 0:
                no_effect("placing a spike source", "vwafer's mapper gives it a link near its targets")
            self._wishes[cell.parent, cell._index] = tuple(map(int, chips)), size

    def with_size(self, cells: Group | ID, size: int) -> None:
        self.on_hicann(cells, [], size)


class Defects(Strict):
    Backend = enum.Enum("Backend", "XML Without")
    backend: Any = Backend.XML
    path: str = ""


class ParamTrafo(Strict):
    use_big_capacitors: bool = True
    i_gl_speedup: SpeedUp = SpeedUp.NORMAL
    alpha_v: float = 10.0
    shift_v: float = 1.2

    def set_trafo_with_bio_to_hw_ratio(
        self, high_mV: float, low_mV: float, high_V: float = 1.4, low_V: float = 0.3, /
    ) -> None:
        self.alpha_v = 1e3 * (high_V - low_V) / (high_mV - low_mV)
        self.shift_v = low_V - self.alpha_v * low_mV / 1e3

    def calculate_hw_value(self, bio_value: float) -> float:
        return self.alpha_v * bio_value / 1e3 + self.shift_v


class PyMarocco(Strict):
    Backend = enum.Enum("Backend", "Without ESS Hardware")
    CalibBackend = enum.Enum("CalibBackend", "XML Binary Default")
    Verification = enum.Enum("Verification", "Verify Skip VerifyButIgnore")
    CheckL1Locking = enum.Enum("CheckL1Locking", "Check SkipCheck CheckButIgnore")
    EnsureAnalogTrigger = enum.Enum("EnsureAnalogTrigger", "Ensure SkipEnsure EnsureButIgnore")
    ScrutinizeMapping = enum.Enum("ScrutinizeMapping", "Scrutinize SkipScrutinize ScrutinizeButIgnore")
    _CHECKS: ClassVar = """verification checkl1locking ensure_analog_trigger scrutinize_mapping
        n_locking_retest n_locking_recheck_after_ok time_between_rechecks""".split()  # noqa: SIM905
    _IDLE: ClassVar = dict.fromkeys(_CHECKS, NO_FAULTS) | {
        "default_wafer": ONE_WAFER,
        "hicann_configurator": WHOLE_WRITE,
        "experiment_time_offset": NO_WAIT,
        "ess_temp_directory": "the emulator takes the place of the ESS",
        "wafer_cfg": "the chips' configuration is kept in memory, and not written",
    }

    backend: Any = Backend.Without
    calib_backend: Any = CalibBackend.Binary
    calib_path: str = ""
    default_wafer = Wafer(33)
    hicann_configurator = Configurator()
    skip_mapping: bool = False
    reset_parameters: bool = False
    continue_despite_synapse_loss: bool = False
    persist: str = ""
    bkg_gen_isi: int = 125
    pll_freq: float = 125e6
    neuron_placement: NeuronPlacement
    manual_placement: ManualPlacement
    input_placement: InputPlacement
    merger_routing: MergerRouting
    l1_routing: L1Routing
    synapse_routing: SynapseRouting
    experiment: Experiment
    defects: Defects
    param_trafo: ParamTrafo
    stats: MappingStats

    def __init__(self) -> None:
        self.neuron_placement, self.manual_placement = NeuronPlacement(), ManualPlacement()
        self.input_placement, self.merger_routing = InputPlacement(), MergerRouting()
        self.l1_routing, self.synapse_routing = L1Routing(), SynapseRouting()
        self.experiment, self.defects, self.param_trafo = Experiment(), Defects(), ParamTrafo()
        self.stats = MappingStats()

    def getStats(self) -> MappingStats:
        return self.stats

    def _wish(self, cell: ID) -> tuple[tuple[int, ...], int]:
        """The chips for a neuron, or none if the mapper may choose, and the number of its circuits."""
        chips, size = self.manual_placement._wishes.get((cell.parent, cell._index), ((), 0))
        size = size or self.neuron_placement.default_neuron_size()
        if size % 2 or not 2 <= size <= MOST_CIRCUITS:
            raise Error(f"a neuron's size is an even number from 2 to {MOST_CIRCUITS}, not {size}")
        return chips, size


# As in C++, the members of each enum are also those of the class around it.
for _owner in (PyMarocco, Defects):
    for _kind in [one for one in vars(_owner).values() if isinstance(one, enum.EnumType)]:
        for _name, _member in vars(_kind)["_member_map_"].items():
            setattr(_owner, _name, _member)


class Runtime(Strict):
    """Keeps the results of mapping and the chips' settings from one run to the next."""

    def __init__(self, wafer: Wafer | None = None) -> None:
        self._results = Marocco()
        self._wafer: WaferSettings | None = None

    def results(self) -> Marocco:
        return self._results

    def wafer(self) -> "WaferSettings":
        if self._wafer is None:
            raise Error("runtime.wafer() has no chips before the first run()")
        return self._wafer
