import math
from dataclasses import replace
from decimal import Decimal
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous, Law
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._fitting.fittable import Located
from randlab.distributions._fitting.roots import highest_peak
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.moments import INFINITY, product, shifted_moment
from randlab.distributions._numerics.special import hazard_tail, log_ratio, mean_and_deviation


class GeneralizedPareto(Continuous, Located):
    """The law with survival function ``(1 + c * (x - loc) / scale)**(-1 / c)``.

    `fit` puts `loc` at the least value, unless it is given. `from_moments` puts it at 0.

    Parameters
    ----------
    c : float
        The shape. Above 0, moment k is finite for k < 1 / c. At 0 the law is exponential, and below
        0 it ends at ``loc - scale / c``.
    loc, scale : float
        The threshold, and the scale, > 0.

    Examples
    --------
    >>> from randlab.distributions import GeneralizedPareto
    >>> print(f"{GeneralizedPareto(0.5, 100, 10).isf(0.01):.5g}")
    280
    """

    def __init__(self, c: float, loc: float = 0.0, scale: float = 1.0) -> None:
        super().__init__(c=c, loc=loc, scale=scale)

    def _hazard(self, x: Floats) -> Any:
        """The cumulative hazard, ``-log sf``."""
        c, loc, scale = self._values
        z = (x - loc) / scale
        if c == 0:
            return z
        log_growth = np.log1p(np.where(x < self._support[1], np.maximum(c * z, -1), -1))
        if c > 0:
            log_growth = np.where(
                c * z < np.inf, log_growth, math.log(c) + log_ratio(x - loc, scale)
            )
        return np.where(np.abs(c * z) < np.finfo(float).eps / 4, z, log_growth / c)

    def _log_density(self, x: Floats) -> Any:
        c, _, scale = self._values
        return -math.log(scale) - ((1 + c) * self._hazard(x) if c != -1 else 0.0)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return hazard_tail(self._hazard(x), upper)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        c, loc, scale = self._decimals

        def standard(j: int) -> Decimal:
            return product(i / (1 - i * c) for i in range(1, j + 1)) if j * c < 1 else INFINITY

        return shifted_moment(k, loc - centre, scale, standard)

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float, loc: float = 0.0) -> Self:
        cls._require(mean > loc, "mean > 0", mean - loc, (deviation / mean) ** 2 if mean else 1)
        c = (1 - ((mean - loc) / deviation) ** 2) / 2
        return cls(c, loc, (mean - loc) * (1 - c))

    @classmethod
    def _by_moments(cls, x: Floats, weights: Floats | None, held: float | None) -> Self:
        mean, deviation = mean_and_deviation(x, None, weights)
        return cls._with_deviation(mean, deviation, float(x.min()) if held is None else held)

    @classmethod
    def _estimate(cls, x: Floats, held: float | None) -> Law:
        """Given c / scale, the best c is a mean, so one dimension is left (Grimshaw 1993)."""
        loc = float(x.min()) if held is None else held
        reach = float(x.max()) - loc
        y = (x - loc) / reach

        def shape_and_scale(growth: float) -> tuple[float, float]:
            """For 1 + c reach / scale = `growth`."""
            c = float(np.log1p((growth - 1) * y).mean())
            return c, c / (growth - 1) if c else float(y.mean())

        def gain(growth: float) -> float:
            c, scale = shape_and_scale(growth)
            return -math.log(scale) - c

        growth = highest_peak(gain, 1e-12, 1e3 / y[y > 0].min())
        if growth is None:
            raise ConvergenceError(
                "the GeneralizedPareto fit did not converge: the likelihood keeps rising as the "
                "density grows without bound at an end of the data"
            )
        c, scale = shape_and_scale(growth)
        return cls(c, loc, scale * reach)

    @classmethod
    def _searched(cls, search: Search) -> Law:
        low, high, _ = search.observed.pooled.rows()
        if (
            search.held is None
            and not search.inflate
            and ((low == high) & (low == high.min())).any()
        ):
            search = replace(search, loc=float(high.min()))  # The least value is exact.
        x = search.made_up()
        loc = float(x.min()) if search.held is None else search.held
        # Unlike a law with an end, the exponential one can give all the data.
        return search.polished(cls(0.0, loc, float(np.median(x[x > loc])) - loc))
