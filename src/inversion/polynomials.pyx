"""The vectorised pass of a quantile table: each uniform's cell, and that cell's polynomial."""

from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from randlab._native.inversion.cell cimport BITS_OF_HALF, MANTISSA_BITS
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_doubles, as_words, choose, choose_words, collect, equal, lane_bits, less,
    load, look_up_pairs, maximum, minimum, rarely, store, store_words, vf, vmask, vu,
)
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    CHUNK = 256  # its places and offsets stay in the first-level cache
    COEFFICIENT_BITS = 3  # a cell is 2**3 doubles

cdef extern from *:
    const uint64_t BITS_OF_ONE "0x3FF0000000000000ULL"
    # Wider than any offset. Given a mask, the compiler reads an offset once for all four pairs.
    const uint64_t OFFSET_MASK "0x7FFFFFFFULL"


cdef inline vf polynomials(const double* cells, const uint64_t* offsets, vf t) noexcept nogil:
    """The operations of `cell.polynomial`, in its order."""
    cdef vf even, odd, rest, t2 = t * t, t4 = t2 * t2
    look_up_pairs(cells + 6, offsets, 0, OFFSET_MASK, &even, &odd)
    rest = (t4 * t2) * (even + t * odd)
    look_up_pairs(cells + 4, offsets, 0, OFFSET_MASK, &even, &odd)
    rest = t4 * (even + t * odd) + rest
    look_up_pairs(cells + 2, offsets, 0, OFFSET_MASK, &even, &odd)
    rest = t2 * (even + t * odd) + rest
    look_up_pairs(cells, offsets, 0, OFFSET_MASK, &even, &odd)
    return even + (t * odd + rest)


cdef Py_ssize_t evaluate_chunk(
    const double* cells, int cell_bits, double least, double* u, Py_ssize_t n, Py_ssize_t first,
    int32_t* missed,
) noexcept nogil:
    """n is a multiple of LANES."""
    cdef uint64_t offsets[CHUNK]
    cdef double places[CHUNK]
    cdef int shift = MANTISSA_BITS - cell_bits
    cdef uint64_t within = (<uint64_t>1 << shift) - 1
    cdef Py_ssize_t i = 0, m = 0
    cdef vf level, x
    cdef vu rank, side
    cdef vmask found
    while i < n:
        level = load(u + i)
        rank = BITS_OF_HALF - as_words(maximum(minimum(level, 1.0 - level), least))
        side = choose_words(less(0.5, level), <uint64_t>1 << COEFFICIENT_BITS, <uint64_t>0)
        store_words(offsets + i, (rank >> shift << (COEFFICIENT_BITS + 1)) | side)
        store(places + i, 2.0 - as_doubles((rank & within) << cell_bits | BITS_OF_ONE))
        i += LANES
    i = 0
    while i < n:
        x = polynomials(cells, offsets + i, load(places + i))
        found = equal(x, x)
        if rarely(lane_bits(found) != ALL_LANES):
            m += collect(missed + m, first + i, lane_bits(found) ^ ALL_LANES)
            x = choose(found, x, load(u + i))
        store(u + i, x)
        i += LANES
    return m


cdef Py_ssize_t evaluate(
    const double* cells, int cell_bits, double least, double* u, Py_ssize_t n, int32_t* missed
) noexcept nogil:
    """Replace each u whose cell has a polynomial, and list the others in `missed`.

    `least` must keep q within the cells. `missed` has room for n + MOST_LANES entries.
    """
    cdef double last[MOST_LANES]
    cdef Py_ssize_t i, size, m = 0, done = 0, whole = n - n % LANES
    while done < whole:
        size = min(whole - done, CHUNK)
        m += evaluate_chunk(cells, cell_bits, least, u + done, size, done, missed + m)
        done += size
    if done < n:
        for i in range(LANES):
            last[i] = u[min(done + i, n - 1)]
        m += evaluate_chunk(cells, cell_bits, least, last, LANES, done, missed + m)
        memcpy(u + done, last, (n - done) * sizeof(double))
        while m and missed[m - 1] >= n:
            m -= 1
    return m
