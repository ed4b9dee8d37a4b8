import math
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import EXACT, moment_from_factorial_moments
from randlab.distributions._numerics.quadrature import HEAD, NEGLIGIBLE_FALL, midpoint_correction
from randlab.distributions._numerics.special import in_blocks

# Terms that fall faster than this, in logs, are negligible after HEAD of them.
FAST_RATE = NEGLIGIBLE_FALL / HEAD


class Logseries(Count, FittedByMean):
    """Fisher's logarithmic law: k = 1, 2, ... with probability proportional to ``p**k / k``.

    Parameters
    ----------
    p : float
        In [0, 1). At 0 the law is always 1.

    Examples
    --------
    >>> from randlab.distributions import Logseries
    >>> print(Logseries.from_moments(mean=4))
    Logseries(p=0.90335)
    """

    def __init__(self, p: float) -> None:
        super().__init__(p=p)

    @cached_property
    def _first(self) -> float:
        """P(X = 1)."""
        p: float = self._values[0]
        return p / -math.log1p(-p) if p else 1.0

    def _log_pmf(self, k: Floats) -> Any:
        return special.xlogy(k - 1, self._values[0]) - np.log(k) + math.log(self._first)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        # The cdf is never under 1/37, so the subtraction costs it little.
        sf = self._first * self._sum_beyond(k)
        return sf if upper else np.where(k == 1, self._first, 1 - sf)

    def _sum_beyond(self, k: Floats) -> Any:
        """The sum of p**(j - 1) / j over j > k."""
        (p,) = self._values
        rate = -np.log(p)
        if rate > FAST_RATE:
            steps = np.arange(1 + math.ceil(NEGLIGIBLE_FALL / rate))
            return p**k * in_blocks(
                lambda k: (p**steps / (k[:, None] + 1 + steps)).sum(axis=1), k, steps.size
            )
        j = np.arange(HEAD, 1.0, -1)
        head = np.cumsum(np.append(0, p**j / j))[HEAD - np.minimum(k, HEAD).astype(np.intp)]
        edge = np.maximum(k, HEAD) + 0.5
        correction = p**edge / edge * midpoint_correction(rate + 1 / edge, -1 / edge / edge)
        return (head + special.exp1(rate * edge) + correction) / p

    def _moment(self, k: int) -> Any:
        (p,) = self._decimals
        if p == 0:
            return 1
        odds, whole = p / (1 - p), -EXACT.subtract(1, p).ln()
        return moment_from_factorial_moments([odds / whole, *(j * odds for j in range(1, k))])

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        most = cls(math.nextafter(1, 0)).mean()
        if not 1 <= mean < most:
            raise FitError(f"mean must be from 1 to {most:.3g} for Logseries, got {mean}")
        if mean == 1:
            return cls(0.0)
        # With p = 1 - exp(-t), the mean is (exp(t) - 1) / t.
        return cls(-math.expm1(-positive_root(lambda t: mean - special.exprel(t), 1.0)))
