# log, exp, sin and cos on vectors, within 2 ulp. They use only correctly rounded operations,
# so unlike the C library's they give the same bits everywhere.
# tools/elementary_coefficients.py prints the polynomials.
from libc.float cimport DBL_MAX, DBL_MIN
from libc.math cimport INFINITY, NAN
from libc.stdint cimport uint64_t

from randlab._native.simd.vectors cimport (
    ALL_LANES, absolute, as_doubles, as_words, at_most, below, choose, equal, flip_sign, lane_bits,
    less, maximum, minimum, rarely, small_to_doubles, splat, vf, vfloor, vmask, vu,
)


cdef extern from *:
    const double PI "0x1.921fb54442d18p+1"
    const double PI_REST "0x1.1a62633145c07p-53"
    const double LOG_TWO_PI "0x1.d67f1c864beb5p+0"
    const double LOG2_E "0x1.71547652b82fep+0"
    const double LN2_HEAD "0x1.62e42feep-1"  # short enough for an exact product with an exponent
    const double LN2_REST "0x1.a39ef35793c76p-33"
    const double ROUNDER "0x1.8p52"  # adding it leaves the nearest integer in the low bits
    const uint64_t ONE_BITS "0x3FF0000000000000ULL"
    const uint64_t ROOT_HALF_BITS "0x3FE6A09E667F3BCDULL"
    const uint64_t EXPONENT_BITS "0x7FF0000000000000ULL"


cdef inline vf degree_6(
    vf z, double c0, double c1, double c2, double c3, double c4, double c5, double c6
) noexcept nogil:
    cdef vf zz = z * z
    return (c0 + c1 * z) + zz * ((c2 + c3 * z) + zz * ((c4 + c5 * z) + zz * c6))


cdef inline vu nearest_power_of_two(vf x) noexcept nogil:
    """The bits of the 2**k for which x / 2**k is in [sqrt(1/2), sqrt(2))."""
    return (as_words(x) + (ONE_BITS - ROOT_HALF_BITS)) & EXPONENT_BITS


cdef inline vf log_of_parts(vf f, vu power, vf bias) noexcept nogil:
    """log(2**k (1 + f)), by log(1 + f) = 2 atanh(s)."""
    cdef vf k = small_to_doubles(power >> 52) - bias
    cdef vf s = f / (f + 2.0)
    cdef vf z = s * s
    cdef vf r = z * degree_6(
        z, 0.666666666666667, 0.39999999999899505, 0.28571428625975487, 0.2222221113479508,
        0.18182889125261723, 0.15331721600556042, 0.14616449685043406,
    )
    return k * LN2_HEAD + (f - (s * (f - r) - k * LN2_REST))


cdef inline vf log_of_normal(vf x, vf bias) noexcept nogil:
    cdef vu power = nearest_power_of_two(x)
    return log_of_parts(as_doubles(as_words(x) - power + ONE_BITS) - 1.0, power, bias)


cdef inline vf log_positive(vf x) noexcept nogil:
    """For x that is known to be finite and at least DBL_MIN."""
    return log_of_normal(x, splat(1023.0))


cdef inline vf rough_log(vf x) noexcept nogil:
    """Within 2e-5 of log_positive(x), at half the cost."""
    cdef vu power = nearest_power_of_two(x)
    cdef vf f = as_doubles(as_words(x) - power + ONE_BITS) - 1.0
    cdef vf k = small_to_doubles(power >> 52) - 1023.0
    return k * LN2_HEAD + f * (
        (0.9999622 - 0.4995021 * f) + (f * f) * (0.3366878 + f * (-0.2701023 + 0.1734863 * f))
    )


cdef inline vmask is_positive_normal(vf x) noexcept nogil:
    return at_most(DBL_MIN, x) & at_most(x, DBL_MAX)


cdef inline vf vlog(vf x) noexcept nogil:
    cdef vmask tiny
    cdef vf y
    if not rarely(lane_bits(is_positive_normal(x)) != ALL_LANES):
        return log_positive(x)
    tiny = less(x, DBL_MIN)
    y = log_of_normal(x * choose(tiny, 2.0 ** 54, 1.0), choose(tiny, 1077.0, 1023.0))
    y = choose(at_most(x, DBL_MAX), y, x)
    return choose(at_most(x, 0.0), choose(equal(x, 0.0), -INFINITY, NAN), y)


