# Eight interleaved lanes of xoshiro256++ (Blackman and Vigna 2021).
# Word 8 i + j is s[i] of lane j, and lane 0 is always the one that gives the next output.
from libc.stdint cimport uint64_t
from libc.string cimport memcpy, memset

from randlab._native.engines.conversion cimport fraction_53
from randlab._native.simd.vectors cimport (
    LANES, as_words, load_words, rotate_left, splat_word, store_words, vu,
)


cdef enum:
    XOSHIRO_TILE = 128  # rows of eight outputs that stay in cache while narrow vectors take turns
    DEGREE = 256  # of a lane's characteristic polynomial

cdef struct Xoshiro:
    vu s0, s1, s2, s3


cdef inline vu xoshiro_step(Xoshiro* x) noexcept nogil:
    cdef vu output = rotate_left(x.s0 + x.s3, 23) + x.s0
    cdef vu t = x.s1 << 17
    x.s2 ^= x.s0
    x.s3 ^= x.s1
    x.s1 ^= x.s2
    x.s0 ^= x.s3
    x.s2 ^= t
    x.s3 = rotate_left(x.s3, 45)
    return output


cdef inline void xoshiro_load(Xoshiro* x, const uint64_t* words) noexcept nogil:
    x.s0 = load_words(words)
    x.s1 = load_words(words + 8)
    x.s2 = load_words(words + 16)
    x.s3 = load_words(words + 24)


cdef inline void xoshiro_store(const Xoshiro* x, uint64_t* words) noexcept nogil:
    store_words(words, x.s0)
    store_words(words + 8, x.s1)
    store_words(words + 16, x.s2)
    store_words(words + 24, x.s3)


cdef inline void xoshiro_emit(Xoshiro* x, uint64_t* out, bint as_uniform) noexcept nogil:
    cdef vu output = xoshiro_step(x)
    store_words(out, as_words(fraction_53(output >> 11)) if as_uniform else output)


