"""The six ways in which R's sample() draws indices. Each fills `out` with indices from 0."""
import numpy as np

cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport ceil, log2
from libc.stdint cimport uint64_t

from randlab._native.compat.calls cimport breathe, empty
from randlab._native.compat.r_source cimport fine_uniform, uniform
from randlab._native.engines.hashing cimport hashed_slot

cdef enum:
    # sample() changes its method above these; R's manual gives both.
    URN_LIMIT = 10_000_000
    INVERSION_LIMIT = 200  # of probable items
    ROUNDING_CELLS = 1 << 25  # the leading bits of a fine uniform that come from the first draw
    BITS_IN_A_UNIFORM = 16  # that "Rejection" takes

# An item is probable if it has more than this share of an even chance.
cdef double PROBABLE = 0.1


cdef int sample_evenly(
    Source *source, int64_t n, bint replace, int64_t *out, int64_t size
) except -1:
    if size == 0:
        return 0
    if replace or size == 1:
        return sample_with_replacement(source, n, out, size)
    if n > URN_LIMIT and 2 * size <= n:
        return sample_skipping_repeats(source, n, out, size)
    return sample_from_urn(source, n, out, size)


cdef int sample_weighted(
    Source *source, const double *p, int64_t n, bint replace, int64_t *out, int64_t size
) except -1:
    if not replace:
        return sample_sequentially(source, p, n, out, size)
    cdef int64_t i, probable = 0
    for i in range(n):
        probable += n * p[i] > PROBABLE
    if probable > INVERSION_LIMIT:
        return sample_by_alias(source, p, n, out, size)
    return sample_by_inversion(source, p, n, out, size)


cdef struct Population:
    int64_t n
    int bits  # ceil(log2(n)), as the C library rounds it


cdef inline Population population(int64_t n) noexcept nogil:
    return Population(n, <int>ceil(log2(<double>n)))


