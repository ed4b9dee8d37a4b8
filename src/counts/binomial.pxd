# The binomial law. All algorithms but bernoulli_sum count the rarer outcome.
#   rejection: sequential search for a small mean, and otherwise transformed rejection.
#   bernoulli_sum: n uniforms, each a success if it is under p.
from libc.stdint cimport int64_t

from randlab._native.core.arithmetic cimport exp_of_minus, take_exponential_quantiles
from randlab._native.core.job cimport (
    RUNNING, Doubles, Job, Kernel, Parameter, borrow, made_progress,
)
from randlab._native.core.law cimport COUNT, MOST_TERMS, PROBABILITY, Declaration
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport (
    ZERO, apply3, at, derive1, derive2, integer, padded, value,
)
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.counts.int64 cimport as_real, sum_of_integers
from randlab._native.counts.search cimport SMALL_MEAN, Steps, sequential_search
from randlab._native.counts.supply cimport Supply, open_supply, supplied
from randlab._native.counts.tables cimport Recurrence, draw_tabulated, table_budget
from randlab._native.counts.transformed_rejection cimport Cells, transformed_rejection
from randlab._native.inversion.counts cimport CountLaw, way_of
from randlab._native.inversion.exact_sums cimport binomial_law
from randlab._native.inversion.panjer cimport DescribePanjer, Panjer, invert_panjer
from randlab._native.simd.elementary cimport vlog1p
from randlab._native.simd.vectors cimport (
    LANES, as_doubles, as_words, choose, less, minimum, store, vf, vmask, vsqrt,
)

cdef struct Binomial:
    Parameter trials, chance

cdef struct Rarer:
    Parameter trials, chance  # both real


cdef inline Recurrence recurrence(const Binomial* p) noexcept nogil:
    cdef double trials = <double>integer(p.trials, 0)
    cdef double rarer = min(value(p.chance, 0), 1.0 - value(p.chance, 0))
    return Recurrence(
        a=trials, da=-1, b=rarer / (1.0 - rarer), db=0, c=1, dc=0, limit=0, centre=trials * rarer,
        variance=trials * rarer * (1.0 - rarer),
    )


cdef inline vf surprise_at_none(vf trials, vf chance) noexcept nogil:
    return -trials * vlog1p(-chance)


cdef inline vf odds_of(vf chance) noexcept nogil:
    return chance / (1.0 - chance)


cdef inline vf _times(vf x, vf y) noexcept nogil:
    return x * y


cdef inline vmask is_small(const Rarer* p, Py_ssize_t i) noexcept nogil:
    return less(at(p.trials, i) * at(p.chance, i), <double>SMALL_MEAN)


cdef inline Parameter surprises(Job* job, const Rarer* p, Py_ssize_t n) noexcept nogil:
    """The bits of `surprise_at_none`, with one logarithm for a scalar chance."""
    cdef Parameter rate = derive1(job, rarer_chance, p.chance, n)  # a copy
    take_exponential_quantiles(<double*>rate.values, n if rate.mask else 1)
    return derive2(job, _times, p.trials, rate, n)


cdef inline void small(Job* job, const Rarer* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter odds_on = derive1(job, odds_of, p.chance, n)
    cdef Steps steps = Steps(
        first=exp_of_minus(job, surprises(job, p, n), n),
        a=derive2(job, _times, odds_on, p.trials, n), da=odds_on, b=ZERO, c=ZERO,
    )
    sequential_search(job, &steps, out, n)


cdef inline vf deviation_of(vf mean, vf chance) noexcept nogil:
    return vsqrt(mean - mean * chance)


cdef inline void large(Job* job, const Rarer* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i = 0, mask = p.trials.mask | p.chance.mask, count = n if mask else 1
    cdef double* means = borrow(job, count)
    cdef double* others = borrow(job, count)
    cdef double* deviations = borrow(job, count)
    cdef vf trials, chance
    while i < count:  # in one loop, the square root hides the rest
        trials, chance = at(p.trials, i), at(p.chance, i)
        store(means + i, trials * chance)
        store(others + i, trials - trials * chance)
        store(deviations + i, deviation_of(trials * chance, chance))
        i += LANES
    cdef Cells cells = Cells(
        first=padded(means, i, mask), second=padded(others, i, mask), third=ZERO, fourth=ZERO,
        s=padded(deviations, i, mask),
    )
    transformed_rejection(job, &cells, out, n)


cdef inline vf rarer_chance(vf chance) noexcept nogil:
    return minimum(chance, 1.0 - chance)


cdef inline vf _successes(vf count, vf trials, vf chance) noexcept nogil:
    return choose(less(0.5, chance), as_doubles(as_words(trials) - as_words(count)), count)


cdef inline void count_successes(const Binomial* p, double* out, Py_ssize_t n) noexcept nogil:
    """From the counts of the rarer outcome."""
    if p.chance.mask or value(p.chance, 0) > 0.5:
        apply3(_successes, out, p.trials, p.chance, n)


cdef inline void binomials(Job* job, const Binomial* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Rarer q
    q.trials = derive1(job, as_real, p.trials, n)
    q.chance = derive1(job, rarer_chance, p.chance, n)
    by_regime(job, <Regime>is_small, <Kernel>small, <Kernel>large, &q, sizeof(q), out, n)
    count_successes(p, out, n)


cdef inline void by_alias(Job* job, const Binomial* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, sizeof(Binomial))
    if budget and draw_tabulated(job, recurrence(p), 0, budget, out, n):
        count_successes(p, out, n)
    else:
        binomials(job, p, out, n)


cdef inline void by_bernoulli_sum(
    Job* job, const Binomial* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Supply uniforms = open_supply(job, NULL, buffer)
    cdef int64_t count, _, left = sum_of_integers(p.trials, n)
    cdef Py_ssize_t i
    for i in range(n):
        if job.status != RUNNING:
            return
        count = 0
        for _ in range(integer(p.trials, i)):
            count += supplied(&uniforms, left) < value(p.chance, i)
            left -= 1
        (<int64_t*>out)[i] = count
        made_progress(job)


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    binomial_law(&law.sums, p[0].whole, p[1].real)
    law.way = way_of(&law.sums)


cdef inline void describe_lanes(Panjer* law, const Binomial* p, Py_ssize_t i) noexcept nogil:
    cdef vf trials = as_real(at(p.trials, i)), chance = at(p.chance, i)
    cdef vf rarer = minimum(chance, 1.0 - chance)
    law[0] = Panjer(trials * rarer, -rarer, choose(less(0.5, chance), trials, -1.0))


cdef inline void by_inversion(
    Job* job, const Binomial* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_panjer(job, <DescribePanjer>describe_lanes, describe, p, sizeof(Binomial), out, n)


cdef inline declare():
    law = Declaration("binomial", discrete=True, n=COUNT, p=PROBABILITY)
    law.bounds = 0, "n"
    law.offer("rejection", <Kernel>binomials)
    law.offer("bernoulli_sum", <Kernel>by_bernoulli_sum).slowly().within("n", 0, MOST_TERMS)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
    law.default = law.offer("alias", <Kernel>by_alias)
