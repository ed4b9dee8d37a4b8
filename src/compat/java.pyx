# cython: binding=False
"""java.util.Random, as the Java SE 17 specification defines it, on a 48-bit engine."""
import numpy as np

cimport cython
cimport numpy as cnp
from libc.math cimport log, sqrt
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint8_t, uint32_t, uint64_t

from randlab._native.compat.calls cimport RELEASE_GIL_FROM, bitgen_of, bitgen_t, breathe, empty

cdef enum:
    STATE_BITS = 48
    FLOAT_BITS = 24
    # A double's 53 bits come from two outputs.
    HIGH_BITS = 26
    LOW_BITS = 27

cdef struct JavaSource:
    bitgen_t *bitgen
    bint has_spare
    double spare  # the second value of a polar pair


cdef inline uint32_t top_bits(JavaSource *source, int bits) noexcept nogil:
    return <uint32_t>(source.bitgen.next_raw(source.bitgen.state) >> (STATE_BITS - bits))


cdef inline uint32_t unbiased_remainder(JavaSource *source, uint32_t bound) noexcept nogil:
    """31 bits modulo `bound`, drawn again if they fall in the last, incomplete run of values."""
    cdef uint32_t word, remainder
    while True:
        word = top_bits(source, 31)
        remainder = word % bound
        if word - remainder + (bound - 1) <= <uint32_t>INT32_MAX:
            return remainder


cdef inline int32_t java_int_below(JavaSource *source, uint32_t bound) noexcept nogil:
    if bound & (bound - 1) == 0:
        return (<uint64_t>bound * top_bits(source, 31)) >> 31
    return unbiased_remainder(source, bound)


cdef inline int32_t java_int_between(JavaSource *source, int64_t low, int64_t high) noexcept nogil:
    cdef int64_t span = high - low
    cdef int32_t word
    if span & (span - 1) == 0:  # low bits here, where the one-argument form takes high ones
        return low + (top_bits(source, 32) & (span - 1))
    if span <= INT32_MAX:
        return low + unbiased_remainder(source, span)
    while True:
        word = <int32_t>top_bits(source, 32)
        if low <= word < high:
            return word


cdef inline int64_t java_long(JavaSource *source) noexcept nogil:
    cdef uint64_t high = top_bits(source, 32)
    # The low half is added as a signed number.
    return <int64_t>((high << 32) + <uint64_t><int64_t><int32_t>top_bits(source, 32))


cdef inline double java_double(JavaSource *source) noexcept nogil:
    cdef int64_t high = top_bits(source, HIGH_BITS)
    cdef int64_t bits = high << LOW_BITS | top_bits(source, LOW_BITS)
    return bits / <double>(<int64_t>1 << HIGH_BITS + LOW_BITS)


cdef inline double java_gaussian(JavaSource *source) noexcept nogil:
    """The polar method."""
    source.has_spare = not source.has_spare
    if not source.has_spare:
        return source.spare
    cdef double x, y, s = 0.0
    while not 0.0 < s < 1.0:
        x = 2.0 * java_double(source) - 1.0
        y = 2.0 * java_double(source) - 1.0
        s = x * x + y * y
    cdef double stretch = sqrt(-2.0 * log(s) / s)
    source.spare = y * stretch
    return x * stretch


cdef enum JavaMethod:
    JAVA_INT, JAVA_INT_BELOW, JAVA_INT_BETWEEN, JAVA_LONG
    JAVA_FLOAT, JAVA_DOUBLE, JAVA_GAUSSIAN, JAVA_BOOLEAN

cdef dict JAVA_METHODS = {
    "int": (JAVA_INT, cnp.NPY_INT32),
    "int_below": (JAVA_INT_BELOW, cnp.NPY_INT32),
    "int_between": (JAVA_INT_BETWEEN, cnp.NPY_INT32),
    "long": (JAVA_LONG, cnp.NPY_INT64),
    "float": (JAVA_FLOAT, cnp.NPY_FLOAT),
    "double": (JAVA_DOUBLE, cnp.NPY_DOUBLE),
    "gaussian": (JAVA_GAUSSIAN, cnp.NPY_DOUBLE),
    "boolean": (JAVA_BOOLEAN, cnp.NPY_BOOL),
}


cdef int java_fill(
    JavaSource *source, JavaMethod method, int64_t low, int64_t high, void *out, int64_t count
) except -1 nogil:
    cdef int64_t i
    for i in range(count):
        if method == JAVA_INT:
            (<uint32_t *>out)[i] = top_bits(source, 32)
        elif method == JAVA_INT_BELOW:
            (<int32_t *>out)[i] = java_int_below(source, high)
        elif method == JAVA_INT_BETWEEN:
            (<int32_t *>out)[i] = java_int_between(source, low, high)
        elif method == JAVA_LONG:
            (<int64_t *>out)[i] = java_long(source)
        elif method == JAVA_FLOAT:
            (<float *>out)[i] = top_bits(source, FLOAT_BITS) / <double>(1 << FLOAT_BITS)
        elif method == JAVA_DOUBLE:
            (<double *>out)[i] = java_double(source)
        elif method == JAVA_GAUSSIAN:
            (<double *>out)[i] = java_gaussian(source)
        else:
            (<uint8_t *>out)[i] = top_bits(source, 1)
        breathe(i)
    return 0


@cython.final
cdef class JavaStream:
    """Java's variates from the raw outputs of a Rand48."""

    cdef JavaSource source
    cdef object engine, lock

    def __cinit__(self, engine, spare=None):
        self.source = JavaSource(bitgen_of(engine), spare is not None, spare or 0.0)
        self.engine = engine
        self.lock = engine.lock

    def __reduce__(self):
        return JavaStream, (self.engine, self.source.spare if self.source.has_spare else None)

    def draw(self, str name, size, int64_t low=0, int64_t high=1):
        """An array of shape `size`, or one Python number if that is None. Bounds are trusted."""
        cdef JavaMethod method
        cdef int type_number
        method, type_number = JAVA_METHODS[name]
        cdef cnp.ndarray values
        if size is None:
            values = empty(1, type_number)
        else:
            try:
                values = np.empty(size, cnp.PyArray_DescrFromType(type_number))
            except (TypeError, ValueError) as error:
                raise type(error)(f"size must be an integer >= 0 or a shape: {error}") from None

        cdef void *out = cnp.PyArray_DATA(values)
        cdef int64_t count = cnp.PyArray_SIZE(values)
        with self.lock:
            if count < RELEASE_GIL_FROM:
                java_fill(&self.source, method, low, high, out, count)
            else:
                with nogil:
                    java_fill(&self.source, method, low, high, out, count)
        return cnp.PyArray_GETITEM(values, out) if size is None else values

    def permutation(self, int64_t n):
        """0 to n - 1 as Collections.shuffle leaves them."""
        if n > INT32_MAX:
            raise ValueError(f"a Java list has at most 2**31 - 1 items, not {n}")
        cdef cnp.ndarray order = np.arange(n, dtype=np.int32)
        cdef int32_t *items = <int32_t *>cnp.PyArray_DATA(order)
        cdef int64_t last, other
        with self.lock, nogil:
            for last in range(n - 1, 0, -1):
                other = java_int_below(&self.source, last + 1)
                items[last], items[other] = items[other], items[last]
                breathe(last)
        return order
