"""Quantiles and other statistics of kept outcomes, with their errors."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.parallel._intervals import (
    check_level,
    critical_value,
    plain,
    skewed_reaches,
    skewness_of,
)
from randlab.sampler import default_rng

SECTIONS = 64
FEWEST_BEYOND = 10  # outcomes, for the ranks of a quantile's interval to be right
# An error is not to be trusted if so few extreme outcomes move the estimate by so many of it.
# Sobol points leave little but the extremes' error even in a light tail, so the yardstick is at
# least a share of plain sampling's error.
FEW_EXTREMES, TELLING_MOVE, LEAST_SHARE = 3, 1.1, 0.6
LEAST_DEVIATION = 2.0  # of a rank; the steps between outcomes hide a smaller one
RANK_REACH = 9  # deviations of a quantile's rank, over which its neighbours are kept


@dataclass(frozen=True, eq=False)
class Statistic:
    """An estimate with its standard error. Pickles of it name this class."""

    value: Any
    stderr: Any
    _units: int = field(repr=False)
    _skewness: Any = field(default=0.0, repr=False)

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """A confidence interval for each component, with this chance to hold the true value."""
        return skewed_interval(level, self.value, self.stderr, self._units, self._skewness)


def skewed_interval(
    level: float, value: Any, stderr: Any, units: int, skewness: Any
) -> tuple[Any, Any]:
    """Student's, made longer on the side of the long tail."""
    check_level(level)
    below, above = skewed_reaches(critical_value(level, units - 1), stderr, skewness, units)
    return plain(value - below), plain(value + above)


@dataclass(frozen=True, eq=False)
class Quantile(Statistic):
    """Its interval is that of its rank, read off the sorted outcomes (Woodruff 1952)."""

    _ranks: tuple[Rank, ...] = field(default=(), repr=False)

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """A confidence interval for each component. An end that no outcome bounds is infinite."""
        check_level(level)
        t = critical_value(level, self._units - 1)
        ends = np.array([rank.interval(t, np.inf) for rank in self._ranks])
        low, high = ends.T.reshape(2, *np.shape(self.value))
        return plain(low), plain(high)


@dataclass(frozen=True, eq=False)
class Rank:
    """The number of outcomes under the true quantile, and the sorted outcomes about that rank."""

    mean: float
    deviation: float
    lean: float  # its third cumulant over its variance
    neighbours: Floats

    def interval(self, t: float, beyond: float | None) -> tuple[float, float]:
        ranks = self.mean - 0.5 + self.lean * (t * t - 1) / 6 + np.array([-t, t]) * self.deviation
        places = np.arange(len(self.neighbours))
        low, high = np.interp(ranks, places, self.neighbours, beyond and -beyond, beyond)
        return low, high


