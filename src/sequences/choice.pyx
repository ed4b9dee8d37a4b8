"""Indices in proportion to the weights in `job.table`: finite, >= 0 and not all 0.

Each kernel builds its look-up table in `job.memory` when it first runs.
"""
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY
from libc.stdint cimport int64_t, uint64_t

from randlab._native.core.alias cimport alias_bits, alias_slots, build_alias, draw_alias
from randlab._native.core.job cimport OUT_OF_MEMORY, Job
from randlab._native.core.law cimport Declaration
from randlab._native.core.source cimport draw_uniforms, fail, reserve
from randlab._native.core.sums cimport search
from randlab._native.simd.vectors cimport (
    LANES, UNIT_53, load, splat, splat_word, store, store_words, vectors,
)

cdef enum:
    CELLS_PER_OUTCOME = 32  # of a guide table: then few cells need a search
    MOST_GUIDE_CELLS = 1 << 15  # unless there are more outcomes; a larger table leaves the cache
    # What an alias table costs, in steps of a bisection.
    STEPS_PER_SLOT = 4
    STEPS_PER_TABLE = 64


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


cdef void by_inversion(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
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


cdef void by_table(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """The values of inversion, read from a table at cell floor(u * cells).

    A cell that several outcomes share is searched (Chen and Asau 1974), so any weights are exact.
    """
    cdef Py_ssize_t count = job.table_size
    cdef Py_ssize_t wanted = min(job.total, CELLS_PER_OUTCOME * count, MOST_GUIDE_CELLS)
    cdef Py_ssize_t cells = alias_slots(max(count, wanted))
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


cdef void by_alias(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t slots = alias_slots(job.table_size)
    if job.memory == NULL:
        if not reserve(job, slots):
            return
        if not build_alias(job.table, job.table_size, <uint64_t*>job.memory):
            fail(job, OUT_OF_MEMORY)
            return
    draw_alias(job, <uint64_t*>job.memory, slots, 0, out, n)


cdef void from_alias_table(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """Here `job.table` holds a finished alias table."""
    draw_alias(job, <const uint64_t*>job.table, job.table_size, 0, out, n)


cdef Kernel cheaper_choice(double draws, Py_ssize_t count) noexcept nogil:
    if draws * alias_bits(count) > <double>STEPS_PER_SLOT * alias_slots(count) + STEPS_PER_TABLE:
        return by_alias
    return by_inversion


cdef void by_cheaper(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    cheaper_choice(job.total, job.table_size)(job, p, out, n)


cdef Declaration law = Declaration("choice", univariate=False, discrete=True)
law.offer(None, by_cheaper).slowly()
law.offer("alias", by_alias).slowly()
law.offer("inversion", by_inversion).slowly()
law.offer("table", by_table).slowly()
CHOICE = law

law = Declaration("", univariate=False, discrete=True)
law.offer(None, from_alias_table)
FROM_ALIAS_TABLE = law
