from typing import Any

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.moments import moment_from_factorial_moments
from randlab.distributions._numerics.urn import Urn


class Hypergeometric(Count):
    """The number of good items in a sample drawn without replacement.

    It is k with probability proportional to ``comb(ngood, k) * comb(nbad, nsample - k)``.

    Parameters
    ----------
    ngood, nbad : int
        The numbers of good and bad items, >= 0.
    nsample : int
        The size of the sample, at most their sum.

    Examples
    --------
    >>> from randlab.distributions import Hypergeometric
    >>> print(f"{Hypergeometric(6, 43, 6).sf(2):.5g}")
    0.018638
    """

    def __init__(self, ngood: int, nbad: int, nsample: int) -> None:
        super().__init__(ngood=ngood, nbad=nbad, nsample=nsample)
        ngood, nbad, nsample = self._values
        self._total = check.whole("ngood + nbad", ngood + nbad, least=1)
        if nsample > self._total:
            raise ValueError(f"nsample must be at most ngood + nbad = {self._total}, got {nsample}")
        self._urn = Urn(ngood, nbad, nsample)
        self._support = self._urn.least, self._urn.most  # with all their digits

    def _log_pmf(self, k: Floats) -> Any:
        return self._urn.log_pmf(k)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        return self._urn.tail(k, upper)

    def _moment(self, k: int) -> Any:
        ngood, _, nsample = self._decimals
        ratios = [(ngood - j) * (nsample - j) / max(self._total - j, 1) for j in range(k)]
        return moment_from_factorial_moments(ratios)
