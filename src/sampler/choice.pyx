"""The Sampler's choice, and alias tables that are kept."""
from operator import index

import numpy as np

from randlab._native.sequences import choice as kernels

cimport numpy as cnp
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memcpy

from randlab._native.calls.arguments cimport (
    Arguments, Shape, as_array, as_tuple, asks_for_nothing, read_axis, read_size, read_vector,
)
from randlab._native.core.alias cimport alias_slots, build_alias
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.job cimport Job, Kernel
from randlab._native.core.law cimport FINITE_NON_NEGATIVE, Declaration
from randlab._native.core.whole_arrays cimport total_of
from randlab._native.sampler.driver cimport Driver, chosen_algorithm, driver
from randlab._native.sampler.integers cimport draw_integers
from randlab._native.sampler.permutations cimport permuted_range
from randlab._native.sequences.distinct cimport distinct_integers, distinct_weighted

cdef Declaration CHOICE = kernels.CHOICE
cdef Declaration FROM_ALIAS_TABLE = kernels.FROM_ALIAS_TABLE

cdef enum:
    MOST_EQUAL_WEIGHTS = 1 << 24  # a named method builds its table even if all weights are equal


cdef cnp.ndarray read_weights(given, str name):
    cdef cnp.ndarray weights = read_vector(given, name, FINITE_NON_NEGATIVE)
    cdef Py_ssize_t i
    for i in range(cnp.PyArray_SIZE(weights)):
        if doubles_of(weights)[i] > 0.0:
            return weights
    raise ValueError(f"{name} must hold a positive number")


cdef Py_ssize_t count_positive(cnp.ndarray weights) noexcept:
    cdef const double* values = doubles_of(weights)
    cdef Py_ssize_t i, count = 0
    for i in range(cnp.PyArray_SIZE(weights)):
        count += values[i] > 0.0
    return count


cdef cnp.ndarray weights_of_choice(population, p, weights):
    if p is not None and weights is not None:
        raise ValueError("give p or weights, not both")
    name, given = ("weights", weights) if p is None else ("p", p)
    if not hasattr(given, "__len__"):
        raise TypeError(f"{name} must be a sequence of numbers, not {given!r}")
    cdef cnp.ndarray array = read_weights(given, name)
    if len(array) != population:
        raise ValueError(f"{name} must have the length of a, {population}, not {len(array)}")
    cdef double total = 1.0 if p is None else total_of(doubles_of(array), len(array))
    # As in NumPy, the sum may be off by the square root of the precision.
    if abs(total - 1.0) > 2.0 ** -26 and not (
        isinstance(p, cnp.ndarray) and p.dtype.kind == "f"
        and (total - 1.0) * (total - 1.0) <= float(np.finfo(p.dtype).eps)
    ):
        raise ValueError(f"p must sum to 1, not {total}; pass weights= to have them normalised")
    return array


cdef object distinct_indices(Driver source, population, size, cnp.ndarray weights, method):
    cdef Job job
    cdef Shape shape
    cdef Arguments no_arguments
    no_arguments.count, no_arguments.has_array = 0, False
    shape.ndim = 0
    if size is not None:
        read_size(size, &shape)
    cdef Kernel kernel = chosen_algorithm(CHOICE, method, &no_arguments).kernel
    wanted = 1
    for axis in range(shape.ndim):
        wanted *= shape.dims[axis]
    available = population if weights is None else count_positive(weights)
    if wanted > available:
        raise ValueError(
            f"size must be at most the {available} items that can be drawn without replacement, "
            f"not {wanted}"
        )
    if weights is None and 3 * wanted > population:
        order = permuted_range(source, population)
        return (order if wanted == population else order[:wanted].copy()).reshape(as_tuple(&shape))
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(shape.ndim, shape.dims, cnp.NPY_INT64, False)
    cdef void* data = cnp.PyArray_DATA(result)
    cdef Py_ssize_t count = wanted
    cdef uint64_t last = max(population - 1, 0)
    cdef bint weighted = weights is not None
    if weighted:
        job.table, job.table_size = doubles_of(weights), last + 1
    source.begin(&job, count, False)
    with nogil:
        if weighted:
            distinct_weighted(&job, kernel, <int64_t*>data, count)
        else:
            distinct_integers(&job, last, <uint64_t*>data, count)
    source.finish(&job)
    return result