cdef inline int64_t uniform_index(Source *source, Population items) noexcept nogil:
    if source.rounding:
        if items.n <= source.one_uniform_limit:
            return <int64_t>(items.n * uniform(source))
        # The fine uniform can round up to 1.
        return min(<int64_t>(items.n * fine_uniform(source, ROUNDING_CELLS)), items.n - 1)

    cdef uint64_t word
    cdef int _
    while True:
        word = 0
        for _ in range(items.bits // BITS_IN_A_UNIFORM + 1):
            word = word << BITS_IN_A_UNIFORM | <int64_t>((1 << BITS_IN_A_UNIFORM) * uniform(source))
        word &= (<uint64_t>1 << items.bits) - 1
        if <int64_t>word < items.n:
            return word


cdef int sample_with_replacement(Source *source, int64_t n, int64_t *out, int64_t size) except -1:
    cdef Population items = population(n)
    cdef int64_t i
    with nogil:
        for i in range(size):
            out[i] = uniform_index(source, items)
            breathe(i)
    return 0


cdef int sample_from_urn(Source *source, int64_t n, int64_t *out, int64_t size) except -1:
    """The urn's last item fills the place of each one taken."""
    cdef cnp.ndarray storage = np.arange(n, dtype=np.int64)
    cdef int64_t *urn = <int64_t *>cnp.PyArray_DATA(storage)
    cdef Population items = population(n)
    cdef int64_t i, place
    with nogil:
        # Places first: the look-ups, which miss the cache, then overlap one another.
        for i in range(size):
            out[i] = uniform_index(source, items)
            items.n -= 1
            if items.n & (items.n - 1) == 0 and items.n > 0:
                items = population(items.n)
            breathe(i)
        for i in range(size):
            place = out[i]
            out[i] = urn[place]
            urn[place] = urn[n - 1 - i]
    return 0


cdef int sample_skipping_repeats(Source *source, int64_t n, int64_t *out, int64_t size) except -1:
    """Draws again after a repeat, so memory grows with `size` and not with `n`."""
    cdef int slot_bits = int(2 * size).bit_length()
    cdef cnp.ndarray storage = np.full(<int64_t>1 << slot_bits, -1, dtype=np.int64)
    cdef int64_t *seen = <int64_t *>cnp.PyArray_DATA(storage)
    cdef uint64_t last_slot = (<uint64_t>1 << slot_bits) - 1
    cdef Population items = population(n)
    cdef int64_t index, taken = 0
    cdef uint64_t slot
    with nogil:
        while taken < size:
            index = uniform_index(source, items)
            slot = hashed_slot(index, slot_bits)
            while seen[slot] >= 0 and seen[slot] != index:
                slot = (slot + 1) & last_slot
            if seen[slot] < 0:
                seen[slot] = out[taken] = index
                taken += 1
            breathe(taken)
    return 0


cdef struct Weighted:
    double p
    int64_t index


cdef inline void sift_down(Weighted *heap, int64_t hole, int64_t n, Weighted item) noexcept nogil:
    cdef int64_t child = 2 * hole + 1
    while child < n:
        if child + 1 < n:
            child += heap[child + 1].p < heap[child].p
        if item.p <= heap[child].p:
            break
        heap[hole] = heap[child]
        hole, child = child, 2 * child + 1
    heap[hole] = item


cdef cnp.ndarray heaviest_first(const double *p, int64_t n):
    """Storage for n sorted `Weighted`. Only a heapsort leaves equal weights in R's order."""
    cdef cnp.ndarray storage = empty(2 * n, cnp.NPY_DOUBLE)
    cdef Weighted *items = <Weighted *>cnp.PyArray_DATA(storage)
    cdef Weighted displaced
    cdef int64_t i
    for i in range(n):
        items[i] = Weighted(p[i], i)
    for i in range(n // 2 - 1, -1, -1):
        sift_down(items, i, n, items[i])
    for i in range(n - 1, 0, -1):
        displaced = items[i]
        items[i] = items[0]
        sift_down(items, 0, i, displaced)
    return storage


cdef int sample_by_inversion(
    Source *source, const double *p, int64_t n, int64_t *out, int64_t size
) except -1:
    cdef cnp.ndarray storage = heaviest_first(p, n)
    cdef Weighted *items = <Weighted *>cnp.PyArray_DATA(storage)
    cdef int64_t i, first, span, half
    cdef double u
    with nogil:
        for i in range(1, n):
            items[i].p += items[i - 1].p
        for i in range(size):
            u = uniform(source)
            first, span = 0, n
            while span > 1:
                half = span >> 1
                first += half * (items[first + half - 1].p < u)
                span -= half
            out[i] = items[first].index
            breathe(i)
    return 0


cdef int sample_sequentially(
    Source *source, const double *p, int64_t n, int64_t *out, int64_t size
) except -1:
    """Inversion among the items left. Sums are taken afresh, since their rounding counts."""
    cdef cnp.ndarray storage = heaviest_first(p, n)
    cdef Weighted *items = <Weighted *>cnp.PyArray_DATA(storage)
    cdef Weighted chosen
    cdef double target, passed, left = 1.0
    cdef int64_t i, j
    for i in range(size):
        target = left * uniform(source)
        j = 0
        chosen = items[0]
        passed = chosen.p
        while passed < target and j < n - 1 - i:
            j += 1
            chosen, items[j] = items[j], chosen  # the items passed over move up to close the gap
            passed += chosen.p
        out[i] = chosen.index
        left -= chosen.p
        items += 1
        PyErr_CheckSignals()
    return 0


cdef int sample_by_alias(
    Source *source, const double *p, int64_t n, int64_t *out, int64_t size
) except -1:
    """Walker's alias method, set up as in Ripley (1987)."""
    cdef cnp.ndarray storage = empty(3 * n, cnp.NPY_DOUBLE)
    cdef Weighted *cells = <Weighted *>cnp.PyArray_DATA(storage)  # own share, and alias
    cdef int64_t *queue = <int64_t *>(cells + n)  # short cells, then from `donor` on full ones
    cdef int64_t i, cell, short_count = 0, donor = n
    cdef Population items = population(n)
    cdef double x
    with nogil:
        for i in range(n):
            cells[i] = Weighted(p[i] * n, i)
            if cells[i].p < 1.0:
                queue[short_count] = i
                short_count += 1
            else:
                donor -= 1
                queue[donor] = i
        i = 0
        while i < donor < n:
            cells[queue[i]].index = queue[donor]
            cells[queue[donor]].p += cells[queue[i]].p - 1.0
            donor += cells[queue[donor]].p < 1.0
            i += 1

        for i in range(size):
            if source.rounding:
                x = uniform(source) * n
                cell = <int64_t>x
            else:
                cell = uniform_index(source, items)
                x = uniform(source) + cell
            out[i] = cell if x < cells[cell].p + cell else cells[cell].index
            breathe(i)
    return 0
