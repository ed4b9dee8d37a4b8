from libc.stdint cimport uint64_t

from randlab._native.core.job cimport Job
from randlab._native.core.parameters cimport LocScale

cdef enum:
    SLOT_BITS = 10
    LAST_SLOT = (1 << SLOT_BITS) - 1

# What a scalar draw needs of a ziggurat. A word whose slot is under `count` lies in a layer.
cdef struct Widths:
    uint64_t count
    const double* of_slot

cdef Widths layer_widths(bint normal) noexcept nogil
cdef double beyond_layers(Job* job, bint normal, uint64_t word) noexcept nogil
cdef void standard_normals(Job* job, double* out, Py_ssize_t n) noexcept nogil
cdef void normals(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil
cdef void standard_exponentials(Job* job, double* out, Py_ssize_t n) noexcept nogil
