# Inversion by sequential search from 0, for Poisson, binomial and hypergeometric laws of small
# mean. One word per value.

cdef enum:
    SMALL_MEAN = 16
    SEARCH_END = 80  # less than 1e-29 of the mass lies beyond


cdef inline vmask has_small_mean(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(at(p[0], i), <double>SMALL_MEAN)


cdef Py_ssize_t search_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (log f(0), a, da, b, c), with f(k + 1) / f(k) = (a - da k) / (k + 1) (b - k) / (c + k).

    The last factor is left out if c is ZERO. A uniform that rounding leaves above the sum of all
    the probabilities is rejected.
    """
    cdef bint has_last_factor = not is_constant(p[4], 0.0)
    cdef Py_ssize_t i = 0, m = 0
    cdef int searching, _
    cdef double k
    cdef vf u, f, a, da, ratio
    cdef vu count
    draw_words(job, <uint64_t*>out, n)
    while i < n:
        f, a, da = vexp(at(p[0], i)), at(p[1], i), at(p[2], i)
        u = open_uniforms(load_words(out + i)) - f
        count = splat_word(<uint64_t>0)
        k = 0.0
        while True:
            searching = lane_bits(at_most(0.0, u)) & first_lanes(n - i)
            if not searching or k == SEARCH_END:
                break
            for _ in range(4):
                count += ~as_words(u) >> 63
                ratio = (a - da * k) * (1.0 / (k + 1.0))
                if has_last_factor:
                    ratio = ratio * (at(p[3], i) - k) / (at(p[4], i) + k)
                f = f * ratio
                u = u - f
                k += 1.0
        store_words(out + i, count)
        m += collect(rejected + m, i, searching)
        i += LANES
    return m


cdef void sequential_search(
    Job* job, Parameter log_first, Parameter a, Parameter da, Parameter b, Parameter c,
    double* out, Py_ssize_t n,
) noexcept nogil:
    cdef Parameter p[5]
    p[:] = [log_first, a, da, b, c]
    until_accepted(job, search_attempt, p, 5, out, n)
