# The Laplace law: the quantile of one uniform.
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport LOCATION, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport LocScale
from randlab._native.inversion.levels cimport invert_odd, log_of_level, raised
from randlab._native.simd.vectors cimport as_words, flip_sign, minimum, vf


cdef inline vf laplace_quantile(vf u, bint drawn) noexcept nogil:
    cdef vf nearer = minimum(raised(u, drawn), 1.0 - u)
    return flip_sign(log_of_level(nearer + nearer, drawn), as_words(0.5 - u))


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_odd(job, laplace_quantile, p, out, n)


cdef inline declare():
    law = Declaration("laplace", passes_nan=True, loc=LOCATION, scale=NON_NEGATIVE)
    law.offer("inversion", <Kernel>by_inversion)
