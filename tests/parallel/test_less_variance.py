"""Pairs, Sobol points and controls: the estimates, against the same statistics done by hand."""

import pickle
from functools import partial

import numpy as np
import pytest
import trials
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats
from trials import Recorded, Serial

from randlab.parallel import monte_carlo

SAMPLINGS = ["random", "antithetic", "sobol"]
every_sampling = pytest.mark.parametrize("sampling", SAMPLINGS)
run = partial(monte_carlo, seed=1, executor=Serial())


def units_of(chunks, sampling):
    """The means of what is independent, from the outcomes of each chunk."""
    if sampling == "sobol":
        return np.hstack([x.reshape(32, -1, *x.shape[1:]) for x in chunks]).mean(axis=1)
    together = 2 if sampling == "antithetic" else 1
    return np.concatenate([x.reshape(together, -1, *x.shape[1:]).mean(axis=0) for x in chunks])


def with_powers(rng, count):
    """Two outcomes, and two controls whose means are 1/3 and 1/5."""
    u, v = rng.random((count, 2)).T
    return np.column_stack([np.exp(u + v / 4), np.cos(u * v), u**2, u**4])


@every_sampling
def test_the_standard_error_comes_from_the_independent_units(sampling):
    f = Recorded(with_powers)
    result = run(f, 4096, sampling=sampling, chunk_size=512)
    units, outcomes = units_of(f.chunks, sampling), np.concatenate(f.chunks)
    assert result.n == len(outcomes) == 4096
    assert_allclose(result.mean, outcomes.mean(axis=0), rtol=1e-14)
    assert_allclose(result.stderr, stats.sem(units), rtol=1e-9)
    assert_allclose(result.variance_reduction, (stats.sem(outcomes) / stats.sem(units)) ** 2)


@every_sampling
def test_controls_give_the_intercept_of_a_regression(sampling):
    f = Recorded(with_powers)
    result = run(f, 256, sampling=sampling, controls=[1 / 3, 1 / 5], chunk_size=64)
    units = units_of(f.chunks, sampling)
    x, y = np.column_stack([np.ones(len(units)), units[:, 2:] - [1 / 3, 1 / 5]]), units[:, :2]
    coefficients, squares, *_ = np.linalg.lstsq(x, y)
    variance = squares / (len(x) - 3) * np.linalg.inv(x.T @ x)[0, 0]
    left_out = np.array(
        [np.linalg.lstsq(np.delete(x, i, 0), np.delete(y, i, 0))[0][0] for i in range(len(x))]
    )
    jackknife = np.square(left_out - coefficients[0]).sum(axis=0) * (1 - 1 / len(x))
    variance = np.maximum(variance, jackknife)
    shorter_side = np.abs(np.subtract(result.interval(0.9), result.mean)).min(axis=0)
    student = stats.t.isf(0.05, len(x) - 3) * result.stderr
    assert shorter_side[1] == pytest.approx(student[1])
    assert (shorter_side > 0.999999 * student).all()
    assert_allclose(result.mean, coefficients[0], rtol=1e-12)
    assert_allclose(result.stderr, np.sqrt(variance), rtol=1e-7)
    plain = stats.sem(np.concatenate(f.chunks)[:, :2])
    assert_allclose(result.variance_reduction, plain**2 / variance, rtol=1e-6)


def test_a_long_run_with_controls_keeps_no_trials():
    f = Recorded(trials.path_and_its_end)
    result = run(f, 2**16 + 1, controls=[0], chunk_size=5000)
    y, x = np.concatenate(f.chunks).T
    line = stats.linregress(x, y)
    assert_allclose([result.mean, result.stderr], [line.intercept, line.intercept_stderr], 1e-10)
    assert np.mean(result.interval()) == pytest.approx(result.mean, rel=1e-14)


def test_the_factors_of_the_textbook_example():
    """exp(U) has the variance 0.24204, a pair's mean 0.0039125, and 0.0039402 is left by U."""

    def f(rng, count):
        u = rng.random(count)
        return np.column_stack([np.exp(u), u])

    assert run(f, 10**5, sampling="antithetic").variance_reduction[0] == pytest.approx(30.9, 0.03)
    controlled = run(f, 10**5, controls=[0.5])
    assert controlled.variance_reduction == pytest.approx(61.4, 0.03)
    assert type(controlled.mean) is type(controlled.interval()[0]) is float
    assert run(f, 2**12, sampling="sobol").variance_reduction[0] > 128**2 / 2


