"""Running an algorithm again for some of a chunk's outputs."""

from randlab._native.core.job cimport Parameter, borrow

cdef enum:
    UNROLLED = 4  # copies in one turn of a loop, whose own steps would otherwise double the cost


cdef inline void move(
    const double* source, double* target, const int32_t* indices, Py_ssize_t m, bint scatters
) noexcept nogil:
    """To or from the listed places. As words, which some CPUs store faster than doubles."""
    cdef const uint64_t* old = <const uint64_t*>source
    cdef uint64_t* written = <uint64_t*>target
    cdef Py_ssize_t i, j, k
    for i in range(m // UNROLLED):
        for k in range(UNROLLED):
            j = UNROLLED * i + k
            written[indices[j] if scatters else j] = old[j if scatters else indices[j]]
    for j in range(m & -UNROLLED, m):
        written[indices[j] if scatters else j] = old[j if scatters else indices[j]]


cdef void take(
    Job* job, const void* p, size_t size, const int32_t* indices, Py_ssize_t m, void* taken
) noexcept nogil:
    """Fill the struct `taken` with the parameters of m >= 1 listed outputs."""
    cdef Parameter* subset = <Parameter*>taken
    cdef const double* source
    cdef double* values
    cdef size_t k
    for k in range(size // sizeof(Parameter)):
        subset[k] = (<const Parameter*>p)[k]
        if subset[k].mask:
            source, values = subset[k].values, borrow(job, m)
            move(source, values, indices, m, False)
            store(values + m, splat(source[indices[0]]))
            subset[k].values = values


cdef void on_subset(
    Job* job, Kernel kernel, const void* p, size_t size, const int32_t* indices, Py_ssize_t m,
    double* out,
) noexcept nogil:
    """Run a kernel for the listed outputs alone."""
    cdef Parameter subset[MOST_MEMBERS]
    cdef double* values
    if m > 0:
        values = borrow(job, m)
        take(job, p, size, indices, m, subset)
        kernel(job, subset, values, m)
        move(values, out, indices, m, True)
        job.scratch = values


cdef void until_accepted(
    Job* job, Attempt attempt, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil:
    """Attempt every output, then again those that were rejected, until none is left."""
    cdef Parameter subset[MOST_MEMBERS]
    cdef int32_t* pending = borrow_indices(job, n)
    cdef int32_t* rejected
    cdef double* values
    cdef double* mark = job.scratch
    cdef Py_ssize_t j, m = within(pending, attempt(job, p, out, n, pending), n)
    while m > 0:
        job.scratch = mark
        rejected, values = borrow_indices(job, m), borrow(job, m)
        take(job, p, size, pending, m, subset)
        n, m = m, within(rejected, attempt(job, subset, values, m, rejected), m)
        move(values, out, pending, n, True)
        for j in range(m):
            pending[j] = pending[rejected[j]]
    job.scratch = <double*>pending
