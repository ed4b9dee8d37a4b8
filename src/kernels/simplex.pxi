# Points of the simplex: independent positive numbers, divided by their sum.
# These kernels write exactly n rows of k = job.table_size cells.

cdef void fill_cells(
    Job* job, Kernel kernel, const double* shapes, bint vary, double scale, double* out,
    Py_ssize_t count, Py_ssize_t stride,
) noexcept nogil:
    """Run a kernel with p = (shape, scale), where the shapes `vary` by cell or are all one."""
    cdef Doubles values, padded
    cdef double scales[8]
    cdef Parameter p[2]
    cdef Py_ssize_t i, n
    store(scales, splat(scale))
    p[0], p[1] = Parameter(&padded[0], -1 if vary else 0), Parameter(&scales[0], 0)
    while count > 0 and job.status == RUNNING:
        n = min(count, CHUNK)
        store(padded + (n if vary else 0), splat(shapes[0]))
        if vary:
            memcpy(padded, shapes, 8 * n)
            shapes += n
        kernel(job, p, values, n)
        if stride == 1:
            memcpy(out, values, 8 * n)
        else:
            for i in range(n):
                out[i * stride] = values[i]
        made_progress(job)
        out += n * stride
        count -= n


cdef void divide_cells(double* x, Parameter by, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i, whole = count // LANES
    for i in range(whole):
        store(x + i * LANES, load(x + i * LANES) / at(by, i * LANES))
    for i in range(whole * LANES, count):
        x[i] /= value(by, i)


cdef void normalize(Job* job, double* rows, Py_ssize_t n) noexcept nogil:
    cdef Doubles totals
    cdef Py_ssize_t i, j, group, k = job.table_size
    cdef bint short_rows = k <= 8  # these are divided many at a time
    cdef double total
    while n > 0 and job.status == RUNNING:
        group = min(n, CHUNK // 8) if short_rows else 1
        for i in range(group):
            total = 0.0 if short_rows else total_of(rows, k)
            for j in range(k if short_rows else 0):
                total += rows[i * k + j]
            if rarely(total == 0.0):
                fail(job, DEGENERATE)
            for j in range(8 // LANES):
                store(totals + i * k + j * LANES, splat(total))
        divide_cells(rows, Parameter(&totals[0], -1 if short_rows else 0), group * k)
        rows += group * k
        n -= group


cdef void scaled_log_gammas(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (shape < 1, s). Writes s log Gamma(shape), which is finite for shapes not far below s."""
    cdef Doubles e
    cdef vf s = at(p[1], 0)
    cdef Py_ssize_t i = 0
    boosted_gammas(job, p[0], out, n)
    standard_exponentials(job, e, n)
    while i < n:
        store(out + i, s * vlog(load(out + i)) - positive(load(e + i)) / (at(p[0], i) / s))
        i += LANES


cdef void undo_logs(double scale, double* x, Py_ssize_t n, Py_ssize_t k) noexcept nogil:
    """Turn rows of scaled logs into numbers, the largest of each row being 1."""
    cdef Doubles values
    cdef double factors[8]
    cdef Py_ssize_t i, j, count, cells = n * k
    cdef double most
    for i in range(n):
        most = -DBL_MAX
        for j in range(i * k, (i + 1) * k):
            most = max(most, x[j])
        for j in range(i * k, (i + 1) * k):
            x[j] -= most
    store(factors, splat(1.0 / scale))
    while cells > 0:
        count = min(cells, CHUNK)
        memcpy(values, x, 8 * count)
        store(values + count, splat(0.0))
        exponentiate(Parameter(&factors[0], 0), values, count)
        memcpy(x, values, 8 * count)
        x += count
        cells -= count


cdef api void dirichlet(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (the least alpha, the greatest), and `job.table` holds them all. A gamma per cell."""
    cdef Py_ssize_t i, k = job.table_size
    cdef double most = value(p[1], 0)
    # With a shape of 1/4 in the row, all its gammas underflow with a chance under 1e-77.
    cdef bint in_logs = most < 0.25
    cdef Kernel kernel = scaled_log_gammas if in_logs else gamma_marsaglia_tsang
    cdef double scale = max(most, 1e-300) if in_logs else UNIT_53 if most > 1e280 else 1.0
    if value(p[0], 0) == most:
        fill_cells(job, kernel, job.table, False, scale, out, n * k, 1)
    elif n > k:
        for i in range(k):
            fill_cells(job, kernel, job.table + i, False, scale, out + i, n, k)
    else:
        for i in range(n):
            fill_cells(job, kernel, job.table, True, scale, out + i * k, k, 1)
    if in_logs and job.status == RUNNING:
        undo_logs(scale, out, n, k)
    normalize(job, out, n)


cdef api void simplex_dirichlet(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """Dirichlet(1, ..., 1), which is uniform on the simplex."""
    fill_cells(job, gamma_marsaglia_tsang, ONE.values, False, 1.0, out, n * job.table_size, 1)
    normalize(job, out, n)


cdef inline vf _positive(vf u, vf a, vf b) noexcept nogil:
    return positive(u)


cdef void positive_uniforms(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)
    apply(_positive, ZERO, ZERO, out, n)


cdef api void simplex_normalized_uniforms(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    fill_cells(job, positive_uniforms, ONE.values, False, 1.0, out, n * job.table_size, 1)
    normalize(job, out, n)
