"""Convergence diagnostics for Markov chains, as in Vehtari et al. (2021), without ranks."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft

from randlab._types import Floats


def split_rhat(draws: ArrayLike) -> Any:
    """The factor by which the spread of the draws might shrink if the chains ran on.

    Each chain is cut in two, so that a drift shows as a disagreement between chains.

    Parameters
    ----------
    draws : array_like, shape (chains, draws, ...)
        A single series counts as one chain.

    Returns
    -------
    float or ndarray
        Near 1 for chains that have mixed; over 1.01 they have not. NaN for a constant.

    Examples
    --------
    >>> from randlab.methods import split_rhat
    >>> print(split_rhat([[0, 1, 0, 1], [9, 8, 9, 8]]) > 1.01)
    True
    """
    within, pooled = _variances(_halves(draws))
    with np.errstate(divide="ignore", invalid="ignore"):
        return np.sqrt(pooled / within)


def effective_sample_size(draws: ArrayLike) -> Any:
    """How many independent draws would estimate the mean as well as all the chains do.

    Autocorrelations are summed by Geyer's (1992) initial monotone sequence.

    Parameters
    ----------
    draws : array_like, shape (chains, draws, ...)
        A single series counts as one chain.

    Returns
    -------
    float or ndarray
        NaN for a constant.

    Examples
    --------
    >>> import randlab
    >>> from randlab.methods import effective_sample_size
    >>> each_twice = randlab.default_rng(1).random((4, 25_000)).repeat(2, axis=1)
    >>> print(effective_sample_size(each_twice).round(-4))
    100000.0
    """
    halves = _halves(draws)
    chains, length = halves.shape[:2]
    within, pooled = _variances(halves)
    padded = fft.next_fast_len(2 * length, real=True)
    spectrum = np.abs(fft.rfft(halves - halves.mean(axis=1, keepdims=True), padded, axis=1)) ** 2
    covariance = fft.irfft(spectrum.mean(axis=0), padded, axis=0)[:length] / length
    with np.errstate(divide="ignore", invalid="ignore"):
        correlation = 1 - (within - covariance) / pooled
    correlation[0] = 1
    pairs = correlation[0 : length - 1 : 2] + correlation[1::2]
    time = 2 * np.minimum.accumulate(np.maximum(pairs, 0)).sum(axis=0) - 1
    total = chains * length
    # Antithetic chains can make the estimated time vanish.
    return total / np.maximum(time, 1 / np.log10(total))


def _halves(draws: ArrayLike) -> Floats:
    array = np.atleast_2d(np.asarray(draws, dtype=np.float64))
    if array.shape[0] < 1 or array.shape[1] < 4:
        raise ValueError(
            f"draws must have shape (chains, draws, ...) with at least 4 draws, got {array.shape}"
        )
    if not np.isfinite(array).all():
        raise ValueError("draws must be finite")
    half = array.shape[1] // 2
    # The shift makes a constant exactly zero, where its rounded mean would leave a variance.
    return np.asarray(np.concatenate([array[:, :half], array[:, -half:]]) - array[0, 0])


def _variances(halves: Floats) -> tuple[Floats, Floats]:
    """The mean variance within chains, and the estimate of the law's variance from all of them."""
    length = halves.shape[1]
    within = halves.var(axis=1, ddof=1).mean(axis=0)
    between = halves.mean(axis=1).var(axis=0, ddof=1)
    return within, within * (length - 1) / length + between
