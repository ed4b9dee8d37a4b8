"""Control variates: the regression of outcomes on columns whose means are known.

The regression runs over the independent units, be they trials, pairs or replicates, since the best
coefficients for pairs or replicates are not those for single trials (Hickernell, Lemieux and Owen
2005). Its standard error counts the error of the coefficients (Lavenberg and Welch 1981).
"""

import warnings
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from randlab._types import Floats
from randlab.parallel._moments import Moments

_EPSILON = 2.0**-52
# A combination of controls that keeps less of their variance is collinear, to rounding.
_LEAST_EIGENVALUE = 2.0**-40
# Pairs and replicates can cancel all of a control's variance. What is left is rounding if it is
# under this share of plain sampling's deviation (two roundings of a float32), or of the mean.
_ROUNDING_OF_DEVIATION = 2.0**-22
_ROUNDING_OF_MEAN = 2.0**-46
_LEAST_KEPT = 2.0**-20  # of a residual, beyond rounding
# No chance puts a mean so many standard errors out, given so many trials.
_IMPOSSIBLE_ERRORS = 10
_FEWEST_TRIALS_TO_JUDGE = 100


class Fit(NamedTuple):
    """The regression, with an entry for each outcome along the last axis."""

    mean: Floats
    stderr: Floats
    rank: Any  # the controls that count, with an axis of length 1 for the outcomes
    residuals: Floats | None  # of the units if they were kept, along a further axis
    slopes: Floats  # on each control, along a further axis

    def residual_squares(self, squares: Floats, products: Floats, unit: Floats) -> Any:
        """Sums of squares of what the controls leave, from those of all columns in their `unit`."""
        k = self.slopes.shape[-1]
        slopes = self.slopes * unit[..., None, -k:] / unit[..., :-k, None]
        left = slopes @ products[..., -k:, :] - 2 * products[..., :-k, :]
        return np.maximum(squares[..., :-k] + (left * slopes).sum(axis=-1), 0)


