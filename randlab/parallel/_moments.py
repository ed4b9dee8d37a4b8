"""Means, variances and correlations that merge."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from randlab._native.points.sums import summarise
from randlab._native.special.ufuncs import hypot
from randlab._types import Floats


def outcome_rows(outcomes: ArrayLike, count: int) -> Floats:
    """What `f` returned, checked, with the trials along a contiguous last axis."""
    array = np.asarray(outcomes)
    if array.dtype.kind not in "biuf" or array.shape[:1] != (count,):
        raise ValueError(
            f"f must return {count} real outcomes along the first axis, "
            f"not {array.dtype} of shape {array.shape}"
        )
    if array is not outcomes and np.ma.is_masked(outcomes):
        raise ValueError("f must not return masked outcomes")
    return np.ascontiguousarray(array.transpose(*range(1, array.ndim), 0), dtype=np.float64)


class Moments(NamedTuple):
    """A summary of `size` outcomes. The other fields have an entry for each of their components."""

    size: int
    mean: Any
    spread: Any  # the root of the summed squared deviations from the mean
    low: Any
    high: Any
    has_third: Any  # 1 if it took a value between those two, and otherwise 0
    # Of each column with each control, along a further axis. None if there are no controls.
    correlations: Floats | None = None

    @classmethod
    def of(cls, rows: Floats, controls: int = 0) -> Moments:
        """Along the last axis of `rows`. The controls are last on the axis before it."""
        size = rows.shape[-1]
        summary, finite = summarise(rows.reshape(-1, size))
        if not finite:
            _refuse(np.moveaxis(rows, -1, 0))
        # Python's floats merge several times faster than NumPy's, and merging holds the GIL.
        if rows.ndim == 1:
            return cls(size, *summary[:, 0].tolist())
        moments = cls(size, *summary.reshape(5, *rows.shape[:-1]))
        if not controls:
            return moments
        unit = rows - moments.mean[..., None]
        unit /= moments.unit[..., None]
        return moments._replace(correlations=summed_products(unit, controls))

    @property
    def unit(self) -> Any:
        """A divisor that keeps the squares of deviations within the floats."""
        return np.where(self.spread > 0, self.spread, 1.0)

    @property
    def shape(self) -> tuple[int, ...]:
        return getattr(self.mean, "shape", ())

    def merged(self, other: Moments) -> Moments:
        """By the formula of Chan, Golub and LeVeque (1979), in which nothing cancels."""
        size = self.size + other.size
        gap, share = other.mean - self.mean, other.size / size
        between = gap * math.sqrt(self.size * share)
        spread = hypot(hypot(self.spread, other.spread), between)
        correlations = None
        if self.correlations is not None and other.correlations is not None:
            whole, controls = np.where(spread > 0, spread, 1), self.correlations.shape[-1]
            correlations = (
                self.correlations * products(self.spread / whole, controls)
                + other.correlations * products(other.spread / whole, controls)
                + products(between / whole, controls)
            )
        return Moments(size, self.mean + gap * share, spread, *self._values(other), correlations)

    def _values(self, other: Moments) -> tuple[Any, Any, Any]:
        if not self.shape and self.has_third:
            return min(self.low, other.low), max(self.high, other.high), 1.0
        values = np.array([self.low, self.high, other.low, other.high])
        low, high = values.min(axis=0), values.max(axis=0)
        between = ((values != low) & (values != high)).any(axis=0)
        return low, high, np.maximum(between, np.maximum(self.has_third, other.has_third))

    def stderr(self) -> Any:
        return self.spread / math.sqrt((self.size - 1.0) * self.size)


def summed_products(rows: Floats, controls: int) -> Floats:
    # Not a matrix product, whose rounding may depend on the threads that a worker gives BLAS.
    products: Floats = np.einsum("...in,...jn->...ij", rows, rows[..., -controls:, :])
    return products


def products(columns: Floats, controls: int) -> Floats:
    return columns[..., None] * columns[..., None, -controls:]


def _refuse(outcomes: Floats) -> None:
    bad = np.argwhere(~np.isfinite(outcomes))
    if len(bad):
        raise ValueError(f"f returned {outcomes[*bad[0]]} as outcome {bad[0, 0]} of its chunk")
    raise OverflowError("the variance of the outcomes overflows: scale them down")
