import math
from dataclasses import replace
from typing import Self

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import SCV_TOLERANCE, Fittable
from randlab.distributions._fitting.search import Search
from randlab.distributions._laws.gamma import Gamma, GammaFamily
from randlab.distributions._numerics.special import mean_and_deviation


class Erlang(GammaFamily, Fittable):
    """The sum of exponential phases: the gamma law of a whole shape.

    Parameters
    ----------
    k : int
        The number of phases, >= 1.
    scale : float
        The mean of each, > 0.

    Examples
    --------
    >>> from randlab.distributions import Erlang
    >>> print(f"{Erlang(4, 0.5).scv():.5g}")
    0.25
    """

    _checks_itself = ("k",)

    def __init__(self, k: int, scale: float = 1.0) -> None:
        super().__init__(k=check.whole("k", k, least=1), scale=scale)
        self._shape, self._scale = self._values

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        k = max(1, round(1 / scv))
        needs = f"scv = 1/k for a whole k >= 1 (the nearest is 1/{k})"
        cls._require(math.isclose(k * scv, 1, rel_tol=SCV_TOLERANCE), needs, mean, scv)
        return cls(k, mean / k)

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        mean, deviation = mean_and_deviation(x)
        k = max(1, round((mean / deviation) ** 2))
        return cls(k, mean / k)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        # The profile likelihood is concave in the shape, so a neighbour of the gamma's is best.
        shape, scale = Gamma._mle(x)._values
        neighbours = (max(1, math.floor(shape)), math.ceil(shape))
        laws = [cls(k, scale * (shape / k)) for k in neighbours]
        return max(laws, key=lambda law: law.log_likelihood(x))

    @classmethod
    def _searched(cls, search: Search) -> Law:
        gamma = Gamma._searched(replace(search, family=Gamma))
        shape, scale = (gamma._values[0] if search.shift else gamma)._values
        neighbours = {max(1, math.floor(shape)), math.ceil(shape)}
        laws = [search.polished(cls(k, scale * shape / k)) for k in neighbours]
        return max(laws, key=search.objective)
