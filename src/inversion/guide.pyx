"""Inversion of a tabulated cdf in constant time: the guide table of Chen and Asau (1974).

The guide cuts [0, 1] into equal slots. Nearly every slot lies within one step of the cdf, and holds
the answer. The others hold the bitwise complement of the index at which a search starts.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport ldexp
from libc.stdint cimport INT32_MAX, int32_t, int64_t, uint64_t
from libc.string cimport memcpy

from randlab._native.core.arrays cimport contiguous, doubles_of
from randlab._native.inversion.arrays cimport FEWEST_WITHOUT_GIL, writable

cdef extern from *:
    const uint64_t BITS_OF_TWO "0x4000000000000000ULL"

cdef enum:
    # A search costs a mispredicted branch, so spare slots pay until the guide outgrows the caches.
    SLOTS_PER_ENTRY = 32
    FEWEST_SLOT_BITS = 12
    MOST_SPARE_SLOTS = 1 << 17
    # The slot is read from the fraction of 2 + u, which has this many bits. That sum may round up.
    FRACTION_BITS = 51


@cython.final
cdef class GuideTable:
    """The quantile function of a law on `first`, `first` + 1, ... with the given `cdf`.

    `cdf` must not decrease, and ends with 1.
    """

    cdef cnp.ndarray cdf, guide
    cdef int64_t first
    cdef int bits

    def __cinit__(self, cdf, int64_t first=0):
        self.cdf, self.first = contiguous(cdf, cnp.NPY_FLOAT64).copy(), first
        cdef int64_t size = cnp.PyArray_SIZE(self.cdf)
        cdef int64_t wanted = max(min(size * SLOTS_PER_ENTRY, MOST_SPARE_SLOTS), size // 2)
        if not 0 < size <= INT32_MAX or doubles_of(self.cdf)[size - 1] != 1:
            raise ValueError("cdf must have under 2**31 entries, of which the last is 1")
        self.bits = FEWEST_SLOT_BITS
        while 1 << self.bits < wanted:
            self.bits += 1
        # u = 1 has a slot of its own, and a search ends at the start of the next slot but one.
        cdef cnp.npy_intp length = (1 << self.bits) + 3
        self.guide = cnp.PyArray_EMPTY(1, &length, cnp.NPY_INT32, False)
        fill_guide(doubles_of(self.cdf), self.bits, <int32_t*>cnp.PyArray_DATA(self.guide), length)

    def __reduce__(self):
        return GuideTable, (self.cdf, self.first)

    @property
    def nbytes(self):
        return cnp.PyArray_NBYTES(self.cdf) + cnp.PyArray_NBYTES(self.guide)

    def invert(self, cnp.ndarray u not None):
        """Overwrite each u in [0, 1] with the least value whose cdf reaches it, as int64."""
        cdef double* values = writable(u)
        cdef const double* cdf = doubles_of(self.cdf)
        cdef const int32_t* guide = <int32_t*>cnp.PyArray_DATA(self.guide)
        cdef Py_ssize_t n = cnp.PyArray_SIZE(u)
        if n < FEWEST_WITHOUT_GIL:
            look_up(cdf, guide, self.bits, self.first, values, n)
        else:
            with nogil:
                look_up(cdf, guide, self.bits, self.first, values, n)
        return u.view(cnp.PyArray_DescrFromType(cnp.NPY_INT64))


cdef void fill_guide(const double* cdf, int bits, int32_t* guide, Py_ssize_t length) noexcept:
    cdef double width = ldexp(1.0, -bits), rounding = ldexp(1.0, -FRACTION_BITS)
    cdef Py_ssize_t slot
    cdef int32_t k = 0
    for slot in range(length):
        while cdf[k] < min(slot * width - rounding, 1.0):
            k += 1
        guide[slot] = k if cdf[k] >= min((slot + 1) * width, 1.0) else ~k


cdef void look_up(
    const double* cdf, const int32_t* guide, int bits, int64_t first, double* u, Py_ssize_t n
) noexcept nogil:
    cdef uint64_t word, slot, last = <uint64_t>1 << bits
    cdef double shifted
    cdef Py_ssize_t i
    cdef int64_t k
    for i in range(n):
        shifted = 2 + u[i]
        memcpy(&word, &shifted, sizeof(double))
        slot = min((word - BITS_OF_TWO) >> (FRACTION_BITS - bits), last)  # safe for any u
        k = guide[slot]
        if k < 0:
            k = bisect(cdf, ~k, max(guide[slot + 2], ~guide[slot + 2]), u[i])
        (<int64_t*>u)[i] = first + k


cdef Py_ssize_t bisect(
    const double* cdf, Py_ssize_t low, Py_ssize_t high, double level
) noexcept nogil:
    """A slot in a long tail may hold very many values."""
    cdef Py_ssize_t half, size = high - low + 1
    while size > 1:
        half = size // 2
        low += half * (cdf[low + half - 1] < level)
        size -= half
    return low
