import math

import numpy as np
import pytest
from case import Tilted
from goodness import assert_follows, bin_edges
from scipy import integrate, special, stats

import randlab
from randlab._native.continuous.laws import gd_constants

N = 200_000


@pytest.fixture
def rng():
    return randlab.default_rng(12)


def assert_mean(values, expected):
    assert abs(values.mean() - expected) < 5 * values.std() / len(values) ** 0.5


@pytest.mark.parametrize(
    ("a", "b"), [(1e-3, 1e-3), (1e-3, 3e-3), (5e-324, 1.5e-323), (1e308, 5e307)]
)
def test_beta_at_extreme_shapes_keeps_its_mean(rng, a, b):
    assert rng.beta(a, b, N).mean() == pytest.approx(1 / (1 + b / a), abs=0.005)


def test_beta_with_a_mean_of_one_in_a_billion(rng):
    assert (rng.beta(1e-49, 1e-40, N) == 0).all()
    assert rng.beta(1e-49, 1e-46, 10 * N).mean() == pytest.approx(1e-3, rel=0.1)


def test_truncated_normal_far_out(rng):
    assert rng.truncated_normal(38, np.inf, size=N).mean() == pytest.approx(38.0263, abs=3e-4)
    assert rng.truncated_normal(10, 11, size=N).mean() == pytest.approx(10.0981, abs=1e-3)
    assert_mean(rng.truncated_normal(0, np.inf, loc=-1e200, size=N) * 1e200, 1)


def test_log_gamma_of_a_tiny_shape(rng):
    values = rng.log_gamma(1e-3, 10 * N)
    assert np.isfinite(values).all()
    assert_mean(values, special.digamma(1e-3))


def test_t_tails_reach_past_the_underflow_of_its_divisor(rng):
    # P(|T| > t) is about t**-df for a tiny df.
    assert (abs(rng.standard_t(0.002, N)) < 1e300).mean() == pytest.approx(0.75, abs=0.01)


@pytest.mark.parametrize("shape", [1, 1.3, 2.5, 3.686, 3.687, 8, 13.022, 13.023, 100, 1e4])
def test_the_constants_of_gd_make_a_hat_and_a_squeeze(shape):
    """The conditions under which Ahrens and Dieter's algorithm is exact."""
    used = gd_constants(shape)
    s, b, sigma, c = (used[name] for name in ("s", "b", "sigma", "c"))
    t = np.linspace(-min(2 * s, 10) + 1e-9, 20, 30_001)
    density = stats.gamma.pdf((s + t / 2) ** 2, shape) * (s + t / 2)
    assert integrate.trapezoid(density, t) == pytest.approx(1)
    excess = (density - stats.norm.pdf(t)) * np.sqrt(2 * np.pi)
    assert (excess <= c * np.exp(-abs(t - b) / sigma)).all()
    assert (excess[t < used["tau"]] <= 0).all()
    assert (excess[t >= 0] >= 0).all()
    at_zero = stats.gamma.pdf(s * s, shape) * s / stats.norm.pdf(0)
    assert used["q0"] == pytest.approx(np.log(at_zero), abs=1e-7)
    left = t < 0
    squeeze = 1 - t[left] ** 3 / used["d"]
    assert (squeeze <= density[left] / stats.norm.pdf(t[left])).all()


def test_degenerate_parameters_give_their_limits(rng):
    assert rng.gamma([0, np.inf, 2], [1, 1, 0]).tolist() == [0, np.inf, 0]
    assert rng.normal([3, np.inf], [0, 1]).tolist() == [3, np.inf]
    assert rng.weibull(0) == 0
    assert rng.vonmises(1, np.inf) == 1
    assert rng.empirical([4.0], 3).tolist() == [4, 4, 4]
    assert np.isfinite(rng.empirical([-1e308, 1e308], 100)).all()


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        ("coxian", (0.5, [1, 2, 3]), "p must have one entry fewer than rates"),
        ("coxian", (1.5, [1, 2]), "p must be from 0 to 1, not 1.5"),
        ("coxian", (0.5, [1, 0]), "rates must be finite and > 0, not 0"),
        ("coxian", (0.5, [1, np.nan]), "rates must be finite and > 0, not nan"),
        ("coxian", (0.5, [[1, 2]]), "rates must have one dimension"),
        ("hyperexponential", ([0.5, 0.6], [1, 2]), "p must sum to 1"),
        ("hyperexponential", ([], []), "p must have one entry for each"),
        ("phase_type", ([1, 0], [[-1.0]]), "generator must be square"),
        ("phase_type", ([0.7, 0.7], -np.eye(2)), "initial must sum to at most 1"),
        ("phase_type", ([1, 0], [[-1, 2], [0, -1]]), "each row of generator"),
        ("phase_type", ([1, 0], [[-1, 1], [1, -1]]), "absorption"),
        ("phase_type", ([1, 0], [[-1, 1], [1, -1 - 1e-12]]), "absorption"),
        ("phase_type", ([1, 0], [[-1, -1], [0, -1]]), "generator must be finite"),
        ("phase_type", ([1], [[-np.inf]]), "generator must be finite"),
        ("empirical", ([],), "at least one"),
        ("empirical", ([1, np.inf],), "data must be finite"),
        ("erlang", (2.5,), "k == floor"),
        ("truncated_normal", (1, 1), "low < high"),
        ("cauchy", (np.nan,), "loc must be a number"),
    ],
)
def test_bad_parameters_are_named(rng, name, arguments, message):
    with pytest.raises(ValueError, match=message):
        getattr(rng, name)(*arguments)
    assert rng.random() == randlab.default_rng(12).random()


