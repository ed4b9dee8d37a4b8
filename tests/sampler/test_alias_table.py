"""The probabilities that an alias table holds, read off exactly."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from scipy import stats
from scripted import Scripted

import randlab
from randlab._native import sampling

UNITS = 2**63


def units_of(table):
    slots = len(table)
    units = [0] * slots
    for slot, entry in enumerate(table.tolist()):
        threshold, alias = divmod(entry, slots)
        units[slot] += threshold
        units[alias] += UNITS // slots - threshold
    return units


@given(st.lists(st.floats(0, allow_infinity=False) | st.floats(0, 1), min_size=1).filter(any))
@example([1.7e308] * 3)
@example([5e-324, 0.0, 1e-323])
@example([1.0, 1e-18, 0.0])
@example([1.0] * 8)
@example([2.0, 1.0, 1.0, 0.0])
def test_each_index_has_its_share(weights):
    units, total = units_of(sampling.alias_table(weights)), sum(map(Fraction, weights))
    assert not any(units[len(weights) :])
    for index, weight in enumerate(weights):
        share = Fraction(weight) / total * UNITS
        rounding = (UNITS if index == np.argmax(weights) else share) * Fraction(1, 2**50)
        assert abs(units[index] - share) <= (1 + rounding if weight else 0)


@pytest.mark.parametrize(
    ("name", "arguments", "law"),
    [
        ("poisson", (4.0,), stats.poisson(4)),
        ("poisson", (1000.0,), stats.poisson(1000)),
        ("poisson", (1e-12,), stats.poisson(1e-12)),
        ("binomial", (400, 0.7), stats.binom(400, 0.7)),
        ("hypergeometric", (300, 500, 200), stats.hypergeom(800, 300, 200)),
        ("negative_binomial", (0.3, 0.1), stats.nbinom(0.3, 0.1)),
        ("geometric", (0.3,), stats.geom(0.3)),
        ("logseries", (0.9,), stats.logser(0.9)),
    ],
)
def test_a_tabulated_law_can_give_every_value_that_a_word_resolves(name, arguments, law):
    first_word_of_every_slot = range(0, 2**64, 2**51)
    draw = getattr(randlab.Sampler(Scripted(first_word_of_every_slot)), name)
    reached = set(draw(*arguments, size=len(first_word_of_every_slot)).tolist())
    chances = law.pmf(np.arange(2000))
    assert set(np.flatnonzero(chances > 1.01 / UNITS)) <= reached
    assert reached <= set(np.flatnonzero(chances > 0))
