"""PyNN's other models, each of which says why the chips do not have it."""

import inspect
from typing import Any

from pyNN.standardmodels import ModelNotAvailable, cells, synapses

from . import _synapses
from ._cells import NEURONS, SOURCES
from ._converted import CONVERTED
from ._limits import HardwareLimitError

NEURON = "the neurons are IF_cond_exp or EIF_cond_exp_isfa_ista, with exponential conductances"
SOURCE = "the host plays SpikeSourceArray and SpikeSourcePoisson; give other trains as arrays"
SYNAPSE = "a synapse is a StaticSynapse, a TsodyksMarkramSynapse, or an STDPMechanism with a SpikePairRule"


def _refusing(name: str, cause: str) -> type:
    def refuse(self: object, *arguments: Any, **parameters: Any) -> None:
        raise HardwareLimitError(f"the chips have no {name}: {cause}")

    return type(name, (ModelNotAvailable,), {"__init__": refuse})


def _models() -> dict[str, type]:
    ours = {kind.__name__ for kind in (*NEURONS, *SOURCES, *CONVERTED)} | set(vars(_synapses))
    models = {}
    for module in (cells, synapses):
        for name, model in inspect.getmembers(module, inspect.isclass):
            if model.__module__ == module.__name__ and name not in ours:
                cause = SOURCE if name.startswith("SpikeSource") else NEURON
                models[name] = _refusing(name, SYNAPSE if module is synapses else cause)
    return models


MODELS = _models()
