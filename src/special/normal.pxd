# The standard normal law's cdf and quantile, on vectors.
#
# The quantile is Wichura's (1988) algorithm AS 241, good to about 1e-16 relative. Three rational
# functions of degree 7 cover the centre, the tail and the far tail.
from randlab._native.simd.elementary cimport (
    LN2_HEAD, LN2_REST, LOG2_E, ROUNDER, degree_6, exp_moderate, expm1_of_small, log_positive,
    power_of_two, vlog,
)
from randlab._native.simd.vectors cimport (
    ALL_LANES, absolute, as_words, choose, flip_sign, lane_bits, less, minimum, rarely, splat, vf,
)

cdef extern from *:
    const double CENTRE_REACH "0.425"  # in p - 1/2
    const double NEAR_TAIL_END "5.0"  # in r, at p = 1.4e-11
    # Their sum is log(2 pi) / 2. The first is so short that adding it to half a square is exact.
    const double LOG_ROOT_TWO_PI_HEAD "0.9189453125"
    const double LOG_ROOT_TWO_PI_REST "-6.77929532725822e-06"
    const double ROOT_TWO_PI_INVERSE "0.3989422804014327"
    const double NO_TAIL "40.0"  # beyond it, the tail is under the least float


cdef inline vf degree_7(
    vf r, double c0, double c1, double c2, double c3, double c4, double c5, double c6, double c7
) noexcept nogil:
    return ((((((c7 * r + c6) * r + c5) * r + c4) * r + c3) * r + c2) * r + c1) * r + c0


cdef inline vf quantile_of_centre(vf q) noexcept nogil:
    """For q = p - 1/2, up to 0.425 in size."""
    cdef vf r = 0.180625 - q * q
    return q * degree_7(
        r, 3.3871328727963666080, 1.3314166789178437745e2, 1.9715909503065514427e3,
        1.3731693765509461125e4, 4.5921953931549871457e4, 6.7265770927008700853e4,
        3.3430575583588128105e4, 2.5090809287301226727e3,
    ) / degree_7(
        r, 1.0, 4.2313330701600911252e1, 6.8718700749205790830e2,
        5.3941960214247511077e3, 2.1213794301586595867e4, 3.9307895800092710610e4,
        2.8729085735721942674e4, 5.2264952788528545610e3,
    )


cdef inline vf quantile_of_near_tail(vf r) noexcept nogil:
    r -= 1.6
    return degree_7(
        r, 1.42343711074968357734, 4.63033784615654529590, 5.76949722146069140550,
        3.64784832476320460504, 1.27045825245236838258, 2.41780725177450611770e-1,
        2.27238449892691845833e-2, 7.74545014278341407640e-4,
    ) / degree_7(
        r, 1.0, 2.05319162663775882187, 1.67638483018380384940,
        6.89767334985100004550e-1, 1.48103976427480074590e-1, 1.51986665636164571966e-2,
        5.47593808499534494600e-4, 1.05075007164441684324e-9,
    )


cdef inline vf quantile_of_far_tail(vf r) noexcept nogil:
    r -= 5.0
    return degree_7(
        r, 6.65790464350110377720, 5.46378491116411436990, 1.78482653991729133580,
        2.96560571828504891230e-1, 2.65321895265761230930e-2, 1.24266094738807843860e-3,
        2.71155556874348757815e-5, 2.01033439929228813265e-7,
    ) / degree_7(
        r, 1.0, 5.99832206555887937690e-1, 1.36929880922735805310e-1,
        1.48753612908506148525e-2, 7.86869131145613259100e-4, 1.84631831751005468180e-5,
        1.42151175831644588870e-7, 2.04426310338993978564e-15,
    )


cdef inline vf quantile_of_tail(vf r) noexcept nogil:
    """The quantile's size, for r = sqrt(-log(min(p, 1 - p)))."""
    if rarely(lane_bits(less(NEAR_TAIL_END, r))):
        return choose(less(NEAR_TAIL_END, r), quantile_of_far_tail(r), quantile_of_near_tail(r))
    return quantile_of_near_tail(r)


