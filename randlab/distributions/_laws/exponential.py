import math
from typing import Any, Self

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._numerics.special import hazard_tail


class Exponential(Continuous, FittedByMean):
    """The exponential law, with survival function ``exp(-x / scale)``.

    Parameters
    ----------
    scale : float
        The mean, which is 1 / rate: > 0.

    Examples
    --------
    >>> from randlab.distributions import Exponential
    >>> print(f"{Exponential(2).sf(2):.5g}")
    0.36788
    """

    _free_loc = "least"
    _brackets = "[)"

    def __init__(self, scale: float = 1.0) -> None:
        super().__init__(scale=scale)

    def _log_density(self, x: Floats) -> Any:
        (scale,) = self._values
        return -x / scale - math.log(scale)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return hazard_tail(x / self._values[0], upper)

    def _moment(self, k: int) -> Any:
        return math.factorial(k) * self._decimals[0] ** k

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.positive("mean", mean))
