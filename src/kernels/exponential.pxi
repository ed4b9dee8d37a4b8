# p = (scale).
#   ziggurat: see ziggurat.pxi.
#   inversion: one uniform.
#   decomposition: into a rectangle, a wedge and a tail. 2.63 uniforms on average.

cdef inline vf exponential_quantile(vf u, vf a, vf b) noexcept nogil:
    return 0.0 - vlog1p(-u)


cdef void inverted_exponentials(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)
    apply(exponential_quantile, ZERO, ZERO, out, n)


cdef api void exponential_ziggurat(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    multiply(p[0], out, n)


cdef api void exponential_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    inverted_exponentials(job, out, n)
    multiply(p[0], out, n)


cdef double exponential_wedge(Job* job) noexcept nogil:
    """The least of N uniforms, where P(N = k) = 1 / (k! (e - 2)) for k >= 2."""
    cdef double u = draw_uniform(job), mass = 0.5 / (M_E - 2.0)
    cdef double least = draw_uniform(job)
    cdef int k = 2
    while True:
        least = min(least, draw_uniform(job))
        if u < mass or mass < UNIT_53:
            return least
        u -= mass
        k += 1
        mass /= k


cdef api void exponential_decomposition(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Indices in_tail
    cdef Doubles tails
    cdef Py_ssize_t i, m = 0
    cdef double u
    for i in range(n):
        u = draw_uniform(job)
        if fabs(u - 0.5) < 0.5 - 1.0 / M_E:
            out[i] = exponential_wedge(job)
        else:
            out[i] = tails[m] = draw_uniform(job)
            in_tail[m] = <int32_t>i
            m += u > 0.5
    store(tails + m, splat(0.5))
    apply(exponential_quantile, ZERO, ZERO, tails, m)
    relocate(ONE, ONE, tails, m)
    put(tails, in_tail, m, out)
    store(out + n, splat(1.0))
    multiply(p[0], out, n)
