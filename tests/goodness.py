"""Goodness of fit: a chi-square test on bins that reach far into both tails.

A law is anything with ``cdf``, ``sf`` and ``ppf``, such as a frozen SciPy distribution.
"""

import numpy as np
from scipy import stats

# Some thousand tests run at this level, so a correct library passes with probability 0.999.
LEVEL = 1e-6
SMALLEST_EXPECTED_COUNT = 25
BODY_BINS = 32


def bin_edges(law, draws):
    """Upper edges of bins: equally likely in the body, then halving towards each tail."""
    halvings = int(np.log2(draws / BODY_BINS / SMALLEST_EXPECTED_COUNT))
    tail = 0.5 ** np.arange(1, halvings + 1) / BODY_BINS
    body = np.arange(1, BODY_BINS) / BODY_BINS
    edges = np.unique(law.ppf(np.concatenate([tail, body, 1 - tail])))
    edges = edges[np.isfinite(edges)]
    return edges[law.sf(edges) * draws >= SMALLEST_EXPECTED_COUNT / 2]


def bin_counts(sample, edges):
    """How many values lie in each bin (left, right]."""
    ordered = np.sort(np.asarray(sample).ravel())
    assert not np.isnan(ordered[-1]), "the sample holds NaN"
    return np.diff(np.searchsorted(ordered, edges, side="right"), prepend=0, append=ordered.size)


def pvalue_of_counts(counts, edges, law):
    expected = np.diff(law.cdf(edges), prepend=0, append=1) * counts.sum()
    if counts[expected <= 0].any():
        return 0.0
    counts, expected = counts[expected > 0], expected[expected > 0]
    assert counts.size > 1, "one bin tests nothing"
    return stats.chi2.sf(((counts - expected) ** 2 / expected).sum(), counts.size - 1)


def pvalue(sample, law, edges=None):
    if edges is None:
        edges = bin_edges(law, np.size(sample))
    return pvalue_of_counts(bin_counts(sample, edges), edges, law)


def assert_follows(sample, law, *, but_not, edges=None):
    """The sample fits `law`, and the same test rejects the slightly wrong law `but_not`."""
    if edges is None:
        edges = bin_edges(law, np.size(sample))
    counts = bin_counts(sample, edges)
    fit = pvalue_of_counts(counts, edges, law)
    assert fit > LEVEL, f"the sample does not follow the law: p = {fit:.3g}"
    misfit = pvalue_of_counts(counts, edges, but_not)
    assert misfit < LEVEL, f"the test cannot tell the wrong law apart: p = {misfit:.3g}"
