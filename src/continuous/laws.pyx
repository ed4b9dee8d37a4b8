"""The continuous laws. Importing this module declares them."""
from randlab._native.core.law import LAWS as LAWS  # no-cython-lint: for those who need these

cimport randlab._native.continuous.ahrens_dieter as ahrens_dieter


def gd_constants(shape):
    return ahrens_dieter.gd_constants(shape)


# tools/write_laws.py writes the rest of this file.
cimport randlab._native.continuous.beta as beta
cimport randlab._native.continuous.cauchy as cauchy
cimport randlab._native.continuous.chisquare as chisquare
cimport randlab._native.continuous.empirical as empirical
cimport randlab._native.continuous.exponential as exponential
cimport randlab._native.continuous.exponential_power as exponential_power
cimport randlab._native.continuous.f as f
cimport randlab._native.continuous.gamma as gamma
cimport randlab._native.continuous.generalized_pareto as generalized_pareto
cimport randlab._native.continuous.gumbel as gumbel
cimport randlab._native.continuous.laplace as laplace
cimport randlab._native.continuous.log_gamma as log_gamma
cimport randlab._native.continuous.logistic as logistic
cimport randlab._native.continuous.lognormal as lognormal
cimport randlab._native.continuous.noncentral_chisquare as noncentral_chisquare
cimport randlab._native.continuous.normal as normal
cimport randlab._native.continuous.pareto as pareto
cimport randlab._native.continuous.pert as pert
cimport randlab._native.continuous.phase_type as phase_type
cimport randlab._native.continuous.power as power
cimport randlab._native.continuous.rayleigh as rayleigh
cimport randlab._native.continuous.skew_normal as skew_normal
cimport randlab._native.continuous.student_t as student_t
cimport randlab._native.continuous.triangular as triangular
cimport randlab._native.continuous.truncated_normal as truncated_normal
cimport randlab._native.continuous.uniform as uniform
cimport randlab._native.continuous.vonmises as vonmises
cimport randlab._native.continuous.wald as wald
cimport randlab._native.continuous.weibull as weibull

beta.declare()
cauchy.declare()
chisquare.declare()
empirical.declare()
exponential.declare()
exponential_power.declare()
f.declare()
gamma.declare()
generalized_pareto.declare()
gumbel.declare()
laplace.declare()
log_gamma.declare()
logistic.declare()
lognormal.declare()
noncentral_chisquare.declare()
normal.declare()
pareto.declare()
pert.declare()
phase_type.declare()
power.declare()
rayleigh.declare()
skew_normal.declare()
student_t.declare()
triangular.declare()
truncated_normal.declare()
uniform.declare()
vonmises.declare()
wald.declare()
weibull.declare()
