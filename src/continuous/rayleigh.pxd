# The Rayleigh law: scale sqrt(2 E) for an exponential E.
from libc.math cimport INFINITY, M_SQRT2

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.weibull cimport describe_weibull
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport multiply
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport apply1, value
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.vectors cimport vf, vsqrt


cdef inline vf root_of_double(vf e) noexcept nogil:
    return vsqrt(e + e)


cdef inline void by_exponential(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    apply1(root_of_double, out, n)
    multiply(scale[0], out, n)


cdef inline void by_inversion(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hazards(job, False, out, n)
    apply1(root_of_double, out, n)
    multiply(scale[0], out, n)


cdef inline bint describe(const Parameter* scale, Density* d) noexcept nogil:
    return describe_weibull(2.0, M_SQRT2 * value(scale[0], 0), d)


cdef inline void layered(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_exponential, scale, sizeof(Parameter), out, n)


cdef inline declare():
    law = Declaration("rayleigh", passes_nan=True, scale=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    law.default = law.offer("ziggurat", <Kernel>layered)
