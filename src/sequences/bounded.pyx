"""Unbiased integers from 0 to `last`, by multiplication with rejection (Lemire 2019).

A trial takes a uint32 if last < 2**32 and a uint64 otherwise; a `last` of 0 takes nothing. Trials
are used in order, so all these functions give the same values, which are also NumPy's.
"""
from libc.stdint cimport UINT64_MAX
from libc.string cimport memcpy

from randlab._native.core.bulk cimport FEW, PY_LITTLE_ENDIAN
from randlab._native.core.job cimport CHUNK, PAD, RUNNING, Indices, Words, made_progress
from randlab._native.core.source cimport draw_half, draw_halves, draw_word, draw_words
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_doubles, below, compress, lane_bits, load_halves, load_words,
    multiply_halves, multiply_wide, rarely, splat_word, store_words, vectors, vu,
)
from randlab._native.simd.widths cimport MOST_LANES


cdef uint64_t up_to(Job* job, uint64_t last) noexcept nogil:
    cdef uint64_t product, high
    if last == 0:
        return 0
    if last == UINT64_MAX:
        return draw_word(job)
    while last <= UINT32_MAX:
        product = draw_half(job) * (last + 1)
        if accepts_half(product, last):
            return product >> 32
    while True:
        high = multiply_wide(draw_word(job), last + 1, &product)
        if accepts_word(product, last):
            return high


cdef void bounded_by_halves(
    Job* job, uint64_t low, uint64_t last, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    cdef Indices halves
    cdef uint64_t threshold = half_threshold(last)
    cdef uint64_t* end = out + n
    cdef Py_ssize_t i
    cdef int rejected
    cdef vu x
    while out < end:
        n = end - out
        draw_halves(job, <uint32_t*>halves, n)  # its padding is rejected if anything can be
        for i in range(vectors(n)):
            x = load_halves(<uint32_t*>halves + i * LANES)
            x += multiply_halves(x, last)
            rejected = lane_bits(below(x & <uint64_t>UINT32_MAX, threshold))
            x = (x >> 32) + low
            if rarely(rejected):
                out += compress(<double*>out, as_doubles(x), rejected ^ ALL_LANES)
            else:
                store_words(out, x)
                out += LANES


cdef void bounded_by_words(
    Job* job, uint64_t low, uint64_t last, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    cdef Words words
    cdef uint64_t product, threshold
    cdef uint64_t* end = out + n
    cdef Py_ssize_t i
    if last == UINT64_MAX:
        draw_words(job, words, n)
        for i in range(vectors(n)):
            store_words(out + i * LANES, load_words(words + i * LANES) + low)
        return
    threshold = ~last % (last + 1)
    while out < end:
        n = end - out
        draw_words(job, words, n)
        for i in range(n):
            out[0] = low + multiply_wide(words[i], last + 1, &product)
            if not rarely(product < threshold):
                out += 1


cdef void bounded(
    Job* job, uint64_t low, uint64_t last, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """n <= CHUNK values from low to low + last, mod 2**64."""
    cdef Py_ssize_t i
    if n <= FEW or last == 0:
        for i in range(n):
            out[i] = low + up_to(job, last)
    elif last <= UINT32_MAX:
        bounded_by_halves(job, low, last, out, n)
    else:
        bounded_by_words(job, low, last, out, n)


cdef inline Py_ssize_t halves_needed(const uint64_t* lasts, Py_ssize_t n) noexcept nogil:
    """How many uint32 are sure to be taken, or 0 if some value takes a uint64."""
    cdef uint64_t lanes[MOST_LANES]
    cdef Py_ssize_t i, whole = n // LANES
    cdef vu last, seen = splat_word(0), zeros = seen
    for i in range(whole):
        last = load_words(lasts + i * LANES)
        seen |= last
        zeros += (last - 1) >> 63
    store_words(lanes, zeros)
    for i in range(whole * LANES, n):
        seen |= lasts[i]
        lanes[0] += lasts[i] == 0
    for i in range(LANES):
        n -= lanes[i]
    return 0 if lane_bits(below(0, seen >> 32)) else n


cdef void each_up_to(Job* job, const uint64_t* lasts, uint64_t* out, Py_ssize_t n) noexcept nogil:
    """n <= CHUNK values, each with its own `last`."""
    cdef Indices halves
    cdef Py_ssize_t i, _, done = 0, used = 0, drawn = halves_needed(lasts, n) if n > FEW else 0
    cdef uint64_t product
    cdef vu x, last
    if drawn:
        draw_halves(job, <uint32_t*>halves, drawn)
    while used < drawn:
        if used + LANES <= drawn:
            x, last = load_halves(<uint32_t*>halves + used), load_words(lasts + done)
            x += multiply_halves(x, last)
            if not rarely(lane_bits(below(x & <uint64_t>UINT32_MAX, last) | below(last, 1))):
                store_words(out + done, x >> 32)
                used += LANES
                done += LANES
                continue
        for _ in range(min(LANES, drawn - used)):
            product = <uint32_t>halves[used] * (lasts[done] + 1)
            out[done] = product >> 32
            used += lasts[done] != 0
            done += accepts_half(product, lasts[done])
    for i in range(done, n):
        out[i] = up_to(job, lasts[i])


cdef void draw_partners(
    Job* job, uint64_t first, int64_t step, Py_ssize_t count, Py_ssize_t repeats, uint64_t* out
) noexcept nogil:
    """Integers up to first, first + step, ..., `repeats` times over; at most CHUNK in all."""
    cdef Words lasts
    cdef Py_ssize_t i, j
    cdef vu last
    for i in range(LANES):
        lasts[i] = first + i * step
    last = load_words(lasts)
    for j in range(repeats):
        for i in range(vectors(count)):
            store_words(lasts + j * count + i * LANES, last + <uint64_t>(i * LANES * step))
    each_up_to(job, lasts, out, count * repeats)
    made_progress(job)


cdef void random_bytes(Job* job, uint8_t* out, Py_ssize_t length) noexcept nogil:
    """The uint32, each with its low byte first. Unlike a kernel, it writes exactly `length`."""
    cdef Indices halves
    cdef Py_ssize_t i, count
    while length > 0 and job.status == RUNNING:
        count = min(length, 4 * CHUNK)
        if PY_LITTLE_ENDIAN and length >= count + 8 * PAD:
            draw_halves(job, <uint32_t*>out, CHUNK)
        else:
            draw_halves(job, <uint32_t*>halves, (count + 3) >> 2)
            if PY_LITTLE_ENDIAN:
                memcpy(out, halves, count)
            else:
                for i in range(count):
                    out[i] = <uint8_t>(<uint32_t>halves[i >> 2] >> 8 * (i & 3))
        made_progress(job)
        out += count
        length -= count
