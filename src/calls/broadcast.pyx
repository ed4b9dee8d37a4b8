"""Laying array parameters over the output, a chunk at a time and without expanding them."""
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.string cimport memcpy

from randlab._native.calls.arguments cimport as_tuple, cell_count
from randlab._native.core.job cimport CHUNK, PAD, borrow
from randlab._native.core.scratch cimport give_scratch, take_scratch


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
    cdef Py_ssize_t position[MOST_AXES]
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


cdef void read_chunk(
    Job* job, const Arguments* arguments, const Layout* layout, Py_ssize_t start, Py_ssize_t n,
    Parameter* p,
) noexcept nogil:
    """The parameters of n outputs from `start`, if need be in borrowed cells."""
    cdef double* cells
    cdef int k
    for k in range(arguments.count):
        p[k] = arguments.p[k]
        if p[k].mask == 0:
            continue
        if layout.aligned[k] and start + n + PAD <= layout.total:
            p[k].values += start
            continue
        cells = borrow(job, n)
        if layout.aligned[k]:
            memcpy(cells, p[k].values + start, 8 * n)
        else:
            copy_broadcast(p[k].values, layout.strides[k], &layout.shape, start, cells, n)
        pad(cells, n)
        p[k].values = cells


cdef int holds_everywhere(Predicate holds, const Arguments* arguments) except -1:
    """NaN parameters, where they are allowed, pass."""
    cdef Shape shape
    cdef Layout layout
    cdef Parameter p[MAX_PARAMETERS]
    cdef Job job
    cdef Py_ssize_t i, n, start = 0
    if not arguments.has_array:
        return arguments.has_nan or holds(arguments.p, 0)
    broadcast_shape(arguments, &shape)
    lay_out(arguments, &shape, False, &layout)
    take_scratch(&job)
    cdef double* mark = job.scratch
    try:
        while start < layout.total:
            n, job.scratch = min(CHUNK, layout.total - start), mark
            read_chunk(&job, arguments, &layout, start, n, p)
            for i in range(n):
                if not holds(p, i) and not is_nan_at(arguments, p, i):
                    return False
            start += n
            PyErr_CheckSignals()
    finally:
        give_scratch(&job)
    return True