cdef inline vf hazard_excess(vf z) noexcept nogil:
    """The density over the upper tail, less z, for 0 <= z < 1e25."""
    cdef vf z2 = z * z, z5 = (z2 * z2) * z
    cdef vf above = 0.7978845608028654 + z * (1.2277771105363828 + z * (0.9534544060693976 + z * (
        0.48471729554868054 + z * 0.17750788565582748
    )))
    cdef vf below = 1.0 + z * (1.994219986620259 + z * (1.9665848780244506 + z * (
        1.2546680297256305 + z * (0.5732527723993708 + z * 0.19695999915131748)
    )))
    return (above + z5 * degree_6(
        z, 0.04889567654562973, 0.010310397813347255, 0.001663863368204816, 0.00020179202535476433,
        1.75985578277073e-05, 1.0016785832480235e-06, 2.8622783291304197e-08,
    )) / (below + (z5 * z) * degree_6(
        z, 0.05211901410385484, 0.010707971792348399, 0.001698888747162928, 0.00020379538252124303,
        1.7655803394289974e-05, 1.0016785832480235e-06, 2.8622783291304197e-08,
    ))


cdef inline vf normal_hazard(vf z) noexcept nogil:
    """The density over the upper tail, for z >= 0."""
    return z + hazard_excess(minimum(z, 1e20))


cdef inline vf times_bell(vf z, vf factor) noexcept nogil:
    """factor exp(-z**2 / 2), for 0 <= z <= NO_TAIL. The square's large part is exact."""
    cdef vf head = (z + 2.0 ** 32) - 2.0 ** 32
    cdef vf rest = -0.5 * (z - head) * (z + head), exponent = -0.5 * head * head
    cdef vf k = exponent * LOG2_E + ROUNDER, whole = k - ROUNDER
    factor += factor * expm1_of_small((exponent - whole * LN2_HEAD) + (rest - whole * LN2_REST))
    # In two steps, so that a subnormal result is rounded only once.
    return factor * power_of_two(k + 200.0) * 2.0 ** -200


cdef inline vf vnormal_cdf(vf x) noexcept nogil:
    """Near the centre a series rounds less than the tail does."""
    cdef vf size = minimum(NO_TAIL, absolute(x)), z = x * x
    cdef vf tail = times_bell(size, splat(ROOT_TWO_PI_INVERSE) / (size + hazard_excess(size)))
    cdef vf rest = -0.06649038006690544 + z * (0.00997355701003575 + z * (
        -0.0011873282154782438 + z * degree_6(
            z, 0.00011543468758780861, -9.444656074707297e-06, 6.659686586592936e-07,
            -4.122508861802809e-08, 2.271275942791936e-09, -1.1106081839615823e-10,
            4.159943870100479e-12,
        )
    ))
    tail = choose(less(0.0, x), 1.0 - tail, tail)
    return choose(less(z, 1.0), (0.5 + x * ROOT_TWO_PI_INVERSE) + x * (z * rest), tail)


cdef inline vf polished_quantile(vf p, vf x) noexcept nogil:
    """One step of Newton's, which takes AS 241 from 6 ulp to 3. Draws do without it."""
    cdef vf hazard, z = x * x, size = absolute(x), miss = z
    if lane_bits(less(size, 1.5)) != ALL_LANES:  # In the tails, on the logarithm of the tail.
        hazard = normal_hazard(size)
        miss = (vlog(minimum(p, 1.0 - p)) + 0.5 * z) + LOG_ROOT_TWO_PI_HEAD
        miss = flip_sign((miss + log_positive(hazard) + LOG_ROOT_TWO_PI_REST) / hazard, as_words(x))
    # Up to 1.5, on the cdf less 1/2. That is x / sqrt(2 pi), taken exactly, and a small rest.
    cdef vf head = (x * 134217729.0) - (x * 134217729.0 - x), rest = degree_6(
        z, -4.122666648455647e-08, 2.2735197857904732e-09, -1.1300269020413392e-10,
        5.106836017117744e-12, -2.0981119200889338e-13, 7.477580274562772e-15,
        -1.7907390233551686e-16,
    )
    rest = 0.00011543468761590125 + z * (-9.444656258209352e-06 + z * (
        6.659693477032684e-07 + z * rest
    ))
    rest = z * (-0.06649038006690544 + z * (0.009973557010035815 + z * (
        -0.0011873282154804285 + z * rest
    )))
    rest = x * (rest + 3.5659910885844774e-09) + (x - head) * 0.3989422768354416
    rest -= ((p - 0.5) - head * 0.3989422768354416) + (p - ((p - 0.5) + 0.5))
    return x - choose(less(size, 1.5), rest * 2.5066 * exp_moderate(minimum(0.5 * z, 2.0)), miss)
