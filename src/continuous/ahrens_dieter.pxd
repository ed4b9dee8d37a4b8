# Standard gamma variates.
#   Under shape 1, algorithm GS of Ahrens and Dieter (1974): two uniforms per trial, in order.
#   From shape 1, algorithm GD of Ahrens and Dieter (1982), with its functions exact, not fitted.
from libc.math cimport M_E, M_SQRT2
from libc.stdint cimport int32_t

from randlab._native.continuous.ziggurat cimport standard_exponentials, standard_normals
from randlab._native.core.arithmetic cimport reciprocal
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter, borrow, borrow_indices
from randlab._native.core.parameters cimport at, derive1, varying
from randlab._native.core.rejection cimport (
    Attempt, Regime, Trial, by_regime, in_order, on_subset, until_accepted, within,
)
from randlab._native.core.source cimport draw_uniforms, positive
from randlab._native.simd.elementary cimport log_positive, rough_log, vexp, vexpm1, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, absolute, as_words, at_most, choose, collect, first_lane, flip_sign,
    lane_bits, less, load, maximum, minimum, rarely, splat, store, vf, vmask, vsqrt,
)
from randlab._native.special.gamma_function cimport stirling_error
from randlab._native.special.logarithms cimport log1p_cubic

cdef extern from *:
    const double ROUGH_MARGIN "2e-4"  # several times the error of two rough logs
    const double GD_TAU "-0.71874483771719"  # left of it, the gamma density is under the normal

cdef struct SmallShape:
    Parameter a, inverse

cdef struct Hat:
    Parameter a, s, q0

cdef struct Candidates:
    Parameter a, s, t, u

cdef struct HatShape:  # c exp(-|t - b| / sigma)
    vf b, sigma, c


