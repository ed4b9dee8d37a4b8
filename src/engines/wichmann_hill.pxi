# The fractional part of a sum of x / m over several multiplicative congruential generators.
# Each component has its own constants: a table of powers with their quotients, m and 1 / m.

cdef enum:
    WH_MODULUS = 2 * POWERS
    WH_STRIDE = WH_MODULUS + 8


cdef inline void wichmann_hill_run(
    const uint64_t* constants, uint64_t* words, double* out, Py_ssize_t n, int components
) noexcept nogil:
    cdef uint64_t x[4]
    cdef uint64_t m[4]
    cdef Reciprocal reciprocal[4]
    cdef Py_ssize_t i, count
    cdef int j
    cdef vu y
    cdef vf u, total
    for j in range(components):
        x[j] = words[j]
        m[j] = constants[j * WH_STRIDE + WH_MODULUS]
        memcpy(&reciprocal[j], constants + j * WH_STRIDE + WH_MODULUS + 1, sizeof(Reciprocal))
    while n > 0:
        count = min(n, POWERS)
        for i in range(vectors(count)):
            total = splat(0.0)
            for j in range(components):
                y = times_powers(x[j], constants + j * WH_STRIDE + i * LANES, m[j])
                u = divided(y, reciprocal[j])
                total = total + u if j else u
            store(out + i * LANES, total - vfloor(total))
        for j in range(components):
            x[j] = times_power(x[j], constants + j * WH_STRIDE + count - 1, m[j])
        out += count
        n -= count
    for j in range(components):
        words[j] = x[j]


cdef api void wichmann_hill_3(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    wichmann_hill_run(constants, words, <double*>out, n, 3)


cdef api void wichmann_hill_4(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    wichmann_hill_run(constants, words, <double*>out, n, 4)