cdef inline vf vlog1p(vf x) noexcept nogil:
    cdef vu power = nearest_power_of_two(x + 1.0)
    cdef vf inverse = as_doubles(2 * ONE_BITS - power)
    cdef vf y = log_of_parts(x * inverse + (inverse - 1.0), power, splat(1023.0))
    cdef vmask usual = less(-1.0, x) & less(x, 1e300)
    if rarely(lane_bits(usual) != ALL_LANES):
        return choose(usual, y, vlog(x + 1.0))
    return y


cdef inline vf expm1_of_small(vf r) noexcept nogil:
    """exp(r) - 1 for |r| <= log(2) / 2, by r coth(r / 2) = 2 + r - c."""
    cdef vf z = r * r
    cdef vf zz = z * z
    cdef vf c = r - z * (
        (0.1666666666666666 - 0.0027777777777564573 * z)
        + zz * ((6.613756471707873e-05 - 1.6534060165972636e-06 * z) + zz * 4.1437725653582016e-08)
    )
    return r + r * c / (2.0 - c)


cdef inline vf expm1_of_remainder(vf x, vf k) noexcept nogil:
    """exp(x - k log 2) - 1."""
    return expm1_of_small((x - k * LN2_HEAD) - k * LN2_REST)


cdef inline vf power_of_two(vf k_plus_rounder) noexcept nogil:
    return as_doubles((as_words(k_plus_rounder) << 52) + ONE_BITS)


cdef inline vmask is_moderate(vf x) noexcept nogil:
    """Whether exp(x) is far from underflow and overflow."""
    return less(absolute(x), 708.0)


cdef inline vf exp_moderate(vf x) noexcept nogil:
    cdef vf k = x * LOG2_E + ROUNDER
    return (1.0 + expm1_of_remainder(x, k - ROUNDER)) * power_of_two(k)


cdef inline vf vexp(vf x) noexcept nogil:
    cdef vf k, half, y
    if not rarely(lane_bits(is_moderate(x)) != ALL_LANES):
        return exp_moderate(x)
    # 2**k may be out of range, so apply it in two halves.
    x = minimum(710.0, maximum(-750.0, x))
    k = (x * LOG2_E + ROUNDER) - ROUNDER
    half = 0.5 * k + ROUNDER
    y = (1.0 + expm1_of_remainder(x, k)) * power_of_two(half)
    return y * power_of_two((k - (half - ROUNDER)) + ROUNDER)


cdef inline vf vexpm1(vf x) noexcept nogil:
    cdef vf k = x * LOG2_E + ROUNDER
    cdef vf power = power_of_two(k)
    cdef vf y = expm1_of_remainder(x, k - ROUNDER) * power + (power - 1.0)
    cdef vmask usual = is_moderate(x)
    if rarely(lane_bits(usual) != ALL_LANES):
        return choose(usual, y, vexp(x) - 1.0)
    return y


cdef inline void vsincospi(vf x, vf* sine, vf* cosine) noexcept nogil:
    """sin(pi x) and cos(pi x). In half turns, every argument is reduced exactly."""
    if rarely(lane_bits(less(1e15, absolute(x)))):
        x = choose(less(1e15, absolute(x)), x - 2.0 * vfloor(0.5 * x), x)
    cdef vf k = 2.0 * x + ROUNDER
    cdef vu quadrant = as_words(k)
    cdef vf r = x - 0.5 * (k - ROUNDER)
    cdef vf z = r * r
    cdef vf s = r * PI + r * (PI_REST + z * degree_6(
        z, -5.16771278004997, 2.550164039877345, -0.5992645293206478, 0.08214588659727676,
        -0.0073704303122948235, 0.0004662879326147481, -2.1742067342478005e-05,
    ))
    cdef vf c = 1.0 + z * degree_6(
        z, -4.934802200544679, 4.058712126416765, -1.3352627688538095, 0.23533063028399223,
        -0.025806887964701878, 0.001929493874894941, -0.00010370082971594627,
    )
    cdef vmask odd = below(0, quadrant & 1)
    sine[0] = flip_sign(choose(odd, c, s), quadrant << 62)
    cosine[0] = flip_sign(choose(odd, s, c), (quadrant + 1) << 62)
