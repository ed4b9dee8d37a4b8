"""A density as polynomials on panels, which are split until they follow it closely."""

import math
from typing import NamedTuple

import numpy as np
from numpy.polynomial import chebyshev, polynomial
from numpy.typing import NDArray

from randlab._types import Floats
from randlab.methods._density import Density
from randlab.methods._search import UNREACHABLE, Mass

DEGREE = 12
_NODES = chebyshev.chebpts2(DEGREE + 1)
_TO_SERIES = np.linalg.inv(chebyshev.chebvander(_NODES, DEGREE))
# Turns a Chebyshev series into coefficients by rising powers, which are quicker to evaluate.
_TO_POWERS = np.transpose(
    [
        np.pad(chebyshev.cheb2poly(unit), (0, DEGREE - k))
        for k, unit in enumerate(np.eye(DEGREE + 1))
    ]
)
# The error allowed in one panel: as a share of the whole mass, and of the tail that it is in.
_TOLERANCE = 2e-13
_TAIL_TOLERANCE = 1e-6
# A polynomial that varies by no more than this factor, and is this close to the density, has an
# integral that Newton's method inverts in a few steps. Other panels are taken as flat.
_MOST_VARIATION = 3
_RELATIVE_ERROR = 1e-3
# With fewer floats than this in a panel, its nodes would not be distinct.
_LEAST_FLOATS = 128
# About a second and 30 MB. A histogram takes 35 panels for each of its steps.
MOST_PANELS = 2**17
# While few panels fail, a round costs only its overhead, so they are cut into more pieces.
_FEW, _MANY_PIECES = 128, 8
_BATCH = 2**12


class Panels(NamedTuple):
    """Intervals, each with a Chebyshev series for its mass per unit of t in [-1, 1].

    Masses are shares of the search's rough total. `series` has a column for each interval.
    """

    left: Floats
    right: Floats
    series: Floats
    error: Floats

    def integrals(self) -> Floats:
        """The mass from -1 to t, by rising powers of t."""
        return np.asarray(polynomial.polyint(_TO_POWERS @ self.series, lbnd=-1))


def cover(density: Density, mass: Mass, left: Floats, right: Floats) -> Panels:
    """Split the sorted intervals from `left` to `right` until each is within its tolerance.

    At `MOST_PANELS` it stops, and the errors say how far it has come.
    """
    done: list[Panels] = []
    while left.size:
        first, stop = mass.grid.searchsorted(left, "right"), mass.grid.searchsorted(right)
        tail = np.minimum(mass.below[stop], mass.above[first])
        tolerance = np.clip(_TAIL_TOLERANCE * tail, UNREACHABLE, _TOLERANCE)
        series, error, flat, has_zero = _fit(density, mass.log_total, left, right)
        # No draw may land where the density is 0.
        tolerance[has_zero] = UNREACHABLE
        # The nodes may straddle something that the search has seen.
        hopeful = np.flatnonzero((error <= tolerance) & (stop > first))
        chosen = Panels(left[hopeful], right[hopeful], series[:, hopeful], error[hopeful])
        error[hopeful] += _worst_miss(chosen, mass, first[hopeful], (stop - first)[hopeful])
        finest = np.nextafter(left, math.inf) == right
        error[finest] = _error_between_floats(density, mass.log_total, left[finest], right[finest])
        series[:, finest & has_zero] = 0
        rough = ~flat & ~(error <= _RELATIVE_ERROR * series[0])
        series[1:, rough] = 0
        error[rough] += 2 * series[0, rough]

        passed = (error <= tolerance) | finest
        failed = np.count_nonzero(~passed)
        pieces = _MANY_PIECES if failed <= _FEW else 2
        if sum(part.left.size for part in done) + left.size + failed * (pieces - 1) > MOST_PANELS:
            passed[:] = True
        done.append(Panels(left[passed], right[passed], series[:, passed], error[passed]))
        left, right = _split(left[~passed], right[~passed], pieces)
    joined = [np.concatenate(field, axis=-1) for field in zip(*done, strict=True)]
    order = joined[0].argsort()
    return Panels(*(field[..., order] for field in joined))


