"""The tails and quantiles of a part of a law, from its log density.

They serve where the law's own tails underflow, or cancel in a narrow interval.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from randlab._types import Floats
from randlab.distributions._numerics.special import in_blocks

LogDensity = Callable[[Floats], Any]

VANISHED = 750.0  # a density whose log has fallen so far is under the least float
# Over a panel the log density changes by at most the first, and this rule is right to rounding.
PANEL_FALL, (NODES, WEIGHTS) = 2.0, leggauss(12)
FIRST_PANELS, MOST_HALVINGS, NEWTON_STEPS = 64, 60, 5


def ladder(low: float, high: float) -> Floats:
    """Points of an interval, at every scale of distance from each end."""
    with np.errstate(all="ignore"):
        steps = 2.0 ** np.arange(-1074, 1024)
        points = np.r_[low + steps, high - steps, np.linspace(low, high, FIRST_PANELS + 1)]
    return np.unique(points[np.isfinite(points) & (low <= points) & (points <= high)])


class Pieces:
    """Running sums, from each end, of the masses of consecutive pieces."""

    def __init__(self, masses: Floats, log_unit: float) -> None:
        below, above = np.cumsum(np.r_[0, masses]), np.cumsum(np.r_[0, masses[::-1]])
        self.log_mass = log_unit + math.log(below[-1])
        self._below, self._above = below / below[-1], above / above[-1]

    def _piece(self, q: Floats, upper: bool) -> Any:
        if upper:
            return len(self._above) - 1 - self._above.searchsorted(q, "right")
        return self._below.searchsorted(q) - 1


class Atoms(Pieces):
    """A law on a list of values."""

    def __init__(self, values: Floats, logs: Floats) -> None:
        super().__init__(np.exp(logs - logs.max()), logs.max())
        self.values = values

    def tail(self, x: Floats, upper: bool) -> Any:
        count = self.values.searchsorted(x, "right")
        return self._above[len(self.values) - count] if upper else self._below[count]

    def quantile(self, q: Floats, upper: bool) -> Any:
        return self.values[self._piece(q, upper)]


class Panels(Pieces):
    """A smooth density, by quadrature."""

    def __init__(self, log_density: LogDensity, edges: Floats) -> None:
        logs = log_density(edges)
        for _ in range(MOST_HALVINGS):
            counts = np.maximum(logs[1:], logs[:-1]) > logs.max() - VANISHED
            wide = counts & (np.abs(np.diff(logs)) > PANEL_FALL)
            finer = np.union1d(edges, (edges[1:] / 2 + edges[:-1] / 2)[wide])
            if len(finer) == len(edges):
                break
            edges, logs = finer, log_density(finer)
        first, last = np.flatnonzero(logs > logs.max() - VANISHED)[[0, -1]]
        self._edges, self._log_density = edges[max(first - 1, 0) : last + 2], log_density
        # A first guess, as the unit in which the masses do not underflow.
        self.log_mass = np.max(np.minimum(logs[:-1], logs[1:]) + np.log(np.diff(edges)))
        super().__init__(self._mass(self._edges[:-1], self._edges[1:]), self.log_mass)

    def _mass(self, low: Floats, high: Floats) -> Floats:
        def of_block(rows: Floats) -> Any:
            start, half = rows[:, :1], np.diff(rows) / 2
            logs = self._log_density(start + half * (1 + NODES)) + np.log(half) - self.log_mass
            return (np.exp(logs) * WEIGHTS).sum(axis=1)

        return np.asarray(in_blocks(of_block, np.column_stack([low, high]), NODES.size))

    def _from_edge(self, x: Floats, panel: Any, upper: bool) -> Any:
        if upper:
            return self._above[-2 - panel] + self._mass(x, self._edges[panel + 1])
        return self._below[panel] + self._mass(self._edges[panel], x)

    def tail(self, x: Floats, upper: bool) -> Any:
        x = np.clip(x, *self._edges[[0, -1]])
        panel = np.maximum(self._edges.searchsorted(x) - 1, 0)
        return np.minimum(self._from_edge(x, panel, upper), 1)

    def quantile(self, q: Floats, upper: bool) -> Any:
        panel, sign = self._piece(q, upper), -1 if upper else 1
        low, high = self._edges[panel], self._edges[panel + 1]
        sums = self._above[::-1] if upper else self._below
        x = low + (high - low) * ((q - sums[panel]) / (sums[panel + 1] - sums[panel]))
        for _ in range(NEWTON_STEPS):
            miss = self._from_edge(x, panel, upper) - q
            step = np.nan_to_num(miss / np.exp(self._log_density(x) - self.log_mass))
            x = np.clip(x - sign * step, low, high)
        return x
