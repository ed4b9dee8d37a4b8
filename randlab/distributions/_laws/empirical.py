from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import varied_observations
from randlab.distributions._numerics.moments import simplex_moment
from randlab.distributions._numerics.tabulated import nearest, scaled_offsets


class Empirical(Continuous):
    """The law that gives each gap between neighbouring observations the same probability.

    Its quantiles are those of ``numpy.quantile(data, q)``. A gap between equal observations is an
    atom: `cdf`, `ppf` and the moments count it, but `pdf` describes only the rest.

    Parameters
    ----------
    data : array_like
        One column of finite numbers, not all equal.

    Examples
    --------
    >>> from randlab.distributions import Empirical
    >>> Empirical([4, 1, 2]).cdf([1.5, 3])
    array([0.25, 0.75])
    """

    def __init__(self, data: ArrayLike) -> None:
        self._knots = check.finite_array("data", np.sort(varied_observations(data)))
        self._widths = np.diff(self._knots)
        super().__init__(data=self._knots)

    def support(self) -> tuple[float, float]:
        return float(self._knots[0]), float(self._knots[-1])

    def _gap(self, x: Floats) -> Any:
        """The last gap of positive width that starts at or before x."""
        last = np.searchsorted(self._knots, self._knots[-1]) - 1
        return np.minimum(np.searchsorted(self._knots, x, side="right") - 1, last)

    def _log_density(self, x: Floats) -> Any:
        return -np.log(self._widths[self._gap(x)] * self._widths.size)

    def _cdf(self, x: Floats) -> Any:
        i = self._gap(x)
        gaps_below = i + (x - self._knots[i]) / self._widths[i]
        return np.where(x == self._knots[-1], 1.0, gaps_below / self._widths.size)

    def _sf(self, x: Floats) -> Any:
        i = self._gap(x)
        gaps_above = self._widths.size - 1 - i + (self._knots[i + 1] - x) / self._widths[i]
        return np.where(x == self._knots[-1], 0.0, gaps_above / self._widths.size)

    def _nearest_atom(self, x: Floats) -> Any:
        ties = self._knots[1:][self._widths == 0]
        return nearest(ties, x) if ties.size else super()._nearest_atom(x)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        unit, knots = scaled_offsets(self._knots, centre)
        return unit**k * Decimal(simplex_moment(k, knots[:-1], knots[1:]).mean())
