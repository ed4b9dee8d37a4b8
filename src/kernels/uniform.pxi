# One uniform per value, as NumPy's Generator takes it. p = (low, high) for `uniform`.

cdef api void random(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)


cdef api void random_singles(
    Job* job, const Parameter* p, float* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i
    cdef int turn = 0
    if job.stream != NULL and not job.stream.has_spare and n % 2 == 0:
        # This saves draw_halves' own pass, which puts the high half of each word first.
        draw_words(job, <uint64_t*>out, n // 2)
        turn = PY_LITTLE_ENDIAN
    else:
        draw_halves(job, <uint32_t*>out, n)
    for i in range(vectors((n + 1) >> 1)):
        if turn:
            store_words(out + 2 * i * LANES, rotate_left(load_words(out + 2 * i * LANES), 32))
        halves_to_singles(out + 2 * i * LANES)


cdef api bint uniform_width_is_finite(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return fabs(value(p[1], i) - value(p[0], i)) <= DBL_MAX


cdef api bint is_ascending(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return value(p[0], i) <= value(p[1], i)


cdef inline vf _uniform(vf u, vf low, vf high) noexcept nogil:
    return low + (high - low) * u


cdef api void uniform(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)
    apply_cheap(_uniform, p[0], p[1], out, n)


cdef api void uniform_singles(
    Job* job, const Parameter* p, float* out, Py_ssize_t n
) noexcept nogil:
    """Rounding alone would reach `high` once in 2**25 values, so those step back inside."""
    cdef Doubles x
    cdef Py_ssize_t i = 0, j
    cdef vf margin
    uniform(job, p, x, n)
    while i < n:
        store_singles(out + i, load(x + i))
        margin = minimum(load(x + i) - at(p[0], i), at(p[1], i) - load(x + i))
        if rarely(lane_bits(less(margin, absolute(load(x + i)) * FLT_EPSILON + FLT_MIN))):
            for j in range(i, i + LANES):
                out[j] = single_inside(out[j], value(p[0], j), value(p[1], j))
        i += LANES


cdef float single_inside(float x, double low, double high) noexcept nogil:
    cdef float moved = x
    if x >= high:
        moved = nextafterf(x, -INFINITY)
    elif x < low:
        moved = nextafterf(x, INFINITY)
    return moved if low <= moved < high and fabs(x) <= FLT_MAX else x
