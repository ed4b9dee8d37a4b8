from libc.stdint cimport uint32_t, uint64_t

from randlab._native.engines.stream cimport Stream

ctypedef uint32_t (*NextHalf)(void* state) noexcept nogil
ctypedef uint64_t (*NextWord)(void* state) noexcept nogil

cdef void choose_readers(Stream* stream, NextHalf* half, NextWord* word) noexcept
