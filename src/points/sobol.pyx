"""Sobol's direction numbers, and whole blocks of his points."""
import numpy as np

cimport numpy as cnp
from libc.stdint cimport uint32_t, uint64_t

from randlab._native.core.arrays cimport cells_of
from randlab._native.points.scrambling cimport (
    DIGITS, Scramble, coordinate, reversed_bits, scramble_of, scrambled,
)

cdef enum:
    TILE = 256  # points at a time, whose rows stay in cache from one dimension to the next

POINT_DIGITS = <int>DIGITS  # so there are 2**32 points


def direction_numbers(cnp.ndarray table not None):
    """The 32 direction numbers of each dimension, reversed, by Sobol's recurrence.

    A row of `table` holds a primitive polynomial, as bits, and then the odd integers m_1, m_2, ...
    up to its degree. The polynomial 1 gives van der Corput's sequence.
    """
    cdef const uint32_t* given = <uint32_t*>cells_of(table, cnp.NPY_UINT32, 2)
    result = np.empty((len(table), DIGITS), np.uint32)
    cdef uint32_t* v = <uint32_t*>cells_of(result, cnp.NPY_UINT32, 2)
    cdef int j, k, degree
    for _ in range(table.shape[0]):
        degree = 0
        while given[0] >> degree > 1:
            degree += 1
        for j in range(DIGITS):
            if degree == 0:
                v[j] = 1U << j
            elif j < degree:
                v[j] = reversed_bits(given[1 + j]) >> (DIGITS - 1 - j)
            else:
                v[j] = v[j - degree] << degree
                for k in range(1, degree + 1):
                    v[j] ^= v[j - k] & -(given[0] >> (degree - k) & 1)
        given, v = given + table.shape[1], v + DIGITS
    return result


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
