import math
from decimal import Decimal
from typing import Any

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.special import gamma_tail


class ExponentialPower(Continuous):
    """The law with density proportional to ``exp(-|x|**alpha)``.

    Parameters
    ----------
    alpha : float
        The power, > 0. It is 1 for a Laplace law and 2 for a normal law.

    Examples
    --------
    >>> from randlab.distributions import ExponentialPower
    >>> print(f"{ExponentialPower(2).var():.5g}")
    0.5
    """

    def __init__(self, alpha: float) -> None:
        super().__init__(alpha=alpha)
        (self._alpha,) = self._values

    def _log_density(self, x: Floats) -> Any:
        return -(np.abs(x) ** self._alpha) - special.gammaln(1 + 1 / self._alpha) - math.log(2)

    def _tail(self, x: Floats, upper: bool) -> Any:
        alpha, distance = self._alpha, np.abs(x)
        outer = gamma_tail(distance**alpha, 1 / alpha, True, log_x=alpha * np.log(distance)) / 2
        return np.where((x > 0) == upper, outer, 1 - outer)

    def _moment(self, k: int) -> Any:
        if k % 2:
            return 0
        # Gamma((k + 1) / alpha) / Gamma(1 / alpha)
        above, below = special.gammaln(1 + np.array([k + 1, 1]) / self._alpha)
        return Decimal(above - below).exp() / (k + 1)
