# The PERT law (Clark 1962): a beta law on (left, right) with the given mode, whose shapes sum to 6.
from randlab._native.continuous.beta cimport Beta, by_gamma_ratio, layered, nearer_end
from randlab._native.continuous.triangular cimport Triangle, confine, is_triangle
from randlab._native.core.job cimport Job, Kernel, Predicate
from randlab._native.core.law cimport FINITE_LOCATION, Confiner, Declaration, TableHint
from randlab._native.core.parameters cimport apply3, derive3
from randlab._native.inversion.levels cimport draw_tails
from randlab._native.inversion.log_f cimport invert_log_f
from randlab._native.simd.vectors cimport as_words, choose, flip_sign, less, minimum, splat, vf


cdef inline vf _shape(vf mode, vf near, vf far) noexcept nogil:
    return 1.0 + 4.0 * ((mode - near) / (far - near))


cdef inline Beta shapes(Job* job, const Triangle* p, Py_ssize_t n) noexcept nogil:
    return Beta(
        derive3(job, _shape, p.mode, p.left, p.right, n),
        derive3(job, _shape, p.mode, p.right, p.left, n),
    )


cdef inline vf _stretched(vf share, vf left, vf right) noexcept nogil:
    return minimum(left + (right - left) * share, right)


cdef inline void by_ratio(Job* job, const Triangle* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Beta law = shapes(job, p, n)
    by_gamma_ratio(job, &law, out, n)
    apply3(_stretched, out, p.left, p.right, n)


cdef inline void by_ziggurat(Job* job, const Triangle* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Beta law = shapes(job, p, n)
    layered(job, &law, out, n)
    apply3(_stretched, out, p.left, p.right, n)


cdef inline vf _from_nearer_end(vf share, vf left, vf right) noexcept nogil:
    cdef vf end = choose(less(flip_sign(splat(1.0), as_words(share)), 0.0), right, left)
    return end + (right - left) * share


cdef inline void by_inversion(
    Job* job, const Triangle* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Beta law = shapes(job, p, n)
    draw_tails(job, out, n)
    invert_log_f(law.a, law.b, out, n)
    apply3(nearer_end, out, law.a, law.b, n)
    apply3(_from_nearer_end, out, p.left, p.right, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint((p[2] - p[0]) / 8 if p[0] < 0 < p[2] else 0.0, 1.0)


cdef inline declare():
    law = Declaration("pert", left=FINITE_LOCATION, mode=FINITE_LOCATION, right=FINITE_LOCATION)
    law.bounds = "left", "right"
    law.require(<Predicate>is_triangle, "left <= mode <= right and 0 < right - left < inf")
    law.offer("gamma_ratio", <Kernel>by_ratio)
    law.default = law.offer("ziggurat", <Kernel>by_ziggurat)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
    law.confine = <Confiner>confine
