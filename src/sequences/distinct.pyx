"""Sampling without replacement: draw with replacement and pass over the repeats.

What is left is the law of drawing one item after another from those that remain.
"""
from libc.float cimport DBL_MAX
from libc.stdlib cimport calloc, free

from randlab._native.core.alias cimport alias_bits
from randlab._native.engines.hashing cimport hashed_slot
from randlab._native.core.job cimport (
    CHUNK, DEGENERATE, OUT_OF_MEMORY, RUNNING, Words, made_progress, run,
)
from randlab._native.core.source cimport count_work, fail, reserve
from randlab._native.core.whole_arrays cimport total_of
from randlab._native.sequences.bounded cimport bounded
from randlab._native.simd.vectors cimport UNIT_53

cdef enum:
    # A degenerate engine is declared once so many new items were expected, and none came.
    EXPECTED_IN_VAIN = 100
    DRAWS_PER_TABLE = 16  # what a table costs, besides one draw for each item


cdef inline bint add_to_bitmap(uint64_t* bitmap, uint64_t x) noexcept nogil:
    cdef uint64_t word = bitmap[x >> 6], bit = <uint64_t>1 << (x & 63)
    bitmap[x >> 6] = word | bit
    return word & bit == 0


cdef inline bint add_to_hash_set(uint64_t* slots, int bits, uint64_t x) noexcept nogil:
    """A slot holds its member plus one, or 0."""
    cdef uint64_t i = hashed_slot(x, bits)
    while slots[i] != 0:
        if slots[i] == x + 1:
            return False
        i = (i + 1) & ((<uint64_t>1 << bits) - 1)
    slots[i] = x + 1
    return True


cdef void distinct_integers(
    Job* job, uint64_t last, uint64_t* out, Py_ssize_t count
) noexcept nogil:
    """At most a third of the integers up to `last`, in time and memory in proportion to count."""
    cdef Words candidates
    cdef int bits = alias_bits(3 * count)
    cdef bint dense = last >> 6 >> bits == 0
    cdef Py_ssize_t i, n, before, done = 0
    cdef uint64_t x
    cdef uint64_t* seen = <uint64_t*>calloc((last >> 6) + 1 if dense else <size_t>1 << bits, 8)
    job.memory = seen
    if seen == NULL:
        fail(job, OUT_OF_MEMORY)
    while done < count and job.status == RUNNING:
        before, n = done, min(CHUNK, count - done)
        bounded(job, 0, last, candidates, n)
        for i in range(n):
            x = candidates[i]
            if add_to_bitmap(seen, x) if dense else add_to_hash_set(seen, bits, x):
                out[done] = x
                done += 1
        if done > before:
            made_progress(job)


# The items that may still be drawn. The weight of one that is taken is negated.
cdef struct Pool:
    double* weights
    int64_t* labels
    Py_ssize_t size


cdef Py_ssize_t draw_round(
    Job* job, Kernel kernel, Pool* pool, int64_t* out, Py_ssize_t count
) noexcept nogil:
    """Draw up to `count` new items from one table, for as long as that beats building another."""
    cdef Words drawn
    cdef Py_ssize_t i, n, done = 0, budget = pool.size + DRAWS_PER_TABLE
    cdef double total = total_of(pool.weights, pool.size), weight, in_vain = 0.0
    cdef double left = 1.0  # the chance that a draw is new
    cdef double scale = 1.0
    if total > DBL_MAX:
        total, scale = 0.0, UNIT_53
        for i in range(pool.size):
            total += pool.weights[i] * scale
    job.table, job.table_size, job.total = pool.weights, pool.size, count
    while done < count and (done == 0 or left * budget >= 1.0):
        n = min(CHUNK, count - done)
        run(job, kernel, NULL, <double*>drawn, n)
        if in_vain > EXPECTED_IN_VAIN:
            fail(job, DEGENERATE)
        if job.status != RUNNING:
            break
        for i in range(n):
            weight = pool.weights[drawn[i]]
            in_vain += left
            if weight > 0.0:
                pool.weights[drawn[i]] = -weight
                out[done] = pool.labels[drawn[i]]
                done += 1
                left, in_vain = max(0.0, left - weight * scale / total), 0.0
        budget -= n
        made_progress(job)
    free(job.memory)
    job.memory = NULL
    return done


cdef void distinct_weighted(
    Job* job, Kernel kernel, int64_t* out, Py_ssize_t count
) noexcept nogil:
    """`kernel` is one of those of `choice`. At least `count` of the weights are positive."""
    cdef const double* weights = job.table
    cdef Py_ssize_t i, size = job.table_size, done = 0
    cdef Pool pool
    if not reserve(job, 2 * size):
        return
    pool.weights, pool.labels = <double*>job.memory, <int64_t*>job.memory + size
    job.memory = NULL
    while done < count and job.status == RUNNING:
        pool.size = 0
        for i in range(size):
            if weights[i] > 0.0:
                pool.labels[pool.size] = pool.labels[i] if done else i
                pool.weights[pool.size] = weights[i]
                pool.size += 1
        weights, size = pool.weights, pool.size
        done += draw_round(job, kernel, &pool, out + done, count - done)
        count_work(job, size)
    free(pool.weights)