LAYERED = [
    ("gamma", (0.3,), stats.gamma(0.3)),
    ("gamma", (1.0,), stats.expon()),
    ("gamma", (2.5, 3.0), stats.gamma(2.5, scale=3)),
    ("gamma", (1e5,), stats.gamma(1e5)),
    ("chisquare", (1.0,), stats.chi2(1)),
    ("beta", (0.2, 1.0), stats.beta(0.2, 1)),
    ("beta", (1.0, 1.0), stats.uniform()),
    ("beta", (3.0, 0.7), stats.beta(3, 0.7)),
    ("beta", (300.0, 2.0), stats.beta(300, 2)),
    ("power", (4.0,), stats.powerlaw(4)),
    ("f", (1.0, 1.0), stats.f(1, 1)),
    ("f", (5.0, 10.0), stats.f(5, 10)),
    ("standard_t", (1.0,), stats.cauchy()),
    ("standard_t", (30.0,), stats.t(30)),
    ("weibull", (0.5,), stats.weibull_min(0.5)),
    ("weibull", (20.0,), stats.weibull_min(20)),
    ("rayleigh", (), stats.rayleigh()),
    ("pareto", (1.5,), stats.lomax(1.5)),
    ("lognormal", (1.0, 2.0), stats.lognorm(2, scale=np.e)),
    ("gumbel", (1.0, 2.0), stats.gumbel_r(1, 2)),
    ("wald", (2.0, 0.5), stats.invgauss(4, scale=0.5)),
    ("vonmises", (0.0, 2.0), stats.vonmises(2)),
    ("exponential_power", (4.0,), stats.gennorm(4)),
]


@pytest.mark.parametrize(("name", "arguments", "law"), LAYERED)
def test_long_calls_take_about_one_word_a_value_and_follow_the_law(name, arguments, law):
    """The caps hold only a few percent of the mass, so this takes many draws and fine bins."""
    draws = 4_000_000
    rng = randlab.Sampler(np.random.SFC64(21))
    values = getattr(rng, name)(*arguments, size=draws, method="ziggurat")
    words = rng.bit_generator.state["state"]["state"][3]  # SFC64 counts its outputs
    assert words < 1.7 * draws
    edges = np.union1d(bin_edges(law, draws), law.ppf(np.arange(1, 200) / 200.1))
    assert_follows(values, law, but_not=Tilted(law, 1.01), edges=edges)


@pytest.mark.parametrize(
    ("name", "shape", "method", "cdf"),
    [
        ("weibull", 0.004, None, lambda power: -np.expm1(-power)),
        ("weibull", 0.004, "inversion", lambda power: -np.expm1(-power)),
        *[
            ("gamma", 0.002, method, lambda power: power / math.gamma(1.002))
            for method in (None, "ahrens_dieter", "decomposition", "inversion")
        ],
    ],
)
@pytest.mark.parametrize("as_array", [False, True])
def test_values_do_not_underflow_before_they_are_scaled(name, shape, method, cdf, as_array):
    scale = np.full(10**5, 1e200) if as_array else 1e200
    x = getattr(randlab.default_rng(1), name)(shape, scale=scale, size=10**5, method=method)
    for exponent in (-320, -250, -130, -100):
        chance = cdf(10 ** (shape * (exponent - 200)))
        assert stats.binomtest((x < 10.0**exponent).sum(), x.size, chance).pvalue > 1e-4
