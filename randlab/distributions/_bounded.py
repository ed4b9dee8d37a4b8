"""Continuous laws between bounds."""

import math
from functools import cached_property
from typing import Any, Self

import numpy as np
from scipy import special, stats

from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Continuous, Law
from randlab.distributions._data import refuse_values
from randlab.distributions._fitting import Fittable, Location
from randlab.distributions._solvers import positive_root
from randlab.distributions._special import (
    digamma_step,
    log_beta_density,
    mean_and_deviation,
    simplex_moment,
)


class Uniform(Continuous, Fittable):
    """The uniform law between `low` and `high`."""

    _sampler_method = "uniform"

    def __init__(self, low: float = 0.0, high: float = 1.0) -> None:
        low, high = check.finite("low", low), check.finite("high", high)
        self._width = check.positive("high - low", high - low)
        super().__init__(low=low, high=high)

    def support(self) -> tuple[float, float]:
        return self._values[0], self._values[1]

    def _freeze(self) -> Any:
        return stats.uniform(self._values[0], self._width)

    def _sf(self, x: Floats) -> Any:
        return (self._values[1] - x) / self._width

    def _moment(self, k: int) -> Any:
        return simplex_moment(k, *self._values)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        if mean == 0:
            raise cls._infeasible("a mean other than 0", mean, scv)
        reach = abs(mean) * math.sqrt(3 * scv)
        return cls(mean - reach, mean + reach)

    @classmethod
    def _fit(cls, x: Floats, method: str, loc: Location, options: dict[str, int]) -> Law:
        """A given `loc` holds the lower bound."""
        mean, deviation = mean_and_deviation(x)
        if loc is None or isinstance(loc, str):
            reach = math.sqrt(3) * deviation
            return cls(x.min(), x.max()) if method == "mle" else cls(mean - reach, mean + reach)
        refuse_values(x, x < loc, f"below loc = {loc:g}, outside the support of Uniform")
        return cls(loc, x.max() if method == "mle" else 2 * mean - loc)


class Triangular(Continuous):
    """The law whose density rises straight from `left` to `mode` and falls straight to `right`."""

    _sampler_method = "triangular"

    def __init__(self, left: float, mode: float, right: float) -> None:
        left, right = check.finite("left", left), check.finite("right", right)
        self._width = check.positive("right - left", right - left)
        if not left <= check.number("mode", mode) <= right:
            raise ValueError(f"mode must be in [left, right] = [{left}, {right}], got {mode}")
        super().__init__(left=left, mode=float(mode), right=right)

    def support(self) -> tuple[float, float]:
        return self._values[0], self._values[2]

    def _freeze(self) -> Any:
        left, mode, _ = self._values
        return stats.triang((mode - left) / self._width, left, self._width)

    def _sf(self, x: Floats) -> Any:
        _, mode, right = self._values
        return stats.triang.cdf(-x, (right - mode) / self._width, -right, self._width)

    def _moment(self, k: int) -> Any:
        return simplex_moment(k, *self._values)


class Beta(Continuous, Fittable):
    """The beta law on (0, 1), with density proportional to ``x**(a - 1) * (1 - x)**(b - 1)``."""

    _sampler_method = "beta"
    _domain = ("(", 0, 1, ")")

    def __init__(self, a: float, b: float) -> None:
        super().__init__(a=check.positive("a", a), b=check.positive("b", b))

    def _freeze(self) -> Any:
        return stats.beta(*self._values)

    def _log_density(self, x: Floats) -> Any:
        return log_beta_density(x, 1 - x, *self._values)

    def _moment(self, k: int) -> Any:
        a, b = self._values
        return np.prod((a + np.arange(k)) / (a + b + np.arange(k)))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean < 1, "0 < mean < 1", mean, scv)
        limit = (1 - mean) / mean
        cls._require(scv < limit, f"scv < (1 - mean) / mean = {limit:.10g}", mean, scv)
        total = limit / scv - 1
        return cls(mean * total, (1 - mean) * total)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean_log, mean_log_complement = np.log(x).mean(), np.log1p(-x).mean()
        odds = np.mean(1 - x) / x.mean()

        def best_b(a: float) -> float:
            return positive_root(lambda b: digamma_step(b, a) + mean_log_complement, a * odds)

        a = positive_root(lambda a: digamma_step(a, best_b(a)) + mean_log, 1.0)
        return cls(a, best_b(a))


class TruncatedNormal(Continuous):
    """A normal law with mean `loc` and deviation `scale`, given that it lies in [low, high].

    The bounds are in the data's units, and may be infinite.
    """

    _sampler_method = "truncated_normal"

    # Moments leave out the part where the log density has fallen by more than this.
    _NEGLIGIBLE = 200.0

    def __init__(self, low: float, high: float, loc: float = 0.0, scale: float = 1.0) -> None:
        low, high = check.number("low", low), check.number("high", high)
        if not low < high:
            raise ValueError(f"low must be below high, got {low} and {high}")
        loc, scale = check.finite("loc", loc), check.positive("scale", scale)
        super().__init__(low=low, high=high, loc=loc, scale=scale)

    def support(self) -> tuple[float, float]:
        return self._values[0], self._values[1]

    def _freeze(self) -> Any:
        low, high, loc, scale = self._values
        return stats.truncnorm((low - loc) / scale, (high - loc) / scale, loc, scale)

    @cached_property
    def _quadrature(self) -> tuple[float, Floats, Floats]:
        """The mode, and offsets from it with weights. Closed forms cancel far out in a tail."""
        low, high, loc, scale = self._values
        mode = min(max(loc, low), high)
        z = (mode - loc) / scale
        reach = 2 * self._NEGLIGIBLE / (abs(z) + math.hypot(z, math.sqrt(2 * self._NEGLIGIBLE)))
        first, last = max(-reach, (low - mode) / scale), min(reach, (high - mode) / scale)
        nodes, weights = special.roots_legendre(128)
        t = (first + last) / 2 + (last - first) / 2 * nodes
        weights = weights * np.exp(-t * (z + t / 2))
        return mode, scale * t, weights / weights.sum()

    def _moment(self, k: int) -> Any:
        mode, offsets, weights = self._quadrature
        return math.fsum(weights * (mode + offsets) ** k)

    def _var(self) -> Any:
        _, offsets, weights = self._quadrature
        return weights @ (offsets - weights @ offsets) ** 2
