"""The result of `monte_carlo`, and how it follows from the moments of the trials."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from randlab._types import Floats
from randlab.parallel._controls import Controls, Fit
from randlab.parallel._intervals import ErrorLaw, check_level, plain, skewness_of
from randlab.parallel._jumps import Details, in_hypercubes, in_pairs, in_replicates, outliers
from randlab.parallel._moments import Moments
from randlab.parallel._statistics import Kept, Statistic

# A run stops when its few replicates happen to agree, which costs 95% intervals about 1.5% of their
# coverage. Counting each as half a replicate gives that back.
_TRUST_WITH_A_TARGET = 0.5
# Units that cut the variance by less leave a standard error that outweighs a hidden jump.
_FAR_BETTER = 8


@dataclass(frozen=True, eq=False)
class Estimate:
    """The result of `monte_carlo`.

    Attributes
    ----------
    mean, stderr : float or ndarray
        The mean outcome and its standard error, in the shape of one outcome.
    n : int
        The number of trials behind them.
    converged : bool or None
        Whether the target precision was reached; None if there was no target.
    seed : SeedSequence
        Repeats the run, also one that was given no seed (on the default engine).
    variance_reduction : float or ndarray
        The variance that plain sampling has with as many trials, divided by ``stderr**2``. Plain
        sampling needs that many times more trials for this standard error.
    outcomes : ndarray or None
        With ``keep=True``, the outcomes without the controls, as read-only floats. Their order does
        not depend on the workers.

    Examples
    --------
    >>> from randlab.parallel import monte_carlo
    >>> result = monte_carlo(
    ...     lambda rng, count: rng.random(count) ** 2, 10**5, seed=1, sampling="antithetic"
    ... )
    >>> round(result.mean, 2), round(result.variance_reduction)
    (0.33, 8)
    """

    mean: Any
    stderr: Any
    n: int
    converged: bool | None
    seed: np.random.SeedSequence = field(repr=False)
    # The defaults also serve pickles that were made before these fields.
    variance_reduction: Any = 1.0
    _error_law: ErrorLaw | None = field(default=None, repr=False)
    outcomes: Any = field(default=None, repr=False)
    _units: Any = field(default=None, repr=False)  # of the outcomes; None if each is its own

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """A confidence interval for the mean of each component.

        It is Student's interval, ``mean ± t * stderr``, made longer where that would cover too
        seldom: for rare events, for skewed errors, and for jumps of the outcome that every pair or
        replicate met equally often.

        Parameters
        ----------
        level : float
            The chance, strictly between 0 and 1, that the interval holds the true mean.

        Returns
        -------
        low, high : float or ndarray

        Examples
        --------
        >>> from randlab.parallel import monte_carlo
        >>> never_seen = monte_carlo(lambda rng, count: rng.random(count) < 1e-9, 10**5, seed=1)
        >>> print("{:.2g} to {:.2g}".format(*never_seen.interval()))
        0 to 3.7e-05
        """
        check_level(level)
        law = self._error_law or ErrorLaw(self.n)
        low, high = law.interval(level, self.mean, self.stderr, self.n)
        return plain(low), plain(high)

    def quantile(self, q: float) -> Statistic:
        """The value that the share `q` of the outcomes does not exceed, such as a value at risk.

        It needs ``keep=True``. It warns if too few outcomes lie beyond it, and if ties make its
        interval cover more often than it says.

        Parameters
        ----------
        q : float
            Strictly between 0 and 1.

        Returns
        -------
        Statistic
            With the attributes ``value`` and ``stderr``, and the method ``interval(level=0.95)``.

        Examples
        --------
        >>> import randlab
        >>> result = randlab.monte_carlo(lambda rng, n: rng.normal(size=n), 1e6, seed=1, keep=True)
        >>> print("{:.1f} to {:.1f}".format(*result.quantile(0.999).interval()))
        3.1 to 3.1
        """
        return self._kept().quantile(q)

    def tail_mean(self, q: float) -> Statistic:
        """The mean of the outcomes above their quantile at `q`: the expected shortfall.

        For the lower tail, let `f` return the negative. It warns if a few outcomes carry the error.

        Parameters
        ----------
        q : float
            Strictly between 0 and 1.

        Returns
        -------
        Statistic
            As for `quantile`.
        """
        return self._kept().tail_mean(q)

    def statistic(self, function: Callable[[Floats], Any]) -> Statistic:
        """Any function of the outcomes, with its error.

        The error comes from leaving out each of up to 64 independent sections of the run in turn.
        It warns if a few outcomes carry the error, or if the function never changes.

        Parameters
        ----------
        function : callable
            It takes an array with the outcomes along its first axis, and returns a number or an
            array. It must estimate the same thing from any number of them, as ``np.std`` does and
            ``np.sum`` does not.

        Returns
        -------
        Statistic
            As for `quantile`.
        """
        return self._kept().statistic(function)

    def _kept(self) -> Kept:
        if self.outcomes is None:
            raise ValueError("this needs the outcomes: pass keep=True to monte_carlo")
        return Kept(self.outcomes, self._units)


class Totals(NamedTuple):
    """All that is kept of the trials so far."""

    trials: Moments
    units: Moments  # of the means of what is independent: the trials, pairs or replicates
    means: Floats | None = None  # those means themselves along the last axis, while they are few
    details: Details | None = None  # if the units are replicates of Sobol points
    residuals: Floats | None = None  # the least and the greatest, of units that were not kept
    is_indicator: bool = False  # whether the outcomes came as booleans
    are_hypercubes: bool = False  # the units


class Inference(NamedTuple):
    """An estimate, before the run has ended."""

    mean: Any
    stderr: Any
    plain_stderr: Any
    trials: int
    law: ErrorLaw

    @classmethod
    def of(cls, totals: Totals, controls: Controls | None, has_target: bool) -> Inference:
        trials, units, means = totals[:3]
        mean, stderr, plain_stderr = units.mean, units.stderr(), trials.stderr()
        low, step = _two_values(trials, totals.is_indicator)
        deviations = None if means is None else means - np.expand_dims(mean, -1)
        extremes = np.array([units.low - mean, units.high - mean])
        fit, fitted = None, np.array(0)
        if controls is not None:
            fit = controls.fit(units, trials, deviations)
            extremes = (
                np.zeros((2, *fit.mean.shape)) if totals.residuals is None else totals.residuals
            )
            if fit.residuals is not None:
                deviations = _one_outcome(fit.residuals, -2)
                extremes = np.array([fit.residuals.min(axis=-1), fit.residuals.max(axis=-1)])
            mean, stderr, extremes = map(_one_outcome, (fit.mean, fit.stderr, extremes))
            plain_stderr, low, step = (
                _one_outcome(controls.outcomes(columns)) for columns in (plain_stderr, low, step)
            )
            fitted = np.broadcast_to(fit.rank, fit.mean.shape).reshape(np.shape(mean))
        skewness = 0.0 if deviations is None else skewness_of(deviations)
        replicated = totals.details is not None or totals.are_hypercubes
        trust = _TRUST_WITH_A_TARGET if replicated and has_target else 1.0
        far = outliers(extremes[0], extremes[1], stderr * math.sqrt(units.size), units.size)
        hidden = _hidden_jump(totals, fit) if units.size < trials.size else 0.0
        law = ErrorLaw(units.size, replicated, fitted, skewness, low, step, trust, hidden, far)
        return cls(mean, stderr, plain_stderr, trials.size, law)

    def is_within(self, atol: Floats, rtol: Floats, level: float) -> bool:
        """Whether every component has varied, and its interval reaches no further than asked."""
        for name, given in (("atol", atol), ("rtol", rtol)):
            if given.shape != np.shape(self.mean)[np.ndim(self.mean) - given.ndim :]:
                raise ValueError(
                    f"{name} must be a number or have an entry for each outcome, of the shape "
                    f"{np.shape(self.mean)}, not {given.shape}"
                )
        tolerance = atol + rtol * np.abs(self.mean)
        student = self.law.student(level, self.stderr)
        if not np.all((self.plain_stderr > 0) & (student <= tolerance) | (tolerance == np.inf)):
            return False
        low, high = self.law.interval(level, self.mean, self.stderr, self.trials, hurried=True)
        return bool(np.all((self.mean - tolerance <= low) & (high <= self.mean + tolerance)))

    def warn_of_constants(self, converged: bool | None, stacklevel: int) -> None:
        """Nothing bounds a value that was never seen, unless the outcome is true or false."""
        constant = np.equal(self.plain_stderr, 0) & (np.isnan(self.law.step) | (converged is False))
        if constant.any():
            at = tuple(np.argwhere(constant)[0].tolist())
            column = f"column {at[0] if len(at) == 1 else at} of " if at else ""
            others = f", and {constant.sum() - 1} more were constant" if constant.sum() > 1 else ""
            advice = "If it is an event, return it as a bool, whose interval allows for one unseen"
            if converged is False:
                advice = "It never counts as precise; to leave it out, give it an atol of inf"
            warnings.warn(
                f"{column}the outcome was {np.asarray(self.mean)[at]:g} in all {self.trials:,} "
                f"trials{others}, so its standard error of 0 says nothing of rarer values. "
                + advice,
                RuntimeWarning,
                stacklevel=stacklevel + 1,
            )

    def estimate(self, converged: bool | None, seed: np.random.SeedSequence) -> Estimate:
        with np.errstate(divide="ignore", invalid="ignore", over="ignore"):
            ratio = np.square(np.divide(self.plain_stderr, self.stderr))
        reduction = plain(np.where(self.plain_stderr > 0, ratio, 1.0))
        mean, stderr = plain(self.mean), plain(self.stderr)
        return Estimate(mean, stderr, self.trials, converged, seed, reduction, self.law)


def _two_values(trials: Moments, is_indicator: bool) -> tuple[Any, Any]:
    """The lower value of each component that takes only two, and the step to the higher."""
    low, high = trials.low, trials.high
    if is_indicator:
        return np.zeros(trials.shape), np.ones(trials.shape)
    # Two trials give two values, whatever their law.
    two = (high > low) & np.equal(trials.has_third, 0)
    two &= (trials.size > 2) | (low == 0) & (high == 1)
    return np.where(two, low, np.nan), np.where(two, high - low, np.nan)


def _hidden_jump(totals: Totals, fit: Fit | None) -> Any:
    """In what the controls leave of the outcome."""
    trials, details = totals.trials, totals.details

    def left(squares: Any, products: Any) -> Any:
        return squares if fit is None else fit.residual_squares(squares, products, trials.unit)

    def of_outcomes(columns: Any) -> Any:
        return columns if fit is None else columns[..., : fit.mean.shape[-1]]

    unit = of_outcomes(trials.unit)
    stderr = totals.units.stderr() if fit is None else fit.stderr
    if details is None:
        squares = left(np.greater(trials.spread, 0) * 1.0, trials.correlations)
        bound = in_hypercubes if totals.are_hypercubes else in_pairs
        whole = of_outcomes(bound(trials)) / math.sqrt(trials.size)
        jump = whole * np.sqrt(squares)
        # Controls shrink the smooth part, but not a rare jump, which then is what cancels in units.
        cancels = squares > _FAR_BETTER * np.square(stderr / unit) * trials.size**2
        jump = np.where(cancels, np.maximum(jump, np.minimum(whole, np.sqrt(squares))), jump)
    else:
        variance = np.square(stderr / unit * trials.size) / totals.units.size
        jump = in_replicates(left(details.squares, details.products), details.counts, variance)
    return jump * unit if fit is None else _one_outcome(jump * unit)


def _one_outcome(columns: Any, axis: int = -1) -> Any:
    """A single outcome before the controls is a number, not a vector."""
    return columns.squeeze(axis) if columns.shape[axis] == 1 else columns
