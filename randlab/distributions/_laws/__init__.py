"""One file for each law, under the name of its `Sampler` method."""

# tools/write_laws.py writes the rest of this file.
from randlab.distributions._base.law import Law
from randlab.distributions._laws.bernoulli import Bernoulli
from randlab.distributions._laws.beta import Beta
from randlab.distributions._laws.binomial import Binomial
from randlab.distributions._laws.cauchy import Cauchy
from randlab.distributions._laws.chisquare import Chisquare
from randlab.distributions._laws.choice import Choice
from randlab.distributions._laws.coxian import Coxian
from randlab.distributions._laws.empirical import Empirical
from randlab.distributions._laws.erlang import Erlang
from randlab.distributions._laws.exponential import Exponential
from randlab.distributions._laws.exponential_power import ExponentialPower
from randlab.distributions._laws.f import F
from randlab.distributions._laws.gamma import Gamma
from randlab.distributions._laws.generalized_pareto import GeneralizedPareto
from randlab.distributions._laws.geometric import Geometric
from randlab.distributions._laws.gumbel import Gumbel
from randlab.distributions._laws.hyperexponential import Hyperexponential
from randlab.distributions._laws.hypergeometric import Hypergeometric
from randlab.distributions._laws.integers import Integers
from randlab.distributions._laws.laplace import Laplace
from randlab.distributions._laws.log_gamma import LogGamma
from randlab.distributions._laws.logistic import Logistic
from randlab.distributions._laws.lognormal import Lognormal
from randlab.distributions._laws.logseries import Logseries
from randlab.distributions._laws.mixed_erlang import MixedErlang
from randlab.distributions._laws.multivariate_normal import MultivariateNormal
from randlab.distributions._laws.negative_binomial import NegativeBinomial
from randlab.distributions._laws.noncentral_chisquare import NoncentralChisquare
from randlab.distributions._laws.noncentral_f import NoncentralF
from randlab.distributions._laws.noncentral_t import NoncentralT
from randlab.distributions._laws.normal import Normal
from randlab.distributions._laws.pareto import Pareto
from randlab.distributions._laws.pert import Pert
from randlab.distributions._laws.phase_type import PhaseType
from randlab.distributions._laws.poisson import Poisson
from randlab.distributions._laws.power import Power
from randlab.distributions._laws.rayleigh import Rayleigh
from randlab.distributions._laws.skew_normal import SkewNormal
from randlab.distributions._laws.standard_t import StandardT
from randlab.distributions._laws.triangular import Triangular
from randlab.distributions._laws.truncated_normal import TruncatedNormal
from randlab.distributions._laws.uniform import Uniform
from randlab.distributions._laws.vonmises import Vonmises
from randlab.distributions._laws.wald import Wald
from randlab.distributions._laws.weibull import Weibull
from randlab.distributions._laws.zipf import Zipf

__all__ = [
    "LAWS", "Bernoulli", "Beta", "Binomial", "Cauchy", "Chisquare", "Choice", "Coxian", "Empirical",
    "Erlang", "Exponential", "ExponentialPower", "F", "Gamma", "GeneralizedPareto", "Geometric",
    "Gumbel", "Hyperexponential", "Hypergeometric", "Integers", "Laplace", "LogGamma", "Logistic",
    "Lognormal", "Logseries", "MixedErlang", "MultivariateNormal", "NegativeBinomial",
    "NoncentralChisquare", "NoncentralF", "NoncentralT", "Normal", "Pareto", "Pert", "PhaseType",
    "Poisson", "Power", "Rayleigh", "SkewNormal", "StandardT", "Triangular", "TruncatedNormal",
    "Uniform", "Vonmises", "Wald", "Weibull", "Zipf"
]  # fmt: skip

#: Every univariate family, by name.
LAWS: dict[str, type[Law]] = {
    name: law for name in __all__[1:] if issubclass(law := globals()[name], Law)
}
