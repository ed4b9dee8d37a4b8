"""The Sampler's shuffles."""
import warnings
from collections.abc import Sequence

import numpy as np

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.list cimport PyList_GET_SIZE
from cpython.object cimport PyObject
from cpython.sequence cimport PySequence_Fast_ITEMS
from libc.stdint cimport int64_t, uint64_t

from randlab._native.calls.arguments cimport as_array, read_axis
from randlab._native.core.job cimport CHUNK, Job, Words
from randlab._native.sampler.driver cimport WORTH_RELEASING_GIL, driver
from randlab._native.sequences.bounded cimport draw_partners
from randlab._native.sequences.shuffle cimport fill_permutation, shuffle_lines

cdef extern from "numpy/arrayobject.h":
    bint PyDataType_REFCHK(cnp.dtype dtype)


cdef cnp.ndarray permuted_range(Driver source, cnp.npy_intp length):
    cdef Job job
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(1, &length, cnp.NPY_INT64, False)
    cdef int64_t* data = <int64_t*>cnp.PyArray_DATA(result)
    source.begin(&job, length, length < WORTH_RELEASING_GIL)
    if length >= WORTH_RELEASING_GIL:
        with nogil:
            fill_permutation(&job, data, length)
    elif length > 0:
        fill_permutation(&job, data, length)
    source.finish(&job)
    return result


cdef void describe_lines(
    char* start, int ndim, const Py_ssize_t* dims, const Py_ssize_t* strides, Py_ssize_t itemsize,
    int axis, bint independent, Lines* lines,
) noexcept nogil:
    cdef int other
    lines.start, lines.itemsize = start, itemsize
    lines.length, lines.stride = dims[axis], strides[axis]
    lines.independent, lines.count, lines.ndim = independent, 1, 0
    lines.dims[0], lines.strides[0], lines.position[0] = 1, 0, 0
    for other in range(ndim - 1, -1, -1):
        if other == axis or dims[other] == 1:
            continue
        if not independent and strides[other] == lines.itemsize:
            lines.itemsize *= dims[other]  # neighbours move as one item
            continue
        lines.dims[lines.ndim], lines.strides[lines.ndim] = dims[other], strides[other]
        lines.position[lines.ndim] = 0
        lines.count *= dims[other]
        lines.ndim += 1


cdef int shuffle_array(Driver source, cnp.ndarray x, int axis, bint independent) except -1:
    cdef Job job
    cdef Lines lines
    cdef Py_ssize_t size = cnp.PyArray_SIZE(x)
    if size == 0 or cnp.PyArray_DIM(x, axis) == 1:
        return 0
    describe_lines(
        cnp.PyArray_BYTES(x), cnp.PyArray_NDIM(x), <Py_ssize_t*>cnp.PyArray_DIMS(x),
        <Py_ssize_t*>cnp.PyArray_STRIDES(x), cnp.PyArray_ITEMSIZE(x), axis, independent, &lines,
    )
    cdef bint holds_objects = PyDataType_REFCHK(x.descr)
    source.begin(&job, size, False)
    if size >= WORTH_RELEASING_GIL and not holds_objects:
        with nogil:
            shuffle_lines(&job, &lines)
    else:
        shuffle_lines(&job, &lines)
    return source.finish(&job)


cdef bint swap_in_list(
    x, Py_ssize_t length, Py_ssize_t first, Py_ssize_t count, const uint64_t* partners
) except -1:
    """False if another thread has changed its length."""
    cdef PyObject** items
    cdef Py_ssize_t i, j
    with cython.critical_section(x):
        if PyList_GET_SIZE(x) != length:
            return False
        items = PySequence_Fast_ITEMS(x)
        for i in range(first, first + count):
            j = partners[i - first]
            items[i], items[j] = items[j], items[i]
    return True


