"""Tables of a law on 0, 1, 2, ... whose probabilities follow a recurrence.

A table reaches out until less than 2**-64 of the mass is left.
"""
from libc.math cimport floor, sqrt
from libc.stdint cimport uint64_t
from libc.stdlib cimport free, malloc

from randlab._native.core.alias cimport alias_slots, build_alias, draw_alias
from randlab._native.core.job cimport CHUNK, OUT_OF_MEMORY, borrow
from randlab._native.core.source cimport fail, reserve
from randlab._native.counts.histogram cimport HISTOGRAM_CELLS, build_histogram, draw_histogram

cdef enum:
    WORTH_HISTOGRAM = 1 << 16  # values to come: it takes 16 KiB, and a few microseconds

cdef extern from *:
    const double NEGLIGIBLE_TAIL "0x1p-65"
    # A normal tail is negligible 9.3 standard deviations out; skew and small means need more.
    const double TABLE_DEVIATIONS "22.0"
    const double TABLE_MARGIN "40.0"

cdef struct AliasTable:
    Py_ssize_t slots  # 0 if the law is too wide
    int64_t first
    bint has_histogram  # it follows the slots, which then hold its remainders


cdef inline double step_ratio(const Recurrence* law, double k) noexcept nogil:
    return (law.a + law.da * k) * (law.b + law.db * k) / ((k + 1.0) * (law.c + law.dc * k))


cdef inline double table_width(const Recurrence* law) noexcept nogil:
    """Enough entries for a Poisson, binomial or hypergeometric law."""
    return TABLE_DEVIATIONS * sqrt(law.variance) + TABLE_MARGIN


cdef Py_ssize_t tabulate(
    const Recurrence* law, double* weights, Py_ssize_t room, int64_t* first
) noexcept nogil:
    """Write weights in proportion to f(first), f(first + 1), ...; return how many, 0 if too many.

    Each tail is bounded by a geometric series, against a total weight of at least 1.
    """
    cdef double k = floor(law.centre), weight = 1.0, ratio
    cdef Py_ssize_t size
    while k > 0.0:
        ratio = 1.0 / step_ratio(law, k - 1.0)
        if weight * ratio < NEGLIGIBLE_TAIL * (1.0 - ratio):
            break
        weight *= ratio
        k -= 1.0
    first[0] = <int64_t>k
    for size in range(1, room + 1):
        weights[size - 1] = weight
        ratio = step_ratio(law, k)
        if weight * max(ratio, law.limit) < NEGLIGIBLE_TAIL * (1.0 - max(ratio, law.limit)):
            return size
        weight *= ratio
        k += 1.0
    return 0


cdef void keep_alias_table(
    Job* job, const double* weights, Py_ssize_t size, int64_t first
) noexcept nogil:
    cdef Py_ssize_t slots = alias_slots(size) if size else 0
    cdef bint wanted = job.lasting and job.total >= WORTH_HISTOGRAM and 0 < size <= CHUNK
    cdef double* remainders
    if not reserve(job, sizeof(AliasTable) // 8 + slots + wanted * HISTOGRAM_CELLS):
        return
    cdef AliasTable* table = <AliasTable*>job.memory
    cdef uint64_t* entries = <uint64_t*>(table + 1)
    table[0] = AliasTable(slots=slots, first=first, has_histogram=False)
    if wanted:
        remainders = borrow(job, size)
        if build_histogram(weights, size, first, <int64_t*>entries + slots, remainders):
            table.has_histogram, weights = True, remainders
    if size and not build_alias(weights, size, entries):
        table.slots = 0
        fail(job, OUT_OF_MEMORY)


cdef bint draw_kept(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    """Draw from the job's alias table, if it has one."""
    cdef const AliasTable* table = <AliasTable*>job.memory
    if table == NULL or table.slots == 0:
        return False
    cdef const uint64_t* entries = <const uint64_t*>(table + 1)
    if table.has_histogram:
        draw_histogram(
            job, <const int64_t*>entries + table.slots, entries, table.slots, table.first, out, n
        )
    else:
        draw_alias(job, entries, table.slots, table.first, out, n)
    return True


cdef bint draw_tabulated(
    Job* job, Recurrence law, int64_t origin, Py_ssize_t budget, double* out, Py_ssize_t n
) noexcept nogil:
    """Draw origin + k from an alias table, unless that would take over `budget` entries."""
    cdef double* weights
    cdef int64_t first = 0
    cdef Py_ssize_t size
    if job.memory == NULL and table_width(&law) <= budget:
        weights = <double*>malloc(8 * budget)
        if weights == NULL:
            fail(job, OUT_OF_MEMORY)
            return False
        size = tabulate(&law, weights, budget, &first)
        keep_alias_table(job, weights, size, origin + first)
        free(weights)
    return draw_kept(job, out, n)
