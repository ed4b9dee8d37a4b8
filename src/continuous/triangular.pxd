# The triangular law: the quantile of one uniform.
from libc.float cimport DBL_MAX

from randlab._native.core.job cimport Job, Kernel, Parameter, Predicate
from randlab._native.core.law cimport FINITE_LOCATION, Confiner, Declaration
from randlab._native.core.parameters cimport at, derive3, value
from randlab._native.core.whole_arrays cimport keep_singles_within
from randlab._native.inversion.levels cimport draw_levels
from randlab._native.simd.vectors cimport (
    LANES, at_most, choose, less, load, maximum, minimum, store, vf, vmask, vsqrt,
)

cdef struct Triangle:
    Parameter left, mode, right


cdef inline bint is_triangle(const Triangle* p, Py_ssize_t i) noexcept nogil:
    cdef double left = value(p.left, i), right = value(p.right, i)
    return left <= value(p.mode, i) <= right and 0 < right - left <= DBL_MAX


cdef inline vf position_of_mode(vf mode, vf left, vf right) noexcept nogil:
    return (mode - left) / (right - left)


cdef inline vf triangular_quantile(vf u, vf position, vf left, vf right) noexcept nogil:
    cdef vmask rising = at_most(u, position)
    cdef vf step = (right - left) * vsqrt(
        choose(rising, u * position, (1.0 - u) * (1.0 - position))
    )
    return choose(rising, minimum(left + step, right), maximum(right - step, left))


cdef inline vf at_given_level(vf u, vf left, vf mode, vf right) noexcept nogil:
    """Close to the left end, the falling side must be measured from the mode, or it cancels.

    Draws are not, since their seeded values are pinned.
    """
    cdef vf position = position_of_mode(mode, left, right)
    cdef vf share = (u - position) / (1.0 - position)
    cdef vf x = triangular_quantile(u, position, left, right)
    x = choose(less(u, 1e-100), left + (right - left) * (vsqrt(u) * vsqrt(position)), x)
    share /= 1.0 + vsqrt(1.0 - share)
    return choose(less(position, u) & less(u, 1e-3), mode + (right - mode) * share, x)


cdef inline void by_inversion(
    Job* job, const Triangle* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Parameter peak = derive3(job, position_of_mode, p.mode, p.left, p.right, n)
    cdef Py_ssize_t i
    cdef Parameter low = p.left, high = p.right
    cdef vf u, left, right
    draw_levels(job, out, n)
    if job.levels == NULL:
        for i from 0 <= i < n by LANES:
            store(out + i, triangular_quantile(load(out + i), at(peak, i), at(low, i), at(high, i)))
        return
    for i from 0 <= i < n by LANES:
        u, left, right = load(out + i), at(low, i), at(high, i)
        if job.upper:
            store(out + i, -at_given_level(u, -right, -at(p.mode, i), -left))
        else:
            store(out + i, at_given_level(u, left, at(p.mode, i), right))


cdef inline void confine(Job* job, const Triangle* p, float* x, Py_ssize_t n) noexcept nogil:
    keep_singles_within(p.left, p.right, x, n)


cdef inline declare():
    law = Declaration(
        "triangular", passes_nan=True, left=FINITE_LOCATION, mode=FINITE_LOCATION,
        right=FINITE_LOCATION,
    )
    law.bounds = "left", "right"
    law.require(<Predicate>is_triangle, "left <= mode <= right and 0 < right - left < inf")
    law.offer("inversion", <Kernel>by_inversion)
    law.confine = <Confiner>confine
