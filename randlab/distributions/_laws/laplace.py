import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._data.observations import Observations
from randlab.distributions._fitting.location_scale import LocationScale
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.special import mean_and_deviation


class Laplace(LocationScale):
    """The double exponential law, with density proportional to ``exp(-|x - loc| / scale)``.

    Parameters
    ----------
    loc : float
        The mean.
    scale : float
        The mean distance from `loc`, > 0.

    Examples
    --------
    >>> from randlab.distributions import Laplace
    >>> print(f"{Laplace(0, 2).sf(2):.5g}")
    0.18394
    """

    def _standard_log_density(self, z: Floats) -> Any:
        return -np.abs(z) - math.log(2)

    def _standard_cdf(self, z: Floats) -> Any:
        return np.where(z < 0, np.exp(z) / 2, 1 - np.exp(-z) / 2)

    def _standard_moment(self, k: int) -> Any:
        return 0 if k % 2 else math.factorial(k)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        held = float(np.median(x)) if held is None else held
        return cls(held, mean_and_deviation(np.abs(x - held))[0])

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law:
        seen = search.observed
        middle = [np.searchsorted(seen.running, seen.total / 2, side) for side in ("left", "right")]
        median = seen.values[middle].mean() if search.held is None else search.held
        return cls(median, float(np.abs(seen.values - median) @ seen.counts) / seen.total)

    @classmethod
    def _has_corners(cls, observed: Observations) -> bool:
        return not observed.pooled.steps.all()
