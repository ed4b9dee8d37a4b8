"""Quantile functions computed from a cdf or from a mass function."""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray

from randlab._types import Floats
from randlab.methods._base import BLOCK, Function
from randlab.methods._density import LARGEST_EXACT_INTEGER, Density, Support
from randlab.methods._inputs import call_on_block

_CELLS = 4096
_CDF_ROUNDING = 1e-9
# 128 MiB of sums, made in about a second.
_LONGEST_TABLE = 2**24


class CdfInverse:
    """The least x with F(x) >= u, for any cdf F: flat stretches and atoms are allowed.

    A table brackets x. Secant steps settle most values to the rounding of F; bisection over the
    floats, which is exact, takes the rest.
    """

    def __init__(self, cdf: Function, support: Support) -> None:
        self._function = cdf
        self._discrete = support.discrete
        low, high = self._range(support)
        levels = np.arange(1, _CELLS) / _CELLS
        inner = self._bisect(levels, np.full_like(levels, low), np.full_like(levels, high))
        self._knots = np.concatenate([[low], inner, [high]])
        self._check_rising(self._knots, self._cdf(self._knots))
        # Cells in which F is far from a straight line: the tails, and those with an atom or a gap.
        self._crooked = np.zeros(_CELLS, dtype=bool)
        for share in (0.25, 0.75):
            reached = self._cdf((1 - share) * self._knots[:-1] + share * self._knots[1:])
            self._crooked |= np.abs(reached * _CELLS - np.arange(_CELLS) - share) > 0.05

    def __call__(self, u: Floats) -> Floats:
        cell = np.maximum(np.ceil(u * _CELLS).astype(np.intp) - 1, 0)
        low, high = self._knots[cell], self._knots[cell + 1]
        if self._discrete:
            x, unsettled = low.copy(), low < high
        else:
            x, error = self._secant(u, low, high, cell / _CELLS)
            unsettled = (low < high) & (self._crooked[cell] | (np.abs(error) > 2.0**-49 * u))
        x[unsettled] = self._bisect(u[unsettled], low[unsettled], high[unsettled])
        return x

    def _unchecked_cdf(self, x: Floats) -> Floats:
        return call_on_block(self._function, np.floor(x) if self._discrete else x, "cdf")

    def _cdf(self, x: Floats) -> Floats:
        values = self._unchecked_cdf(x)
        if np.isnan(values).any():
            raise ValueError(f"cdf is nan at x = {x[np.isnan(values)][0]:.6g}")
        return values

    def _range(self, support: Support) -> tuple[float, float]:
        """The stretch over which F climbs from 0 to 1."""
        ends = [end for end in (support.low, support.high) if abs(end) < LARGEST_EXACT_INTEGER]
        x = np.union1d(support.grid(octaves=1000), ends)
        y = self._unchecked_cdf(x)
        if (wild := (y < -_CDF_ROUNDING) | (y > 1 + _CDF_ROUNDING)).any():
            raise ValueError(
                f"cdf must lie in [0, 1], but is {y[wild][0]:.6g} at x = {x[wild][0]:.6g}: "
                "pass the support on which its formula holds"
            )
        if not (y >= 1 - _CDF_ROUNDING).any():
            raise ValueError("cdf must rise to 1 on the support")
        last = int(np.nanargmax(y))
        if (y[last:] < 1 - 2 * _CDF_ROUNDING).any():
            self._check_rising(x[last:][~np.isnan(y[last:])], y[last:][~np.isnan(y[last:])])
        lowest = np.nanmin(y[: last + 1])
        first = int(np.flatnonzero(y[: last + 1] == lowest)[-1]) if lowest <= 0 else 0
        if lowest > _CDF_ROUNDING and math.isinf(support.low):
            raise ValueError("cdf must start from 0, unless the support has a lower end")
        self._check_rising(x[first : last + 1], self._cdf(x[first : last + 1]))
        return x[first], x[last]

    @staticmethod
    def _check_rising(x: Floats, y: Floats) -> None:
        if (falls := y < np.maximum.accumulate(y) - _CDF_ROUNDING).any():
            raise ValueError(f"cdf must not decrease, but does near x = {x[falls][0]:.6g}")

    def _secant(self, u: Floats, low: Floats, high: Floats, base: Floats) -> tuple[Floats, Floats]:
        slope = (high - low) * _CELLS
        x = np.minimum(low + (u - base) * slope, high)
        error = self._cdf(x) - u
        for _ in range(3):
            previous, previous_error = x, error
            with np.errstate(all="ignore"):
                x = np.fmin(np.fmax(x - error * slope, low), high)
                error = self._cdf(x) - u
                slope = np.where(
                    error != previous_error, (x - previous) / (error - previous_error), slope
                )
        return x, error

    def _bisect(self, u: Floats, low: Floats, high: Floats) -> Floats:
        if self._discrete:
            left, right = low.astype(np.int64), high.astype(np.int64)
        else:
            left, right = _reorder(low.view(np.int64)), _reorder(high.view(np.int64))

        def point(rank: NDArray[np.int64]) -> Floats:
            return rank.astype(np.float64) if self._discrete else _reorder(rank).view(np.float64)

        while (left < right).any():
            middle = (left >> 1) + (right >> 1) + (left & right & 1)
            reached = self._cdf(point(middle)) >= u
            right = np.where(reached, middle, right)
            left = np.where(reached, left, np.minimum(middle + 1, right))
        return point(right) + 0.0


def _reorder(bits: NDArray[np.int64]) -> NDArray[np.int64]:
    """Map the bits of floats to integers in the floats' order, and back again."""
    return bits ^ ((bits >> 63) & np.int64(2**63 - 1))


class TableInverse:
    """The quantile function of weights on consecutive integers."""

    def __init__(self, weights: Floats, first: float) -> None:
        positive = np.flatnonzero(weights)
        sums = np.cumsum(weights[positive[0] : positive[-1] + 1])
        self._cdf = sums / sums[-1]
        self._first = float(first + positive[0])

    @classmethod
    def from_function(cls, log_pmf: Density, near: float | None) -> TableInverse:
        low, high = log_pmf.support.low, log_pmf.support.high
        if high - low > 2**20:
            low, high = _range_with_mass(log_pmf, near)
        points = np.arange(low, high + 1)
        if points.size <= 2**20 + 1:
            values = log_pmf.survey(points)
        else:
            blocks = np.split(points, np.arange(BLOCK, points.size, BLOCK))
            values = np.concatenate([log_pmf(block) for block in blocks])
        return cls(np.exp(values - values.max()), low)

    def __call__(self, u: Floats) -> Floats:
        return np.searchsorted(self._cdf, u).astype(np.float64) + self._first


def _range_with_mass(log_pmf: Density, near: float | None) -> tuple[float, float]:
    """An interval that leaves out less mass than a uniform can resolve."""
    _, grid, values = log_pmf.locate(near)
    mass = np.exp(values - values.max()) * np.gradient(grid)
    unresolved = 2.0**-56 * mass.sum()
    low = grid[np.argmax(np.cumsum(mass) > unresolved)]
    high = grid[::-1][np.argmax(np.cumsum(mass[::-1]) > unresolved)]
    # The grid skips integers, so a ragged pmf may go on a little further than it shows.
    margin = (high - low) // 2 + 64
    low, high = max(low - margin, log_pmf.support.low), min(high + margin, log_pmf.support.high)
    if high - low > _LONGEST_TABLE:
        raise ValueError(
            f"pmf spreads over more than {_LONGEST_TABLE} integers: pass a narrower support, "
            "or the cdf with discrete=True"
        )
    return low, high
