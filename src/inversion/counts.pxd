from randlab._native.core.job cimport Job
from randlab._native.core.one_value cimport Cell
from randlab._native.inversion.exact_sums cimport ExactSums
from randlab._native.inversion.long_tails cimport LongLaw

cdef enum Way:
    SUMS, EXPANSION, FORMULA

cdef struct CountLaw:
    Way way
    ExactSums sums  # its variance is 0 if there is only a formula
    LongLaw formula

# Fills in the law that has these parameters.
ctypedef void (*DescribeCount)(CountLaw* law, const Cell* p) noexcept nogil

cdef Way way_of(const ExactSums* law) noexcept nogil
cdef void settle_counts(
    Job* job, DescribeCount describe, const void* p, size_t size, const double* u, double* out,
    Py_ssize_t n,
) noexcept nogil
cdef void invert_counts(
    Job* job, DescribeCount describe, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil
