"""Write tails.json: the tails, densities and moments of every law, by mpmath.

The library only proposes the points: its quantiles far into both tails. Every stored value comes
from the formulas here. It writes the laws that are named as arguments, or else those that are
missing.
"""

import json
import sys
from itertools import count, pairwise
from math import inf
from pathlib import Path

import mpmath as mp
import numpy as np

from randlab import distributions

PATH = Path(__file__).with_name("tails.json")
LEVELS = [1e-290, 1e-70, 1e-14, 1e-4, 0.02, 0.4]
ORDERS = (1, 2, 3, 4)
# The log densities of the largest parameters cancel twenty digits.
DIGITS = 50
HALF = mp.mpf(1) / 2
# 24 nodes and weights of Gauss and Legendre.
RULE = mp.calculus.quadrature.GaussLegendre(mp.mp).calc_nodes(4, 200)

PARAMETERS = {
    "Normal": [(0, 1), (1e9, 1e-3), (-3, 1e200)],
    "Laplace": [(0, 1), (5, 1e-200)],
    "Logistic": [(0, 1), (-1e6, 40)],
    "Cauchy": [(0, 1), (3, 1e-5)],
    "Gumbel": [(0, 1), (100, 3)],
    "Uniform": [(0, 1), (-1, 0), (1e9, 1e9 + 1)],
    "Triangular": [(0, 0, 1), (-1, 0, 0), (0, 1e-12, 1), (0, 1, 1), (1, 2, 5), (0, 1e200, 3e200)],
    "Pert": [(0, 0, 1), (0, 0.3, 1), (-1, -0.2, 0), (-3, 2, 2), (10, 12, 20), (0, 1e200, 3e200)],
    "Exponential": [(1,), (1e-200,), (1e200,)],
    "Weibull": [(0.005, 1), (0.6, 1e100), (1, 2), (25, 2), (1e9, 3), (0.01, 1e-200)],
    "Lognormal": [(0, 1), (0, 1e-9), (800, 20), (-5, 12)],
    "Pareto": [(0.01, 1), (0.5, 1e-200), (2.5, 3), (9, 2), (1e12, 1e12)],
    "GeneralizedPareto": [
        *[(0, 0, 1), (1e-30, 0, 2), (0.2, 0, 3), (5, 0, 1e-200), (1e-6, 10, 1), (-1e-6, 0, 1)],
        *[(-0.5, 0, 1), (-1, 0, 1), (-4, 0, 1)],
    ],
    "SkewNormal": [(0, 0, 1), (0.3, 0, 1), (-1, 0, 2), (4, 10, 2), (-50, 0, 1), (1e6, 0, 1e-3)],
    "Rayleigh": [(1,), (1e-150,), (1e200,)],
    "Power": [(1e-6,), (0.3,), (2.5,), (1e9,)],
    "Wald": [(1, 1), (3, 1e-3), (1, 1e-12), (2, 500), (1e5, 1e17), (1e-100, 3e-100)],
    "Gamma": [
        *[(shape, 1) for shape in (1e-30, 1e-3, 0.5, 21.5, 300, 9e3, 9e4, 2e5, 1e10, 1e15)],
        *[(0.01, 1e100), (3, 1e-100)],
    ],
    "Erlang": [(1, 2), (7, 0.5), (10**12, 1)],
    "Chisquare": [(1e-4,), (1,), (77,), (3e8,)],
    "LogGamma": [(1e-200,), (1e-3,), (0.7,), (40,), (1e6,), (1e10,)],
    "ExponentialPower": [(0.02,), (0.5,), (2,), (30,), (1e4,)],
    "Beta": [
        *[(1e-49, 1e-40), (1e-3, 1e-3), (0.5, 0.5), (1e-3, 50), (2, 3), (40, 300), (300, 0.2)],
        *[(1.5, 1e4), (30, 1.9e4), (1e4, 1e4), (0.5, 1e10), (1, 1e12), (2, 1e9), (1e9, 3.5)],
        *[(1e9, 3e9), (1e15, 2e15), (1e-5, 1e7)],
    ],
    "F": [(0.01, 0.02), (1, 1), (5, 20), (3, 1e10), (1e10, 3), (400, 900), (1e9, 1e9), (2, 0.1)],
    "StandardT": [(1e-5,), (0.01,), (1,), (2,), (4.5,), (300,), (3e4,), (1e7,), (1e12,)],
    "NoncentralChisquare": [
        *[(1e-6, 1e-3), (0.5, 3), (3, 0), (3, 1e-12), (2, 150), (3, 300), (3, 1e4), (900, 190)],
        *[(3000, 2), (0.5, 9e4), (1, 1e12), (1e9, 1e8)],
    ],
    "NoncentralF": [
        *[(0.05, 0.1, 1), (1, 3, 50), (3, 20, 4), (5, 9, 0), (0.5, 8, 3000), (800, 900, 190)],
        *[(4, 1e7, 10), (3, 10, 1e9)],
    ],
    "NoncentralT": [
        *[(0.01, 1), (0.1, -40), (1, 0), (5, 1.5), (5, 8), (30, -3), (900, 14), (400, 60)],
        *[(1e8, 2), (10, 1e4), (1e10, 1e3)],
    ],
    "TruncatedNormal": [
        *[(0, inf, -1e8, 1), (0, inf, 0, 1), (-inf, 0, 40, 1), (38, inf, 0, 1), (10, 11, 0, 1)],
        *[(0, 1e-9, -1, 1), (-inf, inf, 1, 2), (-50, 3, 0, 1), (0, 1, 0.3, 1e9), (0, 7, 1, 2)],
    ],
    "Vonmises": [(0, 0), (1, 1e-3), (0, 2), (3, 5), (-2, 60), (9, 400), (0.5, 1e6), (0, 1e14)],
    "MixedErlang": [(2, 0.25, 0.5), (4, 1e-9, 1), (10**6, 0.3, 1e-6)],
    "Hyperexponential": [([0.25, 0.75], [4, 1]), ([1 - 2**-40, 2**-40], [1e8, 1e-8])],
    "Coxian": [([0.4], [3.4, 0.6]), ([1], [1e-8, 1e8]), ([0.8, 0.5], [3, 2, 1])],
    "PhaseType": [([0.25, 0.5, 0.25], [[-3, 1, 1], [0.5, -1, 0.25], [2, 0, -4]])],
    "Empirical": [([0, 1e-9, 2, 8],), ([-7, -1, 0],), ([1e12, 1e12 + 1, 1e12 + 5],)],
    "Choice": [([-1, 2, 7, 9], [1e-200, 0.25, 0.75, 1e-100]), ([1e15, 1e15 + 1], [0.25, 0.75])],
    "Bernoulli": [(0.3,), (1e-200,), (1 - 2**-50,)],
    "Integers": [(-2, 40), (0, 10**15), (-(10**15), 1)],
    "Geometric": [(5e-17,), (1e-6,), (0.2,), (1 - 1e-12,)],
    "Poisson": [(1e-100,), (1e-3,), (2.4,), (300,), (5e4,), (1e6,), (1e10,), (1e15,)],
    "Binomial": [
        *[(5, 1e-50), (60, 0.3), (1000, 0.999), (19000, 1e-3), (19000, 0.5), (10**6, 0.01)],
        *[(5 * 10**10, 5e-17), (10**9, 3e-9), (10**9, 1 - 2e-8), (10**12, 0.3), (10**15, 0.7)],
    ],
    "NegativeBinomial": [
        *[(1e-8, 0.5), (0.01, 1e-6), (1, 1e-10), (2.5, 0.3), (3, 1e-9), (400, 0.02)],
        *[(1e10, 0.5), (1e12, 1 - 1e-11)],
    ],
    "Hypergeometric": [
        *[(30, 70, 25), (5, 3, 7), (10**10, 10**10, 10), (3, 10**15, 10**12), (4000, 9000, 6000)],
        *[(10**18, 2 * 10**18, 1000), (10**7, 10**7, 10**6), (10**7, 3 * 10**7, 2 * 10**6)],
        (10**14, 3 * 10**15, 10**15),
    ],
    "Zipf": [(1 + 1e-9,), (1.001,), (1.5,), (2,), (6.5,), (60,), (900,)],
    "Logseries": [(1e-100,), (1e-3,), (0.8,), (0.98,), (0.981,), (1 - 1e-6,), (1 - 2**-50,)],
}


