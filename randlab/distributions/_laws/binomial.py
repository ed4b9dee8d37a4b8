import math
from functools import cache
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._base.law import Law
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import ConvergenceError, refuse_values
from randlab.distributions._fitting.fittable import SCV_TOLERANCE, Fittable
from randlab.distributions._fitting.optimizer import best_whole
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._fitting.search import Search
from randlab.distributions._laws.poisson import tends_to_poisson
from randlab.distributions._numerics.moments import moment_from_factorial_moments
from randlab.distributions._numerics.special import beta_tail, digamma_step, log_binomial


class Binomial(Count, Fittable):
    """The number of successes: k with probability ``comb(n, k) * p**k * (1 - p)**(n - k)``.

    Parameters
    ----------
    n : int
        The number of trials, >= 0.
    p : float
        The probability of success, in [0, 1].

    Examples
    --------
    >>> from randlab.distributions import Binomial
    >>> print(f"{Binomial(10, 0.5).cdf(3):.5g}")
    0.17188
    """

    def __init__(self, n: int, p: float) -> None:
        super().__init__(n=n, p=p)

    def _log_pmf(self, k: Floats) -> Any:
        return log_binomial(k, *self._values)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        n, p = self._values
        return beta_tail(p, 1 - p, k + 1, n - k, not upper)

    def _moment(self, k: int) -> Any:
        n, p = self._decimals
        return moment_from_factorial_moments([(n - j) * p for j in range(k)])

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv * mean < 1, "scv < 1 / mean", mean, scv)
        law = cls._nearest(mean, scv * mean * mean)
        needs = f"scv = 1 / mean - 1 / n for a whole n (the nearest law is {law})"
        cls._require(math.isclose(law.scv(), scv, rel_tol=SCV_TOLERANCE), needs, mean, scv)
        return law

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        mean, variance = x.mean(), x.var()
        cls._require(variance < mean, "scv < 1 / mean", mean, variance / mean**2)
        return cls._nearest(mean, variance)

    @classmethod
    def _nearest(cls, mean: float, variance: float) -> Self:
        n = max(math.ceil(mean), round(mean / (1 - variance / mean)))
        return cls(n, mean / n)

    @classmethod
    def _mle(cls, x: Floats, n: int | None = None) -> Self:
        mean = x.mean()
        if n is not None:
            n = check.whole("n", n, least=1)
            refuse_values(x, x > n, f"above n = {n}, outside the support of Binomial")
            return cls(n, mean / n)
        if x.var() >= mean:
            raise tends_to_poisson("Binomial", x, "below")
        values, counts = np.unique(x, return_counts=True)
        most = values[-1]

        def score(spare: float) -> Any:
            steps = digamma_step(most + spare - values + 1, values)
            return np.average(steps, weights=counts) + np.log1p(-mean / (most + spare))

        best = most + (positive_root(score, 1.0) if score(0.0) > 0 else 0)
        laws = [cls(trials, mean / trials) for trials in (math.floor(best), math.ceil(best))]
        return max(laws, key=lambda law: counts @ law.logpmf(values))

    @classmethod
    def _searched(cls, search: Search) -> Law:
        x = search.made_up() - search.shift

        @cache
        def law(n: int) -> Law:
            return search.polished(cls(n, min(x.mean() / n, 0.999)))

        def objective(n: int) -> float:
            try:
                return search.objective(law(n)) if n > 0 else -math.inf
            except ConvergenceError:
                return -math.inf

        if "n" in search.options:
            return law(search.options["n"])
        # So many trials are as good as the Poisson limit.
        most = int(x.max())
        many = min(10_000 * (most + 1), 2**62)
        if objective(many) >= objective(many // 10):
            raise search.endless(law(many))
        guess = x.mean() / max(1 - x.var() / x.mean(), 0.01)
        return law(best_whole(objective, max(most, round(guess))))
