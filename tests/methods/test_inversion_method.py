import numpy as np
import pytest
from goodness import assert_follows
from scipy import special, stats

from randlab.methods import Inversion

DRAWS = 200_000
LEVELS = np.concatenate([[2.0**-54, 1e-9], np.linspace(1e-4, 1 - 1e-4, 2000), [1 - 1e-9]])


def test_each_value_is_the_quantile_of_one_uniform():
    law = stats.weibull_min(1.5)
    expected = law.ppf(np.random.Generator(np.random.PCG64(1)).random(70_000))
    sample = Inversion(law.ppf).sample(70_000, rng=np.random.PCG64(1))
    np.testing.assert_array_equal(sample, expected)


@pytest.mark.parametrize(
    "law",
    [
        stats.norm(),
        stats.norm(1e9, 1),
        stats.norm(0, 1e-100),
        stats.cauchy(),
        stats.gamma(0.1),
        stats.lomax(0.1),
        stats.beta(2, 5),
    ],
    ids=lambda law: f"{law.dist.name}{law.args}",
)
def test_cdf_inverse_agrees_with_scipys_quantiles(law):
    quantiles = Inversion(cdf=law.cdf).ppf(LEVELS)
    np.testing.assert_allclose(quantiles[:-1], law.ppf(LEVELS[:-1]), rtol=1e-10)
    # Near 1 a cdf has few digits left.
    np.testing.assert_allclose(quantiles[-1], law.ppf(LEVELS[-1]), rtol=1e-5)


def test_cdf_of_the_parabola():
    method = Inversion(cdf=lambda x: (x**3 + 27) / 54, support=(-3, 3))
    np.testing.assert_allclose(method.ppf(LEVELS), np.cbrt(54 * LEVELS - 27), rtol=1e-11)


@pytest.mark.parametrize(
    ("cdf", "roundings"),
    [
        (special.ndtr, 16),
        (lambda x: np.where(x > 0, 1 - np.exp(-np.abs(x)), 0), 16),
        (lambda x: (special.ndtr(x) + 2 * special.ndtr(x - 30)) / 3, 16),
        (stats.triang(0.3).cdf, 16),
        (stats.gamma(2.5).cdf, 128),  # SciPy's own values are ragged by 20 roundings.
    ],
)
def test_the_table_of_a_cdf_is_right_to_a_few_roundings(cdf, roundings):
    method = Inversion(cdf=cdf)
    u = np.sort(np.concatenate([LEVELS, np.random.default_rng(1).random(20_000)]))
    x = method.ppf(u)
    assert (np.diff(x) >= 0).all()
    floats = 8 * np.spacing(np.abs(x))
    assert np.maximum(u - cdf(x + floats), cdf(x - floats) - u).max() < roundings * 2.0**-53
    assert method.u_error < roundings * 2.0**-53


def test_the_reported_error_shows_what_a_cdf_lacks():
    assert Inversion(cdf=lambda x: (1 - 5e-10) * special.ndtr(x)).u_error == pytest.approx(5e-10)


@pytest.mark.parametrize(
    ("law", "options"), [(stats.gamma(2.5), {}), (stats.poisson(20), {"discrete": True})]
)
def test_draws_come_from_the_table_and_not_from_the_cdf(law, options):
    sizes = []
    method = Inversion(cdf=lambda x: sizes.append(x.size) or law.cdf(x), **options)
    method.sample(DRAWS, rng=1)
    sizes.clear()
    method.sample(DRAWS, rng=2)
    assert sum(sizes) < DRAWS / 100


def test_discrete_cdf_with_a_tail_beyond_its_table():
    method = Inversion(cdf=lambda k: 1 - 1 / (k + 1), support=(1, np.inf), discrete=True)
    k = np.array([1, 2, 1000, 65_536, 65_537, 65_538, 10**7])
    np.testing.assert_array_equal(method.ppf(1 - 1 / (k + 0.5)), k)


def test_cdf_whose_formula_overflows():
    sample = Inversion(cdf=lambda x: np.exp(x) / (1 + np.exp(x))).sample(DRAWS, rng=2)
    assert_follows(sample, stats.logistic(), but_not=stats.logistic(0, 1.02))


def test_atoms_and_gaps_give_the_least_x():
    def cdf(x):
        return 0.3 * (x >= 0) + 0.2 * np.clip(x - 1, 0, 1) + 0.5 * (x >= 7.1)

    quantiles = Inversion(cdf=cdf).ppf([1e-9, 0.2, 0.3, 0.4, 0.5, 0.50001, 1])
    np.testing.assert_allclose(quantiles, [0, 0, 0, 1.5, 2, 7.1, 7.1], rtol=2e-15, atol=0)


def test_atom_at_the_end_of_the_support():
    waits = Inversion(cdf=lambda x: 1 - 0.8 * np.exp(-x), support=(0, np.inf)).sample(DRAWS, rng=3)
    assert (waits == 0).mean() == pytest.approx(0.2, abs=0.005)
    assert_follows(waits[waits > 0], stats.expon(), but_not=stats.expon(0, 1.03))


