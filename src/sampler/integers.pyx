"""The Sampler's integers. Bounds reach from -2**63 to 2**64, so it reads them itself."""
from operator import index

import numpy as np

from randlab import _bounds
from randlab._native.sequences import integers as kernels

cimport numpy as cnp
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsUnsignedLongLongMask
from libc.stdint cimport int64_t, uint64_t, uint8_t

from randlab._native.calls.arguments cimport (
    Arguments, asks_for_nothing, clear_arguments, fits_int64, set_word, set_words,
)
from randlab._native.calls.output cimport Output, describe_output
from randlab._native.core.job cimport PAD, Job
from randlab._native.core.law cimport Algorithm, Declaration
from randlab._native.core.one_value cimport Source
from randlab._native.sampler.driver cimport WORTH_RELEASING_GIL, chosen_algorithm, driver
from randlab._native.scalar.integers cimport integer_up_to
from randlab._native.sequences.bounded cimport random_bytes
from randlab._native.simd.widths cimport MOST_LANES

cdef Declaration INTEGERS = kernels.INTEGERS
cdef dict INTEGER_TYPES = _bounds.INTEGER_TYPES
cdef tuple INT64_TYPE = INTEGER_TYPES[np.int64]

cdef extern from "numpy/arrayscalars.h":
    """
    static PyObject *new_int64(int64_t value) {
        PyObject *scalar = PyArrayScalar_New(Int64);
        if (scalar) PyArrayScalar_ASSIGN(scalar, Int64, value);
        return scalar;
    }
    """
    object new_int64(int64_t value)
    object PyArray_Scalar(void* data, cnp.dtype dtype, void* base)


cdef inline object as_python_int(bound):
    if type(bound) is not int and isinstance(bound, cnp.integer):
        return index(bound)
    return bound


cdef object one_int64(Driver source, int64_t low, uint64_t last):
    cdef Source words
    cdef bint holds_lock = source.begin_scalar(&words)
    cdef uint64_t value = <uint64_t>low + integer_up_to(&words, last)
    source.finish_scalar(&words, holds_lock)
    return new_int64(value)


cdef object draw_integers(Driver source, low, high, size, dtype, bint endpoint, out, method):
    cdef int64_t first, end
    if (
        size is None and dtype is None and out is None and method is None and source.plan is None
        and type(low) is int and type(high) is int and fits_int64(low, &first)
        and fits_int64(high, &end) and first < end
    ):
        return one_int64(source, first, <uint64_t>end - <uint64_t>first - (not endpoint))
    return integers_by_kernel(source, low, high, size, dtype, endpoint, out, method)


cdef object integers_by_kernel(Driver source, low, high, size, dtype, bint endpoint, out, method):
    cdef Arguments arguments
    cdef Output output
    cdef Job job
    cdef double cell[MOST_LANES + PAD]
    cdef cnp.dtype found
    found, least, beyond = (
        INT64_TYPE if dtype is None and out is None else integer_type(dtype, out)
    )
    clear_arguments(&arguments, 4)
    low, high = as_python_int(low), as_python_int(high)
    if type(low) is int and type(high) is int and (
        least <= low <= high < beyond if endpoint else least <= low < high <= beyond
    ):
        set_word(&arguments, 0, PyLong_AsUnsignedLongLongMask(low))
        set_word(&arguments, 1, PyLong_AsUnsignedLongLongMask(high))
    elif asks_for_nothing(size, out):  # NumPy then takes any bounds
        set_word(&arguments, 0, 0)
        set_word(&arguments, 1, 1)
    else:
        low, high = _bounds.checked_bounds(low, high, endpoint, found)
        set_words(&arguments, 0, low)
        set_words(&arguments, 1, high)
    set_word(&arguments, 2, endpoint)
    set_word(&arguments, 3, found.itemsize)
    cdef Algorithm algorithm = chosen_algorithm(INTEGERS, method, &arguments)
    if size is not None or out is not None or arguments.has_array or source.plan is not None:
        describe_output(&output, INTEGERS, algorithm, cnp.NPY_INT64)
        output.type_number, output.itemsize = found.type_num, found.itemsize
        if source.plan is not None:
            return source.write_down(&arguments, &output)
        job.table, job.table_size = NULL, 0
        return source.draw_array(&job, &arguments, &output, size, out)
    source.begin(&job, 1, True)
    algorithm.kernel(&job, arguments.p, cell, 1)
    source.finish(&job)
    value = PyArray_Scalar(cell, found, NULL)
    return dtype(value) if dtype is int or dtype is bool else value


cdef tuple integer_type(dtype, out):
    known = INTEGER_TYPES.get(dtype) if type(dtype) is type else None
    return known or _bounds.integer_type(dtype, out)


class IntegerMethods:
    __slots__ = ()

    def integers(
        self, low, high=None, size=None, dtype=None, endpoint=False, *, out=None, method=None
    ):
        if high is None:
            return draw_integers(driver(self), 0, low, size, dtype, endpoint, out, method)
        return draw_integers(driver(self), low, high, size, dtype, endpoint, out, method)

    def digits(self, size=None, *, dtype=None, out=None, method=None):
        values = draw_integers(driver(self), 0, 10, size, dtype, False, out, method)
        return index(values) if size is None and out is None else values

    def bytes(self, length):
        cdef Driver source = driver(self)
        cdef Job job
        if type(length) is not int or length < 0:
            length = _bounds.truncated_count("length", length)
        cdef Py_ssize_t count = length
        result = PyBytes_FromStringAndSize(NULL, count)
        cdef uint8_t* data = <uint8_t*>PyBytes_AS_STRING(result)
        source.begin(&job, count, count < 8 * WORTH_RELEASING_GIL)
        if count >= 8 * WORTH_RELEASING_GIL:
            with nogil:
                random_bytes(&job, data, count)
        else:
            random_bytes(&job, data, count)
        source.finish(&job)
        return result
