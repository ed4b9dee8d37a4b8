# p = (mean, scale). Michael, Schucany and Haas (1976): a normal, then a uniform chooses between
# the roots mean / r and mean * r. Written with r >= 1, nothing cancels.

cdef inline vf _half_ratio(vf mean, vf scale, vf unused) noexcept nogil:
    return 0.5 * (mean / scale)


cdef api void wald(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles u, buffer
    cdef Parameter spread = derive(_half_ratio, p[0], p[1], ZERO, buffer, n)
    cdef Py_ssize_t i = 0
    cdef vf square, y, r, x
    standard_normals(job, out, n)
    draw_uniforms(job, u, n)
    while i < n:
        square = load(out + i) * load(out + i)
        y = at(spread, i) * square
        r = (1.0 + y) + vsqrt(y * (y + 2.0))
        x = choose(at_most(load(u + i) * (1.0 + r), r), at(p[0], i) / r, at(p[0], i) * r)
        if rarely(lane_bits(less(1e100, y))):
            x = choose(less(1e100, y), at(p[1], i) / square, x)  # the limit, where r overflows
        store(out + i, x)
        i += LANES