def horner(coefficients: Floats, t: Floats) -> Floats:
    """As `polyval` with a column for each t, which takes thrice as long for its temporaries."""
    total = coefficients[-1].copy()
    for coefficient in coefficients[-2::-1]:
        total *= t
        total += coefficient
    return np.asarray(total)


def _scaled(log_mass: Floats) -> Floats:
    """The mass per unit of t. The cap keeps sums finite where a wide panel ends on a peak."""
    return np.asarray(np.exp(np.minimum(log_mass, 300)))


def _sampled(density: Density, log_total: float, x: Floats, width: Floats) -> Floats:
    log_half = np.log(width) - math.log(2)
    return _scaled(density(x.ravel()).reshape(x.shape) - log_total + log_half)


def _fit(
    density: Density, log_total: float, left: Floats, right: Floats
) -> tuple[Floats, Floats, NDArray[np.bool_], NDArray[np.bool_]]:
    """The series, the error of their integrals, which are mere constants, and which met a 0."""
    width = right - left
    x = left + width / 2 * (1 + _NODES[:, np.newaxis])
    # An edge may be an end of the support or the place of a jump.
    inset = width * 2.0**-50
    x[0] = np.maximum(left + inset, np.nextafter(left, math.inf))
    x[-1] = np.minimum(right - inset, np.nextafter(right, -math.inf))
    x = x.clip(np.minimum(x[0], x[-1]), np.maximum(x[0], x[-1]))
    y = _sampled(density, log_total, x, width)
    least, most = y.min(axis=0), y.max(axis=0)
    floats = width / np.spacing(np.maximum(np.abs(left), np.abs(right)))
    flat = (most > _MOST_VARIATION * least) | (floats < _LEAST_FLOATS)

    series = _TO_SERIES @ y
    # Far from 0 the nodes are rounded visibly, so the polynomial goes through them as they are.
    moved = np.flatnonzero(~flat & (most - least > floats * _TOLERANCE / 1000))
    t = 2 * (x[:, moved] - left[moved]) / width[moved] - 1
    solved = np.linalg.solve(chebyshev.chebvander(t.T, DEGREE), y[:, moved].T[..., np.newaxis])
    series[:, moved] = solved[..., 0].T

    error = np.where(flat, 2 * (most - least), 2 * np.abs(series[-3:]).sum(axis=0))
    series[0, flat], series[1:, flat] = (least + most)[flat] / 2, 0
    return series, error, flat, least == 0


def _worst_miss(
    panels: Panels, mass: Mass, first: NDArray[np.intp], counts: NDArray[np.intp]
) -> Floats:
    """How far each panel is from the density, at `counts` points of the search from `first` on."""
    powers, half = _TO_POWERS @ panels.series, (panels.right - panels.left) / 2
    worst = np.empty(half.size)
    # Batches of panels keep the temporaries in the cache.
    cuts = np.flatnonzero(np.diff(np.cumsum(counts) // _BATCH)) + 1
    for some in np.split(np.arange(half.size), cuts):
        count = counts[some]
        starts = np.cumsum(count) - count
        points = np.arange(count.sum()) + np.repeat(first[some] - starts, count)
        t = (mass.grid[points] - panels.left[some].repeat(count)) / half[some].repeat(count) - 1
        miss = horner(powers[:, some].repeat(count, axis=1), t)
        miss -= _scaled(mass.values[points] - mass.log_total + np.log(half[some]).repeat(count))
        worst[some] = np.maximum.reduceat(np.abs(miss), starts)
    return worst


def _error_between_floats(
    density: Density, log_total: float, left: Floats, right: Floats
) -> Floats:
    """The error of a straight line. A lone jump has none: it is the rounding of its place."""
    x = np.array([np.nextafter(left, -math.inf), left, right, np.nextafter(right, math.inf)])
    y = _sampled(density, log_total, x, right - left)
    before, within, after = np.diff(y, axis=0)
    bend = np.maximum(np.abs(within - before), np.abs(after - within))
    return np.asarray(np.minimum(bend, np.maximum(np.abs(before), np.abs(after))))


def _split(left: Floats, right: Floats, pieces: int) -> tuple[Floats, Floats]:
    edges = np.linspace(left, right, pieces + 1, axis=1)
    left, right = edges[:, :-1].ravel(), edges[:, 1:].ravel()
    return left[left < right], right[left < right]
