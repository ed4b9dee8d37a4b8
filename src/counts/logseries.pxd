# The logarithmic series: a geometric variate whose chance is (1 - p)**U (Kemp 1981).
from libc.math cimport INFINITY

from randlab._native.core.arithmetic cimport exp_of_minus, multiply
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport Declaration, Range
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport value, varying
from randlab._native.core.source cimport draw_uniforms
from randlab._native.counts.geometric cimport geometrics, rates_of
from randlab._native.counts.tables cimport Recurrence, draw_tabulated, table_budget
from randlab._native.inversion.counts cimport FORMULA, CountLaw, invert_counts
from randlab._native.inversion.long_tails cimport logseries_law
from randlab._native.simd.vectors cimport UNIT_53


cdef inline void by_kemp(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)
    multiply(rates_of(job, p[0], n), out, n)
    cdef Parameter chance = exp_of_minus(job, varying(out), n)
    geometrics(job, &chance, out, n)


cdef inline Recurrence recurrence(double p) noexcept nogil:
    """Of k - 1. The variance is raised to allow for the long tail."""
    return Recurrence(
        a=p, da=p, b=1, db=1, c=2, dc=1, limit=p, centre=0, variance=4.0 * p / (1 - p) / (1 - p)
    )


cdef inline void by_alias(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, sizeof(Parameter))
    if not (budget and draw_tabulated(job, recurrence(value(p[0], 0)), 1, budget, out, n)):
        by_kemp(job, p, out, n)


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    law.way, law.formula, law.sums.variance = FORMULA, logseries_law(p[0].real), 0.0


cdef inline void by_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_counts(job, describe, p, sizeof(Parameter), out, n)


cdef inline declare():
    law = Declaration("logseries", discrete=True, p=Range(0, 1 - UNIT_53, ">= 0 and < 1"))
    law.bounds = 1, INFINITY
    law.offer("kemp", <Kernel>by_kemp)
    law.default = law.offer("alias", <Kernel>by_alias)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