cdef inline void xoshiro_rows(
    uint64_t* words, uint64_t* out, Py_ssize_t rows, bint as_uniform
) noexcept nogil:
    """Two vectors step side by side, which hides their latency and still fits 16 registers."""
    cdef Xoshiro x[2]
    cdef Py_ssize_t row
    cdef int group, first, j, abreast = min(2, 8 // LANES)
    for group in range(8 // (abreast * LANES)):
        first = group * abreast * LANES
        for j in range(abreast):
            xoshiro_load(&x[j], words + first + j * LANES)
        for row in range(rows):
            for j in range(abreast):
                xoshiro_emit(&x[j], out + 8 * row + first + j * LANES, as_uniform)
        for j in range(abreast):
            xoshiro_store(&x[j], words + first + j * LANES)


cdef inline void xoshiro_run(
    uint64_t* words, uint64_t* out, Py_ssize_t n, bint as_uniform
) noexcept nogil:
    cdef uint64_t before[32]
    cdef uint64_t before_and_after[16]
    cdef Py_ssize_t i, rows
    while n >= 8:
        rows = n >> 3 if LANES >= 4 else min(n >> 3, XOSHIRO_TILE)
        xoshiro_rows(words, out, rows, as_uniform)
        out += 8 * rows
        n -= 8 * rows
    if n:
        # The lanes that give one more output move to the back.
        memcpy(before, words, sizeof(before))
        xoshiro_rows(words, out, 1, as_uniform)
        for i in range(4):
            memcpy(before_and_after, before + 8 * i, 64)
            memcpy(before_and_after + 8, words + 8 * i, 64)
            memcpy(words + 8 * i, before_and_after + n, 64)


cdef inline void xoshiro(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    xoshiro_run(words, out, n, False)


cdef inline void xoshiro_uniforms(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    xoshiro_run(words, out, n, True)


cdef inline void times_modulo(uint64_t* a, const uint64_t* b, const uint64_t* low) noexcept nogil:
    """a = a b over GF(2), in four words each, modulo x**256 + low."""
    cdef uint64_t total[4]
    cdef uint64_t carry, chosen
    cdef int bit, k
    memset(total, 0, sizeof(total))
    for bit in range(DEGREE - 1, -1, -1):
        carry, chosen = -(total[3] >> 63), -(b[bit >> 6] >> (bit & 63) & 1)
        for k in range(3, -1, -1):
            total[k] = total[k] << 1 | (total[k - 1] >> 63 if k else 0)
            total[k] ^= low[k] & carry ^ a[k] & chosen
    memcpy(a, total, sizeof(total))


cdef inline void xoshiro_powers(
    const uint64_t* low, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """x**(d 16**i), as entry 16 i + d. Entry 0 holds `low` in place of 1."""
    cdef Py_ssize_t entry
    memset(out, 0, 8 * n)
    out[0], out[4] = 1, 2
    for entry in range(2, n // 4):
        memcpy(out + 4 * entry, out + 4 * (entry - 1), 32)
        if entry % 16 != 1:  # Entry 16 i is a stepping stone to the next.
            times_modulo(out + 4 * entry, out + 4 * ((entry - 1) // 16 * 16 + 1), low)
    memcpy(out, low, 32)


cdef inline void xoshiro_jump(
    const uint64_t* powers, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """Move each lane on by the number of steps in the four words after the state.

    That replaces its state s by p(T) s, for the step T. Nothing is written to `out`.
    """
    cdef uint64_t p[4]
    cdef int i, digit
    p[0], p[1], p[2], p[3] = 1, 0, 0, 0
    for i in range(DEGREE // 4):
        digit = words[32 + i // 16] >> i % 16 * 4 & 15
        if digit:
            times_modulo(p, powers + 4 * (16 * i + digit), powers)
    cdef Xoshiro x, total
    cdef uint64_t chosen
    cdef int group, power
    for group in range(8 // LANES):
        xoshiro_load(&x, words + group * LANES)
        total.s0 = total.s1 = total.s2 = total.s3 = splat_word(0)
        for power in range(DEGREE):
            chosen = -(p[power >> 6] >> (power & 63) & 1)
            total.s0 ^= x.s0 & chosen
            total.s1 ^= x.s1 & chosen
            total.s2 ^= x.s2 & chosen
            total.s3 ^= x.s3 & chosen
            xoshiro_step(&x)
        xoshiro_store(&total, words + group * LANES)


cdef inline void xoshiro_spread(
    const uint64_t* lanes_of_power, uint64_t* halves, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """Write the 32 words whose lane j is p_j(T) s, for one lane's state s in 32-bit halves.

    Bit j of `lanes_of_power[i]` is the coefficient of x**i in p_j. The code is scalar, since
    waking the widest vector units would take longer than the rest of seeding.
    """
    cdef uint64_t sums[2][16][4]  # for each half of the lanes and each subset of it
    cdef uint64_t s0 = halves[0] | halves[1] << 32, s1 = halves[2] | halves[3] << 32
    cdef uint64_t s2 = halves[4] | halves[5] << 32, s3 = halves[6] | halves[7] << 32
    cdef uint64_t* total
    cdef int power, half, subset, lane, i
    if s0 | s1 | s2 | s3 == 0:  # absorbing
        s0 = 1
    memset(sums, 0, sizeof(sums))
    for power in range(DEGREE):
        for half in range(2):
            total = sums[half][lanes_of_power[power] >> 4 * half & 15]
            total[0] ^= s0
            total[1] ^= s1
            total[2] ^= s2
            total[3] ^= s3
        s0, s1, s2, s3 = s0 ^ s1 ^ s3, s0 ^ s1 ^ s2, s0 ^ s2 ^ s1 << 17, s1 ^ s3
        s3 = s3 << 45 | s3 >> 19
    memset(out, 0, 8 * n)
    for subset in range(32):
        total = sums[subset >> 4][subset & 15]
        for lane in range(4):
            if subset >> lane & 1:
                for i in range(4):
                    out[8 * i + 4 * (subset >> 4) + lane] ^= total[i]
