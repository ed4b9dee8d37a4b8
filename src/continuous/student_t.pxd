# Student's t, central and noncentral: a normal over the root of a scaled gamma variate. The boost
# is applied after the root, so that the tails of a tiny df reach the largest float.
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport SplitGamma, divisor_shape, split_gammas
from randlab._native.continuous.ziggurat cimport standard_normals
from randlab._native.core.arithmetic cimport exponentiate, multiply, reciprocal, relocate
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport FINITE, POSITIVE, Declaration, TableHint
from randlab._native.core.parameters cimport ONE, apply3, derive1, value, varying
from randlab._native.inversion.levels cimport draw_tails, invert_each
from randlab._native.inversion.log_f cimport halved
from randlab._native.inversion.noncentral cimport noncentral_t_quantile, noncentral_t_tail
from randlab._native.inversion.student cimport invert_t
from randlab._native.simd.elementary cimport vlog1p
from randlab._native.simd.vectors cimport maximum, vf, vsqrt

cdef struct NoncentralT:
    Parameter df, nonc


cdef inline vf over_root(vf z, vf gamma, vf shape) noexcept nogil:
    return z * vsqrt(maximum(shape, 1e-300) / gamma)  # the root of a normal number is not 0


cdef inline void studentise(Job* job, Parameter df, double* z, Py_ssize_t n) noexcept nogil:
    cdef Parameter shape = derive1(job, divisor_shape, df, n)
    cdef SplitGamma gammas = split_gammas(job, shape, borrow(job, n), n)
    apply3(over_root, z, varying(gammas.core), shape, n)
    if gammas.e != NULL:
        exponentiate(reciprocal(job, df, n), gammas.e, n)
        multiply(varying(gammas.e), z, n)


cdef inline void central(Job* job, const Parameter* df, double* out, Py_ssize_t n) noexcept nogil:
    standard_normals(job, out, n)
    studentise(job, df[0], out, n)


cdef inline void noncentral(
    Job* job, const NoncentralT* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_normals(job, out, n)
    relocate(p.nonc, ONE, out, n)
    studentise(job, p.df, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return -0.5 * (d.a + 1.0) * vlog1p(x * x * (1.0 / d.a))


cdef inline bint describe(const Parameter* df, Density* d) noexcept nogil:
    d.log_f, d.a, d.two_sided = log_f, value(df[0], 0), True
    return 0.2 <= d.a <= 1e100


cdef inline void layered(Job* job, const Parameter* df, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>central, df, sizeof(Parameter), out, n)


cdef inline void by_inversion(
    Job* job, const Parameter* df, double* out, Py_ssize_t n
) noexcept nogil:
    draw_tails(job, out, n)
    invert_t(job, df[0], out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(1.0, 1 / (1.5 * p[0]))


cdef inline double quantile(const double* p, double q, bint upper) noexcept nogil:
    return noncentral_t_quantile(halved(p[0]), p[1], q, upper)


cdef inline double tail(const double* p, double t, bint upper) noexcept nogil:
    return noncentral_t_tail(halved(p[0]), p[1], t, upper)


cdef inline void noncentral_quantiles(
    Job* job, const NoncentralT* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_each(job, quantile, p, sizeof(NoncentralT), out, n)


cdef inline TableHint noncentral_hint(const double* p) noexcept nogil:
    return TableHint(1.0, 1.0)


cdef inline declare():
    law = Declaration("standard_t", passes_nan=True, df=POSITIVE)
    law.offer("gamma", <Kernel>central)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)

    law = Declaration("noncentral_t", df=POSITIVE, nonc=FINITE)
    law.offer("gamma", <Kernel>noncentral)
    law.offer_quantiles(<Kernel>noncentral_quantiles, noncentral_hint)
    law.tail = tail
