"""The loops of `categorical`, `subsets` and `resample`. Their arguments are trusted."""
import numpy as np

cimport numpy as cnp
from libc.float cimport DBL_MAX
from libc.stdint cimport int64_t

from randlab._native.core.arrays cimport cells_of
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_words, at_most, lane_bits, less, load, maximum, splat, splat_word, store,
    store_words, vf, vmask, vu,
)

cdef enum:
    LONGEST_ROW = 256  # whose running sums are kept on the stack

# A row whose sum is under the first, or beyond the floats, is scaled by the second or its inverse.
cdef double LEAST_TOTAL = 2.0 ** -900, MAGNIFIER = 2.0 ** 200
SCALING = LEAST_TOTAL, MAGNIFIER


cdef inline bint is_sound(const double* row, Py_ssize_t k) noexcept nogil:
    cdef Py_ssize_t j
    cdef vf w, most = splat(0.0)
    cdef vmask sound = at_most(most, most)
    for j from 0 <= j < k by (LANES if k >= LANES else 1):
        w = load(row + min(j, k - LANES)) if k >= LANES else splat(row[j])
        most, sound = maximum(most, w), sound & at_most(0.0, w)
    return lane_bits(sound & at_most(most, DBL_MAX)) == ALL_LANES and lane_bits(less(0.0, most))


def first_unsound(weights):
    """The first row that is all 0, or holds a number that is not finite and >= 0; or else -1."""
    cdef const double* rows = <double*>cells_of(weights, cnp.NPY_FLOAT64, 2)
    cdef Py_ssize_t i = 0, n = weights.shape[0], k = weights.shape[1]
    with nogil:
        while i < n and is_sound(rows + i * k, k):
            i += 1
    return i if i < n else -1


cdef inline double sum_of(const double* row, Py_ssize_t k, double scale) noexcept nogil:
    cdef double total = 0.0
    cdef Py_ssize_t j
    for j in range(k):
        total += row[j] * scale
    return total


cdef inline double scale_for(double total) noexcept nogil:
    return MAGNIFIER if total < LEAST_TOTAL else 1.0 if total <= DBL_MAX else 1 / MAGNIFIER


cdef int64_t scaled_index(const double* row, Py_ssize_t k, double u) noexcept nogil:
    cdef double total = sum_of(row, k, 1.0), scale = scale_for(total)
    cdef double level = u * (total if scale == 1 else sum_of(row, k, scale))
    cdef Py_ssize_t j
    total = 0.0
    for j in range(k - 1):
        total += row[j] * scale
        if total > level:
            return j
    return k - 1


cdef inline vf add_up(const double** row, Py_ssize_t k, double* sums) noexcept nogil:
    """The running sums of one row in each lane."""
    cdef double column[LANES]
    cdef vf total = splat(0.0)
    cdef Py_ssize_t j, r
    for j in range(k):
        for r in range(LANES):
            column[r] = row[r][j]
        total += load(column)
        store(sums + j * LANES, total)
    return total


def invert_rows(weights, rows, levels):
    """For each level u, the first index at which the row's running sum exceeds u times its total.

    Level i belongs to row i, or to ``rows[i]``. The indices take the levels' memory.
    """
    cdef const double* cells = <double*>cells_of(weights, cnp.NPY_FLOAT64, 2)
    cdef const int64_t* numbers = NULL
    cdef double* u = <double*>cells_of(levels, cnp.NPY_FLOAT64, 1)
    cdef Py_ssize_t i, j, r, n = len(levels), k = weights.shape[1]
    cdef const double* row[LANES]
    cdef double sums[LONGEST_ROW * LANES]
    cdef double own[LANES]
    cdef int usual = 0
    cdef vf total
    cdef vu beyond
    if rows is not None:
        numbers = <int64_t*>cells_of(rows, cnp.NPY_INT64, 1)
    with nogil:
        for i from 0 <= i < n by LANES:
            for r in range(LANES):
                j = min(i + r, n - 1)
                row[r], own[r] = cells + k * (j if numbers == NULL else numbers[j]), u[j]
            usual = 0
            if k <= LONGEST_ROW and i + LANES <= n:
                total, beyond = add_up(row, k, sums), splat_word(0)
                usual = lane_bits(at_most(LEAST_TOTAL, total) & at_most(total, DBL_MAX))
                total *= load(u + i)
                for j in range(k):
                    beyond += as_words(total - load(sums + j * LANES)) >> 63
                store_words(u + i, splat_word(k) - beyond)
            for r in range(0 if usual == ALL_LANES else min(LANES, n - i)):
                (<int64_t*>u)[i + r] = scaled_index(row[r], k, own[r])
    return levels.view(np.int64)


def skip_taken(ranks):
    """In each row, turn every item's rank among those still left into its index (Lehmer 1960)."""
    cdef int64_t* row = <int64_t*>cells_of(ranks, cnp.NPY_INT64, 2)
    cdef Py_ssize_t _, i, j, n = ranks.shape[0], k = ranks.shape[1]
    cdef int64_t index
    with nogil:
        for _ in range(n):
            for j in range(k - 1, 0, -1):
                index = row[j]
                for i in range(j - 1, -1, -1):
                    index += index >= row[i]
                row[j] = index
            row += k


def invert_strata(weights, offsets, Py_ssize_t n):
    """The indices at the levels (i + offsets[i]) / n. One offset serves for all."""
    indices = np.zeros(n + 1, np.int64)
    cdef const double* row = <double*>cells_of(weights, cnp.NPY_FLOAT64, 1)
    cdef const double* u = <double*>cells_of(offsets, cnp.NPY_FLOAT64, 1)
    cdef int64_t* out = <int64_t*>cells_of(indices, cnp.NPY_INT64, 1)
    cdef Py_ssize_t j, whole, k = len(weights), last = len(offsets) - 1
    cdef double x, total, scale, running = 0.0
    cdef int64_t index = 0
    with nogil:
        total = sum_of(row, k, 1.0)
        scale = scale_for(total)
        total = total if scale == 1 else sum_of(row, k, scale)
        for j in range(k):  # The levels from this place on lie beyond item j.
            running += row[j] * scale
            x = running / total * n
            whole = <Py_ssize_t>x
            out[whole + (u[min(whole, last)] < x - whole)] = j + 1
        for j in range(n):
            index = max(index, out[j])
            out[j] = index
    return indices[:n]
