import pickle

import numpy as np
import pytest
from goodness import assert_follows
from scipy import stats

from randlab.methods import AliasTable


@pytest.mark.parametrize("log", [False, True])
def test_law(log):
    law, k = stats.binom(2000, 0.3), np.arange(2001)
    table = AliasTable(law.logpmf(k) - 5000 if log else 1e308 * law.pmf(k), log=log)
    np.testing.assert_allclose(table.probabilities, law.pmf(k), rtol=1e-9, atol=1e-300)
    assert_follows(table.sample(10**6, rng=1), law, but_not=stats.binom(2000, 0.3002))


def test_zero_weights_are_never_drawn():
    weights = np.zeros(10**6, np.float32)
    weights[[3, 500_000, 999_998]] = 1e-40
    assert set(AliasTable(weights).sample(10_000, rng=2)) == {3, 500_000, 999_998}


def test_values():
    assert AliasTable([0, 1], ["tails", "heads"]).sample() == "heads"
    assert AliasTable([5], [[1, 2]]).sample((1, 2)).tolist() == [[[1, 2], [1, 2]]]


def test_pickle():
    table = AliasTable([1, 2, 3])
    copy = pickle.loads(pickle.dumps(table))
    np.testing.assert_array_equal(copy.sample(100, rng=3), table.sample(100, rng=3))


@pytest.mark.parametrize("weights", [[], [[1]], 1, [0, 0], [1, -1], [1, np.nan], [1, np.inf]])
def test_bad_weights(weights):
    with pytest.raises(ValueError, match="weights must be"):
        AliasTable(weights)


def test_values_must_match_the_weights():
    with pytest.raises(ValueError, match="one for each weight"):
        AliasTable([1, 2], ["only"])
