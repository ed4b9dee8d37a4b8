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

from randlab._types import Floats

# From here on, the five terms of each asymptotic series below are exact to rounding.
ASYMPTOTIC = 20.0
STIRLING_SERIES = (1 / 12, -1 / 360, 1 / 1260, -1 / 1680, 1 / 1188)
DIGAMMA_SERIES = (1 / 12, -1 / 120, 1 / 252, -1 / 240, 1 / 132)
ATANH_SERIES = 1 / np.arange(3, 21, 2)

# Functions that need a table per point work on this many table entries at a time.
BLOCK = 2**17


def deviance(a: Any, b: Any) -> Any:
    """a log(a / b) + b - a."""
    v = (a - b) / (a + b)
    near = (a - b) * v + 2 * a * v * v * v * polyval(v * v, ATANH_SERIES)
    return np.where(np.abs(v) < 0.1, near, a * (np.log(a) - np.log(b)) + b - a)


def log_gamma_density(x: Any, shape: Any, scale: Any = 1.0) -> Any:
    z, k = x / scale, np.asarray(shape - 1.0)
    small = k < ASYMPTOTIC
    direct = special.xlogy(k, x) - shape * np.log(scale) - z - special.gammaln(shape)
    if small.all():
        return direct
    stirling = polyval(1 / (k * k), STIRLING_SERIES) / k + np.log(2 * np.pi * k) / 2
    return np.where(small | np.isinf(z), direct, -deviance(k, z) - stirling - np.log(scale))


def _far_left(x: Any, shape: Any) -> Any:
    """Where SciPy cuts a series short: at shape 1e10 it finds an eighth of the mass 6 sigma out."""
    return (shape > 1e5) & (x < shape - 4 * np.sqrt(shape)) & (x > shape / 2)


def gamma_cdf(x: Any, shape: Any) -> Any:
    far_left = _far_left(x, shape)
    if not np.any(far_left):
        return special.gammainc(shape, x)
    # The first two terms of the expansion of Temme (1979).
    fall = deviance(shape, x)
    eta = -np.sqrt(2 * fall / shape)
    series = shape / (x - shape) - 1 / eta - (1 / 540 + eta / 288) / shape
    temme = special.erfc(np.sqrt(fall)) / 2 - np.exp(-fall) * series / np.sqrt(2 * np.pi * shape)
    return np.where(far_left, temme, special.gammainc(shape, x))


def gamma_sf(x: Any, shape: Any) -> Any:
    far_left = _far_left(x, shape)
    sf = special.gammaincc(shape, x)
    return np.where(far_left, 1 - gamma_cdf(x, shape), sf) if np.any(far_left) else sf


def log_beta_density(x: Any, complement: Any, a: Any, b: Any) -> Any:
    """`complement` is 1 - x, which the caller may know better than by subtraction."""
    scale = 1 / (a + b)
    return (
        log_gamma_density(x, a, scale)
        + log_gamma_density(complement, b, scale)
        - log_gamma_density(1.0, a + b, scale)
    )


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


def moment_from_cumulants(k: int, cumulant: Callable[[int], Any]) -> Any:
    cumulants = np.array([cumulant(j) for j in range(1, k + 1)])
    moments = np.ones(k + 1)
    for n in range(1, k + 1):
        terms = special.comb(n - 1, np.arange(n)) * cumulants[:n]
        moments[n] = terms @ moments[n - 1 :: -1]
    return moments[k]


def moment_from_factorial_moments(ratios: Floats) -> Any:
    """E[X**k], given E[X (X - 1) ... (X - j)] as the running products of k `ratios`."""
    k = ratios.size
    return special.stirling2(k, np.arange(1, k + 1)) @ np.cumprod(ratios)


def shifted_moment(k: int, loc: float, scale: float, moment: Callable[[int], Any]) -> Any:
    """E[(loc + scale Z)**k], given the moments of Z."""
    highest = moment(k)
    if not math.isfinite(highest):
        return highest
    j = np.arange(k + 1)
    moments = [1.0, *map(moment, range(1, k)), highest]
    return (special.comb(k, j) * np.power(loc, k - j) * np.power(scale, j)) @ moments


def simplex_moment(k: int, *corners: Any) -> Any:
    """E[X**k] where X weights the corners by a uniform point of the simplex."""
    # sums[j] is the sum of all products of j corners, repeats allowed.
    sums: list[Any] = [1.0] + [0.0] * k
    for corner in corners:
        for j in range(1, k + 1):
            sums[j] = sums[j] + corner * sums[j - 1]
    return sums[k] / math.comb(k + len(corners) - 1, k)


def in_blocks(function: Callable[[Any], Any], x: NDArray[Any], width: int) -> Floats:
    """Apply a function that needs `width` numbers of memory for each point."""
    step = max(1, BLOCK // width)
    return np.concatenate([function(x[i : i + step]) for i in range(0, len(x), step)])


def mean_and_deviation(x: Floats, centre: float | None = None) -> tuple[float, float]:
    """The mean, and the root mean square about it or `centre`. No square overflows."""
    unit = math.ldexp(0.5, math.frexp(max(np.abs(x).max(), abs(centre or 0)))[1])
    scaled = x / unit
    mean = float(scaled.mean())
    residuals = scaled - (mean if centre is None else centre / unit)
    return mean * unit, math.sqrt(np.mean(residuals * residuals)) * unit
