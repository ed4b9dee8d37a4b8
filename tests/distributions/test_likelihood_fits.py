import math

import numpy as np
import pytest
from law_cases import DATA, FITDISTR
from numpy.testing import assert_allclose
from scipy import optimize, stats

from randlab import distributions as d

FITTABLE = [family for family in d.LAWS.values() if hasattr(family, "fit")]


def draws(outside, size=2000):
    return outside.rvs(size, random_state=np.random.default_rng(7))


def values(law):
    return np.hstack(list(law.parameters.values()))


@pytest.mark.parametrize("fit", FITDISTR["fits"], ids=lambda fit: fit["law"])
def test_against_fitdistr_of_r(fit):
    x = DATA[fit["data"]] + (fit["law"] == "Geometric")  # R counts failures, not trials.
    law = d.LAWS[fit["law"]].fit(x)
    assert_allclose(values(law), fit["parameters"], rtol=1e-6)
    assert law.log_likelihood(x) == pytest.approx(fit["log_likelihood"], abs=1e-8)


@pytest.mark.parametrize(
    ("family", "outside", "fixed", "kept"),
    [
        (d.Gamma, stats.gamma(0.1), {"floc": 0}, [0, 2]),
        (d.Gamma, stats.gamma(500, 0, 3), {"floc": 0}, [0, 2]),
        (d.Weibull, stats.weibull_min(0.6, 0, 2), {"floc": 0}, [0, 2]),
        (d.Pareto, stats.lomax(2.5, 0, 3), {"floc": 0}, [0, 2]),
        (d.Pareto, stats.lomax(0.3, 0, 3), {"floc": 0}, [0, 2]),
        (d.Exponential, stats.expon(0, 3), {"floc": 0}, [1]),
        (d.Beta, stats.beta(0.3, 0.5), {"floc": 0, "fscale": 1}, [0, 1]),
        (d.Beta, stats.beta(30, 900), {"floc": 0, "fscale": 1}, [0, 1]),
        (d.Uniform, stats.uniform(0, 3), {"floc": 0}, [0, 1]),
        *[
            (family, outside(1, 2), fixed, [0, 1])
            for family, outside in [
                (d.Normal, stats.norm),
                (d.Laplace, stats.laplace),
                (d.Logistic, stats.logistic),
                (d.Gumbel, stats.gumbel_r),
                (d.Cauchy, stats.cauchy),
            ]
            for fixed in ({}, {"floc": 0})
        ],
    ],
)
def test_against_scipy(family, outside, fixed, kept):
    x = draws(outside)
    theirs = outside.dist.fit(x, **fixed)
    law = family.fit(x, loc=fixed.get("floc"))
    assert_allclose(values(law), np.take(theirs, kept), rtol=2e-4)
    assert law.log_likelihood(x) >= outside.dist.logpdf(x, *theirs).sum() - 1e-7


@pytest.mark.parametrize("shape", [0.4, 2.48, 2.6, 30])
def test_erlang_is_the_best_whole_shape(shape):
    x = draws(stats.gamma(shape))
    best = max(range(1, 60), key=lambda k: stats.gamma.logpdf(x, k, 0, x.mean() / k).sum())
    assert_allclose(values(d.Erlang.fit(x)), [best, x.mean() / best])


@pytest.mark.parametrize("outside", [stats.binom(20, 0.4), stats.binom(5, 0.9)])
def test_binomial_is_the_best_number_of_trials(outside):
    x = draws(outside)
    best = max(range(x.max(), 80), key=lambda n: stats.binom.logpmf(x, n, x.mean() / n).sum())
    assert d.Binomial.fit(x) == d.Binomial(best, x.mean() / best)
    assert d.Binomial.fit(x, n=25) == d.Binomial(25, x.mean() / 25)


def test_simple_counts():
    assert d.Bernoulli.fit([True, False, False, False]) == d.Bernoulli(0.25)
    assert d.Integers.fit([3, -1, 4]) == d.Integers(-1, 4, endpoint=True)
    assert d.Geometric.fit([0, 2, 7], loc=-1) == d.Shifted(d.Geometric(0.25), -1)


def em_hyperexponential(x, p, rates):
    for _ in range(300):
        shares = p * rates * np.exp(-np.outer(x, rates))
        shares /= shares.sum(axis=1, keepdims=True)
        p, rates = shares.mean(axis=0), shares.sum(axis=0) / (x @ shares)
    return np.append(p, rates)


