"""Latin hypercubes, kept outcomes, their statistics, and steady_state."""

import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from scipy import signal, stats

import randlab
from randlab import monte_carlo, steady_state

SAMPLINGS = ["random", "antithetic", "sobol", "lhs"]


def kept(f, n, **keywords):
    return monte_carlo(f, n, **{"seed": 1, "keep": True} | keywords)


def uniforms(rng, count):
    return rng.random((count, 3))


def test_each_hypercube_has_one_trial_in_each_stratum():
    result = kept(uniforms, 10_000, sampling="lhs")
    strata = np.floor(250 * result.outcomes).reshape(40, 250, 3)
    assert (np.sort(strata, axis=1) == np.arange(250)[:, None]).all()
    assert result.n == 10_000
    assert (result.variance_reduction > 10**4).all()


def test_hypercubes_leave_what_is_not_additive_as_it_is():
    """Poor permutations would tie the dimensions together, and add variance."""

    def products(rng, count):
        u = rng.random((count, 9)) - 0.5
        return np.column_stack(
            [u[:, 1:] * u[:, :-1], np.sin(40 * u[:, 1:]) * np.sin(40 * u[:, :-1])]
        )

    for strata in (37, 256, 2000):
        result = monte_carlo(products, 600 * strata, seed=2, sampling="lhs", chunk_size=strata)
        assert (abs(result.mean) < 5 * result.stderr).all()
        assert result.variance_reduction.mean() == pytest.approx(1, abs=0.1)


def test_hypercubes_with_controls_and_a_target():
    def f(rng, count):
        x, y = rng.random((count, 2)).T
        return np.column_stack([np.exp(x * y), x * y])

    result = kept(f, 10**8, sampling="lhs", controls=[0.25], atol=5e-4)
    assert result.converged
    assert result.mean == pytest.approx(1.3179021514544038, abs=1e-3)
    assert result.outcomes.shape == (result.n,)


@pytest.mark.parametrize("sampling", SAMPLINGS)
def test_outcomes_come_in_one_order(sampling):
    results = []
    for workers in (1, 3):
        with ThreadPoolExecutor(workers) as pool:
            results.append(kept(uniforms, 5000, sampling=sampling, chunk_size=300, executor=pool))
    first, second = results
    assert (first.outcomes == second.outcomes).all()
    assert first.outcomes.mean(axis=0) == pytest.approx(first.mean, rel=1e-12)
    plain = monte_carlo(uniforms, 5000, seed=1, sampling=sampling, chunk_size=300)
    assert (plain.mean == first.mean).all()


def test_a_work_array_that_f_reuses_is_copied():
    work = np.empty(100)
    with ThreadPoolExecutor(1) as pool:
        result = kept(lambda rng, count: rng.random(out=work), 1000, chunk_size=100, executor=pool)
    assert np.unique(result.outcomes).size == 1000


def test_values_shapes_and_pickles():
    result = pickle.loads(pickle.dumps(kept(uniforms, 20_000)))
    x, quantile = result.outcomes, pickle.loads(pickle.dumps(result.quantile(0.99)))
    assert (quantile.value == np.quantile(x, 0.99, axis=0, method="inverted_cdf")).all()
    assert quantile.stderr == pytest.approx([(0.99 * 0.01 / 20_000) ** 0.5] * 3, rel=0.4)
    assert (quantile.interval(0.99)[0] < quantile.interval(0.5)[0]).all()
    assert result.tail_mean(0.9).value == pytest.approx(np.sort(x, axis=0)[-2000:].mean(axis=0))
    mean = result.statistic(lambda x: x.mean(axis=0))
    assert mean.stderr == pytest.approx(result.stderr, rel=0.3)


def test_warnings_and_misuse():
    result = kept(lambda rng, count: rng.exponential(size=count), 2000)
    with pytest.warns(RuntimeWarning, match="only 0 outcomes lie beyond") as caught:
        assert result.quantile(0.9999).interval()[1] == np.inf
    assert caught[0].filename == __file__
    with pytest.warns(RuntimeWarning, match="a few"):
        result.tail_mean(0.999)
    with pytest.warns(RuntimeWarning, match="a few"):
        result.statistic(np.max)
    with pytest.warns(RuntimeWarning, match="number of outcomes"):
        result.statistic(np.sum)
    for q in (0, 1, 99, np.nan, [0.5]):
        with pytest.raises(ValueError, match="q must"):
            result.quantile(q)
    with pytest.raises(ValueError, match="keep=True"):
        monte_carlo(uniforms, 100).tail_mean(0.5)
    with pytest.raises(ValueError, match="read-only"):
        result.outcomes.sort()


def normal(rng, count):
    return rng.standard_normal((count, 4)).sum(axis=1) / 2


def uniform(rng, count):
    return randlab.math.ndtr(normal(rng, count))


FAMILIES = {
    "normal": (normal, stats.norm()),
    "one draw": (lambda rng, count: rng.exponential(size=count), stats.expon()),
    "gamma": (lambda rng, count: rng.exponential(size=(count, 3)).sum(axis=1), stats.gamma(3)),
    "lognormal": (lambda rng, count: np.exp(normal(rng, count)), stats.lognorm(1)),
    "pareto 4.5": (lambda rng, count: uniform(rng, count) ** (-1 / 4.5), stats.pareto(4.5)),
    "pareto 2.2": (lambda rng, count: uniform(rng, count) ** (-1 / 2.2), stats.pareto(2.2)),
    "ties": (lambda rng, count: rng.poisson(2, (count, 3)).sum(axis=1), stats.poisson(6)),
}


