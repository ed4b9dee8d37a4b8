# The inverse Gaussian law, by Michael, Schucany and Haas (1976): a normal, then a uniform chooses
# between the roots mean / r and mean * r. Written with r >= 1, nothing cancels.
from libc.math cimport INFINITY, asinh, cosh, exp, fabs, log, sinh, sqrt

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport standard_normals
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter
from randlab._native.core.law cimport FINITE_POSITIVE, POSITIVE, Declaration
from randlab._native.core.parameters cimport at, derive2, value
from randlab._native.core.source cimport draw_uniforms
from randlab._native.inversion.levels cimport invert_each
from randlab._native.inversion.solver cimport solve
from randlab._native.simd.elementary cimport vlog
from randlab._native.simd.vectors cimport (
    LANES, at_most, choose, lane_bits, less, load, rarely, store, vf, vsqrt,
)
from randlab._native.special.functions cimport (
    SHORT_REACH, SHORT_RULE, integral, mills_fall, mills_ratio, normal_cdf, normal_density,
    normal_quantile,
)
from randlab._native.special.incomplete cimport Tail

cdef extern from *:
    const double HUGE_RATIO "1e100"  # the limit is exact from here, and a square still finite
    const double POINT_ROOT "1e19"  # of scale / mean, from which every quantile rounds to the mean
    const double WIDEST_LOG "1400.0"  # of a quantile over the mean: its root is still a float

cdef struct Wald:
    Parameter mean, scale


cdef inline vf spread_of(vf mean, vf scale) noexcept nogil:
    return 0.5 * (mean / scale)


cdef inline vf root_ratio(vf z, vf spread) noexcept nogil:
    cdef vf y = spread * (z * z)
    return (1.0 + y) + vsqrt(y * (y + 2.0))


cdef inline vf chosen_root(vf r, vf u, vf mean) noexcept nogil:
    return choose(at_most(u * (1.0 + r), r), mean / r, mean * r)


cdef inline vf or_limit(vf x, vf z, vf spread, vf scale) noexcept nogil:
    """x, or its limit where r is about to overflow."""
    return choose(less(HUGE_RATIO, spread * (z * z)), scale / (z * z), x)


cdef inline void by_roots(Job* job, const Wald* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles u, ratios
    cdef Parameter mean = p.mean, spread = derive2(job, spread_of, p.mean, p.scale, n)
    cdef Py_ssize_t i = 0
    cdef vf r, x
    standard_normals(job, out, n)
    draw_uniforms(job, u, n)
    while i < n:
        store(ratios + i, root_ratio(load(out + i), at(spread, i)))
        i += LANES
    i = 0
    while i < n:  # in one loop, the root and the quotient would wait for each other
        r = load(ratios + i)
        x = chosen_root(r, load(u + i), at(mean, i))
        if rarely(lane_bits(less(HUGE_RATIO, r))):
            x = or_limit(x, load(out + i), at(spread, i), at(p.scale, i))
        store(out + i, x)
        i += LANES


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return -1.5 * vlog(x) - 0.5 * d.a * (x - 1.0) * (x - 1.0) / x


cdef inline bint describe(const Wald* p, Density* d) noexcept nogil:
    cdef double mean = value(p.mean, 0), scale = value(p.scale, 0), k = 1.5 * mean / scale
    d.log_f, d.a, d.scale, d.mode = log_f, scale / mean, mean, 1.0 / (sqrt(1.0 + k * k) + k)
    d.centre = min(3.0 * d.mode, 1.0)
    return 1e-3 <= d.a <= 1e6


cdef inline void layered(Job* job, const Wald* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_roots, p, sizeof(Wald), out, n)


cdef inline double _mills_fall(double z, const void* unused) noexcept nogil:
    return mills_fall(z)


cdef inline double tail_at_score(double z, double mirror, double gap, bint upper) noexcept nogil:
    """The cdf is Phi(z) + phi(z) mills_ratio(mirror), where mirror = z + gap. Nothing cancels."""
    cdef double height = normal_density(z)
    if height == 0 or not upper:
        return normal_cdf(-z if upper else z) + (height * mills_ratio(mirror) if height else 0.0)
    if gap < SHORT_REACH * max(z / 4, 1.0):
        return height * integral(_mills_fall, NULL, z, gap, SHORT_RULE)
    if z > 0:
        return height * (mills_ratio(z) - mills_ratio(mirror))
    return normal_cdf(-z) - height * mills_ratio(mirror)


cdef inline double tail(const double* p, double x, bint upper) noexcept nogil:
    cdef double root = sqrt(p[1]) / sqrt(x), z = root * ((x - p[0]) / p[0])
    return min(tail_at_score(z, root * ((x + p[0]) / p[0]), 2 * root, upper), 1.0)


cdef inline Tail tail_at_log(const void* root, double y, bint upper) noexcept nogil:
    """At exp(y) times the mean, for root = sqrt(scale / mean)."""
    cdef double twice = 2 * (<const double*>root)[0], gap = twice * exp(-y / 2)
    cdef double z = twice * sinh(y / 2), mirror = twice * cosh(y / 2)
    return Tail(
        tail_at_score(z, mirror, gap, upper), normal_density(z) * gap / 2, -(1 + z * mirror) / 2
    )


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef double mean = p[0], root = sqrt(p[1]) / sqrt(mean), y
    if root > POINT_ROOT:
        return mean
    if root < 1 and not (upper and q < root):  # close to Levy's law
        y = 2 * log(root / fabs(normal_quantile((1 - q) / 2 if upper else q / 2, False)))
    else:
        y = 2 * asinh(normal_quantile(q, upper) / (2 * root)) - 1 / (1 + 2 * root * root)
    y = exp(solve(tail_at_log, &root, q, upper, y, WIDEST_LOG) / 2)
    return mean * y * y


cdef inline void by_inversion(Job* job, const Wald* p, double* out, Py_ssize_t n) noexcept nogil:
    invert_each(job, quantile, p, sizeof(Wald), out, n)


cdef inline declare():
    law = Declaration("wald", passes_nan=True, mean=FINITE_POSITIVE, scale=POSITIVE)
    law.bounds = 0, INFINITY
    law.offer("michael_schucany_haas", <Kernel>by_roots)
    # Not the default: its values jump when the shape changes.
    law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion)
    law.tail = tail
