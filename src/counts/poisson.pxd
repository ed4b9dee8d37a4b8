# The Poisson law.
#   rejection: sequential search for a small mean, and otherwise transformed rejection.
#   product: uniforms are multiplied until they fall under exp(-lam). lam + 1 uniforms.
#   exponential_sum: the arrivals of a Poisson process in unit time. lam + 1 uniforms.
from libc.math cimport INFINITY
from libc.stdint cimport int64_t

from randlab._native.core.arithmetic cimport exp_of_minus, square_root, take_logs
from randlab._native.core.job cimport RUNNING, Doubles, Job, Kernel, Parameter, made_progress
from randlab._native.core.law cimport MOST_TERMS, Declaration, Range
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport ZERO, at, derive1, value
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.counts.int64 cimport LARGEST_MEAN
from randlab._native.counts.search cimport Steps, has_small_mean, sequential_search
from randlab._native.counts.supply cimport Supply, open_supply, supplied
from randlab._native.counts.tables cimport Recurrence, draw_tabulated, table_budget
from randlab._native.counts.transformed_rejection cimport Cells, transformed_rejection
from randlab._native.inversion.counts cimport CountLaw, way_of
from randlab._native.inversion.exact_sums cimport poisson_law
from randlab._native.inversion.panjer cimport DescribePanjer, Panjer, invert_panjer
from randlab._native.simd.vectors cimport splat

cdef enum:
    LARGEST_PRODUCT_MEAN = 700  # exp(-lam) must not underflow


cdef inline Recurrence recurrence(double lam) noexcept nogil:
    return Recurrence(a=lam, da=0, b=1, db=0, c=1, dc=0, limit=0, centre=lam, variance=lam)


cdef inline void small(Job* job, const Parameter* lam, double* out, Py_ssize_t n) noexcept nogil:
    cdef Steps steps = Steps(first=exp_of_minus(job, lam[0], n), a=lam[0], da=ZERO, b=ZERO, c=ZERO)
    sequential_search(job, &steps, out, n)


cdef inline void large(Job* job, const Parameter* lam, double* out, Py_ssize_t n) noexcept nogil:
    cdef Cells cells = Cells(
        first=lam[0], second=ZERO, third=ZERO, fourth=ZERO, s=derive1(job, square_root, lam[0], n)
    )
    transformed_rejection(job, &cells, out, n)


cdef inline void poissons(Job* job, const Parameter* lam, double* out, Py_ssize_t n) noexcept nogil:
    by_regime(
        job, <Regime>has_small_mean, <Kernel>small, <Kernel>large, lam, sizeof(Parameter), out, n
    )


cdef inline void by_alias(Job* job, const Parameter* lam, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, lam, sizeof(Parameter))
    if not (budget and draw_tabulated(job, recurrence(value(lam[0], 0)), 0, budget, out, n)):
        poissons(job, lam, out, n)


cdef inline void by_product(
    Job* job, const Parameter* lam, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Supply uniforms = open_supply(job, NULL, buffer)
    cdef Parameter bound = exp_of_minus(job, lam[0], n)
    cdef Py_ssize_t i
    cdef int64_t count
    cdef double running
    for i in range(n):
        count, running = 0, supplied(&uniforms, n - i)
        while running >= value(bound, i):
            count += 1
            running *= supplied(&uniforms, n - i)
        (<int64_t*>out)[i] = count
        made_progress(job)


cdef inline void by_exponential_sum(
    Job* job, const Parameter* lam, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    cdef Supply logs = open_supply(job, take_logs, buffer)
    cdef Py_ssize_t i
    cdef int64_t count
    cdef double time
    for i in range(n):
        if job.status != RUNNING:
            return
        count, time = 0, -supplied(&logs, n - i)
        while time < value(lam[0], i):
            count += 1
            time -= supplied(&logs, n - i)
        (<int64_t*>out)[i] = count
        made_progress(job)


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    poisson_law(&law.sums, p[0].real)
    law.way = way_of(&law.sums)


cdef inline void describe_lanes(Panjer* law, const Parameter* p, Py_ssize_t i) noexcept nogil:
    law[0] = Panjer(at(p[0], i), splat(0.0), splat(-1.0))


cdef inline void by_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_panjer(job, <DescribePanjer>describe_lanes, describe, p, sizeof(Parameter), out, n)


cdef inline declare():
    law = Declaration("poisson", discrete=True, lam=Range(0, LARGEST_MEAN))
    law.bounds = 0, INFINITY
    law.offer("rejection", <Kernel>poissons)
    law.offer("product", <Kernel>by_product).within("lam", 0, LARGEST_PRODUCT_MEAN)
    law.offer("exponential_sum", <Kernel>by_exponential_sum).slowly().within("lam", 0, MOST_TERMS)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
    law.default = law.offer("alias", <Kernel>by_alias)
