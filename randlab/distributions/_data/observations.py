"""Observations of every kind in one form: exact, weighted, rounded and censored."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import stats

from randlab._types import Floats
from randlab.distributions._data.pooling import pool
from randlab.distributions._data.values import FitError, numbers, observations, refuse_values

Data: TypeAlias = "ArrayLike | stats.CensoredData[Any, Any, Any, Any] | Observations"
Weights: TypeAlias = ArrayLike | Mapping[str, ArrayLike] | None

# The kinds of observation in a CensoredData, by the names that its constructor gives them.
KINDS = ("uncensored", "left", "right", "interval")


def _nothing() -> Floats:
    return np.empty(0)


@dataclass(frozen=True, eq=False)
class Observations:
    """What was observed, and how often.

    Attributes
    ----------
    values, counts, steps
        The distinct uncensored values in ascending order, with their weights. Each stands for all
        within half its step of it, so a step of 0 makes it exact.
    low, high, censored
        The distinct censored observations, each somewhere in (low, high], with their weights.
    given
        The values in the caller's order, if they came without weights or censoring.
    """

    values: Floats
    counts: Floats
    steps: Floats
    low: Floats = field(default_factory=_nothing)
    high: Floats = field(default_factory=_nothing)
    censored: Floats = field(default_factory=_nothing)
    given: Floats | None = None

    @classmethod
    def of(cls, data: Data, weights: Weights = None) -> "Observations":
        """Check and group the arguments of a public function."""
        if isinstance(data, Observations):
            return data
        if isinstance(data, stats.CensoredData):
            return cls._of_censored(data, weights)
        x = observations(data)
        if weights is None:
            return replace(cls.of_values(x, None), given=x)
        mask = np.ma.getmaskarray(data).ravel() if np.ma.isMaskedArray(data) else None
        counts = _weights(weights, x.size if mask is None else mask.size)
        return cls.of_values(x, counts if mask is None else counts[~mask])._not_empty()

    @classmethod
    def of_values(cls, x: Floats, counts: NDArray[Any] | None) -> "Observations":
        """Group finite values, with weights that are already checked."""
        if counts is None:
            x = np.sort(x)
        else:
            order = np.argsort(x)
            order = order[counts[order] > 0]
            x, counts = x[order], counts[order].astype(float, copy=False)
            del order
        is_new = np.append(True, x[1:] != x[:-1])[: x.size]
        if not is_new.all():
            starts = np.flatnonzero(is_new)
            size, x = float(x.size), x[starts]
            counts = (
                np.diff(starts, append=size) if counts is None else np.add.reduceat(counts, starts)
            )
        # Constant arrays take no memory, which counts with millions of values.
        ones, zeros = (np.broadcast_to(constant, x.shape) for constant in (1.0, 0.0))
        return cls(x, ones if counts is None else counts, zeros)

    @classmethod
    def _of_censored(cls, data: Any, weights: Weights) -> "Observations":
        # SciPy offers no public way to read a CensoredData.
        parts = {kind: np.asarray(getattr(data, f"_{kind}"), dtype=float) for kind in KINDS}
        present = [kind for kind in KINDS if len(parts[kind])]
        if weights is not None and not isinstance(weights, Mapping):
            if len(present) != 1:
                raise ValueError(
                    "CensoredData regroups its values by kind, so weights must be a dict with an "
                    f"array for each of {', '.join(map(repr, present))}"
                )
            weights = {present[0]: weights}
        if weights is not None and not set(present) <= set(weights) <= set(KINDS):
            raise ValueError(f"weights must have the keys {present}, got {list(weights)}")
        counts = [
            np.ones(len(part)) if weights is None else _weights(weights.get(kind, []), len(part))
            for kind, part in parts.items()
        ]
        x, left, right, interval = parts.values()
        low = np.concatenate([np.full(left.size, -np.inf), right, interval[:, 0]])
        high = np.concatenate([left, np.full(right.size, np.inf), interval[:, 1]])
        refuse_values(x, ~np.isfinite(x), "NaN or infinite")
        refuse_values(low, ~(low < high) | np.isinf(low) & np.isinf(high), "without a finite bound")
        exact = cls.of_values(x, counts[0])
        return exact.with_censored(low, high, np.concatenate(counts[1:]))._not_empty()

    def _not_empty(self) -> Self:
        if self.total == 0:
            raise FitError("data is empty, or all its weights are 0")
        return self

    def with_censored(self, low: Floats, high: Floats, counts: Floats) -> Self:
        """The same uncensored values, with these censored ones."""
        order = np.lexsort((low, high))
        order = order[counts[order] > 0]
        low, high = low[order], high[order]
        is_new = np.append(True, (low[1:] != low[:-1]) | (high[1:] != high[:-1]))[: low.size]
        starts = np.flatnonzero(is_new)
        censored = np.add.reduceat(counts[order].astype(float, copy=False), starts)
        return replace(self, low=low[starts], high=high[starts], censored=censored, given=None)

    def rounded(self, steps: float | Floats) -> Self:
        """The same observations, with these steps."""
        if np.ndim(steps) == 0 and (self.steps == steps).all():
            return self
        result = replace(self, steps=np.broadcast_to(steps, self.values.shape))
        # Sharing the running sum saves 40 MB for each reading of five million values.
        vars(result)["running"] = self.running
        return result

    def select(self, kept: Any) -> Self:
        """The same censored observations, with only some of the uncensored values."""
        values, counts, steps = self.values[kept], self.counts[kept], self.steps[kept]
        return replace(self, values=values, counts=counts, steps=steps, given=None)

    @cached_property
    def total(self) -> float:
        return float(self.counts.sum() + self.censored.sum())

    @property
    def size(self) -> int:
        """The number of observations, also where the weights are shares of a whole."""
        return min(max(round(self.total), self.values.size + self.low.size), 2**50)

    @cached_property
    def located(self) -> float:
        """The weight of the observations that are exact or have two finite bounds."""
        bounded = np.isfinite(self.high - self.low)
        return float(self.counts.sum() + self.censored[bounded].sum())

    @cached_property
    def running(self) -> Floats:
        """The weight of the uncensored values up to and including each."""
        return np.cumsum(self.counts)

    @cached_property
    def is_exact(self) -> bool:
        return not (self.censored.size or self.steps.any())

    @cached_property
    def is_whole(self) -> bool:
        """Whether there are uncensored values, all of them whole and within a float's digits."""
        x = self.values
        return bool(x.size and max(-x[0], x[-1]) <= 2**53 and (x == np.floor(x)).all())

    @cached_property
    def zeros(self) -> float:
        return float(self.counts[self.values == 0].sum())

    @cached_property
    def pooled(self) -> Self:
        """At most some thousands of rows, over which smooth functions have the same sums."""
        kept, counts = pool(self.values, self.counts)
        rows, censored = [], []
        left, right = np.isinf(self.low), np.isinf(self.high)
        for side, bounds in ((left, self.high), (right, self.low)):
            chosen, weights = pool(bounds[side], self.censored[side])
            rows.append(np.flatnonzero(side)[chosen])
            censored.append(weights)
        bounded = np.flatnonzero(~(left | right))
        index = np.concatenate([*rows, bounded])
        return replace(
            self.select(kept),
            counts=counts,
            low=self.low[index],
            high=self.high[index],
            censored=np.concatenate([*censored, self.censored[bounded]]),
        )

    def rows(self) -> tuple[Floats, Floats, Floats]:
        """The two bounds and the weight of every observation. An exact one has equal bounds."""
        return (
            np.append(self.values - self.steps / 2, self.low),
            np.append(self.values + self.steps / 2, self.high),
            np.append(self.counts, self.censored),
        )

    def require_variety(self) -> None:
        """Refuse data that no law can be fitted to."""
        if self.censored.size:
            if not self.values.size and self.low.max() < self.high.min():
                raise FitError(
                    "all the data is censored, and one value could lie within every bound: "
                    "that says too little to fit a law"
                )
        elif self.values.size < 2:
            if self.total <= 1:
                raise FitError("data must hold at least 2 values, got 1")
            raise FitError(f"data is constant: all {self.total:.0f} values are {self.values[0]:g}")


def _weights(weights: Any, size: int) -> Floats:
    counts = np.ma.filled(weights, 0) if np.ma.isMaskedArray(weights) else weights
    if isinstance(counts, Mapping):
        raise TypeError("weights must be an array, unless data is a CensoredData")
    counts = numbers("weights", counts)
    if counts.size != size or max(counts.shape, default=1) != size:
        raise ValueError(f"weights must be one column of {size} numbers, got shape {counts.shape}")
    if not ((counts >= 0).all() and np.isfinite(counts.sum())):
        raise ValueError("weights must be finite and >= 0")
    return counts.ravel()
