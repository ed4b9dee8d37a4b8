"""The mean and spread of a chunk's outcomes, in one call without the GIL or temporaries."""
import numpy as np

cimport numpy as cnp
from libc.math cimport isfinite, sqrt

from randlab._native.core.arrays cimport cells_of, doubles_of
from randlab._native.simd.vectors cimport LANES, load, maximum, minimum, splat, store, vf
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    # The shape of NumPy's pairwise sum, so that a mean has the bits that NumPy gives it.
    LEAF = 128
    ACCUMULATORS = 8

# Deviations under about 1e-150, such as the likelihood ratios of a very rare event, underflow when
# squared. They are magnified first.
cdef double LEAST_SAFE_SQUARES = 2.0 ** -900
cdef double MAGNIFIER = 2.0 ** 600

cdef struct Terms:  # x - first, or the square of (x - first - offset) * scale
    bint squared
    double first, offset, scale


cdef inline vf term(vf x, const Terms* terms, bint squared) noexcept nogil:
    cdef vf deviation = (x - terms.first - terms.offset) * terms.scale
    return deviation * deviation if squared else x - terms.first


cdef inline double leaf_sum(
    const double* x, Py_ssize_t n, const Terms* terms, bint squared
) noexcept nogil:
    cdef double sums[ACCUMULATORS]
    cdef double total
    cdef vf running
    cdef Py_ssize_t i, k, whole = n - n % ACCUMULATORS
    for k from 0 <= k < ACCUMULATORS by LANES:
        running = splat(0.0)
        for i from k <= i < whole by ACCUMULATORS:
            running += term(load(x + i), terms, squared)
        store(sums + k, running)
    total = (sums[0] + sums[1]) + (sums[2] + sums[3]) + ((sums[4] + sums[5]) + (sums[6] + sums[7]))
    for i in range(whole, n):
        store(sums, term(splat(x[i]), terms, squared))
        total += sums[0]
    return total


cdef double pairwise_sum(const double* x, Py_ssize_t n, const Terms* terms) noexcept nogil:
    if n <= LEAF:
        return leaf_sum(x, n, terms, True) if terms.squared else leaf_sum(x, n, terms, False)
    cdef Py_ssize_t half = n // 2 - n // 2 % ACCUMULATORS
    return pairwise_sum(x, half, terms) + pairwise_sum(x + half, n - half, terms)


cdef void find_extremes(const double* x, Py_ssize_t n, double* low, double* high) noexcept nogil:
    cdef vf least = splat(x[0]), most = least
    cdef double lanes[2 * MOST_LANES]
    cdef Py_ssize_t i, whole = n - n % LANES
    for i from 0 <= i < whole by LANES:
        least, most = minimum(least, load(x + i)), maximum(most, load(x + i))
    store(lanes, least)
    store(lanes + LANES, most)
    low[0] = high[0] = x[0]
    for i in range(2 * LANES):
        low[0], high[0] = min(low[0], lanes[i]), max(high[0], lanes[i])
    for i in range(whole, n):
        low[0], high[0] = min(low[0], x[i]), max(high[0], x[i])


cdef bint has_third(const double* x, Py_ssize_t n, double low, double high) noexcept nogil:
    cdef Py_ssize_t i, start
    cdef double stray = 0.0
    for start in range((n + LEAF - 1) // LEAF):
        for i in range(start * LEAF, min(n, (start + 1) * LEAF)):  # no branch: they come at random
            stray = 1.0 if (x[i] != low) & (x[i] != high) else stray
        if stray:
            return True
    return False


def summarise(cnp.ndarray rows not None):
    """Five numbers for each row of one or more values, and whether all spreads are finite.

    They are the mean; the spread, which is the root of the summed squared deviations from it; the
    least and the greatest value; and 1 if there is a third value, or else 0.
    """
    cdef const double* cells = <double*>cells_of(rows, cnp.NPY_FLOAT64, 2)
    cdef Py_ssize_t row, count = rows.shape[0], n = rows.shape[1]
    if n == 0:
        raise ValueError("rows must not be empty")
    result = np.empty((5, count))
    cdef double* summary = doubles_of(result)
    cdef const double* x
    cdef double squares, low, high
    cdef bint finite = True
    cdef Terms terms
    with nogil:
        for row in range(count):
            x = cells + row * n
            # Measured from the first value, a constant has exactly no variance.
            terms = Terms(squared=False, first=x[0], offset=0.0, scale=1.0)
            terms.offset = pairwise_sum(x, n, &terms) / n
            terms.squared = True
            squares = pairwise_sum(x, n, &terms)
            if squares < LEAST_SAFE_SQUARES:
                terms.scale = MAGNIFIER
                squares = pairwise_sum(x, n, &terms)
            finite &= isfinite(squares) != 0
            find_extremes(x, n, &low, &high)
            summary[row], summary[count + row] = x[0] + terms.offset, sqrt(squares) / terms.scale
            summary[2 * count + row], summary[3 * count + row] = low, high
            summary[4 * count + row] = has_third(x, n, low, high)
    return result, finite
