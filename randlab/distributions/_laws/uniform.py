import math
from decimal import Decimal
from typing import Any, Self

from randlab._types import Floats
from randlab.distributions._base.law import Continuous, Law
from randlab.distributions._data import checks as check
from randlab.distributions._fitting.fittable import Located
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.moments import simplex_moment
from randlab.distributions._numerics.special import mean_and_deviation


class Uniform(Continuous, Located):
    """The uniform law, with density ``1 / (high - low)``.

    Parameters
    ----------
    low, high : float
        Finite bounds, with low < high.

    Examples
    --------
    >>> from randlab.distributions import Uniform
    >>> print(f"{Uniform(2, 6).cdf(3):.5g}")
    0.25
    """

    def __init__(self, low: float = 0.0, high: float = 1.0) -> None:
        super().__init__(low=low, high=high)
        low, high = self._values
        self._width = check.positive("high - low", high - low)

    def _log_density(self, x: Floats) -> Any:
        return -math.log(self._width)

    def _tail(self, x: Floats, upper: bool) -> Any:
        low, high = self._values
        return (high - x if upper else x - low) / self._width

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        return Decimal(simplex_moment(k, *(corner - centre for corner in self._decimals)))

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float) -> Self:
        return cls(mean - math.sqrt(3) * deviation, mean + math.sqrt(3) * deviation)

    @classmethod
    def _by_moments(cls, x: Floats, weights: Floats | None, held: float | None) -> Self:
        mean, deviation = mean_and_deviation(x, None, weights)
        return cls._with_deviation(mean, deviation) if held is None else cls(held, 2 * mean - held)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        return cls(x.min() if held is None else held, x.max())

    @classmethod
    def _weighted_mle(cls, search: Search) -> Law:
        return cls._estimate(search.observed.values, search.held)