cdef inline vmask gs_trial(const SmallShape* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil:
    cdef vf a = at(p.a, i), inverse = at(p.inverse, i)
    cdef vf b = 1.0 + a * (1.0 / M_E)
    cdef vf v = b * positive(u1)
    cdef vmask head = at_most(v, 1.0)
    cdef vf y = log_positive(positive(choose(head, v, (b - v) * inverse)))
    x[0] = choose(head, vexp(minimum(y, 0.0) * inverse), -y)
    y, u2 = maximum(-y, 1.0), positive(u2)
    # Rough logs settle all but one trial in a few thousand.
    cdef vf margin = choose(head, -x[0], (a - 1.0) * rough_log(y)) - rough_log(u2)
    if rarely(lane_bits(less(absolute(margin), ROUGH_MARGIN))):
        margin = choose(head, -x[0], (a - 1.0) * log_positive(y)) - log_positive(u2)
    return less(0.0, margin)


cdef inline void gs(Job* job, const Parameter* shape, double* out, Py_ssize_t n) noexcept nogil:
    cdef SmallShape p = SmallShape(a=shape[0], inverse=reciprocal(job, shape[0], n))
    in_order(job, <Trial>gs_trial, &p, sizeof(p), out, n)


cdef inline vf gd_s(vf a) noexcept nogil:
    return vsqrt(a - 0.5)


cdef inline vf gd_d(vf s) noexcept nogil:
    """The squeeze is 1 - t**3 / d."""
    return 4.0 * M_SQRT2 - 12.0 * s


cdef inline vf gd_q0(vf a) noexcept nogil:
    cdef vf v = splat(-0.5) / a
    return 0.25 * v * (v - 1.0) + (a - 0.5) * log1p_cubic(v) - stirling_error(a)


cdef inline vf gd_q(vf s, vf q0, vf t) noexcept nogil:
    """The log of the quotient of the two densities at t > -2 s."""
    return q0 + 2.0 * s * (s * log1p_cubic(0.5 * t / s))


cdef inline vf gd_value(vf s, vf t) noexcept nogil:
    return (s + 0.5 * t) * (s + 0.5 * t)


cdef inline void gd_hat_shape(vf a, vf s, HatShape* hat) noexcept nogil:
    """The paper's fits, in three ranges of the shape."""
    cdef vmask low = at_most(a, 3.686), middle = at_most(a, 13.022)
    cdef vf r = splat(1.0) / s
    hat.b = choose(low, 0.463 + s + 0.178 * s * s, choose(middle, 1.654 + 0.0076 * s * s, 1.77))
    hat.sigma = choose(low, 1.235, choose(middle, 1.68 * r + 0.275, 0.75))
    hat.c = choose(low, 0.195 * r - 0.079 + 0.16 * s, choose(middle, 0.062 * r + 0.024, 0.1515 * r))


cdef inline Py_ssize_t gd_hat_attempt(
    Job* job, const Hat* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """Steps 8 to 12, under a double exponential hat."""
    cdef Doubles es, us
    cdef Py_ssize_t i, m = 0
    cdef HatShape hat
    cdef vf s, e, u, t, q
    cdef vmask accepted
    standard_exponentials(job, es, n)
    draw_uniforms(job, us, n)
    for i from 0 <= i < n by LANES:
        s = at(p.s, i)
        gd_hat_shape(at(p.a, i), s, &hat)
        e, u = load(es + i), 2.0 * load(us + i) - 1.0
        t = hat.b + flip_sign(hat.sigma * e, as_words(u))
        q = gd_q(s, at(p.q0, i), maximum(t, -1.0))
        accepted = less(GD_TAU, t) & less(0.0, q)
        accepted &= at_most(hat.c * absolute(u), vexpm1(q) * vexp(e - 0.5 * t * t))
        store(out + i, gd_value(s, t))
        m += collect(rejected + m, i, lane_bits(accepted) ^ ALL_LANES)
    return m


cdef inline void gd_hat(Job* job, const Hat* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, <Attempt>gd_hat_attempt, p, sizeof(Hat), out, n)


cdef inline void gd_quotient(
    Job* job, const Candidates* p, double* out, Py_ssize_t n
) noexcept nogil:
    """Steps 4 to 7."""
    cdef int32_t* rejected = borrow_indices(job, n)
    cdef Hat hat = Hat(a=p.a, s=p.s, q0=derive1(job, gd_q0, p.a, n))
    cdef Py_ssize_t i, m = 0
    cdef vf s, t
    cdef vmask accepted
    for i from 0 <= i < n by LANES:
        s, t = at(p.s, i), at(p.t, i)
        accepted = less(-2.0 * s, t)
        t = choose(accepted, t, 0.0)
        accepted &= at_most(vlog1p(-at(p.u, i)), gd_q(s, at(hat.q0, i), t))
        store(out + i, gd_value(s, t))
        m += collect(rejected + m, i, lane_bits(accepted) ^ ALL_LANES)
    on_subset(job, <Kernel>gd_hat, &hat, sizeof(hat), rejected, within(rejected, m, n), out)


cdef inline void gd(Job* job, const Parameter* shape, double* out, Py_ssize_t n) noexcept nogil:
    """Steps 1 to 3: immediate and squeeze acceptance of a normal t."""
    cdef double* ts = borrow(job, n)
    cdef double* us = borrow(job, n)
    cdef int32_t* doubtful = borrow_indices(job, n)
    cdef Candidates p = Candidates(
        a=shape[0], s=derive1(job, gd_s, shape[0], n), t=varying(ts), u=varying(us)
    )
    cdef Py_ssize_t i, m = 0
    cdef vf s, t
    standard_normals(job, ts, n)
    draw_uniforms(job, us, n)
    for i from 0 <= i < n by LANES:
        s, t = at(p.s, i), load(ts + i)
        store(out + i, gd_value(s, t))
        m += collect(doubtful + m, i, lane_bits(less(t * t * t, gd_d(s) * load(us + i))))
    on_subset(job, <Kernel>gd_quotient, &p, sizeof(p), doubtful, within(doubtful, m, n), out)


cdef inline vmask is_under_one(const Parameter* shape, Py_ssize_t i) noexcept nogil:
    return less(at(shape[0], i), 1.0)


cdef inline void gs_or_gd(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil:
    by_regime(job, <Regime>is_under_one, <Kernel>gs, <Kernel>gd, &shape, sizeof(shape), out, n)


cdef inline dict gd_constants(double shape):
    """What GD uses for this shape, so that tests can check the conditions for its exactness."""
    cdef vf a = splat(shape), s = gd_s(a)
    cdef HatShape hat
    gd_hat_shape(a, s, &hat)
    return {
        "s": first_lane(s), "d": first_lane(gd_d(s)), "q0": first_lane(gd_q0(a)), "tau": GD_TAU,
        "b": first_lane(hat.b), "sigma": first_lane(hat.sigma), "c": first_lane(hat.c),
    }
