"""Moments in decimal arithmetic.

A variance, or a moment of a shifted law, is a small difference of large raw moments. Decimals
carry as many digits as that takes, and do not overflow on the way to a result that fits a float.
"""

import decimal
import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from itertools import accumulate
from operator import mul
from typing import Any

import numpy as np
from scipy import special

from randlab.distributions._numerics.special import log_minus_digamma

ZERO, ONE, INFINITY, NAN = Decimal(0), Decimal(1), Decimal("inf"), Decimal("nan")

# The second holds the square of the ratio of any two floats.
USUAL_DIGITS, MOST_DIGITS = 50, 1400
# A sum that keeps fewer digits than this is computed again with more.
KEPT_DIGITS = 20
#: For arithmetic on floats that must not round.
EXACT = decimal.Context(MOST_DIGITS, Emax=decimal.MAX_EMAX, Emin=decimal.MIN_EMIN, traps=[])


def precisely(formula: Callable[[], Any]) -> float:
    """The value of a formula in decimals. A 0 may be cancellation, so it gets a second try."""
    for digits in (USUAL_DIGITS, MOST_DIGITS):
        with decimal.localcontext(EXACT, prec=digits), np.errstate(all="ignore"):
            value = formula()
            if value != 0:
                return float(value)
    return 0.0


def total(terms: Iterable[Decimal]) -> Decimal:
    """The sum, or 0 if too few of its digits survive."""
    terms = list(terms)
    result = sum(terms, ZERO)
    noise = max(map(abs, terms)).scaleb(KEPT_DIGITS - decimal.getcontext().prec)
    return ZERO if result.is_finite() and abs(result) < noise else result


def product(factors: Iterable[Decimal | int]) -> Decimal:
    return Decimal(math.prod(factors, start=ONE))


def shifted_moment(k: int, loc: Decimal, scale: Decimal, moment: Callable[[int], Any]) -> Decimal:
    """E[(loc + scale Z)**k], given the moments of Z."""
    highest = scale**k * Decimal(moment(k))
    if loc == 0 or not highest.is_finite():
        return highest
    lower = (math.comb(k, j) * loc ** (k - j) * scale**j * Decimal(moment(j)) for j in range(1, k))
    return total([loc**k, *lower, highest])


def moment_from_cumulants(k: int, cumulant: Callable[[int], Decimal]) -> Decimal:
    cumulants = [cumulant(j) for j in range(1, k + 1)]
    moments = [ONE]
    for n in range(k):
        terms = (math.comb(n, j) * cumulants[j] * moments[n - j] for j in range(n + 1))
        moments.append(sum(terms, ZERO))
    return moments[k]


def moment_from_factorial_moments(ratios: Sequence[Decimal]) -> Decimal:
    """E[X**k], given E[X (X - 1) ... (X - j)] as the running products of k `ratios`."""
    k = len(ratios)
    partitions = special.stirling2(k, range(1, k + 1), exact=True).tolist() if k > 2 else [1] * k
    return sum(map(mul, partitions, accumulate(ratios, mul)), ZERO)


def simplex_moment(k: int, *corners: Any) -> Any:
    """E[X**k] where X weights the corners by a uniform point of the simplex."""
    # sums[j] is the sum of all products of j corners, repeats allowed.
    sums: list[Any] = [1] + [0] * k
    for corner in corners:
        for j in range(1, k + 1):
            sums[j] = sums[j] + corner * sums[j - 1]
    return sums[k] / math.comb(k + len(corners) - 1, k)


def polynomial(x: Decimal, coefficients: Iterable[float]) -> Decimal:
    """The sum of ``coefficients[j] * x**(j + 1)``."""
    return sum((Decimal(c) * x ** (j + 1) for j, c in enumerate(coefficients)), ZERO)


def log_gamma_moment(k: int, shape: float) -> Decimal:
    """E[log(G)**k] for a gamma variable G of scale 1."""

    def cumulant(j: int) -> Decimal:
        if j == 1 and shape > 1:
            return Decimal(shape).ln() - Decimal(float(log_minus_digamma(shape)))
        # The first term of each polygamma function stands apart, since it may overflow a float.
        rest = special.zeta(j, shape + 1) if j > 1 else -special.digamma(shape + 1)
        return Decimal((-1) ** j * math.factorial(j - 1)) * (Decimal(shape) ** -j + Decimal(rest))

    return moment_from_cumulants(k, cumulant)


def normal_moment(k: int) -> int:
    return 0 if k % 2 else math.prod(range(1, k, 2))
