"""Laws on the whole numbers."""

import math
from typing import Any, Self

import numpy as np
from scipy import stats

from randlab._types import Floats
from randlab.distributions import _checks as check
from randlab.distributions._base import Discrete
from randlab.distributions._data import ConvergenceError, refuse_values
from randlab.distributions._fitting import SCV_TOLERANCE, Fittable, FittedByMean
from randlab.distributions._solvers import positive_root
from randlab.distributions._special import (
    digamma_step,
    gamma_cdf,
    gamma_sf,
    log_beta_density,
    log_binomial,
    log_poisson,
    moment_from_factorial_moments,
    shifted_moment,
)


class Count(Discrete):
    """A law on consecutive whole numbers."""

    def _log_pmf(self, k: Floats) -> Any:
        return self._scipy.logpmf(k)

    def _log_density(self, x: Floats) -> Any:
        return np.where(x == np.floor(x), np.minimum(self._log_pmf(x), 0), -np.inf)

    def _ppf(self, q: Floats) -> Any:
        """Bisection on the cdf, since SciPy's inverses give NaN or stall at large parameters."""
        low, high = self.support()
        # By Cantelli's inequality the quantile lies within these bounds.
        reach = (self.std() + 1) / np.sqrt(np.minimum(q, 1 - q))
        below = np.floor(np.maximum(self.mean() - reach, low)) - 1
        above = np.ceil(np.minimum(self.mean() + (self.std() + 1) / np.sqrt(1 - q), high))
        while True:
            middle = np.floor(below / 2 + above / 2)
            unsettled = (middle > below) & (middle < above)
            if not unsettled.any():
                return above + 0.0
            points, places = np.unique(middle, return_inverse=True)
            reached = self.cdf(points)[places] >= q
            above = np.where(unsettled & reached, middle, above)
            below = np.where(unsettled & ~reached, middle, below)


def _tends_to_poisson(name: str, x: Floats, relation: str) -> ConvergenceError:
    return ConvergenceError(
        f"the {name} fit did not converge: the variance, {x.var():.5g}, is not {relation} the "
        f"mean, so the likelihood keeps rising towards {Poisson(x.mean())}"
    )


class Bernoulli(Count, FittedByMean):
    """1 with probability `p`, and 0 otherwise."""

    _sampler_method = "bernoulli"
    _domain = ("[", 0, 1, "]")

    def __init__(self, p: float) -> None:
        super().__init__(p=check.probability("p", p))

    def _freeze(self) -> Any:
        return stats.bernoulli(*self._values)

    def _moment(self, k: int) -> Any:
        return self._values[0]

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.probability("mean", mean))


class Integers(Count, Fittable):
    """The discrete uniform law from `low` up to `high`, which is left out unless `endpoint`.

    As in NumPy, ``Integers(n)`` runs from 0 to n - 1.
    """

    _sampler_method = "integers"
    _domain = ("(", -math.inf, math.inf, ")")

    def __init__(self, low: int, high: int | None = None, endpoint: bool = False) -> None:
        low, high = (0, low) if high is None else (low, high)
        low = check.whole("low", low)
        high = check.whole("high", high, least=low + (not endpoint))
        self._low, self._count = low, high - low + bool(endpoint)
        super().__init__(low=low, high=high, endpoint=bool(endpoint))

    def support(self) -> tuple[float, float]:
        return float(self._low), float(self._low + self._count - 1)

    def _log_pmf(self, k: Floats) -> Any:
        return -math.log(self._count)

    def _cdf(self, x: Floats) -> Any:
        return (np.floor(x) - self._low + 1) / float(self._count)

    def _sf(self, x: Floats) -> Any:
        return (self.support()[1] - np.floor(x)) / float(self._count)

    def _moment(self, k: int) -> Any:
        ratios = np.array([(self._count - j) * j / (j + 1) for j in range(1, k + 1)])
        return shifted_moment(
            k, float(self._low), 1.0, lambda j: moment_from_factorial_moments(ratios[:j])
        )

    def _var(self) -> Any:
        return (self._count**2 - 1) / 12

    def _free_parameters(self) -> int:
        return 2

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        law = cls._nearest(mean, scv * mean * mean)
        if law.mean() != mean or not math.isclose(law.scv(), scv, rel_tol=SCV_TOLERANCE):
            raise cls._infeasible(f"whole bounds (the nearest law is {law})", mean, scv)
        return law

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        return cls._nearest(x.mean(), x.var())

    @classmethod
    def _nearest(cls, mean: float, variance: float) -> Self:
        reach = (math.sqrt(12 * variance + 1) - 1) / 2
        return cls(round(mean - reach), round(mean + reach), endpoint=True)

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        return cls(x.min(), x.max(), endpoint=True)


