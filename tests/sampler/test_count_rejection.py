"""The one hat for Poisson, binomial and hypergeometric laws, and the kernel's use of it."""

import itertools

import mpmath
import numpy as np
import pytest
from scipy import special
from scripted import Scripted

import randlab

SIGNS = (1, -1, -1, 1)
CENTRE = 0.497
SQUEEZED = 0.42


def cell_means(first, column_share, row_share):
    """A share of 0 leaves cells out: both for a Poisson law, and the row's for a binomial one."""
    across = [1, 1 / column_share - 1] if column_share else [1]
    down = [1, 1 / row_share - 1] if row_share else [1]
    return [first * x * y for y in down for x in across]


class Hat:
    def __init__(self, means):
        s = float(sum(1 / mean for mean in means) ** -0.5)
        self.s, self.a, self.b = s, 0.062 * s - 0.045, 2.537 * s + 1.083
        self.area, self.squeeze = 2.82 * s + 1.4, 2.605 * s - 2.85

    def transform(self, u):
        return (2 * self.a / (0.5 - abs(u)) + self.b) * u + CENTRE

    def slope(self, u):
        return self.a / (0.5 - abs(u)) ** 2 + self.b

    def size_of_uniform(self, x):
        distance = abs(x - CENTRE)
        middle = 2 * self.a + self.b / 2 + distance
        return distance / (middle + np.sqrt(middle**2 - 2 * self.b * distance))


SHARES = list(itertools.combinations_with_replacement([0.5, 0.45, 0.35, 0.2, 0.05, 0], 2))


@pytest.mark.parametrize("shares", SHARES)
def test_the_law_lies_between_the_squeeze_and_the_hat(shares):
    """The deviation d runs over the reals, which covers every fractional part of the mean."""
    for first in 16 * np.geomspace(1, 1e7, 40) ** np.linspace(0.3, 1, 40):
        means = cell_means(first, *shares)
        hat = Hat(means)
        d = np.linspace(max(-first, -12 * hat.s), 14 * hat.s, 3000)
        log_law = 0
        for mean, sign in zip(means, SIGNS, strict=False):
            count = np.maximum(mean + sign * d, 0)
            log_law += (count + 0.5) * np.log(mean) - mean - special.gammaln(count + 1)
        law = np.exp(log_law) * (2 * np.pi) ** (len(means) / 2)
        ends = hat.size_of_uniform(np.array([d, d + 1]))
        nearest = np.where((d < CENTRE) & (d + 1 > CENTRE), 0, ends.min(axis=0))
        assert 0.97 < (law * hat.slope(ends.max(axis=0))).max() / hat.area < 1
        assert (law * hat.slope(nearest))[nearest <= SQUEEZED].min() > hat.squeeze


def word_of(uniform):
    return int(uniform * 2**51) << 13


@pytest.mark.parametrize(
    ("name", "arguments", "cells"),
    [
        ("poisson", (16.25,), (16.25, 0, 0)),
        ("poisson", (20_000.5,), (20_000.5, 0, 0)),
        ("poisson", (9e18,), (9e18, 0, 0)),
        ("binomial", (33, 0.5), (16.5, 0.5, 0)),
        ("binomial", (2**62, 0.25), (2**60, 0.25, 0)),
        ("hypergeometric", (32, 32, 32), (16, 0.5, 0.5)),
        ("hypergeometric", (2**60, 3 * 2**60, 2**59), (2**57, 0.125, 0.25)),
    ],
)
@pytest.mark.parametrize("u", [-0.4765, -0.45, -0.41, -0.2, 0.001, 0.3, 0.419, 0.46, 0.48])
def test_a_trial_is_accepted_with_the_exact_probability(name, arguments, cells, u):
    with mpmath.workdps(50):
        means = cell_means(mpmath.mpf(cells[0]), *cells[1:])
        hat = Hat(means)
        k = int(mpmath.floor(means[0] + hat.transform(u)))
        chance = hat.slope(u) / hat.area
        for mean, sign in zip(means, SIGNS, strict=False):
            count = mean + sign * (k - means[0])
            chance *= mean**count * mpmath.exp(-mean) * mpmath.rgamma(count + 1)
            chance *= mpmath.sqrt(2 * mpmath.pi * mean)

    def first_trial(v):
        engine = Scripted([word_of(u + 0.5), word_of(v)])
        value = getattr(randlab.Sampler(engine), name)(*arguments)
        return value if engine.used == 2 else None

    assert first_trial(chance * (1 - 1e-10) - 1e-15) == k
    assert first_trial(chance * (1 + 1e-10) + 1e-15) is None
