# The beta law.
#   gamma_ratio: X / (X + Y) for two gamma variates, also where both would underflow.
#   uniform_rejection, for a, b >= 1: two uniforms per trial, and as many trials as the density's
#   peak is high.
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport (
    SplitGamma, divisors, log_quotient, share_boost, split_gammas,
)
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport POSITIVE, Declaration, TableHint
from randlab._native.core.parameters cimport apply3, at, derive2, value
from randlab._native.core.rejection cimport Trial, in_order
from randlab._native.core.source cimport positive
from randlab._native.inversion.levels cimport draw_tails
from randlab._native.inversion.log_f cimport invert_log_f
from randlab._native.simd.elementary cimport log_positive, vexp, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    LANES, UNIT_53, absolute, as_words, at_most, choose, equal, flip_sign, lane_bits, less, load,
    maximum, minimum, rarely, splat, store, vf, vmask,
)
from randlab._native.special.logarithms cimport vlog_ratio

cdef enum:
    MOST_PEAKED = 5000  # a shape up to this keeps the trials of uniform_rejection under 5,000

cdef struct Beta:
    Parameter a, b

cdef struct Box:
    Parameter a, b, log_peak


cdef inline vf share_of(vf x, vf other) noexcept nogil:
    cdef vf half = 0.5 * minimum(x, DBL_MAX)
    return half / (half + 0.5 * other)


cdef inline void by_gamma_ratio(Job* job, const Beta* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef SplitGamma x = split_gammas(job, p.a, out, n)
    cdef SplitGamma y = split_gammas(job, p.b, borrow(job, n), n)
    cdef const double* t = share_boost(job, x, p.a, y, p.b, n)
    cdef const double* others = divisors(job, y, t, n)
    cdef Py_ssize_t i
    cdef vf other, share
    for i from 0 <= i < n by LANES:
        other = load(others + i)
        share = share_of(load(out + i), other)
        if rarely(lane_bits(less(DBL_MAX, other))) and t != NULL:
            share = choose(less(DBL_MAX, other), vexp(log_quotient(x, y, t, i)), share)
        store(out + i, share)


cdef inline vf _log_of_peak(vf a, vf b) noexcept nogil:
    """The largest value of (a - 1) log x + (b - 1) log(1 - x)."""
    a, b = maximum(a - 1.0, 1e-100), maximum(b - 1.0, 1e-100)
    return -a * vlog1p(b / a) - b * vlog1p(a / b)


cdef inline vmask box_trial(const Box* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil:
    cdef vf height = (at(p.a, i) - 1.0) * log_positive(positive(u1))
    height += (at(p.b, i) - 1.0) * log_positive(1.0 - u1)
    x[0] = u1
    return at_most(log_positive(positive(u2)), height - at(p.log_peak, i))


cdef inline void by_uniform_rejection(
    Job* job, const Beta* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Box box = Box(a=p.a, b=p.b, log_peak=derive2(job, _log_of_peak, p.a, p.b, n))
    in_order(job, <Trial>box_trial, &box, sizeof(box), out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) + (d.b - 1.0) * vlog1p(maximum(-x, UNIT_53 - 1.0))


cdef inline bint describe_without_right_pole(double a, double b, Density* d) noexcept nogil:
    d.log_f, d.a, d.b, d.high, d.centre = log_f, a, b, 1.0, a / (a + b)
    d.mode = (a - 1.0) / ((a - 1.0) + (b - 1.0)) if a > 1.0 else 0.0
    return 0.1 <= a <= 1e4 and 1.0 <= b <= 1e4


cdef inline bint describe(const Beta* p, Density* d) noexcept nogil:
    cdef double a = value(p.a, 0), b = value(p.b, 0)
    if b >= 1.0:
        return describe_without_right_pole(a, b, d)
    d.loc, d.scale = 1.0, -1.0
    return describe_without_right_pole(b, a, d)


cdef inline void layered(Job* job, const Beta* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_gamma_ratio, p, sizeof(Beta), out, n)


cdef inline vf nearer_end(vf log_f, vf a, vf b) noexcept nogil:
    """The distance of the value from 0, or minus its distance from 1 if that is less."""
    cdef vf log_odds = vlog_ratio(a, b) + log_f, odds = vexp(-absolute(log_odds))
    return flip_sign(odds / (1.0 + odds), as_words(0.0 - log_odds))


cdef inline vf _beta_at(vf log_f, vf a, vf b) noexcept nogil:
    cdef vf x = nearer_end(log_f, a, b)
    x = choose(less(flip_sign(splat(1.0), as_words(x)), 0.0), 1.0 + x, x)
    return choose(equal(b, INFINITY), 0.0, choose(equal(a, INFINITY), 1.0, x))


cdef inline void by_inversion(Job* job, const Beta* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_tails(job, out, n)
    invert_log_f(p.a, p.b, out, n)
    apply3(_beta_at, out, p.a, p.b, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.0, 1 / (4 * min(p[0], p[1])))


cdef inline declare():
    law = Declaration("beta", passes_nan=True, a=POSITIVE, b=POSITIVE)
    law.bounds = 0, 1
    law.offer("gamma_ratio", <Kernel>by_gamma_ratio)
    law.offer("uniform_rejection", <Kernel>by_uniform_rejection).slowly().within(
        "a", 1, MOST_PEAKED
    ).within("b", 1, MOST_PEAKED)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
