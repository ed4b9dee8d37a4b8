import math
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._fitting.fittable import FittedByMean


class Power(Continuous, FittedByMean):
    """The law on [0, 1] with cdf ``x**a``.

    Parameters
    ----------
    a : float
        The exponent, > 0.

    Examples
    --------
    >>> from randlab.distributions import Power
    >>> Power(3).mean(), float(Power(3).cdf(0.5))
    (0.75, 0.125)
    """

    _brackets = "(]"

    def __init__(self, a: float) -> None:
        super().__init__(a=a)

    def _log_density(self, x: Floats) -> Any:
        (a,) = self._values
        return math.log(a) + special.xlogy(a - 1, x)

    def _tail(self, x: Floats, upper: bool) -> Any:
        (a,) = self._values
        return 0.0 - np.expm1(a * np.log(x)) if upper else x**a

    def _moment(self, k: int) -> Any:
        (a,) = self._decimals
        return a / (a + k)

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        if not 0 < mean < 1:
            raise ValueError(f"mean must be in (0, 1), got {mean}")
        return cls(mean / (1 - mean))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(-1 / np.log(x).mean())
