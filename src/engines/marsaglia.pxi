# Marsaglia's two combined generators, as R defines them.

cdef api void multicarry(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """A step multiplies a word by a modulo 65536 a - 1, once it has fallen under that modulus."""
    cdef const uint64_t* z_powers = constants
    cdef const uint64_t* w_powers = constants + 2 * POWERS
    cdef uint64_t z = words[0], z_modulus = (z_powers[0] << 16) - 1
    cdef uint64_t w = words[1], w_modulus = (w_powers[0] << 16) - 1
    cdef Py_ssize_t i, count
    cdef vu high, low
    while n > 0:
        if z >= z_modulus or w >= w_modulus:
            count = 1
            z = z_powers[0] * (z & 0xFFFF) + (z >> 16)
            w = w_powers[0] * (w & 0xFFFF) + (w >> 16)
            out[0] = (z & 0xFFFF) << 16 | w & 0xFFFF
        else:
            count = min(n, POWERS)
            for i in range(vectors(count)):
                high = times_powers(z, z_powers + i * LANES, z_modulus)
                low = times_powers(w, w_powers + i * LANES, w_modulus)
                store_words(out + i * LANES, (high & 0xFFFF) << 16 | low & 0xFFFF)
            z = times_power(z, z_powers + count - 1, z_modulus)
            w = times_power(w, w_powers + count - 1, w_modulus)
        out += count
        n -= count
    words[0] = z
    words[1] = w


cdef api void super_duper(
    const uint64_t* powers, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """The register's words obey t[i] = t[i-32] ^ t[i-17], and so do those at twice the lags."""
    cdef uint32_t t[1024 + POWERS]
    cdef uint32_t shifted = <uint32_t>words[0], x = <uint32_t>words[1]
    cdef Py_ssize_t i, group, count
    cdef vu y
    while n > 0:
        count = min(n, 1024)
        for i in range(min(count, 64)):
            shifted ^= shifted >> 15
            shifted ^= shifted << 17
            t[i] = shifted
        for i in range(64, min(count, 128)):
            t[i] = t[i - 64] ^ t[i - 34]
        for i in range(128, count):
            t[i] = t[i - 128] ^ t[i - 68]
        shifted = t[count - 1]
        for group in range((count + POWERS - 1) // POWERS):
            for i in range(vectors(min(n, POWERS))):
                y = multiply_halves(x, load_words(powers + i * LANES)) & 0xFFFFFFFFULL
                store_words(out + i * LANES, y ^ load_halves(t + group * POWERS + i * LANES))
            x *= <uint32_t>powers[min(n, POWERS) - 1]
            out += POWERS
            n -= POWERS
    words[0] = shifted
    words[1] = x
