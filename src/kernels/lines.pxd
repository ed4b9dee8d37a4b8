# An array seen as one-dimensional lines along an axis, with a cursor that visits them in turn.

cdef struct Lines:
    char* start  # of the current line
    Py_ssize_t length, stride, itemsize  # of each line
    Py_ssize_t count
    bint independent  # each line gets its own permutation
    int ndim  # the other axes, fastest first
    Py_ssize_t dims[64]
    Py_ssize_t strides[64]
    Py_ssize_t position[64]


cdef inline void next_line(Lines* lines) noexcept nogil:
    """The first line follows the last."""
    cdef int axis
    for axis in range(lines.ndim):
        lines.position[axis] += 1
        if lines.position[axis] < lines.dims[axis]:
            lines.start += lines.strides[axis]
            return
        lines.position[axis] = 0
        lines.start -= (lines.dims[axis] - 1) * lines.strides[axis]
