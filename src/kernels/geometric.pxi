# The number of trials up to the first success. p = (p). Counts stop at the largest int64.
#   By default an alias table, or an exponential variate in units of the rate -log(1 - p).
#   inversion: one uniform.
# Logarithmic series: an alias table, or a geometric variate whose p is (1 - p)**U (Kemp 1981).

cdef enum:
    BLOCK = 1 << 30  # trials


cdef inline vf _rate(vf p, vf a, vf b) noexcept nogil:
    return -vlog1p(-p)


cdef Parameter rates_of(Parameter p, double* buffer, Py_ssize_t n) noexcept nogil:
    return derive(_rate, p, ZERO, ZERO, buffer, n)


cdef inline vf _trials_within(vf e, vf scale, vf b) noexcept nogil:
    return as_doubles(small_to_words(vfloor(e * scale) + 1.0))


cdef void short_geometrics(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (rate)"""
    cdef Doubles scales
    standard_exponentials(job, out, n)
    apply(_trials_within, reciprocal(p[0], scales, n), ZERO, out, n)


cdef inline vf _trials_by_blocks(vf e, vf u, vf rate) noexcept nogil:
    cdef vf whole = vfloor(e / (rate * <double>BLOCK)) * <double>BLOCK
    cdef vf rest = vfloor(-vlog1p(u * vexpm1(rate * -<double>BLOCK)) / rate)
    rest = minimum(rest + 1.0, <double>BLOCK)
    return saturated(whole + rest, as_count(whole, rest))


cdef void long_geometrics(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (rate). One double cannot reach every count, so a second gives the place in a block."""
    cdef Doubles u
    standard_exponentials(job, out, n)
    draw_words(job, <uint64_t*>u, n)
    apply(_open_uniform, ZERO, ZERO, u, n)
    apply(_trials_by_blocks, varying(u), p[0], out, n)


cdef inline vf _open_uniform(vf word, vf a, vf b) noexcept nogil:
    return open_uniforms(as_words(word))


cdef inline vmask ends_within_blocks(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(1.0 / BLOCK, at(p[0], i))


cdef void geometrics(Job* job, Parameter p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles buffer
    cdef Parameter rate = rates_of(p, buffer, n)
    by_regime(job, ends_within_blocks, short_geometrics, long_geometrics, &rate, 1, out, n)


cdef inline Recurrence failures_recurrence(double successes, double p) noexcept nogil:
    """The negative binomial law. The variance is raised to allow for its long tail."""
    cdef double q = 1.0 - p
    return Recurrence(
        a=successes, da=1, b=q, db=0, c=1, dc=0, limit=q, centre=successes * q / p,
        variance=(successes + 4.0) * q / p / p,
    )


cdef api void geometric(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, 1) // 8  # a table has little to save here
    if budget and draw_tabulated(job, failures_recurrence(1, value(p[0], 0)), 1, budget, out, n):
        return
    geometrics(job, p[0], out, n)


cdef inline vf geometric_quantile(vf e, vf rate, vf b) noexcept nogil:
    """At the uniform whose exponential quantile is e."""
    cdef vf trials = maximum(-vfloor(-e / rate), 1.0)
    return saturated(trials, as_count(trials, splat(0.0)))


cdef api void geometric_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles rates
    inverted_exponentials(job, out, n)
    apply(geometric_quantile, rates_of(p[0], rates, n), ZERO, out, n)


cdef api void logseries(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles rates, chances
    cdef Py_ssize_t budget = table_budget(job, p, 1)
    cdef double q = value(p[0], 0)
    cdef Recurrence law = Recurrence(
        a=q, da=q, b=1, db=1, c=2, dc=1, limit=q, centre=0, variance=4.0 * q / (1 - q) / (1 - q)
    )
    if budget and draw_tabulated(job, law, 1, budget, out, n):
        return
    draw_uniforms(job, chances, n)
    multiply(rates_of(p[0], rates, n), chances, n)
    geometrics(job, exp_of_minus(varying(chances), chances, n), out, n)
