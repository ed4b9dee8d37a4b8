# Every draw of every kernel comes through here. A kernel asks only for what it is sure to use,
# so nothing is ever pushed back, and any bit generator will do.
#
# Once a job fails, its draws come from a sound stand-in. Every loop then ends by itself, and only
# kernels that take long for one value need to look at `job.status`.
from libc.stdint cimport int64_t, uint32_t, uint64_t

from randlab._native.core.job cimport Job, Status, made_progress
from randlab._native.simd.elementary cimport ONE_BITS
from randlab._native.simd.vectors cimport UNIT_53, as_doubles, maximum, rarely, vf, vu

cdef extern from *:
    # Stands in for a uniform of 0, whose quantile may be infinite: below every other of 64 bits.
    const double LEAST_UNIFORM "0x1p-65"

cdef void fail(Job* job, Status status) noexcept nogil
cdef void check(Job* job) noexcept nogil
cdef bint reserve(Job* job, Py_ssize_t cells) noexcept nogil
cdef void draw_words(Job* job, uint64_t* out, Py_ssize_t n) noexcept nogil
cdef void draw_halves(Job* job, uint32_t* out, Py_ssize_t n) noexcept nogil
cdef void draw_uniforms(Job* job, double* out, Py_ssize_t n) noexcept nogil


cdef inline void count_draws(Job* job, Py_ssize_t n) noexcept nogil:
    job.drawn += n
    if rarely(job.drawn > job.next_check):
        check(job)


cdef inline void count_work(Job* job, Py_ssize_t steps) noexcept nogil:
    """Let work that takes few draws bring the next poll closer."""
    job.drawn += steps
    made_progress(job)
    count_draws(job, 0)


cdef inline uint64_t draw_word(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_uint64(job.bitgen.state)


cdef inline uint32_t draw_half(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_uint32(job.bitgen.state)


cdef inline double draw_uniform(Job* job) noexcept nogil:
    count_draws(job, 1)
    return job.bitgen.next_double(job.bitgen.state)


cdef inline vf positive(vf u) noexcept nogil:
    return maximum(u, LEAST_UNIFORM)


cdef inline vf one_to_two(vu word) noexcept nogil:
    """The leading 51 bits as an odd multiple of 2**-52 in (1, 2): symmetric, and never 1.5."""
    return as_doubles(word >> 12 | (ONE_BITS | 1))


cdef inline vf open_uniforms(vu word) noexcept nogil:
    """Words serve where an engine's own uniforms might be too coarse."""
    return one_to_two(word) - 1.0


cdef inline double open_uniform(uint64_t word) noexcept nogil:
    return <int64_t>(word >> 11 | 1) * UNIT_53
