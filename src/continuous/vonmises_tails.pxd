# Tails and quantiles of the von Mises law, wrapped into [-pi, pi] as the Sampler's values are.
#
# Angles are measured from the mode, and masses in units of half the law. They come from quadrature:
# the usual Fourier series has no correct digit in the tails.
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, asin, atan, atan2, cos, exp, fabs, log, pi, sin, sqrt, tan

from randlab._native.inversion.solver cimport solve
from randlab._native.special.functions cimport (
    FULL_RULE, MILD_RULE, NEGLIGIBLE_FALL, integral, normal_quantile,
)
from randlab._native.special.incomplete cimport Tail

cdef extern from *:
    const double MILD_KAPPA "3.0"
    const double WIDEST_TANGENT "700.0"  # as a log

cdef struct Circle:
    double mode
    double root  # sqrt(2 kappa)
    double half  # the integral of `height` over half a turn
    int order  # of the quadrature


cdef inline double height(double angle, const void* law) noexcept nogil:
    cdef double z = (<const Circle*>law).root * sin(angle / 2)
    return exp(-z * z)


cdef inline double arc_mass(const Circle* law, double start, double length) noexcept nogil:
    """For an arc within [0, pi]."""
    cdef double z = law.root * sin(start / 2), last = sqrt(z * z + NEGLIGIBLE_FALL)
    if last < law.root:
        length = min(length, max(0.0, 2 * asin(last / law.root) - start))
    return integral(height, law, start, length, law.order) / law.half


cdef inline Circle circle(double mu, double kappa) noexcept nogil:
    cdef Circle law = Circle(
        mu if fabs(mu) <= pi else atan2(sin(mu), cos(mu)), sqrt(2) * sqrt(kappa), 1.0,
        MILD_RULE if kappa <= MILD_KAPPA else FULL_RULE,
    )
    law.half = arc_mass(&law, 0.0, pi)
    return law


cdef inline double tail(const double* p, double x, bint upper) noexcept nogil:
    """The arc from the end of the support, cut wherever it passes the mode or its opposite."""
    cdef Circle law = circle(-p[0] if upper else p[0], p[1])
    cdef double mass = 0.0, rest, end = -x if upper else x
    if law.mode > 0:  # it starts on the way down from the mode's copy at mode - 2 pi
        mass = arc_mass(&law, pi - law.mode, min(end + pi, law.mode))
    rest = min(end, law.mode) - max(-pi, law.mode - pi)
    if rest > 0:
        mass += arc_mass(&law, max(law.mode - end, 0.0), rest)
    if end > law.mode:
        mass += arc_mass(&law, 0.0, min(end - law.mode, pi))
    if end - pi > law.mode:
        mass += arc_mass(&law, (pi - end) + (pi + law.mode), (end - pi) - law.mode)
    return 1.0 if end == pi else min(mass / 2, 1.0)


cdef inline Tail angle_tail(const void* circle, double y, bint upper) noexcept nogil:
    """At the angle 2 atan(exp(y)), which puts 0 and pi at infinity."""
    cdef const Circle* law = <const Circle*>circle
    cdef double tangent = exp(y), angle = 2 * atan(tangent), sine = 2 / (tangent + 1 / tangent)
    return Tail(
        arc_mass(law, angle, 2 * atan(1 / tangent)) if upper else arc_mass(law, 0.0, angle),
        height(angle, law) * (sine / law.half),
        cos(angle) - (law.root * sine) ** 2 / 2,
    )


cdef inline double angle_with(const Circle* law, double beyond) noexcept nogil:
    """The angle in [0, pi] that has the given mass beyond it."""
    if not 0 < beyond < 1:
        return 0.0 if beyond >= 1 else pi
    cdef double sine = normal_quantile(beyond / 2, True) / (sqrt(2) * law.root)
    cdef double angle = min(pi * (1 - beyond), 2 * asin(min(sine, 1.0)))
    cdef bint upper = beyond < 0.5
    cdef double y = solve(
        angle_tail, law, beyond if upper else 1 - beyond, upper, log(tan(angle / 2)), WIDEST_TANGENT
    )
    return 2 * atan(exp(y))


cdef inline double from_minus_pi(const Circle* law, double mu, double q) noexcept nogil:
    # This much of the law lies past the end that is nearer to mu, and so appears at the other.
    cdef double wrapped = arc_mass(law, pi - fabs(mu), fabs(mu)) if mu else 0.0
    if mu > 0 and 2 * q < wrapped:
        return (mu - 2 * pi) + angle_with(law, wrapped - 2 * q)
    if mu > 0:
        return mu - angle_with(law, 2 * q - wrapped)
    if wrapped + 2 * q <= 1:
        return mu - angle_with(law, wrapped + 2 * q)
    return mu + angle_with(law, (1 - wrapped) + (1 - 2 * q))


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef Circle law = circle(p[0], min(p[1], DBL_MAX))
    if p[1] == INFINITY:
        return law.mode
    cdef double x = from_minus_pi(&law, -law.mode if upper else law.mode, q)
    return max(-pi, min(0.0 - x if upper else x, pi))
