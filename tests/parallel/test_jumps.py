"""Intervals for a smooth part plus jumps plus rounding, and the warnings of `monte_carlo`."""

import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import special, stats
from trials import Serial

from randlab.parallel import monte_carlo

SAMPLINGS = ["random", "antithetic", "sobol"]
N = 4096
# Each is a quantile function, with its mean and the cdf that gives the mean of its rounded values.
SMOOTH = {
    "none": (lambda u: 0 * u, 0.0, None),
    "uniform": (lambda u: u, 0.5, stats.uniform.cdf),
    "normal": (special.ndtri, 0.0, stats.norm.cdf),
    "exponential": (lambda u: -np.log1p(-u), 1.0, stats.expon.cdf),
}
# A chance just beside k / 128 gives all 32 replicates of 128 points the same number of jumps.
# Beside 1/2 it also makes all pairs alike.
chances = st.one_of(
    st.floats(np.log(5 / N), np.log(0.5)).map(np.exp),
    st.builds(
        lambda k, events: k / 128 + events / N,
        st.sampled_from([1, 2, 6, 19, 32, 64, 96]),
        st.sampled_from([-3, -1, -0.3, 0.3, 0.5, 1, 2, 4]),
    ),
)


def outcome(smooth, chance, size, step, both_tails=False):
    """A function of a shape that also gives a control, the true mean, and the control's."""
    quantile, mean, cdf = SMOOTH[smooth]
    truth = mean
    if step and cdf:
        k = np.arange(-round(40 / step), round(40 / step))
        truth = step * k @ (cdf((k + 0.5) * step) - cdf((k - 0.5) * step))
    other = round(chance * 128) / 128 if both_tails else 0

    def draw(rng, shape):
        x, u = quantile(rng.random(shape)), rng.random(shape)
        jumps = size * (u < chance) - size * (u > 1 - other)
        return (np.round(x / step) * step if step else x) + jumps, x

    return draw, truth + size * (chance - other), mean


def coverage(draw, truth, control_mean, controlled, runs, copies, **options):
    """The share of intervals that hold the truth. An outcome that never varied must warn."""

    def f(rng, count):
        columns = draw(rng, (count, *copies))
        return np.stack(columns, axis=-1) if controlled else columns[0]

    options |= {"controls": [control_mean] if controlled else None, "executor": Serial()}
    covered = []
    for seed in range(runs):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = monte_carlo(f, seed=seed, in_flight=1, **options)
        low, high = result.interval()
        assert all("in all" in str(warning.message) for warning in caught)
        is_warned = bool(caught) & (low == high)
        covered.append((low - 1e-12 <= truth) & (truth <= high + 1e-12) | is_warned)
    return np.mean(covered)


FAMILY = {
    "smooth": st.sampled_from(list(SMOOTH)),
    "chance": chances,
    "size": st.sampled_from([0.03, 0.3, 1, 3, -10, 1000]),
    "step": st.sampled_from([0, 0, 0.01, 1 / 8.003, 1]),
    "both_tails": st.booleans(),
}


def check_family(sampling, controlled, stops, examples, least):
    @settings(max_examples=examples, derandomize=True, deadline=None, database=None)
    @given(st.fixed_dictionaries(FAMILY))
    def check(parameters):
        if stops:  # Sobol points may stop at 1,024, and no run knows of a jump that it never met.
            parameters["chance"] = max(parameters["chance"], 5 / 1024)
        case = *outcome(**parameters), controlled
        if not stops:
            assert coverage(*case, 2, (250,), n=N, sampling=sampling) >= least
            return
        with warnings.catch_warnings(action="ignore"):
            pilot = monte_carlo(
                lambda rng, n: case[0](rng, (n, 9))[0], N, seed=99, sampling=sampling
            )
        atol = max(np.median(np.diff(pilot.interval(), axis=0)) / 2, 1e-3)
        size = None if sampling == "sobol" else N
        options = {"n": 8 * N, "atol": atol, "chunk_size": size, "sampling": sampling}
        assert coverage(*case, 150 if examples < 10 else 400, (), **options) >= least

    check()


@pytest.mark.parametrize("sampling", [*SAMPLINGS, "lhs"])
@pytest.mark.parametrize("controlled", [False, True])
def test_the_family_quickly(sampling, controlled):
    check_family(sampling, controlled, stops=False, examples=10, least=0.9)
    check_family(sampling, controlled, stops=True, examples=2, least=0.86)  # of only 150 runs


@pytest.mark.long
@pytest.mark.parametrize("sampling", [*SAMPLINGS, "lhs"])
@pytest.mark.parametrize("controlled", [False, True])
@pytest.mark.parametrize("stops", [False, True])
def test_the_family(sampling, controlled, stops):
    check_family(sampling, controlled, stops, examples=40 if stops else 300, least=0.9)


@pytest.mark.parametrize("chunk_size", [None, 200, 20])
def test_a_jump_that_every_replicate_meets_equally_often(chunk_size):
    case = outcome("normal", 0.047, 1000, 0)
    assert coverage(*case, False, 1, (200,), n=N, sampling="sobol", chunk_size=chunk_size) > 0.95


