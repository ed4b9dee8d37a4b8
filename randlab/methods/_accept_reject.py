"""Von Neumann's (1951) rejection from a proposal of the user's choice."""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from randlab._types import Floats
from randlab.methods._base import Function, Seed
from randlab.methods._density import WHOLE_LINE, Density, Support
from randlab.methods._inputs import draw_from, law_method
from randlab.methods._maximum import climbs_off_grid, maximise
from randlab.methods._poles import CLOSEST_TO_ZERO, log_mass_of_float
from randlab.methods._proposal import covered_support, quantile_grid
from randlab.methods._rejection import SLACK, EnvelopeError, Rejection, check_envelope, uncovered
from randlab.methods._search import Mass, find_mass
from randlab.sampler import Sampler, default_rng


class Trials(NamedTuple):
    """Points spread evenly under the envelope; those under the density are accepted.

    Attributes
    ----------
    x, height : ndarray
        The two coordinates of each point.
    accepted : ndarray of bool
        Whether it lies under the density.

    Examples
    --------
    >>> from scipy import stats
    >>> from randlab.methods import AcceptReject
    >>> trials = AcceptReject(lambda x: x, stats.uniform()).trials(10_000, rng=1)
    >>> print(trials.accepted.mean().round(1))
    0.5
    """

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
        A univariate law from `randlab.distributions` or `scipy.stats`, or a `Mixture`. It has a
        density and no atoms, or else it lives on the integers.
    bound : float, optional
        By default the largest f / g, found by a search of the support.
    support : (low, high), optional
        f is zero outside. By default, the proposal's support.
    log : bool
        Whether `density` returns log f.
    log_bound : float, optional
        The logarithm of `bound`, for when that would overflow.
    near : float or array_like, optional
        Points where mass is known to lie. Needed only for a peak that is narrow and far from 0.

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
        If no bound exists, or, from `sample`, if the bound is too small.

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

    # Where the search found f above the bound that the user gave, and by how much in logs.
    _breach: tuple[float, float] | None = None

    def __init__(
        self,
        density: Function,
        proposal: Any,
        bound: float | None = None,
        *,
        support: tuple[float, float] | None = None,
        log: bool = False,
        log_bound: float | None = None,
        near: ArrayLike | None = None,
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

        grid = quantile_grid(proposal, self.discrete)
        covered = covered_support(proposal, limits, must_cover=support is not None)
        if support is not None:
            ends = limits.grid()
            grid = np.union1d(grid, ends[(grid[0] < ends) & (ends < grid[-1])])
        mass = find_mass(Density(density, covered, log), covered.hints(near))
        self._log_density.dies_out_beyond(*mass.grid[mass.bulk()][[0, -1]])
        if given is None:
            self._fit_bound(grid, mass)
        else:
            self.log_bound = given
            self._breach = uncovered(mass, self._log_envelope)

    @property
    def bound(self) -> float:
        """The factor that lifts the proposal's density over f."""
        with np.errstate(over="ignore"):
            return float(np.exp(self.log_bound))

    def density(self, x: ArrayLike) -> Floats:
        """f(x), also where it was given as a logarithm.

        Parameters
        ----------
        x : array_like
            The points.
        """
        points = np.asarray(x, dtype=np.float64)
        return np.exp(self._log_density(points.ravel())).reshape(points.shape)

    def envelope(self, x: ArrayLike) -> Floats:
        """bound * g(x).

        Parameters
        ----------
        x : array_like
            The points.
        """
        return np.asarray(np.exp(self._log_envelope(x)))

    def trials(self, count: int, rng: Seed = None) -> Trials:
        """Candidates with their heights and verdicts, to show the method at work.

        Parameters
        ----------
        count : int
        rng : Sampler, Generator, BitGenerator or seed, optional

        Returns
        -------
        Trials

        Examples
        --------
        >>> from scipy import stats
        >>> from randlab.methods import AcceptReject
        >>> x, height, accepted = AcceptReject(lambda x: x, stats.uniform()).trials(100, rng=1)
        >>> print((accepted == (height < x)).all())
        True
        """
        x, depth, accepted = self._trials(count, default_rng(rng))
        return Trials(x, self.envelope(x) * np.exp(-depth), accepted)

    def _propose(self, count: int, rng: Sampler) -> tuple[Floats, NDArray[np.bool_]]:
        x, _, accepted = self._trials(count, rng)
        return x, accepted

    def _trials(self, count: int, rng: Sampler) -> tuple[Floats, Floats, NDArray[np.bool_]]:
        advice = f"raise bound ({self.bound:.7g}) by that factor"
        if self._breach:
            place, excess = np.array(self._breach)[:, np.newaxis]
            check_envelope(place, excess, 0.0, advice)
        x = draw_from(self.proposal, "proposal", count, rng).astype(np.float64, copy=False)
        excess = self._log_ratio(x, drawn=True) - self.log_bound
        check_envelope(x, excess, self.log_bound, advice)
        depth = rng.standard_exponential(count)  # -log U
        return x, depth, excess > -depth

    def _log_envelope(self, x: ArrayLike) -> Floats:
        with np.errstate(all="ignore"):
            return np.asarray(self.log_bound + self._log_proposal(x))

    def _log_ratio(self, x: Floats, drawn: bool = False) -> Floats:
        """log(f / g). At a pole of g it is minus infinity, unless the point was `drawn`."""
        with np.errstate(invalid="ignore", divide="ignore"):
            log_g = self._log_proposal(x)
        at_pole = self._at_pole(x, log_g, drawn)
        if at_pole.any():
            ratio = np.full(x.shape, -math.inf)
            ratio[~at_pole] = self._log_ratio(x[~at_pole])
            places = np.where(np.abs(x) < CLOSEST_TO_ZERO, 0.0, x)
            for place in np.unique(places[at_pole & drawn]):
                ratio[at_pole & (places == place)] = self._log_ratio_at_pole(float(place))
            return ratio
        log_f = self._log_density(x)
        with np.errstate(invalid="ignore"):
            ratio = np.where(log_f > -math.inf, log_f - log_g, -math.inf)
        if np.isnan(ratio).any():
            raise ValueError(f"the proposal's density is NaN at x = {x[np.isnan(ratio)][0]:.6g}")
        return ratio

    def _at_pole(self, x: Floats, log_g: Floats, drawn: bool) -> NDArray[np.bool_]:
        if self.discrete:
            return np.zeros(x.shape, dtype=bool)
        # Some laws call their density 0 at a pole; a draw there shows that it is not.
        singular = np.isinf(log_g) if drawn else log_g == math.inf
        return np.asarray(singular | ((np.abs(x) < CLOSEST_TO_ZERO) & (x != 0)))

    def _log_ratio_at_pole(self, x: float) -> float:
        """Many candidates may round to a pole, so the ratio is that of the masses that do."""
        log_f = log_mass_of_float(self._log_density, x)
        if log_f == -math.inf:
            return log_f
        with np.errstate(divide="ignore"):
            return min(self.log_bound, log_f - log_mass_of_float(self._log_proposal, x))

    def _fit_bound(self, grid: Floats, mass: Mass) -> None:
        """Find the bound among the proposal's quantiles, or else wherever f has mass."""
        with np.errstate(divide="ignore"):
            log_g = self._log_proposal(grid)
        # A quantile may round to an end of the proposal's support, where g is zero or infinite.
        inner = np.flatnonzero(np.isfinite(log_g) & ~self._at_pole(grid, log_g, drawn=False))
        grid = grid[inner[0] : inner[-1] + 1]
        self.log_bound = self._find_log_bound(grid)
        if not (missed := uncovered(mass, self._log_envelope)):
            return
        in_reach = (mass.grid > grid[0]) & (mass.grid < grid[-1]) & (mass.values > -math.inf)
        self.log_bound = self._find_log_bound(np.union1d(grid, mass.grid[in_reach]))
        hopeless = mass.log_total - self.log_bound < math.log(self.min_acceptance_rate)
        if hopeless or uncovered(mass, self._log_envelope):
            raise EnvelopeError(
                f"density has mass near x = {missed[0]:.6g}, where the proposal has next to none: "
                "choose a proposal with more weight there"
            )

    def _find_log_bound(self, grid: Floats) -> float:
        ratios = self._log_ratio(grid)
        if ratios.max() == -math.inf:
            return -math.inf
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
