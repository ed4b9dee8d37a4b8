# MT19937 (Matsumoto and Nishimura 1998). The state is 624 words and how many of them are used up.
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset

from randlab._native.engines.conversion cimport fraction_53
from randlab._native.simd.vectors cimport (
    LANES, as_words, load_halves, load_words, rotate_left, store_words, vectors, vf, vu,
)


cdef extern from "Python.h":
    const bint PY_LITTLE_ENDIAN

cdef extern from *:
    const uint32_t MT_A "0x9908B0DFU"  # the last row of the twist matrix
    const uint32_t MT_UPPER_BIT "0x80000000U"

cdef enum:
    MT_N = 624
    MT_M = 397
    MT_HEAD = 16  # words in the widest vector
    MT_TURN = 240  # the first multiple of MT_HEAD past MT_N - MT_M


cdef inline void mt_twist_part(
    uint32_t* x, Py_ssize_t start, Py_ssize_t stop, Py_ssize_t offset
) noexcept nogil:
    cdef uint32_t y
    cdef Py_ssize_t i
    for i in range(start, stop):
        y = (x[i] ^ x[i + 1]) & MT_UPPER_BIT ^ x[i + 1]
        x[i] = x[i + offset] ^ y >> 1 ^ (0U - (y & 1U)) & MT_A


cdef inline void mt_twist(uint32_t* x) noexcept nogil:
    """With a copy of the first new words at the end, every part is a whole number of vectors."""
    mt_twist_part(x, 0, MT_HEAD, MT_M)
    memcpy(x + MT_N, x, 4 * MT_HEAD)
    mt_twist_part(x, MT_HEAD, MT_TURN, MT_M)
    mt_twist_part(x, MT_TURN, MT_N, MT_M - MT_N)


cdef inline vu mt_tempered(vu y) noexcept nogil:
    """Both halves of each word at once: the masks stop bits from crossing over."""
    y ^= y >> 11 & 0x001FFFFF001FFFFFULL
    y ^= y << 7 & 0x9D2C56809D2C5680ULL
    y ^= y << 15 & 0xEFC60000EFC60000ULL
    return y ^ y >> 18 & 0x00003FFF00003FFFULL


cdef inline vf mt_uniforms(const uint32_t* pairs) noexcept nogil:
    cdef vu y = mt_tempered(load_words(pairs))
    if not PY_LITTLE_ENDIAN:
        y = rotate_left(y, 32)
    return fraction_53(y << 21 & 0x1FFFFFFC000000ULL | y >> 38)


cdef inline void mt_run(
    uint64_t* words, uint64_t* out, Py_ssize_t n, bint as_uniform
) noexcept nogil:
    cdef uint32_t room[MT_N + 64]
    cdef uint32_t* x = <uint32_t*>(<size_t>(room + 32) & ~<size_t>63)
    cdef Py_ssize_t i, count, used = words[MT_N], per_value = 2 if as_uniform else 1
    cdef vu values
    for i in range(MT_N):
        x[i] = <uint32_t>words[i]
    memset(x + MT_N, 0, 4 * MT_HEAD)
    while n > 0:
        if used + per_value > MT_N:
            (x - 1)[0] = x[MT_N - 1]  # for a pair that straddles the twist
            mt_twist(x)
            used -= MT_N
        count = min(n, (MT_N - used) // per_value)
        for i in range(vectors(count)):
            if as_uniform:
                values = as_words(mt_uniforms(x + used + 2 * i * LANES))
            else:
                values = mt_tempered(load_halves(x + used + i * LANES))
            store_words(out + i * LANES, values)
        used += per_value * count
        out += count
        n -= count
    for i in range(MT_N):
        words[i] = x[i]
    words[MT_N] = used


cdef inline void mt19937(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    mt_run(words, out, n, False)


cdef inline void mt19937_uniforms(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    mt_run(words, out, n, True)


# MT19937-64 (Nishimura 2000). The state is 312 words and how many of them are used up.
cdef enum:
    WIDE_N = 312
    WIDE_M = 156


cdef inline uint64_t wide_twisted(uint64_t x, uint64_t following, uint64_t far) noexcept nogil:
    cdef uint64_t y = (x ^ following) & 0xFFFFFFFF80000000ULL ^ following
    return far ^ y >> 1 ^ (0 - (y & 1)) & 0xB5026F5AA96619E9ULL


cdef inline void mt19937_64(
    const uint64_t* constants, uint64_t* x, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i, count, used = x[WIDE_N]
    cdef uint64_t y
    while n > 0:
        if used == WIDE_N:
            for i in range(WIDE_M):
                x[i] = wide_twisted(x[i], x[i + 1], x[i + WIDE_M])
            for i in range(WIDE_M, WIDE_N - 1):
                x[i] = wide_twisted(x[i], x[i + 1], x[i - WIDE_M])
            x[WIDE_N - 1], used = wide_twisted(x[WIDE_N - 1], x[0], x[WIDE_M - 1]), 0
        count = min(n, WIDE_N - used)
        for i in range(count):
            y = x[used + i] ^ x[used + i] >> 29 & 0x5555555555555555ULL
            y ^= y << 17 & 0x71D67FFFEDA60000ULL
            y ^= y << 37 & 0xFFF7EEE000000000ULL
            out[i] = y ^ y >> 43
        used += count
        out += count
        n -= count
    x[WIDE_N] = used