class Binomial(Count, Fittable):
    """The number of successes in `n` trials that each succeed with probability `p`."""

    _sampler_method = "binomial"
    _domain = ("[", 0, math.inf, ")")

    def __init__(self, n: int, p: float) -> None:
        super().__init__(n=check.whole("n", n, least=0), p=check.probability("p", p))

    def _freeze(self) -> Any:
        return stats.binom(*self._values)

    def _log_pmf(self, k: Floats) -> Any:
        return log_binomial(k, *self._values)

    def _moment(self, k: int) -> Any:
        n, p = self._values
        return moment_from_factorial_moments((n - np.arange(float(k))) * p)

    def _var(self) -> Any:
        n, p = self._values
        return n * p * (1 - p)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv * mean < 1, "scv < 1 / mean", mean, scv)
        law = cls._nearest(mean, scv * mean * mean)
        needs = f"scv = 1 / mean - 1 / n for a whole n (the nearest law is {law})"
        cls._require(math.isclose(law.scv(), scv, rel_tol=SCV_TOLERANCE), needs, mean, scv)
        return law

    @classmethod
    def _fit_moments(cls, x: Floats) -> Self:
        mean, variance = x.mean(), x.var()
        cls._require(variance < mean, "scv < 1 / mean", mean, variance / mean**2)
        return cls._nearest(mean, variance)

    @classmethod
    def _nearest(cls, mean: float, variance: float) -> Self:
        n = max(math.ceil(mean), round(mean / (1 - variance / mean)))
        return cls(n, mean / n)

    @classmethod
    def _mle(cls, x: Floats, n: int | None = None) -> Self:
        mean = x.mean()
        if n is not None:
            n = check.whole("n", n, least=1)
            refuse_values(x, x > n, f"above n = {n}, outside the support of Binomial")
            return cls(n, mean / n)
        if x.var() >= mean:
            raise _tends_to_poisson("Binomial", x, "below")
        values, counts = np.unique(x, return_counts=True)
        most = values[-1]

        def score(spare: float) -> Any:
            steps = digamma_step(most + spare - values + 1, values)
            return np.average(steps, weights=counts) + np.log1p(-mean / (most + spare))

        best = most + (positive_root(score, 1.0) if score(0.0) > 0 else 0)
        laws = [cls(trials, mean / trials) for trials in (math.floor(best), math.ceil(best))]
        return max(laws, key=lambda law: counts @ law.logpmf(values))


class Geometric(Count, FittedByMean):
    """The number of trials up to and including the first success, so at least 1.

    ``Shifted(Geometric(p), -1)`` counts the failures.
    """

    _sampler_method = "geometric"
    _domain = ("[", 1, math.inf, ")")

    def __init__(self, p: float) -> None:
        super().__init__(p=check.probability("p", p, zero=False))

    def _freeze(self) -> Any:
        return stats.geom(*self._values)

    def _moment(self, k: int) -> Any:
        (p,) = self._values
        # E[X (X - 1) ... (X - j + 1)] = j! (1 - p)**(j - 1) / p**j
        return moment_from_factorial_moments(np.append(1, np.arange(2, k + 1) * (1 - p)) / p)

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        if mean < 1:
            raise ValueError(f"mean must be >= 1, since Geometric counts trials, got {mean}")
        return cls(1 / mean)


