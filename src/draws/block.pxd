# The values that a Draws has made and not yet given. Python and compiled code read the same block.
#
# Value number i of the sequence lies in cell i & mask. A reader copies it, and then claims it by
# moving `position` on, unless another reader has. So threads lose and repeat nothing, with or
# without the GIL. Only the holder of the lock makes values, and only once all have been claimed.
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from randlab._native.core.atomics cimport load_shared, replace_shared

cdef enum:
    FIRST_VALUES = 16  # the first two batches; each later one is as long as all before it
    EARLY_VALUES = 64  # so many are made before the whole block is allocated
    OVERSHOOT = 256  # bytes past its values that `make` may write

cdef struct Block:
    uint64_t position  # values given
    uint64_t limit  # values made
    char* cells
    uint64_t mask  # the longest batch, less 1
    Py_ssize_t itemsize  # bytes in a value, which may be a row
    int type_number  # NumPy's, of the cells; -1 unless a value is one number
    # Writes the batch of n values that starts at `limit`. A failure loses that batch.
    int (*make)(Block* block, char* out, Py_ssize_t n) except -1 nogil
    void* maker
    char* early_cells
    uint64_t lock  # 0, or the number of the process that holds it
    uint64_t holder  # the thread

cdef int open_block(Block* block, Py_ssize_t itemsize, Py_ssize_t longest) except -1
cdef void close_block(Block* block) noexcept
cdef int lock_block(Block* block) except -1 nogil
cdef void unlock_block(Block* block) noexcept nogil
cdef int put_back(Block* block, uint64_t limit, const char* values, Py_ssize_t n) except -1

# These need no GIL, and set an exception if they fail.
cdef int refill(Block* block) except -1 nogil
cdef int take_many(Block* block, char* out, Py_ssize_t n) except -1 nogil


cdef inline int take_one(Block* block, void* out, size_t itemsize) except -1 nogil:
    """`itemsize` is the block's own, as a constant where the caller knows it."""
    cdef uint64_t position
    while True:
        position = load_shared(&block.position)
        if position >= load_shared(&block.limit):
            refill(block)
            continue
        memcpy(out, block.cells + (position & block.mask) * itemsize, itemsize)
        if replace_shared(&block.position, position, position + 1):
            return 0
