# Inversion by sequential search from 0, for Poisson, binomial and hypergeometric laws of small
# mean. One word per value.

cdef enum:
    SMALL_MEAN = 16
    SEARCH_END = 80  # less than 1e-29 of the mass lies beyond

cdef extern from *:
    """
    #define FOUR(k) 1.0 / (k), 1.0 / (k + 1), 1.0 / (k + 2), 1.0 / (k + 3)
    #define TWENTY(k) FOUR(k), FOUR(k + 4), FOUR(k + 8), FOUR(k + 12), FOUR(k + 16)
    static const double RECIPROCALS[80] = {TWENTY(1), TWENTY(21), TWENTY(41), TWENTY(61)};
    """
    const double RECIPROCALS[SEARCH_END]  # of 1, 2, ...


cdef inline vmask has_small_mean(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(at(p[0], i), <double>SMALL_MEAN)


cdef Py_ssize_t search_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (f(0), a, da, b, c), with f(k + 1) / f(k) = (a - da k) / (k + 1) (b - k) / (c + k).

    The last factor is left out if c is ZERO. A uniform that rounding leaves above the sum of all
    the probabilities is rejected.
    """
    cdef Parameter b = p[3], c = p[4]
    cdef bint has_last_factor = not is_constant(c, 0.0)
    cdef Py_ssize_t steps, i = 0, m = 0
    cdef int searching, _
    cdef vf u, f, k, a, da, ratio
    cdef vu idle_steps
    draw_words(job, <uint64_t*>out, n)
    while i < n:
        f, a, da = at(p[0], i), at(p[1], i), at(p[2], i)
        u = open_uniforms(load_words(out + i)) - f
        steps, k, idle_steps = 0, splat(0.0), splat_word(<uint64_t>0)
        while True:
            searching = lane_bits(at_most(0.0, u)) & first_lanes(n - i)
            if not searching or steps == SEARCH_END:
                break
            for _ in range(4):
                idle_steps += as_words(u) >> 63
                ratio = (a - da * k) * RECIPROCALS[steps]
                if has_last_factor:
                    ratio = ratio * (at(b, i) - k) / (at(c, i) + k)
                f = f * ratio
                u = u - f
                k = k + 1.0
                steps += 1
        store_words(out + i, <uint64_t>steps - idle_steps)
        m += collect(rejected + m, i, searching)
        i += LANES
    return m


cdef inline vf _exp_of_minus(vf x, vf a, vf b) noexcept nogil:
    return vexp(-x)


cdef Parameter exp_of_minus(Parameter x, double* buffer, Py_ssize_t n) noexcept nogil:
    return derive(_exp_of_minus, x, ZERO, ZERO, buffer, n)


cdef void sequential_search(
    Job* job, Parameter surprise, Parameter a, Parameter da, Parameter b, Parameter c,
    double* out, Py_ssize_t n,
) noexcept nogil:
    """`surprise` is -log f(0)."""
    cdef Doubles buffer
    cdef Parameter p[5]
    p[:] = [exp_of_minus(surprise, buffer, n), a, da, b, c]
    until_accepted(job, search_attempt, p, 5, out, n)
