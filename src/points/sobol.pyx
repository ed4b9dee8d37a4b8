"""Sobol's (1967) points under nested scrambling (Owen 1995), for any dimensions and any block.

A coordinate has 32 binary digits, held in reverse: the leading digit is bit 0. A sum or a product
then changes each digit by those before it alone, which is what nested means (Laine and Karras
2011). One random map a x + b with an odd a already gives any two points the joint law that they
have under Owen's scrambling, and so every mean its variance. The further rounds make the error of
a mean about normal, which Student's interval needs.
"""
cimport numpy as cnp
from libc.stdint cimport int32_t, uint32_t, uint64_t

from randlab._native.core.arrays cimport cells_of

cnp.import_array()

cdef enum:
    DIGITS = 32
    TILE = 256  # points at a time, whose rows stay in cache from one dimension to the next
    FINE_DIGITS = 20  # random ones after the 32, so that with a final 1 they fill a double

POINT_DIGITS = <int>DIGITS  # so there are 2**32 points

cdef struct Scramble:
    uint32_t multipliers[3]  # odd
    uint32_t shifts[3]
    uint32_t mixers[2]  # even


def direction_numbers(uint64_t polynomial, initial):
    """The 32 direction numbers of one dimension, reversed, by Sobol's recurrence.

    The bits of `polynomial` are the coefficients of a primitive one, and `initial` holds the odd
    integers m_1, m_2, ... up to its degree. The polynomial 1 gives van der Corput's sequence.
    """
    cdef uint32_t v[DIGITS]
    cdef int j, k, degree = int(polynomial).bit_length() - 1
    for j in range(DIGITS):
        if degree == 0:
            v[j] = 1U << j
        elif j < degree:
            v[j] = reversed_bits(initial[j]) >> (DIGITS - 1 - j)
        else:
            v[j] = v[j - degree] << degree
            for k in range(1, degree + 1):
                if polynomial >> (degree - k) & 1:
                    v[j] ^= v[j - k]
    return [v[j] for j in range(DIGITS)]


cdef inline uint32_t reversed_bits(uint32_t x) noexcept nogil:
    x = (x & 0x55555555U) << 1 | x >> 1 & 0x55555555U
    x = (x & 0x33333333U) << 2 | x >> 2 & 0x33333333U
    x = (x & 0x0F0F0F0FU) << 4 | x >> 4 & 0x0F0F0F0FU
    x = (x & 0x00FF00FFU) << 8 | x >> 8 & 0x00FF00FFU
    return x << 16 | x >> 16


cdef inline uint64_t split_mix(uint64_t key, uint64_t position) noexcept nogil:
    """An output of SplitMix64 (Steele, Lea and Flood 2014), by its position."""
    cdef uint64_t z = key + position * 0x9E3779B97F4A7C15ULL
    z = (z ^ z >> 30) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ z >> 27) * 0x94D049BB133111EBULL
    return z ^ z >> 31


cdef inline Scramble scramble_of(uint64_t key, uint64_t dimension) noexcept nogil:
    cdef Scramble scramble
    cdef uint64_t word
    cdef int k
    for k in range(3):
        word = split_mix(key, 4 * dimension + k)
        scramble.multipliers[k], scramble.shifts[k] = <uint32_t>word | 1U, word >> 32
    word = split_mix(key, 4 * dimension + 3)
    scramble.mixers[0], scramble.mixers[1] = <uint32_t>word << 1, <uint32_t>(word >> 32) << 1
    return scramble


cdef inline double scrambled(uint32_t x, Scramble scramble) noexcept nogil:
    """An odd multiple of 2**-53, each as likely as any other."""
    x = x * scramble.multipliers[0] + scramble.shifts[0]
    x ^= x * scramble.mixers[0]
    x = x * scramble.multipliers[1] + scramble.shifts[1]
    x ^= x * scramble.mixers[1]
    cdef int32_t fine = (x * scramble.multipliers[2] + scramble.shifts[2]) >> (DIGITS - FINE_DIGITS)
    # Only signed integers convert quickly, so the coordinate is measured from 1/2.
    cdef int32_t coarse = <int32_t>reversed_bits(x ^ 1U)
    return coarse * 2.0 ** -DIGITS + (fine * 2.0 ** -(DIGITS + FINE_DIGITS) + (0.5 + 2.0 ** -53))


cdef inline uint32_t coordinate(const uint32_t* directions, uint32_t point) noexcept nogil:
    cdef uint32_t x = 0
    while point:
        if point & 1:
            x ^= directions[0]
        directions += 1
        point >>= 1
    return x


cdef void first_coordinates(const uint32_t* directions, uint32_t* x, int count) noexcept nogil:
    cdef int i, done = 1
    x[0] = 0
    while done < count:
        for i in range(done):
            x[done + i] = x[i] ^ directions[0]
        directions += 1
        done *= 2


def fill(
    cnp.ndarray out not None,
    cnp.ndarray keys not None,
    uint32_t first_point,
    cnp.ndarray directions not None,
    uint32_t first_dimension,
):
    """Set out[r, i, j] to a coordinate of the point first_point + i, scrambled by keys[r].

    It is that of the dimension first_dimension + j, whose numbers are directions[j]. The number of
    points is a power of two, and divides first_point.
    """
    cdef double* coordinates = <double*>cells_of(out, cnp.NPY_FLOAT64, 3)
    cdef const uint64_t* key = <uint64_t*>cells_of(keys, cnp.NPY_UINT64, 1)
    cdef const uint32_t* numbers = <uint32_t*>cells_of(directions, cnp.NPY_UINT32, 2)
    cdef Py_ssize_t blocks = out.shape[0], points = out.shape[1], width = out.shape[2]
    if keys.shape[0] != blocks or directions.shape[0] != width or directions.shape[1] != DIGITS:
        raise ValueError("out must have a block for each key and a column for each dimension")
    if points == 0 or (points | first_point) & (points - 1):
        raise ValueError("the number of points must be a power of two that divides first_point")
    cdef uint32_t leading[TILE]
    cdef double column[TILE]
    cdef int i, tile = min(points, TILE)
    cdef Py_ssize_t r, j, start
    cdef uint32_t offset
    cdef Scramble scramble
    cdef double* cells
    with nogil:
        for r in range(blocks):
            for start in range(points // tile):
                for j in range(width):
                    first_coordinates(numbers + j * DIGITS, leading, tile)
                    offset = coordinate(numbers + j * DIGITS, first_point + start * tile)
                    scramble = scramble_of(key[r], first_dimension + j)
                    for i in range(tile):
                        column[i] = scrambled(leading[i] ^ offset, scramble)
                    cells = coordinates + (r * points + start * tile) * width + j
                    for i in range(tile):
                        cells[i * width] = column[i]