def outward_integral(log_f, start, direction, width, limit=mp.inf):
    """The integral from `start` of a function with one peak, over panels that double in length."""
    area, near = 0, 0
    for step in count():
        far = min(width * 2**step, limit)
        a, half = start + direction * near, direction * (far - near) / 2
        area += abs(half) * mp.fsum(w * mp.exp(log_f(a + half * (1 + t))) for t, w in RULE)
        if far == limit or far * mp.exp(log_f(start + direction * far)) < 1e-22 * area:
            return area
        near = far


def tails_by_integral(log_f, x, mode, width):
    """Both tails of a log-concave density on the line."""
    slope = abs(log_f(x + width / 100) - log_f(x)) * 100 / width
    outer = outward_integral(log_f, x, 1 if x > mode else -1, 2 / (slope + 1 / width))
    return (1 - outer, outer) if x > mode else (outer, 1 - outer)


def gamma_tails(x, a):
    if a > 1000:
        constant = mp.loggamma(a)
        return tails_by_integral(
            lambda t: a * t - mp.exp(t) - constant, mp.log(x), mp.log(a), 1 / mp.sqrt(a)
        )
    if x < min(a, 1):
        with mp.workdps(350):
            lower = x**a * mp.hyp1f1(a, a + 1, -x) / mp.gamma(a + 1)
            return lower, 1 - lower
    return mp.gammainc(a, 0, x, regularized=True), mp.gammainc(a, x, regularized=True)


