import math
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import highest_peak
from randlab.distributions._laws.exponential import Exponential
from randlab.distributions._numerics.moments import INFINITY, product
from randlab.distributions._numerics.special import hazard_tail, mean_and_deviation


class Pareto(Continuous, Fittable):
    """The Pareto law of the second kind (Lomax): survival function ``(1 + x / scale)**-a``.

    It starts at 0, as NumPy's does. ``Shifted(Pareto(a, m), m)`` is the classical law from m.

    Parameters
    ----------
    a, scale : float
        Both > 0. Moment k is finite for a > k.

    Examples
    --------
    >>> from randlab.distributions import Pareto
    >>> print(f"{Pareto(3, 2).sf(2):.5g}")
    0.125
    """

    _free_loc = "least"
    _brackets = "[)"

    def __init__(self, a: float, scale: float = 1.0) -> None:
        super().__init__(a=a, scale=scale)

    def _log_growth(self, x: Floats) -> Any:
        """log(1 + x / scale)."""
        z = x / self._values[1]
        return np.where(z < np.inf, np.log1p(z), np.log(x) - math.log(self._values[1]))

    def _log_density(self, x: Floats) -> Any:
        a, scale = self._values
        return math.log(a) - math.log(scale) - (a + 1) * self._log_growth(x)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return hazard_tail(self._values[0] * self._log_growth(x), upper)

    def _moment(self, k: int) -> Any:
        a, scale = self._decimals
        return product(j * scale / (a - j) for j in range(1, k + 1)) if k < a else INFINITY

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv > 1, "scv > 1", mean, scv)
        a = 2 * scv / (scv - 1)
        return cls(a, mean * (a - 1))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, _ = mean_and_deviation(x)
        y = x / mean

        def gain(scale: float) -> float:
            """The mean log likelihood at the best shape, less that of the exponential law."""
            inverse_shape = np.log1p(y / scale).mean()
            return float(-np.log(inverse_shape * scale) - inverse_shape)

        scale = highest_peak(gain, y[y > 0].min() / 1e3, 1e7)
        if scale is not None and gain(scale) > 0:
            return cls(1 / np.log1p(y / scale).mean(), scale * mean)
        if y.var() > 1 and y.min() == 0:
            limit = "a spike on the zeros in the data"
        else:
            limit = f"{Exponential(mean)}, since the data has no heavy tail"
        raise ConvergenceError(
            f"the Pareto fit did not converge: the likelihood keeps rising towards {limit}"
        )
