"""The classic laws of durations, on the positive half-line."""

import math
from typing import Any, Self

import numpy as np
from numpy.polynomial.polynomial import polyval
from scipy import special, stats

from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Continuous
from randlab.distributions._data import ConvergenceError, varied_observations
from randlab.distributions._fitting import SCV_TOLERANCE, Fittable, FittedByMean
from randlab.distributions._location_scale import Gumbel
from randlab.distributions._solvers import highest_peak, positive_root
from randlab.distributions._special import (
    deviance,
    gamma_cdf,
    gamma_sf,
    log_gamma_density,
    log_minus_digamma,
    mean_and_deviation,
)


class Exponential(Continuous, FittedByMean):
    """The exponential law with mean `scale`, so with rate ``1 / scale``."""

    _sampler_method = "exponential"
    _domain = ("[", 0, math.inf, ")")

    def __init__(self, scale: float = 1.0) -> None:
        super().__init__(scale=check.positive("scale", scale))

    def _freeze(self) -> Any:
        return stats.expon(0, *self._values)

    def _moment(self, k: int) -> Any:
        return np.prod(np.arange(1, k + 1) * self._values[0])

    def scv(self) -> float:
        return 1.0

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.positive("mean", mean))

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return float(x.min())


class GammaFamily(Continuous):
    """The gamma law, under any of its names."""

    _shape: float
    _scale: float

    def _freeze(self) -> Any:
        return stats.gamma(self._shape, scale=self._scale)

    def _log_density(self, x: Floats) -> Any:
        return log_gamma_density(x, self._shape, self._scale)

    def _cdf(self, x: Floats) -> Any:
        return gamma_cdf(x / self._scale, self._shape)

    def _sf(self, x: Floats) -> Any:
        return gamma_sf(x / self._scale, self._shape)

    def _moment(self, k: int) -> Any:
        return np.prod((self._shape + np.arange(float(k))) * self._scale)


class Gamma(GammaFamily, Fittable):
    """The gamma law, with density proportional to ``x**(shape - 1) * exp(-x / scale)``.

    Examples
    --------
    >>> law = Gamma(2.5, scale=2)
    >>> law.mean(), law.scv()
    (5.0, 0.4)
    >>> law.ppf([0.5, 0.99]).round(3)
    array([ 4.351, 15.086])
    """

    _sampler_method = "gamma"
    _domain = ("(", 0, math.inf, ")")

    def __init__(self, shape: float, scale: float = 1.0) -> None:
        self._shape, self._scale = check.positive("shape", shape), check.positive("scale", scale)
        super().__init__(shape=self._shape, scale=self._scale)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        return cls(1 / scv, mean * scv)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, _ = mean_and_deviation(x)
        # This is log(mean) - mean(log x), without the cancellation.
        spread = float(np.mean(deviance(mean, x) / mean))
        shape = positive_root(lambda a: log_minus_digamma(a) - spread, 1.0)
        return cls(shape, mean / shape)

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return cls._profile_loc(x)


class Erlang(GammaFamily, Fittable):
    """The sum of `k` exponential phases, each with mean `scale`."""

    _sampler_method = "erlang"
    _domain = Gamma._domain

    def __init__(self, k: int, scale: float = 1.0) -> None:
        self._shape, self._scale = check.whole("k", k, least=1), check.positive("scale", scale)
        super().__init__(k=self._shape, scale=self._scale)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        k = max(1, round(1 / scv))
        needs = f"scv = 1/k for a whole k >= 1 (the nearest is 1/{k})"
        cls._require(math.isclose(k * scv, 1, rel_tol=SCV_TOLERANCE), needs, mean, scv)
        return cls(k, mean / k)

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        mean, deviation = mean_and_deviation(x)
        k = max(1, round((mean / deviation) ** 2))
        return cls(k, mean / k)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        # The profile likelihood is concave in the shape, so a neighbour of the gamma's is best.
        shape, scale = Gamma._mle(x)._values
        neighbours = (max(1, math.floor(shape)), math.ceil(shape))
        laws = [cls(k, scale * (shape / k)) for k in neighbours]
        return max(laws, key=lambda law: law.log_likelihood(x))


