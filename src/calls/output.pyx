"""Running a kernel over a whole output, chunk by chunk, and storing its values in any dtype."""
cimport numpy as cnp
from libc.math cimport NAN
from libc.stdint cimport INT64_MAX, int16_t, int32_t, int8_t, uint64_t
from libc.string cimport memcpy

from randlab._native.calls.broadcast cimport is_nan_at, read_chunk
from randlab._native.core.job cimport (
    CHUNK, OUT_OF_RANGE, PAD, RUNNING, borrow, borrow_indices, made_progress,
)
from randlab._native.core.law cimport MAX_PARAMETERS
from randlab._native.core.rejection cimport on_subset
from randlab._native.core.whole_arrays cimport round_to_singles

ctypedef fused narrow:
    int8_t
    int16_t
    int32_t
    int64_t


cdef void describe_output(
    Output* output, Declaration law, Algorithm algorithm, int type_number
) noexcept:
    cdef cnp.dtype dtype
    output.kernel, output.slow, output.confine = algorithm.kernel, algorithm.slow, law.confine
    output.type_number, output.itemsize = type_number, 8
    output.discrete, output.as_written = law.discrete, True
    if type_number == cnp.NPY_FLOAT32:
        output.itemsize, output.as_written = 4, algorithm.singles != NULL
        if output.as_written:
            output.kernel = algorithm.singles
    elif law.discrete and type_number != cnp.NPY_INT64:
        dtype = cnp.PyArray_DescrFromType(type_number)
        output.itemsize, output.as_written = dtype.itemsize, False
        output.most = INT64_MAX >> (64 - 8 * dtype.itemsize)
        output.least = -output.most - 1 if dtype.kind == b"i" else 0
        if dtype.kind == b"b":
            output.most = 1
        elif dtype.kind == b"u" and dtype.itemsize < 8:
            output.most = 2 * output.most + 1


cdef inline bint store_narrow(
    const Output* output, const int64_t* values, narrow* out, Py_ssize_t n
) noexcept nogil:
    cdef int64_t least = output.least, most = output.most
    cdef bint outside = False
    cdef Py_ssize_t i
    for i in range(n):
        outside |= <uint64_t>values[i] - <uint64_t>least > <uint64_t>most - <uint64_t>least
        out[i] = <narrow>values[i]
    return not outside


cdef void store_values(
    Job* job, const Output* output, const Parameter* p, const double* values, char* out,
    Py_ssize_t n,
) noexcept nogil:
    """Unless the job has failed. It fails if a value does not fit."""
    cdef bint fit = True
    if job.status != RUNNING:
        return
    if output.as_written:
        memcpy(out, values, n * output.itemsize)
    elif not output.discrete:
        round_to_singles(values, <float*>out, n)
        if output.confine != NULL:
            output.confine(job, p, <float*>out, n)
    elif output.itemsize == 1:
        fit = store_narrow(output, <int64_t*>values, <int8_t*>out, n)
    elif output.itemsize == 2:
        fit = store_narrow(output, <int64_t*>values, <int16_t*>out, n)
    elif output.itemsize == 4:
        fit = store_narrow(output, <int64_t*>values, <int32_t*>out, n)
    else:
        fit = store_narrow(output, <int64_t*>values, <int64_t*>out, n)
    if not fit:
        job.status = OUT_OF_RANGE


cdef void run_around_nans(
    Job* job, Kernel kernel, const Arguments* arguments, const Parameter* p, double* out,
    Py_ssize_t n,
) noexcept nogil:
    """Kernels never see a NaN parameter."""
    cdef int32_t* kept = borrow_indices(job, n)
    cdef Py_ssize_t i, m = 0
    for i in range(n):
        out[i] = NAN
        kept[m] = <int32_t>i
        m += not is_nan_at(arguments, p, i)
    on_subset(job, kernel, p, arguments.count * sizeof(Parameter), kept, m, out)


cdef void fill(
    Job* job, const Arguments* arguments, const Layout* layout, const Output* output
) noexcept nogil:
    cdef Parameter p[MAX_PARAMETERS]
    cdef Py_ssize_t n, start = 0
    cdef double* buffer = borrow(job, min(CHUNK, layout.total))
    cdef double* mark = job.scratch
    cdef double* values
    cdef char* out
    # Kernels write whole words, even into an array of narrower cells.
    cdef bint in_place = output.as_written and <size_t>output.data % sizeof(uint64_t) == 0
    while start < layout.total and job.status == RUNNING:
        n, job.scratch = min(CHUNK, layout.total - start), mark
        out = output.data + start * output.itemsize
        values = buffer
        if in_place and (layout.total - start - n) * output.itemsize >= 8 * PAD:
            values = <double*>out
        read_chunk(job, arguments, layout, start, n, p)
        if arguments.has_nan:
            run_around_nans(job, output.kernel, arguments, p, values, n)
        else:
            output.kernel(job, p, values, n)
        if values == buffer:
            store_values(job, output, p, values, out, n)
        made_progress(job)
        start += n
    job.scratch = buffer
