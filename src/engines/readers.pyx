"""NumPy's `next_uint32` and `next_uint64`, written out for each common format of the outputs.

A Generator keeps the functions that its engine had, also when a new state changes the format. So
each one checks the format, and leaves the rest, and the ends of a block, to the general function.
"""
from libc.stdint cimport int64_t

from randlab._native.engines.stream cimport next_in, next_uint32, next_uint64, unlikely

cdef enum:  # for outputs with no width, whose leading bits are those of their uniforms
    OF_UNIFORMS = 128

# Behind pointers, since inlining them would cost every call a stack frame.
cdef volatile NextHalf any_half = next_uint32
cdef volatile NextWord any_word = next_uint64


cdef inline bint joined(Stream* stream, int reading, int total, uint64_t* value) noexcept nogil:
    """False, with nothing drawn, unless the outputs are ready."""
    cdef int k, bits = reading % OF_UNIFORMS, count = total // bits
    cdef uint64_t* place = next_in(stream)
    cdef uint64_t* end = stream.converted if reading > OF_UNIFORMS else stream.end
    if unlikely(stream.reading != reading or place + count > end):
        return False
    stream.next, value[0] = place + count, 0
    for k in range(count):
        value[0] <<= bits
        if reading > OF_UNIFORMS:
            value[0] |= <int64_t>((<double*>place)[stream.uniform_offset + k] * (1LL << bits))
        else:
            value[0] |= place[k] >> (stream.format.width - bits)
    return True


cdef inline uint32_t read_half(void* state, int reading) noexcept nogil:
    cdef uint64_t value = 0
    return <uint32_t>value if joined(<Stream*>state, reading, 32, &value) else any_half(state)


cdef inline uint64_t read_word(void* state, int reading) noexcept nogil:
    cdef uint64_t value = 0
    return value if joined(<Stream*>state, reading, 64, &value) else any_word(state)


cdef uint32_t half_by_32(void* state) noexcept nogil:
    return read_half(state, 32)


cdef uint64_t word_by_32(void* state) noexcept nogil:
    return read_word(state, 32)


cdef uint32_t half_by_16(void* state) noexcept nogil:
    return read_half(state, 16)


cdef uint64_t word_by_16(void* state) noexcept nogil:
    return read_word(state, 16)


cdef uint32_t half_by_32_of_uniforms(void* state) noexcept nogil:
    return read_half(state, 32 + OF_UNIFORMS)


cdef uint64_t word_by_32_of_uniforms(void* state) noexcept nogil:
    return read_word(state, 32 + OF_UNIFORMS)


cdef uint32_t half_by_16_of_uniforms(void* state) noexcept nogil:
    return read_half(state, 16 + OF_UNIFORMS)


cdef uint64_t word_by_16_of_uniforms(void* state) noexcept nogil:
    return read_word(state, 16 + OF_UNIFORMS)


cdef uint32_t half_by_64(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    if stream.has_spare:
        stream.has_spare = False
        return stream.spare
    cdef uint64_t* place = next_in(stream)
    if unlikely(place >= stream.words_end):
        return any_half(state)
    stream.next, stream.has_spare, stream.spare = place + 1, True, <uint32_t>place[0]
    return place[0] >> 32


cdef uint64_t word_by_64(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    cdef uint64_t* place = next_in(stream)
    if unlikely(place >= stream.words_end):
        return any_word(state)
    stream.next = place + 1
    return place[0]


cdef void choose_readers(Stream* stream, NextHalf* half, NextWord* word) noexcept:
    """One that computes no output ahead is a user's, whose format may change at any draw."""
    cdef int reading = stream.format.bits + (0 if stream.format.width else OF_UNIFORMS)
    stream.reading = reading = reading if stream.block_size > 1 else 0
    if reading == 64:
        half[0], word[0] = half_by_64, word_by_64
    elif reading == 32:
        half[0], word[0] = half_by_32, word_by_32
    elif reading == 16:
        half[0], word[0] = half_by_16, word_by_16
    elif reading == 32 + OF_UNIFORMS:
        half[0], word[0] = half_by_32_of_uniforms, word_by_32_of_uniforms
    elif reading == 16 + OF_UNIFORMS:
        half[0], word[0] = half_by_16_of_uniforms, word_by_16_of_uniforms
