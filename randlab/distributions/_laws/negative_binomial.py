import math
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._laws.poisson import tends_to_poisson
from randlab.distributions._numerics.moments import moment_from_factorial_moments
from randlab.distributions._numerics.special import beta_tail, digamma_step, log_beta_density


class NegativeBinomial(Count, Fittable):
    """The number of failures before success number `n`.

    It is k with probability ``comb(n + k - 1, k) * p**n * (1 - p)**k``.

    Parameters
    ----------
    n : float
        The number of successes, > 0. It need not be whole.
    p : float
        The probability of success, in (0, 1].

    Examples
    --------
    >>> from randlab.distributions import NegativeBinomial
    >>> print(f"{NegativeBinomial(3, 0.25).mean():.5g}")
    9
    """

    def __init__(self, n: float, p: float) -> None:
        super().__init__(n=n, p=p)

    def _log_pmf(self, k: Floats) -> Any:
        n, p = self._values
        return log_beta_density(p, 1 - p, n, k + 1) + math.log(p) - np.log(n + k)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        n, p = self._values
        return beta_tail(p, 1 - p, n, k + 1, upper)

    def _moment(self, k: int) -> Any:
        n, p = self._decimals
        return moment_from_factorial_moments([(n + j) * (1 - p) / p for j in range(k)])

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv * mean > 1, "scv > 1 / mean", mean, scv)
        return cls(mean / (scv * mean - 1), 1 / (scv * mean))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, variance = x.mean(), x.var()
        if variance <= mean * (1 + 1e-12):
            raise tends_to_poisson("NegativeBinomial", x, "above")
        values, counts = np.unique(x, return_counts=True)

        def score(n: float) -> Any:
            return np.average(digamma_step(n, values), weights=counts) - np.log1p(mean / n)

        n = positive_root(score, mean / (variance / mean - 1))
        return cls(n, n / (n + mean))