class NegativeBinomial(Count, Fittable):
    """The number of failures before success number `n`, which need not be whole."""

    _sampler_method = "negative_binomial"
    _domain = ("[", 0, math.inf, ")")

    def __init__(self, n: float, p: float) -> None:
        super().__init__(n=check.positive("n", n), p=check.probability("p", p, zero=False))

    def _freeze(self) -> Any:
        return stats.nbinom(*self._values)

    def _log_pmf(self, k: Floats) -> Any:
        n, p = self._values
        return log_beta_density(p, 1 - p, n, k + 1) + math.log(p) - np.log(n + k)

    def _moment(self, k: int) -> Any:
        n, p = self._values
        return moment_from_factorial_moments((n + np.arange(k)) * (1 - p) / p)

    @classmethod
    def _match(cls, mean: float, scv: float) -> Self:
        cls._require(scv * mean > 1, "scv > 1 / mean", mean, scv)
        return cls(mean / (scv * mean - 1), 1 / (scv * mean))

    @classmethod
    def _mle(cls, x: Floats) -> Self:
        mean, variance = x.mean(), x.var()
        if variance <= mean * (1 + 1e-12):
            raise _tends_to_poisson("NegativeBinomial", x, "above")
        values, counts = np.unique(x, return_counts=True)

        def score(n: float) -> Any:
            return np.average(digamma_step(n, values), weights=counts) - np.log1p(mean / n)

        n = positive_root(score, mean / (variance / mean - 1))
        return cls(n, n / (n + mean))


class Poisson(Count, FittedByMean):
    """The Poisson law with mean `lam`."""

    _sampler_method = "poisson"
    _domain = ("[", 0, math.inf, ")")

    def __init__(self, lam: float = 1.0) -> None:
        if check.nonnegative("lam", lam) > check.LARGEST_COUNT:
            raise ValueError(f"lam must be below 2**63, where counts overflow, got {lam}")
        super().__init__(lam=float(lam))

    def _freeze(self) -> Any:
        return stats.poisson(*self._values)

    def _log_pmf(self, k: Floats) -> Any:
        return log_poisson(k, *self._values)

    def _cdf(self, x: Floats) -> Any:
        return gamma_sf(self._values[0], np.floor(x) + 1)

    def _sf(self, x: Floats) -> Any:
        return gamma_cdf(self._values[0], np.floor(x) + 1)

    def _moment(self, k: int) -> Any:
        return moment_from_factorial_moments(np.full(k, self._values[0]))

    @classmethod
    def _match_mean(cls, mean: float) -> Self:
        return cls(check.nonnegative("mean", mean))


class Hypergeometric(Count):
    """The number of good items among `nsample` drawn without replacement from good and bad."""

    _sampler_method = "hypergeometric"

    def __init__(self, ngood: int, nbad: int, nsample: int) -> None:
        ngood, nbad = check.whole("ngood", ngood, least=0), check.whole("nbad", nbad, least=0)
        self._total = check.whole("ngood + nbad", ngood + nbad, least=1)
        if check.whole("nsample", nsample, least=0) > self._total:
            raise ValueError(f"nsample must be at most ngood + nbad = {self._total}, got {nsample}")
        super().__init__(ngood=ngood, nbad=nbad, nsample=int(nsample))

    def _freeze(self) -> Any:
        ngood, _, nsample = self._values
        return stats.hypergeom(self._total, ngood, nsample)

    def _log_pmf(self, k: Floats) -> Any:
        ngood, nbad, nsample = self._values
        p = nsample / self._total
        return (
            log_binomial(k, ngood, p)
            + log_binomial(nsample - k, nbad, p)
            - log_binomial(nsample, self._total, p)
        )

    def _cdf(self, x: Floats) -> Any:
        return self._scipy.cdf(np.floor(x))

    def _sf(self, x: Floats) -> Any:
        return self._scipy.sf(np.floor(x))

    def _moment(self, k: int) -> Any:
        ngood, _, nsample = self._values
        j = np.arange(float(k))
        ratios = (ngood - j) * (nsample - j) / np.maximum(self._total - j, 1)
        return moment_from_factorial_moments(ratios)

    def _var(self) -> Any:
        ngood, nbad, nsample = self._values
        total = self._total
        return ngood * nbad * nsample * (total - nsample) / (total**2 * max(total - 1, 1))
