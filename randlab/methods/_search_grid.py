"""The points at which the search for a density's mass looks. docs/methods.md states their gaps."""

import math
from functools import cache

import numpy as np

from randlab._types import Floats
from randlab.methods._density import LARGEST_EXACT_INTEGER, POINTS_PER_OCTAVE, Support

# From which power of two, to which, with how many points in each octave. The points are closest
# where the quantities of models lie, and where a peak of width 1 is narrow for its place.
_SCALES = (
    (-1022, -200, 4),
    (-200, -10, POINTS_PER_OCTAVE),
    (-10, 4, 512),
    (4, 18, 2048),
    (18, 32, 512),
    (32, 200, POINTS_PER_OCTAVE),
    (200, 1022, 4),
)
# For a second look, when the first has found nothing.
_CLOSE_SCALES = ((-10, 40, 2**14),)
# People put peaks at round numbers: those of three digits, times these powers of ten.
_ROUND_POWERS = range(-3, 11)
_EVEN_STEPS = 2**15
# Every integer is tried this far from 0 and from each end, and this far from a single point.
_ALL_INTEGERS = 2**20
_INTEGERS_AROUND = 2**12
_FLOAT_BITS = 53


def first_grid(support: Support, closer: bool = False) -> Floats:
    """Sorted points of the support, at every scale of distance from 0 and from each end."""
    low, high = support.low, support.high
    if support.discrete and high - low <= _ALL_INTEGERS:
        return support.sorted_points([np.arange(low, high + 1)])
    about_zero = _mirrored(_ladder(_CLOSE_SCALES)) if closer else _usual_points()
    distances = about_zero[about_zero.size // 2 + 1 :]
    parts = [about_zero[about_zero.searchsorted(low, "right") : about_zero.searchsorted(high)]]
    if not support.discrete and not {low, high} - {-math.inf, 0, math.inf}:
        return parts[0]
    for end, inwards in ((low, 1), (high, -1)):
        if math.isfinite(end):
            # Further from the end than it is from 0, the points about 0 are as close.
            useful = (distances >= math.ulp(end) / 2) & (distances < abs(end))
            parts += [np.array([end]), end + inwards * distances[useful]]
    if math.isfinite(high - low):
        parts.append(np.linspace(low, high, _EVEN_STEPS + 1))
    if support.discrete:
        parts += [
            np.arange(max(start - _ALL_INTEGERS, low), min(start + _ALL_INTEGERS, high) + 1)
            for start in {0.0, low, high}
            if abs(start) < LARGEST_EXACT_INTEGER
        ]
    return support.sorted_points(parts)


def sparse_grid(support: Support) -> Floats:
    """Far fewer points, at every scale. They do for a cdf, which cannot hide mass between them."""
    return support.sorted_points([support.grid(), _mirrored(_ladder((_SCALES[0], _SCALES[-1])))])


def grid_around(support: Support, points: Floats) -> Floats:
    """`points`, and sorted points at every scale of distance from each. Many share the effort."""
    per_octave = int(np.clip(8 * POINTS_PER_OCTAVE // max(points.size, 1), 1, POINTS_PER_OCTAVE))
    shares = _ladder(((-_FLOAT_BITS, 0, per_octave),))
    parts = [points, np.outer(points, 1 - shares).ravel(), np.outer(points, 1 + shares).ravel()]
    if support.discrete:
        reach = _INTEGERS_AROUND * per_octave // POINTS_PER_OCTAVE
        parts.append(np.add.outer(points, np.arange(-reach, reach + 1)).ravel())
    return support.sorted_points(parts)


@cache
def _usual_points() -> Floats:
    digits = np.arange(100.0, 1000.0)
    # A division gives the float that the decimal literal does.
    round_numbers = [digits * 10.0**k if k >= 0 else digits / 10.0**-k for k in _ROUND_POWERS]
    points = _mirrored(np.unique(np.concatenate([_ladder(_SCALES), *round_numbers])))
    points.flags.writeable = False
    return points


def _mirrored(distances: Floats) -> Floats:
    return np.concatenate([-distances[::-1], [0.0], distances])


def _ladder(scales: tuple[tuple[int, int, int], ...]) -> Floats:
    return np.asarray(
        np.exp2(np.concatenate([np.arange(low, high, 1 / count) for low, high, count in scales]))
    )
