import exact_laws
import numpy as np
from case import Case
from numpy import inf, pi
from scipy import stats

NORMAL = (None, "ziggurat", "box_muller", "polar", "ratio_of_uniforms", "inversion")
EXPONENTIAL = (None, "ziggurat", "inversion", "decomposition")
ANY_GAMMA = (None, "marsaglia_tsang", "ahrens_dieter")
SMALL_GAMMA = (*ANY_GAMMA, "decomposition")
GAMMA = (*SMALL_GAMMA, "exponential_rejection", "ratio_of_uniforms")
BETA = (None, "gamma_ratio", "uniform_rejection")
INVERSION = (None, "inversion")
BETA_RATIO = (None, "gamma_ratio", "inversion")
LAYERED = (None, "ziggurat")

CHAIN = [[-3.0, 1.0, 0.5], [2.0, -2.5, 0.5], [0.0, 0.25, -1.0]]
SAMPLE = [3.0, -1.0, 0.5, 10.0, 4.0, 4.5]


def gamma(shape, methods, **more):
    return Case("gamma", (shape, 2.0), stats.gamma(shape, scale=2), methods, **more)


def truncated(*arguments, **more):
    return Case("truncated_normal", arguments, exact_laws.truncated_normal(*arguments), **more)


CASES = [
    Case("random", (), stats.uniform(), main=True),
    Case("uniform", (-2.0, 5.0), stats.uniform(-2, 7), INVERSION),
    Case("standard_normal", (), stats.norm(), NORMAL, main=True),
    Case("normal", (1.0, 2.0), stats.norm(1, 2), NORMAL),
    Case("normal", (-300.0, 0.5), stats.norm(-300, 0.5), NORMAL),
    Case("lognormal", (0.5, 1.5), stats.lognorm(1.5, scale=np.exp(0.5)), LAYERED, main=True),
    Case("standard_exponential", (), stats.expon(), EXPONENTIAL, main=True),
    Case("exponential", (3.0,), stats.expon(scale=3), EXPONENTIAL),
    Case("exponential", (0.01,), stats.expon(scale=0.01), EXPONENTIAL),
    Case("standard_gamma", (1.7,), stats.gamma(1.7), GAMMA),
    # Shape 1 ends the boost and GS; GD changes its hat at 3.686 and 13.022.
    gamma(0.03, SMALL_GAMMA),
    gamma(0.6, SMALL_GAMMA, main=True),
    gamma(2.5, GAMMA, main=True),
    gamma(0.999, SMALL_GAMMA),
    gamma(1.0, GAMMA),
    gamma(1.001, GAMMA),
    gamma(3.68, ANY_GAMMA),
    gamma(3.69, ANY_GAMMA),
    gamma(13.02, GAMMA),
    gamma(13.03, ANY_GAMMA),
    gamma(400.0, (None, "ahrens_dieter", "ratio_of_uniforms")),
    Case("gamma", (1e20, 1.0), stats.norm(1e20, 1e10), ANY_GAMMA),
    Case("erlang", (3, 0.5), stats.erlang(3, scale=0.5), (None, "decomposition")),
    Case("erlang", (1, 2.0), stats.expon(scale=2), (None, "decomposition")),
    Case("log_gamma", (1e-3,), stats.loggamma(1e-3)),
    Case("log_gamma", (4.0,), stats.loggamma(4.0)),
    Case("beta", (2.0, 5.0), stats.beta(2, 5), BETA, main=True),
    Case("beta", (1.0, 1.0), stats.uniform(), BETA),
    Case("beta", (0.5, 0.7), stats.beta(0.5, 0.7), main=True),
    Case("beta", (0.02, 3.0), stats.beta(0.02, 3)),
    Case("beta", (40.0, 0.8), stats.beta(40, 0.8)),
    Case("beta", (1.0, 6.0), stats.beta(1, 6), BETA),
    Case("beta", (1e9, 3e9), stats.beta(1e9, 3e9)),
    Case("chisquare", (5.0,), stats.chi2(5), (None, "gamma", "normal_sum"), main=True),
    Case("chisquare", (1.0,), stats.chi2(1), (None, "gamma", "normal_sum")),
    Case("chisquare", (2.0,), stats.chi2(2)),
    Case("noncentral_chisquare", (3.5, 2.0), stats.ncx2(3.5, 2), main=True),
    Case("noncentral_chisquare", (1.0, 4.0), stats.ncx2(1, 4)),
    Case("noncentral_chisquare", (1.1, 0.0), stats.chi2(1.1)),
    Case("noncentral_chisquare", (0.3, 500.0), stats.ncx2(0.3, 500)),
    Case("noncentral_chisquare", (0.4, 0.7), stats.ncx2(0.4, 0.7)),
    Case("f", (5.0, 10.0), stats.f(5, 10), main=True),
    Case("f", (0.5, 1.2), stats.f(0.5, 1.2)),
    Case("f", (3.0, 1e300), stats.chi2(3, scale=1 / 3)),
    Case("noncentral_f", (3.0, 8.0, 2.5), stats.ncf(3, 8, 2.5)),
    Case("noncentral_f", (1.2, 0.9, 30.0), stats.ncf(1.2, 0.9, 30)),
    Case("noncentral_f", (0.7, 1.5, 4.0), stats.ncf(0.7, 1.5, 4)),
    Case("standard_t", (5.0,), stats.t(5), main=True),
    Case("standard_t", (0.4,), stats.t(0.4)),
    Case("standard_t", (2.0,), stats.t(2)),
    Case("standard_t", (inf,), stats.norm()),
    Case("noncentral_t", (5.0, 1.5), stats.nct(5, 1.5)),
    Case("noncentral_t", (1.5, -2.0), stats.nct(1.5, -2)),
    Case("exponential_power", (2.0,), stats.gennorm(2)),
    Case("exponential_power", (0.3,), stats.gennorm(0.3)),
    Case("exponential_power", (inf,), stats.uniform(-1, 2)),
    Case("weibull", (1.5,), stats.weibull_min(1.5), (*LAYERED, "inversion"), main=True),
    Case(
        "weibull", (0.2,), stats.weibull_min(0.2, scale=3), (*LAYERED, "inversion"), {"scale": 3.0}
    ),
    Case("pareto", (3.0,), stats.lomax(3), (*LAYERED, "inversion"), main=True),
    Case("pareto", (0.1,), stats.lomax(0.1, scale=2), (*LAYERED, "inversion"), {"scale": 2.0}),
    Case("gumbel", (1.0, 2.0), stats.gumbel_r(1, 2), INVERSION, main=True),
    Case("laplace", (1.0, 2.0), stats.laplace(1, 2), INVERSION, main=True),
    Case("logistic", (1.0, 2.0), stats.logistic(1, 2), INVERSION),
    Case("cauchy", (1.0, 2.0), stats.cauchy(1, 2), INVERSION, main=True),
    Case("standard_cauchy", (), stats.cauchy(), INVERSION),
    Case("rayleigh", (2.0,), stats.rayleigh(scale=2), INVERSION),
    Case("power", (2.5,), stats.powerlaw(2.5), (*LAYERED, "inversion")),
    Case("power", (0.1,), stats.powerlaw(0.1), (*LAYERED, "inversion")),
    Case("triangular", (-1.0, 0.0, 3.0), stats.triang(0.25, -1, 4), INVERSION),
    Case("triangular", (2.0, 2.0, 3.0), stats.triang(0, 2, 1), INVERSION),
    Case("triangular", (2.0, 4.0, 4.0), stats.triang(1, 2, 2), INVERSION),
    Case("pert", (10.0, 12.0, 20.0), stats.beta(1.8, 4.2, 10, 10), BETA_RATIO, main=True),
    Case("pert", (-1.0, -1.0, 3.0), stats.beta(1, 5, -1, 4), BETA_RATIO),
    Case("pert", (-2.0, 0.0, 0.0), stats.beta(5, 1, -2, 2), BETA_RATIO),
    Case("wald", (2.0, 3.0), stats.invgauss(2 / 3, scale=3), LAYERED, main=True),
    Case("wald", (1.0, 1e4), stats.invgauss(1e-4, scale=1e4), LAYERED),
    Case("wald", (1e12, 2.0), stats.levy(scale=2), LAYERED),
    Case("wald", (1e200, 1.0), stats.levy(), LAYERED),
    Case("skew_normal", (3.0, 1.0, 2.0), stats.skewnorm(3, 1, 2), INVERSION, main=True),
    Case("skew_normal", (-0.7, 0.0, 1.0), stats.skewnorm(-0.7), INVERSION),
    Case("skew_normal", (0.0, 0.0, 1.0), stats.norm(), INVERSION),
    Case("skew_normal", (1e200, 0.0, 1.0), stats.halfnorm(), INVERSION),
    Case("generalized_pareto", (0.15, 1.0, 2.0), stats.genpareto(0.15, 1, 2), INVERSION, main=True),
    Case("generalized_pareto", (-0.4, 0.0, 0.5), stats.genpareto(-0.4, 0, 0.5), INVERSION),
    Case("generalized_pareto", (0.0, 0.0, 3.0), stats.expon(0, 3), INVERSION),
    Case("generalized_pareto", (-1.0, -1.0, 1.0), stats.uniform(-1, 1), INVERSION),
    Case("generalized_pareto", (5.0, 0.0, 1.0), stats.genpareto(5), INVERSION),
    # The envelope changes at kappa = 0.39.
    Case("vonmises", (0.5, 4.0), exact_laws.vonmises(0.5, 4), main=True),
    Case("vonmises", (0.0, 0.0), stats.uniform(-pi, 2 * pi)),
    Case("vonmises", (-3.0, 0.38), exact_laws.vonmises(-3, 0.38)),
    Case("vonmises", (100.0, 0.4), exact_laws.vonmises(100, 0.4)),
    Case("vonmises", (0.0, 1e18), stats.norm(scale=1e-9)),
    truncated(-1.0, 2.0, 0.0, 1.0),
    truncated(1.0, inf, 0.0, 1.0, main=True),
    truncated(-0.5, 0.5, 0.0, 1.0),
    truncated(-0.49, inf, 0.0, 1.0),
    truncated(-inf, inf, 3.0, 2.0),
    truncated(-inf, 1.0, 5.0, 2.0),
    truncated(38.0, inf, 0.0, 1.0),
    truncated(-11.0, -10.0, 0.0, 1.0),
    truncated(-0.3, 0.2, 0.0, 1.0),
    Case("truncated_normal", (1e-200, 3e-200, 0.0, 1e200), stats.uniform(1e-200, 2e-200)),
    Case("empirical", (SAMPLE,), exact_laws.empirical(SAMPLE), INVERSION),
    Case("coxian", (0.4, [3.4, 0.6]), exact_laws.coxian([0.4], [3.4, 0.6]), main=True),
    Case("coxian", ([], [2.0]), stats.expon(scale=0.5)),
    Case("coxian", ([1.0] * 29, [3.0] * 30), stats.erlang(30, scale=1 / 3)),
    Case("coxian", ([0.9, 0.5, 0], [1, 50, 0.3, 2]), exact_laws.coxian([0.9, 0.5], [1, 50, 0.3])),
    Case("hyperexponential", (0.3, [5, 0.5]), exact_laws.hyperexponential([0.3, 0.7], [5, 0.5])),
    Case(
        "hyperexponential",
        ([0.0, 0.2, 0.0, 0.7, 0.1, 0.0], [1e-9, 30, 1e-9, 1, 0.02, 1e-9]),
        exact_laws.hyperexponential([0.2, 0.7, 0.1], [30, 1, 0.02]),
    ),
    Case("phase_type", ([0.5, 0.2, 0.3], CHAIN), exact_laws.phase_type([0.5, 0.2, 0.3], CHAIN)),
    Case("phase_type", ([0.0, 0.8, 0.0], CHAIN), exact_laws.phase_type([0.0, 0.8, 0.0], CHAIN)),
]


# Where the draws keep to less than the declared support.
SUPPORTS = {
    "random": lambda x: (x >= 0) & (x < 1),
    "empirical": lambda x, data: (np.min(data) <= x) & (x <= np.max(data)),
}
