"""Formulas that several laws share, in forms that neither cancel nor underflow.

SciPy's log densities subtract log-gammas, which leaves no correct digit at a Poisson mean of 1e16.
Those here follow the saddle-point form of Loader (2000).
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.polynomial import polyval
from numpy.typing import NDArray
from scipy import special

from randlab._native.special import ufuncs
from randlab._types import Floats

# From here on, the five terms of the series are exact to rounding.
ASYMPTOTIC = 20.0
DIGAMMA_SERIES = (1 / 12, -1 / 120, 1 / 252, -1 / 240, 1 / 132)
# log Gamma(1 - t) in powers of t, exact to rounding for abs(t) < 1/2.
LOG_GAMMA_SERIES = (np.euler_gamma, *(special.zeta(j) / j for j in range(2, 56)))
# From this shape on, the rounding of x / scale costs a density more than three digits.
NARROW_SHAPE = 1e6
# exp() of this is still a normal float.
LOG_LIMIT = 700.0

# Functions that need a table per point work on this many table entries at a time.
BLOCK = 2**17


# log(a / b), also where the ratio is near 1, overflows or underflows.
log_ratio: Callable[[Any, Any], Any] = ufuncs.log_ratio
# exp(t) - 1 - t.
exp_remainder: Callable[[Any], Any] = ufuncs.exp_remainder
# a log(a) - a - log Gamma(a): the log density of the log of a gamma variable at its mode.
log_gamma_peak: Callable[[Any], Any] = ufuncs.log_gamma_peak


def gamma_tail(x: Any, shape: Any, upper: bool, log_x: Any = None) -> Any:
    """A tail of the gamma law of scale 1. Give `log_x` if x may have underflowed."""
    return ufuncs.gamma_tail(x, shape, np.log(x) if log_x is None else log_x, upper)


def beta_tail(x: Any, complement: Any, a: Any, b: Any, upper: bool) -> Any:
    """A tail of the beta law. Of x and its `complement` 1 - x, the smaller is taken as exact."""
    return ufuncs.beta_tail(x, complement, a, b, np.log(np.minimum(x, complement)), upper)


def beta_tail_at_odds(odds: Any, log_odds: Any, a: Any, b: Any, upper: bool) -> Any:
    """The tail at x / (1 - x) = `odds`, which may have overflowed or underflowed."""
    odds = np.minimum(odds, np.finfo(float).max)
    log_nearer = special.log_expit(-np.abs(log_odds))
    return ufuncs.beta_tail(odds / (1 + odds), 1 / (1 + odds), a, b, log_nearer, upper)


def hazard_tail(hazard: Any, upper: bool) -> Any:
    """A tail, from the cumulative hazard ``-log sf``."""
    return np.exp(-hazard) if upper else -np.expm1(-hazard)


def larger_root(b: Any, sqrt_c: Any) -> Any:
    """The larger root of y**2 - b y - c."""
    far = np.abs(b) / 2 + np.hypot(b / 2, sqrt_c)
    return np.where(b >= 0, far, sqrt_c * (sqrt_c / far))


def deviance(a: Any, b: Any, difference: Any = None) -> Any:
    """a log(a / b) + b - a. The caller may know the `difference` a - b better than a and b."""
    return ufuncs.deviance(a, b, b - a if difference is None else -difference)


def log_gamma_density(x: Any, shape: Any, scale: Any = 1.0) -> Any:
    z, k = x / scale, np.asarray(shape - 1.0)
    small = k < ASYMPTOTIC
    direct = special.xlogy(k, x) - shape * np.log(scale) - z - special.gammaln(shape)
    if small.all():
        return direct
    stirling = np.log(k) - log_gamma_peak(k)
    return np.where(small | np.isinf(z), direct, -deviance(k, z) - stirling - np.log(scale))


def log_beta_density(x: Any, complement: Any, a: Any, b: Any) -> Any:
    """`complement` is 1 - x, which the caller may know better than by subtraction."""
    scale = 1 / (a + b)
    logs = (
        log_gamma_density(x, a, scale)
        + log_gamma_density(complement, b, scale)
        - log_gamma_density(1.0, a + b, scale)
    )
    narrow = (np.minimum(a, b) > NARROW_SHAPE) & (x > 0) & (complement > 0)
    if not np.any(narrow):
        return logs
    kernel = ufuncs.log_beta_kernel(x, complement, a, b, np.log(np.minimum(x, complement)))
    return np.where(narrow, kernel - np.log(x * complement), logs)


def log_poisson(k: Any, lam: float) -> Any:
    return log_gamma_density(lam, k + 1.0)


def log_binomial(k: Any, n: float, p: float) -> Any:
    return log_beta_density(p, 1 - p, k + 1.0, n - k + 1.0) - np.log(n + 1.0)


def log_minus_digamma(z: Any) -> Any:
    z = np.asarray(z)
    series = 0.5 / z + polyval(1 / (z * z), DIGAMMA_SERIES) / (z * z)
    return np.where(z < ASYMPTOTIC, np.log(z) - special.digamma(z), series)


def digamma_step(z: Any, step: Any) -> Any:
    """digamma(z + step) - digamma(z)."""
    return np.log1p(step / z) + (log_minus_digamma(z) - log_minus_digamma(z + step))


def in_blocks(function: Callable[[Any], Any], x: NDArray[Any], width: int) -> Floats:
    """Apply a function that needs `width` numbers of memory for each point."""
    step = max(1, BLOCK // width)
    return np.concatenate([function(x[i : i + step]) for i in range(0, len(x) or 1, step)])


def mean_and_deviation(
    x: Floats, centre: float | None = None, weights: Floats | None = None
) -> tuple[float, float]:
    """The mean, and the root mean square about it or `centre`. No square overflows."""
    unit = math.ldexp(0.5, math.frexp(max(np.abs(x).max(), abs(centre or 0)))[1])
    scaled = x / unit
    mean = float(np.average(scaled, weights=weights))
    residuals = scaled - (mean if centre is None else centre / unit)
    return mean * unit, math.sqrt(np.average(residuals * residuals, weights=weights)) * unit


def skewness(x: Floats, weights: Floats | None) -> float:
    mean, deviation = mean_and_deviation(x, None, weights)
    return float(np.average(((x - mean) / deviation) ** 3, weights=weights))
