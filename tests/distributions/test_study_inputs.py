"""Joint, Compound, multivariate_t, brownian and arrivals, alone and under each kind of sampling."""

import copy
import pickle
import tracemalloc
from itertools import islice

import numpy as np
import pytest
from goodness import assert_follows
from scipy import stats

import randlab
from randlab.distributions import (
    Beta,
    Binomial,
    Choice,
    Compound,
    Exponential,
    Gamma,
    Geometric,
    Integers,
    Joint,
    Lognormal,
    NegativeBinomial,
    Normal,
    Poisson,
    Truncated,
    Uniform,
    ZeroInflated,
)  # fmt: skip

LAWS = {"a": Gamma(2.5), "b": Beta(2, 5), "c": Lognormal(0, 2)}
SPEARMAN = np.array([[1, 0.6, -0.3], [0.6, 1, 0.2], [-0.3, 0.2, 1]])


@pytest.mark.parametrize("df", [None, 0.3, 1, 4, 1e6])
def test_joint_reaches_the_rank_correlation_and_keeps_its_laws(df):
    x = Joint(LAWS, SPEARMAN, df=df).sample(10**6, rng=1)
    assert np.abs(stats.spearmanr([*x.values()], axis=1).statistic - SPEARMAN).max() < 0.005
    assert_follows(x["a"], stats.gamma(2.5), but_not=stats.gamma(2.52))
    assert_follows(x["c"], stats.lognorm(2), but_not=stats.lognorm(2.02))


@pytest.mark.parametrize("df", [None, 3])
def test_joint_extremes_come_together_as_the_copula_says(df):
    matrix = [[1, 0.5], [0.5, 1]]
    u = Joint([Uniform()] * 2, correlation=matrix, df=df).sample(10**6, rng=2)
    law = stats.multivariate_t([0, 0], matrix, df or 1e6, seed=0)
    corner = stats.t.ppf(0.01, df or np.inf)
    chance = law.cdf([corner] * 2, maxpts=10**6)
    for count in ((u < 0.01).all(axis=1).sum(), (u > 0.99).all(axis=1).sum()):
        assert abs(count - 1e6 * chance) < 5 * (1e6 * chance) ** 0.5


def test_joint_forms():
    pair = Joint({"n": Poisson(3), "x": Truncated(Normal(), 0)}, [[1, -1], [-1, 1]], df=4)
    x, one = pair.sample((5, 400), rng=3), pair.sample(rng=3)
    assert (x["n"].dtype, x["x"].shape, type(one["n"])) == (np.int64, (5, 400), int)
    assert (np.diff(x["n"].ravel()[x["x"].argsort(None)]) <= 0).all()
    assert pickle.loads(pickle.dumps(pair)) == pair
    assert Joint([Normal()]).sample(0).shape == (0, 1)


@pytest.mark.parametrize(
    ("message", "keywords"),
    [
        ("spearman is impossible:", {"spearman": [[1, 0.9, -0.9], [0.9, 1, 0.9], [-0.9, 0.9, 1]]}),
        ("impossible for this copula", {"spearman": 1.5 * np.eye(3) - 0.5}),
        ("symmetric", {"correlation": np.tri(3)}),
        ("diagonal", {"correlation": 2 * np.eye(3)}),
        ("shape", {"spearman": np.eye(2)}),
        ("not both", {"spearman": np.eye(3), "correlation": np.eye(3)}),
        ("df must", {"df": 0}),
    ],
)
def test_joint_refusals(message, keywords):
    with pytest.raises(ValueError, match=message):
        Joint(LAWS, **keywords)


def test_compound_sums_with_known_laws():
    x = Compound(Geometric(0.2), Exponential()).sample(10**6, rng=4)
    assert_follows(x, stats.expon(0, 5), but_not=stats.expon(0, 5.05))
    thinned = Compound(Poisson(6), Binomial(1, 0.25))
    assert_follows(thinned.sample(10**6, rng=4), stats.poisson(1.5), but_not=stats.poisson(1.515))
    assert [thinned.moment(k) for k in range(6)] == pytest.approx(
        [stats.poisson.moment(k, 1.5) for k in range(6)]
    )
    nested = Compound(Binomial(2, 1), thinned)
    assert (nested.mean(), nested.var(), type(nested.sample(rng=1))) == (3, 3, int)
    assert pickle.loads(pickle.dumps(nested.draws(1)))(5).dtype == np.int64


def test_a_compound_sum_takes_bounded_memory():
    total = Compound(Integers(10**7, 10**7 + 1), Binomial(1, 1))
    tracemalloc.start()
    sums = total.sample(3, rng=5)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert sums.tolist() == [10**7] * 3
    assert peak < 2**21


def test_compound_refusals():
    for count in (Gamma(2), Integers(-1, 3), 3):
        with pytest.raises(ValueError, match="count must be a law of whole numbers"):
            Compound(count, Normal())
    with pytest.raises(OverflowError, match="64-bit"):
        Compound(Binomial(4, 1), Choice([2**62])).sample(rng=1)


@pytest.mark.parametrize("df", [0.05, 3, 1e4])
def test_multivariate_t(df):
    shape = np.array([[1, 2], [2, 5]])
    x = randlab.default_rng(6).multivariate_t([0, 0], shape, df, 10**6) @ [1, -1] / 2**0.5
    assert_follows(x, stats.t(df), but_not=stats.t(df * 0.97, 0, 1.02))


