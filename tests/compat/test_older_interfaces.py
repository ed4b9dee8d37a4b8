"""RandomState, randlab.random and Random keep the conventions of their originals."""

import copy
import pickle
import random
import warnings
from collections import Counter
from fractions import Fraction
from itertools import permutations

import numpy as np
import pytest
from goodness import LEVEL, assert_follows
from processes import run_python
from scipy import stats

import randlab

CALLS = """
    rand(); rand(2, 3); rand(0); rand(-1); rand(2.5); randn(); randn(4); random_sample(())
    random(3); randint(5); randint(2, 5, 3); randint(5, dtype="u1"); randint(2, dtype=bool)
    randint(5.7); randint([1, 2], 9); randint(0); randint(0, size=0); randint(300, dtype="u1")
    randint(3, size=()); randint(3, dtype=float); random_integers(6); tomaxint(2); bytes(5)
    choice(5); choice(5, ()); choice(["a", "b"]); choice([1.5, 2], 3, p=[0.5, 0.5])
    choice([[1, 2]]); choice(3, 4, False); choice(2, p=[1, 1]); choice([]); choice(0, 0)
    choice([None]); choice(np.array(4), 2); permutation(4); permutation([[1], [2]])
    permutation("ab"); permutation(2.5); shuffle([1, 2]); shuffle((1, 2)); shuffle(np.array(1))
    uniform(3, 1); uniform(high=[2, 3]); uniform(0, np.inf); normal(scale=-1)
    normal([0, 1], size=3); normal(0, 1, 2, 3); normal(dtype="f"); normal(np.nan)
    standard_exponential(3); standard_exponential(3, "f"); standard_gamma(2); weibull(2, 3)
    weibull(2, scale=3); pareto(2, size=2); beta(0, 1); triangular(0, 2, 1); poisson(); poisson(-1)
    poisson([1, 2]); binomial(10.0, 0.5); binomial(5, 0.5, (2, 2)); geometric(0); zipf(2)
    hypergeometric(3, 4, 2); hypergeometric(3, 4, 0); hypergeometric(3, 4, [1, 2]); logseries(1)
    negative_binomial(2, 0.5); multinomial(5, [0.5, 0.5], 2); multinomial(5, [[1.0]])
    dirichlet([1, 2]); dirichlet([1, 0]); multivariate_normal([0, 0], np.eye(2), 3)
    multivariate_normal([0, 0], [[1, 2], [2, 1]]); multivariate_normal([[0]], [[1]]); seed(-1)
    seed(2**32); seed(0.5); seed([]); seed([[1, 2], [3, 4]]); seed(np.uint8(3)); seed([1, 2])
"""
STANDARD_CALLS = """
    random(); getrandbits(0); getrandbits(64); getrandbits(-1); getrandbits(1.0); randbytes(3)
    getrandbits(np.int8(70)) > 0; uniform(1, 2); uniform(Fraction(1), 2); uniform("a", 1)
    randint(1, 1); randint(2, 1); randint(0, 2**80); randint(-2**63, 2**63 - 1)
    randint(np.int64(1), 3); randrange(5); randrange(0); randrange(0, 10, 2); randrange(5, step=2)
    randrange(1.5); choice("ab"); choice([]); choice({1}); choice(np.arange(3)); gauss()
    gauss(sigma=-1); normalvariate(mu=1, sigma=0); expovariate(-2); expovariate(0)
    gammavariate(0, 1); gammavariate(2, 3); betavariate(1, 2); shuffle([]); shuffle((1, 2))
    shuffle(bytearray(3)); sample("abc", 2); sample(range(10**18), 70); sample([1], 2)
    sample({1}, 1); sample([1, 2], 3, counts=[2, 2]); sample([], k=0); choices("ab", k=2)
    lognormvariate(0, 1); triangular(); seed("a"); seed(1.5); seed(-7); seed([1])
    seed(b"a", version=1)
"""


def listed(calls):
    return [call.strip() for call in calls.replace("\n", ";").split(";") if call.strip()]


def behaviour(rng, call):
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            value = eval(f"rng.{call}", {"rng": rng, "np": np, "Fraction": Fraction})
        except Exception as error:
            return type(error), str(error)
    kinds = {each.category for each in caught}
    return type(value), np.shape(value), getattr(value, "dtype", None), kinds


@pytest.mark.parametrize("call", listed(CALLS))
def test_random_state_behaves_as_numpys(call):
    assert behaviour(randlab.RandomState(1), call) == behaviour(np.random.RandomState(1), call)


@pytest.mark.parametrize("call", listed(STANDARD_CALLS))
def test_random_behaves_as_the_standard_one(call):
    assert behaviour(randlab.Random(1), call) == behaviour(random.Random(1), call)


def test_random_state_has_the_samplers_values():
    ours, sampler = randlab.RandomState(5), randlab.default_rng(5)
    assert (ours.randn(9) == sampler.standard_normal(9)).all()
    assert (ours.randint(3, 9, 50) == sampler.integers(3, 9, 50)).all()
    assert (ours.gamma(2, scale=3, size=50) == sampler.gamma(2, 3, 50)).all()
    assert (ours.choice(9, 4, False) == sampler.choice(9, 4, False)).all()
    assert randlab.default_rng(ours).bit_generator is ours._bit_generator


