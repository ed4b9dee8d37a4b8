"""Von Neumann's (1951) rejection from a proposal of the user's choice."""

from __future__ import annotations

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab import Sampler, default_rng
from randlab._types import Floats
from randlab.methods._base import Function, Seed
from randlab.methods._density import WHOLE_LINE, Density, Support, climbs_off_grid, maximise
from randlab.methods._inputs import draw_from, law_method
from randlab.methods._rejection import SLACK, EnvelopeError, Rejection, check_envelope

_TAIL = np.geomspace(2.0**-50, 2.0**-12, 400)
_SEARCH_LEVELS = np.concatenate([_TAIL, np.arange(1, 4096) / 4096, 1 - _TAIL])


class Trials(NamedTuple):
    """Points spread evenly under the envelope; those under the density are accepted."""

    x: Floats
    height: Floats
    accepted: NDArray[np.bool_]


class AcceptReject(Rejection):
    """Sample a density f by rejection from a proposal g, where f <= bound * g.

    Parameters
    ----------
    density : callable
        f, on arrays. It need not integrate to 1. With a discrete proposal, a mass function.
    proposal : distribution
        A univariate law from `randlab.distributions` or `scipy.stats`, or a `Mixture`.
    bound : float, optional
        By default the largest f / g, found by a search over the proposal's quantiles.
    support : (low, high), optional
        f is zero outside. By default, the proposal's support.
    log : bool
        Whether `density` returns log f.
    log_bound : float, optional
        The logarithm of `bound`, for when that would overflow.

    Attributes
    ----------
    proposal : distribution
    discrete : bool
    bound, log_bound : float
    acceptance_rate : float
        As observed so far. It tends to 1 / bound if f integrates to 1.

    Raises
    ------
    EnvelopeError
        If no bound exists, or, from `sample`, if a candidate shows that the bound is too small.

    Examples
    --------
    >>> from scipy import stats
    >>> from randlab.methods import AcceptReject
    >>> method = AcceptReject(lambda x: x**2 / 18, stats.uniform(-3, 6))
    >>> round(method.bound, 4)
    3.0
    >>> x = method.sample(100_000, rng=1)
    >>> round(method.acceptance_rate, 2)
    0.33
    """

    def __init__(
        self,
        density: Function,
        proposal: Any,
        bound: float | None = None,
        *,
        support: tuple[float, float] | None = None,
        log: bool = False,
        log_bound: float | None = None,
    ) -> None:
        law_method(proposal, "proposal", "sample", "rvs")
        quantile = law_method(proposal, "proposal", "ppf", "icdf")
        if not np.isfinite(median := quantile(0.5)).all() or np.ndim(median):
            raise ValueError(f"proposal must be one valid univariate law; its median is {median}")
        self.proposal = proposal
        # SciPy's newer laws have both a pdf and a pmf.
        self.discrete = hasattr(proposal, "logpmf") and bool(proposal.logpmf(median) > -math.inf)
        self._dtype = np.int64 if self.discrete else np.float64
        self._log_proposal = law_method(
            proposal, "proposal", "logpmf" if self.discrete else "logpdf"
        )
        limits = Support.checked(WHOLE_LINE if support is None else support, self.discrete)
        self._log_density = Density(density, limits, log)
        given = _given_log_bound(bound, log_bound)

        grid = np.unique(np.asarray(quantile(_SEARCH_LEVELS), dtype=np.float64))
        grid = grid[np.isfinite(grid)]
        if support is not None:
            self._check_reach(limits)
            ends = limits.grid()
            grid = np.union1d(grid, ends[(grid[0] < ends) & (ends < grid[-1])])
        self._log_density.survey(grid)
        self.log_bound = self._find_log_bound(grid) if given is None else given

    @property
    def bound(self) -> float:
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_bound))

    def density(self, x: ArrayLike) -> Floats:
        """f(x), also where it was given as a logarithm."""
        points = np.asarray(x, dtype=np.float64)
        return np.exp(self._log_density(points.ravel())).reshape(points.shape)

    def envelope(self, x: ArrayLike) -> Floats:
        """bound * g(x)."""
        return np.asarray(np.exp(self.log_bound + self._log_proposal(x)))

    def trials(self, count: int, rng: Seed = None) -> Trials:
        """`count` candidates with their heights and verdicts, to show the method at work."""
        x, depth, accepted = self._trials(count, default_rng(rng))
        return Trials(x, self.envelope(x) * np.exp(-depth), accepted)

    def _propose(self, count: int, rng: Sampler) -> tuple[Floats, NDArray[np.bool_]]:
        x, _, accepted = self._trials(count, rng)
        return x, accepted

    def _trials(self, count: int, rng: Sampler) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        x = draw_from(self.proposal, "proposal", count, rng).astype(np.float64, copy=False)
        excess = self._log_ratio(x) - self.log_bound
        check_envelope(x, excess, self.log_bound, f"raise bound ({self.bound:.7g}) by that factor")
        depth = rng.standard_exponential(count)  # -log U
        return x, depth, excess > -depth

    def _log_ratio(self, x: Floats) -> Floats:
        log_f = self._log_density(x)
        with np.errstate(invalid="ignore", divide="ignore"):
            log_g = self._log_proposal(x)
            ratio = np.where(log_f > -math.inf, log_f - log_g, -math.inf)
        if np.isnan(ratio).any():
            raise ValueError(f"the proposal's density is NaN at x = {x[np.isnan(ratio)][0]:.6g}")
        return ratio

    def _find_log_bound(self, grid: Floats) -> float:
        with np.errstate(divide="ignore"):
            # A quantile may round to an end of the proposal's support, where g is zero.
            inner = np.flatnonzero(np.isfinite(self._log_proposal(grid)))
        grid = grid[inner[0] : inner[-1] + 1]
        ratios = self._log_ratio(grid)
        where, largest = maximise(self._log_ratio, grid, ratios, self.discrete)
        if largest == math.inf or self._keeps_rising(where, grid, ratios):
            raise EnvelopeError(
                f"density / proposal grows without bound towards x = {where:.6g}: choose a "
                "proposal with more weight there, or pass the bound if you know one"
            )
        return largest + SLACK

    def _keeps_rising(self, where: float, grid: Floats, ratios: Floats) -> bool:
        if not self.discrete:
            return climbs_off_grid(ratios)
        # On the integers the last point may be the true end, so look one step further.
        beyond = np.array([where - 1, where + 1])[[where == grid[0], where == grid[-1]]]
        with np.errstate(divide="ignore"):
            beyond = beyond[np.isfinite(self._log_proposal(beyond))]
        return bool((self._log_ratio(beyond) > ratios.max() + SLACK).any())

    def _check_reach(self, support: Support) -> None:
        """A proposal that misses part of the support would silently truncate the law."""
        low, high = law_method(self.proposal, "proposal", "ppf", "icdf")(np.array([0.0, 1.0]))
        if self.discrete and self._log_proposal(low) == -math.inf:
            low += 1  # SciPy's ppf(0) is one below the first value.
        rounding = 1e-12 * (high - low) if math.isfinite(high - low) else 0.0
        if support.low < low - rounding or support.high > high + rounding:
            raise EnvelopeError(
                f"the proposal does not reach all of the support ({support.low}, {support.high})"
            )


def _given_log_bound(bound: float | None, log_bound: float | None) -> float | None:
    if bound is not None and log_bound is not None:
        raise TypeError("pass bound or log_bound, not both")
    if bound is not None:
        if not 0 < bound < math.inf:
            raise ValueError(f"bound must be positive and finite, got {bound}")
        return math.log(bound)
    if log_bound is not None and not math.isfinite(log_bound):
        raise ValueError(f"log_bound must be finite, got {log_bound}")
    return log_bound