def test_multivariate_t_forms():
    rng = randlab.default_rng(7)
    for message, arguments in {
        "df must": (np.eye(2), 0),
        "shape must": ([[1, 2], [2, 1]], 3),
    }.items():
        with pytest.raises(ValueError, match=message):
            rng.multivariate_t([0, 0], *arguments)
    normal = randlab.default_rng(7).multivariate_normal([1, 2], np.eye(2))
    assert rng.multivariate_t([1, 2], np.eye(2), np.inf) == pytest.approx(normal)
    assert rng.multivariate_t([1, 2], np.eye(2), [3, 4, 5]).shape == (3, 2)
    assert (rng.multivariate_t([1, 2], np.diag([1, 0]), 1e-5, 100)[:, 1] == 2).all()


TIMES = np.array([0, 0.1, 0.5, 0.5, 2, 2.01, 7])
SAMPLINGS = ["random", "antithetic", "sobol", "lhs"]


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_brownian_covariances(sampling):
    def products(rng, count):
        w = rng.brownian(TIMES, count)
        assert (w[:, 0] == 0).all()
        return w[:, 1:, None] * w[:, None, 1:]

    result = randlab.monte_carlo(products, 2**18, seed=8, sampling=sampling)
    assert (abs(result.mean - np.minimum.outer(TIMES, TIMES)[1:, 1:]) < 5 * result.stderr).all()
    assert (result.stderr < 0.03 * result.mean).all()


def test_the_bridge_cuts_the_variance_of_an_average():
    dates = np.arange(1, 253) / 252

    def asian(rng, count):
        prices = 100 * np.exp(0.03 * dates + 0.2 * rng.brownian(dates, count))
        return np.maximum(prices.mean(axis=1) - 100, 0)

    assert randlab.monte_carlo(asian, 2**16, seed=9, sampling="sobol").variance_reduction > 200


@pytest.mark.parametrize("times", [[1, 0.5], [-1, 2], [np.nan], [np.inf], [[1.0]], 1])
def test_bad_times(times):
    with pytest.raises(ValueError, match="times must"):
        randlab.default_rng(1).brownian(times)


CLAIM = Truncated(Lognormal(0, 0.5), 1)
TOTAL = Compound(NegativeBinomial(10, 0.2), ZeroInflated(CLAIM, 0.1))
INPUTS = Joint([CLAIM, Poisson(3)], [[1, 0.5], [0.5, 1]], df=5)


def study(rng, size):
    parts = TOTAL.sample(size, rng), CLAIM.sample(size, rng), INPUTS.sample(size, rng)
    t = rng.multivariate_t([1, 2], [[2, 1], [1, 2]], 6, size)
    return np.column_stack([*parts, t, rng.brownian([1, 2], size)])


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_the_inputs_under_each_sampling(sampling):
    def f(rng, count):
        x = study(rng, count)
        return np.column_stack([x[:, :6], (x[:, 0] - TOTAL.mean()) ** 2])

    result = randlab.monte_carlo(f, 2**15, seed=10, sampling=sampling)
    means = TOTAL.mean(), CLAIM.mean(), CLAIM.mean(), 3, 1, 2, TOTAL.var()
    low, high = result.interval(1 - 1e-6)
    assert ((low <= means) & (means <= high)).all()


def test_the_inputs_on_keys_do_not_depend_on_their_company():
    streams, ids = randlab.Streams(11), np.arange(3000)
    whole = study(streams[ids], None)
    for part in (ids[::-1], ids[7:8], ids[810:830]):
        np.testing.assert_array_equal(study(streams[part], None), whole[part])
    with pytest.raises(ValueError, match=r"rng\.poisson"):
        streams[ids].arrivals([1], [0, 1])


RATES, EDGES = np.array([0, 30, 0, 5.0]), np.array([1, 9, 12, 20, 25.0])


def test_arrivals_have_exponential_gaps_in_summed_rate():
    t = randlab.default_rng(12).arrivals(RATES, EDGES, repeat=True).until(24 * 8000)
    days, hours = np.divmod(t - 1, 24)
    assert RATES[EDGES.searchsorted(hours + 1, "right") - 1].all()
    sums = np.append(0, np.cumsum(RATES * np.diff(EDGES)))
    gaps = np.diff(days * sums[-1] + np.interp(hours + 1, EDGES, sums))
    assert_follows(gaps, stats.expon(), but_not=stats.expon(0, 1.01))


def test_arrivals_are_one_sequence_however_they_are_taken():
    rng = randlab.default_rng(13)
    whole = randlab.default_rng(13).arrivals(RATES, EDGES, True).until(2000)
    calls = rng.arrivals(RATES, EDGES, True)
    assert rng.random() == randlab.default_rng(13).random()
    taken = [*islice(calls, 3), *calls.until(10), *calls.until(5), *islice(calls, 700)]
    for twin in (pickle.loads(pickle.dumps(calls)), copy.copy(calls), calls):
        assert [*taken, *twin.until(2000)] == whole.tolist()


def test_arrivals_end_and_skip_gaps():
    rng = randlab.default_rng(14)
    assert list(rng.arrivals([0], [0, 1], repeat=True)) == []
    assert rng.arrivals(0, [0, np.inf]).until(np.inf).size == 0
    assert 60 < len(list(rng.arrivals([50, 0, 50], [0, 1, 1e12, 1e12 + 1]))) < 140
    assert 60 < rng.arrivals([100], [0, 1]).until(np.inf).size < 140
    assert next(rng.arrivals([1e-12, 0], [0, 1, 2], repeat=True)) > 1e6
    with pytest.raises(ValueError, match="t must leave"):
        rng.arrivals(1, [0, np.inf]).until(np.inf)
    for arguments in (([-1], [0, 1]), ([1], [1, 0]), ([1, 2], [0, 1]), ([1], [0, np.inf], True)):
        with pytest.raises(ValueError, match=r"(rates|edges) must"):
            rng.arrivals(*arguments)
