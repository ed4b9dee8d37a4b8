# The gamma law, and Erlang's, which is that of a whole shape.
#   marsaglia_tsang: see marsaglia_tsang.pyx.
#   ahrens_dieter: see ahrens_dieter.pxd.
# The rest take uniforms in order, and their cost grows with the shape a.
#   exponential_rejection, for a >= 1: Fishman (1976). Two uniforms per trial, about sqrt(a) trials.
#   ratio_of_uniforms, for a >= 1: two uniforms per trial, about sqrt(a) trials.
#   decomposition: floor(a) uniforms for an Erlang variate, then GS for the fractional part.
from libc.float cimport DBL_EPSILON, DBL_MAX, DBL_MIN
from libc.math cimport INFINITY

from randlab._native.continuous.ahrens_dieter cimport gs, gs_or_gd
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport standard_gammas
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport multiply, product
from randlab._native.core.job cimport (
    PAD, RUNNING, Job, Kernel, Parameter, Predicate, made_progress, run,
)
from randlab._native.core.law cimport MOST_TERMS, NON_NEGATIVE, Declaration, Range, TableHint
from randlab._native.core.parameters cimport apply3, at, constant, derive1, is_whole, value
from randlab._native.core.rejection cimport Trial, in_order
from randlab._native.core.source cimport draw_uniform, positive
from randlab._native.inversion.levels cimport draw_tails
from randlab._native.inversion.log_f cimport invert_log_f
from randlab._native.simd.elementary cimport is_positive_normal, log_positive, vexp, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, choose, equal, lane_bits, less, load, maximum, minimum, rarely, splat, store,
    vf, vmask,
)
from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.functions cimport log
from randlab._native.special.logarithms cimport vscaled_exp

cdef struct Gamma:
    Parameter shape, scale

cdef struct Rectangle:
    Parameter mode, slope


cdef inline bint was_lost(double x, double shape, double scale) noexcept nogil:
    """Whether a standard value underflowed, though scaled it may be a normal float."""
    return x < DBL_MIN and scale > 1 / DBL_EPSILON and shape > 0


cdef inline vf redrawn(vf e, vf shape, vf scale) noexcept nogil:
    """Below the least normal float, the law is a power's: that float times exp(-e / shape)."""
    return vscaled_exp(-e / shape, DBL_MIN * minimum(scale, DBL_MAX))


cdef inline void scale_gammas(Job* job, const Gamma* p, double* x, Py_ssize_t n) noexcept nogil:
    cdef double e[1 + PAD]
    cdef Py_ssize_t i = 0
    cdef vf most = at(p.scale, 0)
    for i from 0 <= i < (n if p.scale.mask else 0) by LANES:
        most = maximum(most, load(p.scale.values + i))
    if not lane_bits(less(1 / DBL_EPSILON, most)):
        multiply(p.scale, x, n)
        return
    for i in range(n):
        if was_lost(x[i], value(p.shape, i), value(p.scale, i)):
            standard_exponentials(job, e, 1)
            store(e, redrawn(splat(e[0]), splat(value(p.shape, i)), splat(value(p.scale, i))))
        else:
            store(e, product(splat(x[i]), splat(value(p.scale, i))))
        x[i] = e[0]


