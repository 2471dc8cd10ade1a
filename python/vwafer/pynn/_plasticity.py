"""PyNN's STDP as settings of the chips' update controller, and how far those are from PyNN's rule."""

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np

from .._core import ron
from ._arrays import Floats

if TYPE_CHECKING:
    from ._projections import Projection

# The interval of the spike pair in which the controller's threshold is given.
STANDARD_PAIR_MS = 10.0
LEVELS = 15
MOST_PAIRS = 1000
# Each `w_max` takes rows of its own, so a projection can have only a few.
MOST_MAXIMA = 16
SENSOR_RANGE_MS = (0.1, 1e6)
# The rate of the two Poisson trains for which a warning states how much the sensors miss.
USUAL_RATE_HZ = 10.0
# By weight dependence: the exponents of potentiation and of depression.
EXPONENTS = {"Additive": (0.0, 0.0), "Multiplicative": (1.0, 1.0), "VanRossum": (0.0, 1.0)}
RULE = ("A_plus", "A_minus", "tau_plus", "tau_minus")


def exponents(projection: "Projection") -> tuple[Any, Any]:
    """The powers of the room above and below a weight with which potentiation and depression grow."""
    kind, asked = projection.synapse_type.weight_dependence.kind, projection._asked
    return EXPONENTS.get(kind) or (asked["mu_plus"], asked["mu_minus"])


def _values(projections: Sequence["Projection"], name: str) -> Floats:
    return np.concatenate([projection._asked[name] for projection in projections])


def obstacle(projections: Sequence["Projection"]) -> str | None:
    """Why the controller cannot learn as these projections ask, or None if it can."""
    kinds = {projection.synapse_type.weight_dependence.kind for projection in projections}
    if len(kinds) > 1:
        return "the chip has one rule for all plastic synapses, but their `weight_dependence` differs"
    rule = {name: _values(projections, name) for name in RULE}
    if kinds == {"Guetig"}:
        rule |= {name: _values(projections, name) for name in ("mu_plus", "mu_minus")}
    for name, values in rule.items():
        if np.ptp(values):
            return (
                "the chip has one rule for all plastic synapses, "
                f"but `{name}` goes from {values.min():g} to {values.max():g}"
            )
    up, down, *times_ms = (rule[name][0] for name in RULE)
    if kinds == {"Guetig"} and rule["mu_plus"][0] != rule["mu_minus"][0]:
        return "the chip's tables are built with one exponent, but `mu_plus` differs from `mu_minus`"
    if min(up, down) < 0 or max(up, down) > 100 or (kinds != {"VanRossum"} and down > 100 * up):
        return f"on the chip `A_minus` lies from 0 to 100 times `A_plus`, but they are {down:g} and {up:g}"
    if min(times_ms) < SENSOR_RANGE_MS[0] or max(times_ms) > SENSOR_RANGE_MS[1]:
        return "on the chip `tau_plus` and `tau_minus` lie from {:g} to {:g} ms".format(*SENSOR_RANGE_MS)
    if _values(projections, "w_min").any():
        return "the levels of a synapse on the chip start at 0, but `w_min` is above 0"
    if any(len(np.unique(projection._asked["w_max"])) > MOST_MAXIMA for projection in projections):
        return f"each `w_max` takes rows of its own on the chip, and a projection has over {MOST_MAXIMA}"
    if any(values.any() for projection in projections for values in projection._initial.values()):
        return "the chip's correlation sensors start empty, but `M` or `P` is initialised"
    return None


def long_term(projections: Sequence["Projection"], is_rounded: bool) -> dict[str, Any]:
    """The `plasticity` of a network with these STDP projections, for which there is no `obstacle`."""
    first = projections[0]
    kind, powers = first.synapse_type.weight_dependence.kind, [np.max(one) for one in exponents(first)]
    up, down, tau_plus, tau_minus = (float(first._asked[name][0]) for name in RULE)
    rule = {"c_p": up, "c_d": down} if kind == "VanRossum" else {"lambda": up, "alpha": down / (up or 1)}
    if kind == "Guetig":
        rule["mu"] = float(powers[0])

    # An update stands for the fewest pairs that move a middling weight by a level either way, so that rounding
    # loses no update. Continuous weights lose none, so there the stronger side sets the pace.
    steps = [size * 0.5**power for size, power in zip((up, down), powers, strict=True) if size]
    step = (min if is_rounded else max)(steps or [1.0]) * math.exp(-STANDARD_PAIR_MS / tau_plus)
    return {
        "rule": kind + ron(rule),
        "pairs": math.ceil(1 / max(LEVELS * step, 1 / MOST_PAIRS)),
        "tau_causal_ms": tau_plus,
        "tau_acausal_ms": tau_minus,
    }


def difference(projections: Sequence["Projection"], pairs: Any, shift_ms: float) -> str:
    """The text of the warning on how the controller's learning differs from PyNN's rule.

    `shift_ms` is by how much the sensors' interval from a presynaptic to a postsynaptic spike is the shorter.
    """
    up, down, *times_ms = (float(projections[0]._asked[name][0]) for name in RULE)
    # Between Poisson trains, a pair is one of neighbours only if neither train has a spike in between.
    missed = 1 - 1 / (1 + 2e-3 * USUAL_RATE_HZ * max(times_ms))
    lag = min(float(pairs) * max(up, down) * math.exp(-STANDARD_PAIR_MS / times_ms[0]), 1)
    timing = f"It times each pair up to {abs(shift_ms):.3g} ms off, whatever `dendritic_delay_fraction` is. "
    return (
        f"STDP on the chip pairs only neighbouring spikes, and so misses up to {missed:.0%} of what PyNN's rule "
        f"adds up between Poisson trains of {USUAL_RATE_HZ:g} Hz. {timing if abs(shift_ms) > 1e-6 else ''}"
        f"It changes a weight only after about {pairs} pairs, by up to {lag:.0%} of `w_max` at once. "
        "setup(host_stdp=True) follows PyNN's rule instead"
    )
