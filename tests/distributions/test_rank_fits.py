from xml.etree import ElementTree

import numpy as np
import pytest
from law_cases import DATA, FITDISTR
from scipy import stats

from randlab import distributions as d


def draws(outside, size=2000):
    return outside.rvs(size, random_state=np.random.default_rng(11))


def names(ranking):
    return [type(fit.law).__name__ for fit in ranking]


@pytest.mark.parametrize(
    ("outside", "family"),
    [
        (stats.gamma(2.5), d.Gamma),
        (stats.gamma(0.1), d.Gamma),
        (stats.weibull_min(3), d.Weibull),
        (stats.lomax(1.5), d.Pareto),
        (stats.beta(2, 3), d.Beta),
        (stats.laplace(), d.Laplace),
        (stats.cauchy(), d.Cauchy),
        (stats.nbinom(3, 0.5), d.NegativeBinomial),
        (stats.binom(8, 0.7), d.Binomial),
        (stats.randint(-3, 4), d.Integers),
    ],
)
def test_the_true_family_comes_first(outside, family):
    ranking = d.rank_fits(draws(outside))
    assert type(ranking[0].law) is family
    assert [fit.aic for fit in ranking] == sorted(fit.aic for fit in ranking)
    assert all(eval(repr(fit.law), vars(d)) == fit.law for fit in ranking)


def test_aic_against_r():
    ranking = d.rank_fits(DATA["rivers"], discrete=False)
    aic = dict(zip(names(ranking), (fit.aic for fit in ranking), strict=True))
    for fit in FITDISTR["fits"]:
        if fit["data"] == "rivers":
            expected = 2 * len(fit["parameters"]) - 2 * fit["log_likelihood"]
            assert aic[fit["law"]] == pytest.approx(expected, abs=1e-6)
    # The best hyperexponential law is the exponential one, with two parameters to no purpose.
    assert aic["Hyperexponential"] == pytest.approx(aic["Exponential"] + 4, abs=1e-6)
    assert set(ranking.skipped) == {"Pareto", "Beta"}
    assert "outside (0, 1)" in ranking.skipped["Beta"]


@pytest.mark.parametrize(
    ("family", "outside"), [("Gamma", stats.gamma), ("Weibull", stats.weibull_min)]
)
def test_distances_against_scipy(family, outside):
    x = DATA["rivers"]
    (fit,) = d.rank_fits(x, [family])
    shape, scale = fit.law.parameters.values()
    known = dict(zip((outside.shapes, "loc", "scale"), (shape, 0, scale), strict=True))
    for statistic, found in (("ks", fit.ks), ("ad", fit.anderson_darling)):
        test = stats.goodness_of_fit(
            outside, x, known_params=known, statistic=statistic, n_mc_samples=1, rng=1
        )
        assert found == pytest.approx(test.statistic)


def test_distances_of_counts():
    x = DATA["discoveries"]
    (fit,) = d.rank_fits(x, [d.Poisson])
    law, grid = stats.poisson(3.1), np.arange(20)
    assert fit.ks == pytest.approx(np.abs((x[:, None] <= grid).mean(axis=0) - law.cdf(grid)).max())
    spread = [
        law.cdf(value - 1) + law.pmf(value) * (np.arange(count) + 0.5) / count
        for value, count in zip(*np.unique_counts(x), strict=True)
    ]
    uniform = {"loc": 0, "scale": 1}
    test = stats.goodness_of_fit(
        stats.uniform, np.concatenate(spread), known_params=uniform, n_mc_samples=1, rng=1
    )
    assert fit.anderson_darling == pytest.approx(test.statistic)


def test_small_whole_numbers_are_counts_unless_told_otherwise():
    x = DATA["discoveries"]
    assert names(d.rank_fits(x)) == ["NegativeBinomial", "Poisson", "Shifted", "Integers"]
    assert not any(fit.law.discrete for fit in d.rank_fits(x, discrete=False))


def test_rounded_measurements_compete_with_counts_by_probability():
    x = DATA["rivers"]
    ranking = d.rank_fits(x)
    assert names(ranking)[:3] == ["Lognormal", "Gamma", "NegativeBinomial"]
    law = stats.lognorm(*stats.lognorm.fit(x, floc=0))
    expected = np.log(law.cdf(x + 0.5) - law.cdf(x - 0.5)).sum()
    assert ranking[0].log_likelihood == pytest.approx(expected, abs=1e-8)
    assert all(fit.law.discrete for fit in d.rank_fits(x, discrete=True))


def test_a_far_outlier_leaves_every_aic_finite():
    ranking = d.rank_fits(np.append(np.tile(DATA["rivers"], 20), 1e12))
    assert {"Normal", "Poisson"} < set(names(ranking))
    assert all(np.isfinite(fit.aic) and 0 < fit.ks <= 1 for fit in ranking)


def test_tables_show_every_law_and_reason_and_no_p_value():
    ranking = d.rank_fits(DATA["rivers"], ["Gamma", "Lognormal", "Beta"])
    header, first, second, note = str(ranking).splitlines()
    assert header.split() == ["AIC", "behind", "KS", "AD", "law"]
    assert first.index("Lognormal(") == second.index("Gamma(") == header.index("law")
    assert note.startswith("Beta skipped: 141 of 141 values")
    page = ElementTree.fromstring(f"<div>{ranking._repr_html_()}</div>")
    assert [cell.text for cell in page.findall(".//tbody/tr")[0]][:2] == [
        str(ranking[0].law),
        "1996.7",
    ]
    assert page.find(".//li").text == note
    assert names(ranking[1:]) == ["Gamma"]


def test_bad_candidates():
    with pytest.raises(ValueError, match=r"laws must be among .*Weibull.*got 'weibul'"):
        d.rank_fits([1.5, 2], ["weibul"])
    with pytest.raises(ValueError, match="laws must be among"):
        d.rank_fits([1.5, 2], [d.StandardT])
    with pytest.raises(d.FitError, match=r"no candidate law could be fitted\nGamma: 1 of 2"):
        d.rank_fits([-1, 2], "Gamma")
