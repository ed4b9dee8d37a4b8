"""`fit` on weighted, rounded and censored values, on timedeltas, and on very many values."""

import datetime
import json
from pathlib import Path

import numpy as np
import pytest
from law_cases import CASES
from numpy.testing import assert_allclose
from scipy import optimize, stats
from scipy.stats import CensoredData

from randlab import distributions as d
from randlab import plot

R = json.loads((Path(__file__).parent / "reference" / "censored_fits.json").read_text())
LAWS = [
    *(d.Exponential(3), d.Gamma(2.5, 2), d.Erlang(3, 2), d.Weibull(1.7, 5), d.Lognormal(1, 0.6)),
    *(d.Pareto(2.5, 9), d.Hyperexponential([0.6, 0.4], [1, 0.1]), d.Coxian(0.4, [1, 0.2])),
    *(d.Normal(5, 2), d.Logistic(5, 2), d.Laplace(5, 2), d.Gumbel(5, 2), d.Cauchy(5, 2)),
    *(d.Uniform(2, 9), d.Beta(2, 3), d.Rayleigh(3), d.Wald(3, 5), d.Power(2), d.Vonmises(0.3, 4)),
    *(d.Poisson(4), d.Geometric(0.2), d.NegativeBinomial(3, 0.4), d.Binomial(12, 0.6)),
    *(d.Integers(2, 11, endpoint=True), d.Zipf(2), d.Logseries(0.9)),
]
LAWS += [
    case.law
    for case in CASES
    if hasattr(case.law, "fit") and type(case.law) not in {*map(type, LAWS), d.Bernoulli}
]
every_family = pytest.mark.parametrize("truth", LAWS, ids=lambda law: type(law).__name__)


def values(law):
    return np.hstack(list(law.parameters.values()))


def from_r(name):
    """A sample of R's as CensoredData, with its weights by kind."""
    low, high, weight = (np.array(column, dtype=float) for column in R["data"][name].values())
    left, right, exact = np.isnan(low), np.isnan(high), low == high
    inside = ~(left | right | exact)
    data = CensoredData(
        low[exact], left=high[left], right=low[right], interval=np.c_[low, high][inside]
    )
    kinds = {"uncensored": exact, "left": left, "right": right, "interval": inside}
    return data, {kind: weight[chosen] for kind, chosen in kinds.items()}


@pytest.mark.parametrize("fit", R["fits"], ids=lambda fit: f"{fit['law']}-{fit['data']}")
def test_against_survreg_and_fitdistrplus(fit):
    data, weights = from_r(fit["data"])
    law = d.LAWS[fit["law"]].fit(data, weights=weights)
    assert_allclose(values(law), fit["parameters"], rtol=1e-5)
    (ranked,) = d.rank_fits(data, [fit["law"]], weights=weights, resolution=0)
    assert ranked.log_likelihood == pytest.approx(fit["log_likelihood"], abs=1e-7)


def test_rounded_values_are_the_intervals_that_r_was_given():
    x, weights = np.array(R["data"]["rounded"]["high"]) - 0.5, R["data"]["rounded"]["weight"]
    for fit in (fit for fit in R["fits"] if fit["data"] == "rounded"):
        if fit["law"] in ("Weibull", "Lognormal", "Gamma"):
            law = d.LAWS[fit["law"]].fit(x, weights=weights, resolution=1)
            assert_allclose(values(law), fit["parameters"], rtol=1e-5)
            (ranked,) = d.rank_fits(x, [fit["law"]], weights=weights)
            assert ranked.log_likelihood == pytest.approx(fit["log_likelihood"], abs=1e-7)


def test_the_empirical_cdf_is_that_of_survfit():
    from matplotlib.figure import Figure

    x, levels = plot.cdf(from_r("right")[0], ax=Figure().add_subplot()).lines[0].get_data()
    times, survival = R["kaplan_meier"].values()
    assert_allclose(1 - levels[np.searchsorted(x, times, side="right") - 1], survival, atol=1e-10)


def assert_is_a_maximum(law, truth, log_likelihood):
    """No law nearby is more likely, and neither is the true one."""
    best = log_likelihood(law)
    assert best >= log_likelihood(truth) - 1e-9
    for name, value in law.parameters.items():
        for sign in (-1, 1):
            nudged = value + sign if isinstance(value, int) else value * (1 + sign * 1e-3)
            try:
                neighbour = type(law)(**law.parameters | {name: nudged})
            except ValueError:
                continue
            if name != "endpoint":
                assert log_likelihood(neighbour) < best + 1e-3


