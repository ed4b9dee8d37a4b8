"""The mean and spread of a chunk's outcomes, in one call without the GIL or temporaries."""
import numpy as np

cimport numpy as cnp
from libc.math cimport NAN, isfinite, sqrt

from randlab._native.core.arrays cimport cells_of, doubles_of

cnp.import_array()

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


cdef double leaf_sum(const double* x, Py_ssize_t n, Terms terms) noexcept nogil:
    cdef double values[LEAF]
    cdef double sums[ACCUMULATORS]
    cdef double deviation, total = 0.0
    cdef Py_ssize_t i, k, whole = n - n % ACCUMULATORS
    if terms.squared:
        for i in range(n):
            deviation = (x[i] - terms.first - terms.offset) * terms.scale
            values[i] = deviation * deviation
    else:
        for i in range(n):
            values[i] = x[i] - terms.first
    for k in range(ACCUMULATORS):
        sums[k] = 0.0
    for i in range(n // ACCUMULATORS):
        for k in range(ACCUMULATORS):
            sums[k] += values[i * ACCUMULATORS + k]
    total = (sums[0] + sums[1]) + (sums[2] + sums[3]) + ((sums[4] + sums[5]) + (sums[6] + sums[7]))
    for i in range(whole, n):
        total += values[i]
    return total


cdef double pairwise_sum(const double* x, Py_ssize_t n, const Terms* terms) noexcept nogil:
    if n <= LEAF:
        return leaf_sum(x, n, terms[0])
    cdef Py_ssize_t half = n // 2 - n // 2 % ACCUMULATORS
    return pairwise_sum(x, half, terms) + pairwise_sum(x + half, n - half, terms)


cdef double second_value(const double* x, Py_ssize_t n) noexcept nogil:
    """The one value besides x[0]: x[0] if there is none, and NaN if there are several."""
    cdef Py_ssize_t i = 0, start
    while i < n and x[i] == x[0]:
        i += 1
    if i == n:
        return x[0]
    cdef double first = x[0], second = x[i], stray = 0.0
    for start in range((n + LEAF - 1) // LEAF):
        for i in range(start * LEAF, min(n, (start + 1) * LEAF)):  # no branch: they come at random
            stray = 1.0 if (x[i] != first) & (x[i] != second) else stray
        if stray:
            return NAN
    return second


def summarise(cnp.ndarray rows not None):
    """Four numbers for each row of one or more values, and whether all spreads are finite.

    They are the mean; the spread, which is the root of the summed squared deviations from it; and
    the lower and the higher value of a row that holds no third, or else NaN.
    """
    cdef const double* cells = <double*>cells_of(rows, cnp.NPY_FLOAT64, 2)
    cdef Py_ssize_t row, count = rows.shape[0], n = rows.shape[1]
    if n == 0:
        raise ValueError("rows must not be empty")
    result = np.empty((4, count))
    cdef double* summary = doubles_of(result)
    cdef const double* x
    cdef double squares, second
    cdef bint finite = True
    cdef Terms terms
    with nogil:
        for row in range(count):
            x = cells + row * n
            # Measured from the first value, a constant has exactly no variance.
            terms.squared, terms.first, terms.scale = False, x[0], 1.0
            terms.offset = pairwise_sum(x, n, &terms) / n
            terms.squared = True
            squares = pairwise_sum(x, n, &terms)
            if squares < LEAST_SAFE_SQUARES:
                terms.scale = MAGNIFIER
                squares = pairwise_sum(x, n, &terms)
            finite &= isfinite(squares) != 0
            second = second_value(x, n)
            summary[row], summary[count + row] = x[0] + terms.offset, sqrt(squares) / terms.scale
            summary[2 * count + row] = x[0] if x[0] < second else second
            summary[3 * count + row] = x[0] if x[0] > second else second
    return result, finite
