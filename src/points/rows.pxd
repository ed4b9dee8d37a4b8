cimport cython
from libc.stdint cimport int64_t, uint32_t, uint64_t


cdef enum:
    TILE = 256  # rows at a time, which stay in cache from one column to the next

cdef enum Kind:  # in the order of KINDS
    KEYS, PAIRS, SOBOL, LATIN

# Where the uniforms of each row come from. Any one of them can be had without the others.
cdef struct Origin:
    Kind kind
    uint64_t key
    # KEYS: the id of each row. SOBOL: the key of each replicate. LATIN: the first row of each
    # hypercube, and then the number of rows.
    const uint64_t* numbers
    int64_t count  # of rows
    uint32_t first_point, points  # of each Sobol replicate
    const uint32_t* directions
    int64_t dimensions


@cython.final
cdef class Rows:
    cdef Origin origin
    cdef tuple arrays  # that it points into


cdef bint levels_at(
    const Origin* origin, const int64_t* rows, const int64_t* places, double* out, Py_ssize_t n
) noexcept nogil
