# Running a kernel over a whole output, chunk by chunk, and storing its values in any dtype.

ctypedef void (*Rounder)(const double* x, float* out, Py_ssize_t n) noexcept nogil
cdef Rounder round_to_singles = <Rounder>exported(kernels, "round_to_singles")

cdef struct Output:
    char* data
    int itemsize
    bint as_written  # the kernel writes this type itself
    bint discrete
    int64_t least, most  # of a discrete type

ctypedef fused narrow:
    int8_t
    int16_t
    int32_t
    int64_t


cdef Kernel describe_output(
    Output* output, Algorithm algorithm, bint discrete, int type_number
) noexcept:
    """Returns the kernel to run."""
    cdef cnp.dtype dtype
    output.discrete, output.itemsize, output.as_written = discrete, 8, True
    if type_number == cnp.NPY_FLOAT32:
        output.itemsize, output.as_written = 4, algorithm.singles != NULL
        return algorithm.singles if output.as_written else algorithm.kernel
    if discrete and type_number != cnp.NPY_INT64:
        dtype = cnp.PyArray_DescrFromType(type_number)
        output.itemsize, output.as_written = dtype.itemsize, False
        output.most = INT64_MAX >> (64 - 8 * dtype.itemsize)
        output.least = -output.most - 1 if dtype.kind == b"i" else 0
        if dtype.kind == b"b":
            output.most = 1
        elif dtype.kind == b"u" and dtype.itemsize < 8:
            output.most = 2 * output.most + 1
    return algorithm.kernel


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


cdef inline bint store_values(
    const Output* output, const double* values, char* out, Py_ssize_t n
) noexcept nogil:
    """Returns whether they all fit."""
    if output.as_written:
        memcpy(out, values, n * output.itemsize)
    elif not output.discrete:
        round_to_singles(values, <float*>out, n)
    elif output.itemsize == 1:
        return store_narrow(output, <int64_t*>values, <int8_t*>out, n)
    elif output.itemsize == 2:
        return store_narrow(output, <int64_t*>values, <int16_t*>out, n)
    elif output.itemsize == 4:
        return store_narrow(output, <int64_t*>values, <int32_t*>out, n)
    else:
        return store_narrow(output, <int64_t*>values, <int64_t*>out, n)
    return True


cdef void run_around_nans(
    Job* job, Kernel kernel, const Arguments* arguments, Chunk* chunk, double* out, Py_ssize_t n
) noexcept nogil:
    """Kernels never see a NaN parameter."""
    cdef Indices kept
    cdef Doubles values
    cdef Py_ssize_t i, m = 0
    cdef int k
    for i in range(n):
        out[i] = NAN
        kept[m] = <int32_t>i
        m += not is_nan_at(arguments, chunk.p, i)
    if m == 0:
        return
    for k in range(arguments.count):
        if chunk.p[k].mask:
            for i in range(m):
                chunk.buffers[k][i] = chunk.p[k].values[kept[i]]
            pad(chunk.buffers[k], m)
            chunk.p[k].values = chunk.buffers[k]
    kernel(job, chunk.p, values, m)
    for i in range(m):
        out[kept[i]] = values[i]


cdef void fill(
    Job* job, Kernel kernel, const Arguments* arguments, const Layout* layout, const Output* output
) noexcept nogil:
    cdef Chunk chunk
    cdef Doubles buffer
    cdef Py_ssize_t n, start = 0
    cdef char* out
    cdef double* values
    while start < layout.total and job.status == RUNNING:
        n = min(CHUNK, layout.total - start)
        out = output.data + start * output.itemsize
        values = buffer
        if output.as_written and (layout.total - start - n) * output.itemsize >= 8 * PAD:
            values = <double*>out
        read_chunk(arguments, layout, start, n, &chunk)
        if arguments.has_nan:
            run_around_nans(job, kernel, arguments, &chunk, values, n)
        else:
            kernel(job, chunk.p, values, n)
        if values == buffer and job.status == RUNNING and not store_values(output, values, out, n):
            job.status = OUT_OF_RANGE
        made_progress(job)
        start += n
