# p = (shape, scale).
#   Under shape 1, algorithm GS of Ahrens and Dieter (1974): two uniforms per trial, in order.
#   From shape 1, algorithm GD of Ahrens and Dieter (1982), with its functions exact, not fitted.

cdef inline vmask gs_trial(const Parameter* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil:
    """p = (a, 1 / a)"""
    cdef vf a = at(p[0], i), inverse = at(p[1], i)
    cdef vf b = 1.0 + a * (1.0 / M_E)
    cdef vf v = b * positive(u1)
    cdef vmask head = at_most(v, 1.0)
    cdef vf y = log_positive(positive(choose(head, v, (b - v) * inverse)))
    x[0] = choose(head, vexp(minimum(y, 0.0) * inverse), -y)
    y, u2 = maximum(-y, 1.0), positive(u2)
    # Rough logs settle all but one trial in a few thousand.
    cdef vf margin = choose(head, -x[0], (a - 1.0) * rough_log(y)) - rough_log(u2)
    if rarely(lane_bits(less(absolute(margin), 2e-4))):
        margin = choose(head, -x[0], (a - 1.0) * log_positive(y)) - log_positive(u2)
    return less(0.0, margin)


cdef void gs(Job* job, const Parameter* shape, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles inverses
    cdef Parameter p[2]
    p[0], p[1] = shape[0], reciprocal(shape[0], inverses, n)
    in_order(job, gs_trial, p, 2, out, n)


cdef inline vf _gd_s(vf a, vf unused, vf b) noexcept nogil:
    return vsqrt(a - 0.5)


cdef inline vf _gd_q0(vf a, vf unused, vf b) noexcept nogil:
    cdef vf v = splat(-0.5) / a
    return 0.25 * v * (v - 1.0) + (a - 0.5) * log1p_cubic(v) - stirling_error(a)


cdef inline vf gd_q(vf s, vf q0, vf t) noexcept nogil:
    """The log of the quotient of the two densities at t > -2 s."""
    return q0 + 2.0 * s * (s * log1p_cubic(0.5 * t / s))


cdef inline vf gd_value(vf s, vf t) noexcept nogil:
    return (s + 0.5 * t) * (s + 0.5 * t)


cdef Py_ssize_t gd_hat_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """Steps 8 to 12, under a double exponential hat. p = (a, s, q0)"""
    cdef Doubles exponentials, uniforms
    cdef Py_ssize_t i = 0, m = 0
    cdef vf s, r, b, sigma, c, e, u, t, q
    cdef vmask low, middle, accepted
    standard_exponentials(job, exponentials, n)
    draw_uniforms(job, uniforms, n)
    while i < n:
        low, middle = at_most(at(p[0], i), 3.686), at_most(at(p[0], i), 13.022)
        s = at(p[1], i)
        r = splat(1.0) / s
        b = choose(low, 0.463 + s + 0.178 * s * s, choose(middle, 1.654 + 0.0076 * s * s, 1.77))
        sigma = choose(low, 1.235, choose(middle, 1.68 * r + 0.275, 0.75))
        c = choose(low, 0.195 * r - 0.079 + 0.16 * s, choose(middle, 0.062 * r + 0.024, 0.1515 * r))
        e, u = load(exponentials + i), 2.0 * load(uniforms + i) - 1.0
        t = b + flip_sign(sigma * e, as_words(u))
        q = gd_q(s, at(p[2], i), maximum(t, -1.0))
        accepted = less(-0.71874483771719, t) & less(0.0, q)
        accepted &= at_most(c * absolute(u), vexpm1(q) * vexp(e - 0.5 * t * t))
        store(out + i, gd_value(s, t))
        m += collect(rejected + m, i, lane_bits(accepted) ^ ALL_LANES)
        i += LANES
    return m


cdef void gd_hat(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, gd_hat_attempt, p, 3, out, n)


cdef void gd_quotient(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """Steps 4 to 7. p = (a, s, t, u)"""
    cdef Doubles q0
    cdef Indices rejected
    cdef Parameter hat[3]
    cdef Py_ssize_t i = 0, m = 0
    cdef vf s, t
    cdef vmask accepted
    hat[0], hat[1], hat[2] = p[0], p[1], derive(_gd_q0, p[0], ZERO, ZERO, q0, n)
    while i < n:
        s, t = at(p[1], i), at(p[2], i)
        accepted = less(-2.0 * s, t)
        t = choose(accepted, t, 0.0)
        accepted &= at_most(vlog1p(-at(p[3], i)), gd_q(s, at(hat[2], i), t))
        store(out + i, gd_value(s, t))
        m += collect(rejected + m, i, lane_bits(accepted) ^ ALL_LANES)
        i += LANES
    on_subset(job, gd_hat, hat, 3, rejected, within(rejected, m, n), out)


cdef void gd(Job* job, const Parameter* shape, double* out, Py_ssize_t n) noexcept nogil:
    """Steps 1 to 3: immediate and squeeze acceptance of a normal t."""
    cdef Doubles roots, normals, uniforms
    cdef Indices doubtful
    cdef Parameter p[4]
    cdef Py_ssize_t i = 0, m = 0
    cdef vf s, t, d
    p[0], p[1] = shape[0], derive(_gd_s, shape[0], ZERO, ZERO, roots, n)
    p[2], p[3] = varying(normals), varying(uniforms)
    standard_normals(job, normals, n)
    draw_uniforms(job, uniforms, n)
    while i < n:
        s, t = at(p[1], i), load(normals + i)
        d = 4.0 * M_SQRT2 - 12.0 * s
        store(out + i, gd_value(s, t))
        m += collect(doubtful + m, i, lane_bits(less(t * t * t, d * load(uniforms + i))))
        i += LANES
    on_subset(job, gd_quotient, p, 4, doubtful, within(doubtful, m, n), out)


cdef inline vmask is_under_one(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(at(p[0], i), 1.0)


cdef api void gamma_ahrens_dieter(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_regime(job, is_under_one, gs, gd, p, 1, out, n)
    multiply(p[1], out, n)
