# Points of the simplex: independent positive numbers, divided by their sum.
# These kernels write exactly n rows of k = job.table_size cells.
from libc.float cimport DBL_MAX
from libc.string cimport memcpy

from randlab._native.continuous.gamma cimport Gamma, by_marsaglia_tsang
from randlab._native.continuous.marsaglia_tsang cimport SplitGamma, boosted_gammas, split_gammas
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport exponentiate
from randlab._native.core.job cimport (
    CHUNK, DEGENERATE, RUNNING, Job, Kernel, Parameter, borrow, made_progress, run,
)
from randlab._native.core.law cimport Declaration
from randlab._native.core.parameters cimport ONE, ZERO, apply1, at, constant, value, varying
from randlab._native.core.source cimport draw_uniforms, fail, positive
from randlab._native.core.whole_arrays cimport total_of
from randlab._native.simd.elementary cimport vlog
from randlab._native.simd.vectors cimport LANES, UNIT_53, load, rarely, splat, store, vf
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    SHORT_ROW = MOST_LANES  # rows up to this long are divided many at a time

cdef extern from *:
    # With a shape of 1/4 in the row, all its gammas underflow with a chance under 1e-77.
    const double SAFE_SHAPE "0.25"
    const double HUGE_SHAPE "1e280"  # from here on, a row's sum could overflow
    const double LEAST_SCALE "1e-300"  # of logs; its reciprocal is finite

cdef struct Alphas:
    Parameter least, most  # of those in `job.table`

cdef struct Stack:
    Parameter weakest  # the least of the rows' greatest alphas
    Parameter most


cdef inline void fill_cells(
    Job* job, Kernel kernel, const double* shapes, bint vary, double scale, double* out,
    Py_ssize_t count, Py_ssize_t stride,
) noexcept nogil:
    """Run a kernel of `Gamma` parameters, where the shapes `vary` by cell or are all one."""
    cdef Py_ssize_t i, n = min(count, CHUNK)
    cdef double* values = borrow(job, n)
    cdef double* own = borrow(job, n)
    cdef Gamma p = Gamma(shape=Parameter(own, -1 if vary else 0), scale=constant(job, scale))
    while count > 0 and job.status == RUNNING:
        n = min(count, CHUNK)
        store(own + (n if vary else 0), splat(shapes[0]))
        if vary:
            memcpy(own, shapes, 8 * n)
            shapes += n
        run(job, kernel, &p, values, n)
        if stride == 1:
            memcpy(out, values, 8 * n)
        else:
            for i in range(n):
                out[i * stride] = values[i]
        made_progress(job)
        out += n * stride
        count -= n
    job.scratch = values


cdef inline void divide_cells(double* x, Parameter by, Py_ssize_t count) noexcept nogil:
    cdef Py_ssize_t i, whole = count // LANES
    for i in range(whole):
        store(x + i * LANES, load(x + i * LANES) / at(by, i * LANES))
    for i in range(whole * LANES, count):
        x[i] /= value(by, i)


