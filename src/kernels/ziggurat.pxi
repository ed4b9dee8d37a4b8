# McFarland's (2016) ziggurat, for normal and exponential variates. Its layers lie wholly under the
# density, so all but 4 words in 1,000 give a value by one multiplication. The rest choose the tail
# or an overhang, and take two more words per trial. Words are used strictly in order.

cdef extern from "ziggurat_tables.h" nogil:
    ctypedef struct Overhang:
        double left, width, bottom, height  # of a right triangle that covers the overhang
        double sure  # the share of the triangle's legs that lies wholly under the density

    ctypedef struct Ziggurat:
        uint64_t layers
        double widths[1024]
        uint64_t aliases[1024]  # threshold << 10 | alias
        Overhang overhangs[1024]  # number 0 is the tail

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
    cdef uint64_t slot = word >> 10 & 1023
    cdef uint64_t entry = ziggurat.aliases[slot]
    cdef uint64_t aliased = -<uint64_t>(word << 1 >> 21 >= entry >> 10)
    cdef const Overhang* piece = &ziggurat.overhangs[slot ^ ((slot ^ entry) & 1023 & aliased)]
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
    Job* job, const Ziggurat* ziggurat, bint normal, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p is NULL, or a finite scalar loc and a scalar scale too small to overflow."""
    cdef double loc = p[0].values[0] if p else 0.0, scale = p[1].values[0] if p else 1.0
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
            for _ in range(8 // LANES):
                w = load_words(next + lane)
                x = one_to_two(w) - (1.5 if normal else 1.0)
                x *= look_up(ziggurat.widths, next + lane, 0, 1023)
                store(out + lane, loc + scale * x if p else x)
                misses |= lane_bits(below(ziggurat.layers - 1, w & 1023)) << lane
                lane += LANES
            if not rarely(misses):
                next += 8
                out += 8
                continue
            lane = lowest_bit(misses)
            word = next[lane]
            reader = Reader(job, next + lane + 1, last)
            out[lane] = outside_layers(&reader, ziggurat, normal, word)
            if normal:
                (<uint64_t*>out)[lane] ^= word >> 63 << 63
            if p:
                out[lane] = loc + scale * out[lane]
            out += lane + 1
            next = reader.next
        out -= next - last


cdef void standard_normals(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    ziggurat_fill(job, &NORMAL, True, NULL, out, n)


cdef void standard_exponentials(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    """They are never 0."""
    ziggurat_fill(job, &EXPONENTIAL, False, NULL, out, n)
