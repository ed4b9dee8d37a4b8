# Eight interleaved lanes of xoshiro256++ (Blackman and Vigna 2021).
# Word 8 i + j is s[i] of lane j, and lane 0 is always the one that gives the next output.

cdef struct Xoshiro:
    vu s0, s1, s2, s3


cdef inline vu xoshiro_step(Xoshiro* x) noexcept nogil:
    cdef vu output = rotate_left(x.s0 + x.s3, 23) + x.s0
    cdef vu t = x.s1 << 17
    x.s2 ^= x.s0
    x.s3 ^= x.s1
    x.s1 ^= x.s2
    x.s0 ^= x.s3
    x.s2 ^= t
    x.s3 = rotate_left(x.s3, 45)
    return output


cdef inline void xoshiro_load(Xoshiro* x, const uint64_t* words) noexcept nogil:
    x.s0 = load_words(words)
    x.s1 = load_words(words + 8)
    x.s2 = load_words(words + 16)
    x.s3 = load_words(words + 24)


cdef inline void xoshiro_store(const Xoshiro* x, uint64_t* words, int stride) noexcept nogil:
    store_words(words, x.s0)
    store_words(words + stride, x.s1)
    store_words(words + 2 * stride, x.s2)
    store_words(words + 3 * stride, x.s3)


cdef inline void xoshiro_emit(Xoshiro* x, uint64_t* out, bint as_uniform) noexcept nogil:
    cdef vu output = xoshiro_step(x)
    if as_uniform:
        output = as_words(to_doubles(output >> 11) * UNIT_53)
    store_words(out, output)


cdef inline void xoshiro_run(
    uint64_t* words, uint64_t* out, Py_ssize_t n, bint as_uniform
) noexcept nogil:
    cdef uint64_t before_and_after[4][16]
    cdef Py_ssize_t row, rows = n >> 3, rest = n & 7
    cdef int group, lane
    cdef Xoshiro x
    for group in range(8 // LANES):
        lane = group * LANES
        xoshiro_load(&x, words + lane)
        for row in range(rows):
            xoshiro_emit(&x, out + 8 * row + lane, as_uniform)
        if rest == 0:
            xoshiro_store(&x, words + lane, 8)
        else:
            xoshiro_store(&x, &before_and_after[0][lane], 16)
            xoshiro_emit(&x, out + 8 * rows + lane, as_uniform)
            xoshiro_store(&x, &before_and_after[0][8 + lane], 16)
    if rest:
        # The lanes that gave one more output move to the back.
        for row in range(4):
            memcpy(words + 8 * row, &before_and_after[row][rest], 64)


cdef api void xoshiro(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    xoshiro_run(words, out, n, False)


cdef api void xoshiro_uniforms(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    xoshiro_run(words, out, n, True)


cdef api void xoshiro_combine(
    const uint64_t* polynomials, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """Replace each lane's state s by p(T) s, for the step T and that lane's polynomial p.

    The polynomials are laid out as the states are. Nothing is written to `out`.
    """
    cdef Xoshiro x, total
    cdef vu coefficients, chosen
    cdef int group, word, _
    for group in range(8 // LANES):
        xoshiro_load(&x, words + group * LANES)
        total.s0 = total.s1 = total.s2 = total.s3 = splat_word(0)
        for word in range(4):
            coefficients = load_words(polynomials + 8 * word + group * LANES)
            for _ in range(64):
                chosen = -(coefficients & 1)
                total.s0 ^= x.s0 & chosen
                total.s1 ^= x.s1 & chosen
                total.s2 ^= x.s2 & chosen
                total.s3 ^= x.s3 & chosen
                coefficients >>= 1
                xoshiro_step(&x)
        xoshiro_store(&total, words + group * LANES, 8)
