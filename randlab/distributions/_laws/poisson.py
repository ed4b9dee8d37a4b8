from typing import Any, Self

from randlab._types import Floats
from randlab.distributions._base.counts import Count
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._fitting.fittable import FittedByMean
from randlab.distributions._numerics.moments import moment_from_factorial_moments
from randlab.distributions._numerics.special import gamma_tail, log_poisson


class Poisson(Count, FittedByMean):
    """The Poisson law: k with probability ``exp(-lam) * lam**k / k!``.

    Parameters
    ----------
    lam : float
        The mean, from 0 to 2**63.

    Examples
    --------
    >>> from randlab.distributions import Poisson
    >>> print(f"{Poisson(2).pmf(0):.5g}")
    0.13534
    """

    def __init__(self, lam: float = 1.0) -> None:
        super().__init__(lam=lam)
        if self._values[0] > check.LARGEST_COUNT:
            raise ValueError(f"lam must be below 2**63, where counts overflow, got {lam}")

    def _log_pmf(self, k: Floats) -> Any:
        return log_poisson(k, *self._values)

    def _count_tail(self, k: Floats, upper: bool) -> Any:
        return gamma_tail(self._values[0], k + 1, not upper)

    def _moment(self, k: int) -> Any:
        return moment_from_factorial_moments(self._decimals * k)

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.nonnegative("mean", mean))


def tends_to_poisson(name: str, x: Floats, relation: str) -> ConvergenceError:
    return ConvergenceError(
        f"the {name} fit did not converge: the variance, {x.var():.5g}, is not {relation} the "
        f"mean, so the likelihood keeps rising towards {Poisson(x.mean())}"
    )
