# Philox4x32-10 (Salmon, Moraes, Dror and Shaw 2011).
#
# Each word that a fill writes is two 32-bit outputs, the first in its high half, so one counter
# gives two words. The state is the key, the low and the high half of the counter, and how many of
# that counter's words are used up.
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy

from randlab._native.engines.conversion cimport fraction_53
from randlab._native.simd.vectors cimport (
    LANES, as_doubles, join_halves, lane_numbers, multiply_halves, splat_word, store_pairs,
    swap_halves, vf, vu,
)


cdef extern from *:
    const uint64_t MULTIPLIER_0 "0xD2511F53ULL"
    const uint64_t MULTIPLIER_1 "0xCD9E8D57ULL"
    const uint64_t KEY_STEP_0 "0x9E3779B9ULL"
    const uint64_t KEY_STEP_1 "0xBB67AE85ULL"
    const uint64_t LOW_HALF "0xFFFFFFFFULL"

cdef enum:
    ROUNDS = 10
    ABREAST = 4  # vectors of counters in flight, since each round waits for the one before

cdef struct Philox:  # the state
    uint64_t key, counter_low, counter_high, used

# Only the low 32 bits of a lane count. Nothing clears the others, as products ignore them.
cdef struct Counters:
    vu x0, x1, x2, x3

cdef struct RoundKeys:
    vu k0[ROUNDS]
    vu k1[ROUNDS]


cdef inline void round_keys(uint64_t key, RoundKeys* keys) noexcept nogil:
    cdef int r
    keys.k0[0], keys.k1[0] = splat_word(key), splat_word(key >> 32)
    for r in range(1, ROUNDS):
        keys.k0[r] = keys.k0[r - 1] + KEY_STEP_0
        keys.k1[r] = keys.k1[r - 1] + KEY_STEP_1


cdef inline void philox_round(Counters* c, const RoundKeys* keys, int r) noexcept nogil:
    cdef vu p0, p1
    cdef int j
    for j in range(ABREAST):
        p0 = multiply_halves(c[j].x0, MULTIPLIER_0)
        p1 = multiply_halves(c[j].x2, MULTIPLIER_1)
        c[j].x0 = swap_halves(p1) ^ (c[j].x1 ^ keys.k0[r])
        c[j].x2 = swap_halves(p0) ^ (c[j].x3 ^ keys.k1[r])
        c[j].x1 = p1
        c[j].x3 = p0


cdef inline void philox_rounds(Counters* c, const RoundKeys* keys) noexcept nogil:
    """Written out, since GCC leaves a loop rolled, and that takes 1.7 times as long."""
    philox_round(c, keys, 0)
    philox_round(c, keys, 1)
    philox_round(c, keys, 2)
    philox_round(c, keys, 3)
    philox_round(c, keys, 4)
    philox_round(c, keys, 5)
    philox_round(c, keys, 6)
    philox_round(c, keys, 7)
    philox_round(c, keys, 8)
    philox_round(c, keys, 9)


cdef inline vf philox_word(vu first, vu second, bint as_uniform) noexcept nogil:
    cdef vu word = join_halves(first, second)
    return fraction_53(word >> 11) if as_uniform else as_doubles(word)


cdef inline void philox_groups(
    const Philox* state, const RoundKeys* keys, uint64_t* out, Py_ssize_t groups, bint as_uniform
) noexcept nogil:
    """Write the words of `groups` times ABREAST vectors of counters, with no carry past 32 bits.

    As three quarters of the counter are constant, the compiler hoists part of two rounds.
    """
    cdef Counters c[ABREAST]
    cdef Counters coming
    cdef Py_ssize_t _
    cdef int j
    coming.x0 = lane_numbers() + state.counter_low
    coming.x1 = splat_word(state.counter_low >> 32)
    coming.x2 = splat_word(state.counter_high)
    coming.x3 = splat_word(state.counter_high >> 32)
    for _ in range(groups):
        for j in range(ABREAST):
            c[j] = coming
            coming.x0 += <uint64_t>LANES
        philox_rounds(c, keys)
        for j in range(ABREAST):
            store_pairs(
                <double*>out,
                philox_word(c[j].x0, c[j].x1, as_uniform),
                philox_word(c[j].x2, c[j].x3, as_uniform),
            )
            out += 2 * LANES


cdef inline void philox_run(
    Philox* state, uint64_t* out, Py_ssize_t n, bint as_uniform
) noexcept nogil:
    cdef uint64_t part[2 * ABREAST * 8]
    cdef Py_ssize_t count, group = 2 * ABREAST * LANES
    cdef uint64_t before_carry, counters
    cdef bint whole
    cdef RoundKeys keys
    round_keys(state.key, &keys)
    while n > 0:
        before_carry = 2 * (LOW_HALF - (state.counter_low & LOW_HALF) + 1) - state.used
        count = <Py_ssize_t>min(<uint64_t>n, before_carry)
        whole = state.used == 0 and count >= group
        philox_groups(
            state, &keys, out if whole else part, count // group if whole else 1, as_uniform
        )
        if whole:
            count -= count % group
        else:
            count = min(count, group - <Py_ssize_t>state.used)
            memcpy(out, part + state.used, 8 * count)
        counters = (state.used + count) >> 1
        state.used = (state.used + count) & 1
        state.counter_low += counters
        state.counter_high += state.counter_low < counters
        out += count
        n -= count


cdef inline void philox(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    philox_run(<Philox*>words, out, n, False)


cdef inline void philox_uniforms(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    philox_run(<Philox*>words, out, n, True)


cdef inline void philox_block(
    uint64_t key, uint64_t low, uint64_t high, uint64_t* out
) noexcept nogil:
    """The two words of one counter, which come sooner than those of a whole group."""
    cdef uint32_t x0 = low, x1 = low >> 32, x2 = high, x3 = high >> 32, k0 = key, k1 = key >> 32
    cdef uint64_t p0, p1
    cdef int _
    for _ in range(ROUNDS):
        p0, p1 = x0 * MULTIPLIER_0, x2 * MULTIPLIER_1
        x0, x1, x2, x3 = p1 >> 32 ^ x1 ^ k0, p1, p0 >> 32 ^ x3 ^ k1, p0
        k0, k1 = k0 + KEY_STEP_0, k1 + KEY_STEP_1
    out[0], out[1] = <uint64_t>x0 << 32 | x1, <uint64_t>x2 << 32 | x3
