# A quarter of a word per value, for a law with few likely values. It serves a `Draws`.
#
# Each value gets as many of the equally likely cells as its probability fills. The few cells that
# are left over send the draw to an alias table of the remainders, with a word of its own. This is
# the table look-up of Marsaglia, Tsang and Wang (2004), with one level.
from libc.stdint cimport INT64_MAX, int32_t, int64_t, uint64_t

from randlab._native.core.alias cimport draw_alias
from randlab._native.core.job cimport Job, borrow, borrow_indices
from randlab._native.core.rejection cimport put, within
from randlab._native.core.source cimport draw_words
from randlab._native.core.sums cimport Total, add_term
from randlab._native.simd.vectors cimport (
    LANES, below, collect, lane_bits, load_words, look_up, store,
)

cdef enum:
    HISTOGRAM_BITS = 11  # the cells take 16 KiB, half of a first-level cache
    HISTOGRAM_CELLS = 1 << HISTOGRAM_BITS
    MOST_LEFT_OVER = HISTOGRAM_CELLS // 12  # cells; with more, a plain alias table is as quick
    PARTS = 4  # of a word
    PART_BITS = 64 // PARTS


cdef inline bint build_histogram(
    const double* weights, Py_ssize_t size, int64_t first, int64_t* cells, double* remainders
) noexcept nogil:
    """For the values from `first`. Returns False if the law is too wide to gain."""
    cdef Total total = Total(0.0, 0.0)
    cdef Py_ssize_t i, j, count, filled = 0
    cdef double share
    for i in range(size):
        add_term(&total, weights[i])
    for i in range(size):
        share = weights[i] / (total.rounded + total.lost) * HISTOGRAM_CELLS
        # A cell is always left over, so that no remainder is lost to rounding.
        count = min(<Py_ssize_t>share, HISTOGRAM_CELLS - 1 - filled)
        remainders[i] = share - count
        for j in range(filled, filled + count):
            cells[j] = first + i
        filled += count
    for j in range(filled, HISTOGRAM_CELLS):
        cells[j] = INT64_MAX
    return HISTOGRAM_CELLS - filled <= MOST_LEFT_OVER


cdef inline void look_up_part(
    const int64_t* cells, const uint64_t* words, int part, double* out, Py_ssize_t n
) noexcept nogil:
    cdef int shift = 64 - HISTOGRAM_BITS - part * PART_BITS
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(out + i, look_up(<const double*>cells, words + i, shift, HISTOGRAM_CELLS - 1))


cdef inline void draw_histogram(
    Job* job, const int64_t* cells, const uint64_t* alias, Py_ssize_t slots, int64_t first,
    double* out, Py_ssize_t n,
) noexcept nogil:
    cdef Py_ssize_t i, m = 0, count = (n + PARTS - 1) // PARTS
    cdef uint64_t* words = <uint64_t*>borrow(job, count)
    cdef int32_t* missed = borrow_indices(job, n)
    cdef double* values
    cdef int part
    draw_words(job, words, count)
    for part in range(PARTS):
        look_up_part(cells, words, part, out + part * count, count)
    for i from 0 <= i < n by LANES:
        m += collect(missed + m, i, lane_bits(below(<uint64_t>INT64_MAX - 1, load_words(out + i))))
    m = within(missed, m, n)
    if m > 0:
        values = borrow(job, m)
        draw_alias(job, alias, slots, first, values, m)
        put(values, missed, m, out)
