# Recurrences that combine a few earlier terms. The state is the last terms, oldest first.
# The constants are the operation, the modulus (0 for 2**64), how many low bits an output drops,
# and four lags, of which most operations use the first two.
#
# The loops are plain ones: the compiler vectorises them wherever the shortest lag allows it.

cdef enum LaggedOperation:
    LAGGED_ADD
    LAGGED_SUBTRACT
    LAGGED_MULTIPLY
    LAGGED_XOR
    LAGGED_ADD_FOUR


cdef inline uint64_t lagged_difference(uint64_t a, uint64_t b, uint64_t m) noexcept nogil:
    """a - b mod m, for a < m and b <= m."""
    return a - b + (m & (<uint64_t>0 - <uint64_t>(a < b)))


cdef inline void lagged_stretch(
    int operation, uint64_t m, const uint64_t** taps, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """Write n terms, from the earlier ones that the four taps point to."""
    cdef const uint64_t* a = taps[0]
    cdef const uint64_t* b = taps[1]
    cdef const uint64_t* c = taps[2]
    cdef const uint64_t* d = taps[3]
    cdef uint64_t mask = m - 1
    cdef Py_ssize_t i
    if m & mask == 0:
        if operation == LAGGED_ADD:
            for i in range(n):
                out[i] = (a[i] + b[i]) & mask
        elif operation == LAGGED_SUBTRACT:
            for i in range(n):
                out[i] = (a[i] - b[i]) & mask
        elif operation == LAGGED_MULTIPLY:
            for i in range(n):
                out[i] = (a[i] * b[i]) & mask
        elif operation == LAGGED_XOR:
            for i in range(n):
                out[i] = a[i] ^ b[i]
        else:
            for i in range(n):
                out[i] = (a[i] + b[i] + c[i] + d[i]) & mask
    elif operation == LAGGED_ADD:
        for i in range(n):
            out[i] = lagged_difference(a[i], m - b[i], m)
    elif operation == LAGGED_SUBTRACT:
        for i in range(n):
            out[i] = lagged_difference(a[i], b[i], m)
    elif operation == LAGGED_MULTIPLY:
        for i in range(n):
            out[i] = a[i] * b[i] % m
    else:
        for i in range(n):
            out[i] = min(a[i] ^ b[i], (a[i] ^ b[i]) - m)


cdef api void lagged(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    cdef uint64_t operation = constants[0], m = constants[1], dropped_bits = constants[2]
    cdef const uint64_t* lags = constants + 3
    cdef const uint64_t* taps[4]
    cdef Py_ssize_t i, lag, stop, done = 0, size = max(lags[0], lags[1], lags[2], lags[3])
    # A stretch ends where a tap moves on from the state to the new terms.
    while done < n:
        stop = n
        for i in range(4):
            lag = lags[i]
            if done < lag:
                taps[i] = words + (size - lag + done)
                stop = min(stop, lag)
            else:
                taps[i] = out + (done - lag)
        lagged_stretch(operation, m, taps, out + done, stop - done)
        done = stop
    if n < size:
        memmove(words, words + n, 8 * (size - n))
        memcpy(words + (size - n), out, 8 * n)
    else:
        memcpy(words, out + (n - size), 8 * size)
    if dropped_bits:
        for i in range(vectors(n)):
            store_words(out + i * LANES, load_words(out + i * LANES) >> dropped_bits)
