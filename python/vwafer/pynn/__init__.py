"""A back end that runs PyNN scripts on virtual neuromorphic chips: `import vwafer.pynn as sim`.

`setup` chooses the chips. If a script asks for something that they cannot do, the back end raises a
`HardwareLimitError`. If they do something differently from PyNN's definition, it gives a `HardwareWarning`.
"""

import importlib.util
import sys

# Without PyNN there is still the folder of `pyNN.vwafer`, as a package without an origin.
_pynn = importlib.util.find_spec("pyNN")
if not (_pynn and _pynn.origin):
    raise ImportError("vwafer.pynn needs PyNN: pip install 'vwafer[pynn]'")

from pyNN.connectors import (
    AllToAllConnector,
    ArrayConnector,
    CloneConnector,
    CSAConnector,
    DisplacementDependentProbabilityConnector,
    DistanceDependentProbabilityConnector,
    FixedNumberPostConnector,
    FixedNumberPreConnector,
    FixedProbabilityConnector,
    FixedTotalNumberConnector,
    FromFileConnector,
    FromListConnector,
    IndexBasedProbabilityConnector,
    OneToOneConnector,
    SmallWorldConnector,
)
from pyNN.network import Network
from pyNN.parameters import Sequence
from pyNN.random import GSLRNG, NumpyRNG, RandomDistribution
from pyNN.space import Space

from pyNN import errors, random, space

from ._cells import (
    EIF_cond_exp_isfa_ista,
    IF_cond_exp,
    IF_facets_hardware1,
    SpikeSourceArray,
    SpikeSourcePoisson,
)
from ._control import (
    NativeRNG,
    connect,
    create,
    end,
    get_current_time,
    get_max_delay,
    get_min_delay,
    get_summary,
    get_time_step,
    initialize,
    list_standard_models,
    num_processes,
    rank,
    record,
    record_gsyn,
    record_v,
    reset,
    run,
    run_for,
    run_until,
    setup,
)
from ._control import set as set
from ._converted import EIF_cond_alpha_isfa_ista, IF_cond_alpha, IF_curr_alpha, IF_curr_exp
from ._electrodes import ACSource, DCSource, NoisyCurrentSource, StepCurrentSource
from ._limits import HardwareLimitError, HardwareWarning
from ._populations import Assembly, Population, PopulationView
from ._projections import Projection
from ._synapses import (
    AdditivePotentiationMultiplicativeDepression,
    AdditiveWeightDependence,
    GutigWeightDependence,
    MultiplicativeWeightDependence,
    SpikePairRule,
    StaticSynapse,
    STDPMechanism,
    TsodyksMarkramSynapse,
)
from ._unavailable import MODELS as _UNAVAILABLE_MODELS

__all__ = [
    "GSLRNG",
    "ACSource",
    "AdditivePotentiationMultiplicativeDepression",
    "AdditiveWeightDependence",
    "AllToAllConnector",
    "ArrayConnector",
    "Assembly",
    "CSAConnector",
    "CloneConnector",
    "DCSource",
    "DisplacementDependentProbabilityConnector",
    "DistanceDependentProbabilityConnector",
    "EIF_cond_alpha_isfa_ista",
    "EIF_cond_exp_isfa_ista",
    "FixedNumberPostConnector",
    "FixedNumberPreConnector",
    "FixedProbabilityConnector",
    "FixedTotalNumberConnector",
    "FromFileConnector",
    "FromListConnector",
    "GutigWeightDependence",
    "HardwareLimitError",
    "HardwareWarning",
    "IF_cond_alpha",
    "IF_cond_exp",
    "IF_curr_alpha",
    "IF_curr_exp",
    "IF_facets_hardware1",
    "IndexBasedProbabilityConnector",
    "MultiplicativeWeightDependence",
    "NativeRNG",
    "Network",
    "NoisyCurrentSource",
    "NumpyRNG",
    "OneToOneConnector",
    "Population",
    "PopulationView",
    "Projection",
    "RandomDistribution",
    "STDPMechanism",
    "Sequence",
    "SmallWorldConnector",
    "Space",
    "SpikePairRule",
    "SpikeSourceArray",
    "SpikeSourcePoisson",
    "StaticSynapse",
    "StepCurrentSource",
    "TsodyksMarkramSynapse",
    "connect",
    "create",
    "end",
    "errors",
    "get_current_time",
    "get_max_delay",
    "get_min_delay",
    "get_summary",
    "get_time_step",
    "initialize",
    "list_standard_models",
    "num_processes",
    "random",
    "rank",
    "record",
    "record_gsyn",
    "record_v",
    "reset",
    "run",
    "run_for",
    "run_until",
    "setup",
    "space",
]
# `set` is left out, since it would hide Python's own.
__all__ += list(_UNAVAILABLE_MODELS)


def __getattr__(name: str) -> type:
    if name not in _UNAVAILABLE_MODELS:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return _UNAVAILABLE_MODELS[name]


# This finds the back end by PyNN's name also where the two packages lie in different folders.
sys.modules.setdefault("pyNN.vwafer", sys.modules[__name__])
