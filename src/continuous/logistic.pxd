# The logistic law: the quantile of one uniform.
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport LOCATION, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport LocScale
from randlab._native.inversion.levels cimport invert_odd, log_of_level, raised
from randlab._native.simd.vectors cimport vf


cdef inline vf logistic_quantile(vf u, bint drawn) noexcept nogil:
    return log_of_level(raised(u, drawn) / (1.0 - u), drawn)


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_odd(job, logistic_quantile, p, out, n)


cdef inline declare():
    law = Declaration("logistic", passes_nan=True, loc=LOCATION, scale=NON_NEGATIVE)
    law.offer("inversion", <Kernel>by_inversion)
