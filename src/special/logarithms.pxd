# Combinations of logs and exponentials, in forms that do not cancel.
from randlab._native.simd.elementary cimport (
    degree_6, is_positive_normal, vexp, vexpm1, vlog, vlog1p,
)
from randlab._native.simd.vectors cimport (
    ALL_LANES, absolute, choose, equal, lane_bits, less, rarely, vf, vmask,
)

cdef extern from *:
    const double SERIES_REACH "0.1"  # under it, the series in this file are exact to rounding


cdef inline vf log1p_cubic(vf v) noexcept nogil:
    """log(1 + v) - v + v**2 / 2, without cancellation for small v."""
    cdef double series_reach = 1.0 / 64  # up to here, the terms left out are under 2**-54 of it
    cdef vf series = v * v * v * (1.0 / 3 + v * (-1.0 / 4 + v * degree_6(
        v, 1.0 / 5, -1.0 / 6, 1.0 / 7, -1.0 / 8, 1.0 / 9, -1.0 / 10, 1.0 / 11
    )))
    return choose(less(absolute(v), series_reach), series, (vlog1p(v) - v) + 0.5 * v * v)


cdef inline vf vlog_ratio(vf a, vf b) noexcept nogil:
    """log(a / b), also where the ratio is near 1, overflows or underflows."""
    cdef vf ratio = a / b, result
    cdef vmask near = less(0.5, ratio) & less(ratio, 2.0), usual = is_positive_normal(ratio)
    result = choose(near, vlog1p((a - b) / b), vlog(ratio))
    if rarely(lane_bits(usual) != ALL_LANES):
        return choose(usual, result, vlog(a) - vlog(b))
    return result


cdef inline vf vexp_remainder(vf t) noexcept nogil:
    """exp(t) - 1 - t."""
    cdef vf series = t * t * (1.0 / 2 + t * (1.0 / 6 + t * (1.0 / 24 + t * degree_6(
        t, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
        1.0 / 39916800,
    ))))
    return choose(less(absolute(t), SERIES_REACH), series, vexpm1(t) - t)


cdef inline vf vscaled_exp(vf t, vf scale) noexcept nogil:
    """scale exp(t), also where exp(t) alone overflows or underflows. 0 times infinity is 0."""
    cdef vf third, x = vexp(t)
    cdef vmask serves = is_positive_normal(x) | equal(scale, 1.0)
    x *= scale
    if rarely(lane_bits(serves) != ALL_LANES):
        third = vexp(t * (1.0 / 3))
        x = choose(serves, x, scale * third * third * third)
    return choose(equal(x, x), x, 0.0)


cdef inline vf vdeviance(vf a, vf gap, vf log_ratio) noexcept nogil:
    """a log(a / m) + m - a, given gap = m - a and log(m / a): the form of Loader (2000)."""
    cdef vf v = (0.5 * gap) / (a + 0.5 * gap)
    cdef vf series = gap * v - (a * v) * (v * v) * degree_6(
        v * v, 2.0 / 3, 2.0 / 5, 2.0 / 7, 2.0 / 9, 2.0 / 11, 2.0 / 13, 2.0 / 15
    )
    return choose(less(absolute(v), SERIES_REACH), series, gap - a * log_ratio)
