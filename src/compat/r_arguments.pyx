# cython: binding=False
"""R's reading of arguments."""
import numpy as np

cimport numpy as cnp

from randlab._native.compat.calls cimport empty

cdef double LONGEST_VECTOR = 2.0**52  # R's limit


cdef int refuse(str name, str allowed, double value) except -1:
    raise ValueError(f"{name} must be {allowed}, not {value}")


cpdef cnp.ndarray as_vector(str name, values):
    """`values` as a contiguous float64 vector, read by columns as R reads a matrix."""
    cdef cnp.ndarray vector
    if isinstance(values, (float, int)):
        vector = empty(1, cnp.NPY_DOUBLE)
        (<double *>cnp.PyArray_DATA(vector))[0] = values
        return vector
    vector = np.asarray(values)
    if vector.dtype.kind not in "biuf":
        raise TypeError(f"{name} must be a real number or an array of them, not {values!r}")
    if cnp.PyArray_SIZE(vector) == 0:
        raise ValueError(f"{name} must not be empty")
    return np.require(vector.ravel("F"), np.float64, "CA")


cpdef Py_ssize_t as_count(n, str name="n") except -1:
    """R's reading of `n`: a number is truncated, and a longer vector stands for its length."""
    if not isinstance(n, (int, float)):
        if np.size(n) != 1:
            return np.size(n)
        n = as_vector(name, n)[0]
    if not 0 <= n <= LONGEST_VECTOR:
        raise ValueError(f"{name} must be in [0, 2**52], not {n}")
    return int(n)


cpdef cnp.ndarray normalised(cnp.ndarray prob, Py_ssize_t needed):
    """A copy of a result of `as_vector` that sums to 1. `needed` weights must be positive."""
    cdef cnp.ndarray weights = cnp.PyArray_Copy(prob)
    cdef double *p = <double *>cnp.PyArray_DATA(weights)
    cdef double total = 0.0
    cdef Py_ssize_t i, positive = 0, n = cnp.PyArray_SIZE(weights)
    for i in range(n):
        require_finite_nonnegative("prob", p[i])
        total += p[i]
        positive += p[i] > 0.0
    require(0.0 < total < INFINITY, "the sum of prob", "finite and > 0", total)
    if positive < needed:
        raise ValueError(f"prob must have at least {needed} positive weights, not {positive}")
    for i in range(n):
        p[i] /= total
    return weights
