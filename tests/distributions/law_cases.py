"""One row for each law: ours, the same law from outside, and a slightly wrong one."""

import json
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
import pytest
from law_table import FIRST
from scipy import linalg, optimize, stats

from randlab import distributions as d

FITDISTR = json.loads((Path(__file__).parent / "reference" / "fitdistr.json").read_text())
DATA = {name: np.array(entry["values"]) for name, entry in FITDISTR["data"].items()}


class MatrixExponential(stats.rv_continuous):
    """The textbook formulas of a phase-type law, good for tame rates."""

    def setup(self, initial, generator):
        self.initial, self.generator = np.array(initial, float), np.array(generator, float)
        return self

    def _state(self, x):
        return self.initial @ linalg.expm(np.multiply.outer(x, self.generator))

    def _pdf(self, x):
        return self._state(x) @ -self.generator.sum(axis=1)

    def _sf(self, x):
        return self._state(x).sum(axis=-1)

    def _cdf(self, x):
        return 1 - self._sf(x)

    def _ppf(self, q):
        return np.vectorize(
            lambda q: optimize.brentq(lambda x: self._cdf(x) - q, 0, 500, xtol=1e-16)
        )(q)

    def _munp(self, k):
        inverse = np.linalg.matrix_power(-self.generator, -int(k))
        return np.prod(np.arange(1, k + 1)) * (self.initial @ inverse).sum()


def phases(initial, generator):
    return MatrixExponential(a=0).setup(initial, generator)


def pieces(knots):
    return stats.rv_histogram((np.ones(len(knots) - 1), knots), density=False)


def table(values, p):
    return stats.rv_discrete(values=(values, p))


class Case(NamedTuple):
    law: d.Law
    outside: Any
    wrong: Any


CYCLE = [[-3, 1, 1], [0.5, -1, 0.25], [2, 0, -4]]
ROW = [[-3, 2.4, 0], [0, -3, 1.5], [0, 0, -1]]
ERLANG_ROW = [[-2, 2, 0], [0, -2, 1.4], [0, 0, -2]]