@pytest.mark.parametrize(
    ("p", "rates"),
    [([0.7, 0.3], [5, 0.5]), ([0.99, 0.01], [1e3, 1e-6]), ([0.5, 0.3, 0.2], [100, 5, 0.1])],
)
def test_mixtures_against_em_from_the_truth(p, rates):
    rng = np.random.default_rng(7)
    x = rng.exponential(size=3000) / rng.choice(rates, 3000, p=p)
    law = d.Hyperexponential.fit(x, phases=len(p))
    assert_allclose(values(law), em_hyperexponential(x, np.array(p), np.array(rates)), rtol=1e-5)
    # Every hyperexponential law is a Coxian law.
    assert d.Coxian.fit(x, phases=len(p)).log_likelihood(x) >= law.log_likelihood(x) - 1e-6


@pytest.mark.parametrize(("p", "rates"), [([0.9], [2.5, 1.5]), ([1, 0.4], [6, 3, 0.5])])
def test_coxian_against_a_plain_search_from_the_truth(p, rates):
    rng = np.random.default_rng(7)
    reached = np.cumprod(rng.random((400, len(rates))) < [1, *p], axis=1)
    x = (reached * rng.exponential(size=reached.shape) / rates).sum(axis=1)

    def cost(point):
        return -d.Coxian(point[: len(p)], point[len(p) :]).log_likelihood(x)

    bounds = [(0, 1)] * len(p) + [(0.1, 50)] * len(rates)
    plain = optimize.minimize(cost, p + rates, bounds=bounds, tol=1e-6)
    assert d.Coxian.fit(x, phases=len(rates)).log_likelihood(x) >= -plain.fun - 1e-4


def test_phase_type_fits_stop_at_the_edge_of_their_family():
    x = draws(stats.gamma(6))
    assert_allclose(values(d.Coxian.fit(x)), [1, 2 / x.mean(), 2 / x.mean()], rtol=1e-4)
    assert_allclose(d.Hyperexponential.fit(x).cdf(x), stats.expon.cdf(x, 0, x.mean()), atol=1e-5)


def test_a_stray_zero_does_not_capture_a_phase():
    x = draws(stats.lomax(2))
    for family in (d.Hyperexponential, d.Coxian, d.Pareto):
        assert_allclose(values(family.fit(np.append(x, 0))), values(family.fit(x)), rtol=0.02)


@pytest.mark.parametrize(
    "family",
    [f for f in FITTABLE if not f.discrete and f not in (d.Beta, d.Power, d.Vonmises)],
    ids=lambda f: f.__name__,
)
@pytest.mark.parametrize("unit", [1e-200, 1e200])
def test_fits_do_not_depend_on_the_unit(family, unit):
    # No skew normal law is as skewed as Pareto's.
    x = draws(stats.gumbel_r() if family is d.SkewNormal else stats.lomax(2.5), 200)
    assert_allclose(family.fit(x * unit).cdf(x * unit), family.fit(x).cdf(x), atol=1e-6)


def test_fits_to_nearly_constant_data():
    x = 1e9 + draws(stats.norm())
    for family in (d.Gamma, d.Erlang, d.Lognormal):
        assert family.fit(x).std() == pytest.approx(x.std(), rel=1e-5)
    assert d.Weibull.fit(x).std() == pytest.approx(
        stats.gumbel_l(*stats.gumbel_l.fit(x - 1e9)).std()
    )


def test_beta_near_zero_is_a_gamma_law():
    x = draws(stats.gamma(2, 0, 1e-15))
    shape, _, scale = stats.gamma.fit(x, floc=0)
    assert_allclose(values(d.Beta.fit(x)), [shape, 1 / scale], rtol=1e-8)


@pytest.mark.parametrize(
    ("family", "outside"),
    [
        (d.Gamma, stats.gamma(3, 5, 2)),
        (d.Weibull, stats.weibull_min(2, -5, 2)),
        (d.Lognormal, stats.lognorm(1, 5, 2)),
        (d.Exponential, stats.expon(5, 2)),
        (d.Pareto, stats.lomax(3, 5, 2)),
    ],
)
def test_the_location_moves_only_when_asked(family, outside):
    x = draws(outside)
    *shapes, loc, scale = outside.args
    theirs = outside.dist.fit(x, *shapes, loc=loc, scale=scale)
    law = family.fit(x, loc="free")
    assert law.parameters["loc"] == pytest.approx(theirs[-2], abs=1e-3)
    assert law.log_likelihood(x) >= outside.dist.logpdf(x, *theirs).sum() - 1e-7
    assert family.fit(x, loc=loc) == d.Shifted(family.fit(x - loc), loc)
    assert family.fit(x - loc).support()[0] == 0


