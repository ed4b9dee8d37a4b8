# Uniform integers of any dtype. p = (low, high, endpoint, itemsize), all mod 2**64.
# These kernels write cells of that size themselves.

ctypedef fused narrow_cell:
    uint8_t
    uint16_t
    uint32_t


cdef inline uint64_t word_of(Parameter p, Py_ssize_t i) noexcept nogil:
    return <uint64_t>integer(p, i)


cdef inline vu last_offsets(const Parameter* p, Py_ssize_t i) noexcept nogil:
    """The largest value minus the smallest."""
    return as_words(at(p[1], i)) - as_words(at(p[0], i)) + (word_of(p[2], 0) - 1)


cdef inline uint64_t last_offset(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return word_of(p[1], i) - word_of(p[0], i) + (word_of(p[2], 0) - 1)


cdef inline void truncate_to(narrow_cell* out, const uint64_t* x, Py_ssize_t n) noexcept nogil:
    cdef narrow_cell cells[16]  # a local block of fixed length lets the compiler vectorise
    cdef Py_ssize_t i, j
    for i in range((n + 15) >> 4):
        for j in range(16):
            cells[j] = <narrow_cell>x[16 * i + j]
        memcpy(out + 16 * i, cells, sizeof(cells))


cdef void store_cells(void* out, uint64_t itemsize, const uint64_t* x, Py_ssize_t n) noexcept nogil:
    if itemsize == 1:
        truncate_to(<uint8_t*>out, x, n)
    elif itemsize == 2:
        truncate_to(<uint16_t*>out, x, n)
    elif itemsize == 4:
        truncate_to(<uint32_t*>out, x, n)


cdef void packed_integers(
    Job* job, uint64_t low, uint64_t last, int width, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    """A power of two of values: cut the uint32 into cells, and keep the leading bits of each."""
    cdef uint64_t full = (<uint64_t>1 << width) - 1
    cdef uint64_t ones = UINT64_MAX // full, tops = ones << (width - 1)
    cdef int shift = 0
    cdef Py_ssize_t i
    cdef vu x
    draw_halves(job, <uint32_t*>out, (n * width + 31) >> 5)
    if low == 0 and last == full:
        return
    while full >> shift != last:
        shift += 1
    low, last = (low & full) * ones, last * ones
    for i in range(vectors((n * width + 63) >> 6)):
        x = load_words(out + i * LANES) >> shift & last
        # Add without a carry from one cell to the next.
        store_words(out + i * LANES, ((x & ~tops) + (low & ~tops)) ^ ((x ^ low) & tops))


cdef api void integers_lemire(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Words wide, lasts
    cdef uint64_t itemsize = word_of(p[3], 0), last = last_offset(p, 0)
    cdef uint64_t* x = <uint64_t*>out if itemsize == 8 else &wide[0]
    cdef Py_ssize_t i
    if not all_scalar(p, 2):
        for i in range(max(1, vectors(n))):
            store_words(lasts + i * LANES, last_offsets(p, i * LANES))
        each_up_to(job, lasts, x, n)
        for i in range(vectors(n)):
            store_words(x + i * LANES, load_words(x + i * LANES) + as_words(at(p[0], i * LANES)))
    elif itemsize < 8 and last != 0 and last & (last + 1) == 0:
        packed_integers(job, word_of(p[0], 0), last, 8 * itemsize, <uint64_t*>out, n)
        return
    else:
        bounded(job, word_of(p[0], 0), last, x, n)
    store_cells(out, itemsize, x, n)


cdef api bint integers_suit_inversion(const Parameter* p, Py_ssize_t i) noexcept nogil:
    """With more values, the cells of a 53-bit uniform would be shared out visibly unevenly."""
    return last_offset(p, i) <= UINT32_MAX


cdef api void integers_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """low + floor(u * count), for one uniform u."""
    cdef Doubles u
    cdef uint64_t itemsize = word_of(p[3], 0)
    cdef uint64_t* x = <uint64_t*>(out if itemsize == 8 else &u[0])
    cdef Py_ssize_t i = 0
    cdef vf count
    draw_uniforms(job, u, n)
    while i < n:
        count = small_to_doubles(last_offsets(p, i) + 1)
        store_words(x + i, small_to_words(vfloor(load(u + i) * count)) + as_words(at(p[0], i)))
        i += LANES
    store_cells(out, itemsize, x, n)


cdef api void random_bytes(Job* job, uint8_t* out, Py_ssize_t length) noexcept nogil:
    """The uint32, each with its low byte first. Unlike a kernel, it writes exactly `length`."""
    cdef Indices halves
    cdef Py_ssize_t i, count
    while length > 0 and job.status == RUNNING:
        count = min(length, 4 * CHUNK)
        if PY_LITTLE_ENDIAN and length >= count + 8 * PAD:
            draw_halves(job, <uint32_t*>out, CHUNK)
        else:
            draw_halves(job, <uint32_t*>halves, (count + 3) >> 2)
            if PY_LITTLE_ENDIAN:
                memcpy(out, halves, count)
            else:
                for i in range(count):
                    out[i] = <uint8_t>(<uint32_t>halves[i >> 2] >> 8 * (i & 3))
        made_progress(job)
        out += count
        length -= count