CASES = [
    Case(d.Uniform(-1, 3), stats.uniform(-1, 4), stats.uniform(-1, 4.05)),
    Case(d.Triangular(1, 2, 5), stats.triang(0.25, 1, 4), stats.triang(0.28, 1, 4)),
    Case(d.Beta(0.6, 2.4), stats.beta(0.6, 2.4), stats.beta(0.62, 2.4)),
    Case(d.Beta(40, 300), stats.beta(40, 300), stats.beta(40.3, 300)),
    Case(
        d.TruncatedNormal(0, 7, 1, 2),
        stats.truncnorm(-0.5, 3, 1, 2),
        stats.truncnorm(-0.5, 3.1, 1, 1.94),
    ),
    Case(d.Normal(1, 2), stats.norm(1, 2), stats.norm(1, 2.06)),
    Case(d.Laplace(1, 2), stats.laplace(1, 2), stats.laplace(1, 2.08)),
    Case(d.Logistic(1, 2), stats.logistic(1, 2), stats.logistic(1, 2.06)),
    Case(d.Cauchy(1, 2), stats.cauchy(1, 2), stats.cauchy(1, 2.1)),
    Case(d.Gumbel(1, 2), stats.gumbel_r(1, 2), stats.gumbel_r(1, 2.06)),
    Case(d.Exponential(2), stats.expon(0, 2), stats.expon(0, 2.08)),
    Case(d.Gamma(0.6, 2), stats.gamma(0.6, 0, 2), stats.gamma(0.62, 0, 2)),
    Case(d.Gamma(50, 2), stats.gamma(50, 0, 2), stats.gamma(50.3, 0, 2)),
    Case(d.Erlang(3, 2), stats.erlang(3, 0, 2), stats.erlang(3, 0, 2.04)),
    Case(d.Weibull(0.6, 2), stats.weibull_min(0.6, 0, 2), stats.weibull_min(0.62, 0, 2)),
    Case(d.Weibull(25, 2), stats.weibull_min(25, 0, 2), stats.weibull_min(26, 0, 2)),
    Case(d.Lognormal(1, 0.5), stats.lognorm(0.5, 0, np.e), stats.lognorm(0.515, 0, np.e)),
    Case(d.Pareto(9, 2), stats.lomax(9, 0, 2), stats.lomax(9.4, 0, 2)),
    Case(d.LogGamma(0.7), stats.loggamma(0.7), stats.loggamma(0.73)),
    Case(d.ExponentialPower(1.5), stats.gennorm(1.5), stats.gennorm(1.56)),
    Case(d.Chisquare(3), stats.chi2(3), stats.chi2(3.08)),
    Case(d.F(5, 20), stats.f(5, 20), stats.f(5.3, 20)),
    Case(d.StandardT(9), stats.t(9), stats.t(7.5)),
    Case(d.NoncentralChisquare(3, 4), stats.ncx2(3, 4), stats.ncx2(3, 4.15)),
    Case(d.NoncentralChisquare(3, 400), stats.ncx2(3, 400), stats.ncx2(3, 402)),
    Case(d.NoncentralF(3, 20, 4), stats.ncf(3, 20, 4), stats.ncf(3, 20, 4.2)),
    Case(d.NoncentralT(9, 1.5), stats.nct(9, 1.5), stats.nct(9, 1.54)),
    Case(d.Empirical([4, 1, 2, 8]), pieces([1, 2, 4, 8]), pieces([1, 2.05, 4, 8])),
    Case(
        d.Coxian(0.4, [3.4, 0.6]),
        phases([1, 0], [[-3.4, 1.36], [0, -0.6]]),
        phases([1, 0], [[-3.4, 1.44], [0, -0.6]]),
    ),
    Case(d.Coxian([0.8, 0.5], [3, 3, 1]), phases([1, 0, 0], ROW), phases([0.93, 0.07, 0], ROW)),
    Case(
        d.Hyperexponential(0.3, [4, 1]),
        phases([0.3, 0.7], np.diag([-4, -1])),
        phases([0.33, 0.67], np.diag([-4, -1])),
    ),
    Case(
        d.PhaseType([0.2, 0.5, 0.3], CYCLE),
        phases([0.2, 0.5, 0.3], CYCLE),
        phases([0.2, 0.44, 0.36], CYCLE),
    ),
    Case(
        d.MixedErlang(3, 0.3, 0.5),
        phases([1, 0, 0], ERLANG_ROW),
        phases([0.98, 0.02, 0], ERLANG_ROW),
    ),
    Case(d.Shifted(d.Gamma(2, 3), 5), stats.gamma(2, 5, 3), stats.gamma(2, 4.9, 3)),
    Case(d.Shifted(d.Geometric(0.3), -1), stats.geom(0.3, -1), stats.geom(0.31, -1)),
    Case(d.Scaled(d.Beta(2, 3), 5), stats.beta(2, 3, 0, 5), stats.beta(2, 3, 0, 5.05)),
    Case(d.Scaled(d.Gumbel(1, 2), -3), stats.gumbel_l(-3, 6), stats.gumbel_l(-3, 6.2)),
    Case(d.Rayleigh(2), stats.rayleigh(0, 2), stats.rayleigh(0, 2.04)),
    Case(d.Wald(3, 6), stats.invgauss(0.5, 0, 6), stats.invgauss(0.51, 0, 6)),
    Case(d.Power(2.5), stats.powerlaw(2.5), stats.powerlaw(2.58)),
    Case(d.Vonmises(0, 2), stats.vonmises_line(2), stats.vonmises_line(2.08)),
    Case(d.Zipf(6.5), stats.zipf(6.5), stats.zipf(6.2)),
    Case(d.Logseries(0.8), stats.logser(0.8), stats.logser(0.81)),
    Case(d.Bernoulli(0.3), stats.bernoulli(0.3), stats.bernoulli(0.31)),
    Case(d.Integers(-2, 40), stats.randint(-2, 40), stats.randint(-2, 41)),
    Case(d.Integers(1, 6, endpoint=True), stats.randint(1, 7), stats.randint(1, 8)),
    Case(d.Binomial(60, 0.3), stats.binom(60, 0.3), stats.binom(60, 0.302)),
    Case(d.Geometric(0.2), stats.geom(0.2), stats.geom(0.206)),
    Case(d.NegativeBinomial(2.5, 0.3), stats.nbinom(2.5, 0.3), stats.nbinom(2.56, 0.3)),
    Case(d.Poisson(2.4), stats.poisson(2.4), stats.poisson(2.45)),
    Case(d.Poisson(300), stats.poisson(300), stats.poisson(300.6)),
    Case(d.Hypergeometric(30, 70, 25), stats.hypergeom(100, 30, 25), stats.hypergeom(101, 30, 25)),
    Case(
        d.Choice([7, -1, 2, 7], [0.1, 0.25, 0.35, 0.3]),
        table([-1, 2, 7], [0.25, 0.35, 0.4]),
        table([-1, 2, 7], [0.26, 0.34, 0.4]),
    ),
]

for family in [family for family in d.LAWS.values() if family not in {type(c.law) for c in CASES}]:
    first = FIRST[family._sampler_method]
    CASES.append(Case(family(*first.arguments), first.law, first.wrong))
every_case = pytest.mark.parametrize("case", CASES, ids=lambda case: str(case.law))
every_law = pytest.mark.parametrize("law", [case.law for case in CASES], ids=str)
