"""Tails as integrals from a point outwards, which keep their relative accuracy however small."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.polynomial.legendre import leggauss

from randlab._types import Floats
from randlab.distributions._numerics.special import in_blocks

# An integrand is cut off where its log has fallen by this much: exp(-40) is under the rounding.
NEGLIGIBLE_FALL = 40.0
# Series are summed term by term up to here. Later terms vary slowly enough for an integral.
HEAD = 2000
# Multiples of an integrand's width at which to look for that fall.
RUNGS = 2.0 ** np.arange(1, 9, 0.5)
# Enough to integrate a half bell or an exponential to rounding, out to the next rung.
NODES, WEIGHTS = leggauss(64)


def falling_integral(log_height: Callable[..., Any], width: Any, limit: Any, *given: Any) -> Floats:
    """The integral of ``exp(log_height(t, *given))`` over t from 0 to `limit`.

    `log_height` falls from 0 at t = 0, by about 1 over the first `width`. The arguments after it
    broadcast to one dimension, with one integral for each entry.
    """

    def of_block(rows: Floats) -> Any:
        width, limit, *given = rows.T[:, :, None]
        ladder = np.minimum(width * RUNGS, limit)
        fallen = log_height(ladder, *given) < -NEGLIGIBLE_FALL
        half = np.where(fallen, ladder, ladder[:, -1:]).min(axis=1, keepdims=True) / 2
        return half[:, 0] * (np.exp(log_height(half * (1 + NODES), *given)) * WEIGHTS).sum(axis=1)

    rows = np.column_stack(np.broadcast_arrays(width, limit, *given))
    integrals, wanted = np.zeros(len(rows)), rows[:, 1] > 0
    integrals[wanted] = in_blocks(of_block, rows[wanted], NODES.size)
    return integrals


def midpoint_correction(rate: Any, bend: Any) -> Any:
    """What f(x + 1/2) + f(x + 3/2) + ... has over the integral of f from x on, in units of f(x).

    `rate` and `bend` are the first two derivatives of -log f at x. These are two terms of the
    Euler-Maclaurin formula, and the next is ``3e-5 * rate**5``.
    """
    return rate * (7 * (rate * rate - 3 * bend) / 5760 - 1 / 24)
