# The log of a gamma variate, taken before the boost of a small shape can underflow.
from libc.math cimport INFINITY, sqrt

from randlab._native.continuous.marsaglia_tsang cimport SplitGamma, split_gammas
from randlab._native.core.arithmetic cimport take_logs
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport FINITE_POSITIVE, ROUGH, Declaration, TableHint
from randlab._native.core.parameters cimport apply2, apply3, constant, varying
from randlab._native.inversion.levels cimport draw_tails
from randlab._native.inversion.log_f cimport invert_log_f
from randlab._native.simd.elementary cimport vlog
from randlab._native.simd.vectors cimport vf


cdef inline vf _minus_quotient(vf x, vf e, vf shape) noexcept nogil:
    return x - e / shape


cdef inline void by_gamma(
    Job* job, const Parameter* shape, double* out, Py_ssize_t n
) noexcept nogil:
    cdef SplitGamma gammas = split_gammas(job, shape[0], out, n)
    take_logs(out, n)
    if gammas.e != NULL:
        apply3(_minus_quotient, out, varying(gammas.e), shape[0], n)


cdef inline vf _plus_log(vf x, vf shape) noexcept nogil:
    return x + vlog(shape)


cdef inline void by_inversion(
    Job* job, const Parameter* shape, double* out, Py_ssize_t n
) noexcept nogil:
    draw_tails(job, out, n)
    invert_log_f(shape[0], constant(job, INFINITY), out, n)
    apply2(_plus_log, out, shape[0], n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(1 / sqrt(1 + p[0]), ROUGH if p[0] < 0.25 else 1)


cdef inline declare():
    law = Declaration("log_gamma", shape=FINITE_POSITIVE)
    law.offer("gamma", <Kernel>by_gamma)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
