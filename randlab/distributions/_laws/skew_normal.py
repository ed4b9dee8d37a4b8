import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._base.law import Continuous, Law
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.fittable import Located
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.moments import ZERO, normal_moment, shifted_moment
from randlab.distributions._numerics.special import mean_and_deviation, skewness

# The mean of the size of a standard normal variable.
MEAN_SIZE = math.sqrt(2 / math.pi)
# A search starts from a delta of this size: at 0 the likelihood is level, and at 1 the family ends.
STARTING_DELTAS = (0.3, 0.98)
# At this shape the law is as good as half a normal one, so a search that passes it is running off.
HALF_NORMAL_SHAPE = 1e6


class SkewNormal(Continuous, Located):
    """The law with density ``2 * phi(z) * Phi(a * z) / scale``, where ``z = (x - loc) / scale``.

    `from_moments` gives the law with a = 0. The method of moments also matches the skewness.

    Parameters
    ----------
    a : float
        The shape, of either sign. At 0 the law is normal.
    loc, scale : float
        The location, and the scale, > 0.

    Examples
    --------
    >>> from randlab.distributions import SkewNormal
    >>> print(f"{SkewNormal(4, 10, 2).mean():.5g}")
    11.548
    """

    def __init__(self, a: float, loc: float = 0.0, scale: float = 1.0) -> None:
        super().__init__(a=a, loc=loc, scale=scale)

    def _log_density(self, x: Floats) -> Any:
        a, loc, scale = self._values
        z = (x - loc) / scale
        return (
            special.log_ndtr(a * z if a else 0) - z * z / 2 + math.log(MEAN_SIZE) - math.log(scale)
        )

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        a, loc, scale = self._decimals
        noise = 1 / (1 + a * a).sqrt()

        def standard(j: int) -> Decimal:
            """Of ``noise * (a |Z0| + Z1)``. Only the powers of |Z0| that leave Z1 even count."""
            terms = (
                math.comb(j, i)
                * (a**i if i else 1)
                * math.prod(range(i - 1, 0, -2))
                * normal_moment(j - i)
                for i in range(j % 2, j + 1, 2)
            )
            return noise**j * sum(terms, ZERO) * (Decimal(MEAN_SIZE) if j % 2 else 1)

        return shifted_moment(k, loc - centre, scale, standard)

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float, delta: float = 0.0) -> Self:
        scale = deviation / math.sqrt(1 - (MEAN_SIZE * delta) ** 2)
        return cls(delta / math.sqrt(1 - delta * delta), mean - scale * MEAN_SIZE * delta, scale)

    @classmethod
    def _by_moments(
        cls, x: Floats, weights: Floats | None, held: float | None, *, start: bool = False
    ) -> Self:
        mean, deviation = mean_and_deviation(x, held, weights)
        if held is None:
            ratio = np.cbrt(skewness(x, weights) / (2 - math.pi / 2))
            delta = ratio / math.hypot(1, ratio) / MEAN_SIZE
        else:
            delta = (mean - held) / deviation / MEAN_SIZE
        if start:
            delta = math.copysign(np.clip(abs(delta), *STARTING_DELTAS), delta)
        if abs(delta) >= 1:
            raise FitError(
                "the data is more skewed than any SkewNormal law: try Gamma or Lognormal"
            )
        law = cls._with_deviation(mean, deviation, delta)
        return law if held is None else cls(law._values[0], held, deviation)

    @classmethod
    def _searched(cls, search: Search) -> Law:
        law = search.polished(cls._by_moments(search.made_up(), None, search.held, start=True))
        if abs(law._values[0]) > HALF_NORMAL_SHAPE:
            raise search.endless(law)
        return law