class Controls:
    """The known means of the last columns of an outcome."""

    def __init__(self, means: ArrayLike) -> None:
        given = np.atleast_1d(np.asarray(means))
        if given.dtype.kind not in "biuf":
            raise TypeError(f"controls must be the controls' known means, not {means!r}")
        if not np.isfinite(given).all():
            raise ValueError(f"controls must be finite, not {means!r}")
        self.means = given.astype(np.float64)
        self.count: int = given.shape[-1]

    def check(self, rows: Floats) -> None:
        """Refuse outcomes that have no room for the controls."""
        shape, leading = rows.shape[:-1], self.means.shape[:-1]
        if not shape or shape[-1] <= self.count or leading not in ((), shape[:-1]):
            wanted = ", ".join(map(str, ["count", *leading, f"m + {self.count}"]))
            raise ValueError(
                f"with these controls, f must return the shape ({wanted}): m >= 1 outcomes and "
                f"then the controls, not {(rows.shape[-1], *shape)}"
            )

    def outcomes(self, columns: Floats) -> Floats:
        return columns[..., : -self.count]

    def fit(self, units: Moments, trials: Moments, deviations: Floats | None) -> Fit:
        """`units` sums up the independent units, and `trials` the trials in them.

        If the units were kept, their `deviations` from the mean lie along the last axis.
        """
        assert units.correlations is not None
        k = self.count
        mean, spread = units.mean[..., -k:], units.spread[..., -k:]
        varies = units.stderr()[..., -k:] > (
            _ROUNDING_OF_DEVIATION * trials.stderr()[..., -k:]
            + _ROUNDING_OF_MEAN * np.abs(mean) / np.sqrt(units.size)
        )
        scale = np.where(varies, spread, np.inf)
        correlations = units.correlations * varies[..., None, :]
        values, vectors = np.linalg.eigh(correlations[..., -k:, :] * varies[..., None])
        kept = values > _LEAST_EIGENVALUE * k
        # In this basis the controls are uncorrelated, and each has a spread of 1.
        basis = vectors / np.sqrt(np.where(kept, values, np.inf))[..., None, :]
        shares = correlations[..., :-k, :] @ basis
        gaps = ((mean - self.means) / scale)[..., None, :] @ basis
        rounding = 4 * _EPSILON * (1 + np.square(shares @ basis.mT).sum(axis=-1))
        unexplained = np.maximum(1 - np.square(shares).sum(axis=-1), rounding)
        rank = kept.sum(axis=-1, keepdims=True)
        leverage = 1 / units.size + np.square(gaps).sum(axis=-1)
        outcome_spread = self.outcomes(units.spread)
        estimate = self.outcomes(units.mean) - outcome_spread * (shares * gaps).sum(axis=-1)
        variance = unexplained * leverage / (units.size - 1 - rank)
        residuals = None
        if deviations is not None:
            x = basis.mT @ (deviations[..., -k:, :] / scale[..., None])
            y = deviations[..., :-k, :] / np.where(outcome_spread > 0, outcome_spread, 1)[..., None]
            residuals = y - shares @ x
            variance = np.maximum(variance, _jackknife_variance(x, residuals, gaps))
            residuals *= outcome_spread[..., None]
        slopes = shares @ basis.mT * (outcome_spread[..., None] / scale[..., None, :])
        return Fit(estimate, outcome_spread * np.sqrt(variance), rank, residuals, slopes)

    def extreme_residuals(self, units: Floats, moments: Moments, trials: Moments) -> Floats:
        """The least and the greatest in one chunk, for a run too long to keep its units."""
        if moments.size < _FEWEST_TRIALS_TO_JUDGE:
            return np.zeros((2, *self.outcomes(moments.mean).shape))
        deviations, k = units - moments.mean[..., None], self.count
        slopes = self.fit(moments, trials, None).slopes
        fitted = np.einsum("...ij,...jn->...in", slopes, deviations[..., -k:, :])
        residuals = np.subtract(deviations[..., :-k, :], fitted, out=fitted)
        return np.array([residuals.min(axis=-1), residuals.max(axis=-1)])

    def warn_of_wrong_means(self, units: Moments, trials: Moments, stacklevel: int) -> None:
        """A wrong mean moves the estimate, and no number of trials mends that."""
        k = self.count
        mean, known = np.broadcast_arrays(trials.mean[..., -k:], self.means)
        stderr = np.maximum(trials.stderr(), units.stderr())[..., -k:]
        wrong = np.abs(mean - known) > _IMPOSSIBLE_ERRORS * stderr + _ROUNDING_OF_MEAN * abs(mean)
        wrong &= stderr > 0
        if wrong.any() and trials.size >= _FEWEST_TRIALS_TO_JUDGE:
            at = tuple(np.argwhere(wrong)[0])
            warnings.warn(
                f"control {at[-1]} has the mean {mean[at]:.6g} with a standard error of "
                f"{stderr[at]:.2g}, but controls gives {known[at]:.6g}; the estimate is wrong "
                "if that is, and poor if the control is nearly always 0",
                RuntimeWarning,
                stacklevel=stacklevel + 1,
            )


def _jackknife_variance(x: Floats, residuals: Floats, gaps: Floats) -> Any:
    """Of the estimate, for orthonormal controls x (MacKinnon and White 1985).

    One far draw often makes a unit extreme in the outcome and the controls alike. The line
    then passes close to it, and the usual formula takes that for precision.
    """
    size = x.shape[-1]
    kept = 1 - 1 / size - np.square(x).sum(axis=-2, keepdims=True)
    # A control that varies in one unit alone leaves it no residual to divide.
    moves = (1 / size - gaps @ x) * residuals / np.where(kept > _LEAST_KEPT, kept, np.inf)
    return np.square(moves).sum(axis=-1) * (1 - 1 / size)
