"""Normal and Dirichlet vectors made of univariate draws, one for each coordinate."""

from functools import lru_cache

import numpy as np

from randlab._types import Floats
from randlab.math import exp
from randlab.sampler import Sampler

# Every chunk asks for the same few covariances.
_ROTATIONS_KEPT = 4
# Neighbours with about this correlation are mixed nearly in full. A lower one would mix weaker
# pairs too, but make the vectors move faster with a correlation near 0.
_MIXING_CORRELATION = 0.3
# Stands in for the part of a sum that earlier ones determine, which would be rounding noise. Its
# square, the relative change of the variances, is a rounding.
_LEAST_PIVOT = 2.0**-26


def normal_vectors(
    rng: Sampler,
    mean: Floats,
    factor: Floats,
    shape: tuple[int, ...],
    *,
    turned: bool,
    by_rows: bool,
) -> Floats:
    """If `turned`, a single factor is first turned so that the first coordinates matter most.

    If `by_rows`, no row's rounding depends on the others, as that of a matrix product may.
    """
    d = mean.shape[-1]
    normals = rng.standard_normal((*shape, d))
    if by_rows:
        vectors = sum((normals[..., j, None] * factor[..., j] for j in range(d)), 0 * normals)
    elif factor.ndim > 2:
        vectors = (factor @ normals[..., None])[..., 0]
    else:
        if turned:
            factor = _coarse_first(factor.tobytes(), d)
        vectors = normals @ factor.T
    vectors += mean
    return np.asarray(vectors, np.float64)


@lru_cache(maxsize=_ROTATIONS_KEPT)
def _coarse_first(entries: bytes, d: int) -> Floats:
    """The factor, turned so that the first coordinates of a point carry the most variance.

    Sobol points are far more even in a few coordinates than in many (Acworth, Broadie and
    Glasserman 1998). Principal axes would swap where eigenvalues cross. So correlated neighbours
    are instead merged into sums and differences, level by level, as in Haar's basis. The first
    coordinate then sets the sum of all, and each later one what is left of the next difference.
    """
    factor = np.frombuffer(entries).reshape(d, d)
    sums, differences = factor[factor.any(axis=1)], []
    if len(sums) < 2:
        return factor
    while pairs := len(sums) // 2:
        sizes = _sizes(sums[: 2 * pairs])
        a, b = sums[: 2 * pairs : 2] / sizes[::2], sums[1::2] / sizes[1::2]
        correlation = (a * b).sum(axis=1, keepdims=True)
        mixing = correlation * np.hypot(1, _MIXING_CORRELATION)
        mixing /= np.hypot(correlation, _MIXING_CORRELATION)
        angle = np.arctan2(sizes[1::2], sizes[::2]) * mixing
        differences.append(np.cos(angle) * b - np.sin(angle) * a)
        merged = np.hypot(sizes[::2], sizes[1::2]) * (np.cos(angle) * a + np.sin(angle) * b)
        sums = np.vstack([merged, sums[2 * pairs :]])
    rows = np.vstack([sums / _sizes(sums), *differences[::-1]])
    turn, triangle = np.linalg.qr(np.vstack([rows.T, _LEAST_PIVOT * np.eye(len(rows))]))
    turned = np.zeros((d, d))
    turned[:, : len(rows)] = factor @ (turn[:d] * np.sign(triangle.diagonal()))
    return turned


def _sizes(rows: Floats) -> Floats:
    sizes: Floats = np.hypot.reduce(rows, axis=1, keepdims=True)
    return sizes


def dirichlet_vectors(rng: Sampler, alpha: Floats, shape: tuple[int, ...]) -> Floats:
    """Gamma variates over their sum. In logarithms, since those of small shapes underflow."""
    logs = np.full((*shape, alpha.shape[-1]), -np.inf)
    # One call for each coordinate, so that a scalar shape gets its table of quantiles.
    for column, shapes in zip(np.moveaxis(logs, -1, 0), np.moveaxis(alpha, -1, 0), strict=True):
        drawn = rng.log_gamma(np.where(shapes > 0, shapes, 1)[()], shape)
        np.copyto(column, np.where(np.isnan(shapes), np.nan, drawn), where=shapes != 0)
    logs -= logs.max(axis=-1, keepdims=True, initial=-np.inf)
    vectors: Floats = exp(logs, out=logs)
    vectors /= vectors.sum(axis=-1, keepdims=True)
    return vectors
