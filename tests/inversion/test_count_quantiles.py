"""Counts are the least k whose cdf reaches u, by whichever way they are found."""

import math
from fractions import Fraction
from itertools import accumulate

import mpmath as mp
import numpy as np
import pytest
import scipy
from numpy.lib import NumpyVersion
from scipy import stats

import randlab
from randlab._inversion import quantiles
from randlab._inversion._cache import CACHE, LEAST_UNIFORM
from randlab._native.inversion.counts import tabulate
from randlab._native.sampling import LAWS

LAST_UNIFORM = 1 - 2.0**-53
LEVELS = [LEAST_UNIFORM, 2.0**-53, 1e-9, 0.003, 0.21, 0.5001, 0.96, 1 - 1e-7, LAST_UNIFORM]


def by_arrays(law, parameters, u):
    return quantiles(law, tuple(np.full(len(u), value) for value in parameters), np.array(u))


def by_table(law, parameters, u):
    """After enough draws for the longest table that these tests need."""
    quantiles(law, parameters, np.full(20_000, 0.5))
    return quantiles(law, parameters, np.array(u))


def binomial_masses(n, p):
    return [math.comb(n, k) * Fraction(p) ** k * (1 - Fraction(p)) ** (n - k) for k in range(n + 1)]


def hypergeometric_masses(good, bad, n):
    ways = [math.comb(good, k) * math.comb(bad, n - k) for k in range(n + 1)]
    return [Fraction(count, math.comb(good + bad, n)) for count in ways]


def negative_binomial_masses(n, p):
    p = Fraction(p)
    return [math.comb(n + k - 1, k) * p**n * (1 - p) ** k for k in range(300)]


def poisson_masses(lam):
    with mp.workdps(60):
        first = Fraction(int(mp.exp(-lam) * 2**700), 2**700)
    return list(accumulate(range(1, 500), lambda f, k: f * Fraction(lam) / k, initial=first))


MASSES = {
    "binomial": binomial_masses,
    "hypergeometric": hypergeometric_masses,
    "negative_binomial": negative_binomial_masses,
    "poisson": poisson_masses,
}


@pytest.mark.parametrize("invert", [by_arrays, by_table])
@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        *[("binomial", p) for p in [(1, 0.5), (5, 0.5), (24, 0.75), (150, 0.3), (90, 0.999)]],
        *[("binomial", p) for p in [(0, 0.3), (7, 0.0), (7, 1.0), (30, 1e-9)]],
        *[("hypergeometric", p) for p in [(5, 5, 5), (300, 500, 400), (9, 3, 10), (0, 0, 0)]],
        *[("hypergeometric", p) for p in [(4 * 10**18, 10**18, 20), (4, 7, 11), (1, 1, 1)]],
        *[("negative_binomial", p) for p in [(1, 0.5), (6, 0.25), (40, 0.5), (3, 1.0)]],
        *[("poisson", (lam,)) for lam in [0.0, 2.0**-30, 0.75, 3.0, 39.5, 41.0, 200.0]],
    ],
)
def test_counts_are_exact_on_the_floats_next_to_each_step_of_the_cdf(law, parameters, invert):
    cdf = list(accumulate(MASSES[law](*parameters)))
    steps = np.array([float(value) for value in cdf])
    u = np.concatenate([steps, np.nextafter(steps, 0), np.nextafter(steps, 1), LEVELS])
    u = np.unique(u[(u >= LEAST_UNIFORM) & (u < 1)])
    expected, k = [], 0
    for level in u.tolist():
        while cdf[k] < level:
            k += 1
        expected.append(k)
    assert invert(law, parameters, u).tolist() == expected


def narrow_laws():
    rng = np.random.default_rng(4)
    for mean in np.geomspace(0.5, 3000, 25).tolist():
        p = rng.uniform(0.02, 0.98)
        good, bad = (int(mean * 10 ** rng.uniform(0.3, 2.5)) + 1 for _ in range(2))
        yield "poisson", (mean,)
        yield "binomial", (round(mean / p / (1 - p)), p)
        yield "negative_binomial", (mean * p, p)
        yield "hypergeometric", (good, bad, int((good + bad) * p))


