# The F law, central and noncentral, from gamma variates of shape df / 2.
from libc.float cimport DBL_MAX, DBL_MIN
from libc.math cimport INFINITY

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport (
    SplitGamma, divisor_shape, divisors, log_quotient, share_boost, split_gammas,
)
from randlab._native.continuous.noncentral_chisquare cimport (
    is_above_one, noncentral_parts, shifted_squares,
)
from randlab._native.core.arithmetic cimport (
    decay, exponentiate, multiply, negated_reciprocal, reciprocal, relocate,
)
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport NON_NEGATIVE, POSITIVE, Declaration, TableHint
from randlab._native.core.parameters cimport ONE, at, derive1, derive2, value, varying
from randlab._native.core.rejection cimport Regime, by_regime
from randlab._native.inversion.levels cimport draw_tails, invert_each
from randlab._native.inversion.log_f cimport half_of, halved, invert_log_f
from randlab._native.inversion.noncentral cimport log_noncentral_quantile, noncentral_tail
from randlab._native.simd.elementary cimport is_positive_normal, vexp, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, choose, lane_bits, load, maximum, minimum, rarely, store, vf, vmask,
)
from randlab._native.special.functions cimport exp, log1p, log_ratio

cdef struct F:
    Parameter dfnum, dfden

cdef struct NoncentralF:
    Parameter dfnum, dfden, nonc


cdef inline vf finite_ratio(vf x, vf y) noexcept nogil:
    return minimum(maximum(x / y, DBL_MIN), DBL_MAX)


cdef inline void over_gammas(
    Job* job, Parameter a, Parameter factor, SplitGamma y, Parameter b, double* out, Py_ssize_t n
) noexcept nogil:
    """factor X / y, for a gamma variate X of shape a, where y has the shape b."""
    cdef SplitGamma x = split_gammas(job, a, out, n)
    cdef const double* t = share_boost(job, x, a, y, b, n)
    cdef const double* others = divisors(job, y, t, n)
    cdef Py_ssize_t i
    cdef vf ratio
    cdef vmask usual
    for i from 0 <= i < n by LANES:
        ratio = load(out + i) / load(others + i)
        usual = is_positive_normal(ratio) & is_positive_normal(load(others + i))
        ratio = ratio * at(factor, i)
        if rarely(lane_bits(usual) != ALL_LANES) and t != NULL:
            ratio = choose(usual, ratio, vexp(log_quotient(x, y, t, i) + vlog(at(factor, i))))
        store(out + i, ratio)


cdef inline void central(
    Job* job, Parameter dfnum, SplitGamma y, Parameter b, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Parameter a = derive1(job, divisor_shape, dfnum, n)
    over_gammas(job, a, derive2(job, finite_ratio, b, a, n), y, b, out, n)


cdef inline void by_gamma_ratio(Job* job, const F* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Parameter b = derive1(job, divisor_shape, p.dfden, n)
    central(job, p.dfnum, split_gammas(job, b, borrow(job, n), n), b, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) - (d.a + d.b) * vlog1p(d.a / d.b * x)


cdef inline bint describe(const F* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.b = log_f, 0.5 * value(p.dfnum, 0), 0.5 * value(p.dfden, 0)
    d.mode = max(1.0 - 1.0 / d.a, 0.0) * d.b / (d.b + 1.0)
    return 0.1 <= d.a <= 5e3 and 0.1 <= d.b <= 5e3


cdef inline void layered(Job* job, const F* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_gamma_ratio, p, sizeof(F), out, n)


cdef inline void to_share_of_f(
    Job* job, Parameter dfnum, SplitGamma y, Parameter b, double* x, Py_ssize_t n
) noexcept nogil:
    """x = (x / dfnum) / (y / b)"""
    cdef Parameter inverse = derive2(job, finite_ratio, b, varying(y.core), n)
    if y.e != NULL:
        decay(varying(y.e), derive1(job, negated_reciprocal, b, n), <double*>inverse.values, n)
    multiply(reciprocal(job, dfnum, n), x, n)
    multiply(inverse, x, n)


cdef inline void by_poisson_process(
    Job* job, const NoncentralF* p, double* out, Py_ssize_t n
) noexcept nogil:
    """A central F, plus the noncentral part over the same divisor."""
    cdef Parameter b = derive1(job, divisor_shape, p.dfden, n)
    cdef SplitGamma y = split_gammas(job, b, borrow(job, n), n)
    cdef double* extra = noncentral_parts(job, p.nonc, n)
    to_share_of_f(job, p.dfnum, y, b, extra, n)
    central(job, p.dfnum, y, b, out, n)
    relocate(varying(extra), ONE, out, n)


cdef inline vf _less_one(vf df) noexcept nogil:
    return divisor_shape(df - 1.0)


cdef inline void above_one(
    Job* job, const NoncentralF* p, double* out, Py_ssize_t n
) noexcept nogil:
    """One degree of freedom is a shifted normal, so that the values move smoothly with nonc."""
    cdef Parameter b = derive1(job, divisor_shape, p.dfden, n)
    cdef SplitGamma y = split_gammas(job, b, borrow(job, n), n)
    cdef double* extra = shifted_squares(job, p.nonc, n)
    to_share_of_f(job, p.dfnum, y, b, extra, n)
    cdef Parameter a = derive1(job, divisor_shape, p.dfnum, n)
    cdef Parameter factor = derive2(job, finite_ratio, b, a, n)
    over_gammas(job, derive1(job, _less_one, p.dfnum, n), factor, y, b, out, n)
    relocate(varying(extra), ONE, out, n)


cdef inline void by_shifted_normal(
    Job* job, const NoncentralF* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_regime(
        job, <Regime>is_above_one, <Kernel>above_one, <Kernel>by_poisson_process, p,
        sizeof(NoncentralF), out, n,
    )


cdef inline void by_inversion(Job* job, const F* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_tails(job, out, n)
    invert_log_f(derive1(job, half_of, p.dfnum, n), derive1(job, half_of, p.dfden, n), out, n)
    exponentiate(ONE, out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.0, max(2 / (4 * p[0]), 2 / (1.5 * p[1])))


cdef inline double log_mean(double a, double lam) noexcept nogil:
    """Of the noncentral numerator."""
    return log_ratio(a + lam, a) if lam > a else log1p(lam / a)


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    cdef double a = halved(p[0]), lam = p[2] / 2
    if lam == INFINITY:
        return INFINITY
    return exp(log_mean(a, lam) + log_noncentral_quantile(a, halved(p[1]), lam, q, upper))


cdef inline double tail(const double* p, double x, bint upper) noexcept nogil:
    cdef double a = halved(p[0]), lam = p[2] / 2, v = log_ratio(x, 1 + lam / a)
    return noncentral_tail(a, halved(p[1]), lam, v, upper)


cdef inline void noncentral_quantiles(
    Job* job, const NoncentralF* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(NoncentralF), out, n)


cdef inline declare():
    law = Declaration("f", passes_nan=True, dfnum=POSITIVE, dfden=POSITIVE)
    law.bounds = 0, INFINITY
    law.offer("gamma_ratio", <Kernel>by_gamma_ratio)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)

    law = Declaration(
        "noncentral_f", passes_nan=True, dfnum=POSITIVE, dfden=POSITIVE, nonc=NON_NEGATIVE
    )
    law.bounds = 0, INFINITY
    law.offer("gamma_ratio", <Kernel>by_shifted_normal)
    law.offer("poisson_process", <Kernel>by_poisson_process)
    law.offer_quantiles(<Kernel>noncentral_quantiles)
    law.tail = tail
