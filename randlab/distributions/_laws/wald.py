import math
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._numerics.special import mean_and_deviation


class Wald(Continuous, Fittable):
    """The inverse Gaussian law: the time that Brownian motion with a drift takes to reach a level.

    Its density is proportional to ``x**-1.5 * exp(-scale * (x / mean - 1)**2 / (2 * x))``.

    Parameters
    ----------
    mean : float
        The mean, > 0.
    scale : float
        The shape, > 0. The variance is ``mean**3 / scale``.

    Examples
    --------
    >>> from randlab.distributions import Wald
    >>> Wald.from_moments(mean=3, scv=0.5)
    Wald(mean=3.0, scale=6.0)
    """

    _free_loc = "profile"

    def __init__(self, mean: float, scale: float) -> None:
        super().__init__(mean=mean, scale=scale)

    def _log_density(self, x: Floats) -> Any:
        mean, scale = self._values
        u = math.sqrt(scale) / np.sqrt(x) * ((x - mean) / mean)
        constant = (math.log(scale) - math.log(math.tau)) / 2
        return np.where(x > 0, constant - 1.5 * np.log(x) - u * u / 2, -np.inf)

    def _moment(self, k: int) -> Any:
        mean, scale = self._decimals
        ways = (math.comb(k - 1 + j, j) * math.perm(k - 1, j) for j in range(k))
        return mean**k * sum(count * (mean / scale / 2) ** j for j, count in enumerate(ways))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        return cls(mean, mean / scv)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, _ = mean_and_deviation(x)
        # This is mean(1 / x) - 1 / mean, in units of the mean and without the cancellation.
        spread = np.mean((x - mean) / mean * ((x - mean) / x))
        return cls(mean, mean / spread)
