# Nested scrambling (Owen 1995) of Sobol's (1967) points.
#
# A coordinate has 32 binary digits, held in reverse: the leading digit is bit 0. A sum or a product
# then changes each digit by those before it alone, which is what nested means (Laine and Karras
# 2011). One random map a x + b with an odd a already gives any two points the joint law that they
# have under Owen's scrambling, and so every mean its variance. The further rounds make the error of
# a mean about normal, which Student's interval needs.
from libc.stdint cimport int32_t, uint32_t, uint64_t


cdef enum:
    DIGITS = 32
    FINE_DIGITS = 20  # random ones after the 32, so that with a final 1 they fill a double

cdef struct Scramble:
    uint32_t multipliers[3]  # odd
    uint32_t shifts[3]
    uint32_t mixers[2]  # even


cdef inline uint32_t reversed_bits(uint32_t x) noexcept nogil:
    x = (x & 0x55555555U) << 1 | x >> 1 & 0x55555555U
    x = (x & 0x33333333U) << 2 | x >> 2 & 0x33333333U
    x = (x & 0x0F0F0F0FU) << 4 | x >> 4 & 0x0F0F0F0FU
    x = (x & 0x00FF00FFU) << 8 | x >> 8 & 0x00FF00FFU
    return x << 16 | x >> 16


cdef inline uint64_t split_mix(uint64_t key, uint64_t position) noexcept nogil:
    """An output of SplitMix64 (Steele, Lea and Flood 2014), by its position."""
    cdef uint64_t z = key + position * 0x9E3779B97F4A7C15ULL
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ z >> 27) * 0x94D049BB133111EBULL
    return z ^ z >> 31


cdef inline Scramble scramble_of(uint64_t key, uint64_t dimension) noexcept nogil:
    cdef Scramble scramble
    cdef uint64_t word
    cdef int k
    for k in range(3):
        word = split_mix(key, 4 * dimension + k)
        scramble.multipliers[k], scramble.shifts[k] = <uint32_t>word | 1U, word >> 32
    word = split_mix(key, 4 * dimension + 3)
    scramble.mixers[0], scramble.mixers[1] = <uint32_t>word << 1, <uint32_t>(word >> 32) << 1
    return scramble


cdef inline double scrambled(uint32_t x, Scramble scramble) noexcept nogil:
    """An odd multiple of 2**-53, each as likely as any other."""
    x = x * scramble.multipliers[0] + scramble.shifts[0]
    x ^= x * scramble.mixers[0]
    x = x * scramble.multipliers[1] + scramble.shifts[1]
    x ^= x * scramble.mixers[1]
    cdef int32_t fine = (x * scramble.multipliers[2] + scramble.shifts[2]) >> (DIGITS - FINE_DIGITS)
    # Only signed integers convert quickly, so the coordinate is measured from 1/2.
    cdef int32_t coarse = <int32_t>reversed_bits(x ^ 1U)
    return coarse * 2.0 ** -DIGITS + (fine * 2.0 ** -(DIGITS + FINE_DIGITS) + (0.5 + 2.0 ** -53))


cdef inline uint32_t coordinate(const uint32_t* directions, uint32_t point) noexcept nogil:
    cdef uint32_t x = 0
    while point:
        if point & 1:
            x ^= directions[0]
        directions += 1
        point >>= 1
    return x
