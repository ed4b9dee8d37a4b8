import math
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._numerics.moments import log_gamma_moment
from randlab.distributions._numerics.special import (
    LOG_LIMIT,
    exp_remainder,
    gamma_tail,
    log_gamma_peak,
)


class LogGamma(Continuous):
    """The log of a gamma variable of scale 1, usable at shapes where that variable underflows.

    Its density is proportional to ``exp(shape * x - exp(x))``.

    Parameters
    ----------
    shape : float
        The gamma variable's shape, > 0.

    Examples
    --------
    >>> from randlab.distributions import LogGamma
    >>> print(f"{LogGamma(0.001).median():.5g}")
    -693.72
    """

    def __init__(self, shape: float) -> None:
        super().__init__(shape=shape)

    def _log_density(self, x: Floats) -> Any:
        (shape,) = self._values
        t = x - math.log(shape)
        # At a tiny shape, exp(t) overflows before the density falls.
        fall = np.where(t < LOG_LIMIT, shape * exp_remainder(t), np.exp(x))
        return log_gamma_peak(shape) - fall

    def _tail(self, x: Floats, upper: bool) -> Any:
        return gamma_tail(np.exp(x), self._values[0], upper, log_x=x)

    def _moment(self, k: int) -> Any:
        return log_gamma_moment(k, *self._values)
