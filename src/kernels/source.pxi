# Every draw of every kernel comes through here. A kernel asks only for what it is sure to use,
# so nothing is ever pushed back, and any bit generator will do.
#
# Once a job fails, its draws come from a sound stand-in. Every loop then ends by itself, and only
# kernels that take long for one value need to look at `job.status`.

cdef enum:
    CHECK_INTERVAL = 1 << 20  # draws
    POLL_INTERVAL = 1 << 23  # polling takes the GIL
    # No algorithm accepts less than 1e-4 of its trials, so this many in vain have chance e-100.
    STALL_LIMIT = 1 << 21


cdef uint64_t fallback_word(void* state) noexcept nogil:
    """SplitMix64 (Steele, Lea and Flood 2014)."""
    cdef uint64_t* counter = <uint64_t*>state
    counter[0] += 0x9E3779B97F4A7C15ULL
    cdef uint64_t z = (counter[0] ^ counter[0] >> 30) * 0xBF58476D1CE4E5B9ULL
    z = (z ^ z >> 27) * 0x94D049BB133111EBULL
    return z ^ z >> 31


cdef uint32_t fallback_half(void* state) noexcept nogil:
    return <uint32_t>fallback_word(state)


cdef double fallback_uniform(void* state) noexcept nogil:
    return <int64_t>(fallback_word(state) >> 11) * UNIT_53


cdef void fail(Job* job, Status status) noexcept nogil:
    if job.status == RUNNING:
        job.status = status
    if job.bitgen != &job.fallback:
        job.fallback_state = 0
        job.fallback = Bitgen(
            &job.fallback_state, fallback_word, fallback_half, fallback_uniform, fallback_word
        )
        job.bitgen = &job.fallback
        job.stream = NULL


cdef void check(Job* job) noexcept nogil:
    job.next_check = job.drawn + CHECK_INTERVAL
    if job.status == RUNNING and job.drawn - job.drawn_at_poll >= POLL_INTERVAL:
        job.drawn_at_poll = job.drawn
        job.poll(job)
    if job.status != RUNNING or job.drawn - job.drawn_at_progress > STALL_LIMIT:
        fail(job, DEGENERATE)


cdef inline void count_draws(Job* job, Py_ssize_t n) noexcept nogil:
    job.drawn += n
    if rarely(job.drawn > job.next_check):
        check(job)


cdef inline uint64_t draw_word(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_uint64(job.bitgen.state)


cdef inline uint32_t draw_half(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_uint32(job.bitgen.state)


cdef inline double draw_uniform(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_double(job.bitgen.state)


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


cdef inline vf positive(vf u) noexcept nogil:
    """Move a uniform of 0 inside its cell, below every other uniform of a 64-bit engine."""
    return maximum(u, UNIT_53 / 4096.0)


cdef inline vf one_to_two(vu word) noexcept nogil:
    """The leading 51 bits as an odd multiple of 2**-52 in (1, 2): symmetric, and never 1.5."""
    return as_doubles(word >> 12 | (ONE_BITS | 1))


cdef inline double open_uniform(uint64_t word) noexcept nogil:
    return <int64_t>(word >> 11 | 1) * UNIT_53
