# One integer, as sequences/bounded.pyx draws it.
from libc.stdint cimport UINT32_MAX, UINT64_MAX, uint64_t

from randlab._native.core.one_value cimport MOST_TRIALS, Source, give_up, take_half, take_word
from randlab._native.sequences.bounded cimport accepts_half, accepts_word
from randlab._native.simd.vectors cimport multiply_wide


cdef inline uint64_t integer_up_to(Source* source, uint64_t last) noexcept nogil:
    cdef uint64_t product, high
    cdef int _
    if last == 0:
        return 0
    if last == UINT64_MAX:
        return take_word(source)
    for _ in range(MOST_TRIALS):
        if last <= UINT32_MAX:
            product = take_half(source) * (last + 1)
            if accepts_half(product, last):
                return product >> 32
        else:
            high = multiply_wide(take_word(source), last + 1, &product)
            if accepts_word(product, last):
                return high
    give_up(source)
    return 0
