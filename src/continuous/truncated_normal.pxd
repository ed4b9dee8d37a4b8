# The normal law on an interval. One that holds [-1/2, 1/2] in standard units takes plain normals.
# Any other takes Robert's (1995) exponential envelope from its end nearer the centre, truncated to
# the interval. Each accepts at least 38% of its trials.
from libc.float cimport DBL_MAX
from libc.stdint cimport int32_t

from randlab._native.continuous.truncated_quantile cimport quantile
from randlab._native.continuous.ziggurat cimport standard_exponentials, standard_normals
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter, Predicate
from randlab._native.core.law cimport ANY, FINITE, FINITE_POSITIVE, Confiner, Declaration, TableHint
from randlab._native.core.parameters cimport at, derive2, derive3, value
from randlab._native.core.rejection cimport Attempt, Regime, by_regime, until_accepted
from randlab._native.core.source cimport draw_uniforms
from randlab._native.core.whole_arrays cimport keep_singles_within
from randlab._native.inversion.levels cimport invert_each
from randlab._native.simd.elementary cimport vexpm1, vlog1p
from randlab._native.simd.vectors cimport (
    LANES, absolute, at_most, choose, collect, lane_bits, less, load, maximum, minimum, splat,
    store, vf, vmask, vsqrt,
)

cdef struct Truncated:
    Parameter low, high, loc, scale

cdef struct Standardised:
    Parameter low, high, loc, scale
    Parameter a, b  # the bounds in standard units

cdef struct Envelope:
    Parameter low, high
    Parameter scale  # with the sign of the direction
    Parameter mean
    Parameter mass  # inside the interval


cdef inline bint is_interval(const Truncated* p, Py_ssize_t i) noexcept nogil:
    return value(p.low, i) < value(p.high, i)


cdef inline vf _standardised(vf x, vf origin, vf scale) noexcept nogil:
    """(x - origin) / scale, also where the difference overflows."""
    cdef vf shrink = choose(at_most(absolute(x - origin), DBL_MAX), 1.0, 0.5)
    return (x * shrink - origin * shrink) / (scale * shrink)


cdef inline vf clamped_step(vf origin, vf scale, vf z, vf low, vf high) noexcept nogil:
    cdef vf x = origin + scale * z
    x = choose(at_most(absolute(x), DBL_MAX), x, 2.0 * (0.5 * origin + 0.5 * scale * z))
    return minimum(maximum(x, low), high)


cdef inline Py_ssize_t central_attempt(
    Job* job, const Standardised* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef Py_ssize_t i, m = 0
    cdef vf z
    standard_normals(job, out, n)
    for i from 0 <= i < n by LANES:
        z = load(out + i)
        store(out + i, clamped_step(at(p.loc, i), at(p.scale, i), z, at(p.low, i), at(p.high, i)))
        m += collect(rejected + m, i, lane_bits(less(z, at(p.a, i)) | less(at(p.b, i), z)))
    return m


cdef inline void central(Job* job, const Standardised* p, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, <Attempt>central_attempt, p, sizeof(Standardised), out, n)


cdef inline Py_ssize_t envelope_attempt(
    Job* job, const Envelope* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef Doubles e
    cdef Py_ssize_t i, m = 0
    cdef vf u, low, high, scale, mean, mass, t, x
    draw_uniforms(job, out, n)
    standard_exponentials(job, e, n)
    for i from 0 <= i < n by LANES:
        low, high, scale = at(p.low, i), at(p.high, i), at(p.scale, i)
        u, mean, mass = load(out + i), at(p.mean, i), at(p.mass, i)
        t = -mean * vlog1p(-u * mass)
        x = clamped_step(choose(less(0.0, scale), low, high), scale, t, low, high)
        # So narrow an interval is flat, and t may have underflowed.
        store(out + i, choose(less(mass, 1e-100), low + u * (high - low), x))
        m += collect(rejected + m, i, lane_bits(less(2.0 * load(e + i), (t - mean) * (t - mean))))
    return m


cdef inline vf _directed(vf scale, vf a, vf b) noexcept nogil:
    return choose(less(b, -a), -scale, scale)


cdef inline vf _envelope_mean(vf a, vf b) noexcept nogil:
    """1 / rate, for the best rate (a + sqrt(a**2 + 4)) / 2 at the nearer end a."""
    a = 0.5 * minimum(maximum(a, -b), DBL_MAX)
    return splat(1.0) / (a + choose(less(a, 1e100), vsqrt(a * a + 1.0), a))


cdef inline vf _mass_within(vf width, vf mean) noexcept nogil:
    return -vexpm1(-width / mean)


cdef inline void aside(Job* job, const Standardised* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter width = derive3(job, _standardised, p.high, p.low, p.scale, n)
    cdef Parameter mean = derive2(job, _envelope_mean, p.a, p.b, n)
    cdef Envelope envelope = Envelope(
        low=p.low, high=p.high, scale=derive3(job, _directed, p.scale, p.a, p.b, n), mean=mean,
        mass=derive2(job, _mass_within, width, mean, n),
    )
    until_accepted(job, <Attempt>envelope_attempt, &envelope, sizeof(envelope), out, n)


cdef inline vmask holds_centre(const Standardised* p, Py_ssize_t i) noexcept nogil:
    return at_most(at(p.a, i), -0.5) & at_most(0.5, at(p.b, i))


cdef inline void by_rejection(
    Job* job, const Truncated* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Standardised q = Standardised(
        low=p.low, high=p.high, loc=p.loc, scale=p.scale,
        a=derive3(job, _standardised, p.low, p.loc, p.scale, n),
        b=derive3(job, _standardised, p.high, p.loc, p.scale, n),
    )
    by_regime(job, <Regime>holds_centre, <Kernel>central, <Kernel>aside, &q, sizeof(q), out, n)


cdef inline void confine(Job* job, const Truncated* p, float* x, Py_ssize_t n) noexcept nogil:
    keep_singles_within(p.low, p.high, x, n)


cdef inline void by_inversion(
    Job* job, const Truncated* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(Truncated), out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    cdef double low = p[0], high = p[1], loc = p[2], scale = p[3]
    return TableHint(min(high - low, scale * (scale / max(low - loc, loc - high, scale))) / 4, 1.0)


cdef inline declare():
    law = Declaration("truncated_normal", low=ANY, high=ANY, loc=FINITE, scale=FINITE_POSITIVE)
    law.bounds = "low", "high"
    law.require(<Predicate>is_interval, "low < high")
    law.offer("rejection", <Kernel>by_rejection)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.confine = <Confiner>confine
