"""One-dimensional searches for fits."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize

from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._numerics.special import LOG_LIMIT


def positive_root(function: Callable[[float], Any], start: float) -> float:
    """The root of a function that is positive to its left and negative to its right."""

    def of_log(t: float) -> float:
        return float(function(start * math.exp(t)))

    rightwards = of_log(0.0) > 0
    near, far = 0.0, 0.5 if rightwards else -0.5
    while abs(far) < LOG_LIMIT and not math.isnan(value := of_log(far)):
        if (value > 0) != rightwards:
            return start * math.exp(optimize.brentq(of_log, near, far, xtol=1e-15, maxiter=500))
        near, far = far, 2 * far
    raise ConvergenceError("the fit did not converge: its equation has no root in double precision")


def highest_peak(function: Callable[[float], float], low: float, high: float) -> float | None:
    """Where the highest local maximum strictly between two positive bounds is, if there is one."""
    first, last = np.clip(np.log([low, high]), -LOG_LIMIT, LOG_LIMIT)
    grid = np.exp(np.arange(first, last + 1, 0.75))
    heights = np.array([function(point) for point in grid])
    # A bump no higher than rounding is a plateau.
    middle = heights[1:-1] - 1e-14 * np.abs(heights[1:-1])
    peaks = 1 + np.flatnonzero((middle > heights[:-2]) & (middle > heights[2:]))
    if peaks.size == 0:
        return None
    best = grid[peaks[heights[peaks].argmax()]]
    result = optimize.minimize_scalar(
        lambda t: -function(best * math.exp(t)), bounds=(-0.75, 0.75), options={"xatol": 1e-9}
    )
    return float(best * math.exp(result.x))
