"""Direct maximum likelihood for hyperexponential and Coxian laws.

Both are mixtures over the phase that ends the wait, and differ only in the density given that
phase. The search runs over the log rates and the logits of going on from each phase.
"""

from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import optimize, special

from randlab._types import Floats
from randlab.distributions._data.values import ConvergenceError
from randlab.distributions._numerics.special import mean_and_deviation

# Probabilities and rates.
Phases = tuple[Floats, Floats]
# From points, weights and rates to: the log density, each phase's share of the density, and the
# derivative of the log density by each log rate.
Model = Callable[[Floats, Floats, Floats], tuple[Floats, Floats, Floats]]

# Observations whose logs are this close are pooled at their mean, so the search costs the same for
# any amount of data. That moves the estimates by about width**2 / 12: under 1e-6 in the end.
COARSE_WIDTH, FINE_WIDTH = 1 / 16, 1 / 512
LOGIT_LIMIT = 30.0
# The mean log likelihood is this flat at what counts as a maximum.
FLAT = 1e-4


def fit_hyperexponential(x: Floats, phases: int, counts: Floats | None = None) -> Phases:
    counts = np.ones_like(x) if counts is None else counts
    starts = []
    for weights, rates in _mixture_starts(x, counts, phases):
        remaining = np.cumsum(weights[::-1])[::-1]
        starts.append((remaining[1:] / remaining[:-1], rates))
    onward, rates = _most_likely(x, counts, _side_by_side, starts)
    fastest_first = np.argsort(-rates)
    return _weights(onward)[fastest_first], rates[fastest_first]


def fit_coxian(x: Floats, phases: int, counts: Floats | None = None) -> Phases:
    counts = np.ones_like(x) if counts is None else counts
    starts = [(_as_coxian(p, rates), rates) for p, rates in _mixture_starts(x, counts, phases)]
    # Mixtures cannot start the search near a law with a hump; nearly Erlang laws do.
    for spread in (1.3, 5.0):
        means = spread ** np.linspace(-1, 1, phases)
        starts.append((np.full(phases - 1, 0.95), means.sum() / means / _mean(x, counts)))
    return _most_likely(x, counts, _in_a_row, starts)


def _weights(onward: Floats) -> Any:
    return np.cumprod(np.append(1, onward)) * np.append(1 - onward, 1)


def _as_coxian(weights: Floats, rates: Floats) -> Floats:
    """The `p` of the Coxian law that equals a mixture of exponentials with falling rates."""
    chances = []
    for rate in rates[:-1]:
        weights = weights * (1 - rates / rate)
        chances.append(weights.sum())
        weights = weights / weights.sum()
    return np.array(chances)


def _side_by_side(x: Floats, weights: Floats, rates: Floats) -> tuple[Floats, Floats, Floats]:
    decay = np.outer(rates, x)
    terms = np.log(weights * rates)[:, None] - decay
    log_density = np.logaddexp.reduce(terms)
    shares = np.exp(terms - log_density)
    return log_density, shares, shares * (1 - decay)


def _talbot_contour(size: int = 32) -> tuple[Any, Any]:
    """Nodes and weights that invert a Laplace transform (Trefethen, Weideman, Schmelzer, 2006)."""
    angle = np.arange(1, size, 2) * np.pi / size
    cot = 1 / np.tan(0.6407 * angle)
    nodes = size * (0.5017 * angle * cot - 0.6122 + 0.2645j * angle)
    slopes = 0.5017 * (cot - 0.6407 * angle * (1 + cot * cot)) + 0.2645j
    return nodes, 2 * np.exp(nodes) * slopes


def _in_a_row(x: Floats, weights: Floats, rates: Floats) -> tuple[Floats, Floats, Floats]:
    """By the Laplace transform, which is a plain product, whether or not rates are equal."""
    nodes, node_weights = _talbot_contour()
    decay = np.outer(rates, x)
    terms, slopes = np.empty_like(decay), np.zeros((rates.size, *decay.shape))
    for last in range(rates.size):
        passed = decay[: last + 1, :, None]
        # Taking out the slowest decay keeps the relative accuracy in the tail.
        slowest = passed.min(axis=0)
        factors = passed / (nodes + (passed - slowest))
        transform = factors.prod(axis=0)
        inverse = np.maximum((transform @ node_weights).imag, np.finfo(float).tiny)
        terms[last] = np.log(weights[last]) + np.log(inverse) - slowest[:, 0]
        slopes[last, : last + 1] = 1 - ((transform * factors) @ node_weights).imag / inverse
    log_total = np.logaddexp.reduce(terms)
    shares = np.exp(terms - log_total)
    return log_total - np.log(x), shares, np.einsum("jx,jix->ix", shares, slopes)


