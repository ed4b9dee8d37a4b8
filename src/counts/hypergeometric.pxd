# The hypergeometric law. All algorithms but urn count the rarer kind in the smaller of the sample
# and the rest.
#   rejection: sequential search for a small mean, and otherwise transformed rejection.
#   urn: one uniform u for each item drawn, which is good if u (items left) < (good items left).
from libc.stdint cimport int64_t

from randlab._native.core.arithmetic cimport exp_of_minus
from randlab._native.core.job cimport (
    RUNNING, Doubles, Job, Kernel, Parameter, Predicate, made_progress,
)
from randlab._native.core.law cimport COUNT, MOST_TERMS, Declaration, Range
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport ONE, at, derive2, derive3, integer, value
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.counts.int64 cimport as_real, sum_of_integers
from randlab._native.counts.search cimport Steps, has_small_mean, sequential_search
from randlab._native.counts.supply cimport Supply, open_supply, supplied
from randlab._native.counts.tables cimport Recurrence, draw_tabulated, table_budget
from randlab._native.counts.transformed_rejection cimport (
    Cells, difference, transformed_rejection, whole_stirling_error,
)
from randlab._native.inversion.counts cimport CountLaw, invert_counts, way_of
from randlab._native.inversion.exact_sums cimport hypergeometric_law
from randlab._native.simd.elementary cimport vlog1p
from randlab._native.simd.vectors cimport (
    LANES, as_doubles, as_words, below, choose_words, load_words, maximum, minimum, store_words,
    to_doubles, vf, vmask, vsqrt, vu,
)

cdef extern from *:
    const double MOST_ITEMS "4e18"  # of one kind, so that two kinds add up within an int64

cdef struct Urn:
    Parameter good, bad, sample

cdef struct Reduced:
    Parameter mean, kind, part, population  # all real


cdef inline bint sample_fits(const Urn* p, Py_ssize_t i) noexcept nogil:
    return integer(p.sample, i) <= integer(p.good, i) + integer(p.bad, i)


cdef inline vf _lesser(vf a, vf b) noexcept nogil:
    return minimum(as_real(a), as_real(b))


cdef inline vf _lesser_part(vf good, vf bad, vf sample) noexcept nogil:
    return _lesser(sample, as_doubles(as_words(good) + as_words(bad) - as_words(sample)))


cdef inline vf _population(vf good, vf bad) noexcept nogil:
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


cdef inline void small(Job* job, const Reduced* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter rest = derive3(job, _one_more_than_neither, p.kind, p.part, p.population, n)
    cdef Steps steps = Steps(
        first=exp_of_minus(job, derive3(job, _surprise_at_no_item, p.kind, p.part, rest, n), n),
        a=p.kind, da=ONE, b=p.part, c=rest,
    )
    sequential_search(job, &steps, out, n)


cdef inline vf _expected_neither(vf kind, vf part, vf population) noexcept nogil:
    return _expected(population - kind, population - part, population)


cdef inline vf _deviation(vf mean, vf neither, vf population) noexcept nogil:
    return vsqrt(_expected(mean, neither, population))


cdef inline void large(Job* job, const Reduced* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter neither = derive3(job, _expected_neither, p.kind, p.part, p.population, n)
    cdef Cells cells = Cells(
        first=p.mean, second=derive2(job, difference, p.kind, p.mean, n),
        third=derive2(job, difference, p.part, p.mean, n), fourth=neither,
        s=derive3(job, _deviation, p.mean, neither, p.population, n),
    )
    transformed_rejection(job, &cells, out, n)


cdef inline void count_good(const Urn* p, double* out, Py_ssize_t n) noexcept nogil:
    """From the counts of the rarer kind in the smaller part."""
    cdef Py_ssize_t i
    cdef vu good, bad, sample, count
    cdef vmask counted_bad
    for i from 0 <= i < n by LANES:
        good, bad = as_words(at(p.good, i)), as_words(at(p.bad, i))
        sample = as_words(at(p.sample, i))
        counted_bad = below(bad, good)
        count = load_words(out + i)
        count = choose_words(
            below(good + bad - sample, sample), choose_words(counted_bad, bad, good) - count, count
        )
        store_words(out + i, choose_words(counted_bad, sample - count, count))


cdef inline Recurrence recurrence(const Reduced* p) noexcept nogil:
    cdef double mean = value(p.mean, 0), kind = value(p.kind, 0), part = value(p.part, 0)
    cdef double whole = value(p.population, 0)
    return Recurrence(
        a=kind, da=-1, b=part, db=-1, c=whole - kind - part + 1.0, dc=1, limit=0, centre=mean,
        variance=mean * (1.0 - kind / whole) * (1.0 - part / whole),
    )


cdef inline void within_budget(
    Job* job, const Urn* p, Py_ssize_t budget, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Reduced q
    q.kind = derive2(job, _lesser, p.good, p.bad, n)
    q.part = derive3(job, _lesser_part, p.good, p.bad, p.sample, n)
    q.population = derive2(job, _population, p.good, p.bad, n)
    q.mean = derive3(job, _expected, q.kind, q.part, q.population, n)
    if not (budget and draw_tabulated(job, recurrence(&q), 0, budget, out, n)):
        by_regime(job, <Regime>has_small_mean, <Kernel>small, <Kernel>large, &q, sizeof(q), out, n)
    count_good(p, out, n)


cdef inline void hypergeometrics(Job* job, const Urn* p, double* out, Py_ssize_t n) noexcept nogil:
    within_budget(job, p, 0, out, n)


cdef inline void by_alias(Job* job, const Urn* p, double* out, Py_ssize_t n) noexcept nogil:
    within_budget(job, p, table_budget(job, p, sizeof(Urn)), out, n)


cdef inline void by_urn(Job* job, const Urn* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles buffer
    cdef Supply uniforms = open_supply(job, NULL, buffer)
    cdef int64_t good, items, _, left = sum_of_integers(p.sample, n)
    cdef Py_ssize_t i
    for i in range(n):
        if job.status != RUNNING:
            return
        good = integer(p.good, i)
        items = good + integer(p.bad, i)
        for _ in range(integer(p.sample, i)):
            good -= <int64_t>(supplied(&uniforms, left) * <double>items) < good
            items -= 1
            left -= 1
        (<int64_t*>out)[i] = integer(p.good, i) - good
        made_progress(job)


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    hypergeometric_law(&law.sums, p[0].whole, p[1].whole, p[2].whole)
    law.way = way_of(&law.sums)


cdef inline void by_inversion(Job* job, const Urn* p, double* out, Py_ssize_t n) noexcept nogil:
    invert_counts(job, describe, p, sizeof(Urn), out, n)


cdef inline double bound(const double* p, bint upper) noexcept nogil:
    return min(p[0], p[2]) if upper else max(p[2] - p[1], 0.0)


cdef inline declare():
    items = Range(0, MOST_ITEMS, integer=True)
    law = Declaration("hypergeometric", discrete=True, ngood=items, nbad=items, nsample=COUNT)
    law.bounds = None, None
    law.bound = bound
    law.require(<Predicate>sample_fits, "nsample <= ngood + nbad")
    law.offer("rejection", <Kernel>hypergeometrics)
    law.offer("urn", <Kernel>by_urn).slowly().within("nsample", 0, MOST_TERMS)
    law.default = law.offer("alias", <Kernel>by_alias)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
