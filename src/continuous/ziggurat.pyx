"""McFarland's (2016) ziggurat, for normal and exponential variates.

Its layers lie wholly under the density, so all but 4 words in 1,000 give a value by one
multiplication. The rest choose the tail or an overhang, and take two more words per trial. Words
are used strictly in order.
"""
from libc.math cimport fabs

from randlab._native.core.arithmetic cimport relocate
from randlab._native.core.job cimport Words
from randlab._native.core.parameters cimport all_scalar, value
from randlab._native.core.source cimport draw_word, draw_words, one_to_two, open_uniform
from randlab._native.simd.vectors cimport (
    LANES, below, lane_bits, load_words, look_up, lowest_bit, rarely, store, vf, vu,
)
from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.functions cimport exp, log

cdef extern from "ziggurat_tables.h" nogil:
    ctypedef struct Overhang:
        double left, width, bottom, height  # of a right triangle that covers the overhang
        double sure  # the share of the triangle's legs that lies wholly under the density

    ctypedef struct Ziggurat:
        uint64_t layers
        double widths[LAST_SLOT + 1]
        uint64_t aliases[LAST_SLOT + 1]  # threshold << SLOT_BITS | alias
        Overhang overhangs[LAST_SLOT + 1]  # number 0 is the tail

    const Ziggurat NORMAL, EXPONENTIAL

cdef struct Reader:
    Job* job
    const uint64_t* next
    const uint64_t* end


cdef inline double take_uniform(Reader* reader) noexcept nogil:
    if reader.next == reader.end:
        return open_uniform(draw_word(reader.job))
    reader.next += 1
    return open_uniform((reader.next - 1)[0])


cdef double normal_tail(Reader* reader, double start) noexcept nogil:
    """Marsaglia (1964)."""
    cdef double x
    while True:
        x = -log(take_uniform(reader)) / start
        if -2.0 * log(take_uniform(reader)) > x * x:
            return start + x


cdef double outside_layers(
    Reader* reader, const Ziggurat* ziggurat, bint normal, uint64_t word
) noexcept nogil:
    """Uses bits 10 to 62 of the word."""
    cdef uint64_t slot = word >> SLOT_BITS & LAST_SLOT
    cdef uint64_t entry = ziggurat.aliases[slot]
    cdef uint64_t aliased = -<uint64_t>(word << 1 >> (2 * SLOT_BITS + 1) >= entry >> SLOT_BITS)
    cdef const Overhang* piece = &ziggurat.overhangs[slot ^ ((slot ^ entry) & LAST_SLOT & aliased)]
    cdef double u, v, lower, upper, x
    if piece == ziggurat.overhangs:
        if normal:
            return normal_tail(reader, piece.left)
        return piece.left - log(take_uniform(reader))
    while True:
        u = take_uniform(reader)
        v = take_uniform(reader)
        # (lower, upper - lower) is uniform on the triangle.
        lower, upper = min(u, v), max(u, v)
        x = piece.left + piece.width * lower
        if upper < piece.sure:
            return x
        if piece.bottom + piece.height * (upper - lower) < exp(-0.5 * x * x if normal else -x):
            return x


cdef inline void ziggurat_fill(
    Job* job, const Ziggurat* ziggurat, bint normal, bint moved, double loc, double scale,
    double* out, Py_ssize_t n,
) noexcept nogil:
    """If `moved`, it writes loc + scale * x."""
    cdef Words words
    cdef double* end = out + n
    cdef const uint64_t* next
    cdef const uint64_t* last
    cdef Reader reader
    cdef uint64_t word
    cdef int lane, misses, _
    cdef vu w
    cdef vf x
    while out < end:
        next, last = &words[0], &words[end - out]
        draw_words(job, words, end - out)
        while next < last:
            misses = lane = 0
            for _ in range(MOST_LANES // LANES):
                w = load_words(next + lane)
                x = one_to_two(w) - (1.5 if normal else 1.0)
                x *= look_up(ziggurat.widths, next + lane, 0, LAST_SLOT)
                store(out + lane, loc + scale * x if moved else x)
                misses |= lane_bits(below(ziggurat.layers - 1, w & <uint64_t>LAST_SLOT)) << lane
                lane += LANES
            if not rarely(misses):
                next += MOST_LANES
                out += MOST_LANES
                continue
            lane = lowest_bit(misses)
            word = next[lane]
            reader = Reader(job, next + lane + 1, last)
            out[lane] = outside_layers(&reader, ziggurat, normal, word)
            if normal:
                (<uint64_t*>out)[lane] ^= word >> 63 << 63
            if moved:
                out[lane] = loc + scale * out[lane]
            out += lane + 1
            next = reader.next
        out -= next - last


cdef void standard_normals(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(job, &NORMAL, True, False, 0.0, 1.0, out, n)


cdef void normals(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    """Scalars that cannot overflow are applied on the way, which saves a pass."""
    cdef double loc = value(p.loc, 0), scale = value(p.scale, 0), far_from_overflow = 1e300
    if (
        all_scalar(p, sizeof(LocScale)) and fabs(loc) + scale < far_from_overflow
        and (loc != 0.0 or scale != 1.0)
    ):
        ziggurat_fill(job, &NORMAL, True, True, loc, scale, out, n)
    else:
        standard_normals(job, out, n)
        relocate(p.loc, p.scale, out, n)


cdef void standard_exponentials(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    """They are never 0."""
    ziggurat_fill(job, &EXPONENTIAL, False, False, 0.0, 1.0, out, n)


cdef Widths layer_widths(bint normal) noexcept nogil:
    cdef const Ziggurat* ziggurat = &NORMAL if normal else &EXPONENTIAL
    return Widths(ziggurat.layers, &ziggurat.widths[0])


cdef double beyond_layers(Job* job, bint normal, uint64_t word) noexcept nogil:
    """The value that starts with a word which lies in no layer."""
    cdef Reader reader = Reader(job, NULL, NULL)
    cdef double x = outside_layers(&reader, &NORMAL if normal else &EXPONENTIAL, normal, word)
    return -x if normal and word >> 63 else x
