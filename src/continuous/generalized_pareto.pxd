# The generalised Pareto law (Pickands 1975): loc + scale expm1(c E) / c for an exponential E.
from libc.math cimport INFINITY

from randlab._native.continuous.pareto cimport take_expm1
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport relocate
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport (
    FINITE, FINITE_LOCATION, FINITE_NON_NEGATIVE, Confiner, Declaration,
)
from randlab._native.core.parameters cimport apply2, derive1, derive2, derive3, value
from randlab._native.core.whole_arrays cimport keep_singles_within
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.vectors cimport (
    absolute, choose, first_lane, less, maximum, minimum, splat, vf,
)

cdef extern from *:
    const double LEAST_SHAPE "1e-19"  # under it, the law is exponential to rounding

cdef struct GeneralizedPareto:
    Parameter c, loc, scale


cdef inline vf _nonzero(vf c) noexcept nogil:
    return choose(less(absolute(c), LEAST_SHAPE), LEAST_SHAPE, c)


# A small scale is applied with the power, which it may keep from overflowing.
cdef inline vf _inner_factor(vf scale, vf c) noexcept nogil:
    return minimum(scale, 1.0) / c


cdef inline vf _outer_factor(vf scale) noexcept nogil:
    return maximum(scale, 1.0)


cdef inline vf upper_end(vf c, vf loc, vf scale) noexcept nogil:
    return choose(less(c, 0.0), loc - scale / c, INFINITY)


cdef inline vf _lesser(vf x, vf end) noexcept nogil:
    return minimum(x, end)


cdef inline void transform(
    Job* job, const GeneralizedPareto* p, double* e, Py_ssize_t n
) noexcept nogil:
    cdef Parameter c = derive1(job, _nonzero, p.c, n)
    take_expm1(c, derive2(job, _inner_factor, p.scale, c, n), e, n)
    relocate(p.loc, derive1(job, _outer_factor, p.scale, n), e, n)
    if p.c.mask or value(p.c, 0) < 0:  # rounding may pass the end
        apply2(_lesser, e, derive3(job, upper_end, p.c, p.loc, p.scale, n), n)


cdef inline void by_exponential(
    Job* job, const GeneralizedPareto* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    transform(job, p, out, n)


cdef inline void by_inversion(
    Job* job, const GeneralizedPareto* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_hazards(job, False, out, n)
    transform(job, p, out, n)


cdef inline double bound(const double* p, bint upper) noexcept nogil:
    return first_lane(upper_end(splat(p[0]), splat(p[1]), splat(p[2])))


cdef inline void confine(
    Job* job, const GeneralizedPareto* p, float* x, Py_ssize_t n
) noexcept nogil:
    keep_singles_within(p.loc, derive3(job, upper_end, p.c, p.loc, p.scale, n), x, n)


cdef inline declare():
    law = Declaration(
        "generalized_pareto", c=FINITE, loc=FINITE_LOCATION, scale=FINITE_NON_NEGATIVE
    )
    law.bounds, law.bound = ("loc", None), bound
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    law.confine = <Confiner>confine
