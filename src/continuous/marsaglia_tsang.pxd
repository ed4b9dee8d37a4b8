from libc.float cimport DBL_MAX

from randlab._native.core.job cimport Job, Parameter
from randlab._native.core.source cimport positive
from randlab._native.simd.elementary cimport log_positive, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    UNIT_53, at_most, choose, less, load, maximum, minimum, splat, vf, vmask, vsqrt,
)

# The variates core * exp(-e / shape), in parts that do not underflow.
cdef struct SplitGamma:
    double* core
    double* e  # NULL if every e is 0

cdef void boosted_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil
cdef SplitGamma split_gammas(Job* job, Parameter shape, double* core, Py_ssize_t n) noexcept nogil
cdef void standard_gammas(Job* job, Parameter shape, double* out, Py_ssize_t n) noexcept nogil
cdef double* share_boost(
    Job* job, SplitGamma x, Parameter a, SplitGamma y, Parameter b, Py_ssize_t n
) noexcept nogil
cdef const double* divisors(Job* job, SplitGamma y, const double* t, Py_ssize_t n) noexcept nogil


cdef inline vf log_quotient(
    SplitGamma x, SplitGamma y, const double* t, Py_ssize_t i
) noexcept nogil:
    """log(x / y), for the t of `share_boost`. It serves where `divisors` leave the floats."""
    return (vlog(minimum(load(x.core + i), DBL_MAX)) - vlog(load(y.core + i))) + load(t + i)


cdef inline vf divisor_shape(vf df) noexcept nogil:
    """df / 2, up to where a gamma variate divided by its shape is 1 to the last bit."""
    return minimum(maximum(0.5 * df, 5e-324), 1e40)


cdef inline vf d_of_shape(vf shape) noexcept nogil:
    return shape + choose(less(shape, 1.0), 2.0 / 3, -1.0 / 3)


cdef inline vf c_of_d(vf d) noexcept nogil:
    return splat(1.0 / 3) / vsqrt(d)


cdef inline vf boost_rate(vf shape, vf other) noexcept nogil:
    # If both are this small, only their ratio matters. Rescaled, one rate at most overflows.
    return choose(less(maximum(shape, other), 1e-200), 1e-100, 1.0) / shape


cdef inline vf cubed(vf d, vf t) noexcept nogil:
    """The candidate, for t = c z."""
    cdef vf w = 1.0 + t
    return d * w * (w * w)


cdef inline vmask escapes_squeeze(vf t, vf z, vf u) noexcept nogil:
    # Tighter than the paper's squeeze: the test is log u < 3 d r, where r is the remainder of
    # log(1 + t) after its cubic term. Now -r <= t**4 / (4 min(1, w)) and log u <= u - 1.
    return at_most((12.0 - 12.0 * u) * minimum(1.0 + t, 1.0), (t * z) * (t * z))


cdef inline vmask fails_test(vf d, vf t, vf u) noexcept nogil:
    cdef vf r = vlog1p(maximum(t, UNIT_53 - 1.0)) - t * (1.0 - t * (0.5 - t * (1.0 / 3)))
    return at_most(3.0 * d * r, log_positive(positive(u))) | at_most(t, -1.0)
