"""Probabilities of the hypergeometric law, at a cost that does not grow with the urn."""

import math
from itertools import accumulate
from typing import Any

import numpy as np

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.distributions._numerics.quadrature import falling_integral, midpoint_correction
from randlab.distributions._numerics.special import deviance, log_gamma_peak

# Up to this standard deviation tails are tabulated. Beyond it the probabilities vary so slowly that
# an integral gives their sum to 1e-11 in the farthest tail, and to rounding in the body.
WIDEST_TABLE = 500.0
# The mode's weight in that table: a tail of the least float still has 100 bits.
MODE_WEIGHT = 2**1200
# This many standard deviations out, a tail of such a wide law has underflowed.
FARTHEST = 45.0
# How the cells (good taken, good left, bad taken, bad left) move with the count.
SIGNS = (1, -1, -1, 1)


def _log_factorial_rest(n: Any) -> Any:
    """log n! - (n log n - n)."""
    return np.where(n > 0, np.log(n) - log_gamma_peak(n), 0)


class Urn:
    """The two-by-two table of good and bad items, taken and left."""

    def __init__(self, good: int, bad: int, taken: int) -> None:
        self._good, self._bad, self._taken, self._total = good, bad, taken, good + bad
        self.least, self.most = max(0, taken - bad), min(good, taken)
        left = self._total - taken
        self._margins = np.array([good, bad, taken, left], dtype=float)
        self._expected = [
            kind * part / self._total for kind in (good, bad) for part in (taken, left)
        ]
        self._deviation = math.sqrt(good * bad * taken * left / self._total**3)

    def _excess(self, k: Floats) -> Any:
        """k less the mean, which has more digits than a float."""
        rounded = float(self._good * self._taken // self._total)
        return k - rounded - (self._good * self._taken - int(rounded) * self._total) / self._total

    def _log_probability(self, cells: list[Any], excess: Any) -> Any:
        rest = _log_factorial_rest
        result = rest(self._margins).sum() - rest(float(self._total))
        for cell, expected, sign in zip(cells, self._expected, SIGNS, strict=True):
            result = result - rest(cell) - deviance(cell, expected, sign * excess)
        return result

    def log_pmf(self, k: Floats) -> Any:
        if self.least == self.most:
            return 0.0
        cells = [k, self._good - k, self._taken - k, self._bad - self._taken + k]
        return self._log_probability(cells, self._excess(k))

    def tail(self, k: Floats, upper: bool) -> Any:
        if self._deviation <= WIDEST_TABLE:
            before_first, tails = self._table
            places = np.clip(k - before_first, 0, tails.shape[1] - 1).astype(np.intp)
            return tails[int(upper), places]
        excess = self._excess(k) + 0.5
        outer = self._outer_tail(np.clip(excess, *np.array([-1, 1]) * FARTHEST * self._deviation))
        symmetric = self._good == self._bad or 2 * self._taken == self._total
        outer[symmetric & (excess == 0)] = 0.5
        return np.where((excess > 0) == upper, outer, 1 - outer)

    @cached_property
    def _table(self) -> tuple[int, Floats]:
        """Both tails, correctly rounded, so that quantiles are right at ties too."""
        good, taken, spare = self._good, self._taken, self._bad - self._taken
        mode = (good + 1) * (taken + 1) // (self._total + 2)
        above, below = [MODE_WEIGHT], [MODE_WEIGHT]
        while above[-1]:
            k = mode + len(above)
            above.append(above[-1] * ((good - k + 1) * (taken - k + 1)) // (k * (spare + k)))
        while below[-1]:
            k = mode - len(below) + 1
            below.append(below[-1] * (k * (spare + k)) // ((good - k + 1) * (taken - k + 1)))
        sums = list(accumulate(below[:0:-1] + above))
        whole = sums[-1]
        tails = [[part / whole for part in sums], [(whole - part) / whole for part in sums]]
        return mode - len(below) + 1, np.array(tails)

    def _log_curve(self, excess: Floats) -> Any:
        """The log probability as a smooth function of the distance from the mean."""
        cells = [mean + sign * excess for mean, sign in zip(self._expected, SIGNS, strict=True)]
        return self._log_probability(cells, excess)

    def _outer_tail(self, excess: Floats) -> Any:
        """The mass beyond a point halfway between two counts, on the side away from the mean."""

        def log_height(t: Floats, excess: Floats, outwards: Floats, top: Floats) -> Any:
            return self._log_curve(excess + outwards * t) - top

        outwards, top = np.where(excess > 0, 1.0, -1.0), self._log_curve(excess)
        signs, expected = np.array(SIGNS)[:, None], np.array(self._expected)[:, None]
        rate = outwards * (signs * np.log1p((signs * excess + 0.5) / expected)).sum(axis=0)
        bend = (1 / (expected + signs * excess)).sum(axis=0)
        width, limit = 1 / (np.abs(rate) + np.sqrt(bend)), FARTHEST * self._deviation
        area = falling_integral(log_height, width, limit, excess, outwards, top)
        return np.exp(top + np.log(area + midpoint_correction(rate, bend)))
