import math
from decimal import Decimal
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import product
from randlab.distributions._numerics.special import (
    deviance,
    gamma_tail,
    log_gamma_density,
    log_minus_digamma,
    mean_and_deviation,
)


class GammaFamily(Continuous):
    """The gamma law, under any of its names."""

    _shape: float
    _scale: float

    def _log_density(self, x: Floats) -> Any:
        return log_gamma_density(x, self._shape, self._scale)

    def _tail(self, x: Floats, upper: bool) -> Any:
        log_z = np.log(x) - math.log(self._scale)
        return gamma_tail(x / self._scale, float(self._shape), upper, log_z)

    def _moment(self, k: int) -> Any:
        return product(Decimal(self._shape) + j for j in range(k)) * Decimal(self._scale) ** k


class Gamma(GammaFamily, Fittable):
    """The gamma law, with density proportional to ``x**(shape - 1) * exp(-x / scale)``.

    Parameters
    ----------
    shape, scale : float
        Both > 0. The mean is their product.

    Examples
    --------
    >>> from randlab.distributions import Gamma
    >>> print(f"{Gamma(2.5, scale=2).ppf(0.99):.5g}")
    15.086
    """

    _free_loc = "profile"

    def __init__(self, shape: float, scale: float = 1.0) -> None:
        super().__init__(shape=shape, scale=scale)
        self._shape, self._scale = self._values

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        return cls(1 / scv, mean * scv)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, _ = mean_and_deviation(x)
        # This is log(mean) - mean(log x), without the cancellation.
        spread = float(np.mean(deviance(mean, x) / mean))
        shape = positive_root(lambda a: log_minus_digamma(a) - spread, 1.0)
        return cls(shape, mean / shape)
