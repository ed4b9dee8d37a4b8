# The driver's passes over whole arrays. Unlike kernels, they touch exactly n values.

cdef api void round_to_singles(const double* x, float* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i, whole = n // LANES
    for i in range(whole):
        store_singles(out + i * LANES, load(x + i * LANES))
    for i in range(whole * LANES, n):
        out[i] = <float>x[i]


cdef api void survey(const double* x, Py_ssize_t n, Survey* result) noexcept nogil:
    cdef double rest[8]
    cdef vf v, least = splat(INFINITY), most = splat(-INFINITY)
    cdef vmask ordered = equal(least, least), negative_zero = less(least, least)
    cdef Py_ssize_t i, whole = n // LANES
    for i in range(LANES):
        rest[i] = x[n - 1 - i] if i < n else NAN if n == 0 else x[0]
    for i in range(whole + 1):
        v = load(x + i * LANES if i < whole else rest)
        least, most = minimum(v, least), maximum(v, most)
        ordered &= equal(v, v)
        negative_zero |= equal(v, 0.0) & less(flip_sign(splat(1.0), as_words(v)), 0.0)
    result[0] = Survey(INFINITY, -INFINITY, False, lane_bits(negative_zero) != 0)
    result.has_nan = n > 0 and lane_bits(ordered) != ALL_LANES
    store(rest, least)
    for i in range(LANES):
        result.least = min(result.least, rest[i])
    store(rest, most)
    for i in range(LANES):
        result.most = max(result.most, rest[i])


cdef api void elementary(int function, double* x, Py_ssize_t n) noexcept nogil:
    """Apply log, log1p, exp, expm1, sinpi or cospi, by number, to a multiple of 8 values."""
    cdef vf v, other
    cdef Py_ssize_t i
    for i in range(n // LANES):
        v = load(x + i * LANES)
        if function < 2:
            v = vlog1p(v) if function else vlog(v)
        elif function < 4:
            v = vexp(v) if function == 2 else vexpm1(v)
        else:
            vsincospi(v, &v, &other)
            v = v if function == 4 else other
        store(x + i * LANES, v)
