"""Laws that SciPy lacks, or loses in the regimes that we test."""

import numpy as np
from scipy import linalg, special, stats


class ByCdf:
    """A law on [low, high] whose quantiles are found by bisection."""

    def __init__(self, cdf, low, high):
        self.cdf, self.low, self.high = cdf, low, high

    def sf(self, x):
        return 1 - self.cdf(x)

    def ppf(self, q):
        low, high = np.full_like(q, self.low), np.full_like(q, self.high)
        for _ in range(40):
            middle = (low + high) / 2
            under = self.cdf(middle) < q
            low, high = np.where(under, middle, low), np.where(under, high, middle)
        return high


def phase_type(initial, generator, high=400.0):
    def cdf(x):
        return 1 - linalg.expm(np.multiply.outer(x, generator)).sum(axis=-1) @ np.array(initial)

    return ByCdf(cdf, 0.0, high)


def coxian(p, rates):
    rates = np.array(rates, float)
    generator = np.diag(-rates) + np.diag(np.multiply(p, rates[:-1]), 1)
    return phase_type(np.eye(len(rates))[0], generator)


def hyperexponential(p, rates):
    return ByCdf(lambda x: -np.expm1(-np.multiply.outer(x, rates)) @ np.array(p), 0.0, 1e4)


def empirical(data):
    levels = np.linspace(0, 1, len(data))
    return ByCdf(lambda x: np.interp(x, np.sort(data), levels), min(data), max(data))


def vonmises(mu, kappa):
    """On [-pi, pi], from the Fourier series."""
    j = np.arange(1, 400)
    weights = special.ive(j, kappa) / special.ive(0, kappa) / j

    def wound(x):
        return x / (2 * np.pi) + np.sin(np.multiply.outer(x - mu, j)) @ weights / np.pi

    return ByCdf(lambda x: wound(x) - wound(-np.pi), -np.pi, np.pi)


def truncated_normal(low, high, loc=0.0, scale=1.0):
    return stats.truncnorm((low - loc) / scale, (high - loc) / scale, loc, scale)
