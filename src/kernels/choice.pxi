# Indices in proportion to the weights in `job.table`: finite, >= 0 and not all 0.
# Each kernel builds its look-up table in `job.memory` when it first runs.

cdef api double total_of(const double* x, Py_ssize_t n) noexcept nogil:
    """The sum, by pairs of blocks and in the same order on every instruction set."""
    cdef double a = 0.0, b = 0.0, c = 0.0, d = 0.0
    cdef Py_ssize_t i
    if n > 128:
        return total_of(x, n >> 1) + total_of(x + (n >> 1), n - (n >> 1))
    for i in range(n >> 2):
        a, b, c, d = a + x[4 * i], b + x[4 * i + 1], c + x[4 * i + 2], d + x[4 * i + 3]
    for i in range(n & -4, n):
        a += x[i]
    return (a + b) + (c + d)


cdef bint reserve(Job* job, Py_ssize_t cells) noexcept nogil:
    """Allocate `job.memory` for so many cells of 8 bytes and their padding, or fail the job."""
    job.memory = malloc(8 * (cells + PAD)) if cells < (INTPTR_MAX >> 4) else NULL
    if job.memory == NULL:
        fail(job, OUT_OF_MEMORY)
    return job.memory != NULL


cdef void accumulate(const double* weights, Py_ssize_t count, double* cdf) noexcept nogil:
    """The last entry is exactly 1, and so are those before it that only zero weights follow."""
    cdef double total = INFINITY, scale = 1.0
    cdef Py_ssize_t i
    while total > DBL_MAX:
        total = 0.0
        for i in range(count):
            total += weights[i] * scale
            cdf[i] = total
        scale *= UNIT_53
    store(cdf + count, splat(0.0))
    for i in range(vectors(count)):
        store(cdf + i * LANES, load(cdf + i * LANES) / splat(total))


cdef api void choice_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """The first index whose cumulative probability exceeds one uniform, by bisection."""
    cdef Py_ssize_t i
    if job.memory == NULL:
        if not reserve(job, job.table_size):
            return
        accumulate(job.table, job.table_size, <double*>job.memory)
    draw_uniforms(job, out, n)
    for i in range(vectors(n)):
        store_words(out + i * LANES, search(
            <double*>job.memory, splat_word(0), job.table_size, load(out + i * LANES)
        ))


cdef void build_guide(const double* cdf, int64_t* guide, Py_ssize_t cells) noexcept nogil:
    """guide[c] is the outcome of the uniform c / cells, and guide[cells] the last outcome."""
    cdef Py_ssize_t c, i = 0
    cdef double width = 1.0 / cells
    for c in range(cells + 1):
        while cdf[i] <= c * width and cdf[i] < 1.0:
            i += 1
        guide[c] = i


cdef api void choice_table(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """The values of inversion, read from a table at cell floor(u * cells).

    A cell that several outcomes share is searched (Chen and Asau 1974), so any weights are exact.
    """
    cdef Py_ssize_t count = job.table_size
    cdef Py_ssize_t cells = alias_slots(max(count, min(job.total, 32 * count, 1 << 15)))
    cdef bint built = job.memory != NULL
    if not built and not reserve(job, count + cells + 1):
        return
    cdef double* cdf = <double*>job.memory
    cdef int64_t* guide = <int64_t*>job.memory + count
    cdef int64_t low, high, middle
    cdef Py_ssize_t i, cell
    if not built:
        accumulate(job.table, count, cdf)
        build_guide(cdf, guide, cells)
    draw_uniforms(job, out, n)
    for i in range(n):
        cell = <Py_ssize_t>(out[i] * cells)
        low, high = guide[cell], guide[cell + 1]
        while low < high:
            middle = (low + high) >> 1
            low, high = (middle + 1, high) if cdf[middle] <= out[i] else (low, middle)
        (<int64_t*>out)[i] = low


cdef api void choice_alias(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t slots = alias_slots(job.table_size)
    if job.memory == NULL:
        if not reserve(job, slots):
            return
        if not build_alias(job.table, job.table_size, <uint64_t*>job.memory):
            fail(job, OUT_OF_MEMORY)
            return
    draw_alias(job, <uint64_t*>job.memory, slots, 0, out, n)


cdef api void choice_from_alias_table(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """Here `job.table` holds a finished alias table."""
    draw_alias(job, <const uint64_t*>job.table, job.table_size, 0, out, n)


cdef inline Kernel cheaper_choice(double draws, Py_ssize_t count) noexcept nogil:
    """An alias table costs about as much per slot as four steps of a bisection."""
    if draws * alias_bits(count) > 4.0 * alias_slots(count) + 64.0:
        return choice_alias
    return choice_inversion


cdef api void choice(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    cheaper_choice(job.total, job.table_size)(job, p, out, n)