def beta_tails(odds, a, b):
    """At x / (1 - x) = odds, by the continued fraction 8.17.22 of the DLMF."""
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    if min(a, b) > 1000:
        return tails_by_integral(
            lambda t: a * t - (a + b) * mp.log1p(mp.exp(t)) - log_beta,
            *(mp.log(odds), mp.log(a / b), mp.sqrt(1 / a + 1 / b)),
        )
    if odds > (a + 1) / (b + 1):
        return beta_tails(1 / odds, b, a)[::-1]
    x = odds / (1 + odds)
    value, c, d = mp.mpf(1), mp.mpf(1), 0
    for m in count():
        before = value
        odd = -(a + m) * (a + b + m) * x / (a + 2 * m) / (a + 2 * m + 1)
        even = (m + 1) * (b - m - 1) * x / (a + 2 * m + 1) / (a + 2 * m + 2)
        for term in (odd, even):
            c, d = 1 + term / c, 1 / (1 + term * d)
            value *= c * d
        if abs(value / before - 1) < 1e-28:
            lower = mp.exp(a * mp.log(odds) - (a + b) * mp.log1p(odds) - log_beta) / a / value
            return lower, 1 - lower


def gamma_density(x, a):
    return mp.exp((a - 1) * mp.log(x) - x - mp.loggamma(a))


def odds_density(odds, a, b):
    log_beta = mp.loggamma(a) + mp.loggamma(b) - mp.loggamma(a + b)
    return mp.exp((a - 1) * mp.log(odds) - (a + b) * mp.log1p(odds) - log_beta)


def poisson_mass(k, lam):
    return gamma_density(lam, k + 1) if lam else mp.mpf(k == 0)


def poisson_mixture(lam, peak, term):
    """Sums of Poisson(j) term(j), from `peak` both ways. Smooth terms are taken in strides."""
    stride = max(1, int(mp.sqrt(min(peak, lam) + peak) / 3)) if peak > 150 else 1
    sums = mp.matrix(3, 1)
    for first, step in ((int(peak), stride), (int(peak) - stride, -stride)):
        for j in count(first, step):
            if j < 0:
                break
            terms = mp.matrix(term(j)) * poisson_mass(mp.mpf(j), lam) * stride
            sums += terms
            small = 0 if sums[0] < sums[1] else 1
            if terms[small] <= 1e-22 * sums[small] and terms[2] <= 1e-22 * sums[2]:
                break
    # The walk covers the terms of the smaller tail only.
    outer = sums[0] if peak < lam else sums[1]
    return (outer, 1 - outer, sums[2]) if peak < lam else (1 - outer, outer, sums[2])


def noncentral_chisquare(x, df, nonc):
    def term(j):
        return [*gamma_tails(x / 2, df / 2 + j), gamma_density(x / 2, df / 2 + j) / 2]

    if nonc == 0:
        return term(0)
    if df == 1:
        near, far = mp.sqrt(x) - mp.sqrt(nonc), -mp.sqrt(x) - mp.sqrt(nonc)
        density = (mp.npdf(near) + mp.npdf(far)) / 2 / mp.sqrt(x)
        return mp.ncdf(near) - mp.ncdf(far), mp.ncdf(-near) + mp.ncdf(far), density
    return poisson_mixture(nonc / 2, (mp.sqrt(df * df + 4 * x * nonc) - df) / 4, term)


def noncentral_f(x, m, n, nonc=0):
    odds = m * x / n

    def term(j):
        return [*beta_tails(odds, m / 2 + j, n / 2), odds_density(odds, m / 2 + j, n / 2) * m / n]

    if nonc == 0:
        return term(0)
    pull = nonc / 2 * odds / (1 + odds)
    peak = (pull - m / 2 + mp.sqrt((pull - m / 2) ** 2 + 2 * pull * (m + n))) / 2
    return poisson_mixture(nonc / 2, peak, term)


def student(x, df):
    outer = beta_tails(x * x / df, HALF, df / 2)[1] / 2
    density = odds_density(x * x / df, HALF, df / 2) * abs(x) / df
    return (outer, 1 - outer, density) if x < 0 else (1 - outer, outer, density)


def normal_cdf(z):
    return mp.ncdf(z) if abs(z) < 1e9 else mp.mpf(1) if z > 0 else mp.npdf(z) / -z


