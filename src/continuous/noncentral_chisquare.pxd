# The noncentral chi-square law. Over df 1 it is a central one plus the square of a shifted normal.
# Up to df 1 it is a central one plus a noncentral one with no degrees of freedom.
from libc.math cimport INFINITY

from randlab._native.continuous.chisquare cimport chisquares
from randlab._native.continuous.ziggurat cimport standard_exponentials, standard_normals
from randlab._native.core.arithmetic cimport square_root
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport NON_NEGATIVE, POSITIVE, Declaration
from randlab._native.core.parameters cimport ONE, ZERO, apply2, at, derive1, varying
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.inversion.levels cimport invert_each
from randlab._native.inversion.log_f cimport halved
from randlab._native.inversion.noncentral cimport log_noncentral_quantile, noncentral_tail
from randlab._native.simd.vectors cimport (
    LANES, choose, less, load, maximum, store, vf, vmask, vsqrt,
)
from randlab._native.special.functions cimport exp, log_ratio

cdef struct Noncentral:
    Parameter df, nonc


cdef inline vf square_of_sum(vf z, vf shift) noexcept nogil:
    return (z + shift) * (z + shift)


cdef inline double* shifted_squares(Job* job, Parameter nonc, Py_ssize_t n) noexcept nogil:
    """Noncentral chi-squares with one degree of freedom."""
    cdef double* z = borrow(job, n)
    standard_normals(job, z, n)
    apply2(square_of_sum, z, derive1(job, square_root, nonc, n), n)
    return z


cdef inline vf after_first_point(vf nonc, vf e, vf z, vf other_z) noexcept nogil:
    cdef vf left = nonc - 2.0 * e, x = other_z + vsqrt(maximum(left, 0.0))
    return choose(less(0.0, left), x * x + z * z, 0.0)


cdef inline double* noncentral_parts(Job* job, Parameter nonc, Py_ssize_t n) noexcept nogil:
    """Noncentral chi-squares with no degrees of freedom: 2 N of them for a Poisson(nonc / 2) N.

    If the Poisson process has a first point, at E, the rest is noncentral with 2 degrees of
    freedom and noncentrality nonc - 2 E. So no Poisson variate is needed, however large nonc is.
    """
    cdef double* out = borrow(job, n)
    cdef double* e = borrow(job, n)
    cdef double* z = borrow(job, n)
    cdef Py_ssize_t i
    standard_exponentials(job, e, n)
    standard_normals(job, z, n)
    standard_normals(job, out, n)
    for i from 0 <= i < n by LANES:
        store(out + i, after_first_point(at(nonc, i), load(e + i), load(z + i), load(out + i)))
    job.scratch = e
    return out


cdef inline void above_one(Job* job, const Noncentral* p, double* out, Py_ssize_t n) noexcept nogil:
    chisquares(job, p.df, ONE, varying(shifted_squares(job, p.nonc, n)), out, n)


cdef inline void up_to_one(Job* job, const Noncentral* p, double* out, Py_ssize_t n) noexcept nogil:
    chisquares(job, p.df, ZERO, varying(noncentral_parts(job, p.nonc, n)), out, n)


cdef inline vmask is_above_one(const Parameter* df, Py_ssize_t i) noexcept nogil:
    """A `Regime` of the first parameter."""
    return less(1.0, at(df[0], i))


cdef inline void by_gamma(Job* job, const Noncentral* p, double* out, Py_ssize_t n) noexcept nogil:
    by_regime(
        job, <Regime>is_above_one, <Kernel>above_one, <Kernel>up_to_one, p, sizeof(Noncentral),
        out, n,
    )


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef double a = halved(p[0]), lam = p[1] / 2
    cdef double root = exp(log_noncentral_quantile(a, INFINITY, lam, q, upper) / 2)
    return (a + lam) * root * 2 * root


cdef inline double tail(const double* p, double x, bint upper) noexcept nogil:
    return noncentral_tail(halved(p[0]), INFINITY, p[1] / 2, log_ratio(x, p[0] + p[1]), upper)


cdef inline void by_inversion(
    Job* job, const Noncentral* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(Noncentral), out, n)


cdef inline declare():
    law = Declaration("noncentral_chisquare", passes_nan=True, df=POSITIVE, nonc=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("gamma", <Kernel>by_gamma)
    law.offer_quantiles(<Kernel>by_inversion)
    law.tail = tail
