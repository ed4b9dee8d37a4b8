"""Whether a fitted law is fit for use."""

from itertools import islice
from typing import Any

import numpy as np
from scipy import stats

from randlab._types import Floats
from randlab.distributions._base.law import Law
from randlab.distributions._data.empirical_cdf import counts_between, self_consistent
from randlab.distributions._data.likelihood import between, tails
from randlab.distributions._data.observations import Observations
from randlab.distributions._laws.beta import Beta
from randlab.distributions._laws.gamma import Gamma
from randlab.distributions._laws.gumbel import Gumbel
from randlab.distributions._laws.integers import Integers
from randlab.distributions._laws.logistic import Logistic
from randlab.distributions._laws.lognormal import Lognormal
from randlab.distributions._laws.normal import Normal
from randlab.distributions._laws.uniform import Uniform
from randlab.distributions._laws.weibull import Weibull

# Few cells show a wrong shape best, and many a spike, a gap or a wrong tail.
CELLS = (6, 14, 40)
# With fewer observations in a cell, the chi-square law is a poor guide.
LEAST_IN_CELL = 5
# The nominal chance that a partition rejects a right law. It is low, to condemn only clear misses.
LEVEL = 0.005
# No real data follows a law exactly. A misfit this small in the deviance per observation is let
# pass: the probabilities of the cells are then off by about 3%.
TOLERANCE = 0.001
MOST_ROUNDS = 200

# A right law exceeds these values of the Anderson-Darling statistic in about 1% of samples or less.
# Two smooth parameters follow the data more closely than one, or than those of a sharp peak.
SUPPLE_FAMILIES = (Normal, Lognormal, Logistic, Gumbel, Gamma, Weibull, Beta)
SUPPLE_LIMIT, OTHER_LIMIT = 1.25, 2.5
# What TOLERANCE adds to those limits, per observation. A smooth misfit raises the Anderson-Darling
# statistic by about a fifth of what it raises the deviance by.
TOLERATED_DISTANCE = TOLERANCE / 5
# The ends of these laws are set by the extremes alone, and so absorb no misfit of the rest.
FITTED_BY_EXTREMES = (Uniform, Integers)


class Verdict:
    """Whether laws are fit for use, by likelihood-ratio tests on partitions of the data.

    The rival of a law keeps its shape within each cell, but gives the cells any probabilities. That
    serves censored data too. Cells end where rounding does, and the fitted parameters take
    degrees of freedom. The Anderson-Darling statistic adds power against skew in small samples.
    """

    def __init__(self, observed: Observations) -> None:
        self._observed = observed
        partitions = (self._edges(cells, halve_tails=cells > CELLS[0]) for cells in CELLS)
        self._partitions = list({edges.tobytes(): edges for edges in partitions}.values())

    def __call__(self, law: Law, anderson_darling: float = 0.0) -> bool:
        core = law.parameters.get("law", law)
        parameters = law._free_parameters()
        if isinstance(core, FITTED_BY_EXTREMES):
            parameters -= 2
        elif not self._observed.censored.size:
            limit = SUPPLE_LIMIT if isinstance(core, SUPPLE_FAMILIES) else OTHER_LIMIT
            if anderson_darling > limit + TOLERATED_DISTANCE * self._observed.total:
                return False
        return all(self._passes(law, parameters, edges) for edges in self._partitions)

    def _edges(self, cells: int, halve_tails: bool) -> Floats:
        observed, edges = self._observed, []
        bounded = np.isfinite(observed.high)
        events = observed.counts.sum() + observed.censored[bounded].sum()
        least = min(LEAST_IN_CELL, max(events / 4, 1))
        size = max(events / cells, least)

        def at_ranks(running: Floats) -> Any:
            n = running[-1]
            ranks = np.linspace(0, n, int(n / size + 1e-9) + 1)[1:-1]
            if halve_tails:
                tail = size / 2.0 ** np.arange(1, min(np.log2(size / least), 30))
                ranks = np.concatenate([ranks, tail[tail < n], n - tail[tail < n]])
            if observed.censored.size:
                ranks = np.append(ranks, n)
            return np.unique(np.minimum(np.searchsorted(running, ranks), running.size - 1))

        if observed.values.size:
            x, steps = observed.values, observed.steps
            # A value that fills a cell gets one to itself.
            heavy = np.flatnonzero(observed.counts >= max(size, 2))
            # Other cells end halfway to the next value, lest a chance cluster look like a spike.
            index = np.setdiff1d(at_ranks(observed.running), heavy)
            following = np.minimum(index + 1, x.size - 1)
            top = x[index] + steps[index] / 2
            edges.append(top + np.maximum(x[following] - steps[following] / 2 - top, 0) / 2)
            before = np.where(heavy > 0, x[heavy - 1] + steps[heavy - 1] / 2, -np.inf)
            start = np.minimum(x[heavy] - steps[heavy] / 2, np.nextafter(x[heavy], -np.inf))
            touching = start - before < 0.01 * steps[heavy]
            edges += [x[heavy] + steps[heavy] / 2, np.where(touching, before, start)]
        if bounded.any():
            low, high, counts = (
                observed.low[bounded],
                observed.high[bounded],
                observed.censored[bounded],
            )
            edges += [high[at_ranks(np.cumsum(counts))], low[(counts >= size) & np.isfinite(low)]]
        return np.unique(np.concatenate([*edges, []]))

    def _passes(self, law: Law, parameters: int, edges: Floats) -> bool:
        observed = self._observed
        below, above = tails(law, np.r_[-np.inf, edges, np.inf])
        shares = np.maximum(between(below[:-1], above[:-1], below[1:], above[1:]), 1e-300)
        censored = observed.pooled if observed.censored.size else observed

        def places(bounds: Floats, side: Any) -> Floats:
            """Cell j runs from j to j + 1, evenly in the law's probability."""
            cell = np.searchsorted(edges, bounds, side)
            cdf, sf = tails(law, bounds)
            passed = np.where(cdf < sf, cdf - below[cell], above[cell] - sf)
            return np.asarray(cell + np.clip(passed / shares[cell], 0, 1))

        first, last = places(censored.low, "right"), places(censored.high, "left")
        rounds = self_consistent(
            shares, counts_between(observed, edges), first, last, censored.censored
        )
        rival, own = next(rounds)
        best = own
        for rival, reached in islice(rounds, MOST_ROUNDS):  # noqa: B007
            gain, best = reached - best, reached
            if not gain > 1e-3:
                break
        cells = int(np.count_nonzero(np.maximum(shares, rival) * observed.total >= 0.5))
        # A parameter fitted to the values, not to the cells, takes a little less than a degree
        # (Chernoff and Lehmann, 1954). Small cells inflate the deviance (Williams, 1976).
        freedom = max(cells - 1 - parameters * (1 - 2 / max(cells, 2)), 1)
        deviance = 2 * (best - own) / (1 + (cells + 1) / (6 * observed.size))
        allowance = TOLERANCE * (observed.located or observed.total)
        return bool(deviance <= _critical(freedom, allowance))


def _critical(freedom: float, allowance: float) -> float:
    """The upper quantile of the noncentral chi-square law, as Patnaik (1949) approximates it."""
    scale = (freedom + 2 * allowance) / (freedom + allowance)
    return scale * float(stats.chi2.isf(LEVEL, (freedom + allowance) / scale))
