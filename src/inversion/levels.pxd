# What a kernel of method="inversion" inverts: uniforms that it draws, or the levels that were
# given to `ppf` or `isf`. So one kernel serves all three.
from libc.math cimport fabs
from libc.string cimport memcpy

from randlab._native.core.arithmetic cimport (
    negative, relocate, take_exponential_quantiles, take_logs,
)
from randlab._native.core.job cimport RUNNING, Job, Parameter
from randlab._native.core.law cimport MAX_PARAMETERS
from randlab._native.core.parameters cimport LocScale, apply1, value
from randlab._native.core.source cimport LEAST_UNIFORM, count_work, draw_uniforms, positive
from randlab._native.simd.elementary cimport log_positive, vlog
from randlab._native.simd.vectors cimport (
    LANES, choose, less, load, maximum, minimum, splat, store, vectors, vf,
)

# The quantile at u = q, or at u = 1 - q if `upper`, for 0 < q <= 1/2 and the parameters p.
ctypedef double (*Quantile)(const double* p, double q, bint upper) noexcept nogil
# Of a law that is symmetric about 0. Given levels may be far smaller than `drawn` ones.
ctypedef vf (*OddQuantile)(vf u, bint drawn) noexcept nogil

cdef enum:
    SOLVING_WORK = 1 << 10  # a solved quantile takes as long as about this many draws


cdef inline void draw_levels(Job* job, double* u, Py_ssize_t n) noexcept nogil:
    """They are those of the upper tail if `job.upper`."""
    if job.levels == NULL:
        draw_uniforms(job, u, n)
        return
    memcpy(u, job.levels, n * sizeof(double))
    store(u + n, splat(0.5))
    job.levels += n


cdef inline double least_level(const Job* job) noexcept nogil:
    return LEAST_UNIFORM if job.levels == NULL else 0.0


cdef inline vf raised(vf u, bint drawn) noexcept nogil:
    return positive(u) if drawn else u


cdef inline vf log_of_level(vf u, bint drawn) noexcept nogil:
    return log_positive(u) if drawn else vlog(u)


cdef inline void mirror_if_upper(const Job* job, double* x, Py_ssize_t n) noexcept nogil:
    if job.upper:
        apply1(negative, x, n)


cdef inline void draw_hazards(Job* job, bint mirrored, double* out, Py_ssize_t n) noexcept nogil:
    """Minus the log of the upper tail at each level, or of the lower one if `mirrored`."""
    draw_levels(job, out, n)
    if job.upper == mirrored:
        take_exponential_quantiles(out, n)
    else:
        take_logs(out, n)
        apply1(negative, out, n)


cdef inline void invert_odd(
    Job* job, OddQuantile quantile, const LocScale* p, double* x, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0, k
    cdef vf w[4]
    cdef Py_ssize_t quick = n - 3 * LANES if job.levels == NULL else 0
    draw_levels(job, x, n)
    while i < quick:  # four at once keep the CPU busy
        for k in range(4):
            w[k] = quantile(load(x + i + k * LANES), True)
        for k in range(4):
            store(x + i + k * LANES, w[k])
        i += 4 * LANES
    while i < n:
        store(x + i, quantile(maximum(load(x + i), least_level(job)), False))
        i += LANES
    mirror_if_upper(job, x, n)
    relocate(p.loc, p.scale, x, n)


cdef inline void draw_tails(Job* job, double* q, Py_ssize_t n) noexcept nogil:
    """The smaller tail at each level: positive if it is the lower one, and otherwise negative."""
    cdef Py_ssize_t i
    cdef vf u, tail
    draw_levels(job, q, n)
    for i in range(vectors(n)):
        u = load(q + i * LANES)
        tail = maximum(minimum(u, 1.0 - u), least_level(job))
        store(q + i * LANES, choose(less(u, 0.5) if job.upper else less(0.5, u), -tail, tail))


cdef inline void invert_each(
    Job* job, Quantile quantile, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil:
    """A kernel from a quantile of one value, for a struct of parameters and its size."""
    cdef double parameters[MAX_PARAMETERS]
    cdef Py_ssize_t i
    cdef size_t k
    draw_tails(job, out, n)
    for i in range(n):
        for k in range(size // sizeof(Parameter)):
            parameters[k] = value((<const Parameter*>p)[k], i)
        out[i] = quantile(parameters, fabs(out[i]), out[i] < 0)
        count_work(job, SOLVING_WORK)
        if job.status != RUNNING:
            return
