# One uniform, interpolated between the order statistics in `job.table`.

cdef api void empirical_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef const double* data = job.table
    cdef double gaps = job.table_size - 1
    cdef Py_ssize_t i
    cdef vf position, whole, low, high
    draw_uniforms(job, out, n)
    for i in range(vectors(n)):
        position = gaps * load(out + i * LANES)
        whole = vfloor(position)
        position -= whole
        low = gather(data, small_to_words(whole))
        high = gather(data, small_to_words(minimum(whole + 1.0, gaps)))
        # high - low could overflow.
        position = (1.0 - position) * low + position * high
        store(out + i * LANES, minimum(maximum(position, low), high))
