# The values of next_double, next_uint64 and next_uint32, many at a time.
# Each function may write up to SLACK words past the n that it draws.
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy, memmove

from randlab._native.engines.stream cimport (
    FLOATING, PAIRED, SLACK, Format, Stream, next_double, next_uint32, next_uint64, unread,
)
from randlab._native.simd.vectors cimport (
    LANES, UNIT_53, as_words, evens, load, load_words, odds, small_to_words, store, store_words,
    swap_halves, to_doubles, vectors, vf, vfloor, vu,
)

cdef extern from "Python.h":
    const bint PY_LITTLE_ENDIAN

cdef enum:
    BATCH = 512  # outputs converted at a time, while they are in the first-level cache
    FEW = 4  # values that cost less when drawn singly


cdef inline bint bypasses_block(const Stream* stream, Py_ssize_t n) noexcept nogil:
    """A fill costs time in proportion to the state's size, so short ones go through the block."""
    return stream.next >= stream.end and n >= 32 and 2 * n >= stream.state_size


cdef inline void stream_outputs(Stream* stream, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t count, i
    cdef uint64_t* place
    while n > 0:
        if bypasses_block(stream, n):
            stream.fill(stream.constants, stream.words, out, n)
            return
        place = unread(stream)
        count = min(n, stream.block + stream.block_size - place)
        for i in range(vectors(count)):
            store_words(out + i * LANES, load_words(place + i * LANES))
        stream.next = place + count
        out += count
        n -= count


cdef inline void convert_in_place(Stream* stream, uint64_t* x, Py_ssize_t n) noexcept nogil:
    if stream.format.conversion != FLOATING:
        stream.convert(&stream.format, x, <double*>x, n)


cdef inline void paired_uniforms(Stream* stream, double* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t outputs[2 * BATCH + 2 * SLACK]
    cdef vf a, b
    cdef vu x
    cdef Py_ssize_t i
    stream_outputs(stream, outputs, 2 * n)
    for i in range(vectors(n)):
        a = load(<double*>outputs + 2 * i * LANES)
        b = load(<double*>outputs + (2 * i + 1) * LANES)
        x = as_words(evens(a, b)) >> 5 << 26 | as_words(odds(a, b)) >> 6
        store(out + i * LANES, to_doubles(x) * UNIT_53)


cdef inline void stream_uniforms(Stream* stream, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t count, left, i
    if n <= FEW:
        for i in range(n):
            out[i] = next_double(stream)
        return
    while n > 0:
        if stream.fill_uniforms != NULL and bypasses_block(stream, n):
            stream.fill_uniforms(stream.constants, stream.words, <uint64_t*>out, n)
            return
        count, left = n, stream.end - stream.next
        if stream.fill_uniforms != NULL and left > 0:
            count = min(n, (left - 1) // stream.uniform_cost + 1)
        if stream.format.conversion == PAIRED:
            count = min(count, BATCH)
            paired_uniforms(stream, out, count)
        else:
            stream_outputs(stream, <uint64_t*>out, count)
            convert_in_place(stream, <uint64_t*>out, count)
        out += count
        n -= count


cdef inline void join_leading_bits(Stream* stream, uint64_t* x, Py_ssize_t n) noexcept nogil:
    """Draw n words into x, which has room for all the outputs that they take."""
    cdef Format format = stream.format
    cdef Py_ssize_t i, count = n * (64 // format.bits)
    cdef int joined = format.bits
    cdef vf a, b
    stream_outputs(stream, x, count)
    if format.width == 0:
        convert_in_place(stream, x, count)
        for i in range(vectors(count)):
            a = load(<double*>x + i * LANES) * <double>(<int64_t>1 << joined)
            store_words(x + i * LANES, small_to_words(vfloor(a)))
    elif format.width > joined:
        for i in range(vectors(count)):
            store_words(x + i * LANES, load_words(x + i * LANES) >> (format.width - joined))
    while joined < 64:
        count //= 2
        for i in range(vectors(count)):
            a = load(<double*>x + 2 * i * LANES)
            b = load(<double*>x + (2 * i + 1) * LANES)
            store_words(x + i * LANES, as_words(evens(a, b)) << joined | as_words(odds(a, b)))
        joined *= 2


cdef inline void stream_words(Stream* stream, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef uint64_t joined[2 * BATCH + 2 * SLACK]
    cdef Py_ssize_t count, i
    if n <= FEW:
        for i in range(n):
            out[i] = next_uint64(stream)
    elif stream.format.bits == 64:
        stream_outputs(stream, out, n)
    else:
        while n > 0:
            count = min(n, 2 * BATCH * stream.format.bits // 64)
            join_leading_bits(stream, joined, count)
            memcpy(out, joined, 8 * count)
            out += count
            n -= count


cdef inline void stream_halves(Stream* stream, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if n <= FEW:
        for i in range(n):
            out[i] = next_uint32(stream)
        return
    cdef bint has_spare = stream.has_spare
    cdef uint32_t spare = next_uint32(stream) if has_spare else 0
    n -= has_spare
    stream_words(stream, <uint64_t*>out, n // 2)
    if PY_LITTLE_ENDIAN:
        for i in range(vectors(n // 2)):
            store_words(out + 2 * i * LANES, swap_halves(load_words(out + 2 * i * LANES)))
    if n % 2:
        out[n - 1] = next_uint32(stream)
    if has_spare:  # only now, since words must be written at the alignment of `out`
        memmove(out + 1, out, 4 * n)
        out[0] = spare
