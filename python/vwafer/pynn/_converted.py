"""Cell types that the chips do not have, and that can be converted to the nearest one that they do."""

import math
from typing import Any

import numpy as np
from pyNN.standardmodels import cells

from ._arrays import Floats
from ._cells import same_names
from ._limits import HardwareLimitError, warn
from ._simulator import state

# How far the reversal potentials lie from the middle between rest and threshold. The further, the more
# a conductance acts like a current. The near ones fit the chips' range, and are 0 and -80 mV for PyNN's defaults.
FAR_MV = {"excitatory": 900.0, "inhibitory": -900.0}
NEAR_MV = {"excitatory": 57.5, "inhibitory": -22.5}


class Converted:
    """A cell type that runs as IF_cond_exp, or as EIF_cond_exp_isfa_ista."""

    conductance_based: bool
    has_alpha_shape = False

    def __init__(self, **parameters: Any) -> None:
        name, steps = type(self).__name__, self._steps()
        if not state.settings.convert_cells:
            raise HardwareLimitError(
                f"the chips have no {name}, since their synapses are exponential conductances. "
                f"With setup(convert_cells=True), {steps}"
            )
        super().__init__(**parameters)
        warn(f"{name} is converted: {steps}")

    def _steps(self) -> str:
        steps = []
        if self.has_alpha_shape:
            steps.append("each alpha shape becomes an exponential with the same charge and twice `tau_syn`")
        if not self.conductance_based:
            excitatory, inhibitory = self._reach_mV().values()
            steps.append(
                "each current becomes the conductance that gives it midway between `v_rest` and `v_thresh`, "
                f"with reversal potentials {excitatory:g} mV above and {-inhibitory:g} mV below that"
            )
        return ", and ".join(steps)

    @staticmethod
    def _reach_mV() -> dict[str, float]:
        return NEAR_MV if state.settings.is_on("parameter_range") else FAR_MV

    def chip_parameters(self, parameters: dict[str, Floats]) -> dict[str, Floats]:
        converted = dict(parameters)
        if self.has_alpha_shape:
            converted |= {name: 2 * parameters[name] for name in ("tau_syn_E", "tau_syn_I")}
        if not self.conductance_based:
            # A threshold that is set out of reach must not drag the working point along.
            middle = parameters["v_rest"] + np.minimum(parameters["v_thresh"] - parameters["v_rest"], 30) / 2
            excitatory, inhibitory = self._reach_mV().values()
            converted |= {"e_rev_E": middle + excitatory, "e_rev_I": middle + inhibitory}
        return converted

    def uS_per_weight(self, receptor_type: str) -> float:
        """It is negative for an inhibitory current, as the weight of that is."""
        shape = math.e / 2 if self.has_alpha_shape else 1.0
        return shape if self.conductance_based else shape / self._reach_mV()[receptor_type]


class IF_curr_exp(Converted, cells.IF_curr_exp):
    __doc__ = cells.IF_curr_exp.__doc__
    conductance_based = False
    translations = same_names(*cells.IF_curr_exp.default_parameters)


class IF_curr_alpha(Converted, cells.IF_curr_alpha):
    __doc__ = cells.IF_curr_alpha.__doc__
    conductance_based = False
    has_alpha_shape = True
    translations = same_names(*cells.IF_curr_alpha.default_parameters)


class IF_cond_alpha(Converted, cells.IF_cond_alpha):
    __doc__ = cells.IF_cond_alpha.__doc__
    has_alpha_shape = True
    translations = same_names(*cells.IF_cond_alpha.default_parameters)


class EIF_cond_alpha_isfa_ista(Converted, cells.EIF_cond_alpha_isfa_ista):
    __doc__ = cells.EIF_cond_alpha_isfa_ista.__doc__
    has_alpha_shape = True
    translations = same_names(*cells.EIF_cond_alpha_isfa_ista.default_parameters)


CONVERTED = (IF_curr_exp, IF_curr_alpha, IF_cond_alpha, EIF_cond_alpha_isfa_ista)
