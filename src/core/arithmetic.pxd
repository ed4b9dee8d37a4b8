from libc.float cimport DBL_MAX, DBL_MIN

from randlab._native.core.job cimport Job, Parameter
from randlab._native.simd.elementary cimport is_moderate, vexp
from randlab._native.simd.vectors cimport choose, equal, maximum, minimum, splat, vf, vmask, vsqrt

cdef Parameter reciprocal(Job* job, Parameter x, Py_ssize_t n) noexcept nogil
cdef void multiply(Parameter factor, double* x, Py_ssize_t n) noexcept nogil
cdef void relocate(Parameter loc, Parameter scale, double* x, Py_ssize_t n) noexcept nogil
cdef void take_logs(double* x, Py_ssize_t n) noexcept nogil
cdef void exponentiate(Parameter factor, double* x, Py_ssize_t n) noexcept nogil
cdef void decay(Parameter e, Parameter rate, double* x, Py_ssize_t n) noexcept nogil
cdef void take_exponential_quantiles(double* u, Py_ssize_t n) noexcept nogil
cdef Parameter exp_of_minus(Job* job, Parameter x, Py_ssize_t n) noexcept nogil


cdef inline vf product(vf x, vf factor) noexcept nogil:
    """With 0 * inf = 0."""
    x = x * factor
    return choose(equal(x, x), x, 0.0)


cdef inline vf square_root(vf x) noexcept nogil:
    return vsqrt(x)


cdef inline vf negative(vf x) noexcept nogil:
    return -x


cdef inline vmask is_moderate_product(vf x, vf factor, vf unused) noexcept nogil:
    """The `Domain` of a quick exp(x * factor)."""
    return is_moderate(x * factor)


cdef inline vf negated_reciprocal(vf x) noexcept nogil:
    return splat(-1.0) / x


cdef inline vf finite_reciprocal(vf x) noexcept nogil:
    return minimum(maximum(splat(1.0) / x, DBL_MIN), DBL_MAX)


cdef inline vf affine(vf x, vf loc, vf scale) noexcept nogil:
    x = loc + scale * x
    return choose(equal(x, x), x, loc)


cdef inline vf decayed(vf x, vf e, vf rate) noexcept nogil:
    return x * vexp(-e * rate)
