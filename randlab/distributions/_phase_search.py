"""Direct maximum likelihood for laws made of a few exponential phases."""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, special

from . import _checks as check
from ._base import Law
from ._checks import ConvergenceError, Floats
from ._special import mean_and_deviation

# The chances of going on from each phase but the last, and the rates.
Phases = tuple[Floats, Floats]

# Observations whose logs are this close are pooled at their mean, so the search costs the same for
# any amount of data. That moves the estimates by about width**2 / 12: under 1e-6 in the end.
COARSE_WIDTH, FINE_WIDTH = 1 / 8, 1 / 512
MOST_PHASES = 8
LOGIT_LIMIT = 30.0
# The mean log likelihood is this flat at what counts as a maximum.
FLAT = 1e-4


def mixture_starts(x: Floats, phases: int) -> list[tuple[Floats, Floats]]:
    """Weights and falling rates of mixtures, from several ways to cut the sorted data in groups."""
    if check.whole("phases", phases, least=1) > MOST_PHASES:
        raise ValueError(f"phases must be from 1 to {MOST_PHASES}, got {phases}")
    values, weights = _pool(x[x > 0], COARSE_WIDTH)
    shares = np.append(0, np.cumsum(weights))
    partial_means = np.append(0, np.cumsum(weights * values))
    even = np.linspace(0, 1, phases + 1)
    starts = []
    for cuts in (even, even**3, 1 - (1 - even) ** 3, 1 - (1 - even) ** 7):
        means = np.diff(np.interp(cuts, shares, partial_means)) / np.diff(cuts)
        # The factors keep the rates apart where groups tie.
        starts.append((np.diff(cuts), np.geomspace(1.1, 0.9, phases) / means))
    return starts


def _pool(x: Floats, width: float) -> tuple[Floats, Floats]:
    _, group, counts = np.unique(
        np.floor(np.log(x) / width), return_inverse=True, return_counts=True
    )
    return np.bincount(group, x / counts[group]), counts / x.size


def most_likely(x: Floats, build: Callable[[Floats, Floats], Law], starts: list[Phases]) -> Phases:
    """Climb from every start on coarse data, then from the best summit on fine data."""
    unit, _ = mean_and_deviation(x)
    y = x / unit
    n = starts[0][1].size
    slowest, fastest = -np.log(y.max()) - 5, min(-np.log(y[y > 0].min()) + 10, 600)
    bounds = np.array([(-LOGIT_LIMIT, LOGIT_LIMIT)] * (n - 1) + [(slowest, fastest)] * n)

    def unpack(point: Floats) -> Phases:
        return special.expit(point[: n - 1]), np.exp(point[n - 1 :])

    def climb(start: Floats, values: Floats, weights: Floats) -> Any:
        return optimize.minimize(
            lambda point: -weights @ build(*unpack(point))._log_density(values),
            np.clip(start, *bounds.T),
            method="L-BFGS-B",
            bounds=bounds,
            options={"ftol": 1e-13, "gtol": 2e-7, "maxcor": 20},
        )

    def is_spike(summit: Any) -> bool:
        """A phase can raise the likelihood without end by closing in on exact zeros."""
        return bool(y.min() == 0 and summit.x[n - 1 :].max() > fastest - 5)

    coarse = _pool(y, COARSE_WIDTH)
    summits = [climb(np.append(special.logit(p), np.log(r * unit)), *coarse) for p, r in starts]
    best = min(summits, key=lambda summit: (is_spike(summit), summit.fun))
    best = climb(best.x, *_pool(y, FINE_WIDTH))
    if is_spike(best):
        raise ConvergenceError(
            "the fit did not converge: the likelihood keeps rising towards a spike on the zeros "
            "in the data"
        )
    if not np.abs(np.clip(best.x - best.jac, *bounds.T) - best.x).max() < FLAT:
        raise ConvergenceError(f"the fit did not converge in {best.nit} steps; try fewer phases")
    onward, rates = unpack(best.x)
    return onward, rates / unit