@every_sampling
@pytest.mark.parametrize(
    ("useless", "mean"),
    [
        (lambda x: 0 * x, 0),
        (lambda x: 0 * x + 0.1, 0.3 - 0.2),
        (lambda x: x, 1 / 3),
        (lambda x: 5 - 0.7 * x, 5 - 0.7 / 3),
        (lambda x: (x * 3).astype(np.float32), 1),
        (lambda x: (x + 0.1) - x, 0.1),
    ],
)
def test_a_constant_or_collinear_control_does_no_harm(sampling, useless, mean):
    def f(rng, count, extra=True):
        y, _, x, _ = with_powers(rng, count).T
        return np.column_stack([y, x, useless(x)][: 2 + extra])

    one = run(partial(f, extra=False), 1024, sampling=sampling, controls=1 / 3)
    both = run(f, 1024, sampling=sampling, controls=[1 / 3, mean])
    assert both.mean == pytest.approx(one.mean, abs=one.stderr / 1000)
    assert both.stderr == pytest.approx(one.stderr, rel=0.001)


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_a_control_that_pairs_cancel_does_no_harm(dtype):
    def f(rng, count):
        z = rng.normal(size=count)
        return np.column_stack([np.exp(z), 0.1 + z / 3]).astype(dtype)

    alone = run(f, 10**5, sampling="antithetic")
    result = run(f, 10**5, sampling="antithetic", controls=[0.1])
    assert_allclose([result.mean, result.stderr], [alone.mean[0], alone.stderr[0]], rtol=1e-12)


@every_sampling
def test_a_perfect_control_gives_the_exact_mean_and_stops(sampling):
    def f(rng, count):
        x = rng.random(count) ** 2
        return np.column_stack([1 + 0.3 * x, x])

    result = run(f, 10**7, sampling=sampling, controls=[1 / 3], atol=1e-9)
    low, high = result.interval()
    assert result.converged
    assert low < 1.1 < high


@every_sampling
@pytest.mark.parametrize("scale", [1e-200, 1e100])
def test_units_and_offsets_change_nothing(sampling, scale):
    options = {"n": 1024, "sampling": sampling, "chunk_size": 256}
    expected = run(with_powers, controls=[1 / 3, 1 / 5], **options)
    result = run(
        lambda rng, count: with_powers(rng, count) * [scale, 1, 1, scale] + [0, 1e6, 1e3, 0],
        controls=[1 / 3 + 1e3, scale / 5],
        **options,
    )
    assert_allclose(result.mean, expected.mean * [scale, 1] + [0, 1e6], rtol=1e-11)
    assert_allclose(result.stderr, expected.stderr * [scale, 1], rtol=1e-5)


def test_each_row_of_an_outcome_may_have_controls_of_its_own():
    def f(rng, count):
        return with_powers(rng, count)[:, [[0, 2], [1, 3]]]

    result = run(f, 1000, controls=[[1 / 3], [1 / 5]])
    for row, mean in enumerate([1 / 3, 1 / 5]):
        alone = run(lambda rng, count, row=row: f(rng, count)[:, row], 1000, controls=[mean])
        assert_allclose([result.mean[row], result.stderr[row]], [alone.mean, alone.stderr])


def test_many_controls_get_more_replicates():
    def f(rng, count):
        u = rng.random((count, 40))
        return np.column_stack([np.exp(u.mean(axis=1)), u])

    result = run(f, 2**12, sampling="sobol", controls=[0.5] * 40)
    assert abs(result.mean - (40 * np.expm1(1 / 40)) ** 40) < 4 * result.stderr
    assert result.variance_reduction > 100


@every_sampling
def test_a_wrong_mean_of_a_control_warns(sampling):
    with pytest.warns(RuntimeWarning, match=r"control 1 has the mean 0\.\d+ .* gives 0\.25"):
        run(with_powers, 10**4, sampling=sampling, controls=[1 / 3, 1 / 4])


