# The arrays that tables take and give. A module that uses these must cimport numpy too.
cimport numpy as cnp

from randlab._native.core.arrays cimport contiguous, doubles_of

cdef enum:
    FEWEST_WITHOUT_GIL = 2048  # table look-ups that take longer than handing the GIL over


cdef inline double* writable(cnp.ndarray u) except NULL:
    if cnp.PyArray_TYPE(u) != cnp.NPY_FLOAT64 or not cnp.PyArray_ISCARRAY(u):
        raise ValueError("u must be a writable, contiguous array of float64")
    return doubles_of(u)


cdef inline cnp.ndarray call_side(function, cnp.ndarray q):
    """The quantiles that a Python function gives for q."""
    cdef Py_ssize_t n = cnp.PyArray_SIZE(q)
    cdef cnp.ndarray x = contiguous(function(q), cnp.NPY_FLOAT64) if n else q
    if cnp.PyArray_SIZE(x) != n:
        raise ValueError(f"a quantile function gave {cnp.PyArray_SIZE(x)} values for {n} levels")
    return x
