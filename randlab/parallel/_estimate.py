"""Means and variances that merge, and the result made from them."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np
import scipy
from numpy.typing import ArrayLike

# Deviations under about 1e-150, such as the likelihood ratios of a very rare event, underflow when
# squared. They are magnified first.
_LEAST_SAFE_SQUARES = 2.0**-900
_MAGNIFIER = 2.0**600


class Moments(NamedTuple):
    """A number of trials, their mean, and the root of their summed squared deviations from it."""

    trials: int
    mean: Any
    spread: Any

    @classmethod
    def of(cls, outcomes: ArrayLike, trials: int) -> Moments:
        array = np.asarray(outcomes)
        if array.dtype.kind not in "biuf" or array.shape[:1] != (trials,):
            raise ValueError(
                f"f must return {trials} real outcomes along the first axis, "
                f"not {array.dtype} of shape {array.shape}"
            )
        if np.ma.is_masked(outcomes):
            raise ValueError("f must not return masked outcomes")
        # NumPy sums pairwise only along a contiguous last axis.
        rows = np.ascontiguousarray(np.moveaxis(array, 0, -1), dtype=np.float64)
        with np.errstate(over="ignore", invalid="ignore"):
            # Measured from the first outcome, a constant has exactly no variance.
            deviations = rows - rows[..., :1]
            offset = deviations.mean(axis=-1)
            deviations -= offset[..., None]
            squares = np.square(deviations, out=deviations).sum(axis=-1)
        if not np.isfinite(squares).all():
            bad = np.argwhere(~np.isfinite(array))
            if len(bad):
                raise ValueError(f"f returned {array[*bad[0]]} as outcome {bad[0, 0]} of its chunk")
            raise OverflowError("the variance of the outcomes overflows: scale them down")
        spread = np.array(np.sqrt(squares))
        if (tiny := squares < _LEAST_SAFE_SQUARES).any():
            magnified = (rows[tiny] - rows[tiny, :1] - offset[tiny][:, None]) * _MAGNIFIER
            spread[tiny] = np.sqrt(np.square(magnified).sum(axis=-1)) / _MAGNIFIER
        return cls(trials, rows[..., 0] + offset, spread)

    def merged(self, other: Moments) -> Moments:
        """By the formula of Chan, Golub and LeVeque (1979), in which nothing cancels."""
        trials = self.trials + other.trials
        gap, share = other.mean - self.mean, other.trials / trials
        spread = np.hypot(np.hypot(self.spread, other.spread), gap * np.sqrt(self.trials * share))
        return Moments(trials, self.mean + gap * share, spread)

    def stderr(self) -> Any:
        return self.spread / np.sqrt((self.trials - 1.0) * self.trials)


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
    """

    mean: Any
    stderr: Any
    n: int
    converged: bool | None
    seed: np.random.SeedSequence = field(repr=False)

    def interval(self, level: float = 0.95) -> tuple[Any, Any]:
        """Student's confidence interval (low, high) for the mean of each component."""
        check_level(level)
        half_width = critical_value(level, self.n) * self.stderr
        return self.mean - half_width, self.mean + half_width


def check_level(level: float) -> None:
    if not 0 < level < 1:
        raise ValueError(f"level must lie strictly between 0 and 1, not {level!r}")


def critical_value(level: float, trials: int) -> float:
    return float(-scipy.special.stdtrit(float(trials - 1), (1 - level) / 2))
