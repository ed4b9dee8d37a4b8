# An engine's outputs, read one at a time from a block that its recurrence fills.
#
# Compiled code takes no lock, so threads may share a stream by mistake. Each reader therefore
# loads `next` once, and moves it only to a place in the block: their values are then wrong, but
# they stay within the stream's memory.
from libc.stdint cimport int64_t, uint32_t, uint64_t
from libc.string cimport memcpy


cdef extern from * nogil:
    """
    #define NEXT_IN(stream) (*(uint64_t *volatile *)&(stream)->next)
    """
    uint64_t* next_in "NEXT_IN"(const void* stream)  # one load of its `next`
    bint unlikely(bint condition)
    const double TWO_TO_32 "0x1p32"
    const double TWO_TO_53 "0x1p53"


# Steps the state `words` n >= 1 times and writes the n outputs. It may write up to SLACK more.
ctypedef void (*Fill)(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil

cdef enum:
    SLACK = 8  # words in the widest vector

# How an output x becomes a uniform, which is then clamped to [lowest, highest].
cdef enum Conversion:
    SCALED  # (x >> shift) * scale
    DIVIDED  # x / scale
    PAIRED  # 27 bits of one 32-bit output and 26 of the next
    FLOATING  # x holds the bits of the uniform, and the raw output is floor(u * 2**32)

cdef struct Reciprocal:  # 1 / m in three parts, for m < 2**32
    double high, middle, low

cdef struct Format:
    Conversion conversion
    int shift
    double scale, lowest, highest
    Reciprocal reciprocal  # of the scale, or zeros
    int bits  # how many leading bits of each output go into integers: 1, 2, 4, ..., 64
    int width  # of an output that is a whole number of bits; otherwise 0
    bint halved  # each 64-bit output is two of the engine's raw outputs, the high half first

# Writes the uniform that starts at each of n outputs, and up to SLACK more.
ctypedef void (*Convert)(
    const Format* format, const uint64_t* x, double* u, Py_ssize_t n
) noexcept nogil

# It begins with the fields of `randlab_cursor` in randlab.h.
cdef struct Stream:
    uint64_t* next
    uint64_t* words_end  # `end` if each output is a whole 64-bit word, and otherwise `block`
    uint64_t* converted  # from `next` up to here, each output has its uniform ready
    Py_ssize_t uniform_offset  # words from an output to its uniform
    Py_ssize_t uniform_cost  # outputs in a uniform
    bint has_spare  # the low half of a 64-bit output whose high half was a uint32
    uint32_t spare
    uint64_t* end
    int reading  # the format, as readers.pyx tells it apart
    Format format
    Convert convert
    # Behind a pointer, since inlining it would cost every call of next_double a stack frame.
    double (*convert_and_read)(Stream* stream) noexcept nogil
    uint64_t* block
    Py_ssize_t block_size
    Fill fill
    Fill fill_uniforms  # optional: the same steps, writing uniforms
    const uint64_t* constants
    uint64_t* words  # the state after the block
    uint64_t* anchor  # the state before the block
    Py_ssize_t state_size


cdef inline void use_block(Stream* stream, uint64_t* block, Py_ssize_t size) noexcept nogil:
    """Give a stream whose format is set an empty block, in 2 * (size + SLACK) words of memory."""
    stream.block = stream.next = stream.end = stream.words_end = stream.converted = block
    stream.block_size = size
    stream.uniform_offset = 0 if stream.format.conversion == FLOATING else size + SLACK
    stream.uniform_cost = 2 if stream.format.conversion == PAIRED else 1


cdef inline uint64_t* refill(Stream* stream) noexcept nogil:
    """Returns the new `next`."""
    memcpy(stream.anchor, stream.words, 8 * stream.state_size)
    stream.fill(stream.constants, stream.words, stream.block, stream.block_size)
    stream.next = stream.converted = stream.block
    stream.end = stream.block + stream.block_size
    if stream.format.bits == 64:
        stream.words_end = stream.end
    return stream.block


cdef inline uint64_t* unread(Stream* stream) noexcept nogil:
    """The place of the next output, after a refill if there is none."""
    cdef uint64_t* place = next_in(stream)
    return refill(stream) if unlikely(place >= stream.end) else place


cdef inline uint64_t next_output(Stream* stream) noexcept nogil:
    cdef uint64_t* place = unread(stream)
    stream.next = place + 1
    return place[0]


cdef inline double ready_uniform(Stream* stream, uint64_t* place) noexcept nogil:
    stream.next = place + stream.uniform_cost
    return (<double*>place)[stream.uniform_offset]


cdef inline double convert_and_read(Stream* stream) noexcept nogil:
    cdef uint64_t* place = unread(stream)
    cdef Py_ssize_t count = stream.block + stream.block_size - place - (stream.uniform_cost - 1)
    cdef uint64_t x
    if count < 1:
        x = next_output(stream)
        return <int64_t>(x >> 5 << 26 | next_output(stream) >> 6) / TWO_TO_53
    stream.converted = place + count
    if stream.format.conversion != FLOATING:
        stream.convert(&stream.format, place, <double*>place + stream.uniform_offset, count)
    return ready_uniform(stream, place)


cdef inline double next_double(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    cdef uint64_t* place = next_in(stream)
    if unlikely(place >= stream.converted):
        return stream.convert_and_read(stream)
    return ready_uniform(stream, place)


cdef inline uint64_t leading_bits(Stream* stream) noexcept nogil:
    if stream.format.width:
        return next_output(stream) >> (stream.format.width - stream.format.bits)
    return <int64_t>(next_double(stream) * <double>(<int64_t>1 << stream.format.bits))


cdef inline uint64_t assemble(Stream* stream, int bits) noexcept nogil:
    cdef uint64_t value = 0
    while bits > 0:
        value = value << stream.format.bits | leading_bits(stream)
        bits -= stream.format.bits
    return value


cdef inline uint64_t next_uint64(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    return next_output(stream) if stream.format.bits == 64 else assemble(stream, 64)


cdef inline uint32_t next_uint32(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    cdef uint64_t x
    if stream.format.bits < 64:
        return <uint32_t>assemble(stream, 32)
    stream.has_spare = not stream.has_spare
    if not stream.has_spare:
        return stream.spare
    x = next_output(stream)
    stream.spare = <uint32_t>x
    return <uint32_t>(x >> 32)


cdef inline uint64_t next_raw(void* state) noexcept nogil:
    cdef Stream* stream = <Stream*>state
    if stream.format.conversion == FLOATING:
        return <int64_t>(next_double(stream) * TWO_TO_32)
    return next_uint32(stream) if stream.format.halved else next_output(stream)
