"""Every univariate method in a trial, with parameters that differ between lanes."""

import math

import numpy as np
import pytest
from compiled_cases import ARGUMENTS
from goodness import assert_follows
from scipy import stats
from trial_tools import STREAMS, assert_as_in_python

import randlab
from randlab.sampler import UNIVARIATE

numba = pytest.importorskip("numba")

NAMES = sorted(UNIVARIATE)
GROUPS = [NAMES[k : k + 12] for k in range(0, len(NAMES), 12)]


def call_of(name, more=""):
    """Where it can, a call whose last number depends on the lane's own `k`, which is 0 or 1."""
    values = [*map(repr, ARGUMENTS[name])]
    for i in reversed(range(len(values))):
        if isinstance(value := ARGUMENTS[name][i], int | float):
            varied = f"{value} + k" if isinstance(value, int) else f"{value} * (1 + k / 16)"
            values[i] = varied
            break
    pairs = zip(UNIVARIATE[name].parameters, values, strict=False)
    return f"rng.{name}({', '.join(f'{key}={value}' for key, value in pairs)}{more})"


def trial_of(calls):
    """Each call is in a branch, which a random share of the lanes takes."""
    lines = [f"x{i} = {call} if rng.random() < share else 0" for i, call in enumerate(calls)]
    lines = ["k = rng.integers(2)", *lines, f"return k, {', '.join(x.split()[0] for x in lines)}"]
    exec("def f(rng, share):\n    " + "\n    ".join(lines), scope := {"np": np})
    return randlab.trial(scope["f"])


@pytest.mark.parametrize("names", GROUPS, ids=lambda names: names[0])
def test_every_method(names):
    trial = trial_of([*map(call_of, names)])
    assert_as_in_python(trial, 0.5, rtol=1e-10)
    for share in (0.2, 0.9):  # Few lanes are picked out. With many, all draw.
        k, *columns = trial(1, int(4000 / share), share).T
        for name, column in zip(names, columns, strict=True):
            for value in (0, 1):
                size = (k == value).sum()
                scope = {"rng": (rng := randlab.default_rng(2)), "k": value}
                expected = eval(call_of(name, f", size={size}").replace("(, ", "("), scope)
                expected = expected * (rng.random(size) < share)
                test = stats.ks_2samp(column[k == value], expected, method="asymp")
                assert test.pvalue > 1e-6, name


@pytest.mark.parametrize("share", [0.1, 0.8, 1.0])
def test_each_lane_gets_the_law_of_its_own_parameters(share):
    @randlab.trial
    def f(rng):
        shape = math.exp(rng.uniform(-2, 4))
        return shape, rng.gamma(shape) if rng.random() < share else -1.0

    shapes, values = f(3, int(400_000 / share)).T
    levels = stats.gamma.cdf(values, shapes)[values >= 0]
    assert_follows(levels, stats.uniform(), but_not=stats.beta(1.02, 1))


def test_algorithms_and_dtypes():
    @randlab.trial
    def f(rng):
        return (
            rng.standard_normal(method="polar"),
            rng.exponential(2.0, dtype=np.float32),
            rng.integers(rng.integers(1, 3), 4, endpoint=True, dtype=np.int8),
        )

    normals, waits, integers = f(4, 20_000).T
    assert_follows(normals, stats.norm(), but_not=stats.norm(0.07))
    assert_follows(waits, stats.expon(0, 2), but_not=stats.expon(0, 2.15))
    assert (waits == waits.astype(np.float32)).all()
    assert set(integers) == {1, 2, 3, 4}


