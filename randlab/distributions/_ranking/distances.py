"""How far a law is from the observations."""

from functools import cached_property
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._data.empirical_cdf import EmpiricalCdf
from randlab.distributions._data.likelihood import between, tails
from randlab.distributions._data.observations import Observations
from randlab.distributions._data.pooling import spread_ranks

# Up to this many observations, the Anderson-Darling statistic takes in every one.
MOST_RANKS = 100_000
# Of more, it takes this many, which is right to about three digits.
SAMPLED_RANKS = 20_000


class Distances:
    """The Kolmogorov-Smirnov and Anderson-Darling distances of laws from observations."""

    def __init__(self, observed: Observations) -> None:
        self._observed = observed

    def __call__(self, law: Law) -> tuple[float, float]:
        if self._observed.censored.size:
            return self._from_estimate(law)
        index, within, levels, climbs = self._ranks
        chosen, group = np.unique(index, return_inverse=True)
        below, at, above = _masses(law, self._observed.values[chosen], self._observed.steps[chosen])
        # Tied observations are spread evenly over the mass at their value.
        u = below[group] + at[group] * within
        s = above[group] + at[group] * (1 - within)
        squares = _weighted_squares(np.r_[0, u, 1], np.r_[1, s, 0], levels, climbs)
        return self._widest_gap(law, chosen, below, at), self._observed.total * squares

    @cached_property
    def _ranks(self) -> tuple[Any, Floats, Floats, Floats]:
        """Chosen observations: their values' indices, and their places among their ties.

        Then, for the stretches between them: the empirical cdf's mean and rise.
        """
        observed = self._observed
        n = observed.size
        ranks = spread_ranks(n, n if n <= MOST_RANKS else SAMPLED_RANKS)
        weight = (ranks + 0.5) * (observed.running[-1] / n)
        index = np.minimum(np.searchsorted(observed.running, weight), observed.values.size - 1)
        within = np.clip(1 - (observed.running[index] - weight) / observed.counts[index], 0, 1)
        levels = np.r_[0, (ranks[:-1] + 1 + ranks[1:]) / (2 * n), 1]
        return index, within, levels, np.r_[0, np.diff(ranks) - 1, 0] / n

    def _widest_gap(self, law: Law, chosen: Any, below: Floats, at: Floats) -> float:
        """Over the chosen values, and over those between them that could be further off."""
        observed = self._observed

        def gaps(index: Any, below: Floats, at: Floats) -> tuple[Floats, Floats, float]:
            after = observed.running[index] / observed.running[-1]
            before = after - observed.counts[index] / observed.running[-1]
            widest = np.maximum(np.abs(before - below), np.abs(after - below - at))
            return before, after, float(widest.max())

        before, after, widest = gaps(chosen, below, at)
        possible = np.maximum(before[1:] - (below + at)[:-1], below[1:] - after[:-1])
        doubtful = np.flatnonzero((possible > widest) & (np.diff(chosen) > 1))
        for stretches in np.array_split(doubtful, doubtful.size // 500 + 1):
            if stretches.size:
                index = np.concatenate([np.arange(chosen[i] + 1, chosen[i + 1]) for i in stretches])
                below, at, _ = _masses(law, observed.values[index], observed.steps[index])
                widest = max(widest, gaps(index, below, at)[2])
        return widest

    @cached_property
    def _estimate(self) -> EmpiricalCdf:
        return EmpiricalCdf.of(self._observed)

    def _from_estimate(self, law: Law) -> tuple[float, float]:
        """Over the range that censoring leaves in view."""
        estimate = self._estimate
        below, at, above = _masses(law, estimate.ends, estimate.steps)
        u, after = below + at, estimate.levels
        is_value = estimate.starts == estimate.ends
        is_value[0] &= not estimate.hidden_below
        before = np.append(0, after[:-1])
        widest = np.abs(np.append(after - u, (before - below)[is_value])).max()
        misses = np.where(is_value & (at == 0), (before + after) / 2, after) - u
        inside = (u > 0) & (above > 0)
        squares = np.trapezoid(misses[inside] ** 2, np.log(u[inside]) - np.log(above[inside]))
        return float(widest), float(self._observed.total * squares)


def _masses(law: Law, x: Floats, steps: Floats) -> tuple[Floats, Floats, Floats]:
    """The law's mass that counts as below each value, as at it, and as above it."""
    if law.discrete:
        steps = np.ones_like(x)
    below, above = tails(law, x + steps / 2)
    at, wide = np.zeros_like(x), np.flatnonzero(steps)
    if wide.size:
        start, beyond_start = tails(law, x[wide] - steps[wide] / 2)
        at[wide] = between(start, beyond_start, below[wide], above[wide])
        below[wide] = start
    return below, at, above


def _weighted_squares(u: Floats, s: Floats, levels: Floats, climbs: Floats) -> float:
    """The integral of (Fn - u)**2 / (u s), where s = 1 - u.

    Between neighbouring u, the empirical cdf Fn has a mean in `levels`, and rises by `climbs`.
    """
    rise, fall, widths = np.diff(np.log(u)), -np.diff(np.log(s)), np.diff(u)
    rise[0] = fall[-1] = 0  # Their factors are 0.
    as_level = levels**2 * rise + (1 - levels) ** 2 * fall - widths
    total = float(np.sum(as_level + climbs * (climbs - 2 * widths) / 12 * (rise + fall)))
    return np.inf if np.isnan(total) else total
