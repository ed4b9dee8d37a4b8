# From native outputs to uniforms, by the rules in stream.pxd.

cdef inline vf divided(vu x, Reciprocal reciprocal) noexcept nogil:
    """x / m for x < m < 2**32, correctly rounded, at less than the cost of a division.

    The error before the last rounding is 2**-92 of the quotient, which lies at least 2**-86 of
    itself from any point where rounding changes.
    """
    cdef vf y = small_to_doubles(x)
    cdef vf high = y * reciprocal.high, middle = y * reciprocal.middle
    cdef vf rounded = high + middle
    return rounded + (high - rounded + middle + y * reciprocal.low)


cdef inline vf clamped(vf u, Format format) noexcept nogil:
    return minimum(maximum(u, format.lowest), format.highest)


cdef api void convert(
    const Format* rule, const uint64_t* x, double* u, Py_ssize_t n
) noexcept nogil:
    cdef Format format = rule[0]
    cdef Py_ssize_t i
    cdef vu joined
    cdef vf y
    if format.conversion == PAIRED:
        for i in range(vectors(n)):
            joined = load_words(x + i * LANES) >> 5 << 26 | load_words(x + i * LANES + 1) >> 6
            store(u + i * LANES, to_doubles(joined) * UNIT_53)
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
