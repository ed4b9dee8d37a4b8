import math
from decimal import Decimal
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.moments import simplex_moment
from randlab.distributions._numerics.special import log_ratio


class Triangular(Continuous):
    """The law whose density rises straight from `left` to `mode` and falls straight to `right`.

    Parameters
    ----------
    left, mode, right : float
        Finite and in this order. The mode may be at either end.

    Examples
    --------
    >>> from randlab.distributions import Triangular
    >>> print(f"{Triangular(1, 2, 6).median():.5g}")
    2.8377
    """

    def __init__(self, left: float, mode: float, right: float) -> None:
        super().__init__(left=left, mode=mode, right=right)
        left, mode, right = self._values
        self._width = check.positive("right - left", right - left)
        if not left <= mode <= right:
            raise ValueError(f"mode must be in [left, right] = [{left}, {right}], got {mode}")

    def _log_density(self, x: Floats) -> Any:
        left, mode, right = self._values
        side = np.where(
            x < mode, log_ratio(x - left, mode - left), log_ratio(right - x, right - mode)
        )
        return np.where(x == mode, 0, side) + math.log(2) - math.log(self._width)

    def _tail(self, x: Floats, upper: bool) -> Any:
        near, mode, far = self._values[:: -1 if upper else 1]
        rising = (x - near) / (far - near) * ((x - near) / (mode - near))
        beyond_mode = (x - mode) * (1 + (far - x) / (far - mode))
        falling = (mode - near + np.where(x == mode, 0, beyond_mode)) / (far - near)
        tail = np.where(x > mode if upper else x < mode, rising, np.minimum(falling, 1))
        return np.where(x == far, 1, tail)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        return Decimal(simplex_moment(k, *(corner - centre for corner in self._decimals)))
