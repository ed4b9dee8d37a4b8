# p = (a, b).
#   gamma_ratio: X / (X + Y) for two gamma variates, also where both would underflow.
#   uniform_rejection, for a, b >= 1: two uniforms per trial, and as many trials as the density's
#   peak is high.

cdef struct SplitGamma:
    Doubles core  # the variate is core * exp(-e / shape)
    Doubles e
    bint boosted  # otherwise every e is 0, and none is written


cdef void draw_split(Job* job, Parameter shape, SplitGamma* gamma, Py_ssize_t n) noexcept nogil:
    boosted_gammas(job, shape, gamma.core, n)
    gamma.boosted = boost_exponentials(job, shape, gamma.e, n)


cdef inline vf _boost_rate(vf shape, vf other, vf unused) noexcept nogil:
    # If both are this small, only their ratio matters. Rescaled, one rate at most overflows.
    return choose(less(maximum(shape, other), 1e-200), 1e-100, 1.0) / shape


cdef void share_boost(
    const SplitGamma* x, Parameter a, SplitGamma* y, Parameter b, Py_ssize_t n
) noexcept nogil:
    """Rescale y.core so that x.core / y.core is the ratio of the two variates."""
    cdef Doubles a_rates, b_rates, exponent
    cdef Py_ssize_t i
    if not (x.boosted or y.boosted):
        return
    cdef Parameter a_rate = derive(_boost_rate, a, b, ZERO, a_rates, n)
    cdef Parameter b_rate = derive(_boost_rate, b, a, ZERO, b_rates, n)
    cdef Parameter ex = varying(x.e) if x.boosted else ZERO
    cdef Parameter ey = varying(y.e) if y.boosted else ZERO
    for i in range(vectors(n)):
        store(
            exponent + i * LANES,
            at(ey, i * LANES) * at(b_rate, i * LANES) - at(ex, i * LANES) * at(a_rate, i * LANES),
        )
    decay(varying(exponent), ONE, y.core, n)


cdef inline vf _share_of_sum(vf x, vf y, vf unused) noexcept nogil:
    x = 0.5 * minimum(x, DBL_MAX)
    return x / (x + 0.5 * y)


cdef api void beta_gamma_ratio(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef SplitGamma x, y
    draw_split(job, p[0], &x, n)
    draw_split(job, p[1], &y, n)
    share_boost(&x, p[0], &y, p[1], n)
    derive(_share_of_sum, varying(x.core), varying(y.core), ZERO, out, n)


cdef inline vf _log_of_peak(vf a, vf b, vf unused) noexcept nogil:
    """The largest value of (a - 1) log x + (b - 1) log(1 - x)."""
    a, b = maximum(a - 1.0, 1e-100), maximum(b - 1.0, 1e-100)
    return -a * vlog1p(b / a) - b * vlog1p(a / b)


cdef inline vmask beta_trial(const Parameter* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil:
    """p = (a, b, log of the peak)"""
    cdef vf log_f = (at(p[0], i) - 1.0) * log_positive(positive(u1))
    log_f += (at(p[1], i) - 1.0) * log_positive(1.0 - u1)
    x[0] = u1
    return at_most(log_positive(positive(u2)), log_f - at(p[2], i))


cdef api void beta_uniform_rejection(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles peaks
    cdef Parameter q[3]
    q[0], q[1], q[2] = p[0], p[1], derive(_log_of_peak, p[0], p[1], ZERO, peaks, n)
    in_order(job, beta_trial, q, 3, out, n)
