import math
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy import integrate, special, stats

from randlab._native.sampler.scalar_call import ScalarCall, scalar_shortcut
from randlab._types import Floats, Size
from randlab.distributions._base.law import Parametrised
from randlab.distributions._data import checks as check
from randlab.distributions._data.values import FitError, varied_observations
from randlab.distributions._numerics.special import in_blocks
from randlab.draws import Draws
from randlab.sampler import Sampler, default_rng

# Correlations and their eigenvalues may be off by this much through rounding.
ROUNDING = 1e-9
# A posterior covariance is a small difference of numbers near 1, so its error is absolute. The
# first bounds that error, and the second what it may do to the correlations.
ABSOLUTE_ROUNDING, MOST_ROUNDING = 1e-13, 1e-3
# This many standard deviations out, a normal tail has underflowed.
FARTHEST = 40.0
# The tanh-sinh rule starts with 16 * 2**level nodes: enough to meet the narrowest peak.
FIRST_LEVEL = 5


def _standard_cdf(z: Floats, correlation: Floats) -> Any:
    if np.count_nonzero(correlation) == len(correlation):
        return special.ndtr(z).prod(axis=1)
    if len(correlation) == 2:
        rho = np.clip(correlation[0, 1], -1, 1)
        return in_blocks(lambda z: _bivariate_cdf(z[:, 0], z[:, 1], rho), z, 16 * 2**FIRST_LEVEL)
    # Clipping the eigenvalues keeps SciPy from refusing what rounding has made slightly negative.
    values, vectors = np.linalg.eigh(correlation)
    if values[0] < 0:
        correlation = vectors * np.maximum(values, 0) @ vectors.T
    # SciPy integrates by a randomised rule. The seed makes the answer repeatable.
    return stats.multivariate_normal(cov=correlation, allow_singular=True, seed=0).cdf(z)


def _bivariate_cdf(h: Floats, k: Floats, rho: float) -> Any:
    """The cdf at correlation -1, plus the integral of its derivative (Plackett 1954).

    Both are positive, so a far tail keeps its digits. The correlation is -cos(2 angle).
    """

    def log_slope(angle: Floats, h: Floats, k: Floats) -> Any:
        return -(((h + k) / np.sin(angle)) ** 2 + ((h - k) / np.cos(angle)) ** 2) / 8

    least = special.ndtr(np.minimum(h, k))
    if rho == 1:
        return least
    opposed = np.maximum(least - special.ndtr(-np.maximum(h, k)), 0)
    with np.errstate(all="ignore"):
        rise = integrate.tanhsinh(
            log_slope, 0, math.acos(-rho) / 2, args=(h, k), log=True, minlevel=FIRST_LEVEL
        )
        return np.minimum(opposed + np.exp(rise.integral.real) / math.pi, least)


