# An array seen as one-dimensional lines along an axis, with a cursor that visits them in turn.
cdef struct Lines:
    char* start  # of the current line
    Py_ssize_t length, stride, itemsize  # of each line
    Py_ssize_t count
    bint independent  # each line gets its own permutation
    int ndim  # the other axes, fastest first; without any, entry 0 describes one of length 1
    Py_ssize_t dims[64]
    Py_ssize_t strides[64]
    Py_ssize_t position[64]


cdef inline void skip_lines(Lines* lines, Py_ssize_t count) noexcept nogil:
    """Move on, no further than just past the end of the fastest axis, and round to the first."""
    cdef int axis
    for axis in range(lines.ndim):
        if lines.position[axis] + count < lines.dims[axis]:
            lines.position[axis] += count
            lines.start += count * lines.strides[axis]
            return
        lines.start -= lines.position[axis] * lines.strides[axis]
        lines.position[axis], count = 0, 1
