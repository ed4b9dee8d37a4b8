"""Dependent inputs: laws that a copula joins."""

import math
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import interpolate

from randlab._inversion import quantiles
from randlab._types import Floats, Size
from randlab.distributions._base.law import Law, Parametrised
from randlab.distributions._base.transformed import numeric_law
from randlab.distributions._data import checks as check
from randlab.distributions._laws.standard_t import StandardT
from randlab.math import exp, ndtr, sin
from randlab.sampler import default_rng

ROUNDING = 1e-10  # of a correlation matrix's entries and eigenvalues
# Under this, Student's variates overflow, and their ranks are lost.
LEAST_DF = 0.1
LAST_UNIFORM = 1 - 2.0**-53


class Joint(Parametrised):
    """Several inputs, each with its own law, that tend to be high or low together.

    Parameters
    ----------
    laws : dict or list of Law
    spearman : array_like, optional
        The matrix of rank correlations. Ties in a discrete law make the values' own rank
        correlation weaker than this, which is that of the uniforms behind them.
    correlation : array_like, optional
        In its place, the matrix of the copula's own normal or t variates. With neither, it is the
        identity.
    df : float, optional
        The degrees of freedom of Student's copula, from 0.1 up. The fewer, the more often extremes
        come together. By default the copula is Gaussian.

    Examples
    --------
    >>> from randlab.distributions import Gamma, Joint, Pert
    >>> laws = {"cost": Pert(10, 12, 20), "delay": Gamma(2)}
    >>> x = Joint(laws, spearman=[[1, 0.6], [0.6, 1]]).sample(100_000, rng=1)
    >>> from scipy.stats import spearmanr
    >>> print(f"{spearmanr(x['cost'], x['delay']).statistic:.2f}")
    0.60
    """

    def __init__(
        self,
        laws: Mapping[Any, Law] | Sequence[Law],
        spearman: ArrayLike | None = None,
        correlation: ArrayLike | None = None,
        df: float | None = None,
    ) -> None:
        if not isinstance(laws, Mapping | Sequence) or not laws:
            raise TypeError(f"laws must be a dict or a list of laws, not empty; got {laws!r}")
        self._names = list(laws) if isinstance(laws, Mapping) else None
        self._laws = [*map(numeric_law, laws.values() if isinstance(laws, Mapping) else laws)]
        if df is not None and not (df := check.number("df", df)) >= LEAST_DF:
            raise ValueError(f"df must be at least {LEAST_DF}, got {df}")
        self._df = None if df == math.inf else df
        self._correlation = np.eye(len(laws))
        if spearman is not None and correlation is not None:
            raise ValueError("give spearman or correlation, not both")
        if correlation is not None:
            self._correlation = correlation = _checked("correlation", correlation, len(laws))
        if spearman is not None:
            spearman = _checked("spearman", spearman, len(laws))
            self._correlation = _from_spearman(spearman, self._df)
            if (least := np.linalg.eigvalsh(self._correlation)[0]) < -ROUNDING:
                raise ValueError(
                    "spearman is impossible for this copula: the correlation that it takes has the "
                    f"negative eigenvalue {least:.3g}. Weaken some of its entries"
                )
        kept = (
            self._laws if self._names is None else dict(zip(self._names, self._laws, strict=True))
        )
        super().__init__(laws=kept.copy(), spearman=spearman, correlation=correlation, df=df)

    def sample(self, size: Size = None, rng: Any = None) -> Any:
        """Draw all the inputs.

        Parameters
        ----------
        size, rng : optional
            As for `Law.sample`.

        Returns
        -------
        dict or ndarray
            For a dict of laws, an array of that size under each name. For a list, one array with
            the inputs along a last axis.
        """
        sampler, centre = default_rng(rng), np.zeros(len(self._laws))
        if self._df is None:
            scores = sampler.multivariate_normal(centre, self._correlation, size)
            levels = ndtr(np.moveaxis(scores, -1, 0), order="C")
        else:
            scores = sampler.multivariate_t(centre, self._correlation, self._df, size)
            levels = StandardT(self._df).cdf(np.moveaxis(scores, -1, 0))
        np.minimum(levels, LAST_UNIFORM, out=levels)
        columns = [law._values_at(levels[j, ...], size) for j, law in enumerate(self._laws)]
        if self._names is None:
            return np.stack(columns, axis=-1)
        return dict(zip(self._names, columns, strict=True))


def _checked(name: str, given: ArrayLike, d: int) -> Floats:
    matrix = check.finite_array(name, given, ndim=2)
    if matrix.shape != (d, d):
        raise ValueError(f"{name} must have the shape {(d, d)}, not {matrix.shape}")
    faults = matrix - matrix.T, matrix.diagonal() - 1, np.maximum(np.abs(matrix) - 1, 0)
    if max(np.abs(fault).max() for fault in faults) > ROUNDING:
        raise ValueError(f"{name} must be symmetric, from -1 to 1, and 1 on its diagonal")
    if (least := np.linalg.eigvalsh(matrix)[0]) < -ROUNDING:
        raise ValueError(
            f"{name} is impossible: no inputs have all these correlations at once, since the "
            f"matrix has the negative eigenvalue {least:.3g}"
        )
    return matrix


def _from_spearman(spearman: Floats, df: float | None) -> Floats:
    size = np.abs(spearman)
    size = np.where(
        size > 1 - ROUNDING,
        1,
        2 * sin(np.pi / 6 * size) if df is None else _student_curve(df)(size),
    )
    return np.asarray(np.copysign(size, spearman))


@lru_cache(maxsize=16)
def _student_curve(df: float) -> Any:
    """The correlation of t variates, as a function of their rank correlation.

    That is (6 / pi) E asin(r sqrt(G1 / (G + G1) G2 / (G + G2))), for gamma variates of the shape
    df / 2. The mean is a sum over an even grid of their normal scores.
    """
    scores = np.linspace(-6, 6, 49)
    weights = exp(-(scores**2) / 2) / exp(-(scores**2) / 2).sum()
    logs = quantiles("log_gamma", (df / 2,), ndtr(scores))
    with np.errstate(over="ignore"):
        roots = 1 / np.sqrt(1 + exp(logs[:, None] - logs))
    factors = roots[:, :, None] * roots[:, None, :]
    chances = weights[:, None, None] * weights[:, None] * weights
    angles = np.linspace(0, np.pi / 2, 65)
    ranks = np.array([(np.arcsin(sin(angle) * factors) * chances).sum() for angle in angles])
    spline = interpolate.PchipInterpolator(ranks / ranks[-1], angles)
    # Rounded, since NumPy's arcsin differs between CPUs in its last bit.
    return lambda spearman: sin(spline(spearman).round(9))
