"""The one search for a density's mass, on which every method's set-up stands.

It evaluates the density at every scale of the support and around the user's hints, closes in on
each local maximum however low it seems, and looks around what it finds there.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from randlab._cached import cached_property
from randlab._types import Floats
from randlab.methods._density import Density
from randlab.methods._maximum import maximise, zoom
from randlab.methods._search_grid import first_grid, grid_around

# A share of the mass that is far too small for a 53-bit uniform to reach.
UNREACHABLE = 2.0**-64
# A share that no simulation can tell from nothing: one draw in a million million.
UNNOTICEABLE = 1e-12
# For each look, the least rise in the log density that makes a peak. Later looks are at points so
# close together that the formula's rounding would make many.
_LEAST_RISES = (1e-9, 1e-4, 1e-4)
_MOST_PEAKS = 512
# Under this, in logs, underflow rounds a density to the teeth of a saw, which are no peaks.
_LOG_TINY = -690.0
# In logs: this far under its peak a density has no mass, even if it spreads over all the floats.
_DEAD = 1500
# Beyond this, and within its inverse of 0, formulas overflow: x**2 does at 1e154.
REMOTE = 2.0**199
# A formula that shifts and scales x may round this many floats to one point, such as its pole.
POINT_FLOATS = 64
# In logs: two estimates of the height of one peak agree this well.
_SAME_HEIGHT = 1e-4


@dataclass(frozen=True)
class Mass:
    """Where a density's mass lies.

    Attributes
    ----------
    grid, values : ndarray
        Sorted points, and the log density there. It is minus infinity at a pole or a NaN.
    shares : ndarray
        Roughly the share of the mass that is nearest to each point.
    log_total : float
        Roughly the logarithm of the whole mass.
    peaks : ndarray
        The local maxima, poles among them.
    """

    grid: Floats
    values: Floats
    shares: Floats
    log_total: float
    peaks: Floats

    @cached_property
    def below(self) -> Floats:
        """For each i up to the grid's size, the sum of ``shares[:i]``."""
        return _running_sums(self.shares)

    @cached_property
    def above(self) -> Floats:
        """The sums of ``shares[i:]``, which keep the digits of the upper tail."""
        return _running_sums(self.shares[::-1])[::-1]

    def bulk(self, left_out: float = UNREACHABLE) -> slice:
        """The part of the grid that leaves out this share of the mass on each side."""
        first = np.searchsorted(self.below, left_out, side="right") - 1
        beyond = np.searchsorted(self.above[::-1], left_out, side="right") - 1
        return slice(int(first), self.grid.size - int(beyond))


def find_mass(density: Density, hints: Floats) -> Mass:
    """Search the support of `density`, which learns where it has died out."""
    support = density.support
    grid = first_grid(support)
    grid, values = _extended(density, grid, density.probe(grid, check_sign=True), hints)
    if not (values > -math.inf).any() and (closer := first_grid(support, closer=True)).size:
        grid, values = _merged(density, grid, values, closer)
    if grid.size == 0:
        ends = support.low, support.high
        raise ValueError(f"support must hold numbers that floats tell apart, got {ends}")
    peaks = np.empty(0)
    for least_rise in _LEAST_RISES:
        found = _new_peaks(density, grid, values, peaks, least_rise)
        grid, values = _without_deserts(grid, values)
        if found.size == 0:
            break
        peaks = np.union1d(peaks, found)
        grid, values = _extended(density, grid, values, found)

    undefined = ~(values < math.inf)
    values = np.where(undefined, -math.inf, values)
    if not (values > -math.inf).any():
        density(grid[undefined])  # Raises, if the formula's failure is the reason.
        raise ValueError(
            f"{density.name} is zero at every point tried: pass a point where its mass lies as "
            "near=, narrow the support, or give its logarithm with log=True"
        )
    shares, log_total = _shares(grid, values)
    if undefined.any():
        _refuse_undefined_mass(density, grid, values - log_total, undefined)
    mass = Mass(grid, values, shares, log_total, peaks)
    bulk = grid[mass.bulk()]
    density.dies_out_beyond(bulk[0], bulk[-1])
    return mass


def locate_mode(density: Density, mass: Mass, hints: Floats) -> tuple[float, Floats, Floats]:
    """The mode, a grid on which to fit an envelope, and the values on that grid.

    The grid is the support's own wherever that shows the mass, so that the envelope, and with it
    the seeded draws, do not depend on how closely the search looks.
    """
    support = density.support

    def around_mode(grid: Floats) -> tuple[float, Floats, Floats]:
        mode, _ = maximise(density, grid, density(grid), support.discrete)
        grid = np.union1d(grid, support.grid(mode))
        return mode, grid, density(grid)

    plain = support.grid(hints[0] if hints.size == 1 else 0.0)
    if plain.size:
        mode, grid, values = around_mode(plain)
        as_high = values.max() > mass.values.max() - _SAME_HEIGHT
        if as_high and abs(_shares(grid, values)[1] - mass.log_total) < 1:
            return mode, grid, values
    return around_mode(np.union1d(plain, mass.grid[mass.values > -math.inf]))


def _running_sums(terms: Floats) -> Floats:
    sums = np.zeros(terms.size + 1)
    np.cumsum(terms, out=sums[1:])
    return sums


