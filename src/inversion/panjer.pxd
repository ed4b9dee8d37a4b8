from randlab._native.core.job cimport Job
from randlab._native.inversion.counts cimport DescribeCount
from randlab._native.simd.vectors cimport vf

# The Poisson, binomial and negative binomial laws of one vector: the class of Panjer (1981).
cdef struct Panjer:
    vf mean
    vf excess  # the variance is 1 + excess times the mean, and excess is at least -1/2
    vf total  # where it is not negative, the count is this less one of that law

ctypedef void (*DescribePanjer)(Panjer* law, const void* p, Py_ssize_t i) noexcept nogil

cdef void invert_panjer(
    Job* job, DescribePanjer quickly, DescribeCount exactly, const void* p, size_t size,
    double* out, Py_ssize_t n,
) noexcept nogil
