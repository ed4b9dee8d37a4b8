# Zipf's law. As in NumPy, it is conditioned on fitting an int64.
#
# Devroye's (1986) rejection from the whole part of a Pareto variate of shape s = a - 1, here for
# the values from any m >= 1. Two words per trial, at most 1.45 trials. With many draws, an alias
# table holds the values under m, and one more entry for the whole of the hat.
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY
from libc.stdint cimport int32_t, uint64_t

from randlab._native.core.alias cimport alias_slots
from randlab._native.core.arithmetic cimport exponentiate, take_logs
from randlab._native.core.job cimport RUNNING, Job, Kernel, Parameter, Words, borrow, borrow_indices
from randlab._native.core.law cimport Declaration, Range
from randlab._native.core.one_value cimport Cell
from randlab._native.core.parameters cimport at, constant, derive1, derive2, first_lanes, value
from randlab._native.core.rejection cimport Attempt, put, until_accepted, within
from randlab._native.core.source cimport draw_words, open_uniforms
from randlab._native.counts.int64 cimport INT64_END, as_count
from randlab._native.counts.tables cimport draw_kept, keep_alias_table, table_budget
from randlab._native.inversion.counts cimport FORMULA, CountLaw, invert_counts
from randlab._native.inversion.long_tails cimport zipf_law
from randlab._native.simd.elementary cimport EXPONENT_BITS, vexp, vexpm1, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_doubles, as_words, collect, equal, lane_bits, less, load, load_words,
    minimum, small_to_doubles, splat, store, vf, vfloor, vmask, vu,
)

cdef enum:
    LARGEST_ZIPF_TABLE = 1 << 11  # entries: 16 KiB, half of a first-level cache
    DRAWS_PER_ZIPF_ENTRY = 16  # an entry costs a log and an exp
    STEEPEST = 1000  # beyond this shape, P(X > 1) is under 1e-300
    SURE_BITS = 44  # of a candidate; the rest show how its log and exp were rounded
    UNUSED_BITS = 13  # of a word, by `open_uniforms`

cdef struct Hat:
    Parameter s, m
    Parameter fitting  # the share of the Pareto law that is under 2**63
    Parameter bound  # hat_over_law(m)


cdef inline vf pareto_shape(vf a) noexcept nogil:
    return minimum(a - 1.0, <double>STEEPEST)


cdef inline vf hat_over_law(vf k, vf s) noexcept nogil:
    """(k**-s - (k + 1)**-s) / k**-a, which rises with k."""
    return -k * vexpm1(-s * vlog1p(splat(1.0) / k))


cdef inline vf share_that_fits(vf m, vf s) noexcept nogil:
    return -vexpm1(s * vlog(m * (1.0 / INT64_END)))


cdef inline vf candidate(vu word, vf m, vf s, vf fitting) noexcept nogil:
    return vfloor(m * vexp(-vlog1p(-open_uniforms(word) * fitting) / s))


cdef inline vf with_fresh_low_bits(vf k, vu first, vu second) noexcept nogil:
    """k as an int64. Past its SURE_BITS it takes the bits that the two uniforms left unused."""
    cdef vu fresh = first << UNUSED_BITS | second & <uint64_t>((1 << UNUSED_BITS) - 1)
    fresh &= <uint64_t>((1 << (63 - SURE_BITS)) - 1)
    cdef vf unit = as_doubles(as_words(k) & EXPONENT_BITS) * 2.0 ** -62
    cdef vf leading = as_doubles(as_words(k) >> (53 - SURE_BITS) << (53 - SURE_BITS))
    return as_count(leading, vfloor(unit * small_to_doubles(fresh)))


