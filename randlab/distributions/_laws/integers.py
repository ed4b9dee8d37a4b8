import math
from decimal import Decimal
from functools import partial
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.counts import EXACT_COUNTS, Count
from randlab.distributions._base.law import Law
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import SCV_TOLERANCE, Fittable
from randlab.distributions._fitting.optimizer import best_whole
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.moments import (
    ONE,
    moment_from_factorial_moments,
    shifted_moment,
)


class Integers(Count, Fittable):
    """The discrete uniform law. As in NumPy, ``Integers(n)`` runs from 0 to n - 1.

    Parameters
    ----------
    low, high : int
        The least value, and one more than the greatest.
    endpoint : bool
        Whether `high` itself is the greatest.

    Examples
    --------
    >>> from randlab.distributions import Integers
    >>> print(f"{Integers(1, 6, endpoint=True).mean():.5g}")
    3.5
    """

    _checks_itself = ("low", "high")

    def __init__(self, low: int, high: int | None = None, endpoint: bool = False) -> None:
        low, high = (0, low) if high is None else (low, high)
        low = check.whole("low", low)
        high = check.whole("high", high, least=low + (not endpoint))
        self._low, self._count = low, high - low + bool(endpoint)
        self._support = low, low + self._count - 1
        super().__init__(low=low, high=high, endpoint=bool(endpoint))

    def _log_pmf(self, k: Floats) -> Any:
        return -math.log(self._count)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        # An end may have more digits than a float.
        end = self._low + self._count - 1 if upper else self._low - 1
        distance = np.abs(k - float(end) - (end - int(float(end))))
        return np.minimum(distance / float(self._count), 1)

    _summed_cdf = None

    def _drawn_count(self, u: Floats) -> Any:
        if max(-self._low, self._count) > EXACT_COUNTS / 2:
            raise ValueError("floats cannot tell these integers apart")
        return self._low + np.floor(u * self._count)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        ratios = [Decimal((self._count - j) * j) / (j + 1) for j in range(1, k + 1)]
        return shifted_moment(
            k, self._low - centre, ONE, lambda j: moment_from_factorial_moments(ratios[:j])
        )

    def _free_parameters(self) -> int:
        return 2

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        law = cls._nearest(mean, scv * mean * mean)
        if law.mean() != mean or not math.isclose(law.scv(), scv, rel_tol=SCV_TOLERANCE):
            raise cls._infeasible(f"whole bounds (the nearest law is {law})", mean, scv)
        return law

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        return cls._nearest(x.mean(), x.var())

    @classmethod
    def _nearest(cls, mean: float, variance: float) -> Self:
        reach = (math.sqrt(12 * variance + 1) - 1) / 2
        return cls(round(mean - reach), round(mean + reach), endpoint=True)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(x.min(), x.max(), endpoint=True)

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law:
        return cls._mle(search.observed.values - search.shift)

    @classmethod
    def _searched(cls, search: Search) -> Law:
        def law(low: int, high: int) -> Law:
            return search.placed(cls(low, high, endpoint=True))

        def objective(low: int, high: int) -> float:
            if max(-low, high) > 2**53:
                raise search.endless(law(low, high))
            return search.objective(law(low, high)) if low <= high else -math.inf

        x = search.made_up() - search.shift
        low, high = int(x.min()), int(x.max())
        while True:
            ends = low, high
            high = best_whole(partial(objective, low), high)
            low = best_whole(partial(objective, high=high), low)
            if ends == (low, high):
                return law(low, high)