def _weibull_log_second_moment(a: float) -> Any:
    """log(1 + scv) of the Weibull law."""
    if a < 20:
        return special.gammaln(1 + 2 / a) - 2 * special.gammaln(1 + 1 / a)
    j = np.arange(2, 20)
    return polyval(-1 / a, special.zeta(j) * (2.0**j - 2) / j) / a / a


class Weibull(Continuous, Fittable):
    """The Weibull law with shape `a`, and survival function ``exp(-(x / scale)**a)``."""

    _sampler_method = "weibull"
    _domain = ("(", 0, math.inf, ")")

    def __init__(self, a: float, scale: float = 1.0) -> None:
        super().__init__(a=check.positive("a", a), scale=check.positive("scale", scale))

    def _freeze(self) -> Any:
        a, scale = self._values
        return stats.weibull_min(a, scale=scale)

    def _moment(self, k: int) -> Any:
        a, scale = self._values
        return np.exp(k * np.log(scale) + special.gammaln(1 + k / a))

    def _var(self) -> Any:
        return np.square(self.mean()) * np.expm1(_weibull_log_second_moment(self._values[0]))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        a = positive_root(lambda a: _weibull_log_second_moment(a) - math.log1p(scv), 1.0)
        return cls(a, mean / special.gamma(1 + 1 / a))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        # Minus the log of a Weibull variable is a Gumbel variable.
        loc, scale = Gumbel._estimate(varied_observations(-np.log(x)), None)
        return cls(1 / scale, math.exp(-loc))

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return cls._profile_loc(x)


class Lognormal(Continuous, Fittable):
    """The law whose log is normal with mean `mean` and standard deviation `sigma`."""

    _sampler_method = "lognormal"
    _domain = ("(", 0, math.inf, ")")

    def __init__(self, mean: float = 0.0, sigma: float = 1.0) -> None:
        super().__init__(mean=check.finite("mean", mean), sigma=check.positive("sigma", sigma))

    def _freeze(self) -> Any:
        """The law of the log: SciPy's `lognorm` takes exp(mean), which can overflow."""
        return stats.norm(*self._values)

    def support(self) -> tuple[float, float]:
        return 0.0, math.inf

    def _log_density(self, x: Floats) -> Any:
        return np.where(x > 0, self._scipy.logpdf(np.log(x)) - np.log(x), -np.inf)

    def _cdf(self, x: Floats) -> Any:
        return self._scipy.cdf(np.log(x))

    def _sf(self, x: Floats) -> Any:
        return self._scipy.sf(np.log(x))

    def _ppf(self, q: Floats) -> Any:
        return np.exp(self._scipy.ppf(q))

    def _moment(self, k: int) -> Any:
        mean, sigma = self._values
        return np.exp(k * mean + np.square(k * sigma) / 2)

    def _var(self) -> Any:
        return np.square(self.mean()) * np.expm1(np.square(self._values[1]))

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(mean > 0, "mean > 0", mean, scv)
        variance = math.log1p(scv)
        return cls(math.log(mean) - variance / 2, math.sqrt(variance))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(*mean_and_deviation(np.log(x)))

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return cls._profile_loc(x)


class Pareto(Continuous, Fittable):
    """The Pareto law of the second kind (Lomax): survival function ``(1 + x / scale)**-a``.

    It starts at 0, as NumPy's does. ``Shifted(Pareto(a, m), m)`` is the classical law from m.
    """

    _sampler_method = "pareto"
    _domain = ("[", 0, math.inf, ")")

    def __init__(self, a: float, scale: float = 1.0) -> None:
        super().__init__(a=check.positive("a", a), scale=check.positive("scale", scale))

    def _freeze(self) -> Any:
        a, scale = self._values
        return stats.lomax(a, scale=scale)

    def _moment(self, k: int) -> Any:
        a, scale = self._values
        j = np.arange(1, k + 1)
        return np.prod(j * scale / (a - j)) if k < a else math.inf

    def _var(self) -> Any:
        a, _ = self._values
        return np.square(self.mean()) * a / (a - 2) if a > 2 else math.inf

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

    @classmethod
    def _best_loc(cls, x: Floats) -> float:
        return float(x.min())
