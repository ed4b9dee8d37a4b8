"""Walker's (1977) alias method, built as by Vose (1991) but in integers. One word per value.

A table has 2**b slots, which share 2**63 units of probability equally. The word's leading b
bits pick the slot, and its entry is threshold << b | alias. Each index gets its share of the
units to within one, but for the heaviest, which also takes the rounding of the weights' sum.
"""
from libc.stdint cimport UINT64_MAX
from libc.stdlib cimport free, malloc
from libc.string cimport memset

from randlab._native.core.job cimport Words
from randlab._native.core.source cimport draw_words
from randlab._native.core.sums cimport Total, add_term
from randlab._native.simd.vectors cimport (
    LANES, as_words, below, choose_words, load_words, look_up, store_words, vu,
)


cdef void share_units(const double* weights, Py_ssize_t count, uint64_t* units) noexcept nogil:
    cdef Py_ssize_t i, heaviest = 0
    cdef double most = 0.0, scale, units_per_weight
    cdef Total total = Total(0.0, 0.0)
    cdef uint64_t missing = <uint64_t>1 << 63, extra
    for i in range(count):
        if weights[i] > most:
            most, heaviest = weights[i], i
    # An exact rescaling keeps the sum and its reciprocal in range.
    scale = 2.0 ** -600 if most > 1e100 else 2.0 ** 600 if most < 1e-100 else 1.0
    for i in range(count):
        add_term(&total, weights[i] * scale)
    units_per_weight = 2.0 ** 63 / (total.rounded + total.lost)
    for i in range(count):
        units[i] = <uint64_t>(weights[i] * scale * units_per_weight)
        missing -= units[i]
    for i in range(count):
        extra = (<int64_t>missing > 0) & (weights[i] > 0.0)
        units[i] += extra
        missing -= extra
    units[heaviest] += missing


cdef bint build_alias(const double* weights, Py_ssize_t count, uint64_t* table) noexcept nogil:
    """Fill alias_slots(count) entries from finite weights >= 0 that are not all 0.

    Returns False if memory runs out.
    """
    cdef int bits = alias_bits(count)
    cdef Py_ssize_t i, slots = alias_slots(count), light = 0, heavy = slots
    cdef uint64_t held, left, full = <uint64_t>1 << (63 - bits)
    cdef Py_ssize_t* order = <Py_ssize_t*>malloc(slots * sizeof(Py_ssize_t))
    if order == NULL:
        return False
    share_units(weights, count, table)
    memset(table + count, 0, 8 * (slots - count))
    for i in range(slots):
        order[light] = order[heavy - 1] = i
        light += table[i] < full
        heavy -= table[i] >= full
    # The light slots come first. Each is topped up from the first heavy one, and a heavy one
    # that has become light thereby joins the end of their queue.
    light = 0
    while heavy < slots:
        i = order[heavy]
        left = table[i]
        while light < heavy and left >= full:
            held = table[order[light]]
            table[order[light]] = held << bits | <uint64_t>i
            left -= full - held
            light += 1
        table[i] = left if left < full else <uint64_t>i
        light += left >= full
        heavy += 1
    free(order)
    return True


cdef void draw_alias(
    Job* job, const uint64_t* table, Py_ssize_t slots, int64_t first, double* out, Py_ssize_t n
) noexcept nogil:
    """Write first + index, as int64, n <= CHUNK times."""
    cdef Words words
    cdef int bits = alias_bits(slots)
    cdef uint64_t mask = slots - 1
    cdef Py_ssize_t i
    cdef vu word, slot, entry
    draw_words(job, words, n)
    for i from 0 <= i < n by LANES:
        word = load_words(words + i)
        slot = word >> (64 - bits)
        entry = as_words(look_up(<const double*>table, words + i, 64 - bits, UINT64_MAX))
        word = word << bits >> 1 | mask
        store_words(out + i, choose_words(below(word, entry), slot, entry & mask) + <uint64_t>first)
