"""A wrong overhang or tail passes ordinary tests, since they hold 0.4% of the mass.

So these tests find the layers from outside, and then feed the kernel words that all miss them.
"""

import numpy as np
import pytest
from case import Tilted
from goodness import assert_follows
from scipy import stats
from scripted import Scripted

import randlab

SLOTS = 1024
LAWS = {"standard_normal": stats.halfnorm(), "standard_exponential": stats.expon()}


def layer_edges(name):
    """The largest value of each slot that takes a single word."""
    edges = []
    for slot in range(SLOTS):
        engine = Scripted([2**64 - SLOTS + slot])
        value = getattr(randlab.Sampler(engine), name)()
        if engine.used == 1:
            edges.append(value)
    return np.array(edges)


class OutsideLayers:
    """What is left of a law once each layer has taken its uniform share."""

    def __init__(self, law, edges):
        self.law, self.edges = law, edges

    def cdf(self, x):
        taken = np.minimum(np.divide.outer(x, self.edges), 1).sum(axis=-1)
        return (SLOTS * self.law.cdf(x) - taken) / (SLOTS - len(self.edges))


@pytest.mark.parametrize("name", LAWS)
def test_layers_have_equal_areas_and_touch_the_density(name):
    edges = layer_edges(name)
    assert len(edges) >= SLOTS - 5
    areas = edges * np.diff(LAWS[name].pdf(edges), prepend=0)
    np.testing.assert_allclose(areas, 1 / SLOTS, rtol=1e-10)


@pytest.mark.parametrize("name", LAWS)
def test_overhangs_and_tail(name):
    edges, law = layer_edges(name), LAWS[name]
    words = np.random.SFC64(1).random_raw(1_000_000) | np.uint64(SLOTS - 1)
    values = getattr(randlab.Sampler(Scripted(words.tolist())), name)(300_000)
    outside = OutsideLayers(law, edges)
    tail = law.isf(law.sf(edges[0]) * 0.5 ** np.arange(1, 9))
    # Each overhang is cut in two.
    cuts = np.sort(np.concatenate([edges, (edges + np.append(edges[1:], 0)) / 2, tail]))
    assert_follows(abs(values), outside, but_not=Tilted(outside, 1.06), edges=cuts)
    beyond = (
        stats.truncnorm(edges[0], np.inf) if name == "standard_normal" else stats.expon(edges[0])
    )
    assert_follows(abs(values[abs(values) > edges[0]]), beyond, but_not=Tilted(beyond, 1.15))
    if name == "standard_normal":
        assert stats.binomtest((values > 0).sum(), len(values)).pvalue > 1e-6


@pytest.mark.parametrize("name", LAWS)
def test_position_within_the_overhangs(name):
    """Pooled over all of them, where a wrong triangle or squeeze would show."""
    edges = layer_edges(name)
    words = np.random.SFC64(2).random_raw(1_000_000) | np.uint64(SLOTS - 1)
    values = abs(getattr(randlab.Sampler(Scripted(words.tolist())), name)(300_000))
    knots = np.append(0, edges[::-1])
    outside = OutsideLayers(LAWS[name], edges)
    for pieces in (slice(0, 2), slice(2, -3), slice(-4, None)):
        ends = knots[pieces]
        eighths = ends[:-1, None] + np.diff(ends)[:, None] * np.linspace(0, 1, 9)
        expected = np.diff(outside.cdf(eighths)).sum(axis=0)
        found = np.diff(np.searchsorted(np.sort(values), eighths)).sum(axis=0)
        assert stats.chisquare(found, expected * found.sum() / expected.sum()).pvalue > 1e-6
        assert stats.chisquare(found).pvalue < 1e-6
