# The log of the gamma function, less the large terms that its users would only subtract again.
from randlab._native.simd.elementary cimport (
    LOG_TWO_PI, ROUNDER, degree_6, log_positive, vlog, vlog1p,
)
from randlab._native.simd.vectors cimport (
    ALL_LANES, at_most, choose, equal, lane_bits, less, minimum, splat, vf, vmask,
)

cdef extern from *:
    const double STIRLING_START "10.0"  # from here on, Stirling's series is exact to rounding


cdef inline vf stirling_series(vf a) noexcept nogil:
    """`stirling_error`, from STIRLING_START on."""
    cdef vf r = splat(1.0) / a
    return r * degree_6(
        r * r, 1.0 / 12, -1.0 / 360, 1.0 / 1260, -1.0 / 1680, 1.0 / 1188, -691.0 / 360360, 1.0 / 156
    )


cdef inline vf stirling_error(vf a) noexcept nogil:
    """log Gamma(a) - (a - 1/2) log a + a - log(2 pi) / 2, to 1e-14 for a >= 1."""
    cdef vmask small = less(a, STIRLING_START)
    cdef vf rising = a, x = minimum(a, 10.0)
    cdef int k
    if lane_bits(small) == 0:
        return stirling_series(a)
    for k in range(1, 10):
        rising = rising * (x + <double>k)
    x = (x + 9.5) * vlog(x + 10.0) - (x - 0.5) * vlog(x) - 10.0 - vlog(rising)
    return choose(small, x, 0.0) + stirling_series(choose(small, a + 10.0, a))


cdef inline vf reciprocal_factorial_less_one(vf f) noexcept nogil:
    """1 / Gamma(1 + f) - 1, for |f| <= 1/2."""
    cdef vf f2 = f * f, f7 = (f2 * f2) * (f2 * f)
    return f * (0.5772156649015329 + f * (-0.6558780715202539 + f * (degree_6(
        f, -0.042002635034095515, 0.1665386113822915, -0.04219773455552084, -0.00962197152787899,
        0.007218943245911072, -0.0011651675917944975, -0.00021524166229467653,
    ) + f7 * degree_6(
        f, 0.0001280502813722699, -2.01349556850396e-05, -1.250484796492716e-06,
        1.1335045480626792e-06, -2.056750434568255e-07, 4.939580133523849e-09,
        5.1041498417163275e-09,
    ))))


cdef inline vf vlog_poisson_peak(vf a) noexcept nogil:
    """log(a**a exp(-a) / Gamma(1 + a)), for a > 0: the Poisson probability at the mean a."""
    cdef vmask small = less(a, STIRLING_START)
    cdef vf log_a = vlog(a), result = splat(0.0), whole, f, rising = splat(1.0)
    cdef int k
    if lane_bits(small) != ALL_LANES:
        result = -0.5 * (log_a + LOG_TWO_PI) - stirling_series(a)
    if lane_bits(small):
        whole = (a + ROUNDER) - ROUNDER
        f = a - whole
        for k in range(1, 11):
            rising *= choose(at_most(<double>k, whole), f + <double>k, 1.0)
        f = reciprocal_factorial_less_one(f)
        # A tiny a needs the digits that 1 + f would lose.
        f = choose(equal(whole, 0.0), vlog1p(f), log_positive((1.0 + f) / rising))
        result = choose(small, a * (log_a - 1.0) + f, result)
    return result
