cimport cython
cimport numpy as cnp

from randlab._native.inversion.cell cimport NODES, Tolerance

cdef enum:
    OCTAVES = 64  # of q, from 1/2 down to the least uniform of a 64-bit engine

cdef enum Kind:
    FITTED, UNBUILT, FAILED, SPLIT, EXACT

# What stands in a cell that has no polynomial. It begins with NaN, so its "value" is NaN.
cdef struct Note:
    double nan
    Kind kind
    int depth
    Py_ssize_t first_half
    double start, width
    double ceiling  # for its halves' errors, over their bounds
    double low, high  # the quantiles at its edges

cdef union TableCell:
    double c[NODES]
    Note note


@cython.final
cdef class Tree:
    cdef cnp.ndarray top_memory, halves_memory
    cdef TableCell* top
    cdef TableCell* halves
    cdef Py_ssize_t half_count
    cdef int cell_bits, octaves
    cdef readonly double probability_error, exact_share

    cdef TableCell* find(self, double q, bint upper, double* t) noexcept nogil
    cdef cnp.ndarray due(self, int octaves, int depth)
    cdef Tree grown(self, const double* levels, Py_ssize_t n, sides, const Tolerance* tolerance)


cdef inline Kind kind_of(const TableCell* cell) noexcept nogil:
    return FITTED if cell.c[0] == cell.c[0] else cell.note.kind
