# The number of failures before success number n. p = (n, p). Counts stop at the largest int64.
#   By default an alias table, or gamma_poisson.
#   gamma_poisson: a Poisson variate whose mean is a gamma variate.
#   geometric_sum: n geometric variates by inversion, of one uniform each.
#   trials: n / p uniforms, each a success if it is under p.

cdef extern from *:
    const double LARGEST_MEAN "9.223372006484771e18"  # ten standard deviations under 2**63


cdef api bint failures_fit(const Parameter* p, Py_ssize_t i) noexcept nogil:
    cdef double successes = value(p[0], i), chance = value(p[1], i)
    if successes <= 1e9 and chance >= 1e-9:
        return True
    return not (1.0 - chance) / chance * (successes + 10.0 * sqrt(successes)) > LARGEST_MEAN


cdef api bint few_trials(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return first_is_whole(p, i) and value(p[0], i) <= 1e6 * value(p[1], i)


cdef inline vf _odds_against(vf p, vf a, vf b) noexcept nogil:
    return (1.0 - p) / p


cdef inline vf _at_most_largest(vf mean, vf a, vf b) noexcept nogil:
    return minimum(mean, LARGEST_MEAN)


cdef inline vf _saturated(vf count, vf mean, vf b) noexcept nogil:
    return saturated(mean, count)


cdef api void negative_binomial_gamma_poisson(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles means, buffer
    standard_gammas(job, p[0], means, n)
    multiply(derive(_odds_against, p[1], ZERO, ZERO, buffer, n), means, n)
    cdef Parameter mean = derive(_at_most_largest, varying(means), ZERO, ZERO, buffer, n)
    poissons(job, &mean, out, n)
    apply(_saturated, varying(means), ZERO, out, n)


cdef api void negative_binomial(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, 2)
    cdef Recurrence law = failures_recurrence(value(p[0], 0), value(p[1], 0))
    if not (budget and draw_tabulated(job, law, 0, budget, out, n)):
        negative_binomial_gamma_poisson(job, p, out, n)


cdef void take_exponential_quantiles(double* u, Py_ssize_t n) noexcept nogil:
    rates_of(varying(u), u, n)


cdef api void negative_binomial_geometric_sum(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Parameter rate = rates_of(p[1], buffer, n)
    cdef Supply exponentials
    cdef int64_t left
    cdef uint64_t count
    cdef double trials
    cdef Py_ssize_t i
    open_supply(&exponentials, job, take_exponential_quantiles)
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for left in range(<int64_t>value(p[0], i), 0, -1):
            trials = ceil(supplied(&exponentials, left + n - 1 - i) / value(rate, i))
            count += <uint64_t>min(max(trials, 1.0), INT64_END) - 1
            count = min(count, <uint64_t>INT64_MAX)
        (<uint64_t*>out)[i] = count
        made_progress(job)


cdef api void negative_binomial_trials(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Supply uniforms
    cdef int64_t count, left
    cdef Py_ssize_t i
    open_supply(&uniforms, job, NULL)
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for left in range(<int64_t>value(p[0], i), 0, -1):
            while supplied(&uniforms, left + n - 1 - i) >= value(p[1], i):
                count += 1
            made_progress(job)
        (<int64_t*>out)[i] = count
