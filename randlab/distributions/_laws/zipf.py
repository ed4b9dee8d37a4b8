import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import INFINITY
from randlab.distributions._numerics.quadrature import HEAD, midpoint_correction

# Beyond this exponent 2**-a underflows, and SciPy's zeta function may give NaN.
STEEPEST = 1100.0


def _zeta_from(a: float, first: Any) -> Any:
    """The sum of k**-a from k = first on, which is at least 2."""
    return special.zeta(min(a, STEEPEST), first)


def _zipf_mean_log(a: float) -> Any:
    """E[log X], which is minus the logarithmic derivative of the zeta function."""
    k, edge = np.arange(2.0, HEAD + 1), HEAD + 0.5
    log_edge = math.log(edge)
    integral = edge ** (1 - a) * (log_edge + 1 / (a - 1)) / (a - 1)
    correction = edge**-a * log_edge * midpoint_correction((a - 1 / log_edge) / edge, 0.0)
    return (np.log(k) @ k**-a + integral + correction) / (1 + _zeta_from(a, 2))


class Zipf(Count, FittedByMean):
    """The zeta law: k = 1, 2, ... with probability proportional to ``k**-a``.

    Draws are conditioned on fitting an int64, as NumPy's are. That leaves out the share
    ``sf(2**63)`` of the law: 2.5e-10 at a = 1.5, but 1.2% at a = 1.1.

    Parameters
    ----------
    a : float
        The exponent, > 1. Moment k is finite for a > k + 1.

    Examples
    --------
    >>> from randlab.distributions import Zipf
    >>> Zipf(2).pmf([1, 2, 3]).round(4)
    array([0.6079, 0.152 , 0.0675])
    """

    def __init__(self, a: float) -> None:
        super().__init__(a=a)

    def _log_pmf(self, k: Floats) -> Any:
        (a,) = self._values
        return -a * np.log(k) - np.log1p(_zeta_from(a, 2))

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        (a,) = self._values
        zeta = 1 + _zeta_from(a, 2)
        sf = _zeta_from(a, k + 1) / zeta
        if upper or sf.max() < 0.5:
            return sf if upper else 1 - sf
        return np.where(sf < 0.5, 1 - sf, self._partial_sum(k) / zeta)

    def _drawn_count(self, u: Floats) -> Any:
        fitting = self.cdf(2.0**63)  # Draws are conditioned on that.
        return np.where(
            u < fitting, super()._drawn_count(np.minimum(u / fitting, 1 - 2**-53)), np.inf
        )

    def _partial_sum(self, k: Floats) -> Any:
        """The sum of j**-a up to k. For a near 1 it is a tiny part of the whole."""
        (a,) = self._values
        head = np.cumsum(np.arange(1.0, HEAD + 1) ** -a)[np.minimum(k, HEAD).astype(np.intp) - 1]
        first, last = HEAD + 0.5, np.maximum(k, HEAD) + 0.5
        integral = first ** (1 - a) * np.expm1((1 - a) * np.log(last / first)) / (1 - a)
        start, end = (x**-a * midpoint_correction(a / x, -a / x / x) for x in (first, last))
        return head + integral + (start - end)

    def _moment(self, k: int) -> Any:
        (a,) = self._values
        if a <= k + 1:
            return INFINITY
        return (1 + Decimal(_zeta_from(a - k, 2))) / (1 + Decimal(_zeta_from(a, 2)))

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        if not mean > 1:
            raise FitError(f"mean must be > 1, since Zipf starts at 1, got {mean}")

        def excess(spare: float) -> Any:
            rest = _zeta_from(2 + spare, 2)
            return (_zeta_from(1 + spare, 2) - rest) / (1 + rest) - (mean - 1)

        return cls(2 + positive_root(excess, 1.0))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean_log = np.log(x).mean()
        return cls(1 + positive_root(lambda spare: _zipf_mean_log(1 + spare) - mean_log, 1.0))
