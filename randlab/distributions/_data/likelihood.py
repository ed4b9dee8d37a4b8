"""The one likelihood of exact, weighted, rounded and censored observations."""

from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize

from randlab._types import Floats
from randlab.distributions._data.observations import Observations

# A difference of tails that is less than this share of them has lost too many digits.
CANCELLED = 1e-6
UNDERFLOWING = 1e-290


class Evaluable(Protocol):
    """What the likelihood needs of a law."""

    discrete: bool

    def cdf(self, x: ArrayLike) -> Any: ...
    def sf(self, x: ArrayLike) -> Any: ...
    def _log_density_anywhere(self, x: ArrayLike) -> Any: ...


def tails(law: Evaluable, x: Floats) -> tuple[Floats, Floats]:
    """The cdf and the survival function, each with its relative accuracy."""
    x = np.floor(x) if law.discrete else x
    below = law.cdf(x)
    above = 1 - below
    far = above < 0.01
    above[far] = law.sf(x[far])
    return below, above


def between(low_cdf: Floats, low_sf: Floats, high_cdf: Floats, high_sf: Floats) -> Floats:
    """The probabilities of intervals, as differences of their smaller tails."""
    return np.maximum(np.where(high_cdf < low_sf, high_cdf - low_cdf, low_sf - high_sf), 0)


class Likelihood:
    """The log likelihood of observations, as a function of the law.

    An exact value counts by its density or probability, and a censored one by the probability of
    its interval. A rounded value counts by the probability of its interval over the step. So the
    figure is the probability on whole numbers, and tends to the density as the step shrinks.
    """

    def __init__(self, observed: Observations) -> None:
        low, high, weights = observed.rows()
        # A step may be too small to tell its value's bounds apart.
        exact = low == high
        self._points = low[exact]
        self._low, self._high = low[~exact], high[~exact]
        self._weights = np.append(weights[exact], weights[~exact])
        self._edges, places = np.unique(np.append(self._low, self._high), return_inverse=True)
        self._first, self._last = np.split(places, 2)
        rounded = ~exact[: observed.values.size]
        self._log_steps = float(observed.counts[rounded] @ np.log(observed.steps[rounded]))
        self._holds_zero = np.append(self._points == 0, (self._low < 0) & (self._high >= 0))

    def __call__(self, law: Evaluable) -> float:
        return float(self._weights @ self._terms(law)) - self._log_steps

    def inflated(self, law: Evaluable) -> tuple[float, float]:
        """The log likelihood of ``ZeroInflated(law, p)`` at the best p, and that p."""
        terms, zero = self._terms(law), self._holds_zero
        if not law.discrete:
            # A density gives no probability to an exact zero.
            terms[: self._points.size][self._points == 0] = -np.inf
        own, weights = np.exp(terms[zero]), self._weights[zero]
        others = self._weights[~zero].sum()

        def slope(p: float) -> Any:
            return (1 - p) * (weights @ ((1 - own) / (p + (1 - p) * own))) - others

        # The likelihood is concave in p, and highest at or below the share of possible zeros.
        most = float(weights.sum() / self._weights.sum())
        least = most * 1e-15
        if not slope(least) > 0:
            p = 0.0
        else:
            p = most if slope(most) >= 0 else optimize.brentq(slope, least, most, xtol=least)
        terms += np.log1p(-p)
        terms[zero] = np.logaddexp(terms[zero], np.log(p))
        return float(self._weights @ terms) - self._log_steps, p

    def _terms(self, law: Evaluable) -> Floats:
        at_points = law._log_density_anywhere(self._points) if self._points.size else []
        return np.append(at_points, self._log_intervals(law) if self._low.size else [])

    def _log_intervals(self, law: Evaluable) -> Floats:
        below, above = tails(law, self._edges)
        low_sf, high_cdf = above[self._first], below[self._last]
        mass = between(below[self._first], low_sf, high_cdf, above[self._last])
        terms: Floats = np.log(mass)
        lower, tail = high_cdf < low_sf, np.minimum(high_cdf, low_sf)
        lost = (mass < CANCELLED * tail) | (mass < UNDERFLOWING)
        if lost.any():
            terms[lost] = _log_mass_by_density(law, self._low[lost], self._high[lost], lower[lost])
        return terms


def _log_mass_by_density(law: Evaluable, low: Floats, high: Floats, lower: Any) -> Any:
    """For narrow or remote intervals, over which the log density is as good as straight."""
    if law.discrete:
        # The probabilities fall about geometrically from the count that is nearest to the centre.
        low, high = np.floor(low), np.floor(high)
        near = law._log_density_anywhere(np.where(lower, high, low + 1))
        far = law._log_density_anywhere(np.where(lower, high - 1, low + 2))
        reach = np.ones_like(low)
    else:
        start, inwards = np.where(lower, high, low), np.where(lower, -1.0, 1.0)
        reach = np.minimum((high - low) / 2, 1e-6 * np.abs(start) + UNDERFLOWING)
        near = law._log_density_anywhere(start)
        far = law._log_density_anywhere(start + inwards * reach)
    decay, width = (near - far) / reach, high - low
    length = np.where(np.abs(decay * width) > 1e-12, -np.expm1(-decay * width) / decay, width)
    if law.discrete:
        length *= np.where(np.abs(decay) > 1e-12, decay / -np.expm1(-decay), 1)
    return np.nan_to_num(near + np.log(length), nan=-np.inf, posinf=-np.inf, neginf=-np.inf)