@pytest.mark.parametrize(
    ("fit", "reason"),
    [
        (lambda: d.Pareto.fit(DATA["rivers"]), r"towards Exponential\(scale=591.18\)"),
        (lambda: d.Pareto.fit([0] * 50 + [9]), "spike on the zeros"),
        (lambda: d.Hyperexponential.fit([0] * 20 + [1, 2, 3]), "spike on the zeros"),
        (lambda: d.NegativeBinomial.fit([2, 3, 4]), r"towards Poisson\(lam=3\)"),
        (lambda: d.Binomial.fit(DATA["discoveries"]), r"towards Poisson\(lam=3.1\)"),
        (lambda: d.Cauchy.fit([1, 1, 1, 2, 3]), "half the data at one value"),
        (lambda: d.Gamma.fit(draws(stats.gamma(0.5)), loc="free"), "give loc a number"),
    ],
)
def test_failure_to_converge_is_reported(fit, reason):
    with pytest.raises(d.ConvergenceError, match=f"did not converge.*{reason}"):
        fit()


@pytest.mark.parametrize("family", [d.Coxian, d.Logistic])
def test_a_search_that_is_cut_short_is_reported(family, monkeypatch):
    minimize = optimize.minimize

    def one_step(*arguments, **keywords):
        return minimize(*arguments, **{**keywords, "options": {"maxiter": 1}})

    monkeypatch.setattr(optimize, "minimize", one_step)
    with pytest.raises(d.ConvergenceError, match="did not converge"):
        family.fit(draws(stats.lomax(2)))


@pytest.mark.parametrize("fit", [*(family.fit for family in FITTABLE), d.rank_fits])
@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ([], "empty"),
        ([1], "at least 2"),
        ([1, 1, 1], "constant: all 3 values are 1"),
        ([1, math.nan, 2], "1 of 3 values is NaN; the first is nan, at index 1"),
        ([1, None, 2], "NaN"),
        ([1, math.inf, -math.inf], "2 of 3 values are infinite"),
        ([[1, 2], [3, 4]], "one column"),
    ],
)
def test_bad_data_is_reported_as_what_it_is(fit, data, reason):
    with pytest.raises(d.FitError, match=reason):
        fit(data)


@pytest.mark.parametrize(
    ("fit", "reason"),
    [
        (lambda: d.Gamma.fit([1, 0, 2]), r"outside \(0, inf\).*the first is 0, at index 1"),
        (lambda: d.Gamma.fit([1, 3], loc=2), r"outside \(2, inf\).*the first is 1"),
        (lambda: d.Gamma.fit([-1, 3], "moments"), "outside"),
        (lambda: d.Exponential.fit([-1, 2]), r"outside \[0, inf\)"),
        (lambda: d.Beta.fit([0.5, 1]), r"outside \(0, 1\)"),
        (lambda: d.Uniform.fit([1, 3], loc=2), "below loc"),
        (lambda: d.Geometric.fit([0, 1]), r"outside \[1, inf\)"),
        (lambda: d.Poisson.fit([1, 2.5]), "not whole.*2.5"),
        (lambda: d.Binomial.fit([1, 7], n=5), "above n = 5"),
    ],
)
def test_values_outside_the_support_are_reported(fit, reason):
    with pytest.raises(d.FitError, match=reason):
        fit()


@pytest.mark.parametrize(
    ("family", "keywords", "error", "reason"),
    [
        (d.Gamma, {"method": "mom"}, ValueError, "'mle' or 'moments'"),
        (d.Gamma, {"loc": "auto"}, ValueError, "a number or 'free'"),
        (d.Gamma, {"loc": "free", "method": "moments"}, ValueError, "needs method='mle'"),
        (d.Poisson, {"loc": "free"}, ValueError, "cannot estimate loc"),
        (d.Gamma, {"phases": 2}, TypeError, "no option 'phases'"),
        (d.Coxian, {"phases": 3, "method": "moments"}, TypeError, "no option 'phases'"),
        (d.Coxian, {"phases": 0}, ValueError, "phases must be"),
        (d.Coxian, {"phases": 99}, ValueError, "phases must be an integer from 1 to 8"),
    ],
)
def test_bad_options(family, keywords, error, reason):
    with pytest.raises(error, match=reason):
        family.fit([1, 2, 4], **keywords)


def test_data_in_the_forms_that_people_have():
    expected = d.Gamma.fit([1.0, 2.0, 200.0])
    masked = np.ma.masked_invalid([1, 2, math.nan, 200])
    for data in (np.uint8([1, 2, 200]), np.float32([[1], [2], [200]]), masked):
        assert d.Gamma.fit(data) == expected
    with pytest.raises(TypeError, match="data must be an array of real numbers"):
        d.Gamma.fit(["1,5", "2"])
