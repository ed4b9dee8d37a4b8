# A sound generator that takes over once an engine has failed, so that every loop ends by itself.
# It is SplitMix64 (Steele, Lea and Flood 2014), and `state` points to its one uint64.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from randlab._native.engines.hashing cimport GOLDEN_STEP


cdef inline uint64_t stand_in_word(void* state) noexcept nogil:
    cdef uint64_t* counter = <uint64_t*>state
    counter[0] += GOLDEN_STEP
    cdef uint64_t z = (counter[0] ^ counter[0] >> 30) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ z >> 27) * 0x94D049BB133111EBULL
    return z ^ z >> 31


cdef inline uint32_t stand_in_half(void* state) noexcept nogil:
    return <uint32_t>stand_in_word(state)


cdef inline double stand_in_uniform(void* state) noexcept nogil:
    return <int64_t>(stand_in_word(state) >> 11) * 2.0 ** -53
