"""Sums over a Poisson count, of which the noncentral densities are made.

SciPy's noncentral functions underflow in the tails, and give NaN at a large noncentrality. Here a
sum is taken around its largest term. Where many terms count they vary smoothly, so that a few to
each standard deviation give the sum to rounding, at the same cost for any mean.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import special

from randlab._types import Floats
from randlab.distributions._numerics.special import in_blocks, log_poisson

# Strides on each side of the largest term: over ten of its deviations.
STEPS = np.arange(-64.0, 65.0)
# Beyond this count, floats are further apart than the strides. Its spread is then 3e-15 of it.
LARGEST_RESOLVED = 2.0**97


def log_poisson_mixture(
    x: Floats,
    lam: float,
    peak: Callable[[Floats], Any],
    log_term: Callable[[Floats, Floats], Any],
) -> Floats:
    """log of the sum of Poisson(j; lam) term(x, j) over all counts j.

    The largest term is near j = `peak(x)`.
    """
    if lam > LARGEST_RESOLVED:
        return np.asarray(log_term(x, np.full(x.shape, lam)))

    def of_block(x: Floats) -> Any:
        centre = peak(x)[:, None]
        # A power of 2, from a sixth to a third of the deviation, keeps every j exact.
        stride = np.exp2(np.floor(np.log2(np.maximum(1, np.sqrt(centre) / 3))))
        j = stride * (np.floor(centre / stride) + STEPS)
        terms = log_poisson(j, lam) + np.log(stride)
        # At x = 0 an infinite first term meets no others.
        counted = (j >= 0) & (terms > -np.inf)
        terms[~counted] = -np.inf
        terms[counted] += log_term(np.broadcast_to(x[:, None], j.shape)[counted], j[counted])
        return special.logsumexp(terms, axis=1)

    return in_blocks(of_block, x, STEPS.size)
