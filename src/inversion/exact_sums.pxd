from libc.stdint cimport int64_t

from randlab._native.special.pairs cimport Pair

cdef enum:
    UNDECIDED = -1  # in place of a count

cdef extern from *:
    const double LEAST_VARIANCE "16.0"  # below it, a search is as quick as the expansion
    const double LONGEST_REACH "0.5"  # of roughness sqrt(2 + z**2), where the next bound holds
    const double ERROR_BOUND "0.01"  # in deviations, times roughness**4 (2 + z**2)**3
    const double NORMAL_ROUNDING "4e-15"  # of z, times 2 + z**2
    const double SEARCH_MARGIN "1e-10"  # far above the rounding of a search's sums

# A factor start + slope j of the ratio f(centre + j + 1) / f(centre + j).
cdef struct Factor:
    Pair start
    double slope

cdef struct ExactSums:
    int64_t centre  # the integer nearest to the mean
    double offset  # the mean less the centre
    double variance
    double cumulants[4]  # of orders 3 to 6, over the variance
    double surprise  # -log f(0), or infinity if there is no quick formula
    Factor above[2]
    Factor below[2]
    double limit  # the ratio either falls with j, or rises towards this

cdef void poisson_law(ExactSums* law, double lam) noexcept nogil
cdef void binomial_law(ExactSums* law, int64_t n, double p) noexcept nogil
cdef void negative_binomial_law(ExactSums* law, double n, double p) noexcept nogil
cdef void hypergeometric_law(ExactSums* law, int64_t good, int64_t bad, int64_t n) noexcept nogil

cdef bint is_nearly_normal(const ExactSums* law) noexcept nogil
cdef int64_t by_expansion(const ExactSums* law, double u, bint must_decide) noexcept nogil
cdef int64_t by_search(const ExactSums* law, double u) noexcept nogil
cdef double* exact_cdf(const ExactSums* law, int64_t* first, Py_ssize_t* size) noexcept nogil
