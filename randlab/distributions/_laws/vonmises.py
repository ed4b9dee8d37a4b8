import math
from decimal import Decimal
from typing import Any, Self

import numpy as np
from scipy import special

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.distributions._base.law import Continuous
from randlab.distributions._data.values import FitError
from randlab.distributions._fitting.fittable import Fittable
from randlab.distributions._fitting.roots import positive_root
from randlab.distributions._numerics.quadrature import NEGLIGIBLE_FALL, NODES, WEIGHTS

# From this concentration on, three terms of a series give 1 - I1 / I0 better than the ratio does.
CONCENTRATED = 1e4


def _circular_variance(kappa: float) -> Any:
    """1 - E[cos(X - mu)]."""
    if kappa > CONCENTRATED:
        return (1 / 2 + (1 / 8 + 1 / (8 * kappa)) / kappa) / kappa
    return 1 - special.i1e(kappa) / special.i0e(kappa)


class Vonmises(Continuous, Fittable):
    """The law of an angle in [-pi, pi], with density proportional to ``exp(kappa cos(x - mu))``.

    Angles wrap around at ±pi, as the Sampler's do. The cdf, the quantiles and the moments are
    those of the wrapped number, so the mean differs from `mu` where the law reaches across ±pi.

    Parameters
    ----------
    mu : float
        The mode, in radians.
    kappa : float
        The concentration, >= 0. At 0 the law is uniform.

    Examples
    --------
    >>> from randlab.distributions import Vonmises
    >>> print(Vonmises.fit([2.9, 3.1, -3.0, 2.7, -2.8]))
    Vonmises(mu=3.0933, kappa=13.562)
    """

    _brackets = "[]"
    _may_be_zero = ("kappa",)

    def __init__(self, mu: float, kappa: float) -> None:
        super().__init__(mu=mu, kappa=kappa)
        mu, self._kappa = self._values
        self._mode = mu if abs(mu) <= math.pi else math.atan2(math.sin(mu), math.cos(mu))

    @property
    def _peaks(self) -> tuple[float, float]:
        """The mode, and its copy beyond the far end of the support."""
        return self._mode, self._mode - math.copysign(math.tau, self._mode)

    def _log_density(self, x: Floats) -> Any:
        fall = self._kappa * (2 * np.sin((x - self._mode) / 2) ** 2)
        return -fall - math.log(math.tau * special.i0e(self._kappa))

    @cached_property
    def _quadrature(self) -> tuple[Floats, Floats]:
        """Offsets from the mode, with weights."""
        # Twice the usual fall, since a wrapped part weighs more in the variance than in the mass.
        reach = 2 * math.asin(math.sqrt(NEGLIGIBLE_FALL / max(self._kappa, NEGLIGIBLE_FALL)))
        offsets, weights = [], []
        for peak in self._peaks:
            first, last = max(-reach, -math.pi - peak), min(reach, math.pi - peak)
            top = min(max(0, first), last)
            for end in (first, last) if first < last else ():
                t = top + (end - top) * (1 + NODES) / 2
                offsets.append(peak - self._mode + t)
                weights.append(
                    abs(end - top) * WEIGHTS * np.exp(-2 * self._kappa * np.sin(t / 2) ** 2)
                )
        return np.concatenate(offsets), np.concatenate(weights) / np.sum(weights)

    def _var(self) -> Any:
        return self._var_from(Decimal(self._mode))

    def _moment_about(self, k: int, centre: Decimal) -> Decimal:
        offsets, weights = self._quadrature
        return Decimal(math.fsum(weights * (float(Decimal(self._mode) - centre) + offsets) ** k))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        raise FitError("the mean and scv of angles depend on where they wrap: use Vonmises.fit")

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        """The means of the sine and the cosine, which the most likely law matches too."""
        return cls._mle(x)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mu = math.atan2(np.sin(x).mean(), np.cos(x).mean())
        spread = float(np.mean(2 * np.sin((x - mu) / 2) ** 2))
        if spread >= 1:
            return cls(mu, 0.0)
        return cls(mu, positive_root(lambda kappa: _circular_variance(kappa) - spread, 1.0))
