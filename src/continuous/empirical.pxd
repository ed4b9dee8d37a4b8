# One uniform, interpolated between the order statistics in `job.table`.
from randlab._native.core.job cimport Job, Parameter
from randlab._native.core.law cimport Declaration
from randlab._native.core.whole_arrays cimport keep_singles_within
from randlab._native.inversion.levels cimport draw_levels
from randlab._native.simd.vectors cimport (
    LANES, gather, load, maximum, minimum, small_to_words, store, vectors, vf, vfloor,
)


cdef inline void by_inversion(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef const double* data = job.table
    cdef double gaps = job.table_size - 1
    cdef Py_ssize_t i
    cdef vf position, whole, following, start, end, low, high
    draw_levels(job, out, n)
    for i in range(vectors(n)):
        position = gaps * load(out + i * LANES)
        whole = vfloor(position)
        position -= whole
        following = minimum(whole + 1.0, gaps)
        start = gather(data, small_to_words(gaps - whole if job.upper else whole))
        end = gather(data, small_to_words(gaps - following if job.upper else following))
        # end - start could overflow.
        position = (1.0 - position) * start + position * end
        low, high = (end, start) if job.upper else (start, end)
        store(out + i * LANES, minimum(maximum(position, low), high))


cdef inline void confine(Job* job, const void* p, float* x, Py_ssize_t n) noexcept nogil:
    keep_singles_within(Parameter(job.table, 0), Parameter(job.table + job.table_size - 1, 0), x, n)


cdef inline declare():
    law = Declaration("empirical")
    law.offer("inversion", by_inversion)
    law.confine = confine
