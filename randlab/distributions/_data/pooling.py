"""Let some thousands of sorted values stand for millions."""

import itertools

import numpy as np
from numpy.typing import NDArray

from randlab._types import Floats

Indices = NDArray[np.intp]

# Fewer values than this are not worth pooling.
MOST_UNPOOLED = 5000
# Panels are cut at this many ranks, and at a quarter as many places on each of two axes. On a
# million values, that moves a log likelihood by less than 0.01.
PANELS = 1200


def spread_ranks(size: int, most: int) -> Indices:
    """All ranks below `size`, or at most `most`: the extremes and an even spread."""
    if size <= most:
        return np.arange(size)
    tail = np.geomspace(1, size / 2, most // 4).astype(np.intp) - 1
    body = np.linspace(0, size - 1, most // 2).astype(np.intp)
    return np.unique(np.concatenate([tail, body, size - 1 - tail]))


def pool(x: Floats, weights: Floats) -> tuple[Indices, Floats]:
    """Indices into distinct ascending values, and weights that keep the sum of a smooth function.

    The values are cut into narrow panels. Each hands its weight to the values at its ends and in
    its middle, in shares that keep its mean and variance, as Simpson's rule does.
    """
    if x.size <= MOST_UNPOOLED:
        return np.arange(x.size), weights
    cuts = _cuts(x)
    nodes, shares = [(x.size - 1,) * 3], [(weights[-1], 0.0, 0.0)]
    for first, last in itertools.pairwise(cuts):
        middle, w = (first + last) // 2, weights[first:last]
        t = (x[first:last] - x[first]) / (x[last] - x[first])
        total, moment, m = w.sum(), w @ t, t[middle - first]
        inner = (w @ (t * (1 - t))) / (m * (1 - m)) if 0 < m < 1 else 0.0
        # Keeping the variance could give an end a negative weight. Then only the mean is kept.
        if inner:
            inner = min(inner, moment / m, (total - moment) / (1 - m))
        nodes.append((first, middle, last))
        shares.append((total - moment - inner * (1 - m), inner, moment - inner * m))
    kept, places = np.unique(np.ravel(nodes), return_inverse=True)
    pooled = np.bincount(places, np.ravel(shares)).astype(float)
    return kept[pooled > 0], pooled[pooled > 0]


def _cuts(x: Floats) -> Indices:
    """Even in rank, and also in value, so that no panel spans a gap between clusters."""
    first, middle, third = x[np.array([1, 2, 3]) * x.size // 4]
    with np.errstate(all="ignore"):
        low, high = np.arcsinh((x[[0, -1]] - middle) / (third - first))
        places = [middle + (third - first) * np.sinh(np.linspace(low, high, PANELS // 4))]
    positive = int(np.searchsorted(x, 0, side="right"))
    if positive < x.size:
        places.append(np.geomspace(x[positive], x[-1], PANELS // 4))
    above = np.searchsorted(x, np.concatenate(places))
    # A zero stands alone, since a law may have an atom there.
    cuts = np.concatenate([above - 1, above, positive - np.arange(3), spread_ranks(x.size, PANELS)])
    return np.unique(np.clip(cuts, 0, x.size - 1))