@pytest.mark.parametrize("size", [0.3, 3])
def test_jumps_that_cancel_in_pairs_beside_a_control(size):
    case = outcome("exponential", 1 / 128 + 2 / N, size, 0, both_tails=True)
    assert coverage(*case, True, 1, (250,), n=N, sampling="antithetic") > 0.92


def test_pairs_that_all_tie():
    def f(rng, count):
        return rng.binomial(10, 0.4999, (count, 200))

    low, high = monte_carlo(f, 1024, seed=1, sampling="antithetic").interval()
    assert ((low < 4.999) & (high > 4.999)).mean() > 0.95
    assert monte_carlo(f, 1e6, seed=1, sampling="antithetic", atol=0.002, chunk_size=1024).n > 4096


@pytest.mark.parametrize("sampling", ["random", "antithetic"])
def test_rare_jumps_that_a_control_leaves_in_a_long_run(sampling):
    case = outcome("normal", 4 / 2**18, 1, 0)
    assert coverage(*case, True, 100, (), n=2**18, sampling=sampling) >= 0.92


@pytest.mark.parametrize("sampling", ["random", "sobol"])
@pytest.mark.parametrize("dimensions", [2, 12])
def test_a_smooth_outcome_keeps_students_interval(sampling, dimensions):
    def f(rng, count):
        return np.exp(rng.normal(size=(count, 50, dimensions)).mean(axis=-1) / 2)

    result = monte_carlo(f, 2**14, seed=1, sampling=sampling)
    assert np.median(np.diff(result.interval(), axis=0) / result.stderr) < 2 * 2.4


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("usual", [0, 1, 100])
def test_an_outcome_that_never_varied_warns(sampling, usual):
    def f(rng, count):
        return usual + 10**6 * (rng.random(count) < 1e-9)

    with pytest.warns(RuntimeWarning, match=f"the outcome was {usual} in all 4,096 trials"):
        assert monte_carlo(f, N, seed=4, sampling=sampling).interval() == (usual, usual)


@pytest.mark.parametrize("draw", [lambda rng: rng.random(), lambda rng: rng.draws("random")()])
def test_so_does_one_of_single_draws(draw):
    with pytest.warns(RuntimeWarning, match="was 0 in all"):
        monte_carlo(lambda rng, count: [5 * (draw(rng) < 1e-9) for _ in range(count)], 50, seed=1)


def with_a_zero(rng, count):
    return np.c_[rng.random(count), np.zeros(count)]


def test_a_column_that_keeps_a_run_going_is_named():
    with pytest.warns(RuntimeWarning, match="column 1 of the outcome.*an atol of inf"):
        assert not monte_carlo(with_a_zero, 1e6, seed=1, atol=0.01).converged
    with pytest.warns(RuntimeWarning, match="column 1"):
        assert monte_carlo(with_a_zero, 1e8, seed=1, atol=[0.01, np.inf]).n == 2**16


def test_a_tolerance_for_each_outcome():
    def f(rng, count):
        return rng.random((count, 2)) * [1, 1e-4]

    result = monte_carlo(f, 1e8, seed=1, atol=[1e-2, 1e-7], chunk_size=1000)
    assert 0.99e-7 < result.interval()[1][1] - result.mean[1] <= 1e-7
    assert monte_carlo(f, 1e8, seed=1, rtol=[1e-2, 1], chunk_size=1000).n < 15_000
    for atol in ([1e-3] * 3, "a", [1e-3, -1], np.inf):
        with pytest.raises((TypeError, ValueError), match="atol must"):
            monte_carlo(f, 1e4, atol=atol)


@pytest.mark.parametrize("sampling", ["random", "antithetic"])
def test_wide_trials_get_advice_on_the_chunks(sampling):
    def f(rng, count):
        return rng.random((count, 1260), dtype=np.float32)[:, 0]

    with pytest.warns(RuntimeWarning, match="1,260 values for each trial.*chunk_size=1024"):
        monte_carlo(f, 27_000, seed=1, sampling=sampling)
    monte_carlo(f, 27_000, seed=1, sampling=sampling, chunk_size=1024)


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize(
    "cov",
    [
        lambda v: np.diag([1 + v, 1]),
        lambda v: np.diag([1, 1 + v, 1, 4, 1 - v]),
        lambda v: [[1, v], [v, 1]],
        lambda v: [[1, v], [v, 100]],
        lambda v: np.eye(6) + 0.5 + np.diag([v, 0, 0, -v, 0, 0]),
        lambda v: np.kron([[1, 0.3 + v], [0.3 + v, 1]], np.ones((2, 2))),
        lambda v: (1 + v) * np.minimum.outer(np.arange(9), np.arange(9)),
    ],
)
def test_normal_vectors_move_smoothly_with_their_covariance(sampling, cov):
    def f(rng, count):
        start, vectors = rng.bit_generator.state, []
        for v in (1e-4, -1e-4):
            rng.bit_generator.state = start
            vectors.append(rng.multivariate_normal(np.zeros(len(cov(v))), cov(v), count))
        return np.abs(vectors[0] - vectors[1]).max(axis=1)

    assert monte_carlo(f, 256, seed=1, sampling=sampling).mean < 1e-3
