"""Truncated laws, and fits to truncated data."""

import json
import pickle
import warnings

import mpmath as mp
import numpy as np
import pytest
from goodness import assert_follows
from processes import run_python
from scipy import optimize, stats

import randlab
from randlab.distributions import (
    Bernoulli,
    Beta,
    Binomial,
    Cauchy,
    Choice,
    Coxian,
    Empirical,
    Exponential,
    F,
    FitError,
    Gamma,
    Geometric,
    Gumbel,
    Hypergeometric,
    Integers,
    Laplace,
    Lognormal,
    Logseries,
    MixedErlang,
    NegativeBinomial,
    NoncentralT,
    Normal,
    Pareto,
    Poisson,
    Scaled,
    Shifted,
    Truncated,
    Uniform,
    Vonmises,
    Wald,
    Weibull,
    ZeroInflated,
    Zipf,
    rank_fits,
)


def gamma_density(a):
    return lambda x: x ** (a - 1) * mp.exp(-x)


def bell(x):
    return mp.exp(-x * x / 2)


# The law, its density up to a factor, and a length over which that changes.
CONTINUOUS = [
    (Truncated(Gamma(2.5), low=200), gamma_density(2.5), 1),
    (Truncated(Gamma(2.5), low=5000), gamma_density(2.5), 1),
    (Truncated(Gamma(2.5), 1, 4), gamma_density(2.5), 1),
    (Truncated(Gamma(2.5), 2, 2 + 1e-6), gamma_density(2.5), 1),
    (Truncated(Gamma(50), high=1e-9), gamma_density(50), 1e-11),
    (Truncated(Normal(), high=-45), bell, 0.02),
    (Truncated(Normal(), -1e-9, 3e-9), bell, 1),
    (Truncated(Normal(), -1, None), bell, 1),
    (Truncated(Laplace(), -1, 3), lambda x: mp.exp(-abs(x)), 1),
    (Truncated(Lognormal(9, 1.5), 1e4), lambda x: bell((mp.log(x) - 9) / 1.5) / x, 1e4),
    (Truncated(Pareto(3.5), 1e100), lambda x: (1 + x) ** -4.5, 1e100),
]


@pytest.mark.parametrize(("law", "density", "length"), CONTINUOUS)
def test_a_continuous_law_against_mpmath(law, density, length):
    low, high = law.support()
    middle = mp.mpf(law.median())

    def integral(f, start, stop):
        cuts = [middle + sign * length * 4**k for k in range(-1, 12) for sign in (-1, 1)]
        cuts = [start, *sorted(c for c in (*cuts, 0) if start < c < stop), stop]
        cuts = [mp.mpf(c) / length for c in cuts]
        return mp.quad(lambda y: f(y * length) * density(y * length) / density(middle), cuts)

    with mp.workdps(25):
        mass = integral(lambda x: 1, low, high)
        for q in (0.001, 0.4):
            for x, part in ((law.ppf(q), "below"), (law.isf(q), "above")):
                exact = integral(lambda x: 1, *((low, x) if part == "below" else (x, high))) / mass
                height = float(density(mp.mpf(x)) / density(middle) / mass / length)
                assert abs(exact - q) < 2e-12 * (1 + height * abs(x))
                assert (law.cdf if part == "below" else law.sf)(x) == pytest.approx(exact, rel=1e-8)
                assert law.pdf(x) == pytest.approx(height, rel=1e-10)
        mean = integral(lambda x: x / length, low, high) / mass * length
        variance = integral(lambda x: ((x - mean) / length) ** 2, low, high) / mass * length**2
    assert law.mean() == pytest.approx(float(mean), rel=1e-9)
    assert law.var() == pytest.approx(float(variance), rel=1e-8)


