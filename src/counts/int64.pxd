# The discrete laws hold int64 values in arrays of doubles.
from libc.stdint cimport INT64_MAX, int64_t, uint64_t

from randlab._native.core.job cimport Parameter
from randlab._native.core.parameters cimport integer
from randlab._native.simd.elementary cimport ROUNDER
from randlab._native.simd.vectors cimport (
    as_doubles, as_words, choose, less, splat, splat_word, to_doubles, vf,
)

cdef extern from *:
    const double INT64_END "0x1p63"
    const double LARGEST_MEAN "9.223372006484771e18"  # ten standard deviations under 2**63


cdef inline vf as_real(vf count) noexcept nogil:
    return to_doubles(as_words(count))


cdef inline vf as_count(vf whole, vf offset) noexcept nogil:
    """The int64 bits of the exact sum of two whole numbers, the second under 2**50 in size."""
    cdef vf high = whole * 2.0 ** -32 + ROUNDER
    cdef vf low = (whole - (high - ROUNDER) * 2.0 ** 32) + offset
    return as_doubles((as_words(high) << 32) + as_words(low + ROUNDER) - as_words(splat(ROUNDER)))


cdef inline vf saturated(vf count, vf x) noexcept nogil:
    """`count`, or the largest int64 where x is beyond it."""
    return choose(less(x, INT64_END), count, as_doubles(splat_word(<uint64_t>INT64_MAX)))


cdef inline int64_t sum_of_integers(Parameter p, Py_ssize_t n) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t i
    for i in range(n):
        total += integer(p, i)
    return total
