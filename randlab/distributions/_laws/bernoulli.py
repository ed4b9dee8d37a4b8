from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import FittedByMean


class Bernoulli(Count, FittedByMean):
    """1 with probability `p`, and 0 otherwise.

    Parameters
    ----------
    p : float
        In [0, 1].

    Examples
    --------
    >>> from randlab.distributions import Bernoulli
    >>> print(f"{Bernoulli(0.3).var():.5g}")
    0.21
    """

    def __init__(self, p: float) -> None:
        super().__init__(p=p)

    def _log_pmf(self, k: Floats) -> Any:
        (p,) = self._values
        return np.where(k == 1, np.log(p), np.log1p(-p))

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        (p,) = self._values
        return np.full(k.shape, p if upper else 1 - p)

    def _moment(self, k: int) -> Any:
        return self._values[0]

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.probability("mean", mean))
