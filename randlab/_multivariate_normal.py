"""Multivariate normals: mean + F z, for standard normals z and a factor with F F' = cov."""

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats

_EPSILON = 2.0**-52
# A coordinate that keeps less of its variance, given those before it, makes the plain
# factor depend visibly on rounding.
LEAST_SHARE = 1e-8
# The first pivot within this ratio of the best is taken, so that rounding does not break ties.
_PIVOT_RATIO = 0.6180339887
_CELLS_PER_BLOCK = 2**14
_LEAST_ROWS_PER_BLOCK = 256


def _plain_cholesky(cov: Floats, tol: float) -> Floats | None:
    """None unless `cov` is symmetric within `tol` and safely positive definite."""
    try:
        factor = np.asarray(np.linalg.cholesky(cov), np.float64)
    except np.linalg.LinAlgError:
        return None
    if np.count_nonzero(cov != cov.T):
        deviations = np.sqrt(cov.diagonal())
        skew = np.abs(cov / 2 - cov.T / 2)
        if np.count_nonzero(skew > tol / 2 * deviations[:, None] * deviations):
            return None
    unstable = factor.diagonal() ** 2 < LEAST_SHARE * cov.diagonal()
    return None if np.count_nonzero(unstable) else factor


def _pivoted_cholesky(cov: Floats) -> Floats:
    """Takes next a coordinate that keeps much of its variance, until none keeps any."""
    variances = cov.diagonal()
    scale = np.where(variances > 0, variances, np.inf)
    left = variances.copy()
    columns = np.zeros(cov.shape)
    for j in range(len(cov)):
        shares = left / scale
        best = shares.max()
        if not best > 8 * len(cov) * _EPSILON:
            break
        pivot = np.argmax(shares >= _PIVOT_RATIO * best)
        column = cov[pivot] - columns[:j, pivot] @ columns[:j]
        columns[j] = column / math.sqrt(left[pivot])
        left -= columns[j] ** 2
        left[pivot] = 0
    return columns.T


def _by_eigenvectors(cov: Floats) -> Floats:
    """The factor of the nearest symmetric positive semidefinite matrix."""
    values, vectors = np.linalg.eigh(cov / 2 + cov.T / 2)
    return np.asarray(vectors * np.sqrt(np.maximum(values, 0)), np.float64)


def _by_singular_vectors(cov: Floats) -> Floats:
    vectors, values, _ = np.linalg.svd(cov)
    return np.asarray(vectors * np.sqrt(values), np.float64)


# Each method tries these in turn, until one gives back the covariance.
_FACTORS: dict[str | None, tuple[Callable[[Floats], Floats], ...]] = {
    None: (_pivoted_cholesky, _by_eigenvectors),
    "cholesky": (_pivoted_cholesky, _by_eigenvectors),
    "eigh": (_by_eigenvectors,),
    "svd": (_by_singular_vectors, _by_eigenvectors),
}


def _factor(cov: Floats, method: str | None, tol: float, epsilon: float) -> tuple[Floats, bool]:
    """A factor, and whether it gives back `cov`, whose entries have the precision `epsilon`."""
    if method in (None, "cholesky"):
        plain = _plain_cholesky(cov, tol)
        if plain is not None:
            return plain, True
    with np.errstate(all="ignore"):
        deviations = np.sqrt(np.abs(cov.diagonal()))
        largest = float(deviations.max()) ** 2
        allowed = tol * deviations[:, None] * deviations
        allowed += tol * min(largest, 1) + 8 * len(cov) * epsilon * largest
        for factorize in _FACTORS[method]:
            factor = factorize(cov)
            if not np.count_nonzero(~(np.abs(factor @ factor.T - cov) <= allowed)):
                return factor, True
    return factor, False


def _real(name: str, given: ArrayLike) -> tuple[Floats, float]:
    """As float64, and the precision in which it came."""
    array = np.asarray(given)
    if array.dtype.kind not in "fiubO":
        raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
    is_single = array.dtype.kind == "f" and array.itemsize < 8
    return array.astype(np.float64, copy=False), 2.0**-23 if is_single else _EPSILON


def correlated_normals(
    rng: np.random.Generator,
    mean: ArrayLike,
    cov: ArrayLike,
    size: tuple[int, ...],
    check_valid: str,
    tol: float,
    method: Any,
) -> Floats:
    if method not in (*_FACTORS,):
        raise ValueError(f"method must be None, 'cholesky', 'eigh' or 'svd', not {method!r}")
    if check_valid not in ("raise", "warn", "ignore"):
        raise ValueError(f"check_valid must be 'raise', 'warn' or 'ignore', not {check_valid!r}")
    (centre, _), (matrix, epsilon) = _real("mean", mean), _real("cov", cov)
    d = centre.size
    if centre.ndim != 1 or d == 0:
        raise ValueError(f"mean must have one dimension and not be empty, not shape {centre.shape}")
    if matrix.shape != (d, d):
        raise ValueError(f"cov must have the shape {(d, d)}, to suit mean, not {matrix.shape}")
    if np.count_nonzero(np.isfinite(matrix)) < matrix.size:
        raise np.linalg.LinAlgError("cov must be finite")
    factor, valid = _factor(matrix, method, tol, epsilon)
    if not valid and check_valid == "raise":
        raise np.linalg.LinAlgError(
            "cov must be symmetric and positive semidefinite; check_valid='warn' or 'ignore' "
            "goes on with the nearest matrix that is"
        )
    if not valid and check_valid == "warn":
        warnings.warn(
            "covariance is not symmetric positive-semidefinite.", RuntimeWarning, stacklevel=2
        )
    result = np.empty((*size, d))
    if size:
        _fill(rng, centre, factor, result.reshape(-1, d))
    else:
        np.add(factor.dot(rng.standard_normal(d)), centre, out=result)
    return result


def _fill(rng: np.random.Generator, mean: Floats, factor: Floats, rows: Floats) -> None:
    """In blocks, which stay in cache and let Ctrl-C through."""
    step = max(_LEAST_ROWS_PER_BLOCK, _CELLS_PER_BLOCK // len(mean))
    transposed = np.ascontiguousarray(factor.T)
    # Broadcasting a short row costs more than drawing it.
    means = mean[None].repeat(min(step, len(rows)), axis=0)
    for start in range(0, len(rows), step):
        block = rows[start : start + step]
        rng.standard_normal(block.shape).dot(transposed, out=block)
        block += means[: len(block)]
