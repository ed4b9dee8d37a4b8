"""The continuous laws' quantiles: against mpmath, monotone, and the same whatever is cached."""

import json
import math
from pathlib import Path

import mpmath as mp
import numpy as np
import pytest
from scipy import stats

import randlab
from randlab._inversion import quantiles
from randlab._inversion._cache import CACHE

REFERENCE = json.loads((Path(__file__).parent / "reference" / "quantiles.json").read_text())
LEVELS = np.array(REFERENCE["levels"])
CASES = [
    pytest.param(
        law,
        tuple(np.array(value, float) if isinstance(value, list) else value for value in parameters),
        np.array(values),
        id=f"{law}{parameters}"[:60],
    )
    for law, parameters, values in REFERENCE["cases"]
]
PROMISE = 1e-12
UNDERFLOW = 1e-300  # the reference has 0 for anything smaller


def assert_close(found, expected, spread):
    finite = np.isfinite(expected)
    np.testing.assert_array_equal(found[~finite], expected[~finite])
    errors = np.abs(found[finite] - expected[finite])
    assert (errors <= PROMISE * np.maximum(np.abs(expected[finite]), spread) + UNDERFLOW).all()


def interquartile_range(law, parameters):
    return np.ptp(quantiles(law, parameters, np.array([0.25, 0.75])))


def as_arrays(parameters, size):
    """None for the phase-type laws, whose parameters do not broadcast."""
    if not isinstance(parameters[0], np.ndarray):
        return tuple(np.full(size, value) for value in parameters)


@pytest.mark.parametrize(("law", "parameters", "expected"), CASES)
def test_against_mpmath_out_to_the_last_uniform(law, parameters, expected):
    spread = interquartile_range(law, parameters)
    assert_close(quantiles(law, parameters, LEVELS.copy()), expected, spread)
    if arrays := as_arrays(parameters, LEVELS.size):
        assert_close(quantiles(law, arrays, LEVELS.copy()), expected, spread)


@pytest.mark.parametrize(("law", "parameters", "expected"), CASES)
def test_tables_are_monotone_and_accurate_about_the_edges_of_cells(law, parameters, expected):
    rng = np.random.default_rng(7)
    edges = np.ldexp(1 + rng.integers(0, 16, 12) / 16, -np.geomspace(2, 45, 12).astype(int))
    centres = np.concatenate([edges, 1 - edges, [0.5, 0.25, 0.75], rng.random(6)])
    u = np.unique((centres.view(np.int64)[:, None] + np.arange(-2, 3)).view(np.float64))
    found = quantiles(law, parameters, u.copy())
    assert (found[1:] >= found[:-1]).all()
    if arrays := as_arrays(parameters, u[::5].size):
        exact = quantiles(law, arrays, u[::5].copy())
        assert_close(found[::5], exact, interquartile_range(law, parameters))


@pytest.mark.parametrize(("law", "parameters", "expected"), CASES[::4])
def test_a_value_is_the_same_alone_and_among_others(law, parameters, expected):
    alone = []
    for u in LEVELS:
        CACHE.clear()
        alone.append(quantiles(law, parameters, np.array([u]))[0])
    CACHE.clear()
    assert quantiles(law, parameters, LEVELS.copy()).tolist() == alone
    assert quantiles(law, parameters, LEVELS[::-1].copy()).tolist() == alone[::-1]


def random_parameters(law, rng):
    def size(low=0.03, high=3e3):
        return math.exp(rng.uniform(math.log(low), math.log(high)))

    if law == "noncentral_t":
        return size(0.2), rng.normal(0, 5)
    if law == "truncated_normal":
        low = rng.normal(0, 3)
        return low, low + size(1e-3, 10), 0.0, 1.0
    return tuple(size() for _ in randlab.sampler.UNIVARIATE[law].parameters)


SCIPY = {
    "gamma": lambda shape, scale: stats.gamma(shape, scale=scale),
    "log_gamma": stats.loggamma,
    "beta": stats.beta,
    "f": stats.f,
    "standard_t": stats.t,
    "wald": lambda mean, scale: stats.invgauss(mean / scale, scale=scale),
    "noncentral_chisquare": stats.ncx2,
    "noncentral_f": stats.ncf,
    "noncentral_t": stats.nct,
    "truncated_normal": stats.truncnorm,
}


@pytest.mark.parametrize("law", SCIPY)
@pytest.mark.parametrize("count", [3, pytest.param(40, marks=pytest.mark.long)])
def test_scipys_cdf_undoes_the_quantiles_of_random_laws(law, count):
    rng = np.random.default_rng(8)
    for _ in range(count):
        parameters, u = random_parameters(law, rng), rng.uniform(1e-3, 1 - 1e-3, 20)
        x = quantiles(law, parameters, u.copy())
        cdf = SCIPY[law](*parameters).cdf
        is_close = cdf(x - 1e-11 * abs(x)) - 1e-9 <= u
        assert (is_close & (u <= cdf(x + 1e-11 * abs(x)) + 1e-9)).all(), parameters


@pytest.mark.parametrize(
    ("law", "before", "after"),
    [
        ("gamma", (2e5 * (1 - 1e-15), 1.0), (2e5, 1.0)),
        ("gamma", (0.25 * (1 - 1e-15), 1.0), (0.25, 1.0)),
        ("f", (3.0, 2e20), (3.0, 2.1e20)),
        ("noncentral_f", (3.0, 8.0, 2000.0), (3.0, 8.0, 2000 + 1e-12)),
        ("noncentral_f", (2.0, 4e10, 2e10 - 2.00001), (2.0, 4e10, 2e10 - 2)),
        ("noncentral_t", (5.0, 13.0), (5.0, 13 + 1e-14)),
        ("noncentral_t", (5.0, 0.0), (5.0, 1e-15)),
        ("truncated_normal", (-1.0, 3.0, 0.0, 1.0), (-1 - 1e-15, 3.0, 0.0, 1.0)),
    ],
)
def test_values_do_not_jump_where_one_formula_hands_over_to_another(law, before, after):
    first, second = (quantiles(law, p, LEVELS.copy()) for p in (before, after))
    assert_close(first, second, interquartile_range(law, after))


def test_rates_that_no_clock_can_span_are_refused():
    with pytest.raises(ValueError, match="rates within a factor of 1e"):
        quantiles("coxian", (np.array([0.5]), np.array([1e-200, 1e200])), np.array([0.5]))


def test_t_with_an_array_of_degrees_of_freedom():
    """Against mpmath, on both sides of each limit of its own solver."""
    numpy = np.random.default_rng(1)
    df = np.exp(np.concatenate([numpy.uniform(-0.3, 2.5, 400), numpy.uniform(2.5, 20, 200)]))
    tails = 0.5 * np.exp(-np.exp(numpy.uniform(-8, 3.9, len(df))))
    found = quantiles("standard_t", (df,), tails.copy(), least=0.0)
    with mp.workdps(40):
        for nu, t, q in zip(map(mp.mpf, df), map(mp.mpf, found), tails, strict=True):
            density = (1 + t * t / nu) ** (-(nu + 1) / 2) / mp.beta(nu / 2, 0.5) / mp.sqrt(nu)
            if t * t < nu:
                tail = (1 - mp.betainc(0.5, nu / 2, 0, t * t / (nu + t * t), regularized=True)) / 2
            else:
                tail = mp.betainc(nu / 2, 0.5, 0, nu / (nu + t * t), regularized=True) / 2
            assert abs(tail - q) / density < 2e-13 * max(-t, 1), (nu, q)
