"""Searches for the maximum of a mean log likelihood, in coordinates whose unit is a large move."""

import itertools
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from scipy import optimize

from randlab._types import Floats
from randlab.distributions._data.values import ConvergenceError

Objective = Callable[[Floats], float]

# Differences span this much of the peak's width: their bias and their rounding are both near 1e-8.
PROBE = 2e-4
# No axis of the differences grows longer than this, however flat the peak.
LONGEST_AXIS = 10.0
MOST_STEPS = 60
# One Newton step from this far below the maximum lands on it.
CLOSE = 1e-9


class Maximum(NamedTuple):
    point: Floats
    # The objective has levelled off while the point still moves: the maximum is at infinity.
    endless: bool


def newton(objective: Objective, size: int, enough: float = 0.0) -> Maximum:
    """Newton's method from the origin. It may stop once a step promises less than `enough`.

    Evaluating a law is dear, and this takes a fifth of the evaluations of SciPy's quasi-Newton
    methods, because the differences follow the axes of the peak.
    """
    point, axes, reach = np.zeros(size), np.eye(size), 1.0
    level = _start(objective, point)
    for _ in range(MOST_STEPS):
        slope, bend = _derivatives(objective, point, level, axes)
        too_long = ~(np.abs(bend) * PROBE**2 < 1e-3).all(axis=0)
        if too_long.any():
            axes[:, too_long] /= 100
            continue
        curvatures, turn = np.linalg.eigh(-bend)
        widths = 1 / np.sqrt(np.maximum(np.abs(curvatures), 1e-12))
        axes, pulls = axes @ turn * widths, slope @ turn * widths
        lengths = np.linalg.norm(axes, axis=0)
        gain, distance = pulls @ pulls / 2, np.abs(pulls * lengths).max()
        step = axes @ np.clip(pulls, -reach / lengths, reach / lengths)
        axes *= np.minimum(1, LONGEST_AXIS / lengths)
        if gain < CLOSE and distance < 1e-3:
            return Maximum(
                point + step if objective(point + step) > level - CLOSE else point, False
            )
        if gain < max(enough, 10 * CLOSE if distance > 0.3 else CLOSE / 1000):
            return Maximum(point, distance > 0.01)
        for share in 0.25 ** np.arange(8):
            if (reached := objective(point + share * step)) > level:
                break
        else:
            # Either rounding hides what is left to gain, or the peak has a corner.
            return (
                Maximum(point, distance > 0.01)
                if gain < 100 * CLOSE
                else nelder_mead(objective, point)
            )
        point, level = point + share * step, reached
        reach = min(2 * reach, 8) if share == 1 else max(reach / 4, 0.25)
    return Maximum(point, True)


def _start(objective: Objective, point: Floats) -> float:
    level = objective(point)
    if not np.isfinite(level):
        raise ConvergenceError("the fit did not converge: no law tried can give all the data")
    return level


def _derivatives(
    objective: Objective, point: Floats, level: float, axes: Floats
) -> tuple[Floats, Floats]:
    moves = PROBE * axes.T
    ahead, behind = (np.array([objective(point + sign * m) for m in moves]) for sign in (1, -1))
    bend = np.diag(ahead + behind - 2 * level)
    for i, j in itertools.combinations(range(point.size), 2):
        both = objective(point + moves[i] + moves[j])
        bend[i, j] = bend[j, i] = both - ahead[i] - ahead[j] + level
    return (ahead - behind) / (2 * PROBE), bend / PROBE**2


def nelder_mead(objective: Objective, start: Floats) -> Maximum:
    """The simplex search, for a peak with corners or cliffs."""
    _start(objective, start)
    simplex = start + 0.05 * np.vstack([np.zeros(start.size), np.eye(start.size)])
    options: Any = {"initial_simplex": simplex, "xatol": 1e-6, "fatol": 1e-8, "maxfev": 1000}

    def cost(point: Any) -> float:
        return -objective(point)

    result = optimize.minimize(cost, start, method="Nelder-Mead", options=options)
    return Maximum(result.x, not result.success)


def best_whole(objective: Callable[[int], float], start: int) -> int:
    """Where a function of whole numbers with one peak is highest."""
    values = {start: objective(start)}
    best, stride = start, 1
    while stride:
        for trial in (best + stride, best - stride):
            if trial not in values:
                values[trial] = objective(trial)
            if values[trial] > values[best]:
                best, stride = trial, 2 * stride
                break
        else:
            stride //= 2
    return best
