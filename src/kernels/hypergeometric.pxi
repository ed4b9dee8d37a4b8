# p = (ngood, nbad, nsample).
#   By default the rarer kind is counted in the smaller of the sample and the rest, by an alias
#   table, sequential search or transformed rejection.
#   urn: one uniform u for each item drawn, which is good if u (items left) < (good items left).

cdef api bint sample_fits(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return integer(p[2], i) <= integer(p[0], i) + integer(p[1], i)


cdef inline vf _lesser_kind(vf good, vf bad, vf b) noexcept nogil:
    return minimum(to_doubles(as_words(good)), to_doubles(as_words(bad)))


cdef inline vf _lesser_part(vf good, vf bad, vf sample) noexcept nogil:
    return _lesser_kind(sample, as_doubles(as_words(good) + as_words(bad) - as_words(sample)), bad)


cdef inline vf _population(vf good, vf bad, vf b) noexcept nogil:
    """An empty one counts as 1, so that it can divide."""
    return maximum(to_doubles(as_words(good) + as_words(bad)), 1.0)


cdef inline vf _expected(vf kind, vf part, vf population) noexcept nogil:
    return kind * part / population


cdef inline vf _one_more_than_neither(vf kind, vf part, vf population) noexcept nogil:
    return (population - kind - part) + 1.0


cdef inline vf _surprise_at_no_item(vf kind, vf part, vf rest) noexcept nogil:
    """-log of Gamma(rest + kind) Gamma(rest + part) / (Gamma(rest) Gamma(whole))"""
    cdef vf whole = rest + kind + part
    return -(
        (whole - 0.5) * vlog1p(kind * part / (rest * whole))
        - (kind * vlog1p(part / rest) + part * vlog1p(kind / rest))
        + (whole_stirling_error(rest + kind) - whole_stirling_error(rest))
        + (whole_stirling_error(rest + part) - whole_stirling_error(whole))
    )


cdef void small_hypergeometrics(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (mean, kind, part, population)"""
    cdef Doubles logs, buffer
    cdef Parameter rest = derive(_one_more_than_neither, p[1], p[2], p[3], buffer, n)
    sequential_search(
        job, derive(_surprise_at_no_item, p[1], p[2], rest, logs, n), p[1], ONE, p[2], rest, out, n
    )


cdef inline vf _expected_neither(vf kind, vf part, vf population) noexcept nogil:
    return _expected(population - kind, population - part, population)


cdef void large_hypergeometrics(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (mean, kind, part, population)"""
    cdef Doubles second, third, fourth, s
    cdef Parameter neither = derive(_expected_neither, p[1], p[2], p[3], fourth, n)
    transformed_rejection(
        job, p[0], less_product(p[1], p[0], ONE, second, n),
        less_product(p[2], p[0], ONE, third, n), neither,
        root_of_product(derive(_expected, p[0], neither, p[3], s, n), ONE, s, n), out, n,
    )


cdef void count_good(const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """From the counts of the rarer kind in the smaller part."""
    cdef Py_ssize_t i = 0
    cdef vu good, bad, sample, count
    cdef vmask counted_bad
    while i < n:
        good, bad, sample = as_words(at(p[0], i)), as_words(at(p[1], i)), as_words(at(p[2], i))
        counted_bad = below(bad, good)
        count = load_words(out + i)
        count = choose_words(
            below(good + bad - sample, sample), choose_words(counted_bad, bad, good) - count, count
        )
        store_words(out + i, choose_words(counted_bad, sample - count, count))
        i += LANES


cdef void draw_hypergeometrics(
    Job* job, const Parameter* p, Py_ssize_t budget, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles means, kinds, parts, populations
    cdef Parameter q[4]
    q[1] = derive(_lesser_kind, p[0], p[1], ZERO, kinds, n)
    q[2] = derive(_lesser_part, p[0], p[1], p[2], parts, n)
    q[3] = derive(_population, p[0], p[1], ZERO, populations, n)
    q[0] = derive(_expected, q[1], q[2], q[3], means, n)
    cdef double mean = means[0], kind = kinds[0], part = parts[0], whole = populations[0]
    cdef Recurrence law = Recurrence(
        a=kind, da=-1, b=part, db=-1, c=whole - kind - part + 1.0, dc=1, limit=0, centre=mean,
        variance=mean * (1.0 - kind / whole) * (1.0 - part / whole),
    )
    if not (budget and draw_tabulated(job, law, 0, budget, out, n)):
        by_regime(job, has_small_mean, small_hypergeometrics, large_hypergeometrics, q, 4, out, n)
    count_good(p, out, n)


cdef inline void hypergeometrics(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hypergeometrics(job, p, 0, out, n)


cdef api void hypergeometric(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hypergeometrics(job, p, table_budget(job, p, 3), out, n)


cdef api void hypergeometric_urn(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Supply uniforms
    cdef int64_t good, items, _, left = sum_of_integers(p[2], n)
    cdef Py_ssize_t i
    open_supply(&uniforms, job, NULL)
    for i in range(n):
        if job.status != RUNNING:
            return
        good = integer(p[0], i)
        items = good + integer(p[1], i)
        for _ in range(integer(p[2], i)):
            good -= <int64_t>(supplied(&uniforms, left) * <double>items) < good
            items -= 1
            left -= 1
        (<int64_t*>out)[i] = integer(p[0], i) - good
        made_progress(job)