def noncentral_t(x, df, nonc):
    """Means over log S of functions of Z = x S - nonc, where df S**2 is chi-square."""
    constant = mp.log(2) + df / 2 * mp.log(df / 2) - mp.loggamma(df / 2)

    def mean(function):
        def log_f(t):
            s = mp.exp(t)
            return constant + df * (t - s * s / 2) + mp.log(function(x * s - nonc, s))

        low, high = mp.mpf(-800), mp.mpf(10)
        while high - low > 1e-8:
            first, second = low + (high - low) * 0.45, low + (high - low) * 0.55
            low, high = (first, high) if log_f(first) < log_f(second) else (low, second)
        width = 1 / (1 + mp.sqrt(df) + abs(nonc))
        if df > 1:
            return sum(outward_integral(log_f, low, side, width) for side in (-1, 1))
        # A plateau, with a cliff where Z passes 0 and another where S runs out.
        cliffs = sorted([mp.log((1 + abs(nonc)) / abs(x)), -mp.log(df) / 2, low])
        return sum(
            outward_integral(log_f, cliffs[i], s, width) for i, s in ((0, -1), (2, 1))
        ) + sum(
            outward_integral(log_f, a, 1, width, (b - a) / 2)
            + outward_integral(log_f, b, -1, width, (b - a) / 2)
            for a, b in pairwise(cliffs)
        )

    with mp.workdps(32):
        sign = 1 if x < nonc else -1
        outer = mean(lambda z, s: normal_cdf(sign * z))
        return *(outer, 1 - outer)[::sign], mean(lambda z, s: s * mp.npdf(z))


def truncated_normal(x, low, high, loc, scale):
    def mass(a, b):
        a, b = (a - loc) / scale, (b - loc) / scale
        return mp.ncdf(-a) - mp.ncdf(-b) if a > 0 else mp.ncdf(b) - mp.ncdf(a)

    with mp.workdps(400):
        whole = mass(low, high)
        return mass(low, x) / whole, mass(x, high) / whole, mp.npdf(x, loc, scale) / whole


def vonmises_integral(mu, kappa, low, high, weight=None):
    """Over stretches on which the density is monotone. The support ends at the floats ±pi."""
    scale = 2 * mp.pi * mp.besseli(0, kappa)
    turns = [mu + j * mp.pi for j in range(-6, 7)]
    area = 0
    for a, b in pairwise([low, *(t for t in turns if low < t < high), high]):
        top, side = (a, 1) if mp.cos(a - mu) > mp.cos(b - mu) else (b, -1)
        width = 1 / (1 + mp.sqrt(kappa) + kappa * abs(mp.sin(top - mu)))
        if weight is None:
            area += outward_integral(lambda t: kappa * mp.cos(t - mu), top, side, width, b - a)
            continue
        cuts = sorted(top + side * min(b - a, width * j) for j in (0, 2, 5, 10, 20, 60, mp.inf))
        for u, v in pairwise(cuts):
            points = [((u + v + (v - u) * t) / 2, w * (v - u) / 2) for t, w in RULE]
            area += mp.fsum(w * weight(t) * mp.exp(kappa * mp.cos(t - mu)) for t, w in points)
    return area / scale


def vonmises(x, mu, kappa):
    end = mp.mpf(np.pi)
    density = mp.exp(kappa * mp.cos(x - mu)) / (2 * mp.pi * mp.besseli(0, kappa))
    return vonmises_integral(mu, kappa, -end, x), vonmises_integral(mu, kappa, x, end), density


def wald(x, mean, shape):
    with mp.workdps(120):
        u, v = (mp.sqrt(shape / x) * (x / mean + sign) for sign in (-1, 1))
        reflected = mp.exp(2 * shape / mean) * mp.ncdf(-v)
        return mp.ncdf(u) + reflected, mp.ncdf(-u) - reflected, mp.sqrt(shape / x**3) * mp.npdf(u)


def generalized_pareto(x, c, loc, scale):
    z = (x - loc) / scale
    return from_hazard(mp.log1p(c * z) / c if c else z, 1 / scale / (1 + c * z))


def generalized_pareto_moment(k, c, loc, scale):
    def standard(j):
        terms = (mp.binomial(j, i) * (-1) ** (j - i) / (1 - c * i) for i in range(j + 1))
        return mp.fsum(terms) / c**j if c else mp.factorial(j)

    return expand(k, loc, scale, standard) if k * c < 1 else mp.inf


def skew_normal(x, a, loc, scale):
    """The thin tail as an integral over an angle's tangent, as for Owen's T function."""
    z, sign = (x - loc) / scale, -1 if a < 0 else 1
    h, b = abs(z), abs(a)
    thin = outward_integral(
        lambda t: -h * h * (1 + t * t) / 2 - mp.log(mp.pi * (1 + t * t)),
        b,
        1,
        1 / (h * h * b + h + 1 / (1 + b)),
    )
    tails = (
        (mp.erf(h / mp.sqrt(2)) + thin, 2 * mp.ncdf(-h) - thin)
        if sign * z > 0
        else (thin, 1 - thin)
    )
    return *tails[::sign], 2 * mp.npdf(z) * mp.ncdf(a * z) / scale