cdef object chosen_indices(Driver source, population, size, bint replace, p, weights, method):
    if population <= 0 and not asks_for_nothing(size, None):
        raise ValueError("a must be positive, or not empty, unless size is 0")
    if population > 2 ** 63 and not (replace and asks_for_nothing(size, None)):
        error = ValueError if replace else OverflowError  # as in NumPy
        raise error(f"a must be at most 2**63, not {population}")
    if p is not None or weights is not None:
        weights = weights_of_choice(population, p, weights)
    elif method is not None:
        if population > MOST_EQUAL_WEIGHTS:
            raise ValueError("method must be None for more than 2**24 items without weights")
        weights = np.ones(max(population, 1))
    if not replace:
        return distinct_indices(source, population, size, weights, method)
    if weights is None:
        return draw_integers(source, 0, population, size, None, False, None, None)
    return source.draw_with(weights, None, CHOICE, size, None, None, method)


cdef object looked_up_in_place(cnp.ndarray items, cnp.ndarray indices):
    """Items of 8 bytes take the places of their indices, which saves a second array."""
    cdef const char* data = cnp.PyArray_BYTES(items)
    cdef int64_t* cells = <int64_t*>cnp.PyArray_DATA(indices)
    cdef Py_ssize_t i, n = cnp.PyArray_SIZE(indices), stride = cnp.PyArray_STRIDE(items, 0)
    with nogil:
        for i in range(n):
            memcpy(cells + i, data + cells[i] * stride, 8)
    return indices.view(items.descr)


class ChoiceMethods:
    __slots__ = ()

    def choice(
        self, a, size=None, replace=True, p=None, axis=0, shuffle=True, *, weights=None, method=None
    ):
        cdef cnp.ndarray items = None
        cdef int along = 0
        if type(a) is not int:
            items = as_array(a)
            if cnp.PyArray_NDIM(items) > 0:
                along = read_axis(axis, cnp.PyArray_NDIM(items))
                a = cnp.PyArray_DIM(items, along)
            elif hasattr(items.item(), "__index__"):
                a, items = int(index(items.item())), None
            else:
                raise ValueError(f"a must be a sequence or an integer, not {type(a).__name__}")
        indices = chosen_indices(driver(self), a, size, replace, p, weights, method)
        if size is None:
            indices = index(indices)
        if items is None:
            return indices
        if cnp.PyArray_NDIM(items) == 1:
            if size is None:
                return items[indices]
            if cnp.PyArray_ITEMSIZE(items) == 8 and cnp.PyArray_ISNUMBER(items):
                return looked_up_in_place(items, indices)
            if cnp.PyArray_NDIM(indices) == 0:
                return items[indices[None]].reshape(())
        if cnp.PyArray_ISCARRAY_RO(items):
            return items.take(indices, along)
        # `take` would first copy all of a.
        return np.asarray(items[(slice(None),) * along + (np.asarray(indices),)], order="C")


def alias_table(weights):
    """The alias table of weights that are finite, >= 0 and not all 0, for `draw_from_alias`."""
    cdef cnp.ndarray checked = read_weights(weights, "weights")
    cdef Py_ssize_t count = len(checked)
    cdef cnp.ndarray table = np.empty(alias_slots(count), np.uint64)
    cdef double* values = doubles_of(checked)
    cdef uint64_t* slots = <uint64_t*>cnp.PyArray_DATA(table)
    cdef bint built
    with nogil:
        built = build_alias(values, count, slots)
    if not built:
        raise MemoryError
    return table


def draw_from_alias(sampler, cnp.ndarray table not None, size=None, *, dtype=None, out=None):
    """Indices drawn from an `alias_table`, one word each."""
    cdef Py_ssize_t slots = cnp.PyArray_SIZE(table)
    if slots != alias_slots(slots) or table.itemsize != 8 or not cnp.PyArray_ISCARRAY_RO(table):
        raise ValueError("table must come from alias_table")
    return driver(sampler).draw_with(table, None, FROM_ALIAS_TABLE, size, dtype, out, None)