@every_family
def test_every_family_fits_censored_values(truth):
    x = truth.sample(400, rng=1)
    low, high = truth.ppf([0.15, 0.8])
    exact = x[(x > low) & (x <= high)]
    data = CensoredData(
        exact, left=np.full((x <= low).sum(), low), right=np.full((x > high).sum(), high)
    )

    def log_likelihood(law):
        with np.errstate(divide="ignore"):
            tails = (x <= low).sum() * np.log(law.cdf(low)) + (x > high).sum() * np.log(
                law.sf(high)
            )
        return law.log_likelihood(exact) + tails

    assert_is_a_maximum(type(truth).fit(data), truth, log_likelihood)


@pytest.mark.parametrize("truth", [law for law in LAWS if not law.discrete], ids=str)
def test_every_continuous_family_fits_rounded_values(truth):
    step = np.diff(truth.ppf([0.25, 0.75]))[0] / 3
    x = np.round(truth.sample(400, rng=2) / step) * step

    def log_likelihood(law):
        with np.errstate(divide="ignore"):
            return np.log(law.sf(x - step / 2) - law.sf(x + step / 2)).sum()

    assert_is_a_maximum(type(truth).fit(x, resolution=step), truth, log_likelihood)


@every_family
def test_weights_count_as_repeats_whatever_their_size(truth):
    x, counts = truth.sample(200, rng=3), np.random.default_rng(3).integers(0, 4, 200)
    family = type(truth)
    expected = family.fit(np.repeat(x, counts))
    for factor in (1, 0.001, 10**9):
        assert_allclose(family.fit(x, weights=counts * factor).cdf(x), expected.cdf(x), atol=2e-6)


@pytest.mark.parametrize(
    ("family", "loc"),
    [(d.Gamma, None), (d.Gamma, -2), (d.Normal, None), (d.Normal, 4), (d.Uniform, 0)],
)
@pytest.mark.parametrize("method", ["mle", "moments"])
def test_weights_with_a_location_or_moments(family, loc, method):
    x, counts = d.Gamma(5).sample(50, rng=4), np.arange(50) % 3
    expected = family.fit(np.repeat(x, counts), method, loc=loc)
    law = family.fit(x, method, loc=loc, weights=counts / 7)
    assert_allclose(law.cdf(x), expected.cdf(x), atol=1e-7)


@pytest.mark.parametrize(
    ("family", "outside"),
    [(d.Weibull, stats.weibull_min(2, 5, 3)), (d.Exponential, stats.expon(5, 3))],
)
def test_a_free_location_under_censoring(family, outside):
    x = outside.rvs(300, random_state=np.random.default_rng(5))
    exact, censored = x[x <= 9], (x > 9).sum()

    def cost(point):
        return -outside.dist.logpdf(exact, *point).sum() - censored * outside.dist.logsf(9, *point)

    theirs = optimize.minimize(cost, outside.args, method="Nelder-Mead", tol=1e-9)
    law = family.fit(CensoredData(exact, right=[9] * censored), loc="free")
    assert_allclose(law.cdf(x), outside.dist.cdf(x, *theirs.x), atol=1e-5)


def test_options_reach_the_search():
    assert d.Binomial.fit(CensoredData([0, 0, 0], right=[0]), n=2).cdf(0) == pytest.approx(0.75)
    x = d.Hyperexponential([0.5, 0.3, 0.2], [10, 1, 0.1]).sample(500, rng=6)
    assert d.Hyperexponential.fit(x, resolution=1e-4, phases=3).parameters["rates"].size == 3


def test_a_censored_value_far_beyond_underflow_still_pulls():
    x = stats.norm.ppf((np.arange(4000) + 0.5) / 4000)

    def cost(point):
        return -stats.norm.logpdf(x, *point).sum() - stats.norm.logsf(100, *point)

    theirs = optimize.minimize(cost, [0, 2], method="Nelder-Mead", tol=1e-10).x
    assert_allclose(values(d.Normal.fit(CensoredData(x, right=[100]))), theirs, rtol=1e-4)


