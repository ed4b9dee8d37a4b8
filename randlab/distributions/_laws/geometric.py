import math
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._numerics.moments import moment_from_factorial_moments


class Geometric(Count, FittedByMean):
    """The number of trials up to the first success: k >= 1 with probability ``p (1 - p)**(k - 1)``.

    ``Shifted(Geometric(p), -1)`` counts the failures.

    Parameters
    ----------
    p : float
        The probability of success, in (0, 1].

    Examples
    --------
    >>> from randlab.distributions import Geometric
    >>> print(f"{Geometric(0.5).sf(3):.5g}")
    0.125
    """

    def __init__(self, p: float) -> None:
        super().__init__(p=p)

    def _log_pmf(self, k: Floats) -> Any:
        (p,) = self._values
        return math.log(p) + special.xlog1py(k - 1, -p)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        (p,) = self._values
        log_sf = k * np.log1p(-p)
        # A power of an exact 1 - p keeps ties such as sf(3) == 1/8, on which quantiles turn.
        sf = (1 - p) ** k if 1 - (1 - p) == p else np.exp(log_sf)
        return sf if upper else np.select([k == 1, sf < 0.75], [p, 1 - sf], -np.expm1(log_sf))

    def _moment(self, k: int) -> Any:
        (p,) = self._decimals
        # E[X (X - 1) ... (X - j + 1)] = j! (1 - p)**(j - 1) / p**j
        return moment_from_factorial_moments([1 / p, *(j * (1 - p) / p for j in range(2, k + 1))])

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        if mean < 1:
            raise ValueError(f"mean must be >= 1, since Geometric counts trials, got {mean}")
        return cls(1 / mean)