def skew_normal_moment(k, a, loc, scale):
    delta = a / mp.hypot(1, a)
    moment = from_generating_function(lambda t: 2 * mp.exp(t * t / 2) * mp.ncdf(delta * t))
    return moment(k, loc, scale)


def triangular(x, left, mode, right):
    with mp.workdps(700):
        if x < mode or mode == right:
            density = 2 * (x - left) / (right - left) / (mode - left)
            return density * (x - left) / 2, 1 - density * (x - left) / 2, density
        density = 2 * (right - x) / (right - left) / (right - mode)
        return 1 - density * (right - x) / 2, density * (right - x) / 2, density


def empirical(x, knots):
    with mp.workdps(400):
        gaps = list(pairwise(knots))
        cdf = sum(min(1, max(0, (x - a) / (b - a))) for a, b in gaps) / len(gaps)
        return cdf, 1 - cdf, next(1 / (b - a) / len(gaps) for a, b in gaps[::-1] if x >= a)


def chain(name, *parameters):
    """The initial row and the generator of a phase-type law."""
    first, second = parameters
    if name == "PhaseType":
        return mp.matrix([first]), mp.matrix(second)
    generator = -mp.diag(second)
    if name == "Hyperexponential":
        return mp.matrix([first]), generator
    for i, onward in enumerate(first):
        generator[i, i + 1] = onward * second[i]
    return mp.eye(len(second))[0, :], generator


def phase_type(x, initial, generator):
    with mp.workdps(350):
        state = initial * mp.expm(generator * x)
        return 1 - sum(state), sum(state), -sum(state * generator)


def log_choose(n, k):
    return mp.loggamma(n + 1) - mp.loggamma(k + 1) - mp.loggamma(n - k + 1)


def hypergeometric(k, good, bad, n):
    constant = log_choose(good + bad, n)

    def log_mass(j):
        return log_choose(good, j) + log_choose(bad, n - j) - constant

    mean, mass = n * good / (good + bad), mp.exp(log_mass(k))
    deviation = mp.sqrt(mean * bad * (good + bad - n)) / (good + bad)
    if deviation > 1e5:
        # The trapezoid rule, whose error here is under 1e-15.
        cdf, sf = tails_by_integral(log_mass, k, mean, deviation)
        edge = mass * (HALF + (log_mass(k + 1) - log_mass(k - 1)) / 24)
        return cdf + edge, sf - edge, mass
    j, term, outer = k, mass, mass if k < mean else 0
    while term > 1e-22 * outer:
        if k < mean:
            j, term = j - 1, term * j * (bad - n + j) / (good - j + 1) / (n - j + 1)
        else:
            j, term = j + 1, term * (good - j) * (n - j) / (j + 1) / (bad - n + j + 1)
        outer += term
    return (outer, 1 - outer, mass) if k < mean else (1 - outer, outer, mass)


def binomial(k, n, p):
    sf, cdf = beta_tails(p / (1 - p), k + 1, n - k) if k < n else (0, 1)
    return cdf, sf, mp.exp(log_choose(n, k) + k * mp.log(p) + (n - k) * mp.log1p(-p))


def negative_binomial(k, n, p):
    log_mass = log_choose(n + k - 1, k) + n * mp.log(p) + k * mp.log1p(-p)
    return *beta_tails(p / (1 - p), n, k + 1), mp.exp(log_mass)


def zipf(k, a):
    # mpmath's Hurwitz function has an absolute error.
    with mp.workdps(360):
        sf = mp.zeta(a, k + 1) / mp.zeta(a)
        return 1 - sf, sf, k**-a / mp.zeta(a)


def logseries(k, p):
    whole, rate = -mp.log1p(-p), -mp.log(p)
    # The sum of p**j / j over j > k is an integral of the geometric series.
    sf = outward_integral(
        lambda s: -(k + 1) * s - mp.log(-mp.expm1(-s)), rate, 1, min(rate, 1 / (k + 1))
    )
    return 1 - sf / whole, sf / whole, p**k / k / whole


def from_hazard(hazard, rate):
    return -mp.expm1(-hazard), mp.exp(-hazard), rate * mp.exp(-hazard)


def located(cdf, sf, density):
    return lambda x, loc, scale: (
        cdf(z := (x - loc) / scale), sf(z) if sf else cdf(-z), density(z) / scale
    )  # fmt: skip


def gamma(x, shape, scale):
    return *gamma_tails(x / scale, shape), gamma_density(x / scale, shape) / scale


