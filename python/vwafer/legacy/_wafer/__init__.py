"""`pyhmf`, `pymarocco` and the modules around them, which the real wafer's scripts import."""

from types import ModuleType

from pyNN.utility import Timer

from .. import _network
from .._connectors import CONNECTORS
from .._logging import init_logger
from .._notices import Module, by_name
from .._options import Options
from .._random import NumpyRNG, RandomDistribution
from . import _coordinates as coordinates
from . import _marocco as marocco
from . import _models, _values
from ._host import Host
from ._results import LogicalNeuron, Marocco

CALLS = ["setup", "run", "reset", "end", "get_time_step", "get_min_delay", "get_max_delay"]
CONFIGURATORS = """HICANNConfigurator HICANNv4Configurator ParallelHICANNv4Configurator
    ParallelHICANNv4SmartConfigurator ParallelHICANNNoFGConfigurator ParallelHICANNNoResetNoFGConfigurator
    DontProgramFloatingGatesHICANNConfigurator NoResetNoFGConfigurator""".split()  # noqa: SIM905
STRATEGIES = """ClusterByNeuronConnectivity ClusterByPopulationConnectivity ConstrainedNeuronClusterer
    byNeuronBlockEnumAndPopulationIDasc bySmallerNeuronBlockAndPopulationID""".split()  # noqa: SIM905


def _pyhmf(options: Options) -> Module:
    host = Host(options)
    return Module(
        "pyhmf",
        *CONNECTORS,
        *_models.Population._CELL_TYPES,
        _models.Population,
        _models.PopulationView,
        _models.Assembly,
        _models.Projection,
        _models.DCSource,
        _models.StepCurrentSource,
        _network.SynapseDynamics,
        _network.TsodyksMarkramMechanism,
        NumpyRNG,
        RandomDistribution,
        Timer,
        *(getattr(host, name) for name in CALLS),
        NativeRNG=NumpyRNG,
        rank=lambda: 0,
        num_processes=lambda: 1,
    )


def _kinds(names: list[str], base: type) -> list[type]:
    return [type(name, (base,), {}) for name in names]


def modules(options: Options) -> dict[str, ModuleType]:
    common = {"Enum": coordinates.Enum, "X": coordinates.X, "Y": coordinates.Y, **coordinates.SIDES}
    common["iter_all"] = coordinates.iter_all
    runtime = Module("pymarocco.runtime", marocco.Runtime)
    parts = [runtime, Module("pymarocco.results", Marocco), Module("pymarocco.coordinates", LogicalNeuron)]
    logs = Module("pysthal.command_line_util", init_logger)
    old_coordinates = Module("pyhalbe.Coordinate", *coordinates.KINDS, **common)
    hicann = Module("pyhalbe.HICANN", *_values.KINDS, **_values.PARAMETERS)
    return by_name(
        _pyhmf(options),
        Module("pymarocco", marocco.PyMarocco, marocco.Defects, *parts),
        *parts,
        Module("pymarocco_runtime", marocco.Runtime, *_kinds(STRATEGIES, object)),
        Module("pysthal", logs, marocco.SpeedUp, *_kinds(CONFIGURATORS, marocco.Configurator)),
        logs,
        Module("pyhalbe", old_coordinates, hicann),
        old_coordinates,
        hicann,
        Module("Coordinate", *coordinates.KINDS, **common),
        Module("pyhalco_common", **common),
        Module("pyhalco_hicann_v2", *coordinates.KINDS),
    )
