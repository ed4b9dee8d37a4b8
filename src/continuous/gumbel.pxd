# Gumbel's law for maxima: loc - scale log E for an exponential E.
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport negative, relocate, take_logs
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport LOCATION, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport LocScale, apply1, value
from randlab._native.core.source cimport draw_uniforms, positive
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.elementary cimport log_positive, vexp
from randlab._native.simd.passes cimport map_long
from randlab._native.simd.vectors cimport vf


cdef inline vf minus_log(vf x) noexcept nogil:
    return -log_positive(positive(x))


cdef inline void by_exponential(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    map_long(minus_log, out, out, n)
    relocate(p.loc, p.scale, out, n)


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef int _
    if job.levels == NULL:
        draw_uniforms(job, out, n)
        for _ in range(2):
            map_long(minus_log, out, out, n)
    else:  # the same, for levels and hazards of any smallness
        draw_hazards(job, True, out, n)
        take_logs(out, n)
        apply1(negative, out, n)
    relocate(p.loc, p.scale, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return -x - vexp(-x)


cdef inline bint describe(const LocScale* p, Density* d) noexcept nogil:
    d.log_f, d.two_sided, d.loc, d.scale = log_f, True, value(p.loc, 0), value(p.scale, 0)
    return True


cdef inline void layered(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_exponential, p, sizeof(LocScale), out, n)


cdef inline declare():
    law = Declaration("gumbel", passes_nan=True, loc=LOCATION, scale=NON_NEGATIVE)
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    law.default = law.offer("ziggurat", <Kernel>layered)