def test_the_quick_ways_never_answer_on_the_wrong_side_of_a_step():
    """A bound on the expansion's error that was too small would show at one of these distances."""
    for law, parameters in narrow_laws():
        cdf, first, _, _ = tabulate(LAWS[law], parameters, 10**6)
        steps = np.asarray(cdf)[:-1][:: 1 + len(cdf) // 25, None]
        distances = np.minimum(steps, 1 - steps) * np.geomspace(1e-9, 0.3, 10)
        u = np.concatenate([steps - distances, steps + distances]).ravel()
        u = u[(u >= LEAST_UNIFORM) & (u < 1)]
        expected = first + np.searchsorted(cdf, u)
        np.testing.assert_array_equal(by_arrays(law, parameters, u), expected, str(parameters))


def log_mass(law, parameters):
    """As a smooth function of k, with the law's standard deviation."""

    def log_choose(n, k):
        return mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)

    a, b, c = (*map(mp.mpf, parameters), None, None)[:3]
    if law == "poisson":
        return lambda k: k * mp.log(a) - a - mp.loggamma(k + 1), mp.sqrt(a)
    if law == "binomial":
        logs = mp.log(b), mp.log1p(-b)
        return lambda k: log_choose(a, k) + k * logs[0] + (a - k) * logs[1], mp.sqrt(
            a * b * (1 - b)
        )
    if law == "negative_binomial":
        logs = mp.log(b), mp.log1p(-b)
        return lambda k: log_choose(a + k - 1, k) + a * logs[0] + k * logs[1], mp.sqrt(
            a - a * b
        ) / b
    share, ways = c / (a + b), log_choose(a + b, c)
    deviation = mp.sqrt(share * (1 - share) * a * b / (a + b))
    return lambda k: log_choose(a, k) + log_choose(b, c - k) - ways, deviation


def assert_is_the_quantile(u, tail, mass, slack=1e-14):
    """`tail` is P(K > k) or P(K <= k), whichever u is nearer, and `mass` is P(K = k)."""
    q, inner, outer = (1 - u, tail, tail + mass) if u > 0.5 else (u, tail - mass, tail)
    assert inner <= q * (1 + slack)
    assert q * (1 - slack) <= outer


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        ("poisson", (1.01e8,)),
        ("poisson", (9.2e18,)),
        ("binomial", (2**63 - 1, 0.3)),
        ("binomial", (2**62 + 1, 1 - 1e-10)),
        ("hypergeometric", (4 * 10**18, 3 * 10**18 + 1, 10**18 + 7)),
        ("hypergeometric", (10**9, 10**10, 2 * 10**9)),
        ("negative_binomial", (1e17, 0.3)),
        ("negative_binomial", (1e6, 0.05)),
        ("negative_binomial", (3e4, 1e-9)),
    ],
)
def test_wide_laws_against_integrals_of_their_masses(law, parameters):
    levels = [LEAST_UNIFORM, 0.21, LAST_UNIFORM]
    with mp.workdps(42):
        log_f, deviation = log_mass(law, parameters)
        rule = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(5, 140)
        for u, k in zip(levels, by_arrays(law, parameters, levels).tolist(), strict=True):
            side = 1 if u > 0.5 else -1
            reach = side * deviation * (9 if u == 0.21 else 5) / 2
            edge = k + mp.mpf(0.5)
            tail = abs(reach) * mp.fsum(w * mp.exp(log_f(edge + reach * (1 + t))) for t, w in rule)
            mass = mp.exp(log_f(mp.mpf(k)))
            tail += side * (mp.exp(log_f(mp.mpf(k + 1))) - mass) / 24  # Euler and Maclaurin
            assert_is_the_quantile(u, tail, mass)


