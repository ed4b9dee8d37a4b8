"""What rejection needs of a proposal: a density that tells all, and a support wide enough."""

import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from randlab._types import Floats
from randlab.methods._density import Support
from randlab.methods._inputs import law_method
from randlab.methods._rejection import EnvelopeError

_TAIL = np.geomspace(2.0**-50, 2.0**-12, 400)
_LEVELS = np.concatenate([_TAIL, np.arange(1, 4096) / 4096, 1 - _TAIL])
# A step in a cdf is an atom if it is more than rounding, and dwarfs the steps at the floats beside
# it. At a pole like that of Beta(0.001, 1) it is 1,400 times as large.
_LEAST_ATOM = 1e-9
_DWARFS = 1e4


def quantile_grid(proposal: Any, discrete: bool) -> Floats:
    """Sorted quantiles, from the body to the far tails. Refuses a law of the wrong kind."""
    quantiles = np.asarray(law_method(proposal, "proposal", "ppf", "icdf")(_LEVELS), np.float64)
    grid = np.unique(quantiles[np.isfinite(quantiles)])
    if discrete:
        if (broken := grid[grid != np.rint(grid)]).size:
            raise ValueError(f"a discrete proposal must give integers, but gives {broken[0]:.6g}")
        return grid
    # Only a quantile that comes twice, or a number that the law was given, can be an atom's place.
    repeated = quantiles[1:][np.diff(quantiles) == 0]
    for law, places in [(proposal, repeated), *_given_numbers(proposal)]:
        if (atoms := _atoms(law, np.unique(places[np.isfinite(places)]))).size:
            raise ValueError(
                f"proposal must have a density alone, but it has an atom at x = {atoms[0]:.6g}, "
                "which rejection cannot weigh"
            )
    return grid


def covered_support(proposal: Any, support: Support, must_cover: bool) -> Support:
    """The part of `support` that the proposal reaches."""
    low, high = law_method(proposal, "proposal", "ppf", "icdf")(np.array([0.0, 1.0]))
    if support.discrete and math.isfinite(low) and proposal.logpmf(low) == -math.inf:
        low += 1  # SciPy's ppf(0) is one below the first value.
    rounding = 1e-12 * (high - low) if math.isfinite(high - low) else 0.0
    # A proposal that misses part of the support would silently truncate the law.
    if must_cover and (support.low < low - rounding or support.high > high + rounding):
        raise EnvelopeError(
            f"the proposal does not reach all of the support ({support.low}, {support.high})"
        )
    low, high = float(np.fmax(support.low, low)), float(np.fmin(support.high, high))
    return Support(low, high, support.discrete)


def _given_numbers(law: Any) -> Iterator[tuple[Any, Floats]]:
    """`law` and the laws that it is made of, each with 0 and the numbers among its parameters."""
    parameters = getattr(law, "parameters", None)
    given = list(parameters.values()) if isinstance(parameters, dict) else []
    numbers = [np.ravel(value) for value in given if isinstance(value, float | np.ndarray)]
    yield law, np.concatenate([[0.0], *numbers])
    components = getattr(law, "components", ())
    weighted = zip(components, getattr(law, "weights", ()) if components else (), strict=False)
    for part in given + [part for part, weight in weighted if weight > 0]:
        if hasattr(part, "cdf"):
            yield from _given_numbers(part)


def _atoms(law: Any, x: Floats) -> Floats:
    if not hasattr(law, "cdf") or x.size == 0:
        return np.empty(0)
    floats = x + np.arange(-2, 2)[:, np.newaxis] * np.spacing(np.abs(x))
    with np.errstate(all="ignore"):
        before, step, after = np.diff(np.reshape(law.cdf(floats.ravel()), floats.shape), axis=0)
    return np.asarray(x[step > _LEAST_ATOM + _DWARFS * (before + after)])
