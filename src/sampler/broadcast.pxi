# Laying array parameters over the output, a chunk at a time and without expanding them.

cdef struct Layout:
    Shape shape  # in the order of the output's memory
    Py_ssize_t total
    Py_ssize_t strides[MAX_PARAMETERS][64]  # in cells; 0 along a broadcast axis
    bint aligned[MAX_PARAMETERS]  # cell i of the parameter belongs to cell i of the output


cdef int broadcast_shape(const Arguments* arguments, Shape* shape) except -1:
    cdef cnp.ndarray array
    cdef cnp.npy_intp length
    cdef int k, axis, skipped
    shape.ndim = 0
    for k in range(arguments.count):
        if arguments.arrays[k] != NULL:
            shape.ndim = max(shape.ndim, cnp.PyArray_NDIM(<cnp.ndarray>arguments.arrays[k]))
    for axis in range(shape.ndim):
        shape.dims[axis] = 1
    for k in range(arguments.count):
        if arguments.arrays[k] == NULL:
            continue
        array = <cnp.ndarray>arguments.arrays[k]
        skipped = shape.ndim - cnp.PyArray_NDIM(array)
        for axis in range(skipped, shape.ndim):
            length = cnp.PyArray_DIM(array, axis - skipped)
            if shape.dims[axis] == 1:
                shape.dims[axis] = length
            elif length != 1 and length != shape.dims[axis]:
                raise ValueError(f"the parameters' shapes {shapes_of(arguments)} do not broadcast")
    return 0


cdef str shapes_of(const Arguments* arguments):
    return ", ".join([
        str((<object>arguments.arrays[k]).shape)
        for k in range(arguments.count)
        if arguments.arrays[k] != NULL
    ])


cdef int lay_out(
    const Arguments* arguments, const Shape* shape, bint fortran, Layout* layout
) except -1:
    cdef cnp.ndarray array
    cdef Py_ssize_t length, stride
    cdef int k, back, axis, last = shape.ndim - 1
    layout.total = cell_count(shape)
    layout.shape.ndim = shape.ndim
    for axis in range(shape.ndim):
        layout.shape.dims[last - axis if fortran else axis] = shape.dims[axis]
    for k in range(arguments.count):
        if arguments.arrays[k] == NULL:
            continue
        array = <cnp.ndarray>arguments.arrays[k]
        layout.aligned[k] = cnp.PyArray_SIZE(array) == layout.total and not fortran
        stride = 1
        for back in range(max(shape.ndim, cnp.PyArray_NDIM(array))):
            axis = cnp.PyArray_NDIM(array) - 1 - back
            length = cnp.PyArray_DIM(array, axis) if axis >= 0 else 1
            if back > last or (length != 1 and length != shape.dims[last - back]):
                raise ValueError(
                    f"size {as_tuple(shape)} must be a shape to which the parameters' shapes "
                    f"{shapes_of(arguments)} broadcast"
                )
            layout.strides[k][back if fortran else last - back] = 0 if length == 1 else stride
            stride *= length
    return 0


cdef void copy_broadcast(
    const double* values, const Py_ssize_t* strides, const Shape* shape, Py_ssize_t start,
    double* out, Py_ssize_t n,
) noexcept nogil:
    cdef Py_ssize_t position[64]
    cdef int axis, last = shape.ndim - 1
    cdef Py_ssize_t i, run, stride = strides[last]
    for axis in range(last, -1, -1):
        position[axis] = start % shape.dims[axis]
        start //= shape.dims[axis]
        values += position[axis] * strides[axis]
    while n > 0:
        run = min(n, shape.dims[last] - position[last])
        for i in range(run):
            out[i] = values[i * stride]
        out += run
        n -= run
        values -= position[last] * stride
        position[last] = 0
        for axis in range(last - 1, -1, -1):
            position[axis] += 1
            if position[axis] < shape.dims[axis]:
                values += strides[axis]
                break
            values -= (shape.dims[axis] - 1) * strides[axis]
            position[axis] = 0


cdef struct Chunk:
    Parameter p[MAX_PARAMETERS]
    Doubles buffers[MAX_PARAMETERS]


cdef inline void pad(double* values, Py_ssize_t n) noexcept nogil:
    cdef int lane
    for lane in range(8):
        values[n + lane] = values[n - 1]


cdef void read_chunk(
    const Arguments* arguments, const Layout* layout, Py_ssize_t start, Py_ssize_t n, Chunk* chunk
) noexcept nogil:
    cdef const double* values
    cdef int k
    for k in range(arguments.count):
        chunk.p[k] = arguments.p[k]
        if arguments.p[k].mask == 0:
            continue
        values = arguments.p[k].values
        if layout.aligned[k] and start + n + PAD <= layout.total:
            chunk.p[k].values = values + start
            continue
        if layout.aligned[k]:
            memcpy(chunk.buffers[k], values + start, 8 * n)
        else:
            copy_broadcast(values, layout.strides[k], &layout.shape, start, chunk.buffers[k], n)
        pad(chunk.buffers[k], n)
        chunk.p[k].values = chunk.buffers[k]


cdef inline bint is_nan_at(
    const Arguments* arguments, const Parameter* p, Py_ssize_t i
) noexcept nogil:
    cdef int k
    for k in range(arguments.count):
        if arguments.surveys[k].has_nan and isnan(p[k].values[i & p[k].mask]):
            return True
    return False


cdef int holds_everywhere(Predicate holds, const Arguments* arguments) except -1:
    """NaN parameters, where they are allowed, pass."""
    cdef Shape shape
    cdef Layout layout
    cdef Chunk chunk
    cdef Py_ssize_t i, n, start = 0
    if not arguments.has_array:
        return arguments.has_nan or holds(arguments.p, 0)
    broadcast_shape(arguments, &shape)
    lay_out(arguments, &shape, False, &layout)
    while start < layout.total:
        n = min(CHUNK, layout.total - start)
        read_chunk(arguments, &layout, start, n, &chunk)
        for i in range(n):
            if not holds(chunk.p, i) and not is_nan_at(arguments, chunk.p, i):
                return False
        start += n
        PyErr_CheckSignals()
    return True
