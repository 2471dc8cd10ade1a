"""PyNN's STDP rule, worked out on the host from the spikes of a run."""

from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import NDArray

from ._arrays import Floats, Integers
from ._plasticity import exponents

if TYPE_CHECKING:
    from ._projections import Projection

# The host writes what it has learnt into the synapses at each multiple of this time.
UPDATE_MS = 10.0
# Times are counted in steps. Rounding them to this many decimals makes equal times compare as equal.
DECIMALS = 6


class Side:
    """Finds the connections of a projection by the cell at one of their ends."""

    def __init__(self, ids: Integers, lags: Floats) -> None:
        """`lags` has each connection's steps from a spike of that cell to its arrival at the synapse."""
        self._order = np.argsort(ids, kind="stable")
        self._ids, self._lags = ids[self._order], lags

    def arrivals(self, ids: Integers, steps: Floats) -> tuple[Integers, Floats]:
        """The connection and the step of each arrival of these spikes at a synapse."""
        firsts = np.searchsorted(self._ids, ids)
        counts = np.searchsorted(self._ids, ids, side="right") - firsts
        places = np.arange(counts.sum()) + np.repeat(firsts - (np.cumsum(counts) - counts), counts)
        connections = self._order[places]
        return connections, (np.repeat(steps, counts) + self._lags[connections]).round(DECIMALS)


class Learner:
    """The weights of one projection, under a rule in which each spike pairs with all earlier ones."""

    def __init__(self, projection: "Projection", timestep: float) -> None:
        self._projection, self._timestep = projection, timestep
        self.weights = projection._asked["weight"].copy()
        delays, dendritic = (
            projection._delay_steps(),
            projection._asked["dendritic_delay_fraction"],
        )
        sources, targets = projection._ids()
        self._pre, self._post = Side(sources, (1 - dendritic) * delays), Side(targets, dendritic * delays)
        # By connection: the step of its latest arrival of either side, and of its latest postsynaptic one.
        self._latest, self._latest_post = np.zeros(len(projection)), np.full(len(projection), -np.inf)
        # By connection: the sums over its earlier arrivals of each side, each of which decays from 1.
        self._pre_traces, self._post_traces = np.zeros((2, len(projection)))
        # PyNN's initial `P` and `M` add to potentiation and depression, and decay from time zero on.
        self._initial = [projection._initial.get(name, np.zeros(len(projection))) for name in ("P", "M")]
        # The arrivals that are still to come: their connections, their steps, and whether they are presynaptic.
        self._waiting = np.empty(0, dtype=np.int64), np.empty(0), np.empty(0, dtype=bool)

    def learn(self, ids: Integers, times_ms: Floats, now_ms: float) -> None:
        """Takes the spikes of all cells since the previous call, and brings the weights up to `now_ms`."""
        fired = np.ceil((times_ms / self._timestep).round(DECIMALS))
        (pres, pre_steps), (posts, post_steps) = (
            side.arrivals(ids, fired) for side in (self._pre, self._post)
        )
        connections = np.concatenate([self._waiting[0], pres, posts])
        steps = np.concatenate([self._waiting[1], pre_steps, post_steps])
        is_pre = np.concatenate([self._waiting[2], np.arange(len(pres) + len(posts)) < len(pres)])
        is_due = steps <= round(now_ms / self._timestep, DECIMALS)
        self._waiting = connections[~is_due], steps[~is_due], is_pre[~is_due]

        due = np.flatnonzero(is_due)
        due = due[np.lexsort((is_pre[due], steps[due], connections[due]))]
        # Each round takes the next arrival of every connection, so that no connection occurs twice in it.
        rounds = np.arange(len(due)) - np.searchsorted(connections[due], connections[due])
        for number in range(rounds.max(initial=-1) + 1):
            own = due[rounds == number]
            self._arrive(connections[own], steps[own], is_pre[own])

    def _arrive(self, which: Integers, steps: Floats, is_pre: NDArray[np.bool_]) -> None:
        rule = {name: values[which] for name, values in self._projection._asked.items()}
        up, down = (power[which] if np.ndim(power) else power for power in exponents(self._projection))
        times_ms, passed_ms = steps * self._timestep, (steps - self._latest[which]) * self._timestep
        pres = self._pre_traces[which] * np.exp(-passed_ms / rule["tau_plus"])
        posts = self._post_traces[which] * np.exp(-passed_ms / rule["tau_minus"])
        potentiation = rule["A_plus"] * pres + self._initial[0][which] * np.exp(-times_ms / rule["tau_plus"])
        # Two spikes that arrive at the same instant do not pair.
        earlier = posts - (self._latest_post[which] == steps)
        depression = (
            self._initial[1][which] * np.exp(-times_ms / rule["tau_minus"]) - rule["A_minus"] * earlier
        )

        weights, least, most = self.weights[which], rule["w_min"], rule["w_max"]
        above, below = ((room / most).clip(0) for room in (most - weights, weights - least))
        change = np.where(is_pre, depression * below**down, potentiation * above**up)
        self.weights[which] = (weights + most * change).clip(least, most)

        self._pre_traces[which], self._post_traces[which] = pres + is_pre, posts + ~is_pre
        self._latest[which] = steps
        self._latest_post[which[~is_pre]] = steps[~is_pre]
