import math
from typing import Any

from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._fitting.location_scale import LocationScale
from randlab.distributions._numerics.moments import normal_moment
from randlab.distributions._numerics.special import mean_and_deviation


class Normal(LocationScale):
    """The normal law, with density proportional to ``exp(-((x - loc) / scale)**2 / 2)``.

    Parameters
    ----------
    loc : float
        The mean.
    scale : float
        The standard deviation, > 0.

    Examples
    --------
    >>> from randlab.distributions import Normal
    >>> print(f"{Normal(100, 15).isf(0.025):.5g}")
    129.4
    """

    def _standard_log_density(self, z: Floats) -> Any:
        return -z * z / 2 - math.log(math.tau) / 2

    def _standard_cdf(self, z: Floats) -> Any:
        return special.ndtr(z)

    def _standard_moment(self, k: int) -> Any:
        return normal_moment(k)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        mean, deviation = mean_and_deviation(x, held)
        return cls(mean if held is None else held, deviation)
