# Bounds reach from -2**63 to 2**64, so `integers` reads them itself and joins the driver later.
from cpython.bytes cimport PyBytes_AS_STRING, PyBytes_FromStringAndSize
from cpython.long cimport PyLong_AsUnsignedLongLongMask

from randlab import _bounds


cdef extern from "numpy/arrayobject.h":
    object PyArray_Scalar(void* data, cnp.dtype dtype, void* base)

ctypedef void (*ByteFiller)(Job* job, uint8_t* out, Py_ssize_t length) noexcept nogil
cdef ByteFiller random_bytes = <ByteFiller>exported(kernels, "random_bytes")

cdef dict INTEGER_ALGORITHMS = {
    "lemire": "integers_lemire",
    "inversion": Algorithm(
        "integers_inversion", Condition("integers_suit_inversion", "at most 2**32 values")
    ),
}
cdef Law INTEGERS = Law(
    "integers", "integers_lemire", INTEGER_ALGORITHMS, discrete=True, low=ANY, high=ANY
)
Law("digits", "integers_lemire", INTEGER_ALGORITHMS, discrete=True)

cdef dict INTEGER_TYPES = _bounds.INTEGER_TYPES
cdef tuple INT64_TYPE = INTEGER_TYPES[np.int64]


cdef void set_word(Arguments* arguments, int k, uint64_t word) noexcept:
    set_scalar(arguments, k, &word)
    arguments.arrays[k] = NULL
    arguments.surveys[k].has_nan = False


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


cdef inline object as_python_int(bound):
    if type(bound) is not int and isinstance(bound, cnp.integer):
        return index(bound)
    return bound


cdef object draw_integers(Driver source, low, high, size, dtype, bint endpoint, out, method):
    cdef Arguments arguments
    cdef Output output
    cdef Job job
    cdef double cell[8 + PAD]
    cdef cnp.dtype found
    found, least, beyond = (
        INT64_TYPE if dtype is None and out is None else integer_type(dtype, out)
    )
    arguments.count, arguments.has_array, arguments.has_nan = 4, False, False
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
    output.itemsize, output.as_written, output.discrete = found.itemsize, True, True
    set_word(&arguments, 2, endpoint)
    set_word(&arguments, 3, output.itemsize)
    cdef Kernel kernel = INTEGERS.default.kernel
    if method is not None:
        kernel = named_algorithm(INTEGERS, method, &arguments).kernel
    if size is not None or out is not None or arguments.has_array:
        return source.draw_array(
            &job, kernel, False, &arguments, &output, found.type_num, size, out
        )
    source.begin(&job, 1, True)
    kernel(&job, arguments.p, cell, 1)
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
        """Integers from `low` to `high`, all equally likely. With one bound, from 0 to it.

        `high` is left out unless `endpoint` is true. Methods: ``"lemire"``, which is unbiased, and
        ``"inversion"``, low + floor(u * count) for a count of at most 2**32 values.
        """
        if high is None:
            low, high = 0, low
        return draw_integers(driver(self), low, high, size, dtype, endpoint, out, method)

    def digits(self, size=None, *, dtype=None, out=None, method=None):
        """Decimal digits, 0 to 9, all equally likely. The methods are those of `integers`."""
        values = draw_integers(driver(self), 0, 10, size, dtype, False, out, method)
        return index(values) if size is None and out is None else values

    def bytes(self, length):
        """`length` random bytes: the engine's 32-bit integers, each with its low byte first."""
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