def exponential_power(x, alpha):
    outer = gamma_tails(abs(x) ** alpha, 1 / alpha)[1] / 2
    density = mp.exp(-(abs(x) ** alpha)) / 2 / mp.gamma(1 + 1 / alpha)
    return (outer, 1 - outer, density) if x < 0 else (1 - outer, outer, density)


def beta(x, a, b):
    with mp.workdps(120):
        return *beta_tails(x / (1 - x), a, b), odds_density(x / (1 - x), a, b) / (1 - x) ** 2


def pert_shapes(left, mode, right):
    return 1 + 4 * (mode - left) / (right - left), 1 + 4 * (right - mode) / (right - left)


def pert(x, left, mode, right):
    with mp.workdps(700):
        odds, shapes = (x - left) / (right - x), pert_shapes(left, mode, right)
        return *beta_tails(odds, *shapes), odds_density(odds, *shapes) * (1 + odds) / (right - x)


def pert_moment(k, left, mode, right):
    a, _ = pert_shapes(left, mode, right)
    return expand(k, left, right - left, lambda j: mp.rf(a, j) / mp.rf(6, j))


def table(x, values, p):
    relations = (lambda v: v <= x, lambda v: v > x, lambda v: v == x)
    return [sum(w for v, w in zip(values, p, strict=True) if holds(v)) for holds in relations]


normal = located(mp.ncdf, None, mp.npdf)
# Each gives the cdf, the survival function, and the density or the probability.
FUNCTIONS = {
    "Normal": normal,
    "Laplace": located(
        lambda z: mp.exp(z) / 2 if z < 0 else 1 - mp.exp(-z) / 2,
        None,
        lambda z: mp.exp(-abs(z)) / 2,
    ),
    "Logistic": located(lambda z: 1 / (1 + mp.exp(-z)), None, lambda z: mp.sech(z / 2) ** 2 / 4),
    "Cauchy": located(lambda z: mp.atan2(1, -z) / mp.pi, None, lambda z: 1 / mp.pi / (1 + z * z)),
    "Gumbel": located(
        lambda z: mp.exp(-mp.exp(-z)),
        lambda z: -mp.expm1(-mp.exp(-z)),
        lambda z: mp.exp(-z - mp.exp(-z)),
    ),
    "Uniform": lambda x, a, b: ((x - a) / (b - a), (b - x) / (b - a), 1 / (b - a)),
    "Triangular": triangular,
    "Pert": pert,
    "Exponential": lambda x, scale: from_hazard(x / scale, 1 / scale),
    "Weibull": lambda x, a, scale: from_hazard((x / scale) ** a, a * (x / scale) ** a / x),
    "Lognormal": lambda x, mean, sigma: (*(f := normal(mp.log(x), mean, sigma))[:2], f[2] / x),
    "Pareto": lambda x, a, scale: from_hazard(a * mp.log1p(x / scale), a / (x + scale)),
    "GeneralizedPareto": generalized_pareto,
    "SkewNormal": skew_normal,
    "Rayleigh": lambda x, scale: from_hazard((x / scale) ** 2 / 2, x / scale**2),
    "Power": lambda x, a: (x**a, -mp.expm1(a * mp.log(x)), a * x ** (a - 1)),
    "Wald": wald,
    "Gamma": gamma,
    "Erlang": gamma,
    "Chisquare": lambda x, df: gamma(x, df / 2, 2),
    "LogGamma": lambda x, a: (*gamma_tails(mp.exp(x), a), mp.exp(a * x - mp.exp(x)) / mp.gamma(a)),
    "ExponentialPower": exponential_power,
    "Beta": beta,
    "F": noncentral_f,
    "StandardT": student,
    "NoncentralChisquare": noncentral_chisquare,
    "NoncentralF": noncentral_f,
    "NoncentralT": noncentral_t,
    "TruncatedNormal": truncated_normal,
    "Vonmises": vonmises,
    "MixedErlang": lambda x, k, p, scale: (
        p * mp.matrix(gamma(x, k - 1, scale)) + (1 - p) * mp.matrix(gamma(x, k, scale))
    ),
    "Hyperexponential": lambda x, *given: phase_type(x, *chain("Hyperexponential", *given)),
    "Coxian": lambda x, *given: phase_type(x, *chain("Coxian", *given)),
    "PhaseType": lambda x, *given: phase_type(x, *chain("PhaseType", *given)),
    "Empirical": empirical,
    "Choice": table,
    "Bernoulli": lambda k, p: table(k, [0, 1], [1 - p, p]),
    "Integers": lambda k, a, b: ((k - a + 1) / (b - a), (b - 1 - k) / (b - a), 1 / (b - a)),
    "Geometric": lambda k, p: from_hazard(-k * mp.log1p(-p), p / (1 - p)),
    "Poisson": lambda k, lam: (*gamma_tails(lam, k + 1)[::-1], poisson_mass(k, lam)),
    "Binomial": binomial,
    "NegativeBinomial": negative_binomial,
    "Hypergeometric": hypergeometric,
    "Zipf": zipf,
    "Logseries": logseries,
}


