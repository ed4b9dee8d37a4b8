# Adding up weights, and searching their running sums.
from libc.stdint cimport uint64_t

from randlab._native.simd.vectors cimport at_most, choose_words, gather, vf, vu

# A sum that keeps what rounding takes from it, so that a long tail of small terms still counts.
cdef struct Total:
    double rounded, lost


cdef inline void add_term(Total* total, double term) noexcept nogil:
    cdef double grown = total.rounded + term
    cdef double added = grown - total.rounded
    total.lost += (total.rounded - (grown - added)) + (term - added)
    total.rounded = grown


cdef inline vu search(const double* cumulative, vu start, Py_ssize_t size, vf u) noexcept nogil:
    """The first index from `start` whose entry exceeds u, or the last of the `size` entries."""
    cdef Py_ssize_t half
    while size > 1:
        half = size >> 1
        start += choose_words(
            at_most(gather(cumulative + (half - 1), start), u), <uint64_t>half, <uint64_t>0
        )
        size -= half
    return start
