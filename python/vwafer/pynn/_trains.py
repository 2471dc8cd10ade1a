"""The spike trains of a source population, whose parameters may change from run to run."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .._core import Train, ron
from ._arrays import Floats, Integers

# Of the emulator's time line.
END_MS = 1e10
# A listed train counts as lasting this long at least, so that one early spike is no high rate.
SHORTEST_MS = 100.0
VOLLEY_MS = 2.0
SPARE_HZ = 20.0
# Spikes that are asked for piece by piece are drawn ahead for at least this long.
AHEAD_MS = 200.0
# For all trains together: some 18 links. More would take drivers that the network needs.
ALL_SPARE_HZ = 8000.0


def spare_rate_hz(trains: int) -> float:
    """The rate that limited links are planned for at least, since a script may raise its rates between runs."""
    return min(SPARE_HZ, ALL_SPARE_HZ / max(trains, 1))


def expected_spikes(parameters: Mapping[str, Any], least_hz: float) -> str:
    """A stimulus that loads the links as these trains will, for the mapper to plan with."""
    if "rate" in parameters:
        return "Poisson" + ron({"rate_hz": np.maximum(parameters["rate"], least_hz)})
    trains = [train.value for train in parameters["spike_times"]]
    rates_hz = [1e3 * len(train) / max(np.ptp(train), SHORTEST_MS) if len(train) else 0.0 for train in trains]
    times = np.sort(np.concatenate(trains))
    densest = (np.searchsorted(times, times + VOLLEY_MS) - np.arange(len(times))).max(initial=0)
    # The mapper spreads regular trains over many links, since they fire together.
    return ("Regular" if densest > len(trains) / 2 else "Poisson") + ron(
        {"rate_hz": np.maximum(rates_hz, least_hz)}
    )


@dataclass
class Epoch:
    """A stretch of time with one set of parameters. It ends with `until_ms`."""

    parameters: Mapping[str, Any]
    seeds: list[int]
    after_ms: float
    until_ms: float = math.inf
    # A train remembers how far it has been played, so each is made only once.
    _trains: dict[int, Train] = field(default_factory=dict)

    def end(self, time_ms: float) -> None:
        self.until_ms = time_ms
        self._trains.clear()

    def train(self, index: int) -> Train:
        if index not in self._trains:
            self._trains[index] = self._new_train(index)
        return self._trains[index]

    def _new_train(self, index: int) -> Train:
        if "rate" in self.parameters:
            rate, start, duration = (self.parameters[name][index] for name in ("rate", "start", "duration"))
            start_ms, stop_ms = max(start, self.after_ms), min(start + duration, self.until_ms, END_MS)
            return Train.poisson(rate, min(start_ms, stop_ms), stop_ms, [*self.seeds, index])
        times = self.parameters["spike_times"][index].value
        return Train.listed(times[(times > self.after_ms) & (times <= min(self.until_ms, END_MS))])


class Trains:
    """Those of one segment."""

    def __init__(self, parameters: Mapping[str, Any], seeds: list[int]) -> None:
        self._seeds = seeds
        self._epochs = [Epoch(dict(parameters), [*seeds, 0], -math.inf)]
        # The cells and times of spikes that `between` has drawn ahead, in order of time, and how far they reach.
        self._ahead: tuple[Integers, Floats] = np.empty(0, dtype=np.int64), np.empty(0)
        self._ahead_until_ms = -math.inf

    def follow(self, parameters: Mapping[str, Any], now_ms: float) -> bool:
        """Returns whether they have changed. `set` replaces a parameter's array, and never writes into it."""
        last = self._epochs[-1]
        if all(parameters[name] is values for name, values in last.parameters.items()):
            return False
        last.end(now_ms)
        self._ahead_until_ms = -math.inf
        self._epochs.append(Epoch(dict(parameters), [*self._seeds, len(self._epochs)], now_ms))
        return True

    def after(self, index: int, time_ms: float) -> Iterator[Train]:
        """Those of one cell that reach beyond that time, the latest first."""
        for epoch in reversed(self._epochs):
            if epoch.until_ms < time_ms:
                return
            yield epoch.train(index)

    def times_ms(self, index: int, after_ms: float, until_ms: float) -> Floats:
        times = np.concatenate([train.times_ms(until_ms) for train in self.after(index, after_ms)][::-1])
        return times[times > after_ms]

    def between(self, after_ms: float, until_ms: float) -> tuple[Integers, Floats]:
        """The cells and times of all spikes in this stretch, which must follow that of the previous call."""
        if until_ms > self._ahead_until_ms:
            # A Poisson train is drawn from its start each time, so the reach doubles to keep the cost linear.
            last = self._epochs[-1]
            self._ahead_until_ms = until_ms + max(AHEAD_MS, until_ms - max(last.after_ms, 0))
            count = len(next(iter(last.parameters.values())))
            trains = [self.times_ms(index, after_ms, self._ahead_until_ms) for index in range(count)]
            times, cells = np.concatenate(trains), np.repeat(np.arange(count), list(map(len, trains)))
            order = np.argsort(times, kind="stable")
            self._ahead = cells[order], times[order]
        cells, times = self._ahead
        first, end = np.searchsorted(times, [after_ms, until_ms], side="right")
        return cells[first:end], times[first:end]
