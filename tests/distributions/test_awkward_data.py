"""Data whose zeros, ties or rounding can mislead a fit."""

import numpy as np
import pytest
from scipy import stats

from randlab import distributions as d


@pytest.mark.parametrize("rest", [[1000.5, 3000.5, 50000.5], [1000.25, 3000.1, 50000.77]])
def test_a_spike_at_zero_does_not_pass_for_extra_zeros(rest):
    law, p = d.rank_fits([0] * 6 + rest, [d.Pareto, d.ZeroInflated])[0].law.parameters.values()
    shape, _, scale = stats.lomax.fit(rest, 0.8, floc=0, scale=3000)
    assert [*law.parameters.values(), p] == pytest.approx([shape, scale, 2 / 3], rel=1e-3)


@pytest.mark.parametrize("copies", [1, 100])
def test_failures_at_the_time_of_censoring_stay_failures(copies):
    data = stats.CensoredData([2, 3, 5, 5, 5, 5] * copies, right=[5, 5] * copies)
    assert 3.86 <= d.rank_fits(data, [d.Weibull])[0].law.parameters["a"] <= 4.5


@pytest.mark.parametrize(
    ("mean", "deviation", "unit", "digits"),
    [(68, 3, 2.54, 1), (68, 3, 2.54, 0), (160, 20, 0.4536, 1)],
)
def test_values_that_were_rounded_in_other_units(mean, deviation, unit, digits):
    x = (np.random.default_rng(1).normal(mean, deviation, 2000).round() * unit).round(digits)
    ranking = d.rank_fits(x)
    assert ranking.adequate
    assert next(fit.adequate for fit in ranking if type(fit.law) is d.Normal)
    assert ranking.resolution == pytest.approx(unit, rel=0.005)


@pytest.mark.parametrize("fit", [d.Gamma.fit, d.Normal.fit, d.rank_fits])
@pytest.mark.parametrize("resolution", [60, 5])
def test_a_resolution_that_the_values_contradict_is_refused(fit, resolution):
    with pytest.raises(d.FitError, match=f"resolution is {resolution}, but"):
        fit(np.random.default_rng(1).gamma(3, 2, 1000), resolution=resolution)


def test_the_likelihood_of_censored_data():
    data = stats.CensoredData([1, 2, 2, 4], left=[0.5], right=[5, 5], interval=[[1, 3]])
    law, theirs = d.Weibull(1.5, 3), stats.weibull_min(1.5, scale=3)
    terms = [
        *theirs.pdf([1, 2, 2, 4]),
        theirs.cdf(0.5),
        theirs.sf(5) ** 2,
        np.ptp(theirs.cdf([1, 3])),
    ]
    assert law.log_likelihood(data) == pytest.approx(np.log(terms).sum(), rel=1e-12)
    assert d.Weibull.fit(data).log_likelihood(data) > law.log_likelihood(data)
