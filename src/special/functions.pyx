"""Special functions that are compiled once, for scalar code and for NumPy's ufuncs."""
from libc.math cimport copysign, fabs, sqrt
from libc.stdint cimport int32_t

from randlab._native.simd.elementary cimport vexp, vlog, vlog1p, vsincospi
from randlab._native.simd.passes cimport map_long
from randlab._native.simd.vectors cimport (
    LANES, absolute, choose, collect, compress, first_lane, lane_bits, less, load, maximum, minimum,
    splat, store, vectors, vf, vsqrt,
)
from randlab._native.special.gamma_function cimport vlog_poisson_peak
from randlab._native.special.logarithms cimport vdeviance, vexp_remainder, vlog_ratio
from randlab._native.special.normal cimport (
    CENTRE_REACH, NO_TAIL, ROOT_TWO_PI_INVERSE, hazard_excess, normal_hazard, quantile_of_centre,
    quantile_of_tail, times_bell, vnormal_cdf,
)

cdef enum:
    RUN = 256  # normal quantiles at a time, so that their lists take little stack

cdef double NODES[FULL_RULE + 1][FULL_RULE]  # by the order of the rule, on (0, 1)
cdef double WEIGHTS[FULL_RULE + 1][FULL_RULE]


cdef double exp(double x) noexcept nogil:
    return first_lane(vexp(splat(x)))


cdef double log(double x) noexcept nogil:
    return first_lane(vlog(splat(x)))


cdef double log1p(double x) noexcept nogil:
    return first_lane(vlog1p(splat(x)))


cdef double log_ratio(double a, double b) noexcept nogil:
    return first_lane(vlog_ratio(splat(a), splat(b)))


cdef double exp_remainder(double t) noexcept nogil:
    return first_lane(vexp_remainder(splat(t)))


cdef double log_poisson_peak(double a) noexcept nogil:
    return first_lane(vlog_poisson_peak(splat(a)))


cdef double poisson_weight(double j, double gap) noexcept nogil:
    """The Poisson probability of any real j >= 0, at the mean j + gap."""
    if j == 0:
        return exp(-gap)
    cdef vf deviance = vdeviance(splat(j), splat(gap), splat(log_ratio(j + gap, j)))
    return exp(log_poisson_peak(j) - first_lane(deviance))


cdef double normal_cdf(double z) noexcept nogil:
    return first_lane(vnormal_cdf(splat(z)))


cdef double normal_density(double z) noexcept nogil:
    return first_lane(times_bell(splat(min(fabs(z), NO_TAIL)), splat(ROOT_TWO_PI_INVERSE)))


cdef double normal_quantile(double q, bint upper) noexcept nogil:
    """Where the lower or the upper tail is q."""
    cdef double z
    if fabs(q - 0.5) <= CENTRE_REACH:
        z = first_lane(quantile_of_centre(splat(q - 0.5)))
    else:
        z = copysign(first_lane(quantile_of_tail(splat(sqrt(-log(min(q, 1 - q)))))), q - 0.5)
    return 0.0 - z if upper else z


cdef inline vf centre_at(vf u) noexcept nogil:
    return quantile_of_centre(u - 0.5)


cdef void normal_quantiles(const double* u, double least, double* z, Py_ssize_t n) noexcept nogil:
    """At padded levels u, raised to `least`. The few in the tails get a pass of their own."""
    cdef double tails[RUN + 2 * LANES]
    cdef int32_t outer[RUN + LANES]
    cdef Py_ssize_t i, m, start = 0
    cdef int far
    cdef vf v
    while start < n:
        i, m = start, 0
        start = min(start + RUN, n)
        map_long(centre_at, u + i, z + i, start - i)
        while i < start:
            v = load(u + i)
            far = lane_bits(less(CENTRE_REACH, absolute(v - 0.5)))
            compress(tails + m, minimum(maximum(v, least), 1.0 - v), far)
            m += collect(outer + m, i, far)
            i += LANES
        store(tails + m, splat(0.5))
        for i in range(vectors(m)):
            store(tails + i * LANES, vlog(load(tails + i * LANES)))
        for i in range(vectors(m)):
            store(tails + i * LANES, quantile_of_tail(vsqrt(-load(tails + i * LANES))))
        for i in range(m):
            z[outer[i]] = copysign(tails[i], u[outer[i]] - 0.5)