@pytest.mark.parametrize(
    "rng", [randlab.default_rng(1), STREAMS[np.arange(2000)]], ids=["plain", "ids"]
)
@pytest.mark.parametrize(
    ("call", "bad"),
    [
        ("gamma(x)", -1.0),
        ("normal(0, x)", -1.0),
        ("poisson(x)", math.nan),
        ("binomial(10, x)", 1.5),
        ("integers(int(x * 4))", 0.0),
        ("triangular(0, x, 1)", 2.0),
        ("coxian((0.5,), (x, 1.0))", -1.0),
    ],
)
def test_a_bad_parameter_counts_only_in_a_live_lane(rng, call, bad):
    source = f"""def f(rng, bad, chance):
        x = bad if rng.random() < 0.2 else 0.5
        return rng.{call} if x == 0.5 or rng.random() < chance else 0"""
    exec(source, scope := {})
    trial = randlab.trial(scope["f"])
    with pytest.raises(ValueError, match=r".") as in_python:
        eval(f"rng.{call}", {"rng": randlab.default_rng(1), "x": bad})
    with pytest.raises(ValueError, match=r".") as in_lanes:
        trial(rng, 2000, bad, 0.05)
    assert str(in_lanes.value) == str(in_python.value)
    assert np.isfinite(trial(rng, 2000, bad, 0.0)).all()


def test_nan_passes_through_as_in_python():
    @randlab.trial
    def f(rng):
        return rng.normal(0, math.nan if rng.random() < 0.3 else 1.0), rng.random()

    assert np.isnan(assert_as_in_python(f)).any()
    assert abs(np.isnan(f(1, 10_000)[:, 0]).mean() - 0.3) < 0.02


def epidemic(rng, rate):
    susceptible, infected, time = 50, 2, 0.0
    while infected:
        infections = rate * susceptible * infected / 52
        time += rng.exponential(1 / (infections + infected))
        if rng.random() * (infections + infected) < infections:
            susceptible, infected = susceptible - 1, infected + 1
        else:
            infected -= 1
    return time


def ruin(rng, rate):
    capital = 3.0
    for year in range(20):
        for _ in range(rng.poisson(rate)):
            capital -= rng.lognormal(-1.0, 0.8)
            if capital < 0:
                return year + capital / 100
        capital += 0.9
    return 20 + capital


@pytest.mark.parametrize("function", [epidemic, ruin])
def test_whole_laws_are_those_of_plain_numba(function):
    one = numba.njit(function)
    many = numba.njit(lambda rng, n: np.array([one(rng, 1.8) for _ in range(n)]))
    expected, trial = many(np.random.default_rng(1), 200_000), randlab.trial(function)
    assert stats.ks_2samp(trial(1, 200_000, 1.8), expected).pvalue > 1e-4
    assert stats.ks_2samp(trial(1, 200_000, 1.87), expected).pvalue < 1e-4


@pytest.mark.parametrize("engine", [randlab.MINSTD, randlab.MT19937, np.random.PCG64])
def test_any_engine_serves_and_moves_on(engine):
    trial, rng = randlab.trial(lambda rng: rng.random()), randlab.Sampler(engine(5))
    got = [*trial(rng, 700), *trial(np.random.Generator(rng.bit_generator), 3), rng.random()]
    assert got == [*randlab.Sampler(engine(5)).random(704)]


def test_an_id_alone_gives_its_outcome_again():
    trial, ids = randlab.trial(ruin), np.arange(1000) * 3
    outcomes = trial(STREAMS[ids], 1000, 1.8)
    for j in (outcomes.argmin(), outcomes.argmax(), 999):
        assert trial(STREAMS[[ids[j]]], 1, 1.8) == outcomes[j]
    assert (trial(STREAMS[ids[::-2]], 500, 1.8) == outcomes[::-2]).all()


def test_each_id_goes_on_where_its_trial_ended():
    @randlab.trial
    def f(rng):
        n = 1
        while rng.random() < 0.7:
            n += 1
        return n

    rng = STREAMS[np.arange(50)]
    rng.random()
    places, after = 1 + f(rng, 50), rng.random((50, 2))
    for i in range(50):
        assert (STREAMS[i].random(places[i] + 2)[-2:] == after[i]).all()
