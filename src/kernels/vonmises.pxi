# p = (mu, kappa). The density of t = angle / pi on (-1, 1) is exp(-2 kappa sin(pi t / 2)**2).
# The envelope is uniform for a small kappa. Otherwise it is normal, since |sin(pi t / 2)| >= |t|.
# Either accepts more than 60% of its trials, and neither cancels for a large kappa.

cdef inline Py_ssize_t judge_angles(
    Job* job, Parameter root, bint normal, double* t, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """`root` is 2 sqrt(kappa), and t holds the envelope's standard variates."""
    cdef Doubles e
    cdef Py_ssize_t i = 0, m = 0
    cdef vf z, x, excess, sine, cosine
    standard_exponentials(job, e, n)
    while i < n:
        z = load(t + i)
        x = z / at(root, i) if normal else 2.0 * z - 1.0
        vsincospi(0.5 * x, &sine, &cosine)
        sine = sine * minimum(at(root, i), DBL_MAX)
        excess = sine * sine - z * z if normal else sine * sine
        store(t + i, x)
        m += collect(
            rejected + m, i, lane_bits(less(2.0 * load(e + i), excess) | less(1.0, absolute(x)))
        )
        i += LANES
    return m


cdef Py_ssize_t flat_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    draw_uniforms(job, out, n)
    return judge_angles(job, p[0], False, out, n, rejected)


cdef Py_ssize_t peaked_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    standard_normals(job, out, n)
    return judge_angles(job, p[0], True, out, n, rejected)


cdef void flat_angles(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, flat_attempt, p, 1, out, n)


cdef void peaked_angles(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, peaked_attempt, p, 1, out, n)


cdef inline vmask is_flat(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(at(p[0], i), 1.25)  # sqrt(pi / 2), where the two envelopes have equal areas


cdef inline vf _twice_root(vf kappa, vf a, vf b) noexcept nogil:
    return 2.0 * vsqrt(kappa)


cdef inline vf _within_a_turn(vf mu, vf a, vf b) noexcept nogil:
    cdef double angles[8]
    cdef int lane
    if not rarely(lane_bits(less(2.0 * PI, absolute(mu)))):
        return mu
    store(angles, mu)
    for lane in range(LANES):
        angles[lane] = fmod(angles[lane], 2.0 * PI)  # exact, so the same everywhere
    return load(angles)


cdef inline vf _wrapped(vf t, vf mu, vf unused) noexcept nogil:
    cdef vf x = mu + PI * t
    return x + choose(less(PI, x), -2.0 * PI, choose(less(x, -PI), 2.0 * PI, 0.0))


cdef void vonmises_angles(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (kappa)"""
    cdef Doubles buffer
    cdef Parameter root = derive(_twice_root, p[0], ZERO, ZERO, buffer, n)
    by_regime(job, is_flat, flat_angles, peaked_angles, &root, 1, out, n)


cdef api void vonmises(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles buffer
    by_layers(job, angle_density, vonmises_angles, p + 1, 1, out, n)
    apply(_wrapped, derive(_within_a_turn, p[0], ZERO, ZERO, buffer, n), ZERO, out, n)
