"""The largest value of a function, from a grid. Unlike SciPy's optimisers this copes with jumps,
with minus infinity and with the integers, and it calls the function on blocks of points.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from randlab._types import Floats
from randlab.methods._density import POINTS_PER_OCTAVE

# Each round narrows a bracket to 2 of its 32 steps, so 14 rounds gain all the bits of a float.
_STEPS = 32
_ROUNDS = 14
_PEAKS_FOLLOWED = 32
# In logs: a function that gains less than this over the grid's last octave has levelled off.
_LEVEL = 1e-3


def zoom(
    function: Callable[[Floats], Floats], grid: Floats, peaks: NDArray[np.intp], discrete: bool
) -> tuple[Floats, Floats]:
    """Close in on the local maxima at the indices `peaks` of a sorted grid, all at once.

    Returns the best points and their values, with a row for each round and a column for each peak.
    """
    rows = np.arange(peaks.size)
    points, heights = np.empty((2, _ROUNDS, peaks.size))
    left, right = grid[np.maximum(peaks - 1, 0)], grid[np.minimum(peaks + 1, grid.size - 1)]
    for turn in range(_ROUNDS):
        x = np.linspace(left, right, _STEPS + 1, axis=1)
        x = np.rint(x) if discrete else x
        y = function(x.ravel()).reshape(x.shape)
        top = y.argmax(axis=1)
        best = points[turn] = x[rows, top]
        heights[turn] = y[rows, top]
        step = np.maximum((right - left) / _STEPS, 1 if discrete else 0)
        left, right = np.maximum(best - step, left), np.minimum(best + step, right)
    return points, heights


def maximise(
    function: Callable[[Floats], Floats], grid: Floats, values: Floats, discrete: bool
) -> tuple[float, float]:
    """Where `function` is largest, and its value there, given its `values` on a sorted grid."""
    padded = np.concatenate([[-math.inf], values, [-math.inf]])
    peaks = np.flatnonzero((values >= padded[:-2]) & (values >= padded[2:]))
    # Rounding makes many peaks of one plateau; they must not crowd out the others.
    _, distinct = np.unique(values[peaks].clip(-1e200).round(9), return_index=True)
    points, heights = zoom(function, grid, peaks[distinct[-_PEAKS_FOLLOWED:]], discrete)
    if heights.max() > values.max():
        return float(points.flat[heights.argmax()]), float(heights.max())
    return float(grid[values.argmax()]), float(values.max())


def climbs_off_grid(values: Floats) -> bool:
    """Whether the largest of `values` is at an end of the grid, and they still rise there."""
    top = float(values.max())
    back = min(POINTS_PER_OCTAVE, values.size - 1)
    ends = ((values[0], values[back]), (values[-1], values[-1 - back]))
    return any(end == top and inner < top - _LEVEL for end, inner in ends)
