"""The cell types, and their parameters as fields of a population."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from pyNN.errors import InvalidParameterValueError
from pyNN.standardmodels import build_translations, cells

from ._arrays import Floats, checked
from ._limits import warn


def same_names(*names: str) -> Any:
    """Values stay in PyNN's units until they are mapped, so that `get` returns exactly what was set."""
    return build_translations(*((name, name) for name in names))


class IF_cond_exp(cells.IF_cond_exp):
    __doc__ = cells.IF_cond_exp.__doc__
    translations = same_names(*cells.IF_cond_exp.default_parameters)


class EIF_cond_exp_isfa_ista(cells.EIF_cond_exp_isfa_ista):
    __doc__ = cells.EIF_cond_exp_isfa_ista.__doc__
    translations = same_names(*cells.EIF_cond_exp_isfa_ista.default_parameters)


class IF_facets_hardware1(cells.IF_facets_hardware1):
    __doc__ = cells.IF_facets_hardware1.__doc__
    translations = same_names(*cells.IF_facets_hardware1.default_parameters)


class SpikeSourceArray(cells.SpikeSourceArray):
    __doc__ = cells.SpikeSourceArray.__doc__
    translations = same_names(*cells.SpikeSourceArray.default_parameters)


class SpikeSourcePoisson(cells.SpikeSourcePoisson):
    __doc__ = cells.SpikeSourcePoisson.__doc__
    translations = same_names(*cells.SpikeSourcePoisson.default_parameters)


NEURONS = (IF_cond_exp, EIF_cond_exp_isfa_ista, IF_facets_hardware1)
SOURCES = (SpikeSourceArray, SpikeSourcePoisson)

# Each parameter's field, and the factor to its unit.
FIELDS = {
    "cm": ("c_m_pF", 1e3),
    "g_leak": ("g_leak_nS", 1.0),
    "v_rest": ("e_leak_mV", 1.0),
    "v_thresh": ("v_thresh_mV", 1.0),
    "v_reset": ("v_reset_mV", 1.0),
    "tau_refrac": ("t_ref_ms", 1.0),
    "e_rev_E": ("e_exc_mV", 1.0),
    "e_rev_I": ("e_inh_mV", 1.0),
    "tau_syn_E": ("tau_syn_exc_ms", 1.0),
    "tau_syn_I": ("tau_syn_inh_ms", 1.0),
    "i_offset": ("i_offset_pA", 1e3),
    "v": ("v_start_mV", 1.0),
    "delta_T": ("adex.delta_t_mV", 1.0),
    "v_spike": ("adex.v_peak_mV", 1.0),
    "a": ("adex.a_nS", 1.0),
    "b": ("adex.b_pA", 1e3),
    "tau_w": ("adex.tau_w_ms", 1.0),
}
# What IF_facets_hardware1 does not let a script set.
FIXED = {"cm": 0.2, "tau_refrac": 1.0, "e_rev_E": 0.0}
POSITIVE = {"cm", "g_leak", "tau_m", "tau_syn_E", "tau_syn_I", "tau_w"}
NOT_NEGATIVE = {"tau_refrac", "delta_T", "rate", "start", "duration"}
MAY_BE_INFINITE = {
    "duration",
    "v_thresh",
    "v_spike",
    "tau_m",
    "tau_refrac",
    "tau_w",
    "tau_syn_E",
    "tau_syn_I",
}
# No voltage gets here.
OUT_OF_REACH_MV = 1e12
# The longest time constant and the least leak conductance that the solvers take.
LONGEST_MS, LEAST_LEAK_NS = 1e6, 1.000001e-3
# The smallest `delta_T` that the solvers take. Below the threshold its current is next to nothing.
SHARPEST_MV = 1e-3


def checked_parameter(name: str, values: Any, size: int) -> Any:
    """One value for each cell, apart from the script's own arrays."""
    if name != "spike_times":
        least, numbers = 0 if name in POSITIVE | NOT_NEGATIVE else -np.inf, np.asarray(values, dtype=float)
        is_never = np.isposinf(numbers) & (name in MAY_BE_INFINITE)
        checked(name, numbers[~is_never], least, may_equal=name not in POSITIVE)
        return np.full(size, numbers)
    trains = np.empty(size, dtype=object)
    for index, train in enumerate(values if isinstance(values, np.ndarray) else [values] * size):
        times = checked(name, train.value, 0).flatten()
        if (np.diff(times) < 0).any():
            raise InvalidParameterValueError(f"the `spike_times` of cell {index} must be in rising order")
        trains[index] = type(train)(times)
    return trains


def within_reach(label: str, parameters: Mapping[str, Floats]) -> dict[str, Floats]:
    """Cuts the huge times with which scripts say "never" to the longest that the solvers take, with a warning."""
    cut = dict(parameters)
    for name in [name for name in parameters if name.startswith("tau_")]:
        longest_ms = 1e3 * parameters["cm"] / LEAST_LEAK_NS if name == "tau_m" else LONGEST_MS
        cut[name] = np.minimum(parameters[name], longest_ms)
        if (is_cut := cut[name] < parameters[name]).any():
            cell = is_cut.argmax()
            warn(
                f"population '{label}', `{name}`: {parameters[name][cell]:g} ms became {cut[name][cell]:.3g} in "
                f"neuron {cell}, which is the longest that can be had; keep a run far shorter than that"
            )
    return cut


def population_fields(parameters: Mapping[str, Floats]) -> dict[str, Any]:
    given: dict[str, Any] = {**FIXED, **parameters}
    if "tau_m" in given:
        given["g_leak"] = 1e3 * given["cm"] / given.pop("tau_m")
    if "delta_T" in given:
        # With a slope of 0, PyNN's cell fires at `v_thresh`.
        given["v_spike"] = np.where(given["delta_T"] == 0, given["v_thresh"], given["v_spike"])
        given["delta_T"] = np.maximum(given["delta_T"], SHARPEST_MV)
    for name in {"v_thresh", "v_spike"} & given.keys():
        given[name] = np.minimum(given[name], OUT_OF_REACH_MV)
    fields: dict[str, Any] = {}
    for name, values in given.items():
        path, factor = FIELDS[name]
        part, _, field = path.rpartition(".")
        scaled = np.atleast_1d(values) * factor
        owner = fields.setdefault(part, {}) if part else fields
        owner[field] = scaled[0] if (scaled == scaled[0]).all() else scaled
    return fields
