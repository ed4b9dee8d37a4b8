"""Fitting one cell of a quantile table, so that it is accurate and monotone in floating point.

The nodes include both edges, so neighbours share a value. The polynomial starts exactly at one
edge's value and never passes the other's, which makes the whole table monotone.
"""

from libc.float cimport DBL_EPSILON, DBL_MIN
from libc.math cimport INFINITY, cos, fabs, isfinite, pi, rint
from libc.string cimport memset

# Points are multiples of this, so that each is an exact float in a cell halved many times.
cdef double GRAIN = 2.0 ** -16
# Neighbouring floats q are 32 or more roundings of t apart. With slopes within this ratio of each
# other, that step outweighs the rounding of the polynomial.
cdef double SLOPE_RATIO = 4.0
cdef double SUBNORMAL_ROUNDING = 2 * DBL_MIN * DBL_EPSILON

cdef enum:
    MIDDLE = NODES + 1  # the point at t = 1/2

# The extrema of a Chebyshev polynomial, then points half-way between three pairs of them.
cdef double T[POINTS]
T[:] = [
    GRAIN * rint((1 - cos(pi * step / DEGREE)) / 2 / GRAIN)
    for step in [*range(NODES), 1.5, 3.5, 5.5]
]


cdef void place_points(double start, double width, double* q) noexcept nogil:
    cdef int i
    for i in range(POINTS):
        q[i] = start + width * T[i]


cdef void interpolate(const double* x, double* c) noexcept nogil:
    """Newton's divided differences, multiplied out into powers of t."""
    cdef int i, order
    for i in range(NODES):
        c[i] = x[i]
    for order in range(1, NODES):
        for i in range(DEGREE, order - 1, -1):
            c[i] = (c[i] - c[i - 1]) / (T[i] - T[i - order])
    for order in range(DEGREE - 1, 0, -1):
        for i in range(order, DEGREE):
            c[i] -= T[order] * c[i + 1]


cdef bint is_steady(const double* c, double rise) noexcept nogil:
    """Whether the slope keeps its sign and size: it lies between its Bernstein coefficients."""
    cdef double slopes[DEGREE]
    cdef double binomial = 1.0, least = INFINITY, most = 0.0
    cdef int i, order
    for i in range(DEGREE):
        slopes[i] = (i + 1) * (c[i + 1] / rise) / binomial
        binomial = binomial * (DEGREE - 1 - i) / (i + 1)
    for order in range(1, DEGREE):
        for i in range(DEGREE - 1, order - 1, -1):
            slopes[i] += slopes[i - 1]
    for i in range(DEGREE):
        least, most = min(least, slopes[i]), max(most, slopes[i])
    return SLOPE_RATIO * least >= most


cdef void stop_at_edge(double* c, double edge, double rise) noexcept nogil:
    cdef double cut = DBL_EPSILON * rise
    while (polynomial(c, 1.0) > edge) if rise > 0 else (polynomial(c, 1.0) < edge):
        c[1] -= cut
        cut = 2 * cut if cut else polynomial(c, 1.0) - edge


cdef Fit check(
    const double* c, const double* x, double start, double width, const Tolerance* tolerance
) noexcept nogil:
    cdef double rise = fabs(x[DEGREE] - x[0]), error, bound, largest = 0.0, excess = 0.0
    cdef double shift = max(tolerance.of_tail * start, tolerance.probability)
    cdef double least_bound = max(
        rise * (shift / width), tolerance.relative * tolerance.scale, SUBNORMAL_ROUNDING
    )
    cdef int i
    for i in range(1, POINTS):
        error = fabs(polynomial(c, T[i]) - x[i])
        if not isfinite(error):
            return Fit(False, INFINITY, width)
        bound = max(least_bound, tolerance.relative * fabs(x[i]))
        largest, excess = max(largest, error), max(excess, error / bound)
    return Fit(excess <= 1, excess, width * min(largest / rise, 1.0) if largest else 0.0)


cdef Fit fit_cell(
    const double* x, double start, double width, const Tolerance* tolerance, double* c
) noexcept nogil:
    """Write the coefficients c for the quantiles x at the points of (start, start + width]."""
    cdef double rise = x[DEGREE] - x[0]
    cdef bint constant = True
    cdef int i, degree
    cdef Fit fit, simpler
    for i in range(NODES):
        c[i] = 0.0
    c[0] = x[0]
    for i in range(POINTS):
        constant &= x[i] == x[0]
    if constant:  # which may be infinite
        return Fit(True, 0.0, 0.0)
    interpolate(x, c)
    fit = check(c, x, start, width, tolerance)
    fit.passed = fit.passed and rise != 0 and is_steady(c, rise)
    # Where x hardly moves, that polynomial follows its rounding errors. A parabola or a line won't.
    for degree in range(0 if fit.passed else 2, 0, -1):
        memset(c, 0, NODES * sizeof(double))
        c[0], c[2] = x[0], 2 * (rise - 2 * (x[MIDDLE] - x[0])) if degree == 2 else 0.0
        c[1] = rise - c[2]
        simpler = check(c, x, start, width, tolerance)
        if simpler.passed and (degree == 1 or (rise != 0 and is_steady(c, rise))):
            fit = simpler
            break
    if fit.passed:
        stop_at_edge(c, x[DEGREE], rise)
    return fit
