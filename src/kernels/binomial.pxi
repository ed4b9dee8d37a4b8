# p = (n, p), and p = (p) for Bernoulli.
#   By default the rarer outcome is counted, by an alias table, sequential search or transformed
#   rejection.
#   bernoulli_sum: n uniforms, each a success if it is under p.
#   inversion: one uniform.

cdef inline vf _under(vf u, vf p, vf b) noexcept nogil:
    return as_doubles(choose_words(less(u, p), <uint64_t>1, <uint64_t>0))


cdef api void bernoulli(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)
    apply(_under, p[0], ZERO, out, n)


cdef inline vf _bernoulli_quantile(vf u, vf p, vf b) noexcept nogil:
    return _under(1.0 - p, positive(u), b)


cdef api void bernoulli_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_uniforms(job, out, n)
    apply(_bernoulli_quantile, p[0], ZERO, out, n)


cdef inline Recurrence binomial_recurrence(const Parameter* p, Py_ssize_t i) noexcept nogil:
    cdef double trials = <double>integer(p[0], i), rarer = min(value(p[1], i), 1.0 - value(p[1], i))
    return Recurrence(
        a=trials, da=-1, b=rarer / (1.0 - rarer), db=0, c=1, dc=0, limit=0, centre=trials * rarer,
        variance=trials * rarer * (1.0 - rarer),
    )


cdef inline vf _surprise_at_none(vf trials, vf p, vf b) noexcept nogil:
    return -trials * vlog1p(-p)


cdef inline vf _odds(vf p, vf a, vf b) noexcept nogil:
    return p / (1.0 - p)


cdef void small_binomials(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (mean, trials, rarer)"""
    cdef Doubles logs, products, buffer
    cdef Parameter odds = derive(_odds, p[2], ZERO, ZERO, buffer, n)
    sequential_search(
        job, derive(_surprise_at_none, p[1], p[2], ZERO, logs, n),
        derive(_product, odds, p[1], ZERO, products, n), odds, ZERO, ZERO, out, n,
    )


cdef void large_binomials(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (mean, trials, rarer)"""
    cdef Doubles others, s
    transformed_rejection(
        job, p[0], less_product(p[1], p[0], ONE, others, n), ZERO, ZERO,
        root_of_product(less_product(p[0], p[0], p[2], s, n), ONE, s, n), out, n,
    )


cdef inline vf _rarer(vf p, vf a, vf b) noexcept nogil:
    return minimum(p, 1.0 - p)


cdef inline vf _successes(vf count, vf trials, vf p) noexcept nogil:
    return choose(less(0.5, p), as_doubles(as_words(trials) - as_words(count)), count)


cdef void count_successes(const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """From the counts of the rarer outcome."""
    if p[1].mask or value(p[1], 0) > 0.5:
        apply(_successes, p[0], p[1], out, n)


cdef void binomials(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles means, trials, rarer
    cdef Parameter q[3]
    q[1] = as_real(p[0], trials, n)
    q[2] = derive(_rarer, p[1], ZERO, ZERO, rarer, n)
    q[0] = derive(_product, q[1], q[2], ZERO, means, n)
    by_regime(job, has_small_mean, small_binomials, large_binomials, q, 3, out, n)
    count_successes(p, out, n)


cdef api void binomial(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, 2)
    if budget and draw_tabulated(job, binomial_recurrence(p, 0), 0, budget, out, n):
        count_successes(p, out, n)
    else:
        binomials(job, p, out, n)


cdef api bint binomial_is_narrow(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return binomial_recurrence(p, i).variance <= 1e8


cdef api void binomial_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0, run = n if all_scalar(p, 2) else 1
    draw_uniforms(job, out, n)
    while i < n and job.status == RUNNING:
        invert(job, binomial_recurrence(p, i), value(p[1], i) > 0.5, out + i, run)
        i += run
    count_successes(p, out, n)


cdef int64_t sum_of_integers(Parameter p, Py_ssize_t n) noexcept nogil:
    cdef int64_t total = 0
    cdef Py_ssize_t i
    for i in range(n):
        total += integer(p, i)
    return total


cdef api void binomial_bernoulli_sum(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Supply uniforms
    cdef int64_t count, _, left = sum_of_integers(p[0], n)
    cdef Py_ssize_t i
    open_supply(&uniforms, job, NULL)
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for _ in range(integer(p[0], i)):
            count += supplied(&uniforms, left) < value(p[1], i)
            left -= 1
        (<int64_t*>out)[i] = count
        made_progress(job)
