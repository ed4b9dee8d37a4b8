"""The incomplete gamma and beta functions against mpmath, on random arguments of every regime."""

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

from randlab.distributions import Beta, Gamma, Poisson

LEVELS = [1e-200, 1e-20, 1e-3, 0.4]


def allowed(tail):
    """A tail is the exponential of a sum, whose rounding grows with its size."""
    return 2e-14 * max(10, -float(mp.log(tail)))


def gamma_tail(a, x, upper):
    lower = x**a * mp.exp(-x) / mp.gamma(a + 1) * mp.hyp1f1(1, a + 1, x, maxterms=10**6)
    return 1 - lower if upper else lower


def beta_tail(a, b, x, upper):
    if x > a / (a + b):
        return beta_tail(b, a, 1 - x, not upper)
    series = mp.hyp2f1(a + b, 1, a + 1, x, maxterms=10**6)
    lower = x**a * (1 - x) ** b / a / mp.beta(a, b) * series
    return 1 - lower if upper else lower


def check(law, outside, exact):
    for upper, ours, inverse in ((False, law.cdf, outside.ppf), (True, law.sf, outside.isf)):
        for x in inverse(LEVELS):
            if 1e-300 < x < outside.support()[1]:
                with mp.workdps(260):
                    tail = exact(*map(mp.mpf, (*law.parameters.values(), x)), upper)
                    assert tail < 1e-250 or abs(ours(x) / tail - 1) < allowed(tail), (x, upper)


@pytest.mark.parametrize("a", np.geomspace(1.1e-3, 1e5, 25))
def test_gamma_tails(a):
    check(Gamma(a), stats.gamma(a), lambda a, _, x, upper: gamma_tail(a, x, upper))


@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # SciPy's, which only chooses the points
@pytest.mark.parametrize("a", np.geomspace(0.011, 2e3, 7))
@pytest.mark.parametrize("b", np.geomspace(0.013, 3e3, 6))
def test_beta_tails(a, b):
    check(Beta(a, b), stats.beta(a, b), beta_tail)


def test_a_far_tail_of_a_large_count():
    with mp.workdps(50):
        tail = gamma_tail(mp.mpf(113857), mp.mpf(101808.7), upper=False)
    assert abs(Poisson(101808.7).sf(113856) / tail - 1) < allowed(tail)