def mixed(rng):
    return [rng.randint(9, dtype="u4"), rng.randn(), *rng.uniform(2, 1, 3), *rng.poisson(9, 500)]


@pytest.mark.parametrize("make", [int, randlab.MINSTD, np.random.MT19937, np.random.PCG64])
def test_states_copies_and_pickles_replay(make):
    rng = randlab.RandomState(make(3))
    rng.note = "kept"
    mixed(rng)
    states = rng.get_state(), rng.get_state(legacy=False)
    twins = copy.deepcopy(rng), pickle.loads(pickle.dumps(rng))
    expected = mixed(rng)
    for twin in twins:
        assert (type(twin), twin.note, mixed(twin)) == (randlab.RandomState, "kept", expected)
    for state in states:
        rng.set_state(state)
        assert mixed(rng) == expected


def test_seeding_again_and_numpys_own_states():
    rng = randlab.RandomState()
    rng.set_state(np.random.RandomState(7).get_state())
    assert rng.rand() == np.random.RandomState(7).rand()
    rng.seed(4)
    assert mixed(rng) == mixed(randlab.RandomState(4)) != mixed(randlab.RandomState(5))
    with pytest.raises(ValueError, match="state must be"):
        rng.set_state(np.random.PCG64(1).state)
    lent = randlab.RandomState(randlab.MINSTD(1, a=48271))
    lent.seed(2)
    assert lent.rand() == randlab.Sampler(randlab.MINSTD(2, a=48271)).random()


def test_the_module_has_numpys_names_and_a_stream_of_its_own():
    assert set(np.random.__all__) <= set(randlab.random.__all__)
    assert randlab.random.default_rng is randlab.default_rng
    before = np.random.get_state()[1].copy(), np.random.get_state()[2]
    randlab.random.seed(8)
    assert mixed(randlab.random) == mixed(randlab.RandomState(8))
    np.testing.assert_equal(np.random.get_state()[1:3], before)
    script = "import sys, randlab; print('randlab._older' in sys.modules)"
    assert run_python("-c", script).strip() == "False"


def every_method(rng):
    rng.shuffle(items := list(range(9)))
    return (
        rng.random(),
        rng.randint(1, 6),
        rng.gauss(),
        items,
        rng.getrandbits(99),
        rng.choices(items),
    )


def test_random_replays():
    rng = randlab.Random("a seed")
    rng.randint(1, 6)
    state, twins = rng.getstate(), [copy.copy(rng), pickle.loads(pickle.dumps(rng))]
    expected = every_method(rng)
    with pytest.raises(ValueError, match="another generator"):
        rng.setstate(random.Random(1).getstate())
    rng.setstate(state)
    assert [every_method(each) for each in (rng, *twins)] == [expected] * 3
    assert every_method(randlab.Random(3)) == every_method(randlab.Random(-3))
    assert len({randlab.Random(seed).random() for seed in (0, 1, 2**200, "1", None)}) == 5


def test_a_subclass_of_random_feeds_the_other_methods():
    class Half(randlab.Random):
        def __init__(self, unused, more):
            super().__init__()

        def random(self):
            return 0.5

    assert Half(1, 2).uniform(0, 8) == 4
    del (broken := randlab.Random(1))._driver
    with pytest.raises(TypeError, match="not made by"):
        broken.random()


@pytest.mark.parametrize(
    ("call", "law", "wrong"),
    [
        ("uniform(3, 1)", stats.uniform(1, 2), stats.uniform(1, 2.02)),
        ("gauss(1, 2)", stats.norm(1, 2), stats.norm(1, 2.04)),
        ("expovariate(4)", stats.expon(0, 0.25), stats.expon(0, 0.255)),
        ("gammavariate(0.5, 2)", stats.gamma(0.5, 0, 2), stats.gamma(0.51, 0, 2)),
        ("betavariate(2, 5)", stats.beta(2, 5), stats.beta(2.04, 5)),
        ("randint(-3, 40)", stats.randint(-3, 41), stats.randint(-3, 42)),
        ("randrange(44)", stats.randint(0, 44), stats.randint(0, 45)),
        ("choice(range(44))", stats.randint(0, 44), stats.randint(0, 45)),
        ("getrandbits(5)", stats.randint(0, 32), stats.randint(0, 33)),
        ("getrandbits(70) / 2**70", stats.uniform(), stats.uniform(0, 1.01)),
    ],
)
def test_the_laws_of_random(call, law, wrong):
    values = eval(f"[rng.{call} for _ in range(400_000)]", {"rng": randlab.Random(2)})
    assert_follows(values, law, but_not=wrong)


def test_every_ordered_sample_is_as_likely():
    rng = randlab.Random(3)
    counts = Counter(tuple(rng.sample("abcde", 3)) for _ in range(60_000))
    assert counts.keys() == set(permutations("abcde", 3))
    assert stats.chisquare([*counts.values()]).pvalue > LEVEL
