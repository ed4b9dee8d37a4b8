"""A user's density, and the searches that set-up makes on it, all on blocks of points."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from randlab._types import Floats
from randlab.methods._base import Function
from randlab.methods._inputs import call_on_block

WHOLE_LINE = (-math.inf, math.inf)
LARGEST_EXACT_INTEGER = 2.0**53
# A density this far under its peak, in logs, holds no mass that a 53-bit uniform could reach.
NEGLIGIBLE = 100.0
POINTS_PER_OCTAVE = 32


@dataclass(frozen=True)
class Support:
    """An interval of the reals, or the integers in it."""

    low: float
    high: float
    discrete: bool

    @classmethod
    def checked(cls, support: tuple[float, float], discrete: bool) -> Support:
        try:
            low, high = map(float, support)
        except (TypeError, ValueError):
            raise TypeError(f"support must be a pair (low, high), not {support!r}") from None
        if discrete:
            low, high = float(np.ceil(low)), float(np.floor(high))
        if not (low < high or (discrete and low == high and math.isfinite(low))):
            raise ValueError(f"support must be (low, high) with low < high, got {support!r}")
        return cls(low, high, discrete)

    def holds(self, x: Floats) -> np.typing.NDArray[np.bool_]:
        """Which points belong. The ends of a real interval do not: formulas often fail there."""
        if self.discrete:
            return (self.low <= x) & (x <= self.high) & (np.abs(x) <= LARGEST_EXACT_INTEGER)
        return (self.low < x) & (x < self.high)

    def grid(self, near: float | None = None, octaves: int = 200) -> Floats:
        """Sorted points at every scale of distance from 0, from each end and from `near`."""
        if near is not None and not (self.low <= near <= self.high and math.isfinite(near)):
            raise ValueError(f"near must lie in the support ({self.low}, {self.high}), got {near}")
        smallest = 0 if self.discrete else -octaves
        steps = np.exp2(np.arange(smallest, octaves, 1 / POINTS_PER_OCTAVE))
        offsets = np.concatenate([-steps, [0.0], steps])
        anchors = {0.0, self.low, self.high, near or 0.0}
        parts = [anchor + offsets for anchor in anchors if math.isfinite(anchor)]
        if math.isfinite(self.high - self.low):
            parts.append(np.linspace(self.low, self.high, 4097))
        points: Floats = np.concatenate(parts)
        points = np.unique(np.rint(points) if self.discrete else points) + 0.0
        return points[self.holds(points)]


class Density:
    """The logarithm of a density or mass function, which is known up to a factor."""

    def __init__(self, function: Function, support: Support, log: bool, name: str = "density"):
        if not callable(function):
            raise TypeError(f"{name} must be a function, not {function!r}")
        self.support = support
        self._function = function
        self._is_log = log
        self._name = name
        self._bulk = WHOLE_LINE

    def __call__(self, x: Floats) -> Floats:
        return self._checked(x, self._unchecked(x))

    def survey(self, grid: Floats) -> Floats:
        """The values on a sorted grid, from which it also learns where the density has died out.

        Beyond that, NaN counts as zero: ``x**2 * exp(-x)`` ends in infinity times zero.
        """
        values = self._unchecked(grid)
        if (values > -math.inf).any():
            alive = np.flatnonzero(values >= np.nanmax(values) - NEGLIGIBLE)
            padded = np.concatenate([[-math.inf], grid, [math.inf]])
            self._bulk = (padded[alive[0]], padded[alive[-1] + 2])
        values = self._checked(grid, values)
        if not (values > -math.inf).any():
            raise ValueError(
                f"{self._name} is zero at every point tried: narrow the support to where its mass "
                "lies, or give its logarithm with log=True"
            )
        return values

    def locate(self, near: float | None) -> tuple[float, Floats, Floats]:
        """The mode, a grid that is fine around it, and the values on that grid."""
        grid = self.support.grid(near)
        mode, _ = maximise(self, grid, self.survey(grid), self.support.discrete)
        grid = np.union1d(grid, self.support.grid(mode))
        return mode, grid, self.survey(grid)

    def _unchecked(self, x: Floats) -> Floats:
        inside = self.support.holds(x)
        if not inside.all():
            values = np.full(x.shape, -math.inf)
            values[inside] = self._unchecked(x[inside])
            return values
        values = call_on_block(self._function, x, self._name)
        if self._is_log:
            return values
        if (negative := values < 0).any():
            raise ValueError(
                f"{self._name} is negative at x = {x[negative][0]:.6g}: pass log=True if it is a "
                "logarithm, or a support that leaves this point out"
            )
        with np.errstate(divide="ignore"):
            return np.log(values)

    def _checked(self, x: Floats, values: Floats) -> Floats:
        if (values < math.inf).all():
            return values
        died_out = (x < self._bulk[0]) | (x > self._bulk[1])
        values = np.where(np.isnan(values) & died_out, -math.inf, values)
        if (bad := np.flatnonzero(~(values < math.inf))).size:
            first = bad[np.argmin(np.abs(x[bad]))]
            raise ValueError(
                f"{self._name} is {values[first]} at x = {x[first]:.6g}: pass a support that "
                "leaves this point out or, if the formula overflows, its logarithm with log=True"
            )
        return values


def maximise(
    function: Callable[[Floats], Floats], grid: Floats, values: Floats, discrete: bool
) -> tuple[float, float]:
    """Where `function` is largest, and its value there, given its `values` on a sorted grid.

    Zooms in on the highest local maxima all at once. Unlike SciPy's optimisers this copes with
    jumps, with minus infinity and with the integers.
    """
    padded = np.concatenate([[-math.inf], values, [-math.inf]])
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    # Rounding makes many peaks of one plateau; they must not crowd out the others.
    _, distinct = np.unique(values[peaks].clip(-1e200).round(9), return_index=True)
    peaks = peaks[distinct[-32:]]
    rows = np.arange(peaks.size)
    best_x, best = float(grid[values.argmax()]), float(values.max())
    left, right = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, grid.size - 1)]
    for _ in range(14):  # Each round gains four bits.
        x = np.linspace(left, right, 33, axis=1)
        x = np.rint(x) if discrete else x
        y = function(x.ravel()).reshape(x.shape)
        if y.max() > best:
            best_x, best = float(x.flat[y.argmax()]), float(y.max())
        top = y.argmax(axis=1)
        step = np.maximum((right - left) / 32, 1 if discrete else 0)
        left, right = np.maximum(x[rows, top] - step, left), np.minimum(x[rows, top] + step, right)
    return best_x, best


def climbs_off_grid(values: Floats) -> bool:
    """Whether the largest of `values` is at an end of the grid, and they still rise there."""
    top = float(values.max())
    back = min(POINTS_PER_OCTAVE, values.size - 1)
    ends = ((values[0], values[back]), (values[-1], values[-1 - back]))
    return any(end == top and inner < top - 1e-3 for end, inner in ends)
