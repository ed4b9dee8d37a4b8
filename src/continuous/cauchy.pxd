# The Cauchy law: the quantile of one uniform.
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport LOCATION, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport LocScale
from randlab._native.inversion.levels cimport invert_odd, raised
from randlab._native.simd.elementary cimport PI
from randlab._native.simd.vectors cimport as_words, choose, flip_sign, less, minimum, vf, vmask


cdef inline vf cauchy_quantile(vf u, bint drawn) noexcept nogil:
    """tan(pi (u - 1/2)). Lambert's continued fraction gives tan r to 1e-18 for r <= pi / 4."""
    cdef vf nearer = minimum(raised(u, drawn), 1.0 - u)
    cdef vf r = PI * minimum(nearer, 0.5 - nearer)
    cdef vf z = r * r
    cdef vf above = r * (34459425.0 + z * (-4729725.0 + z * (135135.0 + z * (z - 990.0))))
    cdef vf under = 34459425.0 + z * (-16216200.0 + z * (945945.0 + z * (45.0 * z - 13860.0)))
    cdef vmask outer = less(nearer, 0.25)
    return flip_sign(choose(outer, under, above) / choose(outer, above, under), as_words(u - 0.5))


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_odd(job, cauchy_quantile, p, out, n)


cdef inline declare():
    law = Declaration("cauchy standard_cauchy", loc=LOCATION, scale=NON_NEGATIVE)
    law.offer("inversion", <Kernel>by_inversion)
