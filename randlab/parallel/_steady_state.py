"""The long-run mean of one series, such as the waits in a queue."""

import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.parallel._intervals import critical_value, skewness_of
from randlab.parallel._statistics import skewed_interval

WARMUP_BATCH = 5  # values, as in MSER-5
BATCHES = 20
# The series is judged on this many shorter batches. If neighbours among them are correlated by
# more than the second, the long ones are not independent either.
SHORT_BATCHES, MOST_CORRELATION = 200, 0.35
MOST_SKEWNESS = 4.0  # of the short batches' means
DRIFT_LEVEL = 0.995
FEWEST_VALUES = 10


@dataclass(frozen=True, eq=False)
class SteadyState:
    """What `steady_state` returns. Pickles of it name this class."""

    mean: float
    stderr: float
    warmup: int
    _batches: int = field(repr=False)
    _skewness: float = field(repr=False)

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """A confidence interval, with this chance to hold the long-run mean."""
        return skewed_interval(level, self.mean, self.stderr, self._batches, self._skewness)


def steady_state(series: ArrayLike) -> SteadyState:
    """The long-run mean of one series whose values depend on each other, with its error.

    It drops the warm-up, found by MSER (White 1997). It cuts the rest into 20 batches, whose means
    are nearly independent if the series is long enough.

    Parameters
    ----------
    series : array_like
        At least 10 finite numbers, in the order in which they arose.

    Returns
    -------
    SteadyState
        With ``mean``, ``stderr``, ``interval(level=0.95)``, and ``warmup``, the number of values
        that were dropped.

    Warns
    -----
    RuntimeWarning
        If the series is too short for an error bar, or still drifts.

    Examples
    --------
    >>> import numpy as np
    >>> import randlab
    >>> series = 5 + 50 * 0.99 ** np.arange(10**5) + randlab.default_rng(1).normal(size=10**5)
    >>> result = randlab.steady_state(series)
    >>> round(result.mean, 1), 300 < result.warmup < 2000
    (5.0, True)
    """
    x = np.asarray(series)
    if x.dtype.kind not in "biuf" or np.ma.is_masked(series):
        raise TypeError(f"series must hold real numbers with no mask, not {x.dtype}")
    if x.ndim != 1 or len(x) < FEWEST_VALUES or not np.isfinite(x).all():
        raise ValueError(f"series must be one row of at least {FEWEST_VALUES} finite numbers")
    centre = float(x[-1])
    x = x.astype(np.float64) - centre
    unit = float(np.abs(x).max()) or 1.0
    warmup = _warmup(x / unit)
    kept = x[warmup:] / unit
    means, short = _means(kept, BATCHES), _means(kept, SHORT_BATCHES)
    if trouble := _trouble(means, short, warmup / len(x)):
        warnings.warn(f"{trouble}, so the interval may not hold", RuntimeWarning, stacklevel=2)
    stderr = float(means.std(ddof=1)) / math.sqrt(len(means))
    # The skewness of a mean of independent values falls with the root of their number.
    skewness = float(skewness_of(short - short.mean())) * math.sqrt(len(means) / len(short))
    return SteadyState(
        centre + unit * float(kept.mean()), unit * stderr, warmup, len(means), skewness
    )


def _means(x: Floats, batches: int) -> Floats:
    edges = np.linspace(0, len(x), min(batches, len(x)) + 1).astype(np.intp)
    return np.asarray(np.add.reduceat(x, edges[:-1]) / np.diff(edges))


def _warmup(x: Floats) -> int:
    """Within the first half, the cut that leaves the least variance for each value that is left."""
    means = x[: len(x) - len(x) % WARMUP_BATCH].reshape(-1, WARMUP_BATCH).mean(axis=1)[::-1]
    means = means - means[: len(means) // 2].mean()
    left = np.arange(1.0, len(means) + 1)
    squares = np.cumsum(means**2) - np.cumsum(means) ** 2 / left
    return WARMUP_BATCH * int((squares / left**2)[::-1][: len(means) // 2 + 1].argmin())


def _trouble(means: Floats, short: Floats, dropped: float) -> str:
    if np.ptp(means) == 0:
        return "the series does not vary after its warm-up"
    time = np.arange(len(means)) - (len(means) - 1) / 2
    trend = np.corrcoef(time, means)[0, 1]
    t = critical_value(DRIFT_LEVEL, len(means) - 2)
    if dropped > 0.45 or trend**2 * (len(means) - 2) > t * t * (1 - trend**2):
        return "the series still drifts"
    short = short - short.mean()
    if (
        len(short) < SHORT_BATCHES / 2
        or short[1:] @ short[:-1] > MOST_CORRELATION * (short @ short)
        or abs(skewness_of(short)) > MOST_SKEWNESS
    ):
        return "the series is too short for its slow or rare swings"
    return ""