cdef int shuffle_sequence(Driver source, x, Py_ssize_t length) except -1:
    """Swapping may run any Python code, so the lock is held only while partners are drawn."""
    cdef Job job
    cdef Words partners
    cdef Py_ssize_t i, count, first = 1
    while first < length:
        count = min(CHUNK, length - first)
        source.begin(&job, count, False)
        draw_partners(&job, first, 1, count, 1, partners)
        source.finish(&job)
        if not (type(x) is list and swap_in_list(x, length, first, count, partners)):
            for i in range(first, first + count):
                a, b = i, partners[i - first]
                x[a], x[b] = x[b], x[a]
        first += count
        PyErr_CheckSignals()
    return 0


cdef int check_sequence(x, Py_ssize_t length, axis) except -1:
    name = type(x).__name__
    if not isinstance(x, Sequence):
        warnings.warn(
            f"x is a {name}, which is not a Sequence: if its items are views, shuffling repeats "
            "some and loses others",
            UserWarning,
        )
    if axis != 0:
        raise NotImplementedError("axis must be 0 unless x is an array")
    if length > 1 and not hasattr(x, "__setitem__"):
        raise TypeError(f"x must be an array or a mutable sequence, not {name}")
    return 0


cdef object rearranged(Driver source, cnp.ndarray x, int axis):
    """A copy in which the slices along `axis` are shuffled."""
    order = permuted_range(source, cnp.PyArray_DIM(x, axis))
    if axis == 0 and cnp.PyArray_IS_C_CONTIGUOUS(x):
        return x.take(order, 0)
    return x[(slice(None),) * axis + (order,)]


cdef cnp.ndarray copied_to(out, cnp.ndarray x):
    if not isinstance(out, cnp.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if not cnp.PyArray_ISWRITEABLE(out) or not cnp.PyArray_SAMESHAPE(out, x):
        raise ValueError(f"out must be writable and have the shape of x, {(<object>x).shape}")
    if out is not x:
        np.copyto(out, x, "safe")
    return out


class PermutationMethods:
    __slots__ = ()

    def shuffle(self, x, axis=0):
        cdef Py_ssize_t length = len(x)
        cdef int along
        if not isinstance(x, cnp.ndarray):
            if type(x) is not list or axis != 0:
                check_sequence(x, length, axis)
            shuffle_sequence(driver(self), x, length)
            return
        if not cnp.PyArray_ISWRITEABLE(x):
            raise ValueError("x must be writable")
        along = read_axis(axis, cnp.PyArray_NDIM(x))
        if type(x) is cnp.ndarray or isinstance(x, np.memmap):
            shuffle_array(driver(self), x, along, False)
        elif x.size:  # a subclass may keep more than its cells, such as a mask
            x[...] = rearranged(driver(self), x, along)

    def permutation(self, x, axis=0):
        if isinstance(x, (int, cnp.integer)):
            if x >= 2 ** 63:
                raise ValueError(f"x must be less than 2**63, not {x}")
            return permuted_range(driver(self), x if x > 0 else 0)
        cdef cnp.ndarray array = as_array(x)
        cdef int along = read_axis(axis, cnp.PyArray_NDIM(array))
        if cnp.PyArray_NDIM(array) > 1:
            return rearranged(driver(self), array, along)
        array = cnp.PyArray_NewCopy(array, cnp.NPY_CORDER)
        shuffle_array(driver(self), array, 0, False)
        return array

    def permuted(self, x, *, axis=None, out=None):
        cdef cnp.ndarray array = as_array(x), cells
        cdef int along = 0 if axis is None else read_axis(axis, cnp.PyArray_NDIM(array))
        if cnp.PyArray_NDIM(array) == 0:
            raise TypeError(f"x must have at least one dimension, not be {x!r}")
        if out is None:
            array = cnp.PyArray_NewCopy(array, cnp.NPY_KEEPORDER)
        else:
            array = copied_to(out, array)
        if axis is not None or cnp.PyArray_NDIM(array) == 1:
            shuffle_array(driver(self), array, along, True)
        elif cnp.PyArray_ISONESEGMENT(array):
            shuffle_array(driver(self), as_array(array).ravel("A"), 0, True)
        else:
            cells = as_array(array).flatten()
            shuffle_array(driver(self), cells, 0, True)
            np.copyto(array, cells.reshape((<object>array).shape))
        return array
