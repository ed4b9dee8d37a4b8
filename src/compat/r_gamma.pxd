# Standard gamma variates: algorithm GS of Ahrens and Dieter (1974) for a shape under 1, and
# their algorithm GD (1982) from 1 on. Symbols and fitted coefficients are the papers'.
from libc.math cimport INFINITY, copysign, exp, expm1, fabs, isinf, log, sqrt

from randlab._native.compat.r_source cimport Source, exponential, normal, uniform
from randlab._native.special.normal cimport degree_7


cdef extern from *:
    const double INVERSE_E "0.36787944117144233"
    const double ROOT_32 "5.656854"
    # GD has three Laplace hats, for shapes up to these and beyond.
    const double SMALL_SHAPE "3.686"
    const double MEDIUM_SHAPE "13.022"
    const double TAU_1 "(-0.71874483771719)"  # left of it, the normal density lacks nothing
    const double GD_SERIES_UP_TO "0.25"  # the range of v for which the paper fitted its polynomial

cdef struct GammaSetup:
    double a, s2, s, d, q0, b, sigma, c


cdef inline double gamma_gs(Source *source, double a) noexcept nogil:
    cdef double b = 1.0 + INVERSE_E * a  # (e + a) / e
    cdef double p, x, needed
    while True:
        p = b * uniform(source)
        if p < 1.0:
            x = exp(log(p) / a)
            needed = x
        else:
            x = -log((b - p) / a)
            needed = (1.0 - a) * log(x)
        # The paper compares a uniform with exp(-needed); R spends an exponential.
        if exponential(source) >= needed:
            return x


cdef inline void prepare_gd(GammaSetup *g, double a) noexcept nogil:
    cdef double r = 1.0 / a
    g.a = a
    g.s2 = a - 0.5
    g.s = sqrt(g.s2)
    g.d = ROOT_32 - 12.0 * g.s
    g.q0 = degree_7(
        r, 0.0, 0.04166669, 0.02083148, 0.00801191, 0.00144121, -0.00007388, 0.00024511, 0.0002424
    )
    if a <= SMALL_SHAPE:
        g.b, g.sigma, g.c = 0.463 + g.s + 0.178 * g.s2, 1.235, 0.195 / g.s - 0.079 + 0.16 * g.s
    elif a <= MEDIUM_SHAPE:
        g.b, g.sigma, g.c = 1.654 + 0.0076 * g.s2, 1.68 / g.s + 0.275, 0.062 / g.s + 0.024
    else:
        g.b, g.sigma, g.c = 1.77, 0.75, 0.1515 / g.s


cdef inline double gd_log_quotient(GammaSetup *g, double t) noexcept nogil:
    """Q(t), the log of the wanted density over the normal one."""
    cdef double v = t / (2.0 * g.s)
    if fabs(v) > GD_SERIES_UP_TO:
        return g.q0 - g.s * t + 0.25 * t * t + 2.0 * g.s2 * log(1.0 + v)
    return g.q0 + 0.5 * t * t * degree_7(
        v, 0.0, 0.3333333, -0.250003, 0.2000062, -0.1662921, 0.1423657, -0.1367177, 0.1233795
    )


cdef inline double gamma_gd(Source *source, GammaSetup *g, double scale) noexcept nogil:
    cdef double t = normal(source)
    cdef double x = g.s + 0.5 * t
    if t >= 0.0:
        return scale * (x * x)
    cdef double u = uniform(source)
    if g.d * u <= t * t * t or x > 0.0 and log(1.0 - u) <= gd_log_quotient(g, t):
        return scale * (x * x)

    # What the normal density lacks lies under a Laplace hat.
    cdef double e, q
    while True:
        e = exponential(source)
        u = 2.0 * uniform(source) - 1.0
        t = g.b + copysign(g.sigma * e, u)
        if t < TAU_1:
            continue
        q = gd_log_quotient(g, t)
        if q > 0.0 and g.c * fabs(u) <= expm1(q) * exp(e - 0.5 * t * t):
            x = g.s + 0.5 * t
            return scale * x * x  # R's last bit shows this order here and the other one above


cdef inline double gamma(Source *source, GammaSetup *g, double shape, double scale) noexcept nogil:
    if shape == 0.0 or scale == 0.0:
        return 0.0
    if isinf(shape) or isinf(scale):
        return INFINITY
    if shape < 1.0:
        return scale * gamma_gs(source, shape)
    if shape != g.a:
        prepare_gd(g, shape)
    return gamma_gd(source, g, scale)
