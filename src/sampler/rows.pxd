# Running a kernel whose values are rows of `job.table_size` cells.
cimport numpy as cnp

from randlab._native.calls.arguments cimport MOST_AXES, Arguments, Shape, read_size
from randlab._native.calls.broadcast cimport Layout, broadcast_shape, lay_out, read_chunk
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.job cimport CHUNK, RUNNING, Job, Kernel, Parameter
from randlab._native.core.law cimport MAX_PARAMETERS
from randlab._native.sampler.driver cimport WORTH_RELEASING_GIL, Driver

cdef enum:
    CELLS_PER_BLOCK = 1 << 15  # rows are drawn in blocks that stay in cache. It shapes streams.


cdef inline void fill_rows(
    Job* job, Kernel kernel, const Arguments* arguments, const Layout* layout, double* out
) noexcept nogil:
    cdef Parameter p[MAX_PARAMETERS]
    cdef double* mark = job.scratch
    cdef Py_ssize_t n, start = 0, most = max(1, min(CHUNK, CELLS_PER_BLOCK // job.table_size))
    while start < layout.total and job.status == RUNNING:
        n, job.scratch = min(most, layout.total - start), mark
        read_chunk(job, arguments, layout, start, n, p)
        kernel(job, p, out + start * job.table_size, n)
        start += n


cdef inline cnp.ndarray draw_rows(
    Driver source, Kernel kernel, bint slow, const Arguments* arguments, const void* table,
    Py_ssize_t k, size, int type_number,
):
    """With no kernel, the rows are left empty."""
    cdef Job job
    cdef Shape shape
    cdef Layout layout
    if size is None:
        broadcast_shape(arguments, &shape)
    else:
        read_size(size, &shape)
    if shape.ndim == MOST_AXES:
        raise ValueError(f"size must have at most {MOST_AXES - 1} dimensions")
    shape.dims[shape.ndim] = k
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(shape.ndim + 1, shape.dims, type_number, False)
    cdef double* data = doubles_of(result)
    lay_out(arguments, &shape, False, &layout)
    if kernel == NULL or k == 0:
        return result
    job.table, job.table_size = <const double*>table, k
    slow |= layout.total * k >= WORTH_RELEASING_GIL
    source.begin(&job, layout.total, not slow)
    if slow:
        with nogil:
            fill_rows(&job, kernel, arguments, &layout, data)
    else:
        fill_rows(&job, kernel, arguments, &layout, data)
    source.finish(&job)
    return result