def long_tail(law, parameters, k):
    """P(K > k) and P(K = k)."""
    a = mp.mpf(parameters[0])
    if law == "zipf":
        cut = mp.zeta(a, mp.mpf(2) ** 63)
        total = mp.zeta(a) - cut
        return (mp.zeta(a, mp.mpf(k + 1)) - cut) / total, mp.mpf(k) ** -a / total
    if law == "logseries":  # the sum is the integral of t**k / (1 - t) from 0 to p
        start, total = -mp.log(a), -mp.log1p(-a)
        ends = mp.linspace(mp.log(start), mp.log(start + mp.mpf(60) / k), 8)
        tail = mp.quad(
            lambda s: mp.exp(s - k * mp.exp(s)) / mp.expm1(mp.exp(s)), ends, method="gauss-legendre"
        )
        return tail / total, a**k / k / total
    p = mp.mpf(parameters[1])
    below = mp.betainc(a, k + 1, 0, p, regularized=True)
    return 1 - below, mp.exp(log_mass(law, parameters)[0](mp.mpf(k)))


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        *[("zipf", (a,)) for a in [1 + 2.0**-52, 1.001, 1.2, 2.0, 4.5, 30.0]],
        *[("logseries", (p,)) for p in [1e-5, 0.59, 0.62, 0.999, LAST_UNIFORM]],
        *[
            ("negative_binomial", p)
            for p in [(0.01, 1e-3), (2.5, 0.01), (60.0, 1e-6), (0.7, 1e-17)]
        ],
    ],
)
def test_long_tails_against_mpmath(law, parameters):
    counts = by_arrays(law, parameters, LEVELS).tolist()
    assert by_table(law, parameters, LEVELS).tolist() == counts
    with mp.workdps(20 if law == "logseries" else 60):
        for u, k in zip(LEVELS, counts, strict=True):
            beyond, mass = long_tail(law, parameters, k)
            if k == (law != "negative_binomial"):
                assert u <= mass
            elif k > 2**53:  # a float holds neither the count nor the step in the cdf
                assert abs(beyond - (1 - u)) < 1e-13 * (1 - u) + 2048 * mass
            else:
                assert_is_the_quantile(u, beyond if u > 0.5 else 1 - beyond, mass, slack=1e-13)


@pytest.mark.parametrize(
    ("law", "parameters"),
    [
        ("poisson", (7.0,)),
        ("poisson", (3e4,)),
        ("binomial", (2**63 - 1, 1 - 2.0**-53)),
        ("zipf", (1.5,)),
        ("logseries", (0.99,)),
        ("negative_binomial", (0.5, 0.3)),
        ("negative_binomial", (400.0, 0.01)),
    ],
)
def test_counts_do_not_change_as_the_table_appears_and_grows(law, parameters):
    u = np.random.default_rng(5).random(20_000)
    u[::1000] = 0
    CACHE.clear()
    pieces = np.split(u.copy(), [1, 2, 100, 300, 1500, 7000])
    found = np.concatenate([quantiles(law, parameters, piece) for piece in pieces])
    assert CACHE.nbytes > 0
    np.testing.assert_array_equal(found, by_arrays(law, parameters, u))


@pytest.mark.parametrize("name", ["poisson", "binomial", "negative_binomial"])
@pytest.mark.parametrize("largest", [3, 40, 2000, 1e7])
def test_arrays_of_parameters_give_exact_counts_even_beside_a_step(name, largest):
    numpy = np.random.default_rng(1)
    sizes, chances = largest * numpy.random(4000), numpy.uniform(0.02, 0.999, 4000)
    law, parameters = {
        "poisson": (stats.poisson, [sizes]),
        "binomial": (stats.binom, [sizes.astype(int) + 1, chances]),
        "negative_binomial": (stats.nbinom, [sizes, chances]),
    }[name]
    counts = law.ppf(stats.norm.cdf(numpy.uniform(-4.5, 4.5, 4000)), *parameters)
    lower, upper = law.cdf(counts - 1, *parameters), law.cdf(counts, *parameters)
    shares = 1e-5, 1e-3, 0.3, 1 - 1e-3, 1 - 1e-5
    if largest >= 1e7 and NumpyVersion(scipy.__version__) < "1.17.0":  # Its cdf is no closer there.
        shares = 1e-2, 0.3, 1 - 1e-2
    for share in shares:
        u = lower + share * (upper - lower)
        engine = randlab.UserBitGenerator(lambda n, u=u: u, uniforms=True)
        found = getattr(randlab.Sampler(engine), name)(*parameters, method="inversion")
        np.testing.assert_array_equal(found, counts)
