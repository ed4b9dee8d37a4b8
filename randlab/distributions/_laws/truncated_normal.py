import math
from decimal import Decimal
from typing import Any

import numpy as np

from randlab._cached import cached_property
from randlab._native.special import ufuncs
from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data import checks as check
from randlab.distributions._numerics.quadrature import NODES, WEIGHTS


class TruncatedNormal(Continuous):
    """A normal law, given that its value lies in [low, high].

    Parameters
    ----------
    low, high : float
        The bounds, in the data's units, with low < high. They may be infinite.
    loc, scale : float
        The mean and the standard deviation before truncation.

    Examples
    --------
    >>> from randlab.distributions import TruncatedNormal
    >>> print(f"{TruncatedNormal(10, 11).mean():.5g}")
    10.098
    """

    _checks_itself = ("low", "high")

    # Moments leave out the part where the log density has fallen by more than this.
    _NEGLIGIBLE = 200.0

    def __init__(self, low: float, high: float, loc: float = 0.0, scale: float = 1.0) -> None:
        low, high = check.number("low", low), check.number("high", high)
        if not low < high:
            raise ValueError(f"low must be below high, got {low} and {high}")
        super().__init__(low=low, high=high, loc=loc, scale=scale)
        self._mode: float = min(max(self._values[2], low), high)

    def _log_height(self, x: Any) -> Any:
        """The log density, less that at the mode. Offsets from the mode keep their digits."""
        _, _, loc, scale = self._values
        t = (x - self._mode) / scale
        return -t * ((self._mode - loc) / scale + t / 2)

    def _log_area(self, first: Any, last: Any) -> Any:
        """The log of the integral of that height between two points, in units of the scale."""
        _, _, loc, scale = self._values
        top = np.clip(self._mode, first, last)
        z = np.abs(top - loc) / scale
        area = sum(ufuncs.normal_mass_ratio(z, side / scale) for side in (top - first, last - top))
        return self._log_height(top) + np.log(area)

    @cached_property
    def _log_whole_area(self) -> Any:
        return self._log_area(*self._support)

    def _log_density(self, x: Floats) -> Any:
        return self._log_height(x) - self._log_whole_area - math.log(self._values[3])

    def _tail(self, x: Floats, upper: bool) -> Any:
        low, high = self._support
        log_area = self._log_area(x, high) if upper else self._log_area(low, x)
        return np.minimum(np.exp(log_area - self._log_whole_area), 1)

    @cached_property
    def _quadrature(self) -> tuple[Floats, Floats]:
        """Offsets from the mode in scales, with weights. Closed forms cancel far out in a tail."""
        low, high, loc, scale = self._values
        mode = self._mode
        z = (mode - loc) / scale
        reach = 2 * self._NEGLIGIBLE / (abs(z) + math.hypot(z, math.sqrt(2 * self._NEGLIGIBLE)))
        first, last = max(-reach, (low - mode) / scale), min(reach, (high - mode) / scale)
        # Four panels, laid out from the middle so that a symmetric law has a mean of exactly 0.
        nodes = np.add.outer([-3, -1, 1, 3], NODES).ravel() / 4
        t = (first + last) / 2 + (last - first) / 2 * nodes
        weights = np.tile(WEIGHTS, 4) * np.exp(-t * (z + t / 2))
        return t, weights / weights.sum()

    def _var(self) -> Any:
        return self._var_from(Decimal(self._mode))

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        offsets, weights = self._quadrature
        shift, scale = Decimal(self._mode) - centre, self._decimals[3]
        unit = max(abs(shift), scale * Decimal(np.abs(offsets).max()))
        points = float(shift / unit) + float(scale / unit) * offsets
        return unit**k * Decimal(math.fsum(weights * points**k))
