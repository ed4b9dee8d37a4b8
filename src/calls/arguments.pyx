"""Reading and checking a call's arguments, all before the first draw."""
from operator import index

import numpy as np

cimport numpy as cnp
from cpython.number cimport PyNumber_Float, PyNumber_Long
from libc.math cimport INFINITY, NAN, isnan
from libc.stdint cimport INT64_MAX, INT64_MIN

from randlab._native.core.law cimport covers
from randlab._native.core.whole_arrays cimport survey

cdef object FLOAT64 = np.float64, FLOAT32 = np.float32


cdef cnp.ndarray from_floats(sequence):
    """Several times quicker than NumPy's conversion of a short list. None if it holds others."""
    cdef cnp.npy_intp i = 0, length = len(sequence)
    cdef cnp.ndarray array = cnp.PyArray_EMPTY(1, &length, cnp.NPY_FLOAT64, False)
    for item in sequence:
        if type(item) is not float or i == length:
            return None
        (<double*>cnp.PyArray_DATA(array))[i] = PyFloat_AS_DOUBLE(item)
        i += 1
    return array if i == length else None


cdef cnp.ndarray as_cells(given, str name, bint integer):
    """A C-contiguous array of float64 or int64. As in NumPy, only safe casts are made."""
    cdef int wanted = cnp.NPY_INT64 if integer else cnp.NPY_FLOAT64
    if type(given) is cnp.ndarray and cnp.PyArray_TYPE(given) == wanted:
        if cnp.PyArray_ISCARRAY_RO(given):
            return given
    elif not integer and (type(given) is list or type(given) is tuple):
        array = from_floats(given)
        if array is not None:
            return array
    elif type(given) is not cnp.ndarray and isinstance(given, cnp.ndarray) and given.ndim == 0:
        if cnp.PyArray_CanCastSafely(cnp.PyArray_TYPE(given), wanted):
            # As in NumPy, so that a unit may object.
            given = PyNumber_Long(given) if integer else PyNumber_Float(given)
    try:
        cells = cnp.PyArray_FROM_OTF(given, wanted, cnp.NPY_ARRAY_IN_ARRAY)
        if given is None or isinstance(given, (str, bytes)):  # the cast gave NaN, or parsed it
            raise TypeError(f"got {given!r}")
        return cells
    except (TypeError, ValueError, OverflowError) as error:
        kind = "a 64-bit integer" if integer else "a real number"
        raise type(error)(f"{name} must be {kind} or an array of those: {error}") from None


cdef void survey_integers(const int64_t* x, Py_ssize_t n, Survey* result) noexcept nogil:
    cdef int64_t least = INT64_MAX, most = INT64_MIN
    cdef Py_ssize_t i
    for i in range(n):
        least, most = min(least, x[i]), max(most, x[i])
    result[0] = Survey(<double>least, <double>most, False, False)


cdef cnp.ndarray surveyed(given, str name, bint integer, Survey* result):
    cdef cnp.ndarray array = as_cells(given, name, integer)
    if integer:
        survey_integers(<int64_t*>cnp.PyArray_DATA(array), cnp.PyArray_SIZE(array), result)
        return array
    survey(<double*>cnp.PyArray_DATA(array), cnp.PyArray_SIZE(array), result)
    return as_cells(array + 0.0, name, False) if result.has_negative_zero else array


cdef int refuse(str name, Range allowed, const Survey* found) except -1:
    cdef double culprit = found.least if found.least < allowed.low else found.most
    if covers(allowed, found):
        culprit = NAN
    cdef object error = allowed.nan_error if isnan(culprit) else ValueError
    cdef object shown = culprit
    if allowed.integer:
        shown = int(shown)
    raise error(f"{name} must be {allowed.text}, not {shown}")


cdef object read_any_parameter(Arguments* arguments, Declaration law, int k, given):
    cdef Range allowed = <Range>law.ranges[k]
    cdef Survey* found = &arguments.surveys[k]
    cdef cnp.ndarray array = None
    cdef double number
    cdef int64_t whole
    arguments.arrays[k] = NULL
    if type(given) is float and not allowed.integer:
        number = PyFloat_AS_DOUBLE(given) + 0.0
        set_scalar(arguments, k, &number)
        found[0] = Survey(number, number, False, False)
        if isnan(number):
            found[0] = Survey(INFINITY, -INFINITY, True, False)
    elif type(given) is int and fits_int64(given, &whole):
        number = <double>whole
        set_scalar(arguments, k, <void*>&whole if allowed.integer else <void*>&number)
        found[0] = Survey(number, number, False, False)
    else:
        array = surveyed(given, law.parameters[k], allowed.integer, found)
        arguments.p[k] = Parameter(<double*>cnp.PyArray_DATA(array), -1)
        if cnp.PyArray_SIZE(array) == 1:
            set_scalar(arguments, k, cnp.PyArray_DATA(array))
        if cnp.PyArray_NDIM(array) > 0:
            arguments.arrays[k] = <PyObject*>array
            arguments.has_array = True
    if not covers(allowed, found) or (found.has_nan and not law.passes_nan):
        refuse(law.parameters[k], allowed, found)
    arguments.has_nan |= found.has_nan
    return array