def _mixture_starts(x: Floats, counts: Floats, phases: int) -> list[Phases]:
    """Weights and falling rates of mixtures, from several ways to cut the sorted data in groups."""
    values, weights = _pool(x[x > 0], counts[x > 0], COARSE_WIDTH)
    shares = np.append(0, np.cumsum(weights))
    partial_means = np.append(0, np.cumsum(weights * values))
    even = np.linspace(0, 1, phases + 1)
    starts = []
    for cuts in (even, even**3, 1 - (1 - even) ** 3, 1 - (1 - even) ** 7):
        means = np.diff(np.interp(cuts, shares, partial_means)) / np.diff(cuts)
        # The factors keep the rates apart where groups tie.
        starts.append((np.diff(cuts), np.geomspace(1.1, 0.9, phases) / means))
    return starts


def _mean(x: Floats, counts: Floats) -> float:
    return mean_and_deviation(x * (counts / counts.mean()))[0]


def _pool(x: Floats, counts: Floats, width: float) -> tuple[Any, Floats]:
    """The mean of each group of close values, and its share of the data."""
    groups = np.floor(np.log(x) / width)
    _, group = np.unique(groups, return_inverse=True)
    sizes = np.bincount(group, counts)
    return np.bincount(group, x * counts / sizes[group]), sizes / sizes.sum()


def _most_likely(x: Floats, counts: Floats, model: Model, starts: list[Phases]) -> Phases:
    """Climb from every start on coarse data, then from the best summit on fine data."""
    unit = _mean(x, counts)
    y = x / unit
    least = max(y[y > 0].min(), 1e-250)
    # To every rate within the bounds, this is as good as 0.
    y = np.maximum(y, least * 1e-20)
    slowest, fastest = -np.log(y.max()) - 5, -np.log(least) + 10
    n = starts[0][1].size
    bounds = np.array([(-LOGIT_LIMIT, LOGIT_LIMIT)] * (n - 1) + [(slowest, fastest)] * n)

    def unpack(point: Floats) -> Phases:
        return special.expit(point[: n - 1]), np.exp(point[n - 1 :])

    def cost(point: Floats, values: Floats, masses: Floats) -> Any:
        onward, rates = unpack(point)
        log_density, shares, slopes = (
            part @ masses for part in model(values, _weights(onward), rates)
        )
        beyond = np.cumsum(shares[::-1])[-2::-1]
        return -log_density, -np.append(beyond * (1 - onward) - shares[:-1] * onward, slopes)

    def climb(start: Floats, pooled: tuple[Floats, Floats]) -> Any:
        options: Any = {"ftol": 1e-14, "gtol": 1e-8, "maxcor": 20, "maxiter": 500}
        start = np.clip(start, bounds[:, 0], bounds[:, 1])
        return optimize.minimize(
            cost,
            start,
            pooled,
            method="L-BFGS-B",
            jac=True,
            bounds=bounds.tolist(),
            options=options,
        )

    def is_spike(summit: Any) -> bool:
        """A phase can raise the likelihood without end by closing in on exact zeros."""
        return bool(x.min() == 0 and summit.x[n - 1 :].max() > fastest - 5)

    coarse = _pool(y, counts, COARSE_WIDTH)
    summits = [climb(np.append(special.logit(p), np.log(r * unit)), coarse) for p, r in starts]
    best = min(summits, key=lambda summit: (is_spike(summit), np.isnan(summit.fun), summit.fun))
    best = climb(best.x, _pool(y, counts, FINE_WIDTH))
    if is_spike(best):
        raise ConvergenceError(
            "the fit did not converge: the likelihood keeps rising towards a spike on the zeros "
            "in the data"
        )
    if not np.abs(np.clip(best.x - best.jac, bounds[:, 0], bounds[:, 1]) - best.x).max() < FLAT:
        raise ConvergenceError(f"the fit did not converge in {best.nit} steps; try fewer phases")
    onward, rates = unpack(best.x)
    return onward, rates / unit