def questions(law):
    def shortfall(q):
        value = law.ppf(q)
        if hasattr(law, "pmf"):
            return value + law.sf(np.arange(value, 200)).sum() / (1 - q)
        return law.expect(lb=value) / (1 - q)

    return {
        "median": (lambda r: r.quantile(0.5), law.median()),
        "quantile 0.99": (lambda r: r.quantile(0.99), law.ppf(0.99)),
        "quantile 0.997": (lambda r: r.quantile(0.997), law.ppf(0.997)),
        "tail mean 0.9": (lambda r: r.tail_mean(0.9), shortfall(0.9)),
        "tail mean 0.99": (lambda r: r.tail_mean(0.99), shortfall(0.99)),
        "std": (lambda r: r.statistic(np.std), law.std()),
    }


def verdict(answer, truth):
    with warnings.catch_warnings(record=True, action="always") as caught:
        low, high = answer().interval()
    return low <= truth <= high, bool(caught)


def assert_covers_or_warns(verdicts, label):
    """Silent misses are at most 8%, and at least 2% unless it warns. Chance gets 3 deviations."""
    covers, warns = np.transpose(verdicts)
    slack = 3 * (0.05 / len(covers)) ** 0.5
    figures = f"{label}: covers {covers.mean():.3f}, warns {warns.mean():.2f}"
    figures += f", silent misses {np.mean(~covers & ~warns):.3f}"
    print(figures)
    assert np.mean(~covers & ~warns) <= 0.08 + slack, figures
    assert np.mean(covers & ~warns) <= 0.98 + slack / 2, figures
    return warns.mean()


def check_coverage(family, sampling, n, runs):
    f, law = FAMILIES[family]
    asked = questions(law)
    with ThreadPoolExecutor(1) as pool:
        results = (kept(f, n, seed=seed, sampling=sampling, executor=pool) for seed in range(runs))
        found = [[verdict(lambda: ask(r), truth) for ask, truth in asked.values()] for r in results]  # noqa: B023
    for name, verdicts in zip(asked, np.swapaxes(found, 0, 1), strict=True):
        warned = assert_covers_or_warns(verdicts, f"{family}, {sampling}, {n}, {name}")
        if family == "normal" and name in ("quantile 0.99", "tail mean 0.9", "std"):
            assert warned < 0.05, "ordinary outcomes must not warn"


@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("family", ["normal", "lognormal"])
def test_coverage(family, sampling):
    check_coverage(family, sampling, 4096, 150)


@pytest.mark.long
@pytest.mark.parametrize("n", [4096, 32768])
@pytest.mark.parametrize("sampling", SAMPLINGS)
@pytest.mark.parametrize("family", FAMILIES)
def test_coverage_in_full(family, sampling, n):
    check_coverage(family, sampling, n, 600)


def queue(rng, n, load=0.9):
    """The waits in an M/M/1 queue that starts empty."""
    walk = np.append(0, np.cumsum(rng.exponential(1, n) - rng.exponential(1 / load, n)))
    return walk - np.minimum.accumulate(walk)


def memory(rng, n):
    return signal.lfilter([1], [1, -0.9], rng.normal(size=n), zi=[30])[0]


SERIES = {
    "queue": (queue, 9),
    "light queue": (lambda rng, n: queue(rng, n, 0.5), 1),
    "memory": (memory, 0),
    "independent": (lambda rng, n: rng.lognormal(size=n), np.exp(0.5)),
}


def check_series(name, n, runs):
    make, mean = SERIES[name]
    rng = randlab.default_rng(3)
    verdicts = [verdict(lambda: steady_state(make(rng, n)), mean) for _ in range(runs)]
    warned = assert_covers_or_warns(verdicts, f"{name}, {n}")
    assert warned < 0.15 or n < (10**6 if name == "queue" else 10**5)


@pytest.mark.parametrize(("name", "n"), [("queue", 5000), ("queue", 10**5), ("memory", 10**5)])
def test_steady_state_coverage(name, n):
    check_series(name, n, 200)


@pytest.mark.long
@pytest.mark.parametrize("n", [300, 3000, 10**4, 30_000, 10**5, 300_000, 10**6])
@pytest.mark.parametrize("name", SERIES)
def test_steady_state_coverage_in_full(name, n):
    check_series(name, n, 600)


def test_steady_state_warnings_and_misuse():
    rng = randlab.default_rng(4)
    for message, series in [
        ("drifts", queue(rng, 10**5, load=1.05)),
        ("drifts", rng.normal(np.linspace(0, 0.2, 10**5))),
        ("too short|drifts", queue(rng, 2000)),
        ("too short|drifts", rng.random(10)),
        ("does not vary", np.ones(1000)),
    ]:
        with pytest.warns(RuntimeWarning, match=message):
            steady_state(series)
    for series in ([1, 2], np.ones((20, 20)), [np.nan] * 20):
        with pytest.raises(ValueError, match="series must"):
            steady_state(series)
    x = memory(rng, 10**5)
    assert 10 < steady_state(x).warmup < 3000
    assert steady_state(x * 1e200).stderr == pytest.approx(steady_state(x + 1e6).stderr * 1e200)


def test_the_picture_of_outcomes():
    from matplotlib.figure import Figure

    result = kept(FAMILIES["lognormal"][0], 10**5)
    ax = randlab.plot.outcomes(result, [0.5, 0.999], Figure().add_subplot())
    assert [line.get_xdata()[0] for line in ax.lines] == [
        result.quantile(q).value for q in (0.5, 0.999)
    ]
    assert ax.get_xlim()[1] > result.quantile(0.999).interval()[1]
    with pytest.raises(ValueError, match="one outcome"):
        randlab.plot.outcomes(kept(uniforms, 100))
