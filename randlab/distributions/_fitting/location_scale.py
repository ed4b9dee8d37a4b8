"""What the laws on the whole line with a location and a scale share."""

import math
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Self

import numpy as np
from scipy import optimize

from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data.values import ConvergenceError, FitError
from randlab.distributions._fitting.fittable import Located
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.moments import shifted_moment
from randlab.distributions._numerics.special import mean_and_deviation


class LocationScale(Continuous, Located):
    """The law of ``loc + scale * Z``. Z is symmetric unless it has its own upper tail."""

    def __init__(self, loc: float = 0.0, scale: float = 1.0) -> None:
        super().__init__(loc=loc, scale=scale)

    def _log_density(self, x: Floats) -> Any:
        loc, scale = self._values
        return self._standard_log_density((x - loc) / scale) - math.log(scale)

    def _tail(self, x: Floats, upper: bool) -> Any:
        loc, scale = self._values
        z = (x - loc) / scale
        return self._standard_sf(z) if upper else self._standard_cdf(z)

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        loc, scale = self._decimals
        return shifted_moment(k, loc - centre, scale, self._standard_moment)

    def _standard_log_density(self, z: Floats) -> Any:
        raise NotImplementedError

    def _standard_cdf(self, z: Floats) -> Any:
        raise NotImplementedError

    def _standard_sf(self, z: Floats) -> Any:
        return self._standard_cdf(-z)

    def _standard_moment(self, k: int) -> Any:
        raise NotImplementedError

    @classmethod
    def _by_moments(cls, x: Floats, weights: Floats | None, held: float | None) -> Self:
        mean, deviation = mean_and_deviation(x, held, weights)
        law = cls._with_deviation(mean, deviation)  # Raises for a family without moments.
        return law if held is None else cls(held, deviation / math.sqrt(cls().moment(2)))

    @classmethod
    def _with_deviation(cls, mean: float, deviation: float) -> Self:
        standard = cls()
        if math.isnan(standard.mean()):
            raise FitError(f"{cls.__name__} has no moments: use method='mle', or a Normal law")
        scale = deviation / standard.std()
        return cls(mean - scale * standard.mean(), scale)


def most_likely_place(
    x: Floats, loc: float | None, cost: Callable[[Floats], tuple[Floats, Floats]]
) -> tuple[float, float]:
    """Maximise a likelihood, given minus the standard log density and its derivative."""
    centre = float(np.median(x)) if loc is None else loc
    distances = np.abs(x - centre)
    unit = float(np.median(distances[distances > 0]))
    y = (x - centre) / unit

    def objective(point: Floats) -> tuple[float, Floats]:
        # The location counts in scales, which keeps the problem round whatever the outliers.
        shift, log_scale = point
        scaled = y * np.exp(-log_scale)
        values, slopes = cost(scaled - shift)
        gradient = [-slopes.mean() if loc is None else 0.0, 1 - np.mean(slopes * scaled)]
        return values.mean() + log_scale, np.array(gradient)

    start = math.log(positive_root(lambda s: -objective(np.array([0, np.log(s)]))[1][1], 1.0))
    result = optimize.minimize(objective, [0, start], jac=True, method="BFGS", tol=1e-9)
    if not np.abs(result.jac).max() < 1e-6:
        raise ConvergenceError(f"the fit did not converge: {result.message}")
    scale = unit * math.exp(result.x[1])
    return centre + scale * result.x[0], scale
