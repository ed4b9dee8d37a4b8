"""Gamma variates of any shape, by Marsaglia and Tsang (2000), and ratios of them.

A normal and a uniform per trial, at most 1.05 trials. A shape a under 1 is boosted:
Gamma(a) = Gamma(a + 1) exp(-E / a) for an exponential E.
"""
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy, memset

from randlab._native.continuous.ziggurat cimport standard_exponentials, standard_normals
from randlab._native.core.arithmetic cimport decay, reciprocal
from randlab._native.core.job cimport Doubles, Kernel, borrow, borrow_indices
from randlab._native.core.parameters cimport (
    ONE, ZERO, apply2, at, derive2, first_lanes, is_constant, value, varying,
)
from randlab._native.core.rejection cimport Attempt, keep, on_subset, until_accepted, within
from randlab._native.core.source cimport draw_uniforms
from randlab._native.simd.vectors cimport (
    LANES, collect, gather, lane_bits, load_halves, store, vectors, vu,
)

cdef struct Boost:
    Parameter core, e, shape


cdef Py_ssize_t attempt(
    Job* job, const Parameter* shape, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """A candidate is d (1 + t)**3, for t = c z."""
    cdef Doubles ts, us
    cdef Parameter a = shape[0]
    cdef Py_ssize_t i, j = 0, doubtful = 0, m = 0
    cdef int failed
    cdef vf z, t, d = d_of_shape(at(a, 0)), c = c_of_d(d)
    cdef vu index
    standard_normals(job, ts, n)
    draw_uniforms(job, us, n)
    for i from 0 <= i < n by LANES:
        if a.mask:  # the rest of the loop runs while the divider works
            d = d_of_shape(load(a.values + i))
            c = c_of_d(d)
        z = load(ts + i)
        t = c * z
        store(ts + i, t)
        store(out + i, cubed(d, t))
        doubtful += collect(rejected + doubtful, i, lane_bits(escapes_squeeze(t, z, load(us + i))))
    doubtful = within(rejected, doubtful, n)
    memset(rejected + doubtful, 0, 4 * LANES)
    while j < doubtful:
        index = load_halves(<uint32_t*>rejected + j)
        d = d_of_shape(gather(a.values, index & <uint64_t>a.mask))
        failed = lane_bits(fails_test(d, gather(ts, index), gather(us, index)))
        m += keep(rejected + m, index, failed & first_lanes(doubtful - j))
        j += LANES
    return m


cdef void boosted_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil:
    """Gamma(shape), or Gamma(shape + 1) where the shape is under 1. They are never 0."""
    if is_constant(shape, 1.0):
        standard_exponentials(job, out, n)
    else:
        until_accepted(job, <Attempt>attempt, &shape, sizeof(shape), out, n)


cdef inline vf _where_boosted(vf e, vf shape) noexcept nogil:
    return choose(less(shape, 1.0), e, 0.0)


cdef SplitGamma split_gammas(
    Job* job, Parameter shape, double* core, Py_ssize_t n
) noexcept nogil:
    cdef SplitGamma gammas = SplitGamma(core, NULL)
    cdef Py_ssize_t i = 0
    boosted_gammas(job, shape, core, n)
    while not lane_bits(less(at(shape, i), 1.0)) & first_lanes(n - i):
        i += LANES
        if i >= n or shape.mask == 0:
            return gammas
    gammas.e = borrow(job, n)
    standard_exponentials(job, gammas.e, n)
    if shape.mask:
        apply2(_where_boosted, gammas.e, shape, n)
    return gammas


cdef void boost(Job* job, const Boost* p, double* out, Py_ssize_t n) noexcept nogil:
    if out != p.core.values:
        memcpy(out, p.core.values, 8 * LANES * vectors(n))
    decay(p.e, reciprocal(job, p.shape, n), out, n)


cdef Py_ssize_t list_boosted(Parameter shape, int32_t* indices, Py_ssize_t n) noexcept nogil:
    """How many shapes are under 1. Those of an array are listed."""
    cdef Py_ssize_t i = 0, m = 0
    if shape.mask == 0:
        return n if value(shape, 0) < 1.0 else 0
    while i < n and not lane_bits(less(load(shape.values + i), 1.0)):  # often there is none
        i += LANES
    while i < n:
        m += collect(indices + m, i, lane_bits(less(load(shape.values + i), 1.0)))
        i += LANES
    return within(indices, m, n)


cdef void standard_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil:
    cdef double* e = borrow(job, n)
    cdef int32_t* boosted = borrow_indices(job, n)
    cdef Py_ssize_t m = list_boosted(shape, boosted, n)
    cdef Boost parts = Boost(varying(out), varying(e), shape)
    boosted_gammas(job, shape, out, n)
    if m > 0:
        standard_exponentials(job, e, n)
        if 2 * m < n:  # picking a value out costs about as much as boosting it
            on_subset(job, <Kernel>boost, &parts, sizeof(parts), boosted, m, out)
        else:
            if m < n:
                apply2(_where_boosted, e, shape, n)
            boost(job, &parts, out, n)
    job.scratch = e


cdef double* share_boost(
    Job* job, SplitGamma x, Parameter a, SplitGamma y, Parameter b, Py_ssize_t n
) noexcept nogil:
    """The t for which x / y = x.core / (y.core exp(-t)), or NULL if every t is 0."""
    cdef Py_ssize_t i
    if x.e == NULL and y.e == NULL:
        return NULL
    cdef Parameter a_rate = derive2(job, boost_rate, a, b, n)
    cdef Parameter b_rate = derive2(job, boost_rate, b, a, n)
    cdef Parameter ex = ZERO if x.e == NULL else varying(x.e)
    cdef Parameter ey = ZERO if y.e == NULL else varying(y.e)
    cdef double* t = borrow(job, n)
    for i from 0 <= i < n by LANES:
        store(t + i, at(ey, i) * at(b_rate, i) - at(ex, i) * at(a_rate, i))
    return t


cdef const double* divisors(
    Job* job, SplitGamma y, const double* t, Py_ssize_t n
) noexcept nogil:
    """y.core exp(-t), for the t of `share_boost`. They may overflow or underflow."""
    if t == NULL:
        return y.core
    cdef double* boosted = borrow(job, n)
    memcpy(boosted, y.core, 8 * LANES * vectors(n))
    decay(varying(t), ONE, boosted, n)
    return boosted
