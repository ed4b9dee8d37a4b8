import math
from decimal import Decimal
from typing import Any, Self

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._numerics.special import hazard_tail, log_ratio, mean_and_deviation


class Rayleigh(Continuous, FittedByMean):
    """The length of a vector of two normals: survival function ``exp(-(x / scale)**2 / 2)``.

    Parameters
    ----------
    scale : float
        The mode, and the standard deviation of each normal: > 0.

    Examples
    --------
    >>> from randlab.distributions import Rayleigh
    >>> print(f"{Rayleigh(2).median():.4f}")
    2.3548
    """

    _free_loc = "profile"

    def __init__(self, scale: float = 1.0) -> None:
        super().__init__(scale=scale)

    def _log_density(self, x: Floats) -> Any:
        (scale,) = self._values
        return log_ratio(x, scale) - math.log(scale) - (x / scale) ** 2 / 2

    def _tail(self, x: Floats, upper: bool) -> Any:
        return hazard_tail((x / self._values[0]) ** 2 / 2, upper)

    def _moment(self, k: int) -> Any:
        odd = Decimal(math.sqrt(math.pi / 2)) if k % 2 else 1
        return self._decimals[0] ** k * math.prod(range(k, 0, -2)) * odd

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.positive("mean", mean) / math.sqrt(math.pi / 2))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(mean_and_deviation(x, 0.0)[1] / math.sqrt(2))