cdef inline void by_marsaglia_tsang(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_gammas(job, p.shape, out, n)
    scale_gammas(job, p, out, n)


cdef inline void by_ahrens_dieter(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    gs_or_gd(job, p.shape, out, n)
    scale_gammas(job, p, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) - d.a * (x - 1.0)


cdef inline bint describe_gamma(double shape, double scale, Density* d) noexcept nogil:
    d.log_f, d.a, d.mode, d.scale = log_f, shape, max(1.0 - 1.0 / shape, 0.0), shape * scale
    return 0.1 <= shape <= 1e6


cdef inline bint describe(const Gamma* p, Density* d) noexcept nogil:
    return describe_gamma(value(p.shape, 0), value(p.scale, 0), d)


cdef inline void layered(Job* job, const Gamma* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_marsaglia_tsang, p, sizeof(Gamma), out, n)


cdef inline vmask fishman_trial(
    const Parameter* shape, Py_ssize_t i, vf u1, vf u2, vf* x
) noexcept nogil:
    cdef vf a = at(shape[0], i), y = -vlog1p(-positive(u1))
    x[0] = a * y
    return less(log_positive(positive(u2)), (a - 1.0) * (1.0 - y + log_positive(y)))


cdef inline void by_exponential_rejection(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    in_order(job, <Trial>fishman_trial, &p.shape, sizeof(Parameter), out, n)
    multiply(p.scale, out, n)


cdef inline vf _positive_mode(vf a) noexcept nogil:
    return maximum(a - 1.0, 1e-100)


cdef inline vf _slope(vf mode) noexcept nogil:
    """The rectangle's height over its width. Each alone overflows from a = 301."""
    return (mode + 2.0) * vexp(0.5 * mode * vlog1p(splat(2.0) / mode) - 1.0)


cdef inline vmask ratio_trial(
    const Rectangle* p, Py_ssize_t i, vf u1, vf u2, vf* x
) noexcept nogil:
    cdef vf mode = at(p.mode, i)
    u1 = positive(u1)
    x[0] = at(p.slope, i) * positive(u2) / u1
    return less(2.0 * log_positive(u1), mode * log_positive(x[0] / mode) - (x[0] - mode))


cdef inline void by_ratio_of_uniforms(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Rectangle rectangle
    rectangle.mode = derive1(job, _positive_mode, p.shape, n)
    rectangle.slope = derive1(job, _slope, rectangle.mode, n)
    in_order(job, <Trial>ratio_trial, &rectangle, sizeof(rectangle), out, n)
    multiply(p.scale, out, n)


cdef inline double sum_of_exponentials(Job* job, Py_ssize_t count) noexcept nogil:
    """-log of the product of 1 - u, taken before one more factor could make it underflow."""
    cdef double total = 0.0, running = 1.0, near_underflow = 1e-280
    cdef Py_ssize_t _
    for _ in range(count):
        running *= 1.0 - draw_uniform(job)
        if running < near_underflow:
            total -= log(running)
            running = 1.0
    made_progress(job)
    return total - log(running)


cdef inline void by_decomposition(
    Job* job, const Gamma* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef double fraction[MOST_LANES]
    cdef double remainder[1 + PAD]
    cdef Parameter small = Parameter(&fraction[0], 0)
    cdef Py_ssize_t i, whole
    for i in range(n):
        if job.status != RUNNING:
            return
        whole = <Py_ssize_t>value(p.shape, i)
        out[i] = sum_of_exponentials(job, whole)
        if value(p.shape, i) > whole:
            store(fraction, splat(value(p.shape, i) - whole))
            run(job, <Kernel>gs, &small, remainder, 1)
            out[i] += remainder[0]
    store(out + n, splat(1.0))
    scale_gammas(job, p, out, n)


cdef inline vf gamma_at(vf log_f, vf shape, vf scale) noexcept nogil:
    cdef vf x = vscaled_exp(log_f, shape)
    cdef vmask serves = is_positive_normal(x) | equal(scale, 1.0) | equal(shape, 0.0)
    if rarely(lane_bits(serves) != ALL_LANES):
        return choose(serves, product(x, scale), vscaled_exp(log_f + vlog(shape), scale))
    return product(x, scale)


cdef inline void by_inversion(Job* job, const Gamma* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_tails(job, out, n)
    invert_log_f(p.shape, constant(job, INFINITY), out, n)
    apply3(gamma_at, out, p.shape, p.scale, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.0, 1 / (4 * p[0]) if p[0] else 1.0)


cdef inline declare():
    law = Declaration(
        "gamma standard_gamma", passes_nan=True, shape=NON_NEGATIVE, scale=NON_NEGATIVE
    )
    law.bounds = 0, INFINITY
    law.offer("marsaglia_tsang", <Kernel>by_marsaglia_tsang)
    law.offer("ahrens_dieter", <Kernel>by_ahrens_dieter)
    law.offer("exponential_rejection", <Kernel>by_exponential_rejection).slowly().within(
        "shape", 1, MOST_TERMS
    )
    law.offer("ratio_of_uniforms", <Kernel>by_ratio_of_uniforms).slowly().within(
        "shape", 1, MOST_TERMS
    )
    law.offer("decomposition", <Kernel>by_decomposition).slowly().within("shape", 0, MOST_TERMS)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.affine = ("scale",)

    law = Declaration("erlang", k=Range(1, DBL_MAX, "a whole number >= 1"), scale=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.require(<Predicate>is_whole, "k == floor(k)")
    law.offer("marsaglia_tsang", <Kernel>by_marsaglia_tsang)
    law.offer("decomposition", <Kernel>by_decomposition).slowly().within("k", 1, MOST_TERMS)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.affine = ("scale",)