@pytest.mark.parametrize(
    ("law", "scipys", "low", "high"),
    [
        (Poisson(0.5), stats.poisson(0.5), 1, None),
        (Poisson(3), stats.poisson(3), 500, None),
        (Poisson(1e4), stats.poisson(1e4), 2.5, 100),
        (Binomial(20, 0.3), stats.binom(20, 0.3), 4, 4),
        (Geometric(1e-4), stats.geom(1e-4), 7, 400_000),
        (Zipf(2.2), stats.zipf(2.2), 3, 300_000),
        (Shifted(Poisson(4), -6), stats.poisson(4, -6), None, -1),
    ],
    ids=lambda value: str(value)[:40].partition("<")[0],
)
def test_a_law_of_counts_against_scipy(law, scipys, low, high):
    part = Truncated(law, low, high)
    k = np.arange(np.ceil(-6 if low is None else low), 1 + (1000 if high is None else high))
    chances = np.exp(scipys.logpmf(k) - scipys.logpmf(k).max())
    chances /= chances.sum()
    assert part.support()[0] == k[0]
    np.testing.assert_allclose(part.pmf(k[:90]), chances[:90], rtol=1e-9)
    np.testing.assert_allclose(part.cdf(k[:90]), chances.cumsum()[:90], rtol=1e-9)
    assert part.pmf(k[0] - 1) == part.cdf(k[0] - 1) == 0
    assert part.mean() == pytest.approx(k @ chances, rel=1e-5)
    assert part.var() == pytest.approx((k - k @ chances) ** 2 @ chances, rel=1e-3)
    drawn, u = part.sample(1000, rng=1), randlab.default_rng(1).random(1000)
    np.testing.assert_array_equal(
        drawn, k[chances.cumsum().searchsorted(u)].astype(int), strict=True
    )
    assert type(part.sample(rng=1)) is int


def test_draws_far_in_a_tail():
    law = Truncated(Normal(), low=45)
    truth, wrong = stats.truncnorm(45, np.inf), stats.truncnorm(45, 45.2)
    assert_follows(law.sample(10**6, rng=1), truth, but_not=wrong)


def test_heavy_tails_keep_their_moments():
    assert Truncated(Pareto(1.02), 9).mean() == pytest.approx(9 + 10 / 0.02, rel=1e-6)
    assert Truncated(Pareto(2), 9).var() == Truncated(Cauchy(), 0).mean() == np.inf
    assert Truncated(Cauchy(), high=1).mean() == -np.inf
    assert np.isnan(Truncated(Cauchy()).mean())
    assert Truncated(Cauchy(), -1, 1).var() == pytest.approx(4 / np.pi - 1)
    assert Truncated(Zipf(2.1), 2).mean() == pytest.approx(
        float((mp.zeta(1.1) - 1) / (mp.zeta(2.1) - 1)), rel=1e-5
    )


def test_atoms_at_a_bound_belong_to_the_interval():
    wait = Truncated(ZeroInflated(Exponential(), 0.5), 0, np.log(2))
    assert wait.cdf(0) == pytest.approx(2 / 3)
    assert wait.log_likelihood([0.0]) == pytest.approx(np.log(2 / 3))
    sizes = Truncated(Choice([0.5, 1.25, 1.26, 90], weights=[1, 2, 1, 1]), 0.6, 90)
    assert (sizes.support(), sizes.mean()) == ((1.25, 90), pytest.approx(93.76 / 4))


EVERY_LAW = [
    *(Bernoulli(0.7), Beta(0.5, 0.5), Coxian(0.4, [3, 1]), Empirical([1, 2, 2, 7]), F(3, 5)),
    *(Hypergeometric(50, 30, 20), Integers(100), Logseries(0.99), MixedErlang(3, 0.4, 1)),
    *(NoncentralT(3, 1), Scaled(Poisson(9), -0.5), Vonmises(3, 2), Wald(1, 2), Uniform()),
    *(Truncated(Gumbel(), 0), NegativeBinomial(2, 1e-5), ZeroInflated(Poisson(9), 0.1)),
]


@pytest.mark.parametrize("law", EVERY_LAW, ids=str)
def test_any_law_as_by_rejection(law):
    low, high = law.ppf([0.2, 0.9])
    part, x = Truncated(law, low, high), law.sample(50_000, rng=1)
    x, drawn = x[(low <= x) & (x <= high)], part.sample(50_000, rng=2)
    assert stats.ks_2samp(x, drawn).pvalue > 1e-6
    assert abs(part.mean() - x.mean()) < 5 * part.std() / np.sqrt(x.size)
    assert drawn.dtype == x.dtype
    assert pickle.loads(pickle.dumps(part)) == eval(repr(part)) == part
    assert low <= part.draws(1)() <= high