cdef double mills_ratio(double z) noexcept nogil:
    """The normal tail beyond z, over the density at z."""
    cdef double ratio = 1 / first_lane(normal_hazard(splat(fabs(z))))
    return ratio if z >= 0 else 1 / normal_density(z) - ratio


cdef double mills_fall(double z) noexcept nogil:
    """Minus the derivative of `mills_ratio`, which is 1 - z mills_ratio(z)."""
    if not 0 <= z < 1e20:
        return 1 - z * mills_ratio(z) if z < 0 else 1 / z / z
    cdef double excess = first_lane(hazard_excess(splat(z)))
    return excess / (z + excess)


cdef double _density_ratio(double offset, const void* start) noexcept nogil:
    return exp(-offset * ((<const double*>start)[0] + offset / 2))


cdef double normal_mass_ratio(double start, double width) noexcept nogil:
    """The normal mass of [start, start + width] over the density at `start`.

    The interval is short, or starts at -1 or more.
    """
    if width * (fabs(start) + 1) < SHORT_REACH:
        return integral(_density_ratio, &start, 0.0, width, SHORT_RULE)
    return mills_ratio(start) - _density_ratio(width, &start) * mills_ratio(start + width)


cdef void make_rule(int order) noexcept nogil:
    """Newton's method on the Legendre polynomial, from the zeros of a cosine."""
    cdef double x, slope = 1.0, last, before
    cdef vf sine, cosine
    cdef int i, k, _
    for i in range(order):
        vsincospi(splat((i + 0.75) / (order + 0.5)), &sine, &cosine)
        x = first_lane(cosine)
        for _ in range(5):
            last, before = x, 1.0
            for k in range(2, order + 1):
                last, before = ((2 * k - 1) * x * last - (k - 1) * before) / k, last
            slope = order * (before - x * last) / ((1 - x) * (1 + x))
            x -= last / slope
        NODES[order][i], WEIGHTS[order][i] = (1 - x) / 2, 1 / ((1 - x) * (1 + x) * slope * slope)


make_rule(SHORT_RULE)
make_rule(MILD_RULE)
make_rule(FULL_RULE)


cdef double integral(
    Integrand f, const void* given, double start, double length, int order
) noexcept nogil:
    """By the Gauss-Legendre rule of that order."""
    cdef double total = 0.0
    cdef int i
    for i in range(order):
        total += WEIGHTS[order][i] * f(start + length * NODES[order][i], given)
    return total * length


cdef void log_ratios(Columns* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(&x.of[0][i], vlog_ratio(load(&x.of[0][i]), load(&x.of[1][i])))


cdef void exp_remainders(Columns* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(&x.of[0][i], vexp_remainder(load(&x.of[0][i])))


cdef void deviances(Columns* x, Py_ssize_t n) noexcept nogil:
    """Of a, m and their difference m - a."""
    cdef Py_ssize_t i
    cdef vf a, log_ratio
    for i from 0 <= i < n by LANES:
        a = load(&x.of[0][i])
        log_ratio = choose(less(0.0, a), vlog_ratio(load(&x.of[1][i]), a), 0.0)
        store(&x.of[0][i], vdeviance(a, load(&x.of[2][i]), log_ratio))


cdef void log_gamma_peaks(Columns* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(&x.of[0][i], vlog_poisson_peak(load(&x.of[0][i])) + vlog(load(&x.of[0][i])))


cdef void normal_mass_ratios(Columns* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i in range(n):
        x.of[0][i] = normal_mass_ratio(x.of[0][i], x.of[1][i])
