# From native outputs to uniforms, by the rules in stream.pxd.
from libc.stdint cimport uint64_t

from randlab._native.engines.stream cimport PAIRED, SCALED, Format, Reciprocal
from randlab._native.simd.vectors cimport (
    CONVERTS_WORDS, LANES, UNIT_53, as_doubles, as_words, load_words, maximum, minimum,
    small_to_doubles, splat, store, to_doubles, vectors, vf, vu,
)


cdef inline vf divided(vu x, Reciprocal reciprocal) noexcept nogil:
    """x / m for x < m < 2**32, correctly rounded, at less than the cost of a division.

    The error before the last rounding is 2**-92 of the quotient, which lies at least 2**-86 of
    itself from any point where rounding changes.
    """
    cdef vf y = small_to_doubles(x)
    cdef vf high = y * reciprocal.high, middle = y * reciprocal.middle
    cdef vf rounded = high + middle
    return rounded + (high - rounded + middle + y * reciprocal.low)


cdef inline vf fraction_53(vu x) noexcept nogil:
    """u = x / 2**53, for x < 2**53."""
    cdef vf d
    if CONVERTS_WORDS:
        return to_doubles(x) * UNIT_53
    # Without an instruction that converts: the top bit lands in the exponent, so that d is
    # u + 1/2 if u < 1/2, and otherwise 2 u. Either way the wrong inverse is the larger.
    d = as_doubles(x | as_words(splat(0.5)))
    return minimum(d - 0.5, d * 0.5)


cdef inline vf clamped(vf u, Format format) noexcept nogil:
    return minimum(maximum(u, format.lowest), format.highest)


cdef inline void to_uniforms(
    const Format* rule, const uint64_t* x, double* u, Py_ssize_t n
) noexcept nogil:
    cdef Format format = rule[0]
    cdef Py_ssize_t i
    cdef vu joined
    cdef vf y
    if format.conversion == PAIRED:
        for i in range(vectors(n)):
            joined = load_words(x + i * LANES) >> 5 << 26 | load_words(x + i * LANES + 1) >> 6
            store(u + i * LANES, fraction_53(joined))
    elif format.conversion == SCALED and format.scale == UNIT_53 and format.shift == 11:
        for i in range(vectors(n)):
            store(u + i * LANES, fraction_53(load_words(x + i * LANES) >> 11))
    elif format.conversion == SCALED and 0 < format.width <= 52:
        for i in range(vectors(n)):
            y = small_to_doubles(load_words(x + i * LANES) >> format.shift) * format.scale
            store(u + i * LANES, clamped(y, format))
    elif format.conversion == SCALED:
        for i in range(vectors(n)):
            y = to_doubles(load_words(x + i * LANES) >> format.shift) * format.scale
            store(u + i * LANES, clamped(y, format))
    elif format.reciprocal.high:
        for i in range(vectors(n)):
            y = divided(load_words(x + i * LANES), format.reciprocal)
            store(u + i * LANES, clamped(y, format))
    else:
        for i in range(vectors(n)):
            y = to_doubles(load_words(x + i * LANES)) / splat(format.scale)
            store(u + i * LANES, clamped(y, format))
