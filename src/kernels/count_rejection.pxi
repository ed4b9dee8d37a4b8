# Hoermann's (1993) transformed rejection, for Poisson, binomial and hypergeometric laws whose mean
# is not small. Two words per trial, 1.13 to 1.4 trials.
#
# Each of these laws is that of the first of 1, 2 or 4 independent Poisson cells, given their
# margins: as the first rises by d from its mean, the second and third fall by d and the fourth
# rises. So one hat, in s = (sum of 1 / mean)**-1/2, serves all three. Its constants are ours, and
# hold when the first mean is the least and at least SMALL_MEAN.

cdef extern from *:
    """
    static const double STIRLING_ERRORS[9] = {
        0.08106146679532726, 0.0413406959554093, 0.02767792568499834, 0.020790672103765093,
        0.016644691189821193, 0.013876128823070748, 0.01189670994589177, 0.010411265261972096,
        0.009255462182712733,
    };
    """
    const double STIRLING_ERRORS[9]  # at 1, 2, ..., 9


cdef inline vf whole_stirling_error(vf x) noexcept nogil:
    """`stirling_error` for x within rounding of a whole number."""
    cdef vf error = stirling_series(x)
    cdef int k
    if lane_bits(less(x, 9.5)):
        for k in range(8, -1, -1):
            error = choose(less(x, k + 1.5), STIRLING_ERRORS[k], error)
    return error


cdef inline vf log_cell(vf mean, vf d) noexcept nogil:
    """The log of sqrt(2 pi mean) P(Poisson(mean) = mean + d), with no cancellation."""
    cdef vf x = mean + (d + 1.0)
    cdef vmask possible = less(0.5, x)
    cdef vf v = choose(possible, (d + 1.0) / mean, 0.0)
    cdef vf log_ratio = vlog1p(v)
    cdef vf series = v * v * degree_6(
        v, 1.0 / 2, -1.0 / 6, 1.0 / 12, -1.0 / 20, 1.0 / 30, -1.0 / 42, 1.0 / 56
    )
    cdef vf deviance = choose(less(absolute(v), 1.0 / 128), series, (1.0 + v) * log_ratio - v)
    return choose(
        possible, 0.5 * log_ratio - mean * deviance - whole_stirling_error(x), -INFINITY
    )


cdef void subtract_log_cell(
    Parameter mean, double sign, const double* d, double* x, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0
    while i < n:
        store(x + i, load(x + i) - log_cell(at(mean, i), sign * load(d + i)))
        i += LANES


cdef Py_ssize_t transformed_attempt(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """p = (the four means, s). The mean of a cell that the law lacks is ZERO."""
    cdef uint64_t words[2 * CHUNK + PAD]
    cdef Doubles deviations, heights
    cdef Subset cells
    cdef Py_ssize_t i = 0, doubtful = 0, m = 0
    cdef int bits, cell
    cdef vf s, a, b, u, v, edge, slope, inverse, whole, fraction, offset
    draw_words(job, words, 2 * n)
    while i < n:
        s = at(p[4], i)
        a, b = 0.062 * s - 0.045, 2.537 * s + 1.083
        u = one_to_two(load_words(words + i)) - 1.5
        v = open_uniforms(load_words(words + n + i)) * (2.82 * s + 1.4)
        edge = 0.5 - absolute(u)
        slope = a + b * (edge * edge)  # of the transformation, times edge**2
        inverse = splat(1.0) / (edge * slope)
        whole = vfloor(at(p[0], i))
        fraction = at(p[0], i) - whole
        offset = vfloor((2.0 * a * slope * inverse + b) * u + (fraction + 0.497))
        store(out + i, as_count(whole, offset))
        bits = lane_bits(less(edge, 0.08) | less(2.605 * s - 2.85, v)) & first_lanes(n - i)
        compress(deviations + doubtful, offset - fraction, bits)
        compress(heights + doubtful, v * edge * (edge * edge) * inverse, bits)
        doubtful += collect(rejected + doubtful, i, bits)
        i += LANES
    if doubtful == 0:
        return 0
    store(deviations + doubtful, splat(0.0))
    store(heights + doubtful, splat(1.0))
    take_logs(heights, doubtful)
    take(&cells, p, 4, rejected, doubtful)
    for cell in range(4):
        if not is_constant(p[cell], 0.0):
            subtract_log_cell(
                cells.p[cell], -1.0 if cell in (1, 2) else 1.0, deviations, heights, doubtful
            )
    for i in range(doubtful):
        rejected[m] = rejected[i]
        m += heights[i] > 0.0
    return m


cdef void transformed_rejection(
    Job* job, Parameter first, Parameter second, Parameter third, Parameter fourth, Parameter s,
    double* out, Py_ssize_t n,
) noexcept nogil:
    cdef Parameter p[5]
    p[:] = [first, second, third, fourth, s]
    until_accepted(job, transformed_attempt, p, 5, out, n)


cdef inline vf _root_of_product(vf x, vf factor, vf b) noexcept nogil:
    return vsqrt(x * factor)


cdef Parameter root_of_product(
    Parameter x, Parameter factor, double* buffer, Py_ssize_t n
) noexcept nogil:
    return derive(_root_of_product, x, factor, ZERO, buffer, n)


cdef inline vf _less_product(vf x, vf a, vf b) noexcept nogil:
    return x - a * b


cdef Parameter less_product(
    Parameter x, Parameter a, Parameter b, double* buffer, Py_ssize_t n
) noexcept nogil:
    """x - a b"""
    return derive(_less_product, x, a, b, buffer, n)
