"""Densities and moments that the chi-square, F and t laws share with their noncentral forms."""

import math
from decimal import Decimal
from typing import Any

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._numerics.moments import (
    INFINITY,
    NAN,
    ONE,
    ZERO,
    moment_from_cumulants,
    normal_moment,
    polynomial,
    product,
    shifted_moment,
)
from randlab.distributions._numerics.special import ASYMPTOTIC, log_beta_density

# More degrees of freedom than this in a denominator change no digit, and would overflow the odds.
MOST_DF = 1e100
# log(Gamma(a + 1/2) / Gamma(a) / sqrt(a)) in powers of 1 / a, exact to rounding from ASYMPTOTIC on.
HALF_STEP_SERIES = (-1 / 8, 0, 1 / 192, 0, -1 / 640, 0, 17 / 14336, 0, -31 / 18432)


def half_step(a: Decimal) -> Decimal:
    """Gamma(a + 1/2) / Gamma(a) / sqrt(a), with the digits by which it differs from 1."""
    if a >= ASYMPTOTIC:
        return polynomial(1 / a, HALF_STEP_SERIES).exp()
    return Decimal(special.gamma(float(a) + 0.5) / special.gamma(float(a) + 1)) * a.sqrt()


def t_odds(x: Floats, df: float) -> tuple[Any, Any]:
    """x**2 / df, and its log, which does not overflow."""
    return (x / math.sqrt(df)) ** 2, 2 * np.log(np.abs(x)) - math.log(df)


def log_one_plus_odds(x: Floats, df: float) -> Any:
    odds, log_odds = t_odds(x, df)
    return np.where(odds < np.inf, np.log1p(odds), log_odds)


def chisquare_moment(k: int, df: Decimal, nonc: Decimal = ZERO) -> Decimal:
    return moment_from_cumulants(k, lambda j: math.prod(range(2, 2 * j, 2)) * (df + j * nonc))


def inverse_moment(k: int, df: Decimal) -> Decimal:
    """E[(V / df)**(-k / 2)] for a chi-square V."""
    if k >= df:
        return INFINITY
    return product(df / (df - j) for j in range(k, 0, -2)) * (half_step(df / 2) if k % 2 else 1)


def t_moment(k: int, df: Decimal, nonc: Decimal = ZERO) -> Decimal:
    if k >= df:
        return NAN if k % 2 else INFINITY
    numerator = shifted_moment(k, nonc, ONE, normal_moment)
    return numerator * inverse_moment(k, df) if numerator else ZERO


def f_moment(k: int, dfnum: Decimal, dfden: Decimal, nonc: Decimal = ZERO) -> Decimal:
    return chisquare_moment(k, dfnum, nonc) / dfnum**k * inverse_moment(2 * k, dfden)


def log_f_density(x: Any, dfnum: float, dfden: float, j: Any = 0.0) -> Any:
    """With `j`, the term of the noncentral density that has 2 j more degrees of freedom."""
    ratio = dfden / dfnum
    total = x + ratio
    log_slope = math.log(ratio) - 2 * np.log(total)
    return log_beta_density(x / total, ratio / total, dfnum / 2 + j, dfden / 2) + log_slope
