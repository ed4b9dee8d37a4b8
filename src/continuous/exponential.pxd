# The exponential law.
#   ziggurat: see ziggurat.pyx.
#   inversion: one uniform.
#   decomposition: into a rectangle, a wedge and a tail. 2.63 uniforms on average.
from libc.math cimport INFINITY, M_E, fabs
from libc.stdint cimport int32_t

from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport multiply, relocate, take_exponential_quantiles
from randlab._native.core.job cimport Doubles, Indices, Job, Kernel, Parameter
from randlab._native.core.law cimport NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport ONE
from randlab._native.core.rejection cimport put
from randlab._native.core.source cimport draw_uniform
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.vectors cimport UNIT_53, splat, store


cdef inline void by_ziggurat(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    multiply(scale[0], out, n)


cdef inline void by_inversion(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hazards(job, False, out, n)
    multiply(scale[0], out, n)


cdef inline double wedge(Job* job) noexcept nogil:
    """The least of N uniforms, where P(N = k) = 1 / (k! (e - 2)) for k >= 2."""
    cdef double u = draw_uniform(job), mass = 0.5 / (M_E - 2.0)
    cdef double least = draw_uniform(job)
    cdef int k = 2
    while True:
        least = min(least, draw_uniform(job))
        if u < mass or mass < UNIT_53:
            return least
        u -= mass
        k += 1
        mass /= k


cdef inline void by_decomposition(
    Job* job, const Parameter* scale, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Indices in_tail
    cdef Doubles tails
    cdef Py_ssize_t i, m = 0
    cdef double u
    for i in range(n):
        u = draw_uniform(job)
        if fabs(u - 0.5) < 0.5 - 1.0 / M_E:
            out[i] = wedge(job)
        else:
            out[i] = tails[m] = draw_uniform(job)
            in_tail[m] = <int32_t>i
            m += u > 0.5
    store(tails + m, splat(0.5))
    take_exponential_quantiles(tails, m)
    relocate(ONE, ONE, tails, m)
    put(tails, in_tail, m, out)
    store(out + n, splat(1.0))
    multiply(scale[0], out, n)


cdef inline declare():
    law = Declaration("exponential standard_exponential", passes_nan=True, scale=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("ziggurat", <Kernel>by_ziggurat)
    law.offer("inversion", <Kernel>by_inversion)
    law.offer("decomposition", <Kernel>by_decomposition)
