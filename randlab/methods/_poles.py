"""The mass beside a pole, which the floats are too far apart to integrate.

Of the arcsine law's mass, 1e-8 lies between 1 and the float before it. So close to a pole the
density is taken to be ``c * t**(power - 1) * exp(slope * t)`` at the distance t.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from randlab._types import Floats
from randlab.methods._density import Density
from randlab.methods._search import POINT_FLOATS

# The least distance from 0 at which a pole's height is sure to fit in a float.
CLOSEST_TO_ZERO = 2.0**-1000
# Quadrature takes over at least this many floats from a pole, at one of this many distances.
_LEAST_FLOATS = 2**10
_STEPS = 24
# Nearer in, a formula that shifts and scales x is a staircase. Further out, the curve fits worse.
_PREFERRED_STEP = 10
# At 0 there is room for long steps, which tell the power more exactly. Elsewhere they are octaves.
_OCTAVES_AT_ZERO = 16
# In logs: a density that gains less than this per octave, so close to a point, has no pole there.
_LEAST_GAIN = 1e-4
# In logs: a fall from one float to the next that the slope of no integrable pole explains.
_CLIFF = 1.0
# A fit is trusted if the fits of the next octaves agree this well, in shares of the whole mass.
_AGREEMENT = 5e-13
# The bias of a fit may be this many times its disagreement with the next.
_BIAS = 4


class Pole(NamedTuple):
    """One side of a pole: the stretch from `place` to ``place + reach``. `reach` has a sign.

    `slope` is in units of 1 / |reach|, and `error` is relative to the mass.
    """

    place: float
    reach: float
    power: float
    slope: float
    log_mass: float
    error: float = 0.0

    def offset(self, share: Floats) -> Floats:
        """How far from `place` this share of the stretch's mass has been passed."""
        t = share ** (1 / self.power)
        return np.asarray(self.reach * t * np.exp(self.slope * (1 - t) / (self.power + 1)))

    def log_mass_within(self, distance: float) -> float:
        t = distance / abs(self.reach)
        return self.log_mass + self.power * (math.log(t) + self.slope * (t - 1) / (self.power + 1))


def log_mass_of_float(log_density: Callable[[Floats], Floats], x: float) -> float:
    """The log of the mass that rounds to `x`, where the density may have a pole."""
    width = math.ulp(x) / 2 if x else CLOSEST_TO_ZERO
    total = -math.inf
    for direction in (-1, 1):
        distances = _distances(x, direction)[:3]
        values = log_density(x + distances)
        if np.isfinite(values).all():
            fit = _fit(x, distances[0], values)
            total = np.logaddexp(total, fit.log_mass_within(width) if fit.power > 0 else math.inf)
    return total


def find_poles(density: Density, peaks: Floats, log_total: float) -> list[Pole]:
    """The poles at 0, at the ends of the support and at `peaks`, one for each side."""
    support = density.support

    places = np.union1d(_cliffs(density, peaks), [0.0, support.low, support.high])
    places = places[np.isfinite(places) & ((places == 0) | (np.abs(places) > CLOSEST_TO_ZERO))]

    starts = {
        (float(x), direction)
        for direction in (-1, 1)
        for x in _last_infinite(density, places, -direction)
    }
    sides = [(x, _distances(x, direction)) for x, direction in sorted(starts)]
    ladders = density.probe(np.concatenate([x + distances for x, distances in sides]))
    poles = []
    ends = np.cumsum([distances.size for _, distances in sides])
    for (x, distances), values in zip(sides, np.split(ladders, ends[:-1]), strict=True):
        # The formula may overflow on its way to a pole at 0.
        first = np.flatnonzero(~(values < math.inf)).max(initial=-1) + 1
        tried = slice(first, first + _STEPS)
        if _rises_like_a_power(values[tried]):
            poles.append(_best_fit(x, distances[tried], values[tried], log_total, density.name))
    # Places a few floats apart are guesses at one pole.
    kept: list[Pole] = []
    for pole in sorted(
        poles, key=lambda pole: pole.error * math.exp(min(pole.log_mass - log_total, 0))
    ):
        if not any(
            (other.reach > 0) == (pole.reach > 0)
            and abs(other.place - pole.place) < _LEAST_FLOATS * math.ulp(pole.place)
            for other in kept
        ):
            kept.append(pole)
    return kept


