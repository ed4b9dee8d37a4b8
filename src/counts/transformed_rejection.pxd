from libc.math cimport INFINITY

from randlab._native.core.job cimport Job, Parameter
from randlab._native.core.source cimport one_to_two, open_uniforms
from randlab._native.counts.int64 cimport as_count
from randlab._native.simd.elementary cimport degree_6, vlog1p
from randlab._native.simd.vectors cimport (
    absolute, choose, lane_bits, less, splat, vf, vfloor, vmask, vsqrt, vu,
)
from randlab._native.special.gamma_function cimport stirling_series

# The means of independent Poisson cells; that of a cell that the law lacks is ZERO. As the first
# cell rises by d from its mean, the second and third fall by d and the fourth rises.
cdef struct Cells:
    Parameter first, second, third, fourth
    Parameter s  # (sum of 1 / mean)**-1/2

cdef extern from *:
    """
    static const double STIRLING_ERRORS[9] = {
        0.08106146679532726, 0.0413406959554093, 0.02767792568499834, 0.020790672103765093,
        0.016644691189821193, 0.013876128823070748, 0.01189670994589177, 0.010411265261972096,
        0.009255462182712733,
    };
    """
    const double STIRLING_ERRORS[9]  # at 1, 2, ..., 9

# For u uniform on (-1/2, 1/2), the candidate is floor(mean + (2 a / edge + b) u + CENTRE), where
# edge = 1/2 - |u|. The constants are ours: lines in s, fitted to keep the hat's area small. They
# hold when the first mean is the least and at least SMALL_MEAN, which the tests check.
cdef extern from *:
    const double A_SLOPE "0.062"
    const double A_START "-0.045"
    const double B_SLOPE "2.537"
    const double B_START "1.083"
    const double CENTRE "0.497"
    const double AREA_SLOPE "2.82"  # of the hat
    const double AREA_START "1.4"
    const double SQUEEZE_SLOPE "2.605"  # the height up to which a trial needs no logarithm
    const double SQUEEZE_START "-2.85"
    const double SQUEEZE_EDGE "0.08"  # nearer an end of u's range, the squeeze does not hold
    const double SERIES_REACH "0x1p-7"  # up to here, the deviance's series is exact to rounding

cdef struct Candidate:
    vf count  # int64 bits
    vf deviation, height  # from the first mean, and under the hat: what the full test needs
    vmask escapes_squeeze

cdef void transformed_rejection(Job* job, const Cells* p, double* out, Py_ssize_t n) noexcept nogil


cdef inline vf whole_stirling_error(vf x) noexcept nogil:
    """`stirling_error` for x within rounding of a whole number."""
    cdef vf error = stirling_series(x)
    cdef int k
    if lane_bits(less(x, 9.5)):
        for k in range(8, -1, -1):
            error = choose(less(x, k + 1.5), STIRLING_ERRORS[k], error)
    return error


cdef inline vf difference(vf x, vf y) noexcept nogil:
    return x - y


cdef inline vf log_cell(vf mean, vf d) noexcept nogil:
    """The log of sqrt(2 pi mean) P(Poisson(mean) = mean + d), with no cancellation."""
    cdef vf x = mean + (d + 1.0)
    cdef vmask possible = less(0.5, x)
    cdef vf v = choose(possible, (d + 1.0) / mean, 0.0)
    cdef vf log_ratio = vlog1p(v)
    cdef vf series = v * v * degree_6(
        v, 1.0 / 2, -1.0 / 6, 1.0 / 12, -1.0 / 20, 1.0 / 30, -1.0 / 42, 1.0 / 56
    )
    cdef vf deviance = choose(less(absolute(v), SERIES_REACH), series, (1.0 + v) * log_ratio - v)
    return choose(
        possible, 0.5 * log_ratio - mean * deviance - whole_stirling_error(x), -INFINITY
    )


cdef inline Candidate propose(vf mean, vf s, vu first_word, vu second_word) noexcept nogil:
    cdef vf a = A_SLOPE * s + A_START, b = B_SLOPE * s + B_START
    cdef vf u = one_to_two(first_word) - 1.5
    cdef vf v = open_uniforms(second_word) * (AREA_SLOPE * s + AREA_START)
    cdef vf edge = 0.5 - absolute(u)
    cdef vf slope = a + b * (edge * edge)  # of the transformation, times edge**2
    cdef vf inverse = splat(1.0) / (edge * slope)
    cdef vf whole = vfloor(mean)
    cdef vf fraction = mean - whole
    cdef vf offset = vfloor((2.0 * a * slope * inverse + b) * u + (fraction + CENTRE))
    return Candidate(
        count=as_count(whole, offset),
        deviation=offset - fraction,
        height=v * edge * (edge * edge) * inverse,
        escapes_squeeze=less(edge, SQUEEZE_EDGE) | less(SQUEEZE_SLOPE * s + SQUEEZE_START, v),
    )
