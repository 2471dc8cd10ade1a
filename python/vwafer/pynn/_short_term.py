"""PyNN's Tsodyks-Markram synapses as settings of the synapse drivers, and how far those are from PyNN's."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from .._core import ron
from ._arrays import Floats, Integers
from ._limits import HardwareLimitError

# The values that define a synapse's dynamics. `tau_syn` is that of its target, and `u` is the initial use.
DYNAMICS = ("U", "tau_rec", "tau_facil", "tau_syn", "u")
# The rates of the regular trains on which a driver's release is compared with PyNN's.
RATES_HZ = np.array([1.0, 2, 5, 10, 20, 50, 100])
SHORTEST_MS = 1e-9


def textbook_setting(values: Mapping[str, float]) -> str:
    """The `stp` of a projection whose drivers follow PyNN's equations, which only ideal drivers can."""
    fields = {"utilisation": values["U"], "start_use": values["u"]}
    return "TsodyksMarkram" + ron(fields | {f"{name}_ms": values[name] for name in DYNAMICS[1:4]})


def driver_values(label: str, asked: Mapping[str, float], timestep: float) -> dict[str, float]:
    """The nearest dynamics that a real driver has. It has one mechanism, so one time constant becomes 0."""
    U, tau_rec, tau_facil = asked["U"], asked["tau_rec"], asked["tau_facil"]
    if not 0 < U <= 1:
        raise HardwareLimitError(f"projection '{label}': `U` must be above 0 and at most 1, not {U:g}")
    if asked["u"]:
        raise HardwareLimitError(f"projection '{label}': `u` starts at 0 in a real driver; leave it at 0")
    # A facilitation that is over within a step is none, unless there is no depression either.
    if tau_facil == 0 or tau_facil <= timestep < tau_rec:
        return {**asked, "tau_facil": 0.0, "tau_syn": 0.0}
    if tau_rec <= timestep:
        return {**asked, "tau_rec": 0.0, "tau_syn": 0.0}
    raise HardwareLimitError(
        f"projection '{label}': a real driver depresses or facilitates, but not both; "
        'set `tau_facil` to 0, or `tau_rec` to at most the timestep, or use preset="Ideal"'
    )


def driver_setting(values: Mapping[str, float]) -> tuple[str, float]:
    """The `stp` of a projection whose real drivers have these dynamics, and the factor on its weights."""
    U = values["U"]
    if values["tau_facil"] == 0:
        return "Depression" + ron({"utilisation": U, "tau_rec_ms": max(values["tau_rec"], 1e-3)}), U
    # The release goes from U to 1, and a driver can at most double a weight.
    factor = max(U, 0.5)
    slope = (1 - U) / factor
    offset = (1 - U / factor) / slope if U < factor else 0.0
    settings = {"utilisation": U, "tau_rec_ms": values["tau_facil"], "lambda": slope, "offset": offset}
    return "Facilitation" + ron(settings), factor


def grouped(rows: Floats, most: int) -> Integers:
    """The group of each row of dynamics, among at most `most` groups of similar rows.

    The group with the widest ratio in any column is cut in two there, until there are enough groups.
    """
    logarithms, groups = np.log(rows + 1e-3), np.zeros(len(rows), dtype=np.int64)
    for new in range(1, most):
        widths = np.array([np.ptp(logarithms[groups == group], axis=0) for group in range(new)])
        if not widths.any():
            break
        widest, column = np.unravel_index(widths.argmax(), widths.shape)
        values = logarithms[groups == widest, column]
        groups[(groups == widest) & (logarithms[:, column] > (values.min() + values.max()) / 2)] = new
    return groups


def _release(values: Mapping[str, Any]) -> Floats:
    """The share of its weight that each synapse conducts in the end, in a regular train of each rate.

    In PyNN's model, resources begin to recover only once their conductance has decayed with `tau_syn`.
    """
    U, tau_rec, tau_facil, tau_syn = (np.maximum(values[name], SHORTEST_MS) for name in DYNAMICS[:4])
    intervals = 1e3 / RATES_HZ[:, None]
    tau_rec = tau_rec * (1 + 1e-6 * (tau_rec == tau_syn))
    use = U / (1 - (1 - U) * np.exp(-intervals / tau_facil))
    inactive, active = np.exp(-intervals / tau_rec), np.exp(-intervals / tau_syn)
    # This is what all earlier releases of size 1 still hold back.
    held = (tau_rec * inactive / (1 - inactive) - tau_syn * active / (1 - active)) / (tau_rec - tau_syn)
    release: Floats = use / (1 + use * held)
    return release


def release_error(asked: Mapping[str, Floats], own: Mapping[str, float]) -> tuple[float, float]:
    """The largest share by which a driver's steady release exceeds PyNN's or falls short, and at which Hz."""
    excess = _release(own) / _release(asked) - 1
    rate, synapse = np.unravel_index(abs(excess).argmax(), excess.shape)
    return float(excess[rate, synapse]), float(RATES_HZ[rate])
