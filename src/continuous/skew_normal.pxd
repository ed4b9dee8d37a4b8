# The skew normal law (Azzalini 1985): delta |Z0| + sqrt(1 - delta**2) Z1 for two normals, where
# delta = a / sqrt(1 + a**2) (Henze 1986).
from libc.float cimport DBL_MAX
from libc.math cimport M_PI, M_SQRT2, atan2, erf, fabs, hypot, sqrt

from randlab._native.continuous.ziggurat cimport standard_normals
from randlab._native.core.arithmetic cimport relocate
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport (
    FINITE, FINITE_LOCATION, FINITE_NON_NEGATIVE, Declaration, TableHint,
)
from randlab._native.core.parameters cimport at, derive1, derive2
from randlab._native.inversion.levels cimport invert_each
from randlab._native.inversion.solver cimport solve
from randlab._native.simd.vectors cimport (
    LANES, absolute, as_words, flip_sign, load, minimum, splat, store, vf, vsqrt,
)
from randlab._native.special.functions cimport (
    FULL_RULE, NEGLIGIBLE_FALL, integral, mills_ratio, normal_cdf, normal_density, normal_quantile,
)
from randlab._native.special.incomplete cimport Tail
from randlab._native.special.normal cimport NO_TAIL

cdef extern from *:
    const double HALF_NORMAL_SHAPE "1e150"  # beyond it only the square would change, and overflow

cdef struct SkewNormal:
    Parameter a, loc, scale

# The standard law with a >= 0, at x = unit y for the solver's variable y.
cdef struct Skewed:
    double a, unit


cdef inline vf _weight_of_noise(vf a) noexcept nogil:
    a = minimum(absolute(a), HALF_NORMAL_SHAPE)
    return splat(1.0) / vsqrt(1.0 + a * a)


cdef inline vf _delta(vf a, vf weight) noexcept nogil:
    return flip_sign(minimum(absolute(a), HALF_NORMAL_SHAPE) * weight, as_words(a))


cdef inline void by_normals(
    Job* job, const SkewNormal* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Parameter weight = derive1(job, _weight_of_noise, p.a, n)
    cdef Parameter delta = derive2(job, _delta, p.a, weight, n)
    cdef double* noise = borrow(job, n)
    cdef Py_ssize_t i
    standard_normals(job, out, n)
    standard_normals(job, noise, n)
    for i from 0 <= i < n by LANES:
        store(out + i, at(delta, i) * absolute(load(out + i)) + at(weight, i) * load(noise + i))
    relocate(p.loc, p.scale, out, n)


cdef inline double density(double x, const void* a) noexcept nogil:
    return 2 * normal_density(x) * normal_cdf((<const double*>a)[0] * x)


cdef inline double standard_tail(double a, double x, bint upper) noexcept nogil:
    """For a >= 0. Owen's T function would cancel in the thin tail, so that is integrated."""
    cdef double size = fabs(x), slope = hypot(1, a), w = size * slope
    cdef double reach = 2 * NEGLIGIBLE_FALL / (w + sqrt(w * w + 2 * NEGLIGIBLE_FALL)) / slope
    cdef double thin = integral(density, &a, -size - reach, reach, FULL_RULE) if w < NO_TAIL else 0
    if x <= 0:
        return 1 - thin if upper else thin
    return 2 * normal_cdf(-x) - thin if upper else min(erf(x / M_SQRT2) + thin, 1.0)


cdef inline double tail(const double* p, double x, bint upper) noexcept nogil:
    cdef double z = (x - p[1]) / p[2]
    return standard_tail(fabs(p[0]), -z if p[0] < 0 else z, upper != (p[0] < 0))


cdef inline Tail tail_in_units(const void* law, double y, bint upper) noexcept nogil:
    cdef double a = (<const Skewed*>law).a, unit = (<const Skewed*>law).unit, x = unit * y
    cdef double slope = (a / mills_ratio(-a * x) - x) * unit
    return Tail(standard_tail(a, x, upper), density(x, &a) * unit, slope)


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef Skewed law = Skewed(min(fabs(p[0]), HALF_NORMAL_SHAPE), 1.0)
    cdef double negative = atan2(1, law.a) / M_PI, guess
    upper = upper != (p[0] < 0)
    if upper:
        guess = normal_quantile(q / (2 - 2 * negative), True)
    elif q < negative:
        law.unit, guess = 1 / hypot(1, law.a), normal_quantile(q / negative / 2, False)
    else:
        law.unit, guess = max(q - negative, 1 / hypot(1, law.a)), 1.0
    guess = law.unit * solve(tail_in_units, &law, q, upper, guess, DBL_MAX)
    return p[1] + p[2] * (-guess if p[0] < 0 else guess) if guess else p[1]


cdef inline void by_inversion(
    Job* job, const SkewNormal* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(SkewNormal), out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.5 / hypot(1, p[0]), 1.0)


cdef inline declare():
    law = Declaration("skew_normal", a=FINITE, loc=FINITE_LOCATION, scale=FINITE_NON_NEGATIVE)
    law.offer("normals", <Kernel>by_normals)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.affine, law.tail = ("scale", "loc"), tail
