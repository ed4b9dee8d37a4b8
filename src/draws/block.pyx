"""Making a Draws' values batch by batch, and handing them out in any portions.

The batches depend on nothing but their place in the sequence, so neither do the values.
"""
import os
from time import sleep

from libc.stdlib cimport free, malloc

from randlab._native.core.atomics cimport store_shared
from randlab._native.core.scratch cimport CACHE_LINE

cdef extern from "pythread.h" nogil:
    unsigned long PyThread_get_thread_ident()

cdef enum:
    SPINS = 1 << 12  # looks at a held lock before a nap: about as long as one batch takes

cdef double NAP_SECONDS = 2e-5
# Each fork raises it. A lock that an ancestor holds is free, since its thread is not here.
cdef uint64_t process_number = 1


def _count_fork():
    global process_number
    process_number += 1


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_count_fork)


cdef char* new_cells(const Block* block, Py_ssize_t count) except NULL nogil:
    """They start on a cache line, and the byte before them is their distance from malloc's."""
    cdef char* memory = <char*>malloc(count * block.itemsize + OVERSHOOT + CACHE_LINE)
    if memory == NULL:
        with gil:
            raise MemoryError
    cdef char offset = CACHE_LINE - <size_t>memory % CACHE_LINE
    memory[offset - 1] = offset
    return memory + offset


cdef void free_cells(char* cells) noexcept:
    if cells != NULL:
        free(cells - (cells - 1)[0])


cdef int open_block(Block* block, Py_ssize_t itemsize, Py_ssize_t longest) except -1:
    """For a block of zeros. `longest` is a power of two."""
    block.itemsize, block.mask = itemsize, longest - 1
    block.cells = block.early_cells = new_cells(block, min(longest, EARLY_VALUES))
    return 0


cdef void close_block(Block* block) noexcept:
    if block.cells != block.early_cells:
        free_cells(block.cells)
    free_cells(block.early_cells)


cdef int make_room(Block* block, uint64_t limit) except -1 nogil:
    """The early cells stay allocated, since a reader may be about to look at them in vain."""
    if limit > EARLY_VALUES and block.mask >= EARLY_VALUES and block.cells == block.early_cells:
        block.cells = new_cells(block, block.mask + 1)
    return 0


cdef int lock_block(Block* block) except -1 nogil:
    cdef uint64_t state, thread = PyThread_get_thread_ident()
    cdef int _
    while True:
        for _ in range(SPINS):
            state = load_shared(&block.lock)
            if state != process_number and replace_shared(&block.lock, state, process_number):
                store_shared(&block.holder, thread)
                return 0
        if load_shared(&block.holder) == thread:
            raise RuntimeError("a Draws was used while it was making values on the same thread")
        with gil:  # the holder may need it, and a nap gives it up
            sleep(NAP_SECONDS)


cdef void unlock_block(Block* block) noexcept nogil:
    store_shared(&block.holder, 0)
    store_shared(&block.lock, 0)


cdef inline Py_ssize_t batch_length(const Block* block) noexcept nogil:
    return min(max(block.limit, <uint64_t>FIRST_VALUES), block.mask + 1)


cdef int make_batch(Block* block) except -1 nogil:
    cdef Py_ssize_t n = batch_length(block)
    make_room(block, block.limit + n)
    block.make(block, block.cells + (block.limit & block.mask) * block.itemsize, n)
    store_shared(&block.limit, block.limit + n)
    return 0


cdef int refill(Block* block) except -1 nogil:
    lock_block(block)
    try:
        if load_shared(&block.position) == block.limit:
            make_batch(block)
    finally:
        unlock_block(block)
    return 0


cdef int take_many(Block* block, char* out, Py_ssize_t n) except -1 nogil:
    cdef Py_ssize_t count, itemsize = block.itemsize
    cdef uint64_t position
    lock_block(block)
    try:
        while n > 0:
            position, count = load_shared(&block.position), batch_length(block)
            if position < block.limit:
                count = min(<uint64_t>n, block.limit - position)
                memcpy(out, block.cells + (position & block.mask) * itemsize, count * itemsize)
                if not replace_shared(&block.position, position, position + count):
                    continue
            elif (n - count) * itemsize >= OVERSHOOT:
                block.make(block, out, count)
                store_shared(&block.position, position + count)  # first, so that none is on offer
                store_shared(&block.limit, position + count)
            else:
                make_batch(block)
                continue
            out += count * itemsize
            n -= count
    finally:
        unlock_block(block)
    return 0


cdef int put_back(Block* block, uint64_t limit, const char* values, Py_ssize_t n) except -1:
    """Make a new block the copy of one that had made `limit` values and given all but n."""
    cdef uint64_t longest = block.mask + 1, position = limit - n
    cdef bint ends_a_batch = limit % longest == 0 or (
        FIRST_VALUES <= limit < longest and limit & (limit - 1) == 0
    )
    if not ends_a_batch or <uint64_t>n > min(limit, longest):
        raise ValueError(f"no Draws of this law has made {limit} values and holds {n} of them")
    make_room(block, limit)
    memcpy(block.cells + (position & block.mask) * block.itemsize, values, n * block.itemsize)
    block.position, block.limit = position, limit
    return 0
