"""The `rng` that `f` gets with pairs and Sobol points: what it serves, and what it refuses."""

import copy
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest
from goodness import assert_follows
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from trials import parameters_of

import randlab
from randlab import distributions, methods
from randlab._rows.points import AntitheticPoints, Replay, SobolPoints
from randlab._rows.sampler import PointSampler
from randlab.parallel import monte_carlo
from randlab.sampler import UNIVARIATE

COUNT = 64
LAW_CASES = runpy.run_path(Path(__file__).parents[1] / "distributions" / "law_cases.py")["CASES"]
both_samplings = pytest.mark.parametrize("sampling", ["antithetic", "sobol"])


def on_points(sampling="sobol", count=COUNT):
    if sampling == "sobol":
        return PointSampler(Replay(SobolPoints(np.uint64([1, 2]), range(count // 2))))
    return PointSampler(Replay(AntitheticPoints(randlab.default_rng(1), count)))


def coordinates(width, sampling="sobol", count=COUNT):
    return on_points(sampling, count).random((count, width))


@pytest.mark.parametrize("name", UNIVARIATE)
def test_every_univariate_method_inverts_the_next_coordinates(name):
    u = coordinates(4)
    rng, parameters = on_points(), parameters_of(name)
    plain = randlab.Sampler(randlab.UserBitGenerator(lambda n: u[:, 1:3].ravel(), uniforms=True))
    first = rng.random(COUNT)
    drawn = getattr(rng, name)(**parameters, size=(COUNT, 2))
    expected = getattr(plain, name)(**parameters, size=(COUNT, 2), method="inversion")
    assert_array_equal(drawn, expected, strict=True)
    assert_array_equal([first, rng.random(COUNT)], u.T[[0, 3]])


@both_samplings
def test_parameters_may_depend_on_earlier_draws(sampling):
    rng, twin = on_points(sampling), on_points(sampling)
    rate = stats.gamma.ppf(twin.random(COUNT), 2.5)
    claims = stats.poisson.ppf(twin.random(COUNT), 3 * rate)
    sizes = stats.beta.ppf(twin.random((COUNT, 2)), claims[:, None] + 1, [2, 5])
    drawn = rng.poisson(3 * rng.gamma(2.5, size=COUNT))
    assert_array_equal(drawn, claims)
    assert_allclose(rng.beta(drawn[:, None] + 1, [2, 5]), sizes, rtol=1e-10)


def test_the_second_half_mirrors_the_first():
    first, second = coordinates(3, "antithetic").reshape(2, -1)
    assert_array_equal(first, randlab.default_rng(1).random(first.size))
    assert_array_equal(second, 1 - first)


def test_an_engine_that_gives_0_makes_no_infinite_mirror_image():
    zeros = randlab.Sampler(randlab.UserBitGenerator(lambda n: [0]))
    low, high = PointSampler(Replay(AntitheticPoints(zeros, 2))).normal(size=2)
    assert -low == high == pytest.approx(stats.norm.isf(2.0**-53))


@pytest.mark.parametrize("order", "CF")
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_out_dtype_and_nan_parameters_leave_each_cell_its_coordinate(order, dtype):
    loc = np.where(np.arange(COUNT) % 5 == 0, np.nan, 1.0)[:, None]
    out = np.empty((COUNT, 3), dtype, order)
    assert on_points().normal(loc, [1, 2, 3], out=out) is out
    assert_allclose(out, stats.norm.ppf(coordinates(3), loc, [1, 2, 3]), rtol=1e-6)
    assert_allclose(on_points().random(out=out), coordinates(3), atol=1e-7)


@pytest.mark.parametrize(
    ("low", "high", "options"),
    [
        (-3, 4, {"dtype": np.int8}),
        (1, 6, {"endpoint": True}),
        (-(2**40), 2**41, {}),
        (0, 2**64, {"dtype": np.uint64}),
        (-(2**63), 2**63 - 1, {"endpoint": True}),
        (np.arange(COUNT), np.where(np.arange(COUNT) % 2, 100, 2**50), {}),
    ],
)
def test_integers_of_any_range_are_quantiles(low, high, options):
    drawn = on_points().integers(low, high, COUNT, **options)
    span = np.array(high, float) - low + options.get("endpoint", 0)
    assert drawn.dtype == options.get("dtype", np.int64)
    assert (np.abs(drawn - (low + coordinates(1)[:, 0] * span - 0.5)) <= 0.5 + span / 2**31).all()


def test_the_last_digits_of_wide_integers_vary():
    drawn = on_points(count=4096).integers(3 * 2**61, size=4096)
    assert stats.chisquare(np.bincount(drawn % 48)).pvalue > 1e-6


def test_choice():
    u = coordinates(2)
    assert_array_equal(on_points().choice(10**9, (COUNT, 2)), np.floor(u * 10**9))
    expected = np.where(u < 0.25, "b", "d")
    for chances in ({"p": [0, 0.25, 0, 0.75]}, {"weights": [0, 1, 0, 3]}):
        assert_array_equal(on_points().choice(list("abcd"), (COUNT, 2), **chances), expected)
    rows = np.arange(12).reshape(4, 3)
    assert_array_equal(on_points().choice(rows, COUNT), rows[(4 * u[:, 0]).astype(int)])
    with pytest.raises(ValueError, match="p must sum to 1"):
        on_points().choice(2, COUNT, p=[0.5, 0.6])


@pytest.mark.parametrize("method", [None, "cholesky", "eigh", "svd"])
@pytest.mark.parametrize(
    "cov", [[[4, 1, 0], [1, 2, -1], [0, -1, 1]], np.ones((3, 3)), np.diag([1e-20, 1, 1e20])]
)
def test_multivariate_normal_is_a_linear_map_with_that_covariance(cov, method):
    mean = np.sqrt(np.diag(cov)) * [1, 2, 3]
    drawn = on_points().multivariate_normal(mean, cov, COUNT, method=method)
    units = np.sqrt(np.diag(cov))
    factor, misfit, *_ = np.linalg.lstsq(stats.norm.ppf(coordinates(3)), (drawn - mean) / units)
    assert_allclose(factor.T @ factor, cov / np.outer(units, units), atol=1e-9)
    assert misfit.max() < 1e-20


def test_the_first_coordinates_carry_the_most_variance():
    times = np.arange(1.0, 9)
    cov = np.minimum.outer(times, times)
    drawn = on_points().multivariate_normal(np.zeros(8), cov, COUNT)
    factor = np.linalg.lstsq(stats.norm.ppf(coordinates(8)), drawn)[0]
    assert_allclose(factor.T @ factor, cov)
    most = np.linalg.eigvalsh(cov)[::-1].cumsum()
    assert (np.square(factor).sum(axis=1).cumsum() > 0.98 * most).all()


def test_stacks_give_each_trial_its_own_law():
    scale = np.arange(1.0, COUNT + 1)[:, None]
    drawn = on_points().multivariate_normal(scale * [1, 2], np.square(scale)[..., None] * np.eye(2))
    assert_allclose(drawn, scale * stats.norm.ppf(coordinates(2), [1, 2]), atol=1e-12)
    gammas = stats.gamma.ppf(coordinates(2), scale * [1, 2])
    assert_allclose(on_points().dirichlet(scale * [1, 2]), gammas / gammas.sum(1, keepdims=True))


def test_dirichlet():
    count = 2**15
    drawn = on_points("antithetic", count).dirichlet([0.5, 0, 2, 3], count)[: count // 2]
    assert_follows(drawn[:, 2], stats.beta(2, 3.5), but_not=stats.beta(2.15, 3.5))
    assert not drawn[:, 1].any()
    assert_allclose(on_points().dirichlet([1e-4] * 4, (COUNT, 2)).sum(axis=-1), 1)
    with pytest.raises(ValueError, match="alpha"):
        on_points().dirichlet([1, -1], COUNT)


@pytest.mark.parametrize("case", LAW_CASES, ids=lambda case: type(case.law).__name__)
def test_every_law_has_its_mean_probability_below_the_median(case):
    law = case.law
    median = law.ppf(0.5)
    result = monte_carlo(
        lambda rng, count: law.sample((count, 2), rng) <= median, 2048, seed=1, sampling="sobol"
    )
    assert_allclose(result.mean, law.cdf(median), atol=0.012)


@pytest.mark.parametrize(
    ("draw", "law"),
    [
        (lambda rng, size: stats.norm(1, 2).rvs(size, rng), stats.norm(1, 2)),
        (lambda rng, size: stats.weibull_min(2).rvs(size, rng), stats.weibull_min(2)),
        (lambda rng, size: np.random.default_rng(rng).normal(size=size), stats.norm()),
        (lambda rng, size: methods.Inversion(np.sqrt).sample(size, rng), stats.beta(2, 1)),
        (lambda rng, size: distributions.Normal(1, 2).sample(size, rng), stats.norm(1, 2)),
    ],
)
def test_libraries_that_call_its_methods_get_quantiles(draw, law):
    assert_allclose(draw(on_points(), (COUNT, 3)), law.ppf(coordinates(3)))


@both_samplings
def test_a_saved_state_or_a_copy_gives_common_random_numbers(sampling):
    rng = on_points(sampling)
    rng.normal(size=COUNT)
    state, twin = rng.bit_generator.state, copy.deepcopy(rng)
    first = rng.normal(size=COUNT)
    assert (rng.normal(size=COUNT) != first).all()
    rng.bit_generator.state = state
    assert_array_equal([rng.normal(size=COUNT), twin.normal(size=COUNT)], [first, first])


def refused(f, match, sampling, n=256, **options):
    with pytest.raises(ValueError, match=match) as caught:
        monte_carlo(f, n, seed=1, sampling=sampling, **options)
    assert "'random'" in str(caught.value)


SERVED = {*UNIVARIATE, "choice", "multivariate_normal", "dirichlet", "bit_generator"}
SERVED |= {"categorical", "multivariate_t", "brownian"}


@pytest.mark.parametrize(
    "name", sorted(name for name in set(dir(randlab.Sampler)) - SERVED if name[0] != "_")
)
def test_any_other_method_is_refused_by_name(name):
    refused(lambda rng, count: getattr(rng, name)(count), rf"cannot serve rng\.{name}\.", "sobol")


@both_samplings
@pytest.mark.parametrize(
    ("f", "match"),
    [
        (lambda rng, n: [rng.random() for _ in range(n)], r"rng\.random with the shape \(\)"),
        (lambda rng, n: rng.normal(size=(3, n)).sum(0), r"rng\.normal with the shape \(3, 256\)"),
        (lambda rng, n: rng.normal([1, 2]), "first axis of each draw must be count, here 256"),
        (lambda rng, n: rng.integers(2**40, size=2 * n), r"rng\.integers with the shape"),
        (lambda rng, n: rng.choice(3), r"rng\.choice with the shape"),
        (lambda rng, n: rng.dirichlet([1, 1]), r"rng\.dirichlet with the shape"),
        (lambda rng, n: rng.multivariate_normal([0], [[1]], 3), "multivariate_normal with the"),
        (lambda rng, n: rng.choice(n, n, replace=False), "choice with replace=False"),
        (lambda rng, n: rng.normal(size=n, method="polar"), "normal with method='polar'"),
        (lambda rng, n: rng.choice(3, n, method="alias"), "choice with method='alias'"),
        (lambda rng, n: np.random.Generator(rng.bit_generator).normal(size=n), "bit_generator"),
        (lambda rng, n: randlab.Sampler(rng.bit_generator).random(n), "bit_generator"),
        (lambda rng, n: np.random.Generator.random(rng, n), "bit_generator"),
        (lambda rng, n: rng.normal(np.nan, size=n) + rng.bit_generator.random_raw(), "bit_gen"),
        (lambda rng, n: methods.AliasTable([1, 2]).sample(n, rng), "AliasTable"),
        (lambda rng, n: randlab.Sampler.draws(rng, "normal")(n), "spawn"),
        (lambda rng, n: rng.bit_generator.spawn(1), "spawn"),
        (lambda rng, n: type(rng.bit_generator)(np.random.SeedSequence(1)), "spawn"),
    ],
)
def test_a_call_that_cannot_be_served_is_named(f, match, sampling):
    refused(f, match, sampling)


@both_samplings
def test_trials_along_the_second_axis_are_refused_even_in_a_square(sampling):
    def walk_of_256_steps(rng, count):
        return rng.normal(size=(256, count)).sum(axis=0) ** 2

    refused(walk_of_256_steps, r"shape \(256, 2\)", sampling)
    square = monte_carlo(lambda rng, n: rng.random((n, 256)).mean(axis=1), 256, sampling=sampling)
    assert square.mean == pytest.approx(0.5, abs=0.01)


def test_compiled_code_that_takes_no_lock_is_refused_afterwards(monkeypatch):
    def f(rng, count):
        interface = rng.bit_generator.ctypes
        return [interface.next_double(interface.state) for _ in range(count)]

    monkeypatch.setattr(sys, "unraisablehook", lambda report: None)
    refused(f, "compiled code", "sobol")


def test_past_the_greatest_dimension():
    def f(rng, count):
        rng.random((count, stats.qmc.Sobol.MAXDIM - 1))
        return rng.normal(size=(count, 2))

    refused(f, r"rng\.normal: Sobol points have 21,201 dimensions.* 21,202", "sobol", n=4)


@both_samplings
def test_an_error_carries_the_rng_of_its_chunk(sampling):
    def f(rng, count):
        x = rng.normal(size=count)
        if x.max() > 3.5:
            raise OverflowError(x)
        return x

    with pytest.raises(OverflowError) as caught:
        monte_carlo(f, 2**16, seed=1, sampling=sampling, chunk_size=64)
    assert caught.value.chunk > 0
    assert_array_equal(caught.value.rng.normal(size=64), caught.value.args[0])
