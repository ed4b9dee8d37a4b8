cimport numpy as cnp

from randlab._native.calls.arguments cimport Arguments
from randlab._native.core.job cimport Kernel
from randlab._native.sampler.driver cimport Driver

cdef cnp.ndarray draw_rows(
    Driver source, Kernel kernel, bint slow, const Arguments* arguments, const void* table,
    Py_ssize_t k, size, int type_number,
)