def test_timedeltas_count_as_seconds():
    seconds = [1.5, 62, 3600, 90000]
    expected = d.Gamma.fit(seconds)
    as_numpy = np.array([1500, 62_000, 3_600_000, 90_000_000], "timedelta64[ms]")
    as_python = [datetime.timedelta(seconds=value) for value in seconds]
    for data in (as_numpy, as_numpy.astype("m8[ns]"), as_python, np.array([*as_numpy], object)):
        assert d.Gamma.fit(data) == d.rank_fits(data, "Gamma")[0].law == expected
    minute = datetime.timedelta(minutes=1)
    assert d.Gamma.fit(seconds, resolution=minute) == d.Gamma.fit(seconds, resolution=60)


@pytest.mark.parametrize(
    ("data", "keywords", "error", "reason"),
    [
        ([1, 2], {"weights": [1]}, ValueError, "weights must be one column of 2"),
        ([1, 2], {"weights": [1, -1]}, ValueError, "finite and >= 0"),
        ([1, 2], {"weights": [1, np.nan]}, ValueError, "finite and >= 0"),
        ([1, 2], {"weights": [0, 0]}, d.FitError, "all its weights are 0"),
        ([1, 2], {"weights": [0, 3]}, d.FitError, "constant: all 3 values are 2"),
        ([1, 2], {"weights": {"right": [1, 1]}}, TypeError, "must be an array"),
        ([1, 2], {"resolution": -1}, ValueError, "resolution must be"),
        ([-1, 2], {"resolution": 1}, d.FitError, r"1 of 2 values are outside \(0, inf\)"),
        (CensoredData([1], right=[2]), {"weights": [1, 2]}, ValueError, "must be a dict"),
        (CensoredData([1], right=[2]), {"weights": {"right": [1]}}, ValueError, "the keys"),
        (CensoredData(right=[1, 2]), {}, d.FitError, "all the data is censored"),
        (CensoredData([1, 2], left=[0]), {}, d.FitError, "outside"),
        (CensoredData([3], right=[1, 2]), {}, d.FitError, "did not converge"),
        (np.array([1, "NaT"], "m8[s]"), {}, d.FitError, "NaN"),
        (np.array([1, 2], "m8[M]"), {}, TypeError, "no length in seconds"),
        (np.array([1, 2], "M8[s]"), {}, TypeError, "times between them"),
        ([datetime.timedelta(1), 2.0], {}, TypeError, "mixes timedeltas"),
    ],
)
def test_bad_input(data, keywords, error, reason):
    with pytest.raises(error, match=reason):
        d.Gamma.fit(data, **keywords)
    with pytest.raises(error, match=reason):
        d.rank_fits(data, "Gamma", **keywords)


def test_moments_refuse_what_has_none():
    with pytest.raises(ValueError, match="needs method='mle'"):
        d.Gamma.fit(CensoredData([1, 2], right=[2]), "moments")


@pytest.mark.parametrize("family", [d.Pareto, d.NegativeBinomial, d.Binomial])
def test_a_maximum_at_the_edge_of_the_family_is_reported(family):
    x = (d.Geometric(0.2) if family is d.Binomial else d.Binomial(9, 0.5)).sample(200, rng=7)
    with pytest.raises(d.ConvergenceError, match="edge of the family"):
        family.fit(CensoredData(x[x <= 6], right=[6] * (x > 6).sum()))


def test_pooling_many_values_changes_no_figure():
    rng = np.random.default_rng(8)
    x = np.append(rng.lognormal(size=110_000), rng.normal(300, 1, 5000))
    ranks = np.arange(x.size) + 0.5
    for fit in d.rank_fits(x, ["Gamma", "Lognormal", "Pareto", "Laplace", "Hyperexponential"]):
        assert_allclose(values(fit.law), values(type(fit.law).fit(x)), rtol=1e-5)
        assert fit.log_likelihood == pytest.approx(fit.law.log_likelihood(x), abs=0.01)
        assert fit.ks == pytest.approx(stats.ks_1samp(x, fit.law.cdf, method="asymp").statistic)
        logs = np.log(fit.law.cdf(np.sort(x))) + np.log(fit.law.sf(np.sort(x)))[::-1]
        assert fit.anderson_darling == pytest.approx(-x.size - 2 * ranks @ logs / x.size, rel=2e-3)
