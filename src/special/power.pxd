# x**y on vectors, as exp(y log x). The logarithm is in two parts, since y magnifies its error.
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY, NAN
from libc.stdint cimport uint64_t

from randlab._native.simd.elementary cimport (
    LN2_HEAD, LN2_REST, LOG2_E, ONE_BITS, ROUNDER, degree_6, expm1_of_small, is_positive_normal,
    nearest_power_of_two, power_of_two,
)
from randlab._native.simd.vectors cimport (
    ALL_LANES, absolute, as_doubles, as_words, choose, equal, flip_sign, lane_bits, less, maximum,
    minimum, rarely, small_to_doubles, splat, vf, vfloor, vmask, vu,
)


cdef inline vf leading(vf x, int bits) noexcept nogil:
    return as_doubles(as_words(x) & ~(<uint64_t>0) << (53 - bits))


cdef inline vf long_log(vf x, vf bias, vf* rest) noexcept nogil:
    """26 leading bits of log x, and a rest that makes it good to 2**-63. By 2 atanh(s)."""
    cdef vu power = nearest_power_of_two(x)
    cdef vf f = as_doubles(as_words(x) - power + ONE_BITS) - 1.0
    cdef vf k = small_to_doubles(power >> 52) - bias, inverse = splat(1.0) / (f + 2.0)
    cdef vf s = f * inverse, z = s * s, head = leading(s, 17), f_head = leading(f, 26)
    cdef vf tail = (((f - 2.0 * head) - head * f_head) - head * (f - f_head)) * inverse
    cdef vf cube = 2.0 * (head * head * head), third = leading(cube * (1.0 / 3), 26)  # exact
    cdef vf series = 2.0 / 5 + z * (2.0 / 7 + z * (2.0 / 9 + z * (2.0 / 11 + z * degree_6(
        z, 2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23, 2.0 / 25
    ))))
    tail *= 2.0 + 2.0 * (head * s + tail * tail * (1.0 / 3))
    tail += (cube - 3.0 * third) * (1.0 / 3) + s * (z * z) * series + k * LN2_REST
    cdef vf large = k * LN2_HEAD + 2.0 * head, total = leading(large + third + tail, 26)
    rest[0] = ((large - total) + third) + tail
    return total


cdef inline vf power_of_size(vf x, vf y, vf bias) noexcept nogil:
    cdef vf rest, head = long_log(x, bias, &rest)
    y = minimum(1e30, maximum(-1e30, y))
    cdef vf y_head = leading(y, 26), large = y_head * head, small = (y - y_head) * head + y * rest
    small = choose(less(absolute(large), 800.0), small, 0.0)
    large = minimum(800.0, maximum(-800.0, large))
    cdef vf k = ((large + small) * LOG2_E + ROUNDER) - ROUNDER, half = 0.5 * k + ROUNDER
    x = 1.0 + expm1_of_small((large - k * LN2_HEAD) + (small - k * LN2_REST))
    return x * power_of_two(half) * power_of_two((k - (half - ROUNDER)) + ROUNDER)


cdef inline vf vpower(vf x, vf y) noexcept nogil:
    """With the special cases of C's pow."""
    if not rarely(lane_bits(is_positive_normal(x) & equal(y, y)) != ALL_LANES):
        return power_of_size(x, y, splat(1023.0))
    cdef vf size = absolute(x)
    cdef vmask tiny = less(size, DBL_MIN), is_whole = equal(vfloor(y), y)
    cdef vf z = power_of_size(size * choose(tiny, 2.0 ** 54, 1.0), y, choose(tiny, 1077.0, 1023.0))
    z = choose(equal(size, 0.0), choose(less(y, 0.0), INFINITY, 0.0), z)
    z = choose(equal(size, INFINITY), choose(less(y, 0.0), 0.0, INFINITY), z)
    z = choose(is_whole & less(2.0 * vfloor(0.5 * y), y), flip_sign(z, as_words(x)), z)
    z = choose(less(x, 0.0) & less(-INFINITY, x), choose(is_whole, z, NAN), z)
    z = choose(equal(x, x) & equal(y, y), z, NAN)
    return choose(equal(y, 0.0) | equal(x, 1.0), 1.0, z)