def expand(k, loc, scale, moment):
    terms = (mp.binomial(k, j) * loc ** (k - j) * scale**j * moment(j) for j in range(1, k + 1))
    return loc**k + mp.fsum(terms)


def from_generating_function(function):
    """Moments as derivatives at 0 of the moment generating function of a standard variable."""
    return lambda k, loc, scale: expand(k, loc, scale, lambda j: mp.chop(mp.diff(function, 0, j)))


def from_factorial_moments(falling):
    return lambda k, *given: sum(mp.stirling2(k, j) * falling(j, *given) for j in range(1, k + 1))


def log_gamma_moment(k, a):
    with mp.workdps(60):
        cumulants = [mp.psi(j, a) for j in range(k)]
    if k == 0:
        return 1
    return sum(
        mp.binomial(k - 1, j) * c * log_gamma_moment(k - 1 - j, a) for j, c in enumerate(cumulants)
    )


def normal_moment(k, loc, scale):
    return expand(k, loc, scale, lambda j: 0 if j % 2 else mp.fac2(j - 1))


def chisquare_moment(k, df, nonc=0):
    return 2**k * mp.rf(df / 2, k) * mp.hyp1f1(-k, df / 2, -nonc / 2)


def inverse_moment(power, df):
    return (df / 2) ** power * mp.gamma(df / 2 - power) / mp.gamma(df / 2)


def f_moment(k, m, n, nonc=0):
    return chisquare_moment(k, m, nonc) / m**k * inverse_moment(k, n) if 2 * k < n else mp.inf


def t_moment(k, df, nonc=0):
    if k >= df:
        return mp.nan if k % 2 else mp.inf
    return normal_moment(k, mp.mpf(nonc), 1) * inverse_moment(k * HALF, df)


def uniform_moment(k, a, b):
    return (b ** (k + 1) - a ** (k + 1)) / (k + 1) / (b - a)


def triangular_moment(k, left, mode, right):
    def mean_power(a, b):
        return a ** (k + 1) if a == b else uniform_moment(k + 1, a, b)

    return 2 * (mean_power(mode, right) - mean_power(left, mode)) / (k + 1) / (right - left)


def truncated_normal_moment(k, low, high, loc, scale):
    def edge(x, j):
        return 0 if mp.isinf(x) else x ** (j - 1) * truncated_normal(x, low, high, loc, scale)[2]

    moments = [0, 1]
    for j in range(1, k + 1):
        spread = (j - 1) * moments[-2] + edge(low, j) - edge(high, j)
        moments.append(loc * moments[-1] + scale**2 * spread)
    return moments[-1]


def vonmises_moment(k, mu, kappa):
    with mp.workdps(DIGITS):
        end = mp.mpf(np.pi)
        whole = vonmises_integral(mu, kappa, -end, end, lambda t: 1)
        return vonmises_integral(mu, kappa, -end, end, lambda t: t**k) / whole


def wald_moment(k, mean, shape):
    return mean**k * mp.besselk(k - HALF, shape / mean) / mp.besselk(HALF, shape / mean)


def phase_type_moment(name):
    def moment(k, *given):
        initial, generator = chain(name, *given)
        return mp.factorial(k) * sum(initial * (-generator) ** -k)

    return moment


