"""Uniform integers of any dtype. These kernels write cells of that size themselves."""
from libc.stdint cimport UINT32_MAX, UINT64_MAX, uint16_t, uint32_t, uint64_t, uint8_t
from libc.string cimport memcpy

from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter, Predicate, Words
from randlab._native.core.law cimport ANY, Declaration
from randlab._native.core.parameters cimport at, word_of
from randlab._native.core.source cimport draw_halves, draw_uniforms
from randlab._native.sequences.bounded cimport bounded, each_up_to
from randlab._native.simd.vectors cimport (
    LANES, as_words, load, load_words, small_to_doubles, small_to_words, store_words, vectors, vf,
    vfloor, vu,
)

cdef struct Interval:
    Parameter low, high, endpoint, itemsize  # all mod 2**64

ctypedef fused narrow_cell:
    uint8_t
    uint16_t
    uint32_t


cdef inline vu last_offsets(const Interval* p, Py_ssize_t i) noexcept nogil:
    """The largest value minus the smallest."""
    return as_words(at(p.high, i)) - as_words(at(p.low, i)) + (word_of(p.endpoint, 0) - 1)


cdef inline uint64_t last_offset(const Interval* p, Py_ssize_t i) noexcept nogil:
    return word_of(p.high, i) - word_of(p.low, i) + (word_of(p.endpoint, 0) - 1)


cdef inline void truncate_to(narrow_cell* out, const uint64_t* x, Py_ssize_t n) noexcept nogil:
    cdef narrow_cell cells[16]  # a local block of fixed length lets the compiler vectorise
    cdef Py_ssize_t i, j
    for i in range((n + 15) >> 4):
        for j in range(16):
            cells[j] = <narrow_cell>x[16 * i + j]
        memcpy(out + 16 * i, cells, sizeof(cells))


cdef void store_cells(void* out, uint64_t itemsize, const uint64_t* x, Py_ssize_t n) noexcept nogil:
    if itemsize == 1:
        truncate_to(<uint8_t*>out, x, n)
    elif itemsize == 2:
        truncate_to(<uint16_t*>out, x, n)
    elif itemsize == 4:
        truncate_to(<uint32_t*>out, x, n)


cdef void packed_integers(
    Job* job, uint64_t low, uint64_t last, int width, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """A power of two of values: cut the uint32 into cells, and keep the leading bits of each."""
    cdef uint64_t full = (<uint64_t>1 << width) - 1
    cdef uint64_t ones = UINT64_MAX // full, tops = ones << (width - 1)
    cdef int shift = 0
    cdef Py_ssize_t i
    cdef vu x
    draw_halves(job, <uint32_t*>out, (n * width + 31) >> 5)
    if low == 0 and last == full:
        return
    while full >> shift != last:
        shift += 1
    low, last = (low & full) * ones, last * ones
    for i in range(vectors((n * width + 63) >> 6)):
        x = load_words(out + i * LANES) >> shift & last
        # Add without a carry from one cell to the next.
        store_words(out + i * LANES, ((x & ~tops) + (low & ~tops)) ^ ((x ^ low) & tops))


cdef void by_lemire(Job* job, const Interval* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Words wide, lasts
    cdef uint64_t itemsize = word_of(p.itemsize, 0), last = last_offset(p, 0)
    cdef uint64_t* x = <uint64_t*>out if itemsize == 8 else &wide[0]
    cdef Py_ssize_t i
    if p.low.mask | p.high.mask:
        for i in range(max(1, vectors(n))):
            store_words(lasts + i * LANES, last_offsets(p, i * LANES))
        each_up_to(job, lasts, x, n)
        for i in range(vectors(n)):
            store_words(x + i * LANES, load_words(x + i * LANES) + as_words(at(p.low, i * LANES)))
    elif itemsize < 8 and last != 0 and last & (last + 1) == 0:
        packed_integers(job, word_of(p.low, 0), last, 8 * itemsize, <uint64_t*>out, n)
        return
    else:
        bounded(job, word_of(p.low, 0), last, x, n)
    store_cells(out, itemsize, x, n)


cdef bint suits_inversion(const Interval* p, Py_ssize_t i) noexcept nogil:
    """With more values, the cells of a 53-bit uniform would be shared out visibly unevenly."""
    return last_offset(p, i) <= UINT32_MAX


cdef void by_inversion(Job* job, const Interval* p, double* out, Py_ssize_t n) noexcept nogil:
    """low + floor(u * count), for one uniform u."""
    cdef Doubles u
    cdef uint64_t itemsize = word_of(p.itemsize, 0)
    cdef uint64_t* x = <uint64_t*>(out if itemsize == 8 else &u[0])
    cdef Py_ssize_t i
    cdef vf count
    draw_uniforms(job, u, n)
    for i from 0 <= i < n by LANES:
        count = small_to_doubles(last_offsets(p, i) + 1)
        store_words(x + i, small_to_words(vfloor(load(u + i) * count)) + as_words(at(p.low, i)))
    store_cells(out, itemsize, x, n)


cdef Declaration declare(Declaration law):
    law.offer("lemire", <Kernel>by_lemire)
    law.offer("inversion", <Kernel>by_inversion).provided(
        <Predicate>suits_inversion, "at most 2**32 values"
    )
    return law


INTEGERS = declare(Declaration("integers", discrete=True, low=ANY, high=ANY))
declare(Declaration("digits", discrete=True))
