from libc.stdint cimport int64_t, uint64_t

from randlab._native.core.job cimport Job

cdef enum:
    HISTOGRAM_BITS = 11  # the cells take 16 KiB, half of a first-level cache
    HISTOGRAM_CELLS = 1 << HISTOGRAM_BITS

cdef bint build_histogram(
    const double* weights, Py_ssize_t size, int64_t first, int64_t* cells, double* remainders
) noexcept nogil
cdef void draw_histogram(
    Job* job, const int64_t* cells, const uint64_t* alias, Py_ssize_t slots, int64_t first,
    double* out, Py_ssize_t n,
) noexcept nogil
