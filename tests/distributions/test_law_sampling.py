import inspect
import math

import numpy as np
import pytest
from goodness import assert_follows
from law_cases import CASES, every_case, every_law
from numpy.testing import assert_allclose, assert_array_equal
from scipy import stats

import randlab
from randlab import distributions as d

DRAWS = 300_000


@every_case
def test_draws_follow_the_law(case):
    assert_follows(case.law.sample(DRAWS, rng=5), case.outside, but_not=case.wrong)


@every_law
def test_size_and_seed(law):
    draws = law.sample((2, 50), rng=1)
    assert draws.shape == (2, 50)
    assert draws.dtype.kind == ("i" if law.discrete else "f")
    assert_array_equal(law.sample((2, 50), rng=randlab.default_rng(1)), draws)
    assert (law.sample((2, 50), rng=2) != draws).any()
    assert np.ndim(law.sample(rng=1)) == 0


@every_law
def test_the_short_way_to_one_value_gives_the_same_values(law):
    class Subclass(randlab.Sampler):
        pass

    short, general = (kind(randlab.Xoshiro256x8(1)) for kind in (randlab.Sampler, Subclass))
    for _ in range(20):
        value, expected = law.sample(rng=short), law.sample(rng=general)
        assert (value, type(value)) == (expected, type(expected))


def test_law_and_sampler_accept_rounded_probabilities():
    p, rates = [0.3333] * 3, [1, 2, 3]
    draws = d.Hyperexponential(p, rates).sample(100, rng=1)
    assert_array_equal(randlab.default_rng(1).hyperexponential(p, rates, 100), draws)


MIRRORED_COUNT = d.Scaled(d.Poisson(4), -2)
# Inversion runs through a `Choice` in the order given.
ASCENDING = [case.law for case in CASES if not isinstance(case.law, d.Choice)]


@pytest.mark.parametrize("law", [*ASCENDING, MIRRORED_COUNT, d.Choice([-1, 2, 7])], ids=str)
def test_inversion_gives_the_quantile_of_one_uniform(law):
    draws = law.sample((2, 50), rng=3, method="inversion")
    # Laws that have a method in the Sampler share its code, and so its bits.
    rtol = 0 if law._sampler_method else 1e-9
    assert_allclose(draws, law.ppf(randlab.default_rng(3).random((2, 50))), rtol=rtol)
    assert draws.dtype == law.sample(1, rng=3).dtype
    one = law.sample(rng=3, method="inversion")
    assert (one, type(one)) == (draws[0, 0], type(law.sample(rng=3)))


@pytest.mark.parametrize("family", [f for f in d.LAWS.values() if f is not d.MixedErlang])
def test_laws_have_the_names_and_arguments_of_the_sampler(family):
    name = family._sampler_method
    assert name.title().replace("_", "") == family.__name__
    theirs = inspect.signature(getattr(randlab.Sampler, name)).parameters
    ours = inspect.signature(family).parameters
    assert list(ours) == [argument for argument in theirs if argument in ours]
    assert all(theirs[argument].default == ours[argument].default for argument in ours)


@pytest.mark.parametrize("name", ["Normal", "RepairTime"])
def test_a_subclass_of_any_name_draws_from_its_parents_law(name):
    own = type(name, (d.Gamma,), {"__module__": __name__})(2.5, 3)
    assert_array_equal(own.sample(5, rng=1), randlab.default_rng(1).gamma(2.5, 3, 5))


def test_a_named_algorithm_reaches_the_sampler():
    law = d.Shifted(d.Gamma(0.6, 2), 1)
    expected = randlab.default_rng(3).gamma(0.6, 2, 100, method="ahrens_dieter") + 1
    assert_array_equal(law.sample(100, rng=3, method="ahrens_dieter"), expected)
    with pytest.raises(ValueError, match="ahrens_dieter"):
        law.sample(100, method="nonsense")


def test_a_million_phases_cost_one_gamma_draw():
    law = d.match_moments(1, 1e-6)
    outside, wrong = stats.gamma(1e6, 0, 1e-6), stats.gamma(1e6, 3e-5, 1e-6)
    assert_follows(law.sample(DRAWS, rng=5), outside, but_not=wrong)


def test_draws_far_out_in_a_normal_tail():
    outside, wrong = stats.truncnorm(38, math.inf), stats.expon(38, 1 / 37)
    assert_follows(d.TruncatedNormal(38, math.inf).sample(DRAWS, rng=5), outside, but_not=wrong)


def test_gamma_fit_to_draws_of_a_small_shape():
    law = d.Gamma.fit(d.Gamma(0.1).sample(1000, rng=5))
    assert law.parameters["shape"] == pytest.approx(0.1, abs=0.015)


def test_multivariate_draws_have_the_covariance():
    x, y = d.MultivariateNormal([1, -1], [[1, 2], [2, 5]]).sample(DRAWS, rng=5).T
    assert_follows(x, stats.norm(1), but_not=stats.norm(1, 1.03))
    assert_follows(y - 2 * x, stats.norm(-3), but_not=stats.norm(-3, 1.03))
    assert_follows(y, stats.norm(-1, 5**0.5), but_not=stats.norm(-1, 2.3))


def test_a_singular_covariance_gives_equal_coordinates():
    x, y = d.MultivariateNormal.bivariate([0, 0], [1, 1], rho=1).sample(1000, rng=5).T
    assert x.std() > 0.9
    np.testing.assert_allclose(x, y, atol=1e-7)
