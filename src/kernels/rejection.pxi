# Rejection loops and regimes, for any algorithm.

cdef enum:
    MAX_ARITY = 8

# Makes one candidate for each output, lists those that are rejected and returns their number.
ctypedef Py_ssize_t (*Attempt)(
    Job* job, const Parameter* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil

# Makes a vector of candidates x from two uniforms each, and says which are accepted.
ctypedef vmask (*Trial)(const Parameter* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil

# Says which of the outputs i, i + 1, ... belong to the first of two regimes.
ctypedef vmask (*Regime)(const Parameter* p, Py_ssize_t i) noexcept nogil

cdef struct Subset:
    Parameter p[MAX_ARITY]
    Doubles values[MAX_ARITY]


cdef inline Py_ssize_t within(const int32_t* indices, Py_ssize_t m, Py_ssize_t n) noexcept nogil:
    """How many of m ascending indices are under n: `collect` also lists the lanes past the end."""
    while m > 0 and indices[m - 1] >= n:
        m -= 1
    return m


cdef void take(
    Subset* subset, const Parameter* p, int arity, const int32_t* indices, Py_ssize_t m
) noexcept nogil:
    """The parameters of m >= 1 listed outputs."""
    cdef const double* source
    cdef double* values
    cdef Py_ssize_t j
    cdef int k
    for k in range(arity):
        subset.p[k] = p[k]
        if p[k].mask:
            source, values = p[k].values, &subset.values[k][0]
            for j in range(m):
                values[j] = source[indices[j]]
            store(values + m, splat(source[indices[0]]))
            subset.p[k].values = values


cdef inline void put(
    const double* values, const int32_t* indices, Py_ssize_t m, double* out
) noexcept nogil:
    cdef Py_ssize_t j
    for j in range(m):
        out[indices[j]] = values[j]


cdef void on_subset(
    Job* job, Kernel kernel, const Parameter* p, int arity, const int32_t* indices, Py_ssize_t m,
    double* out,
) noexcept nogil:
    """Run a kernel for the listed outputs alone."""
    cdef Subset subset
    cdef Doubles values
    if m > 0:
        take(&subset, p, arity, indices, m)
        kernel(job, subset.p, values, m)
        put(values, indices, m, out)


cdef void until_accepted(
    Job* job, Attempt attempt, const Parameter* p, int arity, double* out, Py_ssize_t n
) noexcept nogil:
    """Attempt every output, then again those that were rejected, until none is left."""
    cdef Indices pending, rejected
    cdef Subset subset
    cdef Doubles values
    cdef Py_ssize_t j, m = within(pending, attempt(job, p, out, n, pending), n)
    while m > 0:
        take(&subset, p, arity, pending, m)
        n, m = m, within(rejected, attempt(job, subset.p, values, m, rejected), m)
        put(values, pending, n, out)
        for j in range(m):
            pending[j] = pending[rejected[j]]


cdef inline void in_order(
    Job* job, Trial trial, const Parameter* p, int arity, double* out, Py_ssize_t n
) noexcept nogil:
    """Rejection as the textbook does it: each value is the next trial that is accepted."""
    cdef double u[2 * CHUNK + PAD]
    cdef bint scalar = all_scalar(p, arity)
    cdef Py_ssize_t used, trials, done = 0
    cdef int accepted, run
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
                run = lowest_bit(~accepted)
                done += run
                used += min(run + 1, LANES)
        if n - done < trials:
            made_progress(job)


cdef inline void by_regime(
    Job* job, Regime regime, Kernel first, Kernel second, const Parameter* p, int arity,
    double* out, Py_ssize_t n,
) noexcept nogil:
    """Run one kernel for the outputs in the regime, then another for the rest."""
    cdef Indices inside, outside
    cdef Py_ssize_t i = 0, m = 0
    cdef int bits
    if all_scalar(p, arity):
        m = n if lane_bits(regime(p, 0)) & 1 else 0
    else:
        while i < n:
            bits = lane_bits(regime(p, i)) & first_lanes(n - i)
            collect(outside + (i - m), i, bits ^ ALL_LANES)
            m += collect(inside + m, i, bits)
            i += LANES
    if m == n:
        first(job, p, out, n)
    elif m == 0:
        second(job, p, out, n)
    else:
        on_subset(job, first, p, arity, inside, m, out)
        on_subset(job, second, p, arity, outside, n - m, out)
