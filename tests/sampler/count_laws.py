"""Discrete laws for which SciPy's cdf or ppf is too slow, or is not cut off at int64."""

from dataclasses import dataclass

import mpmath
import numpy as np
from scipy import special, stats


class FromSurvival:
    """A law on 1, 2, ... from its `sf`."""

    def cdf(self, k):
        return 1 - self.sf(k)

    def ppf(self, q):
        low, high = np.zeros_like(q), np.full_like(q, 2.0**63)
        for _ in range(64):
            middle = np.floor((low + high) / 2)
            under = self.cdf(middle) < q
            low, high = np.where(under, middle, low), np.where(under, high, middle)
        return high


@dataclass
class Zipf(FromSurvival):
    a: float

    def sf(self, k):
        beyond = special.zeta(self.a, 2.0**63)
        return (special.zeta(self.a, k + 1) - beyond) / (special.zeta(self.a, 1) - beyond)


class LogSeries(FromSurvival):
    """Summed up to 10**5, and from there integrated by the midpoint rule, which is 1e-11 off."""

    def __init__(self, p):
        self.rate, self.total = -np.log(p), -np.log1p(-p)
        self.sums = np.cumsum(stats.logser(p).pmf(np.arange(10**5 + 1)))

    def sf(self, k):
        far = special.exp1(self.rate * (k + 0.5)) / self.total
        return np.where(k > 10**5, far, 1 - self.sums[np.minimum(k, 10**5).astype(int)])


def hypergeometric(ngood, nbad, nsample):
    """From exact binomial coefficients, within 400 of the mean."""
    mean = ngood * nsample // (ngood + nbad)
    k = range(max(0, nsample - nbad, mean - 400), min(ngood, nsample, mean + 400) + 1)
    with mpmath.workdps(40):
        ways = [mpmath.binomial(ngood, j) * mpmath.binomial(nbad, nsample - j) for j in k]
        total = mpmath.binomial(ngood + nbad, nsample)
        return stats.rv_discrete(values=(k, [float(each / total) for each in ways]))
