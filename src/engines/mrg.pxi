# Multiple recursive generators. The state is the last terms, oldest first.
#
# With a low order and m <= 2**32, each term of a group is a weighted sum of the 16-bit halves of
# the state. The weights are at most m / 2 in size, so such a sum is exact in floating point.
# The table holds m, 1 / m and the order, and from word 8 the POWERS weights of each half.

cdef enum:
    TABULATED_ORDER = 7  # up to here, rounding cannot move a sum's quotient across an integer

cdef struct Tabulated:
    const double* weights
    double m, inverse
    vf halves[2 * TABULATED_ORDER]


cdef inline void mrg_open(Tabulated* mrg, const double* table) noexcept nogil:
    mrg.m = table[0]
    mrg.inverse = table[1]
    mrg.weights = table + 8


cdef inline void mrg_split(Tabulated* mrg, const uint64_t* history, int order) noexcept nogil:
    cdef int j
    for j in range(order):
        mrg.halves[2 * j] = splat(<double><int32_t>(history[j] & 0xFFFF))
        mrg.halves[2 * j + 1] = splat(<double><int32_t>(history[j] >> 16))


cdef inline vf mrg_terms(const Tabulated* mrg, Py_ssize_t first, int order) noexcept nogil:
    cdef vf total = mrg.halves[0] * load(mrg.weights + first)
    cdef int j
    for j in range(1, 2 * order):
        total += mrg.halves[j] * load(mrg.weights + j * POWERS + first)
    return total - vfloor((total + 0.5) * mrg.inverse) * mrg.m


cdef inline void mrg_tabulated_run(
    const double* table, uint64_t* words, uint64_t* out, Py_ssize_t n, int order
) noexcept nogil:
    cdef Tabulated mrg
    cdef Py_ssize_t i, count
    mrg_open(&mrg, table)
    while n > 0:
        count = min(n, POWERS)
        mrg_split(&mrg, words, order)
        # The last terms come first, so that the next group need not wait for its state.
        for i in reversed(range(vectors(count))):
            store_words(out + i * LANES, small_to_words(mrg_terms(&mrg, i * LANES, order)))
        for i in range(order):
            words[i] = words[i + count] if i + count < order else out[i + count - order]
        out += count
        n -= count


cdef api void mrg_tabulated(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    cdef const double* table = <const double*>constants
    cdef int order = <int>table[2]
    # A constant order keeps the halves in registers.
    if order == 2:
        mrg_tabulated_run(table, words, out, n, 2)
    elif order == 5:
        mrg_tabulated_run(table, words, out, n, 5)
    else:
        mrg_tabulated_run(table, words, out, n, min(order, TABULATED_ORDER))


cdef api void mrg_sparse(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """The constants are m, the order, the number of taps, and each tap's lag, a and quotient."""
    cdef uint64_t m = constants[0], total, x
    cdef Py_ssize_t i, j, earlier, order = constants[1], taps = constants[2]
    cdef const uint64_t* tap
    for i in range(n):
        total = 0
        for j in range(taps):
            tap = constants + 3 + 3 * j
            earlier = i - <Py_ssize_t>tap[0]
            x = out[earlier] if earlier >= 0 else words[order + earlier]
            total = add_modulo(total, multiply_modulo(x, tap[1], tap[2], m), m)
        out[i] = total
    keep_history(words, order, out, n)


cdef inline void mrg32k3a_run(
    const double* tables, uint64_t* words, uint64_t* out, Py_ssize_t n, bint as_uniform
) noexcept nogil:
    cdef double terms[2][POWERS]
    cdef Tabulated first, second
    cdef Py_ssize_t i, j, count
    cdef vf x, y, z
    mrg_open(&first, tables)
    mrg_open(&second, tables + 8 + 6 * POWERS)
    while n > 0:
        count = min(n, POWERS)
        mrg_split(&first, words, 3)
        mrg_split(&second, words + 3, 3)
        for i in reversed(range(vectors(count))):
            x = mrg_terms(&first, i * LANES, 3)
            y = mrg_terms(&second, i * LANES, 3)
            store(&terms[0][i * LANES], x)
            store(&terms[1][i * LANES], y)
            z = x - y
            z = choose(less(0.0, z), z, z + first.m)
            if as_uniform:
                store(<double*>out + i * LANES, z * (1.0 / 4294967088.0))
            else:
                store_words(out + i * LANES, small_to_words(z))
        for j in range(2):
            for i in range(3):
                if i + count < 3:
                    words[3 * j + i] = words[3 * j + i + count]
                else:
                    words[3 * j + i] = <int64_t>terms[j][i + count - 3]
        out += count
        n -= count


cdef api void mrg32k3a(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    mrg32k3a_run(<const double*>constants, words, out, n, False)


cdef api void mrg32k3a_uniforms(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    mrg32k3a_run(<const double*>constants, words, out, n, True)
