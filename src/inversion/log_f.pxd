from randlab._native.core.job cimport Parameter
from randlab._native.simd.vectors cimport first_lane, maximum, splat, vf

cdef extern from *:
    # The quantiles of t are square roots of those of F, so both are 0 or infinite beyond this.
    const double LOG_LIMIT "3000.0"

cdef void invert_log_f(Parameter a, Parameter b, double* q, Py_ssize_t n) noexcept nogil
cdef void invert_log_sizes(
    Parameter a, Parameter b, const double* q, double* out, Py_ssize_t n
) noexcept nogil
cdef double log_f_quantile(double a, double b, double q, bint upper) noexcept nogil
cdef void tame_shapes(double* a, double* b) noexcept nogil


cdef inline vf half_of(vf df) noexcept nogil:
    """The least positive float has no half."""
    return maximum(0.5 * df, 5e-324)


cdef inline double halved(double df) noexcept nogil:
    return first_lane(half_of(splat(df)))
