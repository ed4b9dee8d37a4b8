cimport numpy as cnp

from randlab._native.core.lines cimport Lines
from randlab._native.sampler.driver cimport Driver

cdef cnp.ndarray permuted_range(Driver source, cnp.npy_intp length)
cdef void describe_lines(
    char* start, int ndim, const Py_ssize_t* dims, const Py_ssize_t* strides, Py_ssize_t itemsize,
    int axis, bint independent, Lines* lines,
) noexcept nogil
