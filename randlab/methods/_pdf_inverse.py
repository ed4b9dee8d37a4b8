"""The quantile function of a density: integrate it in panels, and invert each integral."""

import math
from collections.abc import Iterator

import numpy as np
from numpy.polynomial import polynomial
from numpy.typing import NDArray

from randlab._types import Floats
from randlab.methods._base import SMALLEST_UNIFORM
from randlab.methods._density import Density
from randlab.methods._panels import MOST_PANELS, cover, horner
from randlab.methods._poles import Pole, find_poles
from randlab.methods._search import REMOTE, UNNOTICEABLE, UNREACHABLE, Mass, find_mass
from randlab.methods._tables import tabulate

PROMISED_ERROR = 1e-10
# The table is checked to this error in u. Between the checks, a kink may cost a few times more.
_TABLE_ERROR = 3e-12
_BETWEEN_CHECKS = 4
# From a straight line, on a panel whose density varies threefold, these reach a float's precision.
_NEWTON_STEPS = 5
# A tail x**-(1 + a) holds 1 / a times its density times x. With a smaller a than this, floats
# could not hold the draws anyway.
_HEAVIEST_TAIL = 0.01
# A density that is smaller than this, in logs, has lost most of its digits.
_LOG_SUBNORMAL = -720
# In logs: a density that is this close to its value at a point is flat up to there.
_FLAT = 0.01
_OCTAVES = np.exp2(np.arange(-1022.0, 1023))


class PdfInverse:
    """The quantiles of a density, to an error in probability under `PROMISED_ERROR`.

    The law is cut into pieces: panels that hold a polynomial, and the stretches beside poles.
    """

    def __init__(self, density: Density, hints: Floats) -> None:
        mass = find_mass(density, hints)
        poles = find_poles(density, mass.peaks, mass.log_total)
        _check_tails(density, mass)
        panels = cover(density, mass, *_first_intervals(density, mass, poles))

        integrals = panels.integrals()
        pole_masses = np.exp([pole.log_mass - mass.log_total for pole in poles])
        pole_ends = np.sort([[p.place, p.place + p.reach] for p in poles]).reshape(-1, 2)
        left, right = np.hstack([[panels.left, panels.right], pole_ends.T])
        masses = np.append(integrals.sum(axis=0), pole_masses)
        errors = np.append(panels.error, pole_masses * [pole.error for pole in poles])
        total = masses.sum()
        # The errors of panels are generous, and have independent signs.
        self.u_error = float(np.linalg.norm(errors) / total + _BETWEEN_CHECKS * _TABLE_ERROR)
        if not self.u_error < PROMISED_ERROR:
            worst = int(errors.argmax())
            reason = _reason(worst >= panels.left.size, left[worst], right[worst], left.size)
            raise ValueError(
                f"{density.name} cannot be inverted to an error of {PROMISED_ERROR:g}, only to "
                f"{self.u_error:.1g}: near x = {left[worst]:.9g} {reason}"
            )

        order = left.argsort()
        order = order[masses[order] > 0]
        self._masses = masses[order] / total
        self._left, self._right = left[order], right[order]
        self._integrals = np.pad(integrals, ((0, 0), (0, len(poles))))[:, order] / masses[order]
        self._poles = {
            int(piece): poles[order[piece] - panels.left.size]
            for piece in np.flatnonzero(order >= panels.left.size)
        }
        # Each side sums from its own end, in long floats, to keep the tail's digits.
        self._below, self._above = (
            np.cumsum(np.append(0, side), dtype=np.longdouble).astype(np.float64)
            for side in (self._masses, self._masses[::-1])
        )
        self._slopes = polynomial.polyder(self._integrals)
        self._origin = self._choose_origin()
        ends = np.array([self._left[0], self._right[-1]])
        stops = np.isneginf(density.probe(np.nextafter(ends, [-math.inf, math.inf])))
        self._limits = np.where(stops, ends, [density.support.low, density.support.high])
        self._table = tabulate(
            self._lower, self._upper, cell_bits=4, relative=2.0**-52, probability=_TABLE_ERROR
        )

    def ppf(self, u: Floats) -> Floats:
        x = self.invert(u.copy(), least=0.0)
        x[u == 0], x[u == 1] = self._limits
        return x

    def invert(self, u: Floats, least: float = SMALLEST_UNIFORM) -> Floats:
        self._table.invert(u, least)
        if self._origin:
            u += self._origin
            u.clip(*self._limits, out=u)
        return u

    def _choose_origin(self) -> float:
        """The table holds distances from this, so that a law far from 0 is rounded only once."""
        middle = float(self._left[np.searchsorted(self._below, 0.5) - 1])
        inner = np.minimum(np.abs(self._left), np.abs(self._right)) < abs(middle) / 2
        blurred = self._masses * math.ulp(middle) > _TABLE_ERROR / 16 * (self._right - self._left)
        blurred[list(self._poles)] = True
        return middle if blurred.any() and not blurred[inner].any() else 0.0

    def _lower(self, q: Floats) -> Floats:
        piece = (np.searchsorted(self._below, q) - 1).clip(0, self._masses.size - 1)
        share = ((q - self._below[piece]) / self._masses[piece]).clip(0, 1)
        return self._within(piece, share, 1 - share)

    def _upper(self, q: Floats) -> Floats:
        beyond = (np.searchsorted(self._above, q, "right") - 1).clip(0, self._masses.size - 1)
        piece = self._masses.size - 1 - beyond
        share = ((q - self._above[beyond]) / self._masses[piece]).clip(0, 1)
        return self._within(piece, 1 - share, share)

    def _within(self, piece: NDArray[np.intp], before: Floats, after: Floats) -> Floats:
        """The points, less the origin, that have these shares of their pieces on either side."""
        integral, slope = self._integrals.take(piece, axis=1), self._slopes.take(piece, axis=1)
        t = before - after
        with np.errstate(divide="ignore", invalid="ignore"):  # Beside a pole there is no series.
            for _ in range(_NEWTON_STEPS):
                t = (t - (horner(integral, t) - before) / horner(slope, t)).clip(-1, 1)
        left, right = self._left[piece], self._right[piece]
        x = (left - self._origin) + (right - left) / 2 * (1 + t)
        x = np.minimum(x, right - self._origin)
        for index, pole in self._poles.items():
            here = piece == index
            share = (before if pole.reach > 0 else after)[here]
            x[here] = (pole.place - self._origin) + pole.offset(share)
        return np.asarray(x)


