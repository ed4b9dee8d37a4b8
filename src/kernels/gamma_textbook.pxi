# p = (shape, scale). These take uniforms in order, and their cost grows with the shape a.
#   exponential_rejection, for a >= 1: Fishman (1976). Two uniforms per trial, about sqrt(a) trials.
#   ratio_of_uniforms, for a >= 1: two uniforms per trial, about sqrt(a) trials.
#   decomposition: floor(a) uniforms for an Erlang variate, then GS for the fractional part.

cdef inline vmask fishman_trial(
    const Parameter* p, Py_ssize_t i, vf u1, vf u2, vf* x
) noexcept nogil:
    cdef vf a = at(p[0], i), y = -vlog1p(-positive(u1))
    x[0] = a * y
    return less(log_positive(positive(u2)), (a - 1.0) * (1.0 - y + log_positive(y)))


cdef api void gamma_exponential_rejection(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    in_order(job, fishman_trial, p, 1, out, n)
    multiply(p[1], out, n)


cdef inline vf _positive_mode(vf a, vf unused, vf b) noexcept nogil:
    return maximum(a - 1.0, 1e-100)


cdef inline vf _rectangle_slope(vf mode, vf a, vf b) noexcept nogil:
    """The rectangle's height over its width. Each alone overflows from a = 301."""
    return (mode + 2.0) * vexp(0.5 * mode * vlog1p(splat(2.0) / mode) - 1.0)


cdef inline vmask gamma_ratio_trial(
    const Parameter* p, Py_ssize_t i, vf u1, vf u2, vf* x
) noexcept nogil:
    """p = (mode, slope)"""
    cdef vf mode = at(p[0], i)
    u1 = positive(u1)
    x[0] = at(p[1], i) * positive(u2) / u1
    return less(2.0 * log_positive(u1), mode * log_positive(x[0] / mode) - (x[0] - mode))


cdef api void gamma_ratio_of_uniforms(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles modes, slopes
    cdef Parameter rectangle[2]
    rectangle[0] = derive(_positive_mode, p[0], ZERO, ZERO, modes, n)
    rectangle[1] = derive(_rectangle_slope, rectangle[0], ZERO, ZERO, slopes, n)
    in_order(job, gamma_ratio_trial, rectangle, 2, out, n)
    multiply(p[1], out, n)


cdef double sum_of_exponentials(Job* job, Py_ssize_t count) noexcept nogil:
    """-log of the product of 1 - u, taken before the product can underflow."""
    cdef double total = 0.0, product = 1.0
    cdef Py_ssize_t _
    for _ in range(count):
        product *= 1.0 - draw_uniform(job)
        if product < 1e-280:
            total -= log(product)
            product = 1.0
    made_progress(job)
    return total - log(product)


cdef api void gamma_decomposition(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef double fraction[8]
    cdef double remainder[1 + PAD]
    cdef Parameter small = Parameter(&fraction[0], 0)
    cdef Py_ssize_t i, whole
    for i in range(n):
        if job.status != RUNNING:
            return
        whole = <Py_ssize_t>value(p[0], i)
        out[i] = sum_of_exponentials(job, whole)
        if value(p[0], i) > whole:
            store(fraction, splat(value(p[0], i) - whole))
            gs(job, &small, remainder, 1)
            out[i] += remainder[0]
    store(out + n, splat(1.0))
    multiply(p[1], out, n)
