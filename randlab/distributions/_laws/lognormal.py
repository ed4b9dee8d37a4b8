import math
from typing import Any, Self

import numpy as np

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._laws.normal import Normal
from randlab.distributions._numerics.special import mean_and_deviation


class Lognormal(Continuous, Fittable):
    """The law of ``exp(mean + sigma * Z)`` for a standard normal Z.

    Parameters
    ----------
    mean : float
        The mean of the log.
    sigma : float
        The standard deviation of the log, > 0.

    Examples
    --------
    >>> from randlab.distributions import Lognormal
    >>> print(f"{Lognormal(0, 1).mean():.5g}")
    1.6487
    """

    _free_loc = "profile"

    def __init__(self, mean: float = 0.0, sigma: float = 1.0) -> None:
        super().__init__(mean=mean, sigma=sigma)

    @cached_property
    def _of_log(self) -> Normal:
        return Normal(*self._values)

    def _log_density(self, x: Floats) -> Any:
        return np.where(x > 0, self._of_log._log_density(np.log(x)) - np.log(x), -np.inf)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return self._of_log._tail(np.log(x), upper)

    def _moment(self, k: int) -> Any:
        mean, sigma = self._decimals
        return (k * mean + (k * sigma) ** 2 / 2).exp()

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        variance = math.log1p(scv)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(*mean_and_deviation(np.log(x)))
