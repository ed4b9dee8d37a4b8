# The Bernoulli law, from one uniform.
from libc.stdint cimport uint64_t

from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport PROBABILITY, Declaration
from randlab._native.core.parameters cimport apply2
from randlab._native.core.source cimport draw_uniforms, positive
from randlab._native.inversion.levels cimport draw_levels
from randlab._native.simd.vectors cimport as_doubles, choose_words, less, vf


cdef inline vf _under(vf u, vf p) noexcept nogil:
    return as_doubles(choose_words(less(u, p), <uint64_t>1, <uint64_t>0))


cdef inline void by_comparison(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_uniforms(job, out, n)
    apply2(_under, out, p[0], n)


cdef inline vf _quantile(vf u, vf p) noexcept nogil:
    return _under(1.0 - p, positive(u))


cdef inline void by_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_levels(job, out, n)
    apply2(_quantile, out, p[0], n)


cdef inline declare():
    law = Declaration("bernoulli", discrete=True, p=PROBABILITY)
    law.bounds = 0, 1
    law.offer("comparison", <Kernel>by_comparison)
    law.offer("inversion", <Kernel>by_inversion)