cdef inline void normalize(Job* job, double* rows, Py_ssize_t n) noexcept nogil:
    cdef double* totals = borrow(job, CHUNK)
    cdef Py_ssize_t i, j, group, k = job.table_size
    cdef bint short_rows = k <= SHORT_ROW
    cdef double total
    while n > 0 and job.status == RUNNING:
        group = min(n, CHUNK // SHORT_ROW) if short_rows else 1
        for i in range(group):
            total = 0.0 if short_rows else total_of(rows, k)
            for j in range(k if short_rows else 0):
                total += rows[i * k + j]
            if rarely(total == 0.0):
                fail(job, DEGENERATE)
            for j in range(SHORT_ROW // LANES):
                store(totals + i * k + j * LANES, splat(total))
        divide_cells(rows, Parameter(totals, -1 if short_rows else 0), group * k)
        rows += group * k
        n -= group


cdef inline void scaled_log_gammas(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    """scale log Gamma(shape), for shapes under 1: finite for those not far below the scale."""
    cdef double* e = borrow(job, n)
    cdef vf s = at(p.scale, 0)
    cdef Py_ssize_t i
    boosted_gammas(job, p.shape, out, n)
    standard_exponentials(job, e, n)
    for i from 0 <= i < n by LANES:
        store(out + i, s * vlog(load(out + i)) - positive(load(e + i)) / (at(p.shape, i) / s))


cdef inline void undo_logs(Job* job, double scale, double* x, Py_ssize_t n) noexcept nogil:
    """Turn rows of scaled logs into numbers, the largest of each row being 1."""
    cdef double* values = borrow(job, CHUNK)
    cdef Parameter factor = constant(job, 1.0 / scale)
    cdef Py_ssize_t i, j, count, k = job.table_size, cells = n * k
    cdef double most
    for i in range(n):
        most = -DBL_MAX
        for j in range(i * k, (i + 1) * k):
            most = max(most, x[j])
        for j in range(i * k, (i + 1) * k):
            x[j] -= most
    while cells > 0:
        count = min(cells, CHUNK)
        memcpy(values, x, 8 * count)
        store(values + count, splat(0.0))
        exponentiate(factor, values, count)
        memcpy(x, values, 8 * count)
        x += count
        cells -= count


cdef inline void by_gammas(Job* job, const Alphas* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, k = job.table_size
    cdef double most = value(p.most, 0)
    cdef bint in_logs = most < SAFE_SHAPE
    cdef Kernel kernel = <Kernel>scaled_log_gammas if in_logs else <Kernel>by_marsaglia_tsang
    cdef double scale = UNIT_53 if most > HUGE_SHAPE else 1.0
    if in_logs:
        scale = max(most, LEAST_SCALE)
    if value(p.least, 0) == most:
        fill_cells(job, kernel, job.table, False, scale, out, n * k, 1)
    elif n > k:
        for i in range(k):
            fill_cells(job, kernel, job.table + i, False, scale, out + i, n, k)
    else:
        for i in range(n):
            fill_cells(job, kernel, job.table, True, scale, out + i * k, k, 1)
    if in_logs and job.status == RUNNING:
        undo_logs(job, scale, out, n)
    normalize(job, out, n)


cdef inline void scaled_logs(Job* job, const Gamma* p, double* out, Py_ssize_t n) noexcept nogil:
    """`scaled_log_gammas`, for any shapes."""
    cdef SplitGamma gammas = split_gammas(job, p.shape, out, n)
    cdef Parameter e = ZERO if gammas.e == NULL else varying(gammas.e)
    cdef vf s = at(p.scale, 0)
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(out + i, s * vlog(load(out + i)) - at(e, i) / (at(p.shape, i) / s))


cdef inline void by_rows(Job* job, const Stack* p, double* out, Py_ssize_t n) noexcept nogil:
    """`job.table` holds the alphas of each row that is still to come."""
    cdef Py_ssize_t cells = n * job.table_size
    cdef double weakest = value(p.weakest, 0)
    cdef double scale = UNIT_53 if value(p.most, 0) > HUGE_SHAPE else 1.0
    if weakest < SAFE_SHAPE:
        scale = max(weakest, LEAST_SCALE)
        fill_cells(job, <Kernel>scaled_logs, job.table, True, scale, out, cells, 1)
        if job.status == RUNNING:
            undo_logs(job, scale, out, n)
    else:
        fill_cells(job, <Kernel>by_marsaglia_tsang, job.table, True, scale, out, cells, 1)
    normalize(job, out, n)
    job.table += cells


cdef inline void flat_dirichlet(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """Dirichlet(1, ..., 1), which is uniform on the simplex."""
    fill_cells(job, <Kernel>by_marsaglia_tsang, ONE.values, False, 1.0, out, n * job.table_size, 1)
    normalize(job, out, n)


cdef inline void positive_uniforms(
    Job* job, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_uniforms(job, out, n)
    apply1(positive, out, n)


cdef inline void normalized_uniforms(
    Job* job, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    fill_cells(job, positive_uniforms, ONE.values, False, 1.0, out, n * job.table_size, 1)
    normalize(job, out, n)


cdef inline Declaration stacked_law():
    law = Declaration("", univariate=False)
    law.offer(None, <Kernel>by_rows)
    return law


cdef inline declare():
    law = Declaration("dirichlet", univariate=False)
    law.offer("gamma", <Kernel>by_gammas)

    law = Declaration("probability_vector", univariate=False)
    law.offer("dirichlet", flat_dirichlet)
    law.offer("normalized_uniforms", normalized_uniforms)
