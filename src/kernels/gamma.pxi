# Marsaglia and Tsang (2000), for any shape: a normal and a uniform per trial, at most 1.05 trials.
# A shape a under 1 is boosted: Gamma(a) = Gamma(a + 1) exp(-E / a) for an exponential E.

cdef Py_ssize_t marsaglia_tsang_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (d, c)"""
    cdef Doubles normals, uniforms
    cdef Parameter d = p[0], c = p[1]
    cdef Py_ssize_t i = 0, j = 0, doubtful = 0, m = 0
    cdef vf z, t, w, bound
    cdef vu index
    standard_normals(job, normals, n)
    draw_uniforms(job, uniforms, n)
    while i < n:
        z = load(normals + i)
        t = at(c, i) * z
        w = 1.0 + t
        store(out + i, at(d, i) * w * (w * w))
        # Tighter than the paper's squeeze: the test is log u < 3 d r, where r is the remainder of
        # log(1 + t) after its cubic term. Now -r <= t**4 / (4 min(1, w)) and log u <= u - 1.
        t = t * z
        bound = (12.0 - 12.0 * load(uniforms + i)) * minimum(w, 1.0)
        doubtful += collect(rejected + doubtful, i, lane_bits(at_most(bound, t * t)))
        i += LANES
    doubtful = within(rejected, doubtful, n)
    memset(rejected + doubtful, 0, 4 * LANES)
    while j < doubtful:
        index = load_halves(<uint32_t*>rejected + j)
        z = gather(normals, index)
        t = gather(c.values, index & <uint64_t>c.mask) * z
        bound = vlog1p(maximum(t, UNIT_53 - 1.0)) - t * (1.0 - t * (0.5 - t * (1.0 / 3)))
        bound = 3.0 * gather(d.values, index & <uint64_t>d.mask) * bound
        w = log_positive(positive(gather(uniforms, index)))
        m += keep(rejected + m, index, lane_bits(at_most(bound, w) | at_most(t, -1.0))
                  & first_lanes(doubtful - j))
        j += LANES
    return m


cdef inline int keep(int32_t* indices, vu index, int bits) noexcept nogil:
    """Write the lanes of `index` named by `bits`, and return their number."""
    cdef uint64_t kept[8]
    cdef int j, m = compress(<double*>kept, as_doubles(index), bits)
    for j in range(LANES):
        indices[j] = <int32_t>kept[j]
    return m


cdef inline vf _d_of_shape(vf shape, vf a, vf b) noexcept nogil:
    return shape + choose(less(shape, 1.0), 2.0 / 3, -1.0 / 3)


cdef inline vf _c_of_d(vf d, vf a, vf b) noexcept nogil:
    return splat(1.0 / 3) / vsqrt(d)


cdef void boosted_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil:
    """Gamma(shape), or Gamma(shape + 1) where the shape is under 1. They are never 0."""
    cdef Doubles d, c
    cdef Parameter p[2]
    if is_constant(shape, 1.0):
        standard_exponentials(job, out, n)
        return
    p[0] = derive(_d_of_shape, shape, ZERO, ZERO, d, n)
    p[1] = derive(_c_of_d, p[0], ZERO, ZERO, c, n)
    until_accepted(job, marsaglia_tsang_attempt, p, 2, out, n)


cdef inline vf _where_boosted(vf e, vf shape, vf b) noexcept nogil:
    return choose(less(shape, 1.0), e, 0.0)


cdef bint boost_exponentials(Job* job, Parameter shape, double* e, Py_ssize_t n) noexcept nogil:
    """The E of each boosted shape and 0 for the others. Returns False, writing none, if none is."""
    cdef Py_ssize_t i = 0
    while not lane_bits(less(at(shape, i), 1.0)) & first_lanes(n - i):
        i += LANES
        if i >= n or shape.mask == 0:
            return False
    standard_exponentials(job, e, n)
    if shape.mask:
        apply(_where_boosted, shape, ZERO, e, n)
    return True


cdef inline vf _decayed(vf x, vf e, vf rate) noexcept nogil:
    return x * vexp(-e * rate)


cdef inline vmask _decay_domain(vf x, vf e, vf rate) noexcept nogil:
    return is_moderate(-e * rate)


cdef inline vf _quick_decayed(vf x, vf e, vf rate) noexcept nogil:
    return x * exp_moderate(-e * rate)


cdef void decay(Parameter e, Parameter rate, double* x, Py_ssize_t n) noexcept nogil:
    """x *= exp(-e * rate)"""
    apply_long(_decayed, _decay_domain, _quick_decayed, e, rate, x, n)


cdef void standard_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles e, rates
    boosted_gammas(job, shape, out, n)
    if boost_exponentials(job, shape, e, n):
        decay(varying(e), reciprocal(shape, rates, n), out, n)


cdef api void gamma_marsaglia_tsang(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (shape, scale)"""
    standard_gammas(job, p[0], out, n)
    multiply(p[1], out, n)


cdef inline vf _minus_quotient(vf x, vf e, vf shape) noexcept nogil:
    return x - e / shape


cdef api void log_gamma(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (shape)"""
    cdef Doubles e
    boosted_gammas(job, p[0], out, n)
    take_logs(out, n)
    if boost_exponentials(job, p[0], e, n):
        apply(_minus_quotient, varying(e), p[0], out, n)
