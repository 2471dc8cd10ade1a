"""The values of `pyhalbe.HICANN` that scripts write into a chip's configuration."""

import enum

from ._coordinates import Number


class SynapseWeight(Number):
    END = 16


class SynapseDecoder(Number):
    END = 16


class GmaxDiv(Number):
    FIRST, END = 2, 31


# The floating gates of a block, and those of a neuron circuit.
shared_parameter = enum.Enum(
    "shared_parameter",
    "V_reset int_op_bias V_dllres V_bout V_bexp V_fac I_breset V_dep I_bstim V_thigh V_gmax3 V_tlow V_gmax0 "
    "V_clra V_clrc V_gmax1 V_stdf V_gmax2 V_m V_bstdf V_dtc V_br V_ccas",
)
neuron_parameter = enum.Enum(
    "neuron_parameter",
    "E_l E_syni E_synx I_bexp I_convi I_convx I_fire I_gl I_gladapt I_intbbi I_intbbx I_pl I_radapt "
    "I_rexp I_spikeamp V_exp V_syni V_syntci V_syntcx V_synx V_t V_convoffi V_convoffx",
)

KINDS = (SynapseWeight, SynapseDecoder, GmaxDiv, shared_parameter, neuron_parameter)
PARAMETERS = {**shared_parameter.__members__, **neuron_parameter.__members__}
