"""Random numbers as PyNN 0.6 and 0.7 have them."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from pyNN.random import NumpyRNG as PresentRNG
from pyNN.random import RandomDistribution as PresentDistribution

from .._errors import Error

MOST_REDRAWS = 1000


class NumpyRNG(PresentRNG):  # type: ignore[misc]
    """Without a seed it takes one from NumPy's own generator, which the command has seeded."""

    def __init__(self, seed: int | None = None, parallel_safe: bool = True) -> None:
        super().__init__(np.random.randint(2**31) if seed is None else seed, parallel_safe)

    def next(self, n: int = 1, distribution: str = "uniform", parameters: Sequence[float] = ()) -> Any:
        return RandomDistribution(distribution, parameters, self).next(n)


def generator(rng: Any) -> Any:
    """What has NumPy's methods for drawing."""
    return np.random if rng is None else getattr(rng, "rng", rng)


class RandomDistribution:
    """A distribution of NumPy by name, with its parameters as a list. Later scripts name the parameters."""

    def __init__(
        self,
        distribution: str = "uniform",
        parameters: Sequence[float] = (),
        rng: Any = None,
        boundaries: Sequence[float] | None = None,
        constrain: str = "clip",
        **named: float,
    ) -> None:
        if constrain not in ("clip", "redraw"):
            raise Error(f"`constrain` is 'clip' or 'redraw', not {constrain!r}")
        if not (named or hasattr(np.random.RandomState, distribution)):
            raise Error(f"NumPy has no distribution {distribution!r}")
        self.name, self.parameters, self.rng = distribution, named or parameters, rng
        self.boundaries, self.constrain = boundaries, constrain

    def _draw(self, count: int) -> Any:
        if isinstance(self.parameters, dict):
            seeded = PresentRNG(generator(self.rng).randint(2**31))
            return PresentDistribution(self.name, rng=seeded, **self.parameters).next(count)
        return getattr(generator(self.rng), self.name)(*self.parameters, size=count)

    def next(self, n: int = 1) -> Any:
        """One number, or an array of several."""
        values = np.atleast_1d(self._draw(n))
        if self.boundaries is not None:
            values = self._bounded(values, min(self.boundaries), max(self.boundaries))
        return values[0] if n == 1 else values

    def _bounded(self, values: Any, low: float, high: float) -> Any:
        if self.constrain == "clip":
            return values.clip(low, high)
        for _ in range(MOST_REDRAWS):
            is_out = (values < low) | (values > high)
            if not is_out.any():
                return values
            values[is_out] = self._draw(is_out.sum())
        raise Error(f"hardly any value of this {self.name} distribution lies from {low:g} to {high:g}")
