"""How often 95% intervals hold the true mean."""

import numpy as np
import pytest
from scipy import special, stats
from trials import Serial

from randlab.parallel import monte_carlo

# Among thousands of runs on a rare event, some see none.
pytestmark = pytest.mark.filterwarnings("ignore:.*the outcome was 0 in all")
SAMPLINGS = ["random", "antithetic", "sobol"]


def smooth(rng, shape):
    u = rng.random(shape)
    return np.exp(u * rng.random(shape)), u * u


def skewed(rng, shape):
    z = rng.normal(size=shape)
    return np.exp(z / 2), z * z


def in_circle(rng, shape):
    u = rng.random(shape)
    return u * u + rng.random(shape) ** 2 < 1, u * u


def below_a_bound(rng, shape):
    return rng.random(shape) < 0.3, rng.random(shape) ** 2


def rare(rng, shape):
    u = rng.random(shape)
    return u + rng.random(shape) < 0.06, u * u


# Each gives an outcome and a control, with these means.
MEANS = {
    smooth: (special.expi(1) - np.euler_gamma, 1 / 3),
    skewed: (np.exp(1 / 8), 1),
    in_circle: (np.pi / 4, 1 / 3),
    below_a_bound: (0.3, 1 / 3),
    rare: (0.06**2 / 2, 1 / 3),
}
# Each takes a few thousand trials.
TARGETS = {
    skewed: {"random": 0.025, "antithetic": 0.01, "sobol": 0.003},
    in_circle: {"random": 0.015, "antithetic": 0.013, "sobol": 0.006},
}


def coverage(case, sampling, controlled, seeds, copies=(), **options):
    """Each run estimates as many independent copies of the mean as `copies` says."""
    mean, control_mean = MEANS[case]

    def f(rng, count):
        columns = case(rng, (count, *copies))
        return np.stack(columns, axis=-1) if controlled else columns[0]

    controls = [control_mean] if controlled else None
    options |= {"sampling": sampling, "controls": controls, "executor": Serial(), "in_flight": 1}
    low, high = np.stack([monte_carlo(f, seed=seed, **options).interval() for seed in seeds], 1)
    return ((low <= mean) & (mean <= high))[low < high].mean()  # the others warn


def every_mode(test):
    test = pytest.mark.parametrize("sampling", SAMPLINGS)(test)
    return pytest.mark.parametrize("controlled", [False, True])(test)


def assert_honest(share, case, sampling, controlled, margin=0.0):
    # Pairs that cancel nearly all of an outcome cannot tell it from one with a hidden jump.
    is_cautious = case is rare or (case, sampling, controlled) == (skewed, "antithetic", True)
    assert 0.93 - margin <= share <= (1 if is_cautious else 0.98 + margin)


@every_mode
@pytest.mark.parametrize("case", MEANS)
def test_coverage_quickly(case, sampling, controlled):
    share = coverage(case, sampling, controlled, [1], (1000,), n=1024, chunk_size=128)
    assert_honest(share, case, sampling, controlled, 0.015)  # twice the share's standard error


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_coverage_with_a_target_quickly(sampling):
    atol = 2 * TARGETS[skewed][sampling]
    share = coverage(skewed, sampling, False, range(200), n=1e6, atol=atol, chunk_size=256)
    assert share > 0.9


@pytest.mark.long
@every_mode
@pytest.mark.parametrize("case", MEANS)
def test_coverage(case, sampling, controlled):
    share = coverage(case, sampling, controlled, range(20), (200,), n=2000, chunk_size=256)
    assert_honest(share, case, sampling, controlled)


@pytest.mark.long
@every_mode
@pytest.mark.parametrize("case", TARGETS)
def test_coverage_with_a_target(case, sampling, controlled):
    size = None if sampling == "sobol" else 1000
    atol = TARGETS[case][sampling]
    share = coverage(case, sampling, controlled, range(800), n=1e6, atol=atol, chunk_size=size)
    assert_honest(share, case, sampling, controlled)


def intervals_of_counts(counts, n, level=0.95, values=(False, True)):
    def f(rng, count):
        return np.where(np.arange(count)[:, None] < counts, values[1], values[0])

    return monte_carlo(f, n).interval(level)


@pytest.mark.parametrize("n", [2, 10, 50, 1000, 20_000])
def test_the_exact_coverage_of_an_indicator_at_any_rate(n):
    counts = np.arange(min(n, 300) + 1)
    low, high = intervals_of_counts(counts, n)
    # Coverage is least just outside the end of some interval.
    rates = np.concatenate([low * (1 - 1e-9), high * (1 + 1e-9), [1e-12]])
    rates = rates[(rates > 0) & (rates < min(1, 200 / n if n > 300 else 1))][:, None]
    covered = (stats.binom.pmf(counts, n, rates) * ((low <= rates) & (rates <= high))).sum(axis=1)
    assert covered.min() > 0.94
    assert covered[n * rates[:, 0] < 60].min() > 0.95 - 1e-8
    assert (low >= 0).all()
    assert (high <= 1).all()


@pytest.mark.parametrize("level", [0.8, 0.999])
@pytest.mark.parametrize("count", [1, 7, 25, 39])
def test_the_interval_of_a_count_is_blakers_by_its_definition(count, level):
    n, rates = 40, np.linspace(1e-6, 1 - 1e-6, 4001)
    k = np.arange(n + 1)[:, None]
    tails = np.minimum(stats.binom.cdf(k, n, rates), stats.binom.sf(k - 1, n, rates))
    accepted = rates[(stats.binom.pmf(k, n, rates) * (tails <= tails[count])).sum(0) > 1 - level]
    interval = np.ravel(intervals_of_counts([count], n, level))
    np.testing.assert_allclose(interval, accepted[[0, -1]], atol=1 / 4000)
    scaled = np.ravel(intervals_of_counts([count], n, level, values=(-2.5, 7.5)))
    np.testing.assert_allclose(scaled, 10 * interval - 2.5)


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_an_event_that_is_never_or_always_seen(sampling):
    def f(rng, count):
        u = rng.random(count)
        return np.column_stack([u < 1e-9, u > 1e-9])

    result = monte_carlo(f, 2**12, seed=1, sampling=sampling)
    units = 2**11 if sampling == "antithetic" else 2**12
    bound = stats.binomtest(0, units).proportion_ci().high
    np.testing.assert_allclose(result.interval(), [[0, 1 - bound], [bound, 1]], atol=bound / 500)


def test_replicates_that_all_missed_a_step_do_not_claim_to_be_exact():
    def f(rng, count):
        return rng.choice([0.1, 0.25, 0.7], count, p=[0.5, 0.25001, 0.24999])

    result = monte_carlo(f, 1024, seed=1, sampling="sobol")
    low, high = result.interval()
    assert result.stderr < 1e-15
    assert low < 0.05 + 0.25 * 0.25001 + 0.7 * 0.24999 < high < low + 0.01


def test_a_target_for_a_rare_event_is_met_by_its_exact_interval():
    def f(rng, count):
        return rng.random(count) < 1e-3

    result = monte_carlo(f, 1e6, seed=1, rtol=0.6, chunk_size=500)
    assert result.converged
    assert 1.5 < result.interval()[1] / result.mean <= 1.6
