from randlab._native.core.job cimport Job, Parameter
from randlab._native.core.parameters cimport at
from randlab._native.simd.vectors cimport less, vmask

cdef enum:
    SMALL_MEAN = 16  # from here on rejection is the quicker, and its hat holds
    SEARCH_END = 80  # less than 1e-29 of the mass lies beyond
    STRIDE = 4  # steps between looks at whether every lane has ended

cdef extern from *:
    """
    #define FOUR(k) 1.0 / (k), 1.0 / (k + 1), 1.0 / (k + 2), 1.0 / (k + 3)
    #define TWENTY(k) FOUR(k), FOUR(k + 4), FOUR(k + 8), FOUR(k + 12), FOUR(k + 16)
    CYTHON_UNUSED static const double RECIPROCALS[80] = {
        TWENTY(1), TWENTY(21), TWENTY(41), TWENTY(61),
    };
    """
    const double RECIPROCALS[SEARCH_END]  # of 1, 2, ...

# f(k + 1) / f(k) = (a - da k) / (k + 1) (b - k) / (c + k), without the last factor if c is ZERO.
cdef struct Steps:
    Parameter first  # f(0)
    Parameter a, da, b, c

cdef void sequential_search(Job* job, const Steps* p, double* out, Py_ssize_t n) noexcept nogil


cdef inline vmask has_small_mean(const Parameter* mean, Py_ssize_t i) noexcept nogil:
    """A `Regime` of the first parameter."""
    return less(at(mean[0], i), <double>SMALL_MEAN)
