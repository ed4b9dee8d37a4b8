"""The chi-square, F and t laws, central and noncentral."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import integrate, special, stats

from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Continuous
from randlab.distributions._location_scale import Normal
from randlab.distributions._positive import GammaFamily
from randlab.distributions._special import (
    in_blocks,
    log_beta_density,
    log_gamma_density,
    log_poisson,
    moment_from_cumulants,
)

# Strides on each side of the largest term of a Poisson mixture: over ten of its deviations.
MIXTURE_STEPS = np.arange(-64.0, 65.0)
# Nodes of the trapezoid rule for the noncentral t density, before a sinh spreads them.
T_NODES = np.linspace(-5.0, 4.0, 181)


def _chisquare_moment(k: int, df: float, nonc: float = 0.0) -> Any:
    return moment_from_cumulants(k, lambda j: np.prod(np.arange(2.0, 2 * j, 2)) * (df + j * nonc))


def _inverse_moment(power: float, df: float) -> Any:
    """E[(V / df)**-power] for a chi-square V."""
    if power >= df / 2:
        return math.inf
    return np.power(df / 2, power) / special.poch(df / 2 - power, power)


def _t_moment(k: int, df: float, nonc: float = 0.0) -> Any:
    if k >= df:
        return math.nan if k % 2 else math.inf
    return Normal(nonc).moment(k) * _inverse_moment(k / 2, df)


def _f_moment(k: int, dfnum: float, dfden: float, nonc: float = 0.0) -> Any:
    return _chisquare_moment(k, dfnum, nonc) / np.power(dfnum, k) * _inverse_moment(k, dfden)


def _log_f_density(x: Any, dfnum: float, dfden: float, j: Any = 0.0) -> Any:
    """With `j`, the term of the noncentral density that has 2 j more degrees of freedom."""
    ratio = dfden / dfnum
    total = x + ratio
    log_slope = math.log(ratio) - 2 * np.log(total)
    return log_beta_density(x / total, ratio / total, dfnum / 2 + j, dfden / 2) + log_slope


def _log_t_density(x: Floats, df: float) -> Any:
    log_ratio = np.logaddexp(0, 2 * np.log(np.abs(x)) - math.log(df))
    log_peak = np.log(special.poch(df / 2, 0.5)) - math.log(math.pi * df) / 2
    return log_peak - (df + 1) / 2 * log_ratio


def _log_poisson_mixture(
    x: Floats,
    lam: float,
    peak: Callable[[Floats], Any],
    log_term: Callable[[Floats, Floats], Any],
) -> Floats:
    """log of the sum over j of Poisson(j; lam) term(x, j), whose largest term is near `peak(x)`.

    SciPy's noncentral densities underflow in the tails. Where many terms count they vary smoothly,
    so that a few to each standard deviation give the sum to rounding.
    """

    def of_block(x: Floats) -> Any:
        centre = np.floor(peak(x))[:, None]
        stride = np.maximum(1, np.floor(np.sqrt(centre) / 3))
        j = centre + stride * MIXTURE_STEPS
        terms = log_poisson(j, lam) + log_term(x[:, None], j) + np.log(stride)
        # At x = 0 an infinite first term meets no others.
        return special.logsumexp(np.where(j >= 0, terms, -np.inf), axis=1)

    return in_blocks(of_block, x, MIXTURE_STEPS.size)


def _larger_root(b: Any, sqrt_c: Any) -> Any:
    """The larger root of y**2 - b y - c."""
    far = np.abs(b) / 2 + np.hypot(b / 2, sqrt_c)
    return np.where(b >= 0, far, sqrt_c * (sqrt_c / far))


def _log_normal_power_integral(mu: Floats, n: float) -> Any:
    """log of the integral over y > 0 of (y / sqrt(n))**n exp(n / 2 - (y - mu)**2 / 2) dy / y."""
    mode = _larger_root(mu, math.sqrt(n))[:, None]
    width = 1 / np.hypot(mode, math.sqrt(n))
    t = width * np.sinh(T_NODES)
    rise = np.expm1(t)
    relative = np.exp(n * (t - rise) - (mode * rise) ** 2 / 2) @ np.cosh(T_NODES)
    # With mode = sqrt(n) exp(s), the height at the mode needs no difference of large numbers.
    s = np.arcsinh(mu / (2 * math.sqrt(n)))
    height = n * (s - np.expm1(-2 * s) / 2)
    return height + np.log(relative * width[:, 0] * (T_NODES[1] - T_NODES[0]))


class Chisquare(GammaFamily):
    """The chi-square law with `df` degrees of freedom."""

    _sampler_method = "chisquare"

    def __init__(self, df: float) -> None:
        df = check.positive("df", df)
        self._shape, self._scale = df / 2, 2.0
        super().__init__(df=df)


class NoncentralChisquare(Continuous):
    """The sum of `df` squared normals of variance 1 whose squared means sum to `nonc`."""

    _sampler_method = "noncentral_chisquare"

    def __init__(self, df: float, nonc: float) -> None:
        super().__init__(df=check.positive("df", df), nonc=check.nonnegative("nonc", nonc))

    def _freeze(self) -> Any:
        return stats.ncx2(*self._values)

    def _sf(self, x: Floats) -> Any:
        # SciPy's survival function overflows near 0 when the noncentrality is large.
        sf = 1 - self._cdf(x)
        sf[sf < 0.5] = self._scipy.sf(x[sf < 0.5])
        return sf

    def _log_density(self, x: Floats) -> Any:
        df, nonc = self._values
        return _log_poisson_mixture(
            x,
            nonc / 2,
            peak=lambda x: _larger_root(-df / 2, np.sqrt(x) * math.sqrt(nonc) / 2),
            log_term=lambda x, j: log_gamma_density(x, df / 2 + j, 2.0),
        )

    def _moment(self, k: int) -> Any:
        return _chisquare_moment(k, *self._values)


class F(Continuous):
    """The ratio of two chi-square variables, each divided by its degrees of freedom."""

    _sampler_method = "f"

    def __init__(self, dfnum: float, dfden: float) -> None:
        super().__init__(dfnum=check.positive("dfnum", dfnum), dfden=check.positive("dfden", dfden))

    def _freeze(self) -> Any:
        return stats.f(*self._values)

    def _log_density(self, x: Floats) -> Any:
        return _log_f_density(x, *self._values)

    def _moment(self, k: int) -> Any:
        return _f_moment(k, *self._values)


class NoncentralF(Continuous):
    """The F law whose numerator is a noncentral chi-square with noncentrality `nonc`."""

    _sampler_method = "noncentral_f"

    def __init__(self, dfnum: float, dfden: float, nonc: float) -> None:
        super().__init__(
            dfnum=check.positive("dfnum", dfnum),
            dfden=check.positive("dfden", dfden),
            nonc=check.nonnegative("nonc", nonc),
        )

    def _freeze(self) -> Any:
        dfnum, dfden, nonc = self._values
        return stats.ncf(dfnum, dfden, nonc) if nonc else stats.f(dfnum, dfden)

    def _log_density(self, x: Floats) -> Any:
        dfnum, dfden, nonc = self._values

        def peak(x: Floats) -> Any:
            pull = nonc / 2 * (x / (x + dfden / dfnum))
            return _larger_root(pull - dfnum / 2, np.sqrt(pull * (dfnum + dfden) / 2))

        return _log_poisson_mixture(
            x, nonc / 2, peak, log_term=lambda x, j: _log_f_density(x, dfnum, dfden, j)
        )

    def _moment(self, k: int) -> Any:
        return _f_moment(k, *self._values)

    def _var(self) -> Any:
        return self._scipy.var() if self._values[1] > 4 else math.inf


class StandardT(Continuous):
    """Student's t law with `df` degrees of freedom."""

    _sampler_method = "standard_t"

    def __init__(self, df: float) -> None:
        super().__init__(df=check.positive("df", df))

    def _freeze(self) -> Any:
        return stats.t(*self._values)

    def _log_density(self, x: Floats) -> Any:
        return _log_t_density(x, *self._values)

    def _moment(self, k: int) -> Any:
        return _t_moment(k, *self._values)


