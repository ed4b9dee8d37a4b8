cdef api void middle_square(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """The constant is 10**(digits / 2). Squaring by halves keeps 18 digits within a word."""
    cdef uint64_t half = constants[0], high = words[0] // half, low = words[0] % half, column
    cdef Py_ssize_t i
    for i in range(n):
        column = 2 * high * low + low * low // half
        low = column % half
        high = (high * high + column // half) % half
        out[i] = high * half + low
    words[0] = out[n - 1]
