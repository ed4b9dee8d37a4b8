"""Fisher-Yates shuffles (Durstenfeld 1964), run forwards.

For i = 1, 2, ..., item i changes places with a partner from 0 to i. One bounded integer per item.
"""
from libc.stdint cimport uint64_t
from libc.string cimport memcpy

from randlab._native.core.job cimport CHUNK, RUNNING, Words
from randlab._native.core.lines cimport skip_lines
from randlab._native.core.source cimport count_work
from randlab._native.sequences.bounded cimport draw_partners

cdef enum:
    BYTES_PER_ROUND = 1 << 24  # wide rows are swapped a few at a time, so that Ctrl-C is heard
    BYTES_PER_TILE = 1 << 13  # of lines that take the same swaps while they are in cache
    FEWEST_IN_TILE = 8  # lines, which a first-level cache holds whatever their addresses


cdef void fill_permutation(Job* job, int64_t* out, Py_ssize_t length) noexcept nogil:
    """What shuffling 0, 1, ..., length - 1 gives, without writing them first."""
    cdef Words partners
    cdef Py_ssize_t i, count, first = 1
    cdef uint64_t partner, following
    out[0] = 0
    while first < length and job.status == RUNNING:
        count = min(CHUNK, length - first)
        draw_partners(job, first, 1, count, 1, partners)
        following = partners[0]
        for i in range(count):
            partner, following = following, partners[i + 1]
            out[first + i] = out[partner]
            out[partner] = first + i
        first += count


cdef inline void swap_block(char* a, char* b, size_t size) noexcept nogil:
    cdef char from_a[32]
    cdef char from_b[32]
    memcpy(from_a, a, size)
    memcpy(from_b, b, size)
    memcpy(a, from_b, size)
    memcpy(b, from_a, size)


cdef inline void swap_items(char* a, char* b, Py_ssize_t size) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(size >> 4):
        swap_block(a + 16 * i, b + 16 * i, 16)
    if size & 8:
        swap_block(a + (size & -16), b + (size & -16), 8)
    if size & 4:
        swap_block(a + (size & -8), b + (size & -8), 4)
    if size & 2:
        swap_block(a + (size & -4), b + (size & -4), 2)
    if size & 1:
        swap_block(a + (size & -2), b + (size & -2), 1)


cdef inline void swap_along(
    const Lines* lines, Py_ssize_t itemsize, Py_ssize_t tile, Py_ssize_t first,
    const uint64_t* partners, Py_ssize_t count,
) noexcept nogil:
    cdef char* start = lines.start
    cdef Py_ssize_t i, j, stride = lines.stride, gap = lines.strides[0]
    cdef Py_ssize_t own, partner, following = partners[0] * stride
    for i in range(count):
        # Reading ahead keeps the load from waiting on the stores of this swap.
        own, partner, following = (first + i) * stride, following, partners[i + 1] * stride
        for j in range(tile if tile == 1 or own != partner else 0):
            swap_items(start + own + j * gap, start + partner + j * gap, itemsize)


cdef void swap_in_lines(
    const Lines* lines, Py_ssize_t tile, Py_ssize_t first, const uint64_t* partners,
    Py_ssize_t count,
) noexcept nogil:
    """Make the same swaps in `tile` neighbouring lines, from the current one."""
    if lines.itemsize == 8 and tile == 1:
        swap_along(lines, 8, 1, first, partners, count)
    elif lines.itemsize == 8:
        swap_along(lines, 8, tile, first, partners, count)
    elif lines.itemsize == 4:
        swap_along(lines, 4, tile, first, partners, count)
    elif lines.itemsize == 1:
        swap_along(lines, 1, tile, first, partners, count)
    else:
        swap_along(lines, lines.itemsize, tile, first, partners, count)


cdef void shuffle_together(Job* job, Lines* lines) noexcept nogil:
    cdef Words partners
    cdef Py_ssize_t left, tile, count, first = 1, row_bytes = lines.count * lines.itemsize
    cdef Py_ssize_t most = CHUNK, widest = FEWEST_IN_TILE
    if lines.count > widest:
        widest += BYTES_PER_TILE // (1 + max(lines.strides[0], -lines.strides[0]))
    if row_bytes > BYTES_PER_ROUND // CHUNK:
        most = 1 + BYTES_PER_ROUND // (row_bytes + 1)
    while first < lines.length and job.status == RUNNING:
        count = min(most, lines.length - first)
        draw_partners(job, first, 1, count, 1, partners)
        left = lines.count
        while left > 0:
            tile = min(widest, lines.dims[0] - lines.position[0])
            swap_in_lines(lines, tile, first, partners, count)
            skip_lines(lines, tile)
            left -= tile
        count_work(job, count * (lines.count + (row_bytes >> 4)))
        first += count


cdef void shuffle_independently(Job* job, Lines* lines) noexcept nogil:
    cdef Words partners
    cdef Py_ssize_t i, count, group, first, left = lines.count
    while left > 0 and job.status == RUNNING:
        group = min(left, max(1, CHUNK // (lines.length - 1)))
        first = 1
        while first < lines.length and job.status == RUNNING:
            count = min(CHUNK, lines.length - first)
            draw_partners(job, first, 1, count, group, partners)
            for i in range(group):
                swap_in_lines(lines, 1, first, partners + i * count, count)
                if first + count == lines.length:
                    skip_lines(lines, 1)
            first += count
        left -= group


cdef void shuffle_lines(Job* job, Lines* lines) noexcept nogil:
    """The lines hold at least two items. If the job fails, they still hold the same ones."""
    if lines.independent:
        shuffle_independently(job, lines)
    else:
        shuffle_together(job, lines)
