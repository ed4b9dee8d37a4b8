# The quantile of the truncated normal law. Its cdf is a difference of normal tails, here taken so
# that none cancels.

from libc.math cimport INFINITY, exp, fabs, isfinite, log

from randlab._native.inversion.solver cimport solve
from randlab._native.special.functions cimport (
    normal_cdf, normal_density, normal_mass_ratio, normal_quantile,
)
from randlab._native.special.incomplete cimport Tail

cdef extern from *:
    const double FLAT "1e-17"  # a density that changes by less is constant to rounding
    const double NEAR_END "0.02"  # a value this close to an end is measured from it
    # So far out the law is exponential. One further out is rescaled, or its masses would underflow.
    const double FAR "1e100"
    const double OFFSET_LIMIT "470.0"  # of y: no quantile lies further out, and nothing overflows

# A standard normal law on [start, start + width]. The unknown y gives the offset from the start,
# 1 / (exp(-y) / unit + 1 / width), so that both ends are at infinity.
cdef struct Interval:
    double start, width, unit


cdef inline Tail interval_tail(const void* interval, double y, bint upper) noexcept nogil:
    cdef const Interval* law = <const Interval*>interval
    cdef double free = law.unit * exp(y), left = 1 / (1 + free / law.width), offset = free * left
    cdef double height = exp(-offset * (law.start + offset / 2)), z = law.start + offset
    return Tail(
        height * normal_mass_ratio(z, law.width * left) if upper
        else normal_mass_ratio(law.start, offset),
        height * offset * left,
        2 * left - 1 - z * offset * left,
    )


cdef inline double standardised(double x, double origin, double scale) noexcept nogil:
    """(x - origin) / scale, also where the difference overflows."""
    return (x - origin) / scale if isfinite(x - origin) else (x / 2 - origin / 2) / scale * 2


cdef inline double moved(double origin, double scale, double z) noexcept nogil:
    """origin + scale z, also where the product overflows."""
    return origin + scale * z if isfinite(scale * z) else 2 * (origin / 2 + scale / 2 * z)


cdef inline double offset_from_end(double z, double run) noexcept nogil:
    """How far above z the normal mass is `run` times the density at z. -1 unless that is near."""
    cdef double offset = run * (1 + run * z / 2)
    cdef int _
    if not run * (fabs(z) + 1) < NEAR_END:
        return -1.0
    for _ in range(3):
        offset += (run - normal_mass_ratio(z, offset)) * exp(offset * (z + offset / 2))
    return offset


cdef inline double truncated(
    double low, double high, double loc, double scale, double q, bint upper
) noexcept nogil:
    """For an interval whose lower end is the nearer to loc."""
    cdef double a = standardised(low, loc, scale), b = standardised(high, loc, scale)
    cdef double width = standardised(high, low, scale), mass, guess, free
    if a < -1:
        mass = q * (normal_cdf(b) - normal_cdf(a))
        free = offset_from_end(-b if upper else a, mass / normal_density(b if upper else a))
        if free >= 0:
            return moved(high, scale, -free) if upper else moved(low, scale, free)
        return moved(loc, scale, normal_quantile(normal_cdf(-b if upper else a) + mass, upper))
    if a == INFINITY:
        return low
    if width * (fabs(a) + 1) < FLAT:
        return high - q * (high - low) if upper else low + q * (high - low)
    if a > FAR:
        a, width, scale = FAR, width * (a / FAR), scale / (a / FAR)
    cdef Interval law = Interval(a, width, min(width, 1 / max(a, 1.0)))
    guess = log(q / (1 - q))
    if upper:
        guess = -guess if law.unit == width else log(-log(q))
    mass = q * normal_mass_ratio(a, width)
    free = offset_from_end(-b if upper else a, mass * exp(width * (a + b) / 2) if upper else mass)
    if free >= 0 and a < FAR:
        return moved(high, scale, -free) if upper else moved(low, scale, free)
    free = law.unit * exp(solve(interval_tail, &law, mass, upper, guess, OFFSET_LIMIT))
    if free > width:
        return moved(high, scale, -width / (1 + free / width))
    return moved(low, scale, free / (1 + free / width))


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef double low = p[0], high = p[1], loc = p[2], scale = p[3], x
    if high / 2 - loc / 2 < loc / 2 - low / 2:
        x = 0.0 - truncated(-high, -low, -loc, scale, q, not upper)
    else:
        x = truncated(low, high, loc, scale, q, upper)
    return max(low, min(x, high))