def _cliffs(density: Density, peaks: Floats) -> Floats:
    """Where a pole may be: at an infinite peak, or where the formula is cut off beside a peak."""
    steps = np.multiply.outer([-1, 1], np.spacing(np.abs(peaks))).ravel()
    x = np.tile(peaks, 2) + np.outer(np.arange(POINT_FLOATS), steps)
    values = density.probe(x.ravel()).reshape(x.shape)
    cliff = ~np.isfinite(values)
    cliff[1:] |= values[1:] < values[:-1] - _CLIFF
    return np.asarray(x[cliff.argmax(axis=0), np.arange(steps.size)][cliff.any(axis=0)])


def _last_infinite(density: Density, places: Floats, direction: int) -> Floats:
    """Each place, moved past the floats beside it at which the density is infinite too."""
    steps = direction * np.where(places == 0, 0, np.spacing(np.abs(places)))
    x = places + np.outer(np.arange(1, POINT_FLOATS), steps)
    infinite = density.probe(x.ravel()).reshape(x.shape) == math.inf
    return np.asarray(places + infinite.cumprod(axis=0).sum(axis=0) * steps)


def _distances(x: float, direction: int) -> Floats:
    """Powers of two, so that they are added to x without rounding."""
    least = max(_LEAST_FLOATS * math.ulp(x), CLOSEST_TO_ZERO)
    octaves = np.arange(_STEPS) if x else _OCTAVES_AT_ZERO * np.arange(2 * _STEPS)
    return direction * least * np.exp2(octaves)


def _rises_like_a_power(values: Floats) -> bool:
    """A power gains the same in every octave. A smooth density gains half as much in the next."""
    if np.isfinite(values[:6]).sum() < 6:
        return False
    inner, outer = values[0] - values[1], values[4] - values[5]
    return bool(inner > _LEAST_GAIN and outer < 4 * inner)


def _fit(place: float, reach: float, values: Floats) -> Pole:
    """The curve through the log density at `reach` and at the next two distances."""
    slope = float(values[2] - 2 * values[1] + values[0]) if place else 0.0
    step = math.log(2) * (1 if place else _OCTAVES_AT_ZERO)
    power = 1 + float(values[1] - values[0] - slope) / step
    log_mass = math.inf
    if power > 0:
        log_mass = values[0] + math.log(abs(reach) / power) - slope / (power + 1)
    return Pole(place, float(reach), power, slope, float(log_mass))


def _best_fit(x: float, distances: Floats, values: Floats, log_total: float, name: str) -> Pole:
    usable = int(np.isfinite(values).cumprod().sum())
    fits = [_fit(x, distances[k], values[k : k + 3]) for k in range(usable - 2)]
    best = None
    for k, fit in sorted(enumerate(fits[:-2]), key=lambda pair: abs(pair[0] - _PREFERRED_STEP)):
        if min(other.power for other in fits[k : k + 3]) <= _LEAST_GAIN:
            continue
        # A curve that misses the innermost point has stepped over something.
        inmost = values[k] - (fit.power - 1) * math.log(fit.reach / distances[0]) - fit.slope
        if k and abs(inmost - values[0]) > 0.1:
            continue
        others = [other.log_mass_within(abs(fit.reach)) for other in fits[k + 1 : k + 3]]
        fit = fit._replace(error=_BIAS * max(abs(other - fit.log_mass) for other in others))
        doubt = fit.error * math.exp(min(fit.log_mass - log_total, 0))
        if best is None or doubt < best[0]:
            best = doubt, fit
        if doubt < _AGREEMENT:
            break
    if best is None:
        raise ValueError(f"{name} has no finite mass: its pole at x = {x:.6g} is not integrable")
    return best[1]
