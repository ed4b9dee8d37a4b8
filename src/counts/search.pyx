"""Inversion by sequential search from 0, for Poisson, binomial and hypergeometric laws.

It serves small means, and takes one word per value.
"""
from libc.stdint cimport int32_t, uint64_t

from randlab._native.core.parameters cimport first_lanes, is_constant
from randlab._native.core.rejection cimport Attempt, until_accepted
from randlab._native.core.source cimport draw_words, open_uniforms
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_words, at_most, collect, lane_bits, load_words, maximum, rarely, splat,
    store_words, vf, vu,
)

cdef enum:
    ABREAST = 3  # vectors that search together: it hides their latency, and fits 16 registers

cdef enum Form:  # of the ratio of successive probabilities
    POISSON  # da and c are ZERO
    BINOMIAL  # c is ZERO
    HYPERGEOMETRIC


cdef inline Py_ssize_t search_vectors(
    const Steps* p, Form form, int count, int lanes, Py_ssize_t i, double* out, int32_t* rejected
) noexcept nogil:
    """Turn `count` vectors of words from out[i] into values. `lanes` names those that matter."""
    cdef vf u[ABREAST]
    cdef vf f[ABREAST]
    cdef vu idle_steps[ABREAST]
    cdef vf ratio, highest, k = splat(0.0)
    cdef Py_ssize_t place, steps = 0, m = 0
    cdef int j, _
    for j in range(count):
        f[j] = at(p.first, i + j * LANES)
        u[j] = open_uniforms(load_words(out + i + j * LANES)) - f[j]
        idle_steps[j] = as_words(u[j]) >> 63
    while True:
        highest = u[0]
        for j in range(1, count):
            highest = maximum(highest, u[j])
        if not lane_bits(at_most(0.0, highest)) & lanes:
            break
        if rarely(steps == SEARCH_END):
            for j in range(count):
                m += collect(rejected + m, i + j * LANES, lane_bits(at_most(0.0, u[j])) & lanes)
            break
        for _ in range(STRIDE):
            for j in range(count):
                place = i + j * LANES
                ratio = at(p.a, place) if form == POISSON else at(p.a, place) - at(p.da, place) * k
                ratio = ratio * RECIPROCALS[steps]
                if form == HYPERGEOMETRIC:
                    ratio = ratio * (at(p.b, place) - k) / (at(p.c, place) + k)
                f[j] = f[j] * ratio
                u[j] = u[j] - f[j]
                idle_steps[j] += as_words(u[j]) >> 63
            k = k + 1.0
            steps += 1
    for j in range(count):
        store_words(out + i + j * LANES, <uint64_t>(steps + 1) - idle_steps[j])
    return m


cdef inline Py_ssize_t search_all(
    Steps p, Form form, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef Py_ssize_t i = 0, m = 0
    # The last form is bound by its divisions, so there the extra steps would only cost.
    while form != HYPERGEOMETRIC and i + ABREAST * LANES <= n:
        m += search_vectors(&p, form, ABREAST, ALL_LANES, i, out, rejected + m)
        i += ABREAST * LANES
    while i < n:
        m += search_vectors(&p, form, 1, first_lanes(n - i), i, out, rejected + m)
        i += LANES
    return m


cdef Py_ssize_t attempt(
    Job* job, const Steps* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """A uniform that rounding leaves above the sum of all the probabilities is rejected."""
    draw_words(job, <uint64_t*>out, n)
    if not is_constant(p.c, 0.0):
        return search_all(p[0], HYPERGEOMETRIC, out, n, rejected)
    if not is_constant(p.da, 0.0):
        return search_all(p[0], BINOMIAL, out, n, rejected)
    return search_all(p[0], POISSON, out, n, rejected)


cdef void sequential_search(Job* job, const Steps* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, <Attempt>attempt, p, sizeof(Steps), out, n)
