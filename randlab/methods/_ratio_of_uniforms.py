"""The ratio-of-uniforms method of Kinderman and Monahan (1977)."""

import math

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats
from randlab.methods._base import Function
from randlab.methods._density import WHOLE_LINE, Density, Support
from randlab.methods._maximum import climbs_off_grid, maximise
from randlab.methods._rejection import SLACK, EnvelopeError, Rejection, check_envelope, uncovered
from randlab.methods._search import find_mass, locate_mode
from randlab.sampler import Sampler


class RatioOfUniforms(Rejection):
    """Sample a bounded density f whose tails fall at least as fast as 1 / x**2.

    If (u, v) is uniform on the region 0 < u <= sqrt(f(center + v / u)), then center + v / u has
    density f. Set-up finds the smallest rectangle around that region.

    Parameters
    ----------
    density : callable
        f, on arrays. It need not integrate to 1.
    support : (low, high)
        f is zero outside.
    log : bool
        Whether `density` returns log f.
    center : float, optional
        By default the mode, which keeps the acceptance rate high wherever the law lies.
    near : float or array_like, optional
        Points where mass is known to lie. Needed only for a peak that is narrow and far from 0.

    Attributes
    ----------
    center : float
    rectangle : (u_max, v_min, v_max)
    acceptance_rate : float
        As observed so far.

    Raises
    ------
    EnvelopeError
        If the region is unbounded, or, from `sample`, if a candidate shows that it sticks out.

    Examples
    --------
    >>> import numpy as np
    >>> from randlab.methods import RatioOfUniforms
    >>> method = RatioOfUniforms(lambda x: np.exp(-x**2 / 2))
    >>> np.round(method.rectangle, 4)  # 1 and sqrt(2 / e)
    array([ 1.    , -0.8578,  0.8578])
    >>> method.sample((2, 3), rng=1).shape
    (2, 3)
    """

    def __init__(
        self,
        density: Function,
        *,
        support: tuple[float, float] = WHOLE_LINE,
        log: bool = False,
        center: float | None = None,
        near: ArrayLike | None = None,
    ) -> None:
        if center is not None and not math.isfinite(center):
            raise ValueError(f"center must be finite, got {center}")
        limits = Support.checked(support, discrete=False)
        self._log_density = Density(density, limits, log)
        hints = limits.hints(near)
        mass = find_mass(self._log_density, hints)
        mode, grid, values = locate_mode(self._log_density, mass, hints)
        if climbs_off_grid(values):
            raise EnvelopeError(f"density must be bounded, but grows towards x = {mode:.6g}")
        self.center = mode if center is None else float(center)
        self._fit_rectangle(grid, values)
        if uncovered(mass, self._log_envelope):
            grid = np.union1d(grid, mass.grid[mass.values > -math.inf])
            self._fit_rectangle(grid, self._log_density(grid))

    def _fit_rectangle(self, grid: Floats, values: Floats) -> None:
        # The rectangle is kept for f / max f, so that nothing overflows.
        self._log_peak = maximise(self._log_density, grid, values, discrete=False)[1] + SLACK
        self._v_min = -self._reach(grid[grid <= self.center])
        self._v_max = self._reach(grid[grid >= self.center])

    @property
    def rectangle(self) -> tuple[float, float, float]:
        """(u_max, v_min, v_max): the largest sqrt(f), and the range of (x - center) sqrt(f)."""
        with np.errstate(over="ignore"):
            u_max = float(np.exp(self._log_peak / 2))
        return u_max, u_max * self._v_min, u_max * self._v_max

    def _log_v(self, x: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            return np.log(np.abs(x - self.center)) + (self._log_density(x) - self._log_peak) / 2

    def _reach(self, side: Floats) -> float:
        """The largest |v| of the region, over the points on one side of the center."""
        if side.size == 0:
            return 0.0
        values = self._log_v(side)
        where, largest = maximise(self._log_v, side, values, discrete=False)
        support = self._log_density.support
        end = support.high if where > self.center else support.low
        if math.isinf(end) and climbs_off_grid(values):
            raise EnvelopeError("the tails of density must fall at least as fast as 1 / x**2")
        return math.exp(largest + SLACK)

    def _overhang(self, offset: Floats) -> Floats:
        """Along the ray of x = center + offset the rectangle ends at u = 1 / overhang."""
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            return np.fmax(np.fmax(offset / self._v_max, -offset / abs(self._v_min)), 1)

    def _log_envelope(self, x: Floats) -> Floats:
        return np.asarray(self._log_peak - 2 * np.log(self._overhang(x - self.center)))

    def _propose(self, count: int, rng: Sampler) -> tuple[Floats, NDArray[np.bool_]]:
        u = 1 - rng.random(count)
        offset = rng.uniform(self._v_min, self._v_max, count) / u
        x = self.center + offset
        log_ratio = self._log_density(x) - self._log_peak
        excess = log_ratio + 2 * np.log(self._overhang(offset))
        check_envelope(x, excess, self._log_peak, "set-up missed this peak; pass it as near=")
        return x, 2 * np.log(u) <= log_ratio