@pytest.mark.parametrize(
    ("sampling", "n", "chunk_size", "used"),
    [
        ("antithetic", 1001, 33, 1000),
        ("antithetic", 10, 1, 10),
        ("sobol", 2, None, 2),
        ("sobol", 63, 10, 63),
        ("sobol", 1000, 7, 62 * 16),
        ("sobol", 5000, 200, 39 * 128),
        ("sobol", 10**6, None, 61 * 2**14),
        ("sobol", 2**18, 2**20, 2**18),
    ],
)
def test_n_is_rounded_down_and_chunks_keep_to_their_size(sampling, n, chunk_size, used):
    f = Recorded(trials.uniform)
    result = run(f, n, sampling=sampling, chunk_size=chunk_size)
    assert result.n == len(np.unique(np.concatenate(f.chunks))) == used
    assert max(map(len, f.chunks)) <= max(chunk_size or 2**16, 2)


def test_sobol_points_do_not_depend_on_the_chunks():
    results = [run(with_powers, 3000, sampling="sobol", chunk_size=size) for size in (None, 9, 200)]
    for result in results[1:]:
        assert_allclose([result.mean, result.stderr], [results[0].mean, results[0].stderr], 1e-10)


def test_sobol_chunks_start_small_and_stay_small_for_wide_draws():
    narrow, wide = Recorded(trials.uniform), Recorded(lambda rng, n: rng.random((n, 64))[:, 0])
    for f in (narrow, wide):
        run(f, 2**15, sampling="sobol")
    assert [len(x) for x in narrow.chunks] == [2**power for power in (10, 10, 11, 12, 13, 14)]
    assert [len(x) for x in wide.chunks] == [1024] * 2 + [2048] + [4096] * 7


@every_sampling
@pytest.mark.parametrize("controls", [None, [0.0]])
def test_a_target_stops_it_with_an_interval_that_meets_it(sampling, controls, capsys):
    f = Recorded(trials.path_and_its_end)
    options = {"sampling": sampling, "controls": controls, "chunk_size": 512, "in_flight": 1}
    result = run(f, 1e12, atol=0.02, level=0.99, progress=True, **options)
    reach = np.abs(np.subtract(result.interval(0.99), result.mean)).max()
    assert result.converged is True
    assert 0.012 < reach <= 0.02
    assert result.n <= sum(map(len, f.chunks)) <= 1.5 * result.n
    assert "trials" in capsys.readouterr().err
    assert run(f, 2048, atol=1e-5, progress=True, **options).converged is False
    assert "100%" in capsys.readouterr().err


def test_an_outcome_that_pairs_cancel_stops_soon():
    result = run(lambda rng, count: rng.normal(size=count), 1e9, sampling="antithetic", atol=3e-4)
    assert (result.converged, result.n, result.mean) == (True, 2**16, pytest.approx(0))
    assert result.variance_reduction > 1e25


@every_sampling
def test_a_constant_is_exact(sampling):
    result = run(lambda rng, count: np.full(count, 0.1), 5000, sampling=sampling, chunk_size=600)
    assert (result.interval(), result.stderr, result.variance_reduction) == ((0.1, 0.1), 0, 1)


def test_a_pickled_result_keeps_its_interval():
    result = run(lambda rng, count: rng.random((count, 2)) < [0.001, 0.3], 1000, sampling="sobol")
    assert_array_equal(pickle.loads(pickle.dumps(result)).interval(0.9), result.interval(0.9))


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({"sampling": "halton"}, ValueError, "sampling must be one of 'random', 'antithetic'"),
        ({"sampling": "antithetic", "n": 3}, ValueError, "n must be at least 4"),
        ({"controls": [0, 0], "n": 3}, ValueError, "n must be at least 4"),
        ({"controls": [np.nan]}, ValueError, "controls must be finite"),
        ({"controls": "mean"}, TypeError, "controls must be the controls' known means"),
        ({"controls": [0] * 4}, ValueError, r"shape \(count, m \+ 4\).* not \(100, 4\)"),
        ({"controls": [[0], [0]]}, ValueError, r"shape \(count, 2, m \+ 1\)"),
        ({"controls": [0], "f": trials.uniform}, ValueError, r"not \(100,\)"),
        ({"sampling": "sobol", "n": 1e12}, ValueError, "n must be at most"),
    ],
)
def test_bad_input(arguments, error, message):
    with pytest.raises(error, match=message):
        run(**{"f": with_powers, "n": 100, **arguments})
