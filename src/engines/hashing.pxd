# The hash of the sets that pass over repeats.
from libc.stdint cimport uint64_t

cdef extern from *:
    const uint64_t GOLDEN_STEP "0x9E3779B97F4A7C15ULL"  # 2**64 / the golden ratio, made odd


cdef inline uint64_t hashed_slot(uint64_t key, int bits) noexcept nogil:
    """One of 2**bits slots, for bits >= 1, by Knuth's multiplicative hash."""
    return key * GOLDEN_STEP >> (64 - bits)