MOMENTS = {
    "Normal": normal_moment,
    "Laplace": from_generating_function(lambda t: 1 / (1 - t * t)),
    "Logistic": from_generating_function(lambda t: 1 / mp.sincpi(t)),
    "Cauchy": lambda k, loc, scale: mp.nan if k % 2 else mp.inf,
    "Gumbel": lambda k, loc, scale: expand(k, loc, -scale, lambda j: log_gamma_moment(j, 1)),
    "Uniform": uniform_moment,
    "Triangular": triangular_moment,
    "Pert": pert_moment,
    "Exponential": lambda k, scale: mp.factorial(k) * scale**k,
    "Weibull": lambda k, a, scale: mp.gamma(1 + k / a) * scale**k,
    "Lognormal": lambda k, mean, sigma: mp.exp(k * mean + (k * sigma) ** 2 / 2),
    "Pareto": lambda k, a, scale: scale**k * a * mp.beta(k + 1, a - k) if k < a else mp.inf,
    "GeneralizedPareto": generalized_pareto_moment,
    "SkewNormal": skew_normal_moment,
    "Rayleigh": lambda k, scale: (mp.sqrt(2) * scale) ** k * mp.gamma(1 + k * HALF),
    "Power": lambda k, a: a / (a + k),
    "Wald": wald_moment,
    "Gamma": lambda k, shape, scale: mp.rf(shape, k) * scale**k,
    "Erlang": lambda k, shape, scale: mp.rf(shape, k) * scale**k,
    "Chisquare": chisquare_moment,
    "LogGamma": log_gamma_moment,
    "ExponentialPower": lambda k, alpha: 0 if k % 2 else mp.rf(1 / alpha, k / alpha),
    "Beta": lambda k, a, b: mp.rf(a, k) / mp.rf(a + b, k),
    "F": f_moment,
    "StandardT": t_moment,
    "NoncentralChisquare": chisquare_moment,
    "NoncentralF": f_moment,
    "NoncentralT": t_moment,
    "TruncatedNormal": truncated_normal_moment,
    "Vonmises": vonmises_moment,
    "MixedErlang": lambda k, n, p, scale: (p * mp.rf(n - 1, k) + (1 - p) * mp.rf(n, k)) * scale**k,
    "Hyperexponential": phase_type_moment("Hyperexponential"),
    "Coxian": phase_type_moment("Coxian"),
    "PhaseType": phase_type_moment("PhaseType"),
    "Empirical": lambda k, x: sum(uniform_moment(k, *gap) for gap in pairwise(x)) / (len(x) - 1),
    "Choice": lambda k, values, p: mp.fdot([value**k for value in values], p) / sum(p),
    "Bernoulli": lambda k, p: p,
    "Integers": lambda k, a, b: (mp.bernpoly(k + 1, b) - mp.bernpoly(k + 1, a)) / (k + 1) / (b - a),
    "Geometric": from_factorial_moments(lambda j, p: mp.factorial(j) * (1 - p) ** (j - 1) / p**j),
    "Poisson": from_factorial_moments(lambda j, lam: lam**j),
    "Binomial": from_factorial_moments(lambda j, n, p: mp.ff(n, j) * p**j),
    "NegativeBinomial": from_factorial_moments(lambda j, n, p: mp.rf(n, j) * (1 / p - 1) ** j),
    "Hypergeometric": from_factorial_moments(
        lambda j, good, bad, n: mp.ff(good, j) * mp.ff(n, j) / mp.ff(good + bad, j)
    ),
    "Zipf": lambda k, a: mp.zeta(a - k) / mp.zeta(a) if a > k + 1 else mp.inf,
    "Logseries": lambda k, p: mp.polylog(1 - k, p) / -mp.log1p(-p),
}


def exactly(value):
    return [exactly(entry) for entry in value] if isinstance(value, list) else mp.mpf(value)


def points_of(law):
    """Quantiles of both tails. One that rounds to an end is replaced by the nearest inner float."""
    x = np.concatenate([law.ppf(LEVELS), law.isf(LEVELS)])
    low, high = law.support()
    if law.discrete:
        return np.unique(x[x < 2**53])
    x = np.clip(x, np.nextafter(low, high), np.nextafter(high, low))
    return np.unique(np.where(np.abs(x) < 1e-305, np.copysign(1e-305, x), x))


def moments_of(name, given):
    """The raw moments, the standard deviation, and the moments about the mean's nearest float."""
    with mp.workdps(480):
        raw = [MOMENTS[name](k, *given) for k in ORDERS]
        deviation = abs(raw[0]) if not mp.isfinite(raw[0]) else mp.sqrt(raw[1] - raw[0] ** 2)
        entry = {"moments": [float(value) for value in raw], "std": float(deviation)}
        centre = float(raw[0])
        if np.isfinite(entry["moments"]).all():
            entry["centre"] = round(centre) if distributions.LAWS[name].discrete else centre
            shift = -mp.mpf(entry["centre"])
            entry["about"] = [float(expand(k, shift, 1, lambda j: raw[j - 1])) for k in ORDERS]
        return entry


def entry_of(name, parameters):
    given = exactly(list(parameters))
    rows = []
    for x in points_of(distributions.LAWS[name](*parameters)):
        cdf, sf, density = FUNCTIONS[name](mp.mpf(x), *given)
        rows.append([x, float(cdf), float(sf), float(mp.log(density))])
    return {"law": name, "parameters": parameters, **moments_of(name, given), "points": rows}


if __name__ == "__main__":
    mp.mp.dps = DIGITS
    entries = json.loads(PATH.read_text()) if PATH.exists() else []
    for name in sys.argv[1:] or PARAMETERS.keys() - {entry["law"] for entry in entries}:
        entries = [entry for entry in entries if entry["law"] != name]
        entries += [entry_of(name, parameters) for parameters in PARAMETERS[name]]
        entries.sort(key=lambda entry: entry["law"])
        PATH.write_text("[\n" + ",\n".join(map(json.dumps, entries)) + "\n]\n")
