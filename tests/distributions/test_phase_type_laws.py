"""Phase-type laws against mpmath's matrix exponential."""

import math

import mpmath as mp
import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import stats

from randlab import distributions as d

# The rates are sums of powers of 2, so that the rows of the generators sum exactly.
STIFF = 2.0**27
HARD = {
    "equal rates": d.Coxian(1, [2, 2]),
    "nearly equal rates": d.Coxian(0.75, [2, 2 + 2.0**-30]),
    "four nearly equal": d.Coxian([1, 1, 0.5], [1, 1 + 2.0**-40, 1, 1 - 2.0**-20]),
    "slow then fast": d.Coxian(1, [1 / STIFF, STIFF]),
    "fast then slow": d.Coxian([2.0**-30, 0.5], [STIFF, 1, 1 / STIFF]),
    "unreachable slow phase": d.Coxian(0, [8, 1 / STIFF]),
    "rare slow branch": d.Hyperexponential([1 - 2.0**-40, 2.0**-40], [STIFF, 1 / STIFF]),
    "fast cycle, slow leak": d.PhaseType([1, 0], [[-STIFF, STIFF], [STIFF, -STIFF - 2.0**-20]]),
    "oscillating": d.PhaseType([0, 1, 0], [[-1, 1, 0], [0, -1, 1], [0.875, 0, -1]]),
    "mixed Erlang": d.MixedErlang(5, 0.25, 0.5),
}
hard_laws = pytest.mark.parametrize("law", HARD.values(), ids=HARD)


@pytest.fixture(autouse=True)
def many_digits():
    with mp.workdps(120):
        yield


def matrices(law):
    return mp.matrix([law.initial.tolist()]), mp.matrix(law.generator.tolist())


def exact(law, x):
    """The log density, the cdf and the survival function."""
    initial, generator = matrices(law)
    state, ones = initial * mp.expm(generator * x), mp.ones(generator.rows, 1)
    sf = (state * ones)[0]
    return [float(value) for value in (mp.log(-(state * generator * ones)[0]), 1 - sf, sf)]


@hard_laws
def test_both_tails(law):
    x = law.mean() * np.array([1e-20, 1e-4, 0.7, 30, 1e5])
    logpdf, cdf, sf = np.transpose([exact(law, point) for point in x])
    for form in (law, d.PhaseType(law.initial, law.generator)):
        assert_allclose(form.logpdf(x), logpdf, rtol=1e-12, atol=1e-12)
        assert_allclose(form.cdf(x), cdf, rtol=1e-11)
        assert_allclose(form.sf(x), sf, rtol=1e-11)


@hard_laws
def test_quantiles(law):
    q = np.array([1e-30, 0.3, 1 - 2.0**-50])
    (_, low, _), (_, middle, _), (_, _, high) = (exact(law, x) for x in law.ppf(q))
    assert_allclose([low, middle, high], [1e-30, 0.3, 2.0**-50], rtol=1e-10)


@hard_laws
def test_moments(law):
    initial, generator = matrices(law)
    moments = [mp.factorial(k) * sum(initial * (-generator) ** -k) for k in (1, 2, 5)]
    assert_allclose([law.moment(k) for k in (1, 2, 5)], np.array(moments, float), rtol=1e-13)
    assert_allclose(law.var(), float(moments[1] - moments[0] ** 2), rtol=1e-13)


def test_many_phases_where_the_density_underflows():
    law, x = d.Coxian(np.ones(79), np.full(80, 2.0)), [1e-9, 10, 40, 5000]
    assert_allclose(law.logpdf(x), stats.gamma(80, scale=0.5).logpdf(x), rtol=1e-12)


def test_density_at_zero():
    assert d.Coxian(0.25, [4, 1]).pdf(0) == pytest.approx(3)
    assert d.Coxian([0.25, 1], [4, 1, 1]).pdf(0) == pytest.approx(3)
    assert d.MixedErlang(2, 0.25, 0.5).pdf(0) == pytest.approx(0.5)
    assert d.Coxian(1, [4, 1]).logpdf(0) == -math.inf


def test_a_row_that_sums_to_zero_only_on_paper():
    law = d.PhaseType([1, 0, 0], [[-0.3, 0.1, 0.2], [0, -1, 0], [0, 0, -1]])
    assert law.pdf(0) == 0
    assert law.mean() == pytest.approx(1 / 0.3 + 1)