class MultivariateNormal(Parametrised):
    """The normal law with a vector `mean` and a positive semidefinite covariance matrix `cov`.

    Points lie along the last axis. A singular law has a cdf and can be sampled, but has no density.

    Parameters
    ----------
    mean : array_like
        A vector of length d.
    cov : array_like
        A symmetric d by d matrix.

    Examples
    --------
    >>> from randlab.distributions import MultivariateNormal
    >>> law = MultivariateNormal.bivariate(mean=[0, 0], std=[1, 2], rho=0.5)
    >>> law
    MultivariateNormal(mean=[0.0, 0.0], cov=[[1.0, 1.0], [1.0, 4.0]])
    >>> print(f"{law.cdf([0, 0]):.4f}")
    0.3333
    """

    def __init__(self, mean: ArrayLike, cov: ArrayLike) -> None:
        self._mean, self._cov = check.finite_array("mean", mean), check.finite_array("cov", cov, 2)
        d = self._mean.size
        if d == 0 or self._cov.shape != (d, d):
            raise ValueError(
                f"cov must be d by d for a mean of length d >= 1, got {self._cov.shape} and {d}"
            )
        # Judging the correlations keeps the checks and the density free of the units.
        variances = np.diag(self._cov)
        self._units = np.sqrt(np.where(variances == 0, 1, np.abs(variances)))
        self._correlation = self._cov / self._units / self._units[:, None]
        least_unit = float(self._units.min())
        slack = min(max(ROUNDING, ABSOLUTE_ROUNDING / least_unit / least_unit), MOST_ROUNDING)
        if np.abs(self._correlation - self._correlation.T).max() > slack:
            raise ValueError("cov must be symmetric")
        eigenvalues = np.linalg.eigvalsh(self._correlation)
        if eigenvalues[0] < -slack:
            raise ValueError("cov must be positive semidefinite, but has a negative eigenvalue")
        self._singular = eigenvalues[0] <= d * np.finfo(float).eps * eigenvalues[-1]
        self._one_draw = ScalarCall(
            Sampler.multivariate_normal, self._mean, self._cov, None, "ignore"
        )
        super().__init__(mean=self._mean, cov=self._cov)

    @classmethod
    def bivariate(cls, mean: ArrayLike, std: ArrayLike, rho: float) -> Self:
        """The law in two dimensions, from its standard deviations and its correlation.

        Parameters
        ----------
        mean, std : pair of floats
            The means, and the standard deviations, which are >= 0.
        rho : float
            The correlation, from -1 to 1.
        """
        deviations = check.finite_array("std", std)
        if deviations.size != 2 or (deviations < 0).any():
            raise ValueError(f"std must be two numbers >= 0, got {deviations}")
        if not -1 <= check.number("rho", rho) <= 1:
            raise ValueError(f"rho must be in [-1, 1], got {rho}")
        return cls(mean, np.outer(deviations, deviations) * [[1, rho], [rho, 1]])

    @classmethod
    def fit(cls, data: ArrayLike, method: str = "mle") -> Self:
        """Fit the law to observations.

        Parameters
        ----------
        data : array_like
            One row for each observation.
        method : {"mle", "moments"}
            Both give the mean, and the covariance with divisor n.
        """
        if method not in ("mle", "moments"):
            raise ValueError(f"method must be 'mle' or 'moments', got {method!r}")
        x = check.floats("data", data)
        if x.ndim != 2 or x.shape[1] == 0:
            raise FitError(f"data must have one row for each observation, got shape {x.shape}")
        for index, column in enumerate(x.T):
            try:
                varied_observations(column)
            except FitError as error:
                raise FitError(f"column {index}: {error}") from None
        return cls(x.mean(axis=0), np.atleast_2d(np.cov(x, rowvar=False, ddof=0)))

    def mean(self) -> Floats:
        """The vector of means."""
        return self._mean.copy()

    def cov(self) -> Floats:
        """The covariance matrix."""
        return self._cov.copy()

    def var(self) -> Floats:
        """The variance of each coordinate."""
        return np.diag(self._cov).copy()

    def logpdf(self, x: ArrayLike) -> Any:
        """The log of the density.

        Parameters
        ----------
        x : array_like
            Points, with their coordinates along the last axis.
        """
        if self._singular:
            raise ValueError("cov is singular, so the law has no density")
        z = self._standardise(x)
        factor = stats.Covariance.from_cholesky(np.linalg.cholesky(self._correlation))
        finite = np.isfinite(z)
        rows = np.where(finite, z, 0).reshape(-1, self._mean.size)
        logs = np.reshape(stats.multivariate_normal.logpdf(rows, cov=factor), z.shape[:-1])
        elsewhere = np.where(np.isnan(z).any(axis=-1), np.nan, -np.inf)
        return np.where(finite.all(axis=-1), logs - np.log(self._units).sum(), elsewhere)[()]

    def pdf(self, x: ArrayLike) -> Any:
        """The density.

        Parameters
        ----------
        x : array_like
            Points, with their coordinates along the last axis.
        """
        return np.exp(self.logpdf(x))

    def cdf(self, x: ArrayLike) -> Any:
        """P(X <= x in every coordinate), to about 1e-5 in three or more dimensions.

        Parameters
        ----------
        x : array_like
            Points, with their coordinates along the last axis.
        """
        return self._orthant(self._standardise(x), closed=True)

    def sf(self, x: ArrayLike) -> Any:
        """P(X > x in every coordinate).

        Parameters
        ----------
        x : array_like
            Points, with their coordinates along the last axis.
        """
        return self._orthant(-self._standardise(x), closed=False)

    @scalar_shortcut(Sampler)
    def sample(self, size: Size = None, rng: Any = None, method: str | None = None) -> Any:
        """Draw points.

        Parameters
        ----------
        size : int or tuple of int, optional
            How many points. One by default.
        rng : optional
            A seed, an engine or a generator: anything that `randlab.default_rng` takes.
        method : str, optional
            A factorisation of `randlab.Sampler.multivariate_normal`.
        """
        factorisation: dict[str, Any] = {} if method is None else {"method": method}
        return default_rng(rng).multivariate_normal(
            self._mean, self._cov, size, check_valid="ignore", **factorisation
        )

    def draws(self, rng: Any = None, method: str | None = None) -> Draws:
        """The law factored once, as a `randlab.Draws` with a stream spawned from `rng`.

        Parameters
        ----------
        rng, method : optional
            As for `sample`.
        """
        return default_rng(rng).draws(
            "multivariate_normal", self._mean, self._cov, check_valid="ignore", method=method
        )

    def _standardise(self, x: ArrayLike) -> Floats:
        points = check.floats("x", x)
        if points.shape[-1:] != self._mean.shape:
            raise ValueError(
                f"x must have {self._mean.size} coordinates on its last axis, got {points.shape}"
            )
        return (points - self._mean) / self._units

    def _orthant(self, z: Floats, closed: bool) -> Any:
        """P(Z <= z), or P(Z < z) unless `closed`. They differ where a coordinate is constant."""
        rows = z.reshape(-1, self._mean.size)
        varies = np.diag(self._cov) > 0
        possible = np.where(varies, rows > -FARTHEST, rows >= 0 if closed else rows > 0).all(axis=1)
        result = np.where(np.isnan(rows).any(axis=1), np.nan, 0)
        if possible.any():
            limits = np.minimum(rows[possible][:, varies], FARTHEST)
            result[possible] = _standard_cdf(limits, self._correlation[varies][:, varies])
        return result.reshape(z.shape[:-1])[()]
