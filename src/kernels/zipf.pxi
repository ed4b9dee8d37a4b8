# p = (a). As in NumPy, the law is conditioned on fitting an int64.
#
# Devroye's (1986) rejection from the whole part of a Pareto variate of shape s = a - 1, here for
# the values from any m >= 1. Two words per trial, at most 1.45 trials. With many draws, an alias
# table holds the values under m, and one more entry for the whole of the hat.

cdef enum:
    LARGEST_ZIPF_TABLE = 1 << 11
    DRAWS_PER_ZIPF_ENTRY = 16


cdef inline vf _pareto_shape(vf a, vf unused, vf b) noexcept nogil:
    """Beyond the bound, P(X > 1) is under 1e-300."""
    return minimum(a - 1.0, 1000.0)


cdef vf hat_over_law(vf k, vf s, vf b) noexcept nogil:
    """(k**-s - (k + 1)**-s) / k**-a, which rises with k."""
    return -k * vexpm1(-s * vlog1p(splat(1.0) / k))


cdef inline vf _share_that_fits(vf m, vf s, vf b) noexcept nogil:
    return -vexpm1(s * vlog(m * (1.0 / INT64_END)))


cdef Py_ssize_t zipf_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (s, m, the share of the Pareto law that fits, hat_over_law(m))"""
    cdef Words words
    cdef Py_ssize_t i = 0, m = 0
    cdef vf k, spacing
    cdef vu word
    cdef vmask accepted
    draw_words(job, <uint64_t*>out, n)
    draw_words(job, words, n)
    while i < n:
        k = vlog1p(-open_uniforms(load_words(out + i)) * at(p[2], i))
        store(out + i, vfloor(at(p[1], i) * vexp(-k / at(p[0], i))))
        i += LANES
    i = 0
    while i < n:
        k, word = load(out + i), load_words(words + i)
        accepted = equal(k, at(p[1], i))
        if ~lane_bits(accepted) & first_lanes(n - i):
            accepted = less(open_uniforms(word) * hat_over_law(k, at(p[0], i), k), at(p[3], i))
        m += collect(rejected + m, i, lane_bits(accepted & less(k, INT64_END)) ^ ALL_LANES)
        # Past 2**53 the doubles skip integers. Bits that the test left unused fill the gaps.
        spacing = as_doubles(as_words(k) & EXPONENT_BITS) * DBL_EPSILON
        store(out + i, as_count(k, vfloor(spacing * small_to_doubles(word & 1023) * (1.0 / 1024))))
        i += LANES
    return m


cdef Py_ssize_t tabulated_zipf_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef Indices in_hat
    cdef Doubles values
    cdef Py_ssize_t i = 0, count = 0, m
    draw_kept(job, out, n)
    while i < n:
        count += collect(
            in_hat + count, i, lane_bits(equal(small_to_doubles(load_words(out + i)), at(p[1], 0)))
        )
        i += LANES
    count = within(in_hat, count, n)
    if count == 0:
        return 0
    m = within(rejected, zipf_attempt(job, p, values, count, rejected), count)
    put(values, in_hat, count, out)
    for i in range(m):
        rejected[i] = in_hat[rejected[i]]
    return m


cdef void keep_zipf_table(Job* job, const Parameter* p) noexcept nogil:
    cdef double weights[LARGEST_ZIPF_TABLE + PAD]
    cdef double exponent[8]
    cdef Py_ssize_t k, m = <Py_ssize_t>value(p[1], 0)
    for k in range(m):
        weights[k] = k + 1
    store(exponent, -1.0 - at(p[0], 0))
    take_logs(weights, m)
    exponentiate(Parameter(&exponent[0], 0), weights, m)
    weights[m - 1] *= m * value(p[2], 0) / value(p[3], 0)
    keep_alias_table(job, weights, m, 1)


cdef api void zipf(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles shapes, shares, bounds
    cdef double start[8]
    cdef Parameter q[4]
    cdef bint tabulated = table_budget(job, p, 1) > 0
    cdef Py_ssize_t m = min(alias_slots(job.total // DRAWS_PER_ZIPF_ENTRY), LARGEST_ZIPF_TABLE)
    store(start, splat(<double>m if tabulated else 1.0))
    q[0] = derive(_pareto_shape, p[0], ZERO, ZERO, shapes, n)
    q[1] = Parameter(&start[0], 0)
    q[2] = derive(_share_that_fits, q[1], q[0], ZERO, shares, n)
    q[3] = derive(hat_over_law, q[1], q[0], ZERO, bounds, n)
    if tabulated and job.memory == NULL:
        keep_zipf_table(job, q)
    if job.status == RUNNING:
        until_accepted(job, tabulated_zipf_attempt if tabulated else zipf_attempt, q, 4, out, n)
