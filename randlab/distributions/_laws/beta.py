from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import product
from randlab.distributions._numerics.special import beta_tail, digamma_step, log_beta_density


class Beta(Continuous, Fittable):
    """The beta law on (0, 1), with density proportional to ``x**(a - 1) * (1 - x)**(b - 1)``.

    `Scaled` and `Shifted` put it on any other interval.

    Parameters
    ----------
    a, b : float
        The shapes, > 0. The mean is a / (a + b).

    Examples
    --------
    >>> from randlab.distributions import Beta
    >>> print(f"{Beta(2, 3).cdf(0.5):.5g}")
    0.6875
    """

    def __init__(self, a: float, b: float) -> None:
        super().__init__(a=a, b=b)

    def _log_density(self, x: Floats) -> Any:
        return log_beta_density(x, 1 - x, *self._values)

    def _tail(self, x: Floats, upper: bool) -> Any:
        a, b = self._values
        return beta_tail(x, 1 - x, a, b, upper)

    def _moment(self, k: int) -> Any:
        a, b = self._decimals
        return product((a + j) / (a + b + j) for j in range(k))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean < 1, "0 < mean < 1", mean, scv)
        limit = (1 - mean) / mean
        cls._require(scv < limit, f"scv < (1 - mean) / mean = {limit:.10g}", mean, scv)
        total = limit / scv - 1
        return cls(mean * total, (1 - mean) * total)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean_log, mean_log_complement = np.log(x).mean(), np.log1p(-x).mean()
        odds = np.mean(1 - x) / x.mean()

        def best_b(a: float) -> float:
            return positive_root(lambda b: digamma_step(b, a) + mean_log_complement, a * odds)

        a = positive_root(lambda a: digamma_step(a, best_b(a)) + mean_log, 1.0)
        return cls(a, best_b(a))