@pytest.mark.parametrize(
    "law",
    [stats.poisson(3), stats.poisson(1e7), stats.binom(20, 0.9), stats.dlaplace(0.01)],
    ids=lambda law: f"{law.dist.name}{law.args}",
)
@pytest.mark.parametrize("given", ["ppf", "cdf", "logpmf"])
def test_a_discrete_quantile_is_where_scipys_cdf_reaches_the_level(law, given):
    if given == "logpmf":
        method = Inversion(pmf=lambda k: law.logpmf(k) - 2000, log=True)
    else:
        method = Inversion(**{given: getattr(law, given)}, discrete=True)
    levels = LEVELS[1:-1:5]
    assert method.ppf(levels).dtype == np.int64
    k = method.ppf(levels)
    assert ((law.cdf(k - 1) < levels) & (levels <= law.cdf(k))).all()


def test_unnormalised_pmf_with_a_long_tail():
    method = Inversion(pmf=lambda k: k**-4, support=(1, np.inf))
    assert_follows(method.sample(DRAWS, rng=4), stats.zipf(4), but_not=stats.zipf(4.1),
                   edges=np.arange(1, 12))  # fmt: skip
    k = method.ppf(1 - 1e-9)
    assert special.zeta(4, k + 1) / special.zeta(4) == pytest.approx(1e-9, rel=0.01)


def test_weights_skip_zeros_even_at_the_extreme_uniforms():
    method = Inversion(pmf=[0, 1e308, 0, 1e308, 0], support=(10, 14))
    assert method.ppf([0, 0.5, 0.5001, 1]).tolist() == [11, 11, 13, 13]
    assert Inversion(pmf=[-900, -900 + np.log(3)], log=True).ppf([0.24, 0.26]).tolist() == [0, 1]


@pytest.mark.parametrize(
    ("given", "law", "options"),
    [
        ("ppf", stats.norm(), {}),
        ("cdf", stats.norm(), {}),
        ("pdf", stats.norm(), {}),
        ("cdf", stats.binom(500, 0.5), {"discrete": True}),
        ("pmf", stats.binom(500, 0.5), {"support": (0, 500)}),
    ],
)
def test_a_uniform_of_zero_counts_as_half_the_least_one(given, law, options):
    engine = np.random.MT19937()
    engine.state = {**engine.state, "state": {"key": np.zeros(624, np.uint32), "pos": 0}}
    assert np.random.Generator(engine).random() == 0
    value = Inversion(**{given: getattr(law, given)}, **options).sample(rng=engine)
    assert value == pytest.approx(law.ppf(2.0**-54), rel=1e-4)


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ({}, TypeError, "exactly one"),
        ({"ppf": np.exp, "cdf": np.exp}, TypeError, "exactly one"),
        ({"pdf": np.exp, "pmf": np.exp}, TypeError, "exactly one"),
        ({"pdf": [0.5, 1]}, TypeError, "pdf must be a function"),
        ({"pdf": np.exp, "discrete": True}, TypeError, "has a pmf"),
        ({"cdf": [0.5, 1]}, TypeError, "cdf must be a function"),
        ({"cdf": special.log_ndtr, "log": True}, TypeError, "pmf only"),
        ({"ppf": np.exp, "support": (0, 1)}, TypeError, "cdf and pmf only"),
        ({"ppf": lambda u: -np.log(u)}, ValueError, "must not decrease"),
        ({"ppf": lambda u: np.sqrt(u - 0.5)}, ValueError, "must be finite, but is nan"),
        ({"ppf": np.exp, "discrete": True}, ValueError, "must be an integer"),
        ({"cdf": np.square}, ValueError, r"must lie in \[0, 1\]"),
        ({"cdf": lambda x: special.ndtr(x) / 2}, ValueError, "rise to 1"),
        ({"cdf": lambda x: (1 + special.ndtr(x)) / 2}, ValueError, "start from 0"),
        ({"cdf": stats.norm.sf}, ValueError, "must not decrease"),
        ({"cdf": lambda x: x + np.sin(20 * x) * x * (1 - x), "support": (0, 1)},
         ValueError, "must not decrease"),
        ({"cdf": lambda x: np.where(abs(x) < 1, np.nan, special.ndtr(x))}, ValueError, "is nan"),
        ({"pmf": [1, -1]}, ValueError, "not negative"),
        ({"pmf": []}, ValueError, "not empty"),
        ({"pmf": [1, 2], "support": (0, 5)}, ValueError, "one integer for each"),
        ({"pmf": lambda k: k**-2, "support": (1, np.inf)}, ValueError, "cdf with discrete=True"),
        ({"pmf": np.exp, "support": (0, np.inf), "near": -1}, ValueError, "near must lie"),
    ],
)  # fmt: skip
def test_bad_arguments(arguments, error, message):
    with pytest.raises(error, match=message):
        Inversion(**arguments)


@pytest.mark.parametrize("u", [-0.1, 1.1, np.nan])
def test_level_outside_the_unit_interval(u):
    with pytest.raises(ValueError, match=r"u must lie in \[0, 1\]"):
        Inversion(pmf=[1, 2]).ppf(u)


@pytest.mark.parametrize(
    ("cdf", "quartile"),
    [
        (lambda x: 0.5 + x / (2 * np.sqrt(2 + x * x)), (2 / 3) ** 0.5),
        (lambda x: np.exp(x) / np.sqrt(1 + np.exp(2 * x)), np.log(9 / 7) / 2),
    ],
)
def test_a_formula_that_overflows_far_beyond_its_mass(cdf, quartile):
    assert Inversion(cdf=cdf).ppf(0.75) == pytest.approx(quartile, rel=1e-12)
