# R's reading of arguments: counts, vectors that are recycled, and the ranges of parameters.
cimport numpy as cnp
from libc.math cimport INFINITY, isnan


cdef struct Recycled:
    const double *values
    Py_ssize_t length, at

cpdef cnp.ndarray as_vector(str name, values)
cpdef Py_ssize_t as_count(n, str name=*) except -1
cpdef cnp.ndarray normalised(cnp.ndarray prob, Py_ssize_t needed)
cdef int refuse(str name, str allowed, double value) except -1


cdef inline Recycled recycled(cnp.ndarray vector):
    return Recycled(<const double *>cnp.PyArray_DATA(vector), cnp.PyArray_SIZE(vector), 0)


cdef inline double next_value(Recycled *parameter) noexcept nogil:
    cdef double value = parameter.values[parameter.at]
    parameter.at = 0 if parameter.at + 1 == parameter.length else parameter.at + 1
    return value


cdef inline int require(bint holds, str name, str allowed, double value) except -1:
    return 0 if holds else refuse(name, allowed, value)


cdef inline int require_number(str name, double value) except -1:
    return require(not isnan(value), name, "a number", value)


cdef inline int require_positive(str name, double value) except -1:
    return require(value > 0.0, name, "> 0", value)


cdef inline int require_nonnegative(str name, double value) except -1:
    return require(value >= 0.0, name, ">= 0", value)


cdef inline int require_finite_nonnegative(str name, double value) except -1:
    return require(0.0 <= value < INFINITY, name, "finite and >= 0", value)
