"""The distribution that observations show by themselves, with no law assumed."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.pooling import spread_ranks
from randlab.distributions._data.values import FitError

# The estimate from censored data has at most this many steps.
MOST_STEPS = 10_000
MOST_ROUNDS = 1000
# Turnbull's rounds stop once no share moves by more than this.
SETTLED = 1e-7


@dataclass(frozen=True, eq=False)
class EmpiricalCdf:
    """A cdf that rises to ``levels[i]``, evenly from ``starts[i]`` to ``ends[i]``.

    A value has equal start and end, and may be rounded to ``steps[i]``. The last level is below 1
    if censoring hides the upper tail. `hidden_below` is the first level if it hides the lower one.
    """

    starts: Floats
    ends: Floats
    steps: Floats
    levels: Floats
    hidden_below: float = 0.0

    @classmethod
    def of(cls, observed: Observations) -> "EmpiricalCdf":
        """The plain estimate, or under censoring that of Kaplan and Meier or of Turnbull."""
        x = observed.values
        if not observed.censored.size:
            return cls(x, x, observed.steps, observed.running / observed.running[-1])
        kept = spread_ranks(x.size, MOST_STEPS)
        highs = np.unique(observed.high[np.isfinite(observed.high)])
        ends = np.union1d(x[kept], highs[spread_ranks(highs.size, MOST_STEPS)])
        if not ends.size:
            raise FitError("all the data is censored from the right, so it shows no distribution")
        is_value = np.isin(ends, x[kept])
        steps = np.zeros(ends.size)
        steps[is_value] = observed.steps[kept]
        # The last cell is all that lies beyond the ends.
        counts = counts_between(observed, ends)
        first = np.searchsorted(ends, observed.low, side="right")
        if highs.size:
            shares = _turnbull(observed.pooled, ends, counts)
        else:
            lost = np.bincount(first, observed.censored, counts.size)
            at_risk = observed.total - np.cumsum(counts + lost) + counts
            surviving = np.cumprod(1 - counts[:-1] / np.maximum(at_risk[:-1], 1e-300))
            shares = -np.diff(np.maximum(surviving, 0), prepend=1, append=0)
        # Weight from an interval is spread back to the nearest bound or value below its end.
        marks = np.union1d(ends, observed.pooled.low[np.isfinite(observed.pooled.low)])
        below = marks[np.maximum(np.searchsorted(marks, ends) - 1, 0)]
        hidden = below[0] == ends[0] and (observed.high <= ends[0]).any()
        starts, levels = np.where(is_value, ends, below), np.cumsum(shares[:-1])
        return cls(starts, ends, steps, levels, float(levels[0]) if hidden else 0.0)

    def __call__(self, x: Floats, side: Any = "right") -> Floats:
        """The share at or below x, or only below it if `side` is "left"."""
        passed = np.searchsorted(self.ends, x, side=side)
        i = np.minimum(passed, self.ends.size - 1)
        before = self._before(passed)
        width = self.ends[i] - self.starts[i]
        part = np.clip((x - self.starts[i]) / np.where(width > 0, width, np.inf), 0, 1)
        return np.asarray(before + part * (self.levels[i] - before))

    def _before(self, i: Any) -> Floats:
        return np.where(i > 0, self.levels[i - 1], 0.0)

    def quantiles(self, q: Floats) -> Floats:
        """Where the cdf reaches each q, or its last end if it never does."""
        i = np.minimum(np.searchsorted(self.levels, q), self.ends.size - 1)
        before = self._before(i)
        part = np.clip((q - before) / np.maximum(self.levels[i] - before, 1e-300), 0, 1)
        return np.asarray(self.starts[i] + part * (self.ends[i] - self.starts[i]))


def counts_between(observed: Observations, edges: Floats) -> Floats:
    """The weight of the uncensored values in each of the cells that ascending edges make."""
    if not observed.values.size:
        return np.zeros(edges.size + 1)
    passed = np.searchsorted(observed.values, edges, side="right")
    running = np.where(passed > 0, observed.running[passed - 1], 0.0)
    return np.diff(running, prepend=0, append=observed.running[-1])


def _turnbull(observed: Observations, ends: Floats, counts: Floats) -> Floats:
    last = np.searchsorted(ends, observed.high).astype(float) + 1
    first = np.minimum(np.searchsorted(ends, observed.low, side="right"), last - 1)
    shares = np.full(counts.size, 1 / counts.size)
    rounds = self_consistent(shares, counts, first, last, observed.censored)
    for better, _ in islice(rounds, 1, MOST_ROUNDS):
        shares, previous = better, shares
        if np.abs(shares - previous).max() < SETTLED:
            break
    return shares


def self_consistent(
    shares: Floats, counts: Floats, first: Floats, last: Floats, weights: Floats
) -> Iterator[tuple[Floats, float]]:
    """Ever more likely shares of cells, with their log likelihoods (Turnbull, 1976).

    `counts` are known to lie in each cell. Each of `weights` lies between `first` and `last`, on an
    axis where cell j runs from j to j + 1. A round hands it to its cells in their present shares.
    """
    size, total = shares.size, counts.sum() + weights.sum()
    cells = [np.minimum(end.astype(np.intp), size - 1) for end in (first, last)]
    parts = [end - cell for end, cell in zip((first, last), cells, strict=True)]
    seen = counts > 0
    while True:
        before = np.cumsum(shares) - shares
        low, high = (before[j] + part * shares[j] for j, part in zip(cells, parts, strict=True))
        chances = np.maximum(high - low, 1e-16)
        yield shares, float(counts[seen] @ np.log(shares[seen]) + weights @ np.log(chances))
        claims = weights / chances
        up_to_first, up_to_last = (
            claims.sum()
            - np.cumsum(np.bincount(j, claims, size))
            + np.bincount(j, claims * part, size)
            for j, part in zip(cells, parts, strict=True)
        )
        shares = (counts + shares * np.maximum(up_to_last - up_to_first, 0)) / total
        shares /= shares.sum()
