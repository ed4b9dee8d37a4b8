cimport numpy as cnp
from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.object cimport PyObject
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from randlab._native.core.job cimport Parameter, Survey
from randlab._native.core.law cimport MAX_PARAMETERS, Declaration, Range
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    MOST_AXES = 64  # of a NumPy array

# The broadcast parameters of one call.
cdef struct Arguments:
    int count
    Parameter p[MAX_PARAMETERS]  # an array's values are C-contiguous
    double scalars[MAX_PARAMETERS][MOST_LANES]
    Survey surveys[MAX_PARAMETERS]
    PyObject* arrays[MAX_PARAMETERS]  # borrowed; NULL for a number
    bint has_array, has_nan

cdef struct Shape:
    int ndim
    cnp.npy_intp dims[MOST_AXES]

cdef extern from "Python.h":
    long long PyLong_AsLongLongAndOverflow(object number, int* overflow)

cdef cnp.ndarray as_cells(given, str name, bint integer)
cdef cnp.ndarray surveyed(given, str name, bint integer, Survey* result)
cdef int refuse(str name, Range allowed, const Survey* found) except -1
cdef object read_any_parameter(Arguments* arguments, Declaration law, int k, given)
cdef cnp.ndarray read_vector(given, str name, Range allowed)
cdef int read_size(size, Shape* shape) except -1
cdef tuple as_tuple(const Shape* shape)
cdef int read_dtype(dtype, out, bint discrete) except -1
cdef cnp.ndarray checked_out(out, int type_number, size)
cdef void set_words(Arguments* arguments, int k, cnp.ndarray words) noexcept
cdef bint asks_for_nothing(size, out) except -1
cdef int read_axis(axis, int ndim) except -1
cdef cnp.ndarray as_array(x)


cdef inline bint fits_int64(number, int64_t* result) noexcept:
    cdef int overflow
    result[0] = PyLong_AsLongLongAndOverflow(number, &overflow)
    return not overflow


cdef inline Py_ssize_t cell_count(const Shape* shape) noexcept nogil:
    cdef Py_ssize_t count = 1
    cdef int axis
    for axis in range(shape.ndim):
        count *= shape.dims[axis]
    return count


cdef inline void clear_arguments(Arguments* arguments, int count) noexcept:
    arguments.count, arguments.has_array, arguments.has_nan = count, False, False


cdef inline void set_scalar(Arguments* arguments, int k, const void* cell) noexcept:
    cdef int lane
    for lane in range(MOST_LANES):
        memcpy(&arguments.scalars[k][lane], cell, 8)
    arguments.p[k] = Parameter(&arguments.scalars[k][0], 0)


cdef inline void set_word(Arguments* arguments, int k, uint64_t word) noexcept:
    set_scalar(arguments, k, &word)
    arguments.arrays[k] = NULL
    arguments.surveys[k].has_nan = False


cdef inline object read_parameter(Arguments* arguments, Declaration law, int k, given):
    """Returns the array that the caller must keep alive, if any."""
    cdef double number
    if type(given) is float:
        number = PyFloat_AS_DOUBLE(given) + 0.0
        if is_plainly_within(<Range>law.ranges[k], number):
            set_scalar(arguments, k, &number)
            arguments.arrays[k] = NULL
            arguments.surveys[k] = Survey(number, number, False, False)
            return None
    return read_any_parameter(arguments, law, k, given)


cdef inline bint is_plainly_within(Range allowed, double number) noexcept:
    return allowed.low <= number <= allowed.high and not allowed.integer
