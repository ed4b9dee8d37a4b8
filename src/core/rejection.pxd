# Rejection loops and regimes, for any algorithm. `p` and `size` are a struct of parameters and
# its size in bytes.
from libc.stdint cimport int32_t, uint64_t

from randlab._native.core.job cimport CHUNK, PAD, Job, Kernel, borrow_indices, made_progress, run
from randlab._native.core.parameters cimport all_scalar, first_lanes
from randlab._native.core.source cimport draw_uniforms
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, as_doubles, collect, compress, evens, lane_bits, load, lowest_bit, odds,
    splat, store, vf, vmask, vu,
)
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    MOST_MEMBERS = 8  # of a struct of parameters

# Makes one candidate for each output, lists those that are rejected and returns their number.
ctypedef Py_ssize_t (*Attempt)(
    Job* job, const void* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil

# Makes a vector of candidates x from two uniforms each, and says which are accepted.
ctypedef vmask (*Trial)(const void* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil

cdef void take(
    Job* job, const void* p, size_t size, const int32_t* indices, Py_ssize_t m, void* taken
) noexcept nogil
cdef void on_subset(
    Job* job, Kernel kernel, const void* p, size_t size, const int32_t* indices, Py_ssize_t m,
    double* out,
) noexcept nogil
cdef void until_accepted(
    Job* job, Attempt attempt, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil


cdef inline Py_ssize_t within(const int32_t* indices, Py_ssize_t m, Py_ssize_t n) noexcept nogil:
    """How many of m ascending indices are under n: `collect` also lists the lanes past the end."""
    while m > 0 and indices[m - 1] >= n:
        m -= 1
    return m


cdef inline int keep(int32_t* indices, vu index, int bits) noexcept nogil:
    """Write the lanes of `index` named by `bits`, and return their number."""
    cdef uint64_t kept[MOST_LANES]
    cdef int j, m = compress(<double*>kept, as_doubles(index), bits)
    for j in range(LANES):
        indices[j] = <int32_t>kept[j]
    return m


cdef inline void put(
    const double* values, const int32_t* indices, Py_ssize_t m, double* out
) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(m):
        out[indices[j]] = values[j]


cdef inline void in_order(
    Job* job, Trial trial, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil:
    """Rejection as the textbook does it: each value is the next trial that is accepted."""
    cdef double u[2 * CHUNK + PAD]
    cdef bint scalar = all_scalar(p, size)
    cdef Py_ssize_t used, trials, done = 0
    cdef int accepted, streak
    cdef vf a, b, x
    while done < n:
        trials = n - done
        draw_uniforms(job, u, 2 * trials)
        store(u + 2 * trials + LANES, splat(0.5))
        used = 0
        while used < trials:
            a, b = load(u + 2 * used), load(u + 2 * used + LANES)
            accepted = lane_bits(trial(p, 0 if scalar else done, evens(a, b), odds(a, b), &x))
            accepted &= first_lanes(trials - used)
            if scalar:
                done += compress(out + done, x, accepted)
                used += LANES
            else:
                # The lanes after a rejection were tried with the wrong output's parameters.
                store(out + done, x)
                streak = lowest_bit(~accepted)
                done += streak
                used += min(streak + 1, LANES)
        if n - done < trials:
            made_progress(job)


# Says which of the outputs i, i + 1, ... belong to the first of two regimes.
ctypedef vmask (*Regime)(const void* p, Py_ssize_t i) noexcept nogil


cdef inline void by_regime(
    Job* job, Regime regime, Kernel first, Kernel second, const void* p, size_t size, double* out,
    Py_ssize_t n,
) noexcept nogil:
    """Run one kernel for the outputs in the regime, then another for the rest."""
    cdef int32_t* inside = NULL
    cdef int32_t* outside = NULL
    cdef Py_ssize_t i = 0, m = 0
    cdef int bits
    if all_scalar(p, size):
        m = n if lane_bits(regime(p, 0)) & 1 else 0
    else:
        inside, outside = borrow_indices(job, n), borrow_indices(job, n)
        while i < n:
            bits = lane_bits(regime(p, i)) & first_lanes(n - i)
            collect(outside + (i - m), i, bits ^ ALL_LANES)
            m += collect(inside + m, i, bits)
            i += LANES
    if m == n or m == 0:
        run(job, first if m else second, p, out, n)
    else:
        on_subset(job, first, p, size, inside, m, out)
        on_subset(job, second, p, size, outside, n - m, out)
