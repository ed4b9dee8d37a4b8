import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from law_cases import DATA
from numpy.testing import assert_allclose
from scipy import stats

from randlab import distributions as d


def log_uniform(low, high):
    return st.floats(math.log(low), math.log(high)).map(math.exp)


def assert_moments(law, mean, scv):
    assert_allclose([law.mean(), law.scv()], [mean, scv], rtol=1e-8)


@pytest.mark.parametrize(
    ("family", "least", "most"),
    [
        (d.Gamma, 1e-12, 1e12),
        (d.Weibull, 1e-12, 1e12),
        (d.Lognormal, 1e-12, 1e12),
        (d.Pareto, 1 + 1e-9, 1e6),
        (d.Hyperexponential, 1, 1e12),
        (d.Coxian, 0.5, 1e12),
        (d.Uniform, 1e-9, 1e9),
        (d.Normal, 1e-12, 1e12),
        (d.Laplace, 1e-12, 1e12),
        (d.Logistic, 1e-12, 1e12),
        (d.Gumbel, 1e-12, 1e12),
    ],
)
@given(mean=log_uniform(1e-9, 1e9), data=st.data())
def test_the_law_has_the_moments(family, least, most, mean, data):
    scv = max(least, data.draw(log_uniform(least, most)))
    assert_moments(family.from_moments(mean, scv), mean, scv)


@pytest.mark.parametrize(
    "law",
    [
        d.Exponential(3),
        d.Erlang(7, 2),
        d.Beta(0.5, 40),
        d.Bernoulli(0.2),
        d.Poisson(4),
        d.Geometric(0.2),
        d.NegativeBinomial(2.5, 0.3),
        d.Binomial(17, 0.4),
        d.Integers(3, 12, endpoint=True),
    ],
    ids=str,
)
def test_moments_lead_back_to_the_parameters(law):
    assert type(law).from_moments(law.mean(), law.scv()).parameters == pytest.approx(law.parameters)


def test_coxian_has_the_third_moment_of_the_gamma_law():
    law = d.Coxian.from_moments(1, 0.6)
    assert_allclose([law.parameters["p"], *law.parameters["rates"]], [0.9, 2.5, 1.5])
    assert law.moment(3) == pytest.approx(3.52)
    for scv in (0.5, 1, 7):
        expected = stats.gamma(1 / scv, scale=2 * scv).moment(3)
        assert d.Coxian.from_moments(2, scv).moment(3) == pytest.approx(expected)


def test_hyperexponential_has_balanced_means():
    p, rates = d.Hyperexponential.from_moments(3, 5).parameters.values()
    assert_allclose(p / rates, 1.5)
    assert p[0] == pytest.approx((1 + math.sqrt(4 / 6)) / 2)


def test_one_parameter_needs_only_the_mean():
    assert d.Exponential.from_moments(3) == d.Exponential(3)
    with pytest.raises(TypeError, match="needs scv"):
        d.Gamma.from_moments(3)


@pytest.mark.parametrize(
    ("family", "mean", "scv", "feasible"),
    [
        (d.Exponential, 2, 0.5, "scv = 1 "),
        (d.Erlang, 2, 0.3, r"scv = 1/k .* nearest is 1/3"),
        (d.Erlang, 2, 4, r"nearest is 1/1"),
        (d.Hyperexponential, 2, 0.9, "scv >= 1"),
        (d.Coxian, 2, 0.4, r"scv >= 0\.5"),
        (d.Pareto, 2, 1, "scv > 1"),
        (d.Beta, 2, 0.1, "0 < mean < 1"),
        (d.Beta, 0.2, 4, r"scv < \(1 - mean\) / mean = 4"),
        (d.Weibull, -2, 1, "mean > 0"),
        (d.NegativeBinomial, 2, 0.4, "scv > 1 / mean"),
        (d.Binomial, 2, 0.6, "scv < 1 / mean"),
        (d.Binomial, 2, 0.2, "for a whole n"),
        (d.Poisson, 2, 1, r"scv = 0\.5"),
        (d.Geometric, 0.5, 1, "1 < mean"),
        (d.Integers, 2.2, 1, "whole bounds"),
    ],
)
def test_an_infeasible_pair_gets_the_range_and_a_law_that_fits(family, mean, scv, feasible):
    with pytest.raises(d.FitError, match=feasible) as caught:
        family.from_moments(mean, scv)
    advice = str(caught.value).split("; ")[-1]
    assert_moments(eval(advice[: advice.index(")") + 1], vars(d)), mean, scv)


@pytest.mark.parametrize("match", [d.Gamma.from_moments, d.Normal.from_moments, d.match_moments])
@pytest.mark.parametrize(("mean", "scv"), [(0, 1), (1, 0), (1, -1), (math.nan, 1), (1, math.inf)])
def test_meaningless_moments(match, mean, scv):
    with pytest.raises(ValueError, match=r"mean|scv"):
        match(mean, scv)


def test_cauchy_has_no_moments_to_match():
    with pytest.raises(d.FitError, match="no moments"):
        d.Cauchy.from_moments(1, 1)


@given(log_uniform(1e-9, 1e9), log_uniform(1e-18, 1e18))
def test_match_moments_at_any_scv(mean, scv):
    law = d.match_moments(mean, scv)
    assert isinstance(law, d.PhaseType)
    assert_moments(law, mean, scv)


@pytest.mark.parametrize("scv", [1 / 49, 0.1, 0.3, 1 / 3, np.nextafter(0.5, 0), 0.5, 0.8, 1, 1.5])
def test_match_moments_gives_a_generator_with_the_fewest_phases(scv):
    law = d.match_moments(2, scv)
    assert len(law.initial) == max(2, math.ceil(1 / scv - 1e-9))
    times = np.linalg.inv(-law.generator)
    first, second = (law.initial @ times).sum(), 2 * (law.initial @ times @ times).sum()
    assert_allclose([first, second / first**2 - 1], [2, scv])


@pytest.mark.parametrize(
    "family",
    [d.Gamma, d.Weibull, d.Lognormal, d.Coxian, d.Uniform, d.Gumbel, d.NegativeBinomial],
)
def test_fit_by_moments(family):
    x = DATA["rivers"]
    assert_moments(family.fit(x, method="moments"), x.mean(), x.var() / x.mean() ** 2)


def test_fit_by_moments_rounds_whole_parameters():
    x = DATA["rivers"] + 500
    assert d.Erlang.fit(x, "moments").parameters == pytest.approx({"k": 5, "scale": x.mean() / 5})
    assert d.Binomial.fit([1, 2, 2, 3, 4], "moments") == d.Binomial(4, 0.6)
    assert d.Integers.fit([1, 2, 3, 4, 5, 6], "moments") == d.Integers(1, 6, endpoint=True)


def test_fit_by_moments_about_zero_or_a_given_location():
    assert d.Normal.fit([-2, 2], "moments") == d.Normal(0, 2)
    assert d.Laplace.fit([0, 2], "moments", loc=0).parameters == pytest.approx(
        {"loc": 0, "scale": 1}
    )
    assert d.Gamma.fit([10, 12], "moments", loc=10) == d.Shifted(d.Gamma(1, 1), 10)
