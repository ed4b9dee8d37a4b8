# p = (lam).
#   By default an alias table, sequential search or transformed rejection.
#   product: uniforms are multiplied until they fall under exp(-lam). lam + 1 uniforms.
#   exponential_sum: the arrivals of a Poisson process in unit time. lam + 1 uniforms.
#   inversion: one uniform.

cdef inline Recurrence poisson_recurrence(double lam) noexcept nogil:
    return Recurrence(a=lam, da=0, b=1, db=0, c=1, dc=0, limit=0, centre=lam, variance=lam)


cdef void small_poissons(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    sequential_search(job, p[0], p[0], ZERO, ZERO, ZERO, out, n)


cdef void large_poissons(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles s
    transformed_rejection(job, p[0], ZERO, ZERO, ZERO, root_of_product(p[0], ONE, s, n), out, n)


cdef void poissons(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_regime(job, has_small_mean, small_poissons, large_poissons, p, 1, out, n)


cdef api void poisson(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, 1)
    if not (budget and draw_tabulated(job, poisson_recurrence(value(p[0], 0)), 0, budget, out, n)):
        poissons(job, p, out, n)


cdef api void poisson_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0, run = 1 if p[0].mask else n
    draw_uniforms(job, out, n)
    while i < n and job.status == RUNNING:
        invert(job, poisson_recurrence(value(p[0], i)), False, out + i, run)
        i += run


cdef api void poisson_product(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Parameter bound = exp_of_minus(p[0], buffer, n)
    cdef Supply uniforms
    cdef Py_ssize_t i
    cdef int64_t count
    cdef double product
    open_supply(&uniforms, job, NULL)
    for i in range(n):
        count, product = 0, supplied(&uniforms, n - i)
        while product >= value(bound, i):
            count += 1
            product *= supplied(&uniforms, n - i)
        (<int64_t*>out)[i] = count
        made_progress(job)


cdef api void poisson_exponential_sum(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Supply logs
    cdef Py_ssize_t i
    cdef int64_t count
    cdef double time
    open_supply(&logs, job, take_logs)
    for i in range(n):
        if job.status != RUNNING:
            return
        count, time = 0, -supplied(&logs, n - i)
        while time < value(p[0], i):
            count += 1
            time -= supplied(&logs, n - i)
        (<int64_t*>out)[i] = count
        made_progress(job)
