"""A job's draws in bulk, and what happens when it fails."""
from libc.stdint cimport INTPTR_MAX
from libc.stdlib cimport malloc
from libc.string cimport memset

from randlab._native.core.bulk cimport stream_halves, stream_uniforms, stream_words
from randlab._native.core.job cimport (
    CHECK_INTERVAL, DEGENERATE, OUT_OF_MEMORY, PAD, RUNNING, Bitgen,
)
from randlab._native.engines.stand_in cimport stand_in_half, stand_in_uniform, stand_in_word
from randlab._native.engines.stream cimport SLACK
from randlab._native.simd.vectors cimport splat, store

cdef enum:
    POLL_INTERVAL = 1 << 23  # draws; polling takes the GIL
    # No algorithm accepts less than 1e-4 of its trials, so this many in vain have chance e-100.
    STALL_LIMIT = 1 << 21


cdef void fail(Job* job, Status status) noexcept nogil:
    if job.status == RUNNING:
        job.status = status
    if job.bitgen != &job.stand_in:
        job.stand_in_state = 0
        job.stand_in = Bitgen(
            &job.stand_in_state, stand_in_word, stand_in_half, stand_in_uniform, stand_in_word
        )
        job.bitgen = &job.stand_in
        job.stream = NULL


cdef void check(Job* job) noexcept nogil:
    job.next_check = job.drawn + CHECK_INTERVAL
    if job.status == RUNNING and job.poll and job.drawn - job.drawn_at_poll >= POLL_INTERVAL:
        job.drawn_at_poll = job.drawn
        job.poll(job)
    if job.status != RUNNING or job.drawn - job.drawn_at_progress > STALL_LIMIT:
        fail(job, DEGENERATE)


cdef bint reserve(Job* job, Py_ssize_t cells) noexcept nogil:
    """Allocate `job.memory` for so many cells of 8 bytes and their padding, or fail the job."""
    job.memory = malloc(8 * (cells + PAD)) if cells < (INTPTR_MAX >> 4) else NULL
    if job.memory == NULL:
        fail(job, OUT_OF_MEMORY)
    return job.memory != NULL


# These three pad their output, so that the lanes past n compute with harmless numbers.

cdef void draw_words(Job* job, uint64_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    count_draws(job, n)
    if job.stream != NULL:
        stream_words(job.stream, out, n)
    else:
        for i in range(n):
            out[i] = job.bitgen.next_uint64(job.bitgen.state)
    memset(out + n, 0, 8 * SLACK)


cdef void draw_halves(Job* job, uint32_t* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    count_draws(job, n)
    if job.stream != NULL:
        stream_halves(job.stream, out, n)
    else:
        for i in range(n):
            out[i] = job.bitgen.next_uint32(job.bitgen.state)
    memset(out + n, 0, 4 * SLACK)


cdef void draw_uniforms(Job* job, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    count_draws(job, n)
    if job.stream != NULL:
        stream_uniforms(job.stream, out, n)
    else:
        for i in range(n):
            out[i] = job.bitgen.next_double(job.bitgen.state)
    store(out + n, splat(0.5))
