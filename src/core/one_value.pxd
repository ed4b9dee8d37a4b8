# Where a draw of one value takes its words from: straight from the engine's block, if it can.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from randlab._native.core.job cimport DEGENERATE, RUNNING, Bitgen
from randlab._native.engines.stream cimport Stream, next_in, ready_uniform, unlikely

cdef extern from *:
    """
    CYTHON_UNUSED static uint64_t *const NO_BLOCK[5] = {0};
    """
    const uint64_t** NO_BLOCK  # the cursor of a stream whose block is always used up

cdef enum:
    # No path accepts less than half of its trials, so only a degenerate engine needs so many.
    MOST_TRIALS = 1 << 16

cdef union Cell:  # a parameter or a value
    double real
    int64_t whole
    uint64_t word

# The handle of compiled code holds these fields in this order, so it needs no copy.
cdef struct Source:
    int status  # RUNNING, unless the value means nothing
    Stream* stream  # only its cursor is used
    Bitgen* bitgen


cdef inline void give_up(Source* source) noexcept nogil:
    if source.status == RUNNING:
        source.status = DEGENERATE


cdef inline Stream* cursor_of(Stream* stream) noexcept nogil:
    """For a stream that is NULL unless the engine is ours."""
    return <Stream*>NO_BLOCK if stream == NULL else stream


cdef inline uint64_t take_word(Source* source) noexcept nogil:
    cdef uint64_t* place = next_in(source.stream)
    if unlikely(place >= source.stream.words_end):
        return source.bitgen.next_uint64(source.bitgen.state)
    source.stream.next = place + 1
    return place[0]


cdef inline uint32_t take_half(Source* source) noexcept nogil:
    return source.bitgen.next_uint32(source.bitgen.state)


cdef inline double take_uniform(Source* source) noexcept nogil:
    cdef uint64_t* place = next_in(source.stream)
    if unlikely(place >= source.stream.converted):
        return source.bitgen.next_double(source.bitgen.state)
    return ready_uniform(source.stream, place)
