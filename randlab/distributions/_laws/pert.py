import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Self

import numpy as np

from randlab._types import Floats
from randlab.distributions._base.law import Continuous, Law
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.fittable import Located
from randlab.distributions._fitting.search import Search
from randlab.distributions._numerics.moments import product, shifted_moment
from randlab.distributions._numerics.special import (
    beta_tail,
    log_beta_density,
    mean_and_deviation,
    skewness,
)

# A search starts with each end this share of the data's range beyond the data.
STARTING_MARGIN = 0.05


class Pert(Continuous, Located):
    """A beta law on (left, right) with the given mode, and the mean (left + 4 mode + right) / 6.

    `from_moments` puts the mode in the middle. The method of moments also matches the skewness.
    In `fit`, `loc` holds `left`.

    Parameters
    ----------
    left, mode, right : float
        Finite and in this order. The mode may be at either end.

    Examples
    --------
    >>> from randlab.distributions import Pert
    >>> print(f"{Pert(10, 12, 20).mean():.5g}")
    13
    """

    def __init__(self, left: float, mode: float, right: float) -> None:
        super().__init__(left=left, mode=mode, right=right)
        left, mode, right = self._values
        self._width = width = check.positive("right - left", right - left)
        if not left <= mode <= right:
            raise ValueError(f"mode must be in [left, right] = [{left}, {right}], got {mode}")
        self._shapes = 1 + 4 * ((mode - left) / width), 1 + 4 * ((right - mode) / width)

    def _as_beta(self, x: Floats) -> tuple[Floats, Floats, float, float]:
        left, _, right = self._values
        return (x - left) / self._width, (right - x) / self._width, *self._shapes

    def _log_density(self, x: Floats) -> Any:
        return log_beta_density(*self._as_beta(x)) - math.log(self._width)

    def _tail(self, x: Floats, upper: bool) -> Any:
        return beta_tail(*self._as_beta(x), upper)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        left, mode, right = self._decimals
        a = 1 + 4 * (mode - left) / (right - left)
        return shifted_moment(
            k, left - centre, right - left, lambda j: product((a + i) / (6 + i) for i in range(j))
        )

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float, a: float = 3.0) -> Self:
        """For the first shape `a`."""
        if not 1 <= a <= 5:
            raise FitError(
                "the data is more skewed than any Pert law: try Beta, Gamma or Lognormal"
            )
        width = deviation * math.sqrt(252 / (a * (6 - a)))
        return cls._placed(mean - width * a / 6, mean + width * (6 - a) / 6, (a - 1) / 4)

    @classmethod
    def _placed(cls, left: float, right: float, position: float) -> Self:
        return cls(left, min(left + position * (right - left), right), right)

    @classmethod
    def _by_moments(cls, x: Floats, weights: Floats | None, held: float | None) -> Self:
        mean, deviation = mean_and_deviation(x, None, weights)
        if held is None:
            skew = skewness(x, weights)
            return cls._with_deviation(mean, deviation, 3 - 3 * skew / math.sqrt(1.75 + skew**2))
        law = cls._with_deviation(mean, deviation, 6 / (1 + 7 * (deviation / (mean - held)) ** 2))
        return cls(held, max(law._values[1], held), law._values[2])

    @classmethod
    def _searched(cls, search: Search) -> Law:
        x = search.made_up()
        margin = STARTING_MARGIN * np.ptp(x)
        left, right = x.min() - margin if search.held is None else search.held, x.max() + margin
        position = np.clip((6 * (x.mean() - left) / (right - left) - 1) / 4, 0.05, 0.95)
        # Only a mode at the left end gives that end a density.
        return search.polished(cls._placed(left, right, 0.0 if left == x.min() else position))

    @staticmethod
    def _coordinates(start: Law, held: str = "") -> tuple[int, Callable[[Floats], Law]]:
        """The mode moves by its position, which may come to rest at either end."""
        left, mode, right = start._values
        width = right - left

        def law_at(point: Floats) -> Law:
            position = min(max((mode - left) / width + point[0] / 4, 0.0), 1.0)
            moved = left if held else left - point[2] * width / 4
            return Pert._placed(moved, right + point[1] * width / 4, position)

        return 2 if held else 3, law_at
