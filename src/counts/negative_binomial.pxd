# The number of failures before success number n. Counts stop at the largest int64.
#   gamma_poisson: a Poisson variate whose mean is a gamma variate.
#   geometric_sum: n geometric variates by inversion, of one uniform each.
#   trials: n / p uniforms, each a success if it is under p.
from libc.math cimport INFINITY, ceil, sqrt
from libc.stdint cimport INT64_MAX, int64_t, uint64_t

from randlab._native.continuous.marsaglia_tsang cimport standard_gammas
from randlab._native.core.arithmetic cimport multiply, take_exponential_quantiles
from randlab._native.core.job cimport (
    RUNNING, Doubles, Job, Kernel, Parameter, Predicate, borrow, made_progress,
)
from randlab._native.core.law cimport MOST_TERMS, POSITIVE, POSITIVE_PROBABILITY, Declaration
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport apply2, at, derive1, is_whole, value, varying
from randlab._native.counts.geometric cimport failures_recurrence, rates_of
from randlab._native.counts.int64 cimport INT64_END, LARGEST_MEAN, saturated
from randlab._native.counts.poisson cimport poissons
from randlab._native.counts.supply cimport Supply, open_supply, supplied
from randlab._native.counts.tables cimport draw_tabulated, table_budget
from randlab._native.inversion.counts cimport EXPANSION, FORMULA, SUMS, CountLaw, way_of
from randlab._native.inversion.exact_sums cimport is_nearly_normal, negative_binomial_law
from randlab._native.inversion.long_tails cimport long_negative_binomial
from randlab._native.inversion.panjer cimport DescribePanjer, Panjer, invert_panjer
from randlab._native.simd.vectors cimport minimum, splat, vf

cdef extern from *:
    const double LEAST_SUMMED_P "(1.0 / 64)"  # for inversion: the tail has about 90 / p terms
    const double LEAST_TRIAL_CHANCE "1e-4"  # a longer wait would look like a degenerate engine

cdef struct Waiting:
    Parameter successes, chance


cdef inline bint failures_fit(const Waiting* p, Py_ssize_t i) noexcept nogil:
    cdef double successes = value(p.successes, i), chance = value(p.chance, i)
    if successes <= 1e9 and chance >= 1e-9:  # the usual case needs no root
        return True
    return not (1.0 - chance) / chance * (successes + 10.0 * sqrt(successes)) > LARGEST_MEAN


cdef inline bint few_trials(const Waiting* p, Py_ssize_t i) noexcept nogil:
    return is_whole(&p.successes, i) and value(p.successes, i) <= MOST_TERMS * value(p.chance, i)


cdef inline vf odds_against(vf chance) noexcept nogil:
    return (1.0 - chance) / chance


cdef inline vf at_most_largest(vf mean) noexcept nogil:
    return minimum(mean, LARGEST_MEAN)


cdef inline void by_gamma_poisson(
    Job* job, const Waiting* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef double* means = borrow(job, n)
    standard_gammas(job, p.successes, means, n)
    multiply(derive1(job, odds_against, p.chance, n), means, n)
    cdef Parameter mean = derive1(job, at_most_largest, varying(means), n)
    poissons(job, &mean, out, n)
    apply2(saturated, out, varying(means), n)


cdef inline void by_alias(Job* job, const Waiting* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, sizeof(Waiting))
    if not budget or not draw_tabulated(
        job, failures_recurrence(value(p.successes, 0), value(p.chance, 0)), 0, budget, out, n
    ):
        by_gamma_poisson(job, p, out, n)


cdef inline void by_geometric_sum(
    Job* job, const Waiting* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Supply exponentials = open_supply(job, take_exponential_quantiles, buffer)
    cdef Parameter rate = rates_of(job, p.chance, n)
    cdef int64_t left
    cdef uint64_t count
    cdef double trials
    cdef Py_ssize_t i
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for left in range(<int64_t>value(p.successes, i), 0, -1):
            trials = ceil(supplied(&exponentials, left + n - 1 - i) / value(rate, i))
            count += <uint64_t>min(max(trials, 1.0), INT64_END) - 1
            count = min(count, <uint64_t>INT64_MAX)
        (<uint64_t*>out)[i] = count
        made_progress(job)


cdef inline void by_trials(Job* job, const Waiting* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles buffer
    cdef Supply uniforms = open_supply(job, NULL, buffer)
    cdef int64_t count, left
    cdef Py_ssize_t i
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for left in range(<int64_t>value(p.successes, i), 0, -1):
            while supplied(&uniforms, left + n - 1 - i) >= value(p.chance, i):
                count += 1
            made_progress(job)
        (<int64_t*>out)[i] = count


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    negative_binomial_law(&law.sums, p[0].real, p[1].real)
    law.formula = long_negative_binomial(p[0].real, p[1].real)
    if p[1].real >= LEAST_SUMMED_P and way_of(&law.sums) == SUMS:
        law.way = SUMS
    else:
        law.way = EXPANSION if is_nearly_normal(&law.sums) else FORMULA


cdef inline void describe_lanes(Panjer* law, const Waiting* p, Py_ssize_t i) noexcept nogil:
    cdef vf odds = (1.0 - at(p.chance, i)) / at(p.chance, i)
    law[0] = Panjer(at(p.successes, i) * odds, odds, splat(-1.0))


cdef inline void by_inversion(Job* job, const Waiting* p, double* out, Py_ssize_t n) noexcept nogil:
    invert_panjer(job, <DescribePanjer>describe_lanes, describe, p, sizeof(Waiting), out, n)


cdef inline declare():
    law = Declaration("negative_binomial", discrete=True, n=POSITIVE, p=POSITIVE_PROBABILITY)
    law.bounds = 0, INFINITY
    law.require(<Predicate>failures_fit, "(n + 10 sqrt(n)) (1 - p) / p <= 9.22e18")
    law.offer("geometric_sum", <Kernel>by_geometric_sum).slowly().within(
        "n", 0, MOST_TERMS
    ).provided(<Predicate>is_whole, "a whole n")
    law.offer("trials", <Kernel>by_trials).slowly().within("p", LEAST_TRIAL_CHANCE, 1).provided(
        <Predicate>few_trials, "a whole n <= 1e6 p"
    )
    law.offer("gamma_poisson", <Kernel>by_gamma_poisson)
    law.default = law.offer("alias", <Kernel>by_alias)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
