# The lognormal law: the exp of a normal variate, whose loc and scale are `mean` and `sigma`.
from libc.float cimport DBL_MAX, DBL_MIN
from libc.math cimport INFINITY

cimport randlab._native.continuous.normal as normal
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport normals
from randlab._native.core.arithmetic cimport exponentiate
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport ANY, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport ONE, LocScale, value
from randlab._native.simd.elementary cimport vlog
from randlab._native.simd.vectors cimport vf
from randlab._native.special.functions cimport exp


cdef inline void by_normal(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    normals(job, p, out, n)
    exponentiate(ONE, out, n)


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    normal.by_inversion(job, p, out, n)
    exponentiate(ONE, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    x = vlog(x)
    return -x - d.a * x * x


cdef inline bint describe(const LocScale* p, Density* d) noexcept nogil:
    cdef double sigma = value(p.scale, 0)
    d.log_f, d.a = log_f, 0.5 / (sigma * sigma)
    d.mode, d.scale = exp(-sigma * sigma), exp(value(p.loc, 0))
    return 1e-3 <= sigma <= 5.0 and DBL_MIN <= d.scale <= DBL_MAX


cdef inline void layered(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_normal, p, sizeof(LocScale), out, n)


cdef inline declare():
    law = Declaration("lognormal", passes_nan=True, mean=ANY, sigma=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("normal", <Kernel>by_normal)
    law.offer("inversion", <Kernel>by_inversion)
    # Not the default: its values jump when the shape changes.
    law.offer("ziggurat", <Kernel>layered)