@pytest.mark.parametrize(
    "arguments",
    [
        *((Gamma(2), None, -1), (Gamma(2), 3, 3), (Poisson(3), 1.2, 1.8), (Beta(2, 2), 1, 2)),
        *((Choice([1, 5]), 2, 4), (Gamma(2), 2, 1), (Gamma(2), np.nan), (Gamma(2), np.inf)),
    ],
    ids=lambda value: str(value)[:40].partition("<")[0],
)
def test_an_interval_with_no_mass_is_refused(arguments):
    with pytest.raises(ValueError, match="low and high must"):
        Truncated(*arguments)


FITS = {
    "lognormal": (Lognormal(9, 1.5), lambda m, s: stats.lognorm(s, 0, np.exp(m)), 5e3, None),
    "gamma": (Gamma(3, 2), lambda a, scale: stats.gamma(a, 0, scale), 2, 12),
    "weibull": (Weibull(1.5, 2), lambda a, scale: stats.weibull_min(a, 0, scale), None, 3),
    "normal": (Normal(1, 2), stats.norm, 1.5, None),
    "poisson": (Poisson(1.2), stats.poisson, 1, None),
    "negative binomial": (NegativeBinomial(3, 0.3), stats.nbinom, 2, 30),
}


@pytest.mark.parametrize("censors", [False, True])
@pytest.mark.parametrize("name", FITS)
def test_fits_against_scipys_optimiser(name, censors):
    law, scipys, low, high = FITS[name]
    x = Truncated(law, low, high).sample(3000, rng=1)
    limit = np.quantile(x, 0.85) if censors else np.inf
    seen, beyond = x[x <= limit], np.sum(x > limit)

    def cost(parameters):
        guess, top = scipys(*parameters), np.inf if high is None else high
        mass = guess.cdf(top) - guess.cdf(-np.inf if low is None else low - law.discrete)
        total = (guess.logpmf if law.discrete else guess.logpdf)(seen).sum() - x.size * np.log(mass)
        return -total - (beyond and beyond * np.log(guess.cdf(top) - guess.cdf(limit)))

    with warnings.catch_warnings(action="ignore"):
        best = optimize.minimize(cost, [*law.parameters.values()], method="Nelder-Mead", tol=1e-9)
    data = stats.CensoredData(seen, right=[limit] * beyond) if censors else x
    fitted = type(law).fit(data, truncated=(low, high))
    assert [*fitted.parameters.values()] == pytest.approx(best.x, rel=1e-4)
    (ranked,) = rank_fits(data, [type(law)], truncated=(low, high))
    assert ranked.law == fitted
    assert ranked.log_likelihood == pytest.approx(-best.fun, abs=1e-4)
    assert ranked.adequate


@pytest.mark.parametrize("name", ["lognormal", "poisson"])
def test_the_ranking_finds_the_law_before_truncation(name):
    law, _, low, high = FITS[name]
    x = Truncated(law, low, high).sample(5000, rng=2)
    ranking = rank_fits(x, truncated=(low, high))
    own = next(fit for fit in ranking if type(fit.law) is type(law))
    assert own.adequate
    assert own.aic < ranking[0].aic + 6
    assert not rank_fits(x, [type(law)]).adequate


def test_misuse_of_truncated_fits():
    for error, message, keywords in [
        (FitError, "1 of 3 values are outside", {"truncated": (1.5, None)}),
        (TypeError, "a pair", {"truncated": 1}),
        (ValueError, "low <= high", {"truncated": (5, 0)}),
        (ValueError, "method='mle'", {"truncated": (0.5, None), "method": "moments"}),
    ]:
        with pytest.raises(error, match=message):
            Gamma.fit([1, 2, 4], **keywords)
    assert Gamma.fit([1, 2, 4], truncated=(None, np.inf)) == Gamma.fit([1, 2, 4])


def test_the_command(tmp_path):
    x = Truncated(Weibull(3, 10), 8).sample(3000, rng=3)
    np.savetxt(path := tmp_path / "x.csv", x)
    command = "-m", "randlab", "fit", path, "--truncated", "8", "none", "--json"
    found = json.loads(run_python(*command, "--plot", tmp_path / "x.png"))
    weibull = next(fit for fit in found["fits"] if fit["law"] == "Weibull")
    assert weibull["parameters"] == pytest.approx(Weibull.fit(x, truncated=(8, None)).parameters)
    assert "before truncation" in found["cautions"][-1]
