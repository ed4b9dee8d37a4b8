"""The quantile function of a cdf."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from randlab._bisection import least_float
from randlab._cached import cached_property
from randlab._inversion import GuideTable, QuantileTable
from randlab._types import Floats
from randlab.methods._base import SMALLEST_UNIFORM, Function
from randlab.methods._density import LARGEST_EXACT_INTEGER, Support
from randlab.methods._inputs import call_on_block, checked_quantiles
from randlab.methods._pmf_inverse import TableInverse as TableInverse  # Pickles name it here.
from randlab.methods._search import UNREACHABLE
from randlab.methods._search_grid import sparse_grid
from randlab.methods._tables import tabulate

_CDF_ROUNDING = 1e-9
# A tail that stays gone over this factor in x is taken to have ended.
_FAR_BEYOND = 4
# Between two knots F gains at most this share of the nearer tail, unless it jumps. So it is
# nearly straight there, and a few secant steps reach its rounding.
_KNOT_SHARE = 1 / 64
_SECANT_STEPS = 4
# In a valley of the density F bends, so the points that are still off get more.
_MOST_STEPS = 12
# Each round cuts the wide steps into 16, so 14 rounds come down to neighbouring floats.
_PIECES, _ROUNDS = 16, 14
# An error in u that is a few roundings of a cdf: relative to u, and anywhere.
_RELATIVE_ERROR = 2.0**-49
_ABSOLUTE_ERROR = 2.0**-51
# A cdf with more noise than this is inverted value by value.
_MOST_NOISE = 2.0**-44
# Further out than this, the table's absolute error would cost digits that a cdf may have.
_END_OF_TABLE = 2.0**-25
# This near to 1 a cdf is a visible staircase, and only bisection finds the start of a step.
_STAIRCASE = 2.0**-12
# The most integers at which set-up evaluates a cdf for the guide table.
_LONGEST_GUIDE = 2**16


class CdfInverse:
    """The least x with F(x) >= u, for any cdf F: flat stretches and atoms are allowed.

    Knots bracket x. Secant steps settle most values to the rounding of F; bisection over the
    floats, which is exact, takes the rest. `invert` reads tables that are made of these values.
    """

    def __init__(self, cdf: Function, support: Support) -> None:
        self._function = cdf
        self._discrete = support.discrete
        x, y = self._climb(support)
        for _ in range(_ROUNDS):
            levels = np.maximum.accumulate(y)
            tail = np.maximum(np.minimum(levels[1:], 1 - levels[:-1]), _END_OF_TABLE)
            wide = np.flatnonzero(np.diff(levels) > _KNOT_SHARE * tail)
            more = support.sorted_points([np.linspace(x[wide], x[wide + 1], _PIECES + 1).ravel()])
            places = np.searchsorted(x, more)
            if not (new := x[places] != more).any():
                break
            x = np.insert(x, places[new], more[new])
            y = np.insert(y, places[new], self._cdf(more[new]))
            _check_rising(x, y)
        self._knots = x

    def __call__(self, u: Floats) -> Floats:
        return self._solve(u, np.where(u < 1 - _STAIRCASE, _RELATIVE_ERROR * u, -1))

    def ppf(self, u: Floats) -> NDArray[Any]:
        return self.invert(u.copy(), least=0.0)

    def invert(self, u: Floats, least: float = SMALLEST_UNIFORM) -> NDArray[Any]:
        if self._discrete:
            guide, first, stop = self._guide
            levels = np.maximum(u, least, out=u).copy()
            k = guide.invert(u)
            if (far := np.flatnonzero((k < first) | (k >= stop))).size:
                k[far] = checked_quantiles(self(levels[far]), levels[far], discrete=True)
            return k
        if u.size and (u.min() < _END_OF_TABLE or u.max() > 1 - _END_OF_TABLE):
            inside = (u >= _END_OF_TABLE) & (u <= 1 - _END_OF_TABLE)
            u[~inside] = self(np.maximum(u[~inside], least))
            u[inside] = self._table.invert(u[inside])
            return u
        return self._table.invert(u)

    @cached_property
    def u_error(self) -> float:
        """What F lacks of 1 at the end, or the worst error at levels all over the table."""
        tail = np.geomspace(_END_OF_TABLE, 0.5, 10_000)
        u = np.concatenate([tail, 1 - tail])
        x = self.ppf(u).astype(np.float64)
        rounding = 0.0 if self._discrete else 2 * _RELATIVE_ERROR * np.abs(x)
        low, high = self._knots[[0, -1]]
        before = np.nextafter(x - rounding, -math.inf)
        reached = self._cdf(np.minimum(x + rounding, high))
        passed = np.where(before < low, 0, self._cdf(np.maximum(before, low)))
        lack = abs(1 - self._levels[-1])
        return float(max((u - reached).max(), (passed - u).max(), lack, 2.0**-53))

    @cached_property
    def _levels(self) -> Floats:
        return np.maximum.accumulate(self._cdf(self._knots))

    @cached_property
    def _noise(self) -> float:
        """The error in u that F allows, from its second differences over tiny steps."""
        above = np.searchsorted(self._levels, np.linspace(0, 1, 512)[1:-1])
        low, high = self._knots[np.clip([above - 1, above], 0, self._knots.size - 1)]
        # Powers of two are added without rounding.
        step = np.maximum(np.exp2(np.frexp(high - low)[1] - 30.0), np.spacing(np.abs(high)))
        x = np.minimum((low + high) / 2 + step * np.arange(3)[:, np.newaxis], high)
        bends = np.abs(np.diff(self._cdf(x.ravel()).reshape(x.shape), 2, axis=0))
        # The few largest may be kinks or atoms.
        return float(np.clip(3 * np.quantile(bends, 0.98), _ABSOLUTE_ERROR, _MOST_NOISE))

    @cached_property
    def _table(self) -> QuantileTable:
        return tabulate(
            self._lower,
            self._upper,
            relative=_RELATIVE_ERROR / 2,
            of_tail=_RELATIVE_ERROR,
            probability=self._noise,
            cell_bits=5,
        )

    def _lower(self, q: Floats) -> Floats:
        return self._solve(q, self._noise)

    def _upper(self, q: Floats) -> Floats:
        return self._solve(1 - q, self._noise)

    @cached_property
    def _guide(self) -> tuple[GuideTable, int, int]:
        """A table for the integers in range(first, stop), with one entry more for each tail."""
        low, median, high = self(np.array([_END_OF_TABLE, 0.5, 1 - _END_OF_TABLE]))
        first = max(low, median - _LONGEST_GUIDE // 2)
        stop = min(high + 1, first + _LONGEST_GUIDE)
        if max(abs(first), abs(stop)) >= LARGEST_EXACT_INTEGER:
            return GuideTable(np.ones(1), 0), 0, 0
        k = np.arange(first - 1, stop)
        sums = np.where(k < self._knots[0], 0, self._cdf(np.maximum(k, self._knots[0])))
        sums = np.append(np.maximum.accumulate(sums).clip(0, 1), 1)
        return GuideTable(sums, int(first) - 1), int(first), int(stop)

    def _unchecked_cdf(self, x: Floats) -> Floats:
        return call_on_block(self._function, np.floor(x) if self._discrete else x, "cdf")

    def _cdf(self, x: Floats) -> Floats:
        return _without_nan(x, self._unchecked_cdf(x))

    def _climb(self, support: Support) -> tuple[Floats, Floats]:
        """Points along the stretch over which F climbs from 0 to 1, and F there."""
        x = sparse_grid(support)
        limit = LARGEST_EXACT_INTEGER if self._discrete else math.inf
        ends = [end for end in (support.low, support.high) if abs(end) < limit]
        x = np.insert(x, np.searchsorted(x, ends), ends)
        y = self._unchecked_cdf(x)
        near = slice(x.size - _settled(-x[::-1], y[::-1]), _settled(x, 1 - y))
        x, y = x[near], y[near]
        if (wild := (y < -_CDF_ROUNDING) | (y > 1 + _CDF_ROUNDING)).any():
            raise ValueError(
                f"cdf must lie in [0, 1], but is {y[wild][0]:.6g} at x = {x[wild][0]:.6g}: "
                "pass the support on which its formula holds"
            )
        if not (y >= 1 - _CDF_ROUNDING).any():
            raise ValueError("cdf must rise to 1 on the support")
        last = int(np.nanargmax(y))
        if (y[last:] < 1 - 2 * _CDF_ROUNDING).any():
            _check_rising(x[last:][~np.isnan(y[last:])], y[last:][~np.isnan(y[last:])])
        lowest = np.nanmin(y[: last + 1])
        first = int(np.flatnonzero(y[: last + 1] == lowest)[-1]) if lowest <= 0 else 0
        if lowest > _CDF_ROUNDING and math.isinf(support.low):
            raise ValueError("cdf must start from 0, unless the support has a lower end")
        x, y = x[first : last + 1], y[first : last + 1]
        _check_rising(x, _without_nan(x, y))
        # Only the ends of a flat stretch can bracket a quantile. So it is for a tail out of reach.
        level = np.maximum(y, UNREACHABLE)
        needed = np.concatenate([[True], level[:-2] != level[2:], [True]])[: x.size]
        return x[needed], y[needed]

    def _solve(self, u: Floats, tolerance: Floats | float) -> Floats:
        """The quantiles. A point will do if F rises through it, and is this close to u there."""
        above = np.searchsorted(self._levels, u)
        pair = np.clip([above - 1, above], 0, self._knots.size - 1)
        low, high = self._knots[pair]
        if self._discrete:
            return self._bisect(u, low, high)
        with np.errstate(all="ignore"):
            base, top = self._levels[pair]
            slope = (high - low) / (top - base)
            x, error = self._secant(u, low, high, base, slope, tolerance)
            margin = np.maximum(4 * _RELATIVE_ERROR * np.abs(x), 4 * np.abs(tolerance) * slope)
            before, after = np.fmax(x - margin, low), np.fmin(x + margin, high)
        rises = self._cdf(before) < u
        unsettled = np.flatnonzero(~rises | (np.abs(error) > tolerance))
        close = rises[unsettled] & (self._cdf(after[unsettled]) >= u[unsettled])
        # A bisection lasts as long as its widest bracket needs, so the close ones go apart.
        for some, left, right in (
            (unsettled[close], before, after),
            (unsettled[~close], low, high),
        ):
            x[some] = self._bisect(u[some], left[some], right[some])
        return x

    def _secant(
        self,
        u: Floats,
        low: Floats,
        high: Floats,
        base: Floats,
        chord: Floats,
        tolerance: Floats | float,
    ) -> tuple[Floats, Floats]:
        x, error, slope = low.copy(), base - u, chord.copy()
        some: slice | NDArray[np.intp] = slice(None)
        for step in range(_MOST_STEPS):
            if step >= _SECANT_STEPS:
                some = np.flatnonzero(np.abs(error) > np.abs(tolerance))
                if some.size == 0:
                    break
            moved = np.fmin(np.fmax(x[some] - error[some] * slope[some], low[some]), high[some])
            missed = self._cdf(moved) - u[some]
            measured = (moved - x[some]) / (missed - error[some])
            # Over a step as small as F's rounding the slope is noise, and may be 0 or infinite.
            credible = (measured > chord[some] / 8) & (measured < 8 * chord[some])
            x[some], error[some] = moved, missed
            slope[some] = np.where(credible, measured, slope[some])
        return x, error

    def _bisect(self, u: Floats, low: Floats, high: Floats) -> Floats:
        return least_float(lambda x: self._cdf(x) >= u, low, high, whole=self._discrete)


def _settled(x: Floats, tail: Floats) -> int:
    """How many points count. Long after the tail has vanished, a formula may overflow."""
    is_gone = np.abs(tail) <= _CDF_ROUNDING
    edges = np.flatnonzero(np.diff(is_gone, prepend=False, append=False)).reshape(-1, 2)
    long = (stop for start, stop in edges if x[stop - 1] / _FAR_BEYOND > max(abs(x[start]), 1))
    return int(next(long, x.size))


def _without_nan(x: Floats, y: Floats) -> Floats:
    if np.isnan(y).any():
        raise ValueError(f"cdf is nan at x = {x[np.isnan(y)][0]:.6g}")
    return y


def _check_rising(x: Floats, y: Floats) -> None:
    if (falls := y < np.maximum.accumulate(y) - _CDF_ROUNDING).any():
        raise ValueError(f"cdf must not decrease, but does near x = {x[falls][0]:.6g}")