cdef inline Py_ssize_t attempt(
    Job* job, const Hat* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef Words firsts, seconds
    cdef Py_ssize_t i = 0, m = 0
    cdef vf k
    cdef vu word
    cdef vmask accepted
    draw_words(job, firsts, n)
    draw_words(job, seconds, n)
    while i < n:
        store(out + i, candidate(load_words(firsts + i), at(p.m, i), at(p.s, i), at(p.fitting, i)))
        i += LANES
    i = 0
    while i < n:
        k, word = load(out + i), load_words(seconds + i)
        accepted = equal(k, at(p.m, i))
        if ~lane_bits(accepted) & first_lanes(n - i):
            accepted = less(open_uniforms(word) * hat_over_law(k, at(p.s, i)), at(p.bound, i))
        m += collect(rejected + m, i, lane_bits(accepted & less(k, INT64_END)) ^ ALL_LANES)
        store(out + i, with_fresh_low_bits(k, load_words(firsts + i), word))
        i += LANES
    return m


cdef inline Py_ssize_t tabulated_attempt(
    Job* job, const Hat* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef int32_t* in_hat = borrow_indices(job, n)
    cdef double* values = borrow(job, n)
    cdef Py_ssize_t i, count = 0, m
    draw_kept(job, out, n)
    for i from 0 <= i < n by LANES:
        count += collect(
            in_hat + count, i, lane_bits(equal(small_to_doubles(load_words(out + i)), at(p.m, 0)))
        )
    count = within(in_hat, count, n)
    if count == 0:
        return 0
    m = within(rejected, attempt(job, p, values, count, rejected), count)
    put(values, in_hat, count, out)
    for i in range(m):
        rejected[i] = in_hat[rejected[i]]
    return m


cdef inline void keep_table(Job* job, const Hat* p) noexcept nogil:
    cdef Py_ssize_t k, m = <Py_ssize_t>value(p.m, 0)
    cdef double* weights = borrow(job, m)
    for k in range(m):
        weights[k] = k + 1
    take_logs(weights, m)
    exponentiate(constant(job, -1.0 - value(p.s, 0)), weights, m)
    weights[m - 1] *= m * value(p.fitting, 0) / value(p.bound, 0)
    keep_alias_table(job, weights, m, 1)


cdef inline Hat hat_from(Job* job, Parameter a, Py_ssize_t m, Py_ssize_t n) noexcept nogil:
    cdef Parameter s = derive1(job, pareto_shape, a, n), start = constant(job, m)
    return Hat(
        s=s, m=start, fitting=derive2(job, share_that_fits, start, s, n),
        bound=derive2(job, hat_over_law, start, s, n),
    )


cdef inline void by_devroye(Job* job, const Parameter* a, double* out, Py_ssize_t n) noexcept nogil:
    cdef Hat hat = hat_from(job, a[0], 1, n)
    until_accepted(job, <Attempt>attempt, &hat, sizeof(hat), out, n)


cdef inline void by_alias(Job* job, const Parameter* a, double* out, Py_ssize_t n) noexcept nogil:
    if not table_budget(job, a, sizeof(Parameter)):
        by_devroye(job, a, out, n)
        return
    cdef Py_ssize_t m = alias_slots(min(job.total // DRAWS_PER_ZIPF_ENTRY, LARGEST_ZIPF_TABLE))
    cdef Hat hat = hat_from(job, a[0], m, n)
    if job.memory == NULL:
        keep_table(job, &hat)
    if job.status == RUNNING:
        until_accepted(job, <Attempt>tabulated_attempt, &hat, sizeof(hat), out, n)


cdef inline void describe(CountLaw* law, const Cell* p) noexcept nogil:
    law.way, law.formula, law.sums.variance = FORMULA, zipf_law(p[0].real), 0.0


cdef inline void by_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_counts(job, describe, p, sizeof(Parameter), out, n)


cdef inline declare():
    law = Declaration("zipf", discrete=True, a=Range(1 + DBL_EPSILON, INFINITY, "> 1"))
    law.bounds = 1, INFINITY
    law.offer("devroye", <Kernel>by_devroye)
    law.default = law.offer("alias", <Kernel>by_alias)
    law.offer_quantiles(<Kernel>by_inversion)
    law.describe_count = <void*>describe