def _shares(grid: Floats, values: Floats) -> tuple[Floats, float]:
    if grid.size == 1:
        return np.ones(1), float(values[0])
    shares = np.empty(grid.size)  # First, twice the width that each point stands for.
    np.subtract(grid[2:], grid[:-2], out=shares[1:-1])
    shares[[0, -1]] = grid[1] - grid[0], grid[-1] - grid[-2]
    np.log(shares, out=shares)
    shares += values
    top = shares.max()
    shares -= top
    # The floor spares exp its slow path for underflow.
    np.exp(shares.clip(_LOG_TINY, out=shares), out=shares)
    total = shares.sum()
    shares /= total
    return shares, float(top + math.log(total / 2))


def _extended(
    density: Density, grid: Floats, values: Floats, points: Floats
) -> tuple[Floats, Floats]:
    if points.size == 0:
        return grid, values
    return _merged(density, grid, values, grid_around(density.support, points))


def _merged(density: Density, grid: Floats, values: Floats, more: Floats) -> tuple[Floats, Floats]:
    places = np.searchsorted(grid, more)
    new = np.searchsorted(grid, more, side="right") == places
    if not new.any():
        return grid, values
    places, more = places[new], more[new]
    return np.insert(grid, places, more), np.insert(values, places, density.probe(more))


def _without_deserts(grid: Floats, values: Floats) -> tuple[Floats, Floats]:
    """Keep only the ends of each stretch without mass, which spares later steps most points."""
    dead = values <= values.max(where=values < math.inf, initial=-math.inf) - _DEAD
    if not dead.any():
        return grid, values
    dead[1:-1] &= dead[:-2] & dead[2:]
    dead[[0, -1]] = False
    return grid[~dead], values[~dead]


def _new_peaks(
    density: Density, grid: Floats, values: Floats, known: Floats, least_rise: float
) -> Floats:
    """The tops of the local maxima on the grid that hold none of the `known` peaks."""
    levels = np.fmax(values, -math.inf)
    if not density.is_log:
        levels[(levels < _LOG_TINY) & (levels > -math.inf)] = _LOG_TINY
    with np.errstate(over="ignore"):
        levels *= 1 / least_rise
    first, last = _summits(np.rint(levels, out=levels))
    unknown = np.searchsorted(known, grid[first]) == np.searchsorted(known, grid[last], "right")
    summits = (first + last)[unknown] // 2
    before, after = np.maximum(summits - 1, 0), np.minimum(summits + 1, grid.size - 1)
    if density.support.discrete:
        hidden = grid[after] - grid[before] > after - before
        summits, before, after = summits[hidden], before[hidden], after[hidden]
    # A flat top hides nothing, as at the ever closer points about 0.
    flat = (values[before] == values[summits]) & (values[after] == values[summits])
    if flat.all():
        return np.asarray(grid[summits])
    if summits.size > _MOST_PEAKS:
        sharpness = values[summits] - np.fmin(values[before], values[after])
        half = _MOST_PEAKS // 2
        summits = summits[np.union1d(*np.argsort([values[summits], sharpness])[:, -half:])]
    points, heights = zoom(
        lambda x: np.fmax(density.probe(x), -math.inf), grid, summits, density.support.discrete
    )
    # A zoom can step over a spike that the grid hit.
    points, heights = np.vstack([grid[summits], points]), np.vstack([values[summits], heights])
    tops = points[heights.argmax(axis=0), np.arange(summits.size)]
    return np.unique(np.where(np.abs(tops) < np.finfo(float).smallest_normal, 0.0, tops))


def _summits(levels: Floats) -> tuple[NDArray[np.intp], NDArray[np.intp]]:
    """The first and last index of each run of equal values that is higher than its neighbours."""
    rose = np.append(levels[0] > -math.inf, levels[1:] > levels[:-1])
    falls = np.append(levels[:-1] > levels[1:], levels[-1] > -math.inf)
    # Where a climb ends and where a descent begins; a summit lies from one to the other.
    climbs = np.flatnonzero(rose & ~np.append(rose[1:], False))
    descents = np.flatnonzero(falls & ~np.append(False, falls[:-1]))
    following, first = np.unique(descents.searchsorted(climbs)[::-1], return_index=True)
    return climbs[::-1][first], descents[following]


def _refuse_undefined_mass(
    density: Density, grid: Floats, log_pdf: Floats, undefined: NDArray[np.bool_]
) -> None:
    """Raise if a stretch where the formula fails could hold mass, to judge by its neighbours."""
    steps = np.flatnonzero(np.diff(undefined, prepend=False, append=False))
    first, last = steps[::2], steps[1::2] - 1
    before, after = np.maximum(first - 1, 0), np.minimum(last + 1, grid.size - 1)
    left, right = grid[before], grid[after]
    # A tail holds about its density times its distance, however long the stretch is.
    reach = np.minimum(right - left, np.maximum(np.abs([left, right]), 1))
    suspect = (log_pdf[[before, after]] + np.log(reach)).max(axis=0) > math.log(UNNOTICEABLE)
    if not density.support.discrete:
        # One point holds nothing. Close to a pole at 0, the points further out tell the mass.
        wide = grid[last] - grid[first] >= POINT_FLOATS * np.spacing(np.abs(grid[first]))
        suspect &= wide & (np.maximum(-left, right) > 1 / REMOTE)
    density(grid[np.append(first[suspect], last[suspect])])
