# The Weibull law: scale E**(1 / a) for an exponential E. As in NumPy, a = 0 gives 0.
from libc.math cimport INFINITY

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport is_moderate_product, reciprocal, take_logs
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport apply_long, derive2, value
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.elementary cimport exp_moderate, vexp, vlog
from randlab._native.simd.vectors cimport choose, equal, vf
from randlab._native.special.functions cimport exp, log
from randlab._native.special.logarithms cimport vscaled_exp

cdef struct Weibull:
    Parameter a, scale


cdef inline vf zero_without_shape(vf scale, vf a) noexcept nogil:
    return choose(equal(a, 0.0), 0.0, scale)


cdef inline vf scaled_power(vf log_e, vf power, vf scale) noexcept nogil:
    return vscaled_exp(log_e * power, scale)


cdef inline vf quick_power(vf log_e, vf power, vf scale) noexcept nogil:
    return exp_moderate(log_e * power) * scale


cdef inline void transform(Job* job, const Weibull* p, double* e, Py_ssize_t n) noexcept nogil:
    cdef Parameter scale = derive2(job, zero_without_shape, p.scale, p.a, n)
    take_logs(e, n)
    apply_long(scaled_power, is_moderate_product, quick_power, e, reciprocal(job, p.a, n), scale, n)


cdef inline void by_exponential(
    Job* job, const Weibull* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    transform(job, p, out, n)


cdef inline void by_inversion(Job* job, const Weibull* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_hazards(job, False, out, n)
    transform(job, p, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    x = vlog(x)
    return (d.a - 1.0) * x - vexp(d.a * x)


cdef inline bint describe_weibull(double a, double scale, Density* d) noexcept nogil:
    d.log_f, d.a, d.scale = log_f, a, scale
    d.mode = exp(log(1.0 - 1.0 / a) / a) if a > 1.0 else 0.0
    return 0.1 <= a <= 1e3


cdef inline bint describe(const Weibull* p, Density* d) noexcept nogil:
    return describe_weibull(value(p.a, 0), value(p.scale, 0), d)


cdef inline void layered(Job* job, const Weibull* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_exponential, p, sizeof(Weibull), out, n)


cdef inline declare():
    law = Declaration("weibull", passes_nan=True, a=NON_NEGATIVE, scale=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    # Not the default: its values jump when the shape changes.
    law.offer("ziggurat", <Kernel>layered)