@dataclass(frozen=True)
class Kept:
    outcomes: Floats
    units: Any  # the number of each outcome's pair or replicate, or None

    @property
    def _count(self) -> int:
        return len(self.outcomes) if self.units is None else int(self.units.max()) + 1

    def _columns(self, q: float) -> list[tuple[Floats, Floats, float]]:
        """Each component, sorted too, and its quantile."""
        if np.ndim(q) or not 0 < q < 1:
            raise ValueError(f"q must be one number strictly between 0 and 1, not {q!r}")
        n = len(self.outcomes)
        place = math.ceil(n * q * (1 - 1e-15)) - 1
        pairs = ((x, np.sort(x)) for x in self.outcomes.reshape(n, -1).T)
        return [(x, ordered, ordered[place]) for x, ordered in pairs]

    def _shaped(self, values: Any) -> Any:
        return plain(np.reshape(values, self.outcomes.shape[1:]))

    def _sum_error(self, terms: Any) -> tuple[float, float]:
        """The deviation of a sum over the outcomes, and the skewness of a unit."""
        terms = terms - terms.mean()
        scale = np.abs(terms).max() or 1.0
        sums: Any = terms / scale if self.units is None else np.bincount(self.units, terms / scale)
        return scale * math.sqrt(np.square(sums).sum() / (1 - 1 / len(sums))), skewness_of(sums)

    def quantile(self, q: float) -> Statistic:
        n, columns, ranks, doubt = len(self.outcomes), self._columns(q), [], ""
        for x, ordered, value in columns:
            binomial = math.sqrt(n * q * (1 - q))
            ties = ordered.searchsorted(value, "right") - ordered.searchsorted(value)
            deviation = binomial
            if self.units is not None:
                deviation = max(self._sum_error(below)[0] for below in (x < value, x <= value))
                if deviation < LEAST_DEVIATION:
                    doubt = "the sampling spreads the outcomes so evenly"
                deviation = max(deviation, min(LEAST_DEVIATION, binomial))
            if ties > max(deviation / 2, 1):
                doubt = f"{ties:,} outcomes are equal to {value:g}"
            reach = RANK_REACH * (deviation + RANK_REACH)
            first = max(int(n * q - reach), 0)
            lean = (1 - 2 * q) * min(deviation / binomial, 1) ** 2
            near = ordered[first : int(n * q + reach)].copy()
            ranks.append(Rank(n * q - first, deviation, lean, near))
        if n * min(q, 1 - q) < FEWEST_BEYOND:
            _warn(
                f"only {int(n * min(q, 1 - q))} outcomes lie beyond the quantile at {q}, so its "
                f"error is rough: run at least {FEWEST_BEYOND / min(q, 1 - q):,.0f} trials"
            )
        elif doubt:
            _warn(f"{doubt}, so the interval of the quantile may cover more often than it says")
        t = critical_value(0.95, self._count - 1)
        stderr = [np.ptp(rank.interval(t, None)) / (2 * t) for rank in ranks]
        values = self._shaped([value for _, _, value in columns])
        return Quantile(values, self._shaped(stderr), self._count, 0.0, tuple(ranks))

    def tail_mean(self, q: float) -> Statistic:
        """The form of Rockafellar and Uryasev (2002), which the quantile's error hardly moves."""
        rows, beyond, is_doubtful = [], len(self.outcomes) * (1 - q), False
        for x, ordered, value in self._columns(q):
            excess = np.maximum(x - value, 0) / beyond
            stderr, skewness = self._sum_error(excess)
            extremes = np.maximum(ordered[-FEW_EXTREMES:] - value, 0).sum() / beyond
            is_doubtful |= extremes >= TELLING_MOVE * max(
                stderr, LEAST_SHARE * np.hypot.reduce(excess - excess.mean())
            )
            rows.append((value + excess.sum(), stderr, skewness))
        if is_doubtful:
            _warn(
                f"a few of the {beyond:,.0f} outcomes in the tail carry the error of its mean, or "
                "none exceeds the quantile, so the interval may not cover as it says. Run more "
                "trials; a very heavy tail needs very many"
            )
        value, stderr, skewness = map(self._shaped, zip(*rows, strict=True))
        return Statistic(value, stderr, self._count, skewness)

    def statistic(self, function: Callable[[Floats], Any]) -> Statistic:
        """By the jackknife, on sections of whole units."""
        if not callable(function):
            raise TypeError(f"function must be callable, such as np.std, not {function!r}")

        def of(kept: Any) -> Floats:
            result = np.asarray(function(self.outcomes[kept]))
            if result.dtype.kind not in "biuf" or not np.isfinite(result).all():
                raise ValueError(f"function must return finite numbers, not {result!r}")
            return result.astype(np.float64)

        n, count = len(self.outcomes), min(self._count, SECTIONS)
        sections = (np.arange(n) if self.units is None else self.units) % count
        value = of(np.ones(n, bool))
        moves = np.stack([of(sections != k) - value for k in range(count)], axis=-1)
        drift = moves.mean(axis=-1)
        moves = drift[..., None] - moves
        stderr = np.hypot.reduce(moves, axis=-1) * math.sqrt(1 - 1 / count)
        usual = stderr
        if self.units is not None and n >= SECTIONS:  # Sections that cut across the units give it.
            mixed = default_rng(0).permutation(n) % (SECTIONS // 4)
            others = np.stack([of(mixed != k) - value for k in range(SECTIONS // 4)], axis=-1)
            others -= others.mean(axis=-1, keepdims=True)
            usual = np.maximum(stderr, LEAST_SHARE * np.hypot.reduce(others, axis=-1))
        orders = [np.argsort(x) for x in self.outcomes.reshape(n, -1).T[:SECTIONS]]
        is_doubtful = bool(np.any(stderr <= 1e-14 * np.abs(value))) or n < SECTIONS
        for order in orders if n >= SECTIONS else ():
            for extremes in (order[:FEW_EXTREMES], order[-FEW_EXTREMES:]):
                kept = np.ones(n, bool)
                kept[extremes] = False
                is_doubtful |= bool(np.any(np.abs(of(kept) - value) >= TELLING_MOVE * usual))
        if is_doubtful:
            _warn(
                "a few outcomes carry the error of this statistic, or it never changes, "
                "so its interval may not cover as it says. Run more trials"
            )
        elif np.any(np.abs(drift) * (count - 1) > stderr * math.sqrt(count)):
            _warn("this statistic changes with the number of outcomes, so its error means little")
        return Statistic(plain(value), plain(stderr), count, skewness_of(moves))


def _warn(message: str) -> None:
    warnings.warn(message, RuntimeWarning, stacklevel=4)
