"""Confidence intervals: Student's, mended where it would cover too seldom."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import scipy

from randlab._bisection import least_float
from randlab._native.special.ufuncs import hypot
from randlab._types import Floats

# From so many events on, Student's 95% interval for a count covers at least 94% of the time.
_MANY_EVENTS = 100
# From so many on it covers 92% of the time, and outliers of ordinary skewed laws count as more.
_FEW_OUTLIERS = 12
# The search for a count's limits takes milliseconds, and repeated runs meet the same few counts.
_LIMITS_KEPT = 256


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise ValueError(f"level must lie strictly between 0 and 1, not {level!r}")


def skewness_of(deviations: Floats) -> Any:
    largest = np.abs(deviations).max(axis=-1, keepdims=True)
    scaled = deviations / np.where(largest > 0, largest, 1)
    squares = np.square(scaled)
    variance = squares.mean(axis=-1)
    return (squares * scaled).mean(axis=-1) / np.where(variance > 0, variance * variance**0.5, 1)


def plain(values: Any) -> Any:
    return float(values) if np.ndim(values) == 0 else values


def critical_value(level: float, degrees_of_freedom: Any) -> Any:
    return -scipy.special.stdtrit(np.asarray(degrees_of_freedom, np.float64), (1 - level) / 2)


@dataclass(frozen=True, eq=False)
class ErrorLaw:
    """What is known of an estimate's error besides its size. Pickles of results hold it.

    Attributes
    ----------
    units : int
        The number of independent trials, pairs or replicates.
    replicated : bool
        Whether they are replicates.
    controls : int or ndarray
        How many controls were fitted.
    skewness : float or ndarray
        Of a unit, after the controls. It is 0 for plain trials, and for too many units to keep.
    low, step : float or ndarray
        A trial's outcome is `low` or ``low + step``. NaN where it takes more values.
    trust : float
        The share of the units that the variance and the skewness count as resting on.
    hidden : float or ndarray
        The largest jump of the outcome that its pairs or replicates may hide.
    outliers : tuple
        How far one unit lies below the others, and how far above, if further than a normal one.
    """

    units: int
    replicated: bool = False
    controls: Any = 0
    skewness: Any = 0.0
    low: Any = math.nan
    step: Any = math.nan
    trust: float = 1.0
    hidden: Any = 0.0
    outliers: tuple[Any, Any] = (0.0, 0.0)

    def student(self, level: float, stderr: Any) -> Any:
        """The half-width of Student's interval."""
        return critical_value(level, self.trust * (self.units - 1 - self.controls)) * stderr

    def interval(
        self, level: float, mean: Any, stderr: Any, trials: int, *, hurried: bool = False
    ) -> tuple[Any, Any]:
        """If `hurried`, a count gets slightly wider limits that take far less time to find."""
        t = self.student(level, 1.0)
        below, above = skewed_reaches(t, stderr, self.skewness, self.trust * self.units)

        # So many events are expected where none is seen with the chance (1 - level) / 2.
        unseen_events = -math.log((1 - level) / 2)

        def widened(reach: Any, outlier: Any) -> Any:
            grain = outlier / self.units
            # This sum follows the exact limits of a Poisson count.
            of_count = hypot(t * stderr, unseen_events * grain)
            of_count = np.where(stderr < math.sqrt(_FEW_OUTLIERS) * grain, of_count, 0)
            widest = np.maximum(np.maximum(reach, of_count), unseen_events * self.hidden / trials)
            return np.where(np.isnan(self.step), widest, reach)

        below, above = widened(below, self.outliers[0]), widened(above, self.outliers[1])
        # The mean moves by `grain` with each event, and a count's variance is its rarer events'.
        grain = np.divide(self.step, trials)
        events = np.square(stderr / grain) * (1 - 1 / self.units)
        few = events < _MANY_EVENTS
        if not few.any():
            return mean - below, mean + above
        unseen = unseen_events * grain
        if self.replicated:
            wider = np.maximum(below, unseen), np.maximum(above, unseen)
        else:
            # Pairs may have events by twos.
            wider = (hypot(t * stderr, unseen * (trials // self.units)),) * 2
        below, above = np.where(few, wider[0], below), np.where(few, wider[1], above)

        # Where each unit's count is j or j + 1, the number of the higher ones is binomial. Counts
        # that lie further apart have squared deviations that are greater by 2 or more.
        higher = np.rint((mean - self.low) / grain) % self.units
        binomial = (higher > 0) & (events < higher * (1 - higher / self.units) + 1)
        binomial &= few & (self.controls == 0)
        if binomial.any():
            higher, grain = np.asarray(higher)[binomial], np.asarray(grain)[binomial]
            reaches = _binomial_reaches(higher, self.units, level, hurried)
            below[binomial], above[binomial] = reaches * grain
        # Controls can move the mean beyond the two values.
        lowest = np.where(
            few & (self.low <= mean) & (mean <= self.low + self.step), self.low, np.nan
        )
        return np.fmax(mean - below, lowest), np.fmin(mean + above, lowest + self.step)


def skewed_reaches(t: Any, stderr: Any, skewness: Any, units: float) -> tuple[Any, Any]:
    """How far an interval reaches below and above the mean, by Hall's (1992) cubic.

    It is only ever wider than Student's, since a sample's skewness may be that of one outlier.
    """
    a = np.abs(skewness) / (3 * math.sqrt(units))
    root = np.cbrt(1 - 3 * a * (t + a / 2))
    longer = 3 * (t + a / 2) / (1 + root + root * root)  # (1 - root) / a, also for a = 0
    return np.where(skewness < 0, longer, t) * stderr, np.where(skewness > 0, longer, t) * stderr


def _binomial_reaches(successes: Floats, n: int, level: float, hurried: bool) -> Floats:
    """How far below and above the successes an exact interval for n p reaches."""
    rarer = np.minimum(successes, n - successes)
    counts, places = np.unique(rarer, return_inverse=True)
    low, high = (_clopper_pearson if hurried else _blaker)(tuple(counts), n, 1 - level)
    reaches = np.array([counts - n * low, n * high - counts])[:, places]
    return np.where(rarer == successes, reaches, reaches[::-1])


def _clopper_pearson(counts: tuple[float, ...], n: int, alpha: float) -> tuple[Any, Any]:
    k = np.array(counts)
    return (
        scipy.special.betaincinv(k, n - k + 1, alpha / 2),
        scipy.special.betainccinv(k + 1, n - k, alpha / 2),
    )


@lru_cache(maxsize=_LIMITS_KEPT)
def _blaker(counts: tuple[float, ...], n: int, alpha: float) -> tuple[Floats, Floats]:
    """The least and the greatest p at which k of n, for 0 < k < n, is no surprise (Blaker 2000).

    A count is one if its tail, with the largest tail on the other side that is no larger, has a
    chance of at most alpha. The search starts from the wider limits of Clopper and Pearson.
    """

    def at_least(j: Any, p: Floats) -> Any:
        return np.where(j > n, 0.0, scipy.special.betainc(j, n - j + 1, p))

    def at_most(j: Any, p: Floats) -> Any:
        return np.where(j < 0, 0.0, scipy.special.betaincc(j + 1, n - j, p))

    def accepts(own: Any, tail: Callable[[Any, Floats], Any], j: Any, inward: int, p: Any) -> Any:
        return (own + tail(j, p) > alpha) | (tail(j + inward, p) <= own)

    k, (low, high) = np.array(counts), _clopper_pearson(counts, n, alpha)
    # The other side's tails at those limits end at these counts.
    left = least_float(lambda j: at_most(j, low) > alpha / 2, 0 * k, k, whole=True) - 1
    right = least_float(lambda j: at_least(j, high) <= alpha / 2, k, 0 * k + n + 1, whole=True)
    return (
        least_float(lambda p: accepts(at_least(k, p), at_most, left, 1, p), low, k / n),
        least_float(lambda p: ~accepts(at_most(k, p), at_least, right, -1, p), k / n, high),
    )