cdef cnp.ndarray read_vector(given, str name, Range allowed):
    """A parameter that is not broadcast, as a checked one-dimensional array. A number will do."""
    cdef Survey found
    given = (given,) if type(given) is float else given
    cdef cnp.ndarray array = surveyed(given, name, allowed.integer, &found)
    if cnp.PyArray_NDIM(array) > 1:
        raise ValueError(f"{name} must have one dimension, not {cnp.PyArray_NDIM(array)}")
    if found.has_nan or not covers(allowed, &found):
        refuse(name, allowed, &found)
    return array if cnp.PyArray_NDIM(array) else array.reshape(1)


cdef int read_size(size, Shape* shape) except -1:
    cdef int64_t length
    cdef int axis
    if type(size) is int and fits_int64(size, &length) and length >= 0:
        shape.ndim, shape.dims[0] = 1, length
        return 0
    try:
        lengths = [index(each) for each in (size if np.iterable(size) else (size,))]
    except TypeError:
        raise TypeError(f"size must be an integer or a tuple of integers, not {size!r}") from None
    if len(lengths) > MOST_AXES:
        raise ValueError(f"size must have at most {MOST_AXES} dimensions, not {len(lengths)}")
    shape.ndim = len(lengths)
    for axis in range(shape.ndim):
        if not fits_int64(lengths[axis], &length) or length < 0:
            raise ValueError(f"size must hold integers from 0 to 2**63 - 1, not {size!r}")
        shape.dims[axis] = length
    return 0


cdef tuple as_tuple(const Shape* shape):
    return tuple([shape.dims[axis] for axis in range(shape.ndim)])


cdef int read_dtype(dtype, out, bint discrete) except -1:
    """NumPy's number for the type of the result."""
    if dtype is None and not isinstance(out, cnp.ndarray):
        return cnp.NPY_INT64 if discrete else cnp.NPY_FLOAT64
    if not discrete and (dtype is FLOAT64 or dtype is FLOAT32):
        return cnp.NPY_FLOAT64 if dtype is FLOAT64 else cnp.NPY_FLOAT32
    cdef cnp.dtype found = np.dtype(out.dtype.type if dtype is None else dtype)
    if found.kind in b"iub" if discrete else found.type_num in (cnp.NPY_FLOAT64, cnp.NPY_FLOAT32):
        if found.isnative:
            return found.type_num
    allowed = "a native integer type or bool" if discrete else "float64 or float32"
    raise TypeError(f"{'out' if dtype is None else 'dtype'} must be {allowed}, not {found}")


cdef cnp.ndarray checked_out(out, int type_number, size):
    cdef Shape shape
    if not isinstance(out, cnp.ndarray):
        raise TypeError(f"out must be a NumPy array, not {type(out).__name__}")
    if not (cnp.PyArray_ISCARRAY(out) or cnp.PyArray_ISFARRAY(out)):
        raise ValueError("out must be contiguous, writable, aligned and in native byte order")
    if not cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(out), type_number):
        dtype = cnp.PyArray_DescrFromType(type_number)
        raise TypeError(f"out must have the dtype {dtype}, not {out.dtype}")
    if size is not None:
        read_size(size, &shape)
        if as_tuple(&shape) != out.shape:
            raise ValueError(f"size must be None or out's shape {out.shape}, not {size!r}")
    return out


cdef void set_words(Arguments* arguments, int k, cnp.ndarray words) noexcept:
    """The caller keeps this C-contiguous array of 64-bit integers alive."""
    cdef bint single = cnp.PyArray_SIZE(words) == 1
    set_word(arguments, k, (<uint64_t*>cnp.PyArray_DATA(words))[0] if single else 0)
    if not single:
        arguments.p[k] = Parameter(<double*>cnp.PyArray_DATA(words), -1)
    if cnp.PyArray_NDIM(words) > 0:
        arguments.arrays[k] = <PyObject*>words
        arguments.has_array = True


cdef bint asks_for_nothing(size, out) except -1:
    cdef Shape shape
    if size is None:
        return isinstance(out, cnp.ndarray) and cnp.PyArray_SIZE(out) == 0
    read_size(size, &shape)
    return 0 in as_tuple(&shape)


cdef int read_axis(axis, int ndim) except -1:
    cdef Py_ssize_t number = index(axis)
    if not -ndim <= number < ndim:
        raise np.exceptions.AxisError(number, ndim)
    return number + ndim if number < 0 else number


cdef cnp.ndarray as_array(x):
    return x if type(x) is cnp.ndarray else np.asarray(x)
