"""PyNN's plastic synapses as settings of the drivers and of the update controller."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import ron
from ._arrays import Floats
from ._limits import HardwareLimitError

if TYPE_CHECKING:
    from ._projections import Projection

# The interval of the spike pair in which the controller's threshold is given.
STANDARD_PAIR_MS = 10.0
LEVELS = 15
MOST_PAIRS = 1000
# The regular trains on which short-term plasticity is compared with PyNN's.
RATES_HZ = np.array([1.0, 2, 5, 10, 20, 50, 100])
# Of a rule's step, at half of `w_max`: the exponents of one half for potentiation and depression.
EXPONENTS = {"Additive": (0, 0), "Multiplicative": (1, 1), "VanRossum": (0, 1)}


def driver_values(label: str, asked: Mapping[str, float], timestep: float, is_real: bool) -> dict[str, float]:
    """`U`, `tau_rec` and `tau_facil` with one of the two times at 0, since a driver has one mechanism."""
    U, tau_rec, tau_facil = asked["U"], asked["tau_rec"], asked["tau_facil"]
    if not 0 < U <= 1:
        raise HardwareLimitError(f"projection '{label}': `U` must be above 0 and at most 1, not {U:g}")
    depressing, facilitating = {**asked, "tau_facil": 0.0}, {**asked, "tau_rec": 0.0}
    # A facilitation that is over within a step is none, unless there is no depression either.
    if tau_facil == 0 or tau_facil <= timestep < tau_rec:
        return depressing
    if tau_rec <= timestep:
        return facilitating
    if is_real:
        raise HardwareLimitError(
            f"projection '{label}': a driver depresses or facilitates, but not both; "
            "set `tau_facil` to 0, or `tau_rec` to at most the timestep"
        )
    return min(
        depressing, facilitating, key=lambda own: abs(np.log(_release(**own) / _release(**asked))).sum()
    )


def short_term(U: float, tau_rec: float, tau_facil: float) -> tuple[str, float]:
    """The `stp` of a projection with these values of its drivers, and the factor on its weights."""
    if tau_facil == 0:
        return "Depression" + ron({"utilisation": U, "tau_rec_ms": max(tau_rec, 1e-3)}), U
    # The release goes from U to 1, and a driver can at most double a weight.
    factor = max(U, 0.5)
    slope = (1 - U) / factor
    offset = (1 - U / factor) / slope if U < factor else 0.0
    settings = {"utilisation": U, "tau_rec_ms": tau_facil, "lambda": slope, "offset": offset}
    return "Facilitation" + ron(settings), factor


def _release(U: float, tau_rec: float, tau_facil: float, tau_syn: float = 0.0) -> Floats:
    """The share of its weight that a synapse conducts in the end, in a regular train of each of the rates.

    In PyNN's model, resources begin to recover only once their conductance has decayed with `tau_syn`.
    A driver has no such third state.
    """
    intervals = 1e3 / RATES_HZ
    tau_rec, tau_facil, tau_syn = (max(tau, 1e-9) for tau in (tau_rec, tau_facil, tau_syn))
    tau_rec *= 1 + 1e-6 * (tau_rec == tau_syn)
    use = U / (1 - (1 - U) * np.exp(-intervals / tau_facil))
    inactive, active = np.exp(-intervals / tau_rec), np.exp(-intervals / tau_syn)
    # What all earlier releases of size 1 still hold back.
    held = (tau_rec * inactive / (1 - inactive) - tau_syn * active / (1 - active)) / (tau_rec - tau_syn)
    release: Floats = use / (1 + use * held)
    return release


def short_term_error(values: Mapping[str, float], tau_syn: float) -> tuple[float, float]:
    """The share by which a driver's steady release is furthest from PyNN's, and the rate in Hz at which it is."""
    asked, own = (
        {name: values[prefix + name] for name in ("U", "tau_rec", "tau_facil")} for prefix in ("", "driver_")
    )
    excess = _release(**own) / _release(**asked, tau_syn=tau_syn) - 1
    worst = abs(excess).argmax()
    return float(excess[worst]), float(RATES_HZ[worst])


def _shared(projections: Sequence["Projection"], name: str) -> float:
    values = {value for projection in projections for value in set(projection._asked[name].tolist())}
    if len(values) > 1:
        raise HardwareLimitError(
            f"all plastic synapses share one rule, but `{name}` goes from {min(values):g} to {max(values):g}"
        )
    return float(values.pop())


def long_term(projections: Sequence["Projection"], is_rounded: bool) -> dict[str, Any]:
    """The `plasticity` of a network with these STDP projections."""
    kinds = {projection.synapse_type.weight_dependence.kind for projection in projections}
    if len(kinds) > 1:
        raise HardwareLimitError("all plastic synapses share one rule, but their `weight_dependence` differs")
    kind = kinds.pop()
    up, down, tau_plus, tau_minus = (
        _shared(projections, name) for name in ("A_plus", "A_minus", "tau_plus", "tau_minus")
    )
    if any(projection._asked["w_min"].any() for projection in projections):
        raise HardwareLimitError("the levels of a synapse start at 0, so `w_min` must be 0")
    if min(up, down) < 0 or (kind != "VanRossum" and down > 100 * up):
        raise HardwareLimitError(
            f"`A_minus` must lie from 0 to 100 times `A_plus`, but they are {down:g} and {up:g}"
        )
    rule = {"c_p": up, "c_d": down} if kind == "VanRossum" else {"lambda": up, "alpha": down / (up or 1)}
    if kind == "Guetig":
        rule["mu"] = _shared(projections, "mu_plus")
        if rule["mu"] != _shared(projections, "mu_minus"):
            raise HardwareLimitError(
                "the tables are built with one exponent, so `mu_plus` must be `mu_minus`"
            )

    # The fewest pairs that move a middling weight by a level either way, so that rounding loses no update.
    # Continuous weights lose none, so there the stronger side sets the pace.
    exponents = EXPONENTS.get(kind) or (rule["mu"], rule["mu"])
    steps = [size * 0.5**exponent for size, exponent in zip((up, down), exponents, strict=True) if size]
    step = (min if is_rounded else max)(steps or [1.0]) * math.exp(-STANDARD_PAIR_MS / tau_plus)
    return {
        "rule": kind + ron(rule),
        "pairs": math.ceil(1 / max(LEVELS * step, 1 / MOST_PAIRS)),
        "tau_causal_ms": tau_plus,
        "tau_acausal_ms": tau_minus,
    }
