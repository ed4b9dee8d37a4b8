"""The memory that kernels `borrow`: a block for each call that is running, kept for the next.

Only the cells that are used ever get pages.
"""
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from randlab._native.core.atomics cimport load_shared, replace_shared
from randlab._native.core.job cimport CHUNK, PAD, SCRATCH_ARRAYS

cdef enum:
    MOST_IDLE = 64  # blocks; with more threads than this, some calls allocate their own

cdef uint64_t idle[MOST_IDLE]  # addresses, or 0


cdef inline void* idle_block() noexcept nogil:
    cdef uint64_t address
    cdef int i
    for i in range(MOST_IDLE):
        address = load_shared(idle + i)
        if address and replace_shared(idle + i, address, 0):
            return <void*><size_t>address
    return NULL


cdef int take_scratch(Job* job) except -1 nogil:
    job.scratch_block = idle_block()
    if job.scratch_block == NULL:
        job.scratch_block = malloc(8 * SCRATCH_ARRAYS * (CHUNK + PAD) + CACHE_LINE)
    if job.scratch_block == NULL:
        with gil:
            raise MemoryError
    job.scratch = <double*>((<size_t>job.scratch_block + CACHE_LINE - 1) & -CACHE_LINE)
    return 0


cdef void give_scratch(Job* job) noexcept nogil:
    cdef int i
    for i in range(MOST_IDLE):
        if load_shared(idle + i) == 0 and replace_shared(idle + i, 0, <size_t>job.scratch_block):
            return
    free(job.scratch_block)
