"""Fits of the families that `rank_fits` tries only when asked."""

import math

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import optimize, stats

from randlab import distributions as d


@pytest.mark.parametrize(
    ("family", "outside", "truth"),
    [
        (d.Rayleigh, lambda scale: stats.rayleigh(0, scale), [3]),
        (d.Wald, lambda mean, scale: stats.invgauss(mean / scale, 0, scale), [3, 0.8]),
        (d.Power, stats.powerlaw, [0.4]),
        (d.Zipf, stats.zipf, [1.4]),
        (d.Zipf, stats.zipf, [4]),
        (d.Logseries, stats.logser, [0.7]),
    ],
)
def test_the_fit_is_where_scipys_likelihood_peaks(family, outside, truth):
    x = outside(*truth).rvs(300, random_state=np.random.default_rng(7))
    name = "logpmf" if family.discrete else "logpdf"
    best = optimize.minimize(
        lambda values: -getattr(outside(*values), name)(x).sum(),
        truth,
        method="Nelder-Mead",
        options={"xatol": 1e-7},
    )
    assert_allclose(list(family.fit(x).parameters.values()), best.x, rtol=1e-6)


@pytest.mark.parametrize(("mu", "kappa"), [(3, 2), (-1, 0.2), (0.5, 3e4)])
def test_angles_against_scipy(mu, kappa):
    x = np.random.default_rng(7).vonmises(mu, kappa, 500)
    kappa, mu, _ = stats.vonmises.fit(x)
    for method in ("mle", "moments"):
        assert_allclose(list(d.Vonmises.fit(x, method).parameters.values()), [mu, kappa], 1e-8)


@pytest.mark.parametrize(
    ("family", "means"),
    [
        (d.Rayleigh, [1e-9, 4]),
        (d.Power, [1e-9, 0.99]),
        (d.Zipf, [1 + 1e-9, 1.5, 1e4]),
        (d.Logseries, [1, 1 + 1e-9, 3, 1e4]),
    ],
)
def test_one_parameter_from_the_mean(family, means):
    assert_allclose([family.from_moments(mean).mean() for mean in means], means, rtol=1e-10)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: d.Zipf.from_moments(1), "mean must be > 1"),
        (lambda: d.Logseries.from_moments(1e20), "mean must be from 1 to"),
        (lambda: d.Power.from_moments(1), r"mean must be in \(0, 1\)"),
        (lambda: d.Rayleigh.from_moments(1, 1), f"scv = {4 / math.pi - 1:.10g}"),
        (lambda: d.Vonmises.from_moments(1, 1), "use Vonmises.fit"),
        (lambda: d.Vonmises.fit([1, 4]), "outside"),
        (lambda: d.Zipf.fit([0, 1, 2]), "outside"),
    ],
)
def test_refusals(make, message):
    with pytest.raises(ValueError, match=message):
        make()


def scipy_pert(left, mode, right):
    position = (mode - left) / (right - left)
    return stats.beta(1 + 4 * position, 5 - 4 * position, left, right - left)


LOCATED = [
    (d.Pert, scipy_pert, [10, 13, 20]),
    (d.Pert, scipy_pert, [-3e6, -1.5e6, -1e6]),
    (d.SkewNormal, stats.skewnorm, [3, 1, 2]),
    (d.SkewNormal, stats.skewnorm, [-2, 100, 0.1]),
    (d.GeneralizedPareto, stats.genpareto, [0.3, 5, 2]),
    (d.GeneralizedPareto, stats.genpareto, [-0.3, 5, 2]),
]


@pytest.mark.parametrize(("family", "outside", "truth"), LOCATED)
@pytest.mark.parametrize("censored", [False, True])
@pytest.mark.parametrize("holds_loc", [False, True])
def test_no_law_of_a_located_family_is_likelier(family, outside, truth, censored, holds_loc):
    x = outside(*truth).rvs(500, random_state=np.random.default_rng(7))
    end = np.quantile(x, 0.9) if censored else np.inf
    seen, lost = x[x <= end], np.full((x > end).sum(), end)
    location = 0 if family is d.Pert else 1

    def loss(values):
        values = [truth[i] if holds_loc and i == location else values[i] for i in range(3)]
        law = outside(*values)
        return -max(law.logpdf(seen).sum() + law.logsf(lost).sum(), -1e300)

    data = stats.CensoredData(seen, right=lost) if censored else x
    found = list(family.fit(data, loc=truth[location] if holds_loc else None).parameters.values())
    best = optimize.minimize(loss, truth, method="Nelder-Mead", options={"fatol": 1e-9})
    assert loss(found) <= best.fun + 1e-6
    assert_allclose(outside(*found).ppf([0.1, 0.9]), outside(*truth).ppf([0.1, 0.9]), rtol=0.2)
    assert not holds_loc or found[location] == truth[location]


@pytest.mark.parametrize(("family", "outside", "truth"), LOCATED)
def test_moments_of_a_located_family_are_the_datas(family, outside, truth):
    x = outside(*truth).rvs(500, random_state=np.random.default_rng(7))
    law = outside(*family.fit(x, "moments").parameters.values())
    assert_allclose(law.stats("mv"), [x.mean(), x.var()], rtol=1e-9)
    if family is not d.GeneralizedPareto:
        assert_allclose(law.stats("s"), stats.skew(x), rtol=1e-9)


def test_a_pert_fit_can_put_the_mode_at_an_end():
    x = np.random.default_rng(7).exponential(size=300)
    law = d.Pert.fit(x)
    assert_allclose([law.parameters["left"], law.parameters["mode"]], x.min(), atol=1e-6)


def test_the_rarer_laws_are_ranked_only_when_named():
    x = scipy_pert(10, 13, 20).rvs(2000, random_state=np.random.default_rng(7))
    assert not {d.Pert, d.SkewNormal, d.GeneralizedPareto} & {type(f.law) for f in d.rank_fits(x)}
    assert type(d.rank_fits(x, ["Pert", "Normal", "GeneralizedPareto"])[0].law) is d.Pert
