# The number of trials up to the first success. Counts stop at the largest int64.
#   exponential: an exponential variate in units of the rate -log(1 - p).
#   inversion: one uniform.
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport reciprocal
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter
from randlab._native.core.law cimport POSITIVE_PROBABILITY, Declaration
from randlab._native.core.parameters cimport apply2, apply3, at, derive1, value, varying
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.core.source cimport draw_words, open_uniforms
from randlab._native.counts.int64 cimport as_count, saturated
from randlab._native.counts.tables cimport Recurrence, draw_tabulated, table_budget
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.elementary cimport vexpm1, vlog1p
from randlab._native.simd.vectors cimport (
    as_doubles, as_words, less, maximum, minimum, small_to_words, splat, vf, vfloor, vmask,
)

cdef enum:
    BLOCK = 1 << 30  # trials: an exponential variate has enough bits to tell this many apart
    TABLE_THRIFT = 8  # a table has little to save here, so it may have only this part of its budget


cdef inline vf rate_of(vf p) noexcept nogil:
    return -vlog1p(-p)


cdef inline Parameter rates_of(Job* job, Parameter p, Py_ssize_t n) noexcept nogil:
    return derive1(job, rate_of, p, n)


cdef inline vf trials_within(vf e, vf scale) noexcept nogil:
    return as_doubles(small_to_words(vfloor(e * scale) + 1.0))


cdef inline void brief(Job* job, const Parameter* rate, double* out, Py_ssize_t n) noexcept nogil:
    standard_exponentials(job, out, n)
    apply2(trials_within, out, reciprocal(job, rate[0], n), n)


cdef inline vf trials_by_blocks(vf e, vf word, vf rate) noexcept nogil:
    cdef vf u = open_uniforms(as_words(word))
    cdef vf whole = vfloor(e / (rate * <double>BLOCK)) * <double>BLOCK
    cdef vf rest = vfloor(-vlog1p(u * vexpm1(rate * -<double>BLOCK)) / rate)
    rest = minimum(rest + 1.0, <double>BLOCK)
    return saturated(as_count(whole, rest), whole + rest)


cdef inline void lengthy(Job* job, const Parameter* rate, double* out, Py_ssize_t n) noexcept nogil:
    """One double cannot reach every count, so a second gives the place in a block."""
    cdef Doubles words
    standard_exponentials(job, out, n)
    draw_words(job, <uint64_t*>words, n)
    apply3(trials_by_blocks, out, varying(words), rate[0], n)


cdef inline vmask is_brief(const Parameter* rate, Py_ssize_t i) noexcept nogil:
    return less(1.0 / BLOCK, at(rate[0], i))


cdef inline void geometrics(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter rate = rates_of(job, p[0], n)
    by_regime(job, <Regime>is_brief, <Kernel>brief, <Kernel>lengthy, &rate, sizeof(rate), out, n)


cdef inline Recurrence failures_recurrence(double successes, double p) noexcept nogil:
    """The negative binomial law. The variance is raised to allow for its long tail."""
    cdef double q = 1.0 - p
    return Recurrence(
        a=successes, da=1, b=q, db=0, c=1, dc=0, limit=q, centre=successes * q / p,
        variance=(successes + 4.0) * q / p / p,
    )


cdef inline void by_alias(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t budget = table_budget(job, p, sizeof(Parameter)) // TABLE_THRIFT
    if budget and draw_tabulated(job, failures_recurrence(1, value(p[0], 0)), 1, budget, out, n):
        return
    geometrics(job, p, out, n)


cdef inline vf _quantile(vf e, vf rate) noexcept nogil:
    """At the uniform whose exponential quantile is e."""
    cdef vf trials = maximum(-vfloor(-e / rate), 1.0)
    return saturated(as_count(trials, splat(0.0)), trials)


cdef inline void by_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hazards(job, False, out, n)
    apply2(_quantile, out, rates_of(job, p[0], n), n)


cdef inline declare():
    law = Declaration("geometric", discrete=True, p=POSITIVE_PROBABILITY)
    law.bounds = 1, INFINITY
    law.offer("exponential", <Kernel>geometrics)
    law.offer("inversion", <Kernel>by_inversion)
    law.default = law.offer("alias", <Kernel>by_alias)
