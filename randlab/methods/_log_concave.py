"""Rejection under two exponential curves that meet at the mode of a log-concave density."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import optimize, special

from randlab._types import Floats
from randlab.methods._base import Function
from randlab.methods._density import WHOLE_LINE, Density, Support
from randlab.methods._maximum import maximise
from randlab.methods._rejection import Rejection, check_envelope, uncovered
from randlab.methods._search import find_mass, locate_mode
from randlab.sampler import Sampler

# Rounding error allowed in a log density. That of a Poisson with mean 1e9 is near 1e-5.
_NOISE = 1e-4
# This far under its peak, in logs, a log-concave density holds no mass that a uniform could reach.
_NEGLIGIBLE = 100.0
# The least fall of an envelope over its side, in logs: as good as flat.
_FLAT = 1e-9
# Over a shorter side the rate of fall would overflow.
_SHORTEST_SIDE = 1e-300


class _Side(NamedTuple):
    """The envelope exp(log_height - rate * t) at origin + direction * t, for 0 <= t < length."""

    origin: float
    direction: float
    length: float
    rate: float
    log_height: float
    log_area: float


class LogConcave(Rejection):
    """Sample a continuous or discrete density whose logarithm is concave.

    On each side of the mode the envelope is the exponential curve (on the integers, the geometric
    one) of least area, so about 1 / e of the candidates pass at worst. No derivative is needed.

    Parameters
    ----------
    density : callable
        The density or mass function, on arrays of floats. It need not be normalised.
    support : (low, high)
        It is zero outside. For a discrete law both ends belong to the support.
    discrete : bool
        Whether the law lives on the integers.
    log : bool
        Whether `density` returns the logarithm.
    near : float or array_like, optional
        Points where mass is known to lie. Needed only for a peak that is narrow and far from 0.

    Attributes
    ----------
    mode : float
    acceptance_rate : float
        As observed so far.

    Raises
    ------
    ValueError
        If the density is not log-concave.

    Examples
    --------
    >>> from randlab.methods import LogConcave
    >>> method = LogConcave(lambda x: -abs(x) ** 2, log=True)
    >>> x = method.sample(200_000, rng=1)
    >>> round(method.acceptance_rate, 2)  # sqrt(pi / 2e)
    0.76
    """

    def __init__(
        self,
        density: Function,
        *,
        support: tuple[float, float] = WHOLE_LINE,
        discrete: bool = False,
        log: bool = False,
        near: ArrayLike | None = None,
    ) -> None:
        limits = Support.checked(support, discrete)
        self._log_density = Density(density, limits, log)
        self._discrete = discrete
        self._dtype = np.int64 if discrete else np.float64
        hints = limits.hints(near)
        mass = find_mass(self._log_density, hints)
        self.mode, grid, values = locate_mode(self._log_density, mass, hints)

        alive = np.flatnonzero(values >= values.max() - _NEGLIGIBLE)
        first, last = alive[0], alive[-1]
        # Between close neighbours a gentle dent hides in the noise.
        for stride in (1, 8, 64):
            _check_concave(grid[first : last + 1 : stride], values[first : last + 1 : stride])
        step = 1.0 if discrete else 0.0
        low = grid[first - 1] if first > 0 else limits.low - step
        high = grid[last + 1] if last + 1 < grid.size else limits.high + step
        if math.isinf(high - low):
            raise ValueError("density does not fall to zero, so it has no finite mass on support")

        sides = [
            self._fit_side(origin, end, grid)
            for origin, end in ((self.mode - step, low), (self.mode, high))
            if abs(end - origin) > min(_SHORTEST_SIDE, (high - low) / 4)
        ]
        self._sides = np.array(sides).T
        self._first_share = special.softmax([side.log_area for side in sides])[0]
        if missed := uncovered(mass, self._log_envelope):
            raise _not_log_concave(missed[0])

    def _log_envelope(self, x: Floats) -> Floats:
        origin, direction, length, rate, log_height = self._sides[:5, :, np.newaxis]
        t = direction * (x - origin)
        curves = np.where((t >= 0) & (t <= length), log_height - rate * t, -math.inf)
        return np.asarray(curves.max(axis=0))

    def _fit_side(self, origin: float, end: float, grid: Floats) -> _Side:
        direction, length = math.copysign(1, end - origin), abs(end - origin)
        distance = direction * (grid - origin)
        x = np.union1d(grid[(distance > 0) & (distance < length)], [origin, end])
        t, values = np.abs(x - origin), self._log_density(x)

        def log_area(rate: float, log_height: float) -> float:
            unit = -math.expm1(-rate) if self._discrete else rate
            return log_height + math.log(-math.expm1(-rate * length) / unit)

        def curve(fall: float) -> _Side:
            rate = fall / length
            _, log_height = maximise(
                lambda x: self._log_density(x) + rate * np.abs(x - origin),
                x,
                values + rate * t,
                self._discrete,
            )
            log_height += _NOISE
            return _Side(origin, direction, length, rate, log_height, log_area(rate, log_height))

        # The best curve falls no further over the side than the density does.
        fall = optimize.minimize_scalar(
            lambda fall: log_area(fall / length, (values - values.max() + fall / length * t).max()),
            bounds=(_FLAT, 2 * _NEGLIGIBLE),
        ).x
        side = curve(float(fall))
        # Between a mode and an end of the support, the grid may have no point to hold it up.
        too_steep = side.log_area > log_area(_FLAT / length, values.max()) + 1
        return curve(_FLAT) if too_steep else side

    def _propose(self, count: int, rng: Sampler) -> tuple[Floats, NDArray[np.bool_]]:
        side = (rng.random(count) >= self._first_share).astype(np.intp)
        origin, direction, length, rate, log_height = self._sides[:5].take(side, axis=1)
        t = -np.log1p(rng.random(count) * np.expm1(-rate * length)) / rate
        x = origin + direction * (np.floor(t) if self._discrete else t)
        excess = self._log_density(x) - log_height + rate * np.abs(x - origin)
        check_envelope(x, excess, log_height[0], "it is not log-concave")
        return x, excess > -rng.standard_exponential(count)


def _check_concave(x: Floats, y: Floats) -> None:
    with np.errstate(invalid="ignore"):
        chord = y[:-2] + (y[2:] - y[:-2]) * ((x[1:-1] - x[:-2]) / (x[2:] - x[:-2]))
        dents = ~(y[1:-1] >= chord - _NOISE - 1e-14 * abs(y[0]))
    if dents.any():
        raise _not_log_concave(x[1:-1][dents][0])


def _not_log_concave(x: float) -> ValueError:
    return ValueError(
        f"density is not log-concave near x = {x:.6g}: use Inversion, RatioOfUniforms or "
        "AcceptReject"
    )
