# p = (low, high, loc, scale). An interval that holds [-1/2, 1/2] in standard units takes plain
# normals. Any other takes Robert's (1995) exponential envelope from its end nearer the centre,
# truncated to the interval. Each accepts at least 38% of its trials.

cdef api bint is_interval(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return value(p[0], i) < value(p[1], i)


cdef inline vf _standardised(vf x, vf origin, vf scale) noexcept nogil:
    """(x - origin) / scale, also where the difference overflows."""
    cdef vf shrink = choose(at_most(absolute(x - origin), DBL_MAX), 1.0, 0.5)
    return (x * shrink - origin * shrink) / (scale * shrink)


cdef inline vf clamped_step(vf origin, vf scale, vf z, vf low, vf high) noexcept nogil:
    cdef vf x = origin + scale * z
    x = choose(at_most(absolute(x), DBL_MAX), x, 2.0 * (0.5 * origin + 0.5 * scale * z))
    return minimum(maximum(x, low), high)


cdef Py_ssize_t central_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (low, high, loc, scale, a, b), where a and b are the bounds in standard units."""
    cdef Py_ssize_t i = 0, m = 0
    cdef vf z
    standard_normals(job, out, n)
    while i < n:
        z = load(out + i)
        store(out + i, clamped_step(at(p[2], i), at(p[3], i), z, at(p[0], i), at(p[1], i)))
        m += collect(rejected + m, i, lane_bits(less(z, at(p[4], i)) | less(at(p[5], i), z)))
        i += LANES
    return m


cdef void truncated_central(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, central_attempt, p, 6, out, n)


cdef Py_ssize_t envelope_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (low, high, scale with the sign of the direction, envelope's mean, its mass inside)"""
    cdef Doubles e
    cdef Py_ssize_t i = 0, m = 0
    cdef vf u, low, high, scale, mean, mass, t, x
    draw_uniforms(job, out, n)
    standard_exponentials(job, e, n)
    while i < n:
        low, high, scale = at(p[0], i), at(p[1], i), at(p[2], i)
        u, mean, mass = load(out + i), at(p[3], i), at(p[4], i)
        t = -mean * vlog1p(-u * mass)
        x = clamped_step(choose(less(0.0, scale), low, high), scale, t, low, high)
        # So narrow an interval is flat, and t may have underflowed.
        store(out + i, choose(less(mass, 1e-100), low + u * (high - low), x))
        m += collect(rejected + m, i, lane_bits(less(2.0 * load(e + i), (t - mean) * (t - mean))))
        i += LANES
    return m


cdef inline vf _directed(vf scale, vf a, vf b) noexcept nogil:
    return choose(less(b, -a), -scale, scale)


cdef inline vf _envelope_mean(vf a, vf b, vf unused) noexcept nogil:
    """1 / rate, for the best rate (a + sqrt(a**2 + 4)) / 2 at the nearer end a."""
    a = 0.5 * minimum(maximum(a, -b), DBL_MAX)
    return splat(1.0) / (a + choose(less(a, 1e100), vsqrt(a * a + 1.0), a))


cdef inline vf _mass_within(vf width, vf mean, vf unused) noexcept nogil:
    return -vexpm1(-width / mean)


cdef void truncated_aside(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles scales, means, widths, masses
    cdef Parameter q[5]
    q[0], q[1] = p[0], p[1]
    q[2] = derive(_directed, p[3], p[4], p[5], scales, n)
    q[3] = derive(_envelope_mean, p[4], p[5], ZERO, means, n)
    q[4] = derive(_standardised, p[1], p[0], p[3], widths, n)
    q[4] = derive(_mass_within, q[4], q[3], ZERO, masses, n)
    until_accepted(job, envelope_attempt, q, 5, out, n)


cdef inline vmask holds_centre(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return at_most(at(p[4], i), -0.5) & at_most(0.5, at(p[5], i))


cdef api void truncated_normal(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles a, b
    cdef Parameter q[6]
    memcpy(q, p, 4 * sizeof(Parameter))
    q[4] = derive(_standardised, p[0], p[2], p[3], a, n)
    q[5] = derive(_standardised, p[1], p[2], p[3], b, n)
    by_regime(job, holds_centre, truncated_central, truncated_aside, q, 6, out, n)
