# The von Mises law. The density of t = angle / pi on (-1, 1) is exp(-2 kappa sin(pi t / 2)**2).
# The envelope is uniform for a small kappa. Otherwise it is normal, since |sin(pi t / 2)| >= |t|.
# Either accepts more than 60% of its trials, and neither cancels for a large kappa.
#
# `root` stands for 2 sqrt(kappa).
from libc.float cimport DBL_MAX
from libc.math cimport fmod, sqrt
from libc.stdint cimport int32_t

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.vonmises_tails cimport quantile, tail
from randlab._native.continuous.ziggurat cimport standard_exponentials, standard_normals
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter
from randlab._native.core.law cimport FINITE, NON_NEGATIVE, ROUGH, Declaration, TableHint
from randlab._native.core.parameters cimport apply2, at, derive1, value
from randlab._native.core.rejection cimport Attempt, Regime, by_regime, until_accepted
from randlab._native.core.source cimport draw_uniforms
from randlab._native.core.whole_arrays cimport keep_singles_within
from randlab._native.inversion.levels cimport invert_each
from randlab._native.simd.elementary cimport PI, vsincospi
from randlab._native.simd.vectors cimport (
    LANES, absolute, choose, collect, lane_bits, less, load, minimum, rarely, store, vf, vmask,
    vsqrt,
)
from randlab._native.simd.widths cimport MOST_LANES

cdef struct Vonmises:
    Parameter mu, kappa


cdef inline Py_ssize_t judge_angles(
    Job* job, Parameter root, bint normal, double* t, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    """t holds the envelope's standard variates."""
    cdef Doubles e
    cdef Py_ssize_t i, m = 0
    cdef vf z, x, excess, sine, cosine
    standard_exponentials(job, e, n)
    for i from 0 <= i < n by LANES:
        z = load(t + i)
        x = z / at(root, i) if normal else 2.0 * z - 1.0
        vsincospi(0.5 * x, &sine, &cosine)
        sine = sine * minimum(at(root, i), DBL_MAX)
        excess = sine * sine - z * z if normal else sine * sine
        store(t + i, x)
        m += collect(
            rejected + m, i, lane_bits(less(2.0 * load(e + i), excess) | less(1.0, absolute(x)))
        )
    return m


cdef inline Py_ssize_t flat_attempt(
    Job* job, const Parameter* root, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    draw_uniforms(job, out, n)
    return judge_angles(job, root[0], False, out, n, rejected)


cdef inline Py_ssize_t peaked_attempt(
    Job* job, const Parameter* root, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    standard_normals(job, out, n)
    return judge_angles(job, root[0], True, out, n, rejected)


cdef inline void flat(Job* job, const Parameter* root, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, <Attempt>flat_attempt, root, sizeof(Parameter), out, n)


cdef inline void peaked(Job* job, const Parameter* root, double* out, Py_ssize_t n) noexcept nogil:
    until_accepted(job, <Attempt>peaked_attempt, root, sizeof(Parameter), out, n)


cdef inline vmask is_flat(const Parameter* root, Py_ssize_t i) noexcept nogil:
    return less(at(root[0], i), 1.25)  # sqrt(pi / 2), where the two envelopes have equal areas


cdef inline vf _twice_root(vf kappa) noexcept nogil:
    return 2.0 * vsqrt(kappa)


cdef inline void angles(Job* job, const Parameter* kappa, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter root = derive1(job, _twice_root, kappa[0], n)
    by_regime(job, <Regime>is_flat, <Kernel>flat, <Kernel>peaked, &root, sizeof(root), out, n)


cdef inline vf _within_a_turn(vf mu) noexcept nogil:
    cdef double lanes[MOST_LANES]
    cdef int lane
    if not rarely(lane_bits(less(2.0 * PI, absolute(mu)))):
        return mu
    store(lanes, mu)
    for lane in range(LANES):
        lanes[lane] = fmod(lanes[lane], 2.0 * PI)  # exact, so the same everywhere
    return load(lanes)


cdef inline vf _wrapped(vf t, vf mu) noexcept nogil:
    cdef vf x = mu + PI * t
    return x + choose(less(PI, x), -2.0 * PI, choose(less(x, -PI), 2.0 * PI, 0.0))


cdef inline void turn(Job* job, Parameter mu, double* t, Py_ssize_t n) noexcept nogil:
    apply2(_wrapped, t, derive1(job, _within_a_turn, mu, n), n)


cdef inline void by_rejection(
    Job* job, const Vonmises* p, double* out, Py_ssize_t n
) noexcept nogil:
    angles(job, &p.kappa, out, n)
    turn(job, p.mu, out, n)


cdef inline vf log_f(const Density* d, vf t) noexcept nogil:
    cdef vf sine, cosine
    vsincospi(0.5 * t, &sine, &cosine)
    return -2.0 * d.a * sine * sine


cdef inline bint describe(const Parameter* kappa, Density* d) noexcept nogil:
    d.log_f, d.a, d.two_sided, d.high = log_f, value(kappa[0], 0), True, 1.0
    return d.a <= 1e5


cdef inline void layered(Job* job, const Vonmises* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>angles, &p.kappa, sizeof(Parameter), out, n)
    turn(job, p.mu, out, n)


cdef inline void confine(Job* job, const void* p, float* x, Py_ssize_t n) noexcept nogil:
    cdef double low = -PI, high = PI
    keep_singles_within(Parameter(&low, 0), Parameter(&high, 0), x, n)


cdef inline void by_inversion(
    Job* job, const Vonmises* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(Vonmises), out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(1 / sqrt(1 + p[1]), ROUGH if p[1] > 4 and p[0] else 1)


cdef inline declare():
    law = Declaration("vonmises", passes_nan=True, mu=FINITE, kappa=NON_NEGATIVE)
    law.bounds = -PI, PI
    law.offer("rejection", <Kernel>by_rejection)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.tail = tail
    law.confine = confine
