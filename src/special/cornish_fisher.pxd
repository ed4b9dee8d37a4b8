# The expansion of a nearly normal law's quantile, after Cornish and Fisher (1937).
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY

from randlab._native.simd.vectors cimport choose, lane_bits, less, minimum, splat, vf, vsqrt


cdef inline vf cornish_fisher(vf z, const vf* g) noexcept nogil:
    """The standardised quantile at the normal quantile z.

    g holds the standardised cumulants 3 to 6. The error is of the order of z**6 g[0]**5.
    """
    cdef vf he2 = z * z - 1.0, he3 = z * (he2 - 2.0)
    cdef vf he4 = z * he3 - 3.0 * he2, he5 = z * he4 - 4.0 * he3, square = g[0] * g[0]
    cdef vf second = g[1] * he3 * (1.0 / 24) - square * (2.0 * he3 + z) * (1.0 / 36)
    cdef vf third = g[2] * he4 * (1.0 / 120) + g[0] * (
        square * (12.0 * he4 + 19.0 * he2) * (1.0 / 324) - g[1] * (he4 + he2) * (1.0 / 24)
    )
    cdef vf fourth = (
        g[3] * he5 * (1.0 / 720)
        - g[1] * g[1] * (3.0 * he5 + 6.0 * he3 + 2.0 * z) * (1.0 / 384)
        - g[0] * g[2] * (2.0 * he5 + 3.0 * he3) * (1.0 / 180)
        + square * g[1] * (14.0 * he5 + 37.0 * he3 + 8.0 * z) * (1.0 / 288)
        - square * square * (252.0 * he5 + 832.0 * he3 + 227.0 * z) * (1.0 / 7776)
    )
    return z + (g[0] * he2 * (1.0 / 6) + (second + (third + fourth)))


cdef struct Cumulants:
    vf mean, deviation
    vf g[4]  # standardised, of orders 3 to 6


cdef inline void add_log_gamma_cumulants(vf a, double sign, vf* k) noexcept nogil:
    """Add the first six cumulants of sign log(G / a), for a gamma variate G of shape a.

    They are polygamma functions: at a + 1 by their series in 1 / (a + 1/2), and a step back to a.
    """
    cdef vf r = splat(1.0) / a, u = splat(1.0) / (a + 0.5), t = splat(0.25) / (a + 0.25)
    cdef vf of_r = sign * r, of_u = splat(sign), uu = u * u * (1.0 / 24)
    cdef int j
    k[0] += sign * (t * (2.0 + t * t * (2.0 / 3 + 0.4 * t * t)) + uu - r)
    of_r *= -1.0
    for j in range(1, 6):
        of_r *= (-sign * j) * r
        of_u *= (-sign * max(j - 1, 1)) * u
        k[j] += of_r - of_u * (1.0 - <double>(j * (j + 1)) * uu)


cdef inline Cumulants log_f_cumulants(vf a, vf b) noexcept nogil:
    """Of log((G_a / a) / (G_b / b)). They are rough for shapes under 1, and exact from 10,000."""
    cdef Cumulants found
    cdef vf k[6]
    cdef vf unit, factor
    cdef int j
    for j in range(6):
        k[j] = splat(0.0)
    add_log_gamma_cumulants(a, 1.0, k)
    if lane_bits(less(b, 1e29 * a)):  # A larger one, as of a gamma law, adds nothing.
        add_log_gamma_cumulants(choose(less(b, 1e29 * a), b, INFINITY), -1.0, k)
    found.mean, found.deviation = k[0], vsqrt(k[1])
    unit = splat(1.0) / found.deviation
    factor = unit * unit
    for j in range(4):
        factor = minimum(factor * unit, DBL_MAX)
        found.g[j] = k[j + 2] * factor
    return found
