"""The functions of randlab.math, by number. Ufuncs, Numba and trials all run this code."""
from libc.math cimport INFINITY, NAN

from randlab._native.simd.elementary cimport (
    exp_moderate, is_moderate, vexp, vexpm1, vlog, vlog1p, vsincospi,
)
from randlab._native.simd.passes cimport map_long
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, choose, equal, first_lane, lane_bits, less, load, splat, store, vf, vmask,
)
from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.functions cimport normal_quantiles
from randlab._native.special.normal cimport polished_quantile, vnormal_cdf
from randlab._native.special.power cimport vpower
from randlab._native.special.trigonometric cimport vsine

FUNCTIONS = (
    "exp", "expm1", "log", "log1p", "power", "sin", "cos", "ndtr", "ndtri", "sinpi", "cospi"
)


cdef inline vf at_vector(int function, vf x, vf y) noexcept nogil:
    """NDTRI finishes what a first pass has left in y: the CPU overlaps short ones better."""
    cdef vf sine, cosine
    if function == EXP:
        return vexp(x)
    if function == LOG:
        return vlog(x)
    if function == EXPM1 or function == LOG1P:  # each keeps the sign of a zero
        return choose(equal(x, 0.0), x, vexpm1(x) if function == EXPM1 else vlog1p(x))
    if function == POWER:
        return vpower(x, y)
    if function == SIN or function == COS:
        return vsine(x, function == COS)
    if function == NDTRI:
        sine = choose(equal(x, 0.0), -INFINITY, choose(equal(x, 1.0), INFINITY, NAN))
        return choose(less(0.0, x) & less(x, 1.0), polished_quantile(x, y), sine)
    vsincospi(x, &sine, &cosine)
    return sine if function == SINPI else cosine


cdef inline void each(
    int function, const double* x, const double* y, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(out + i, at_vector(function, load(x + i), load(y + i)))


cdef void exponentials(const double* x, double* out, Py_ssize_t n) noexcept nogil:
    cdef vmask usual = is_moderate(splat(0.0))
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        usual &= is_moderate(load(x + i))
    if lane_bits(usual) == ALL_LANES:
        map_long(exp_moderate, x, out, n)
    else:
        each(EXP, x, x, out, n)


cdef void evaluate(
    int function, const double* x, const double* y, double* out, Py_ssize_t n
) noexcept nogil:
    """The commonest functions get a loop of their own, with their constants in registers."""
    if function == EXP:
        exponentials(x, out, n)
    elif function == LOG:
        each(LOG, x, x, out, n)
    elif function == NDTR:
        map_long(vnormal_cdf, x, out, n)
    elif function == NDTRI:
        normal_quantiles(x, 0.0, out, n)
        each(NDTRI, x, out, out, n)
    else:
        each(function, x, y if function == POWER else x, out, n)


cdef double evaluate_one(int function, double x, double y) noexcept nogil:
    cdef double cells[3 * MOST_LANES]
    store(cells, splat(x))
    store(cells + MOST_LANES, splat(y))
    evaluate(function, cells, cells + MOST_LANES, cells + 2 * MOST_LANES, 1)
    return first_lane(load(cells + 2 * MOST_LANES))


# Code that Numba generates calls them by these names.
SYMBOLS = {"randlab_evaluate": <size_t>evaluate, "randlab_evaluate_one": <size_t>evaluate_one}
