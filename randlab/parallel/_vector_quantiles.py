"""Normal and Dirichlet vectors made of univariate draws, one for each coordinate."""

from __future__ import annotations

from functools import lru_cache

import numpy as np

from randlab._types import Floats
from randlab.sampler import Sampler

# Every chunk asks for the same few covariances.
_ROTATIONS_KEPT = 4


def normal_vectors(
    rng: Sampler, mean: Floats, factor: Floats, shape: tuple[int, ...], *, turned: bool
) -> Floats:
    """If `turned`, a single factor is first turned to its principal axes."""
    d = mean.shape[-1]
    normals = rng.standard_normal((*shape, d))
    if factor.ndim > 2:
        vectors = (factor @ normals[..., None])[..., 0]
    else:
        if turned:
            factor = _along_principal_axes(factor.tobytes(), d)
        vectors = normals @ factor.T
    vectors += mean
    return np.asarray(vectors, np.float64)


@lru_cache(maxsize=_ROTATIONS_KEPT)
def _along_principal_axes(entries: bytes, d: int) -> Floats:
    """The factor, turned so that the first coordinates of a point carry the most variance.

    Sobol points are far more even in a few coordinates than in many (Acworth, Broadie and
    Glasserman 1998). Turning a factor keeps even the least variances, as a new one would not.
    """
    factor = np.frombuffer(entries).reshape(d, d)
    turned: Floats = factor @ np.linalg.svd(factor)[2].T
    # LAPACK's signs are arbitrary. With these, a small change of cov changes the vectors little.
    return turned * np.where(np.linspace(2, 1, d) @ turned < 0, -1, 1)


def dirichlet_vectors(rng: Sampler, alpha: Floats, shape: tuple[int, ...]) -> Floats:
    """Gamma variates over their sum. In logarithms, since those of small shapes underflow."""
    logs = np.full((*shape, alpha.shape[-1]), -np.inf)
    # One call for each coordinate, so that a scalar shape gets its table of quantiles.
    for column, shapes in zip(np.moveaxis(logs, -1, 0), np.moveaxis(alpha, -1, 0), strict=True):
        drawn = rng.log_gamma(np.where(shapes > 0, shapes, 1)[()], shape)
        np.copyto(column, np.where(np.isnan(shapes), np.nan, drawn), where=shapes != 0)
    logs -= logs.max(axis=-1, keepdims=True, initial=-np.inf)
    vectors: Floats = np.exp(logs, out=logs)
    vectors /= vectors.sum(axis=-1, keepdims=True)
    return vectors