class NoncentralT(Continuous):
    """The t law whose numerator is a normal variable with mean `nonc`."""

    _sampler_method = "noncentral_t"

    def __init__(self, df: float, nonc: float) -> None:
        super().__init__(df=check.positive("df", df), nonc=check.finite("nonc", nonc))

    def _freeze(self) -> Any:
        return stats.nct(*self._values)

    def _cdf(self, x: Floats) -> Any:
        # SciPy subtracts to get the tail on the other side of 0, and gives noise or NaN there.
        cdf = self._scipy.cdf(x)
        lost = (x < 0) & (self._values[1] > 0) & ~(cdf > 1e-6)
        cdf[lost] = 0
        lost[lost] = self.logpdf(x[lost]) + np.log1p(-x[lost]) > -750
        if lost.any():
            cdf[lost] = in_blocks(self._integrate_up_to, x[lost], T_NODES.size)
        return np.where(np.isnan(cdf), x > self._values[1], cdf)

    def _sf(self, x: Floats) -> Any:
        df, nonc = self._values
        return NoncentralT(df, -nonc)._cdf(-x)

    def _integrate_up_to(self, x: Floats) -> Any:
        def log_integrand(t: Floats) -> Any:
            return self.logpdf(np.sinh(t)) + np.log(np.cosh(t))

        end = np.arcsinh(-np.finfo(float).max / 2)
        return np.exp(integrate.tanhsinh(log_integrand, end, np.arcsinh(x), log=True).integral.real)

    def _log_density(self, x: Floats) -> Any:
        df, nonc = self._values
        norm = np.hypot(x, math.sqrt(df))
        mu = np.append(nonc * (x / norm), 0.0)
        integrals = in_blocks(lambda mu: _log_normal_power_integral(mu, df + 1), mu, T_NODES.size)
        tilt = integrals[:-1] - integrals[-1] - df * (nonc / norm) ** 2 / 2
        return _log_t_density(x, df) + tilt

    def _moment(self, k: int) -> Any:
        return _t_moment(k, *self._values)

    def _var(self) -> Any:
        return self._moment(2) - np.square(self._moment(1))
