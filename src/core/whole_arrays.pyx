"""Passes over whole arrays. Unlike kernels, they touch exactly n values."""
from libc.float cimport FLT_MAX
from libc.math cimport INFINITY, NAN, fabs, nextafterf

from randlab._native.core.parameters cimport value
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_doubles, as_words, equal, lane_bits, less, load, maximum, minimum, rarely,
    splat, store, store_singles, vf, vmask, vu,
)
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    PLAIN_SUM = 128  # terms that are added in a row; more are halved, which keeps the error small


cdef void round_to_singles(const double* x, float* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, whole = n // LANES
    for i in range(whole):
        store_singles(out + i * LANES, load(x + i * LANES))
    for i in range(whole * LANES, n):
        out[i] = <float>x[i]


cdef void keep_singles_within(
    Parameter low, Parameter high, float* x, Py_ssize_t n
) noexcept nogil:
    """Step back the values that rounding took out of [low, high], if any float32 lies in it."""
    cdef Py_ssize_t i
    cdef float moved
    for i in range(n):
        if rarely(x[i] < value(low, i) or x[i] > value(high, i)):
            moved = nextafterf(x[i], INFINITY if x[i] < value(low, i) else -INFINITY)
            if value(low, i) <= moved <= value(high, i) and fabs(x[i]) <= FLT_MAX:
                x[i] = moved


cdef void survey(const double* x, Py_ssize_t n, Survey* result) noexcept nogil:
    cdef double rest[MOST_LANES]
    cdef vf v, least = splat(INFINITY), most = splat(-INFINITY)
    cdef vmask ordered = equal(least, least), negative_zero = less(least, least)
    cdef vu minus_one = as_words(splat(-1.0))  # -0 alone becomes 1 when these bits are flipped
    cdef Py_ssize_t i = 0, last = max(n - LANES, 0)
    if n < LANES:
        for i in range(LANES):
            rest[i] = x[min(i, n - 1)] if n else NAN
        i, x = 0, &rest[0]
    while i < last + LANES:
        v = load(x + min(i, last))  # the last vector may overlap the one before
        least, most = minimum(v, least), maximum(v, most)
        ordered &= equal(v, v)
        negative_zero |= equal(as_doubles(as_words(v) ^ minus_one), 1.0)
        i += LANES
    result[0] = Survey(INFINITY, -INFINITY, False, lane_bits(negative_zero) != 0)
    result.has_nan = n > 0 and lane_bits(ordered) != ALL_LANES
    store(rest, least)
    for i in range(LANES):
        result.least = min(result.least, rest[i])
    store(rest, most)
    for i in range(LANES):
        result.most = max(result.most, rest[i])


cdef double total_of(const double* x, Py_ssize_t n) noexcept nogil:
    """The sum, by pairs of blocks and in the same order on every instruction set."""
    cdef double a = 0.0, b = 0.0, c = 0.0, d = 0.0
    cdef Py_ssize_t i
    if n > PLAIN_SUM:
        return total_of(x, n >> 1) + total_of(x + (n >> 1), n - (n >> 1))
    for i in range(n >> 2):
        a, b, c, d = a + x[4 * i], b + x[4 * i + 1], c + x[4 * i + 2], d + x[4 * i + 3]
    for i in range(n & -4, n):
        a += x[i]
    return (a + b) + (c + d)
