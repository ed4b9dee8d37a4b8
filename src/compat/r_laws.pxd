from randlab._native.compat.r_beta cimport BetaSetup
from randlab._native.compat.r_binomial cimport BinomialSetup
from randlab._native.compat.r_gamma cimport GammaSetup
from randlab._native.compat.r_hypergeometric cimport HypergeometricSetup
from randlab._native.compat.r_poisson cimport PoissonSetup
from randlab._native.compat.r_source cimport Source


cdef struct Setups:
    # What the rejection methods worked out for the latest parameters; all zero at first.
    GammaSetup gamma
    BetaSetup beta
    PoissonSetup poisson
    BinomialSetup binomial
    HypergeometricSetup hypergeometric

ctypedef int (*Check)(double, double) except -1
ctypedef int (*Require)(str name, double value) except -1
ctypedef double (*Draw)(Source *, Setups *, double, double) noexcept nogil


cdef class RLaw:
    """A law with one or two parameters."""
    cdef Check joint_check  # NULL if each parameter has a range of its own
    cdef Require first_range, second_range
    cdef Draw draw
    cdef bint discrete
    cdef str first, second  # the parameters' names

    cdef int check(self, double a, double b) except -1


cdef RLaw law_named(str name)
cdef double rbinom(Source *source, Setups *setups, double size, double prob) noexcept nogil
cdef double rchisq(Source *source, Setups *setups, double df, double ncp) noexcept nogil
cdef int check_rhyper(double m, double n, double k) except -1
cdef double rhyper(Source *source, Setups *setups, double m, double n, double k) noexcept nogil