def _check_tails(density: Density, mass: Mass) -> None:
    """Refuse a tail that still holds mass where the floats, or the formula's range, run out."""
    support = density.support
    alive = np.flatnonzero(mass.values > -math.inf)
    for index, outwards, end in ((alive[0], -1, support.low), (alive[-1], 1, support.high)):
        x = mass.grid[index]
        if math.isfinite(end) or outwards * x < REMOTE:
            continue
        log_share = mass.values[index] - mass.log_total + math.log(abs(x))
        if log_share > math.log(UNNOTICEABLE * _HEAVIEST_TAIL):
            raise ValueError(
                f"{density.name} has no finite mass, or a tail too heavy for floats: it still has "
                f"mass at x = {x:.3g}. If it ends there, pass the support"
            )
    if not density.is_log and mass.shares[mass.values < _LOG_SUBNORMAL].sum() > UNNOTICEABLE:
        raise ValueError(f"{density.name} underflows: give its logarithm with log=True")


def _first_intervals(density: Density, mass: Mass, poles: list[Pole]) -> tuple[Floats, Floats]:
    """The stretch with mass, cut at each octave of distance from 0, from a peak and from a pole."""
    support, bulk = density.support, mass.bulk(UNREACHABLE / 16)
    padded = np.concatenate([[support.low], mass.grid, [support.high]])
    inner, outer = padded[[bulk.start + 1, bulk.stop]], padded[[bulk.start, bulk.stop + 1]]
    # Where the density jumps to 0 from one float to the next, the law ends at the first.
    jumps = (np.nextafter(inner, outer) == outer) & support.holds(outer)
    low, high = np.nan_to_num(np.where(jumps, inner, outer))
    heavy = [p.place for p in poles if p.log_mass - mass.log_total > math.log(UNREACHABLE)]
    low, high = min([low, *heavy]), max([high, *heavy])
    edges = [np.array([low, high, 0.0]), *_octaves_about_peaks(mass, low, high)]
    for pole in poles:
        first, stop = _OCTAVES.searchsorted([abs(pole.reach), abs(pole.place) or math.inf])
        steps = _OCTAVES[first:stop]
        edges += [np.array([pole.place]), pole.place + np.copysign(steps, pole.reach)]
    x = np.unique(np.concatenate(edges).clip(low, high))
    left, right = x[:-1], x[1:]
    free = np.ones(left.size, dtype=bool)
    for pole in poles:
        start, stop = sorted([pole.place, pole.place + pole.reach])
        free &= (right <= start) | (left >= stop)
    return left[free], right[free]


def _octaves_about_peaks(mass: Mass, low: float, high: float) -> Iterator[Floats]:
    """Points whose distances from 0 or from a peak double, from where the density first changes."""
    distances = np.concatenate([-_OCTAVES, _OCTAVES])
    for centre in np.union1d(mass.peaks[(mass.peaks >= low) & (mass.peaks <= high)], 0.0):
        x = centre + (distances[np.abs(distances) < abs(centre)] if centre else distances)
        x = x[(x > low) & (x < high) & (x != centre)]
        here, there = (mass.grid[:-1].searchsorted(at) for at in (centre, x))
        with np.errstate(invalid="ignore"):
            changed = ~(np.abs(mass.values[there] - mass.values[here]) < _FLAT)
        yield x[changed & (np.abs(mass.below[there] - mass.below[here]) > UNREACHABLE)]


def _reason(at_pole: bool, left: float, right: float, pieces: int) -> str:
    if at_pole:
        return "its pole follows no single power of the distance"
    if pieces < MOST_PANELS // 2 or right - left <= 2 * math.ulp(left):
        return "it changes too much from one float to the next; move that point to 0"
    return (
        "it is too ragged. Its formula may lose digits, or it may have thousands of jumps or "
        "waves; AcceptReject and RatioOfUniforms need no such accuracy"
    )
