"""`pyNN.hardware.spikey`, the back end of PyNN 0.6 for the real Spikey."""

from types import ModuleType

from pyNN.utility import Timer

from .. import _network
from .._connectors import CONNECTORS
from .._notices import Module, by_name
from .._options import Options
from .._random import NumpyRNG, RandomDistribution
from . import _models
from ._host import Host

CALLS = """setup run end reset create connect set record record_v stopRecording minExcWeight minInhWeight
    maxExcWeight maxInhWeight getChipVersion getInputSpikes""".split()  # noqa: SIM905


def modules(options: Options) -> dict[str, ModuleType]:
    _network.close()
    spikey = Module(
        "pyNN.hardware.spikey",
        *CONNECTORS,
        _network.SpikeSourceArray,
        _network.SpikeSourcePoisson,
        _network.SynapseDynamics,
        _network.TsodyksMarkramMechanism,
        _models.IF_facets_hardware1,
        _models.STDPMechanism,
        _models.SpikePairRule,
        _models.AdditiveWeightDependence,
        NumpyRNG,
        RandomDistribution,
        Timer,
    )
    host = Host(options, vars(spikey))
    members = {name: getattr(host, name) for name in CALLS} | {
        kind.__name__: type(kind.__name__, (kind,), {"_host": host})
        for kind in (_models.Population, _models.Projection)
    }
    vars(spikey).update(members, __all__=[*spikey.__all__, *members])
    return by_name(Module("pyNN.hardware", spikey), spikey)
