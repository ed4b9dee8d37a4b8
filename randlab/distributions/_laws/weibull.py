import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data.values import varied_observations
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._laws.gumbel import Gumbel
from randlab.distributions._numerics.moments import polynomial
from randlab.distributions._numerics.special import LOG_GAMMA_SERIES, hazard_tail, log_ratio


def _gamma_of_one_plus(t: Decimal) -> Decimal:
    """Gamma(1 + t). A series keeps the digits by which the moments of a narrow law differ."""
    if t < 0.5:
        return polynomial(-t, LOG_GAMMA_SERIES).exp()
    value = special.gamma(1 + float(t))
    return Decimal(value) if value < math.inf else Decimal(special.gammaln(1 + float(t))).exp()


def _weibull_log_second_moment(a: float) -> Any:
    """log(1 + scv) of the Weibull law."""
    if a < 20:
        return special.gammaln(1 + 2 / a) - 2 * special.gammaln(1 + 1 / a)
    j = np.arange(2, 20)
    return polyval(-1 / a, special.zeta(j) * (2.0**j - 2) / j) / a / a


class Weibull(Continuous, Fittable):
    """The Weibull law, with survival function ``exp(-(x / scale)**a)``.

    Parameters
    ----------
    a : float
        The shape, > 0. Above 1 the rate of failure rises with age.
    scale : float
        The age by which 63% have failed, > 0.

    Examples
    --------
    >>> from randlab.distributions import Weibull
    >>> print(f"{Weibull(2, 1000).ppf(0.1):.5g}")
    324.59
    """

    _free_loc = "profile"

    def __init__(self, a: float, scale: float = 1.0) -> None:
        super().__init__(a=a, scale=scale)

    def _log_density(self, x: Floats) -> Any:
        a, scale = self._values
        log_z = log_ratio(x, scale)
        rise = (a - 1) * log_z if a != 1 else 0.0
        return math.log(a) - math.log(scale) + rise - np.exp(a * log_z)

    def _tail(self, x: Floats, upper: bool) -> Any:
        a, scale = self._values
        return hazard_tail(np.exp(a * log_ratio(x, scale)), upper)

    def _moment(self, k: int) -> Any:
        a, scale = self._decimals
        return scale**k * _gamma_of_one_plus(k / a)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        a = positive_root(lambda a: _weibull_log_second_moment(a) - math.log1p(scv), 1.0)
        return cls(a, mean / special.gamma(1 + 1 / a))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        # Minus the log of a Weibull variable is a Gumbel variable.
        loc, scale = Gumbel._estimate(varied_observations(-np.log(x)), None)._values
        return cls(1 / scale, math.exp(-loc))
