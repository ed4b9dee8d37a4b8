# Sums and mixtures of exponentials, for k phases. Their parameters are in `job.table`.
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, sqrt
from libc.stdint cimport int32_t, uint32_t, uint64_t

from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.job cimport RUNNING, Doubles, Indices, Job, Words, made_progress
from randlab._native.core.law cimport Declaration
from randlab._native.core.parameters cimport first_lanes
from randlab._native.core.rejection cimport keep, within
from randlab._native.core.source cimport draw_uniforms
from randlab._native.core.sums cimport search
from randlab._native.simd.vectors cimport (
    LANES, as_doubles, below, collect, compress, gather, lane_bits, less, load, load_halves,
    load_words, multiply_halves, splat_word, store, vectors, vu,
)


cdef inline void coxian(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """The table has k rates, then the chances of getting past each phase."""
    cdef Doubles u, times
    cdef Indices active
    cdef Py_ssize_t i, m, phase, phases = job.table_size // 2
    cdef double mean = min(1.0 / job.table[0], DBL_MAX)
    standard_exponentials(job, out, n)
    for i in range(vectors(n)):
        store(out + i * LANES, load(out + i * LANES) * mean)
    draw_uniforms(job, u, n)
    for phase in range(1, phases):
        m = 0
        for i in range(vectors(n)):
            m += collect(
                active + m, i * LANES,
                lane_bits(less(load(u + i * LANES), job.table[phases + phase - 1])),
            )
        m = within(active, m, n)
        if m == 0 or job.status != RUNNING:
            return
        standard_exponentials(job, times, m)
        mean = min(1.0 / job.table[phase], DBL_MAX)
        for i in range(m):
            out[active[i]] += times[i] * mean
        made_progress(job)


cdef inline void hyperexponential(
    Job* job, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    """The table has k rates, then their cumulative probabilities."""
    cdef Doubles u
    cdef Py_ssize_t i, phases = job.table_size // 2
    cdef const double* rates = job.table
    cdef vu phase
    draw_uniforms(job, u, n)
    standard_exponentials(job, out, n)
    for i in range(vectors(n)):
        phase = search(rates + phases, splat_word(0), phases, load(u + i * LANES))
        store(out + i * LANES, load(out + i * LANES) / gather(rates, phase))


cdef inline void phase_type(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """The table has a row for each phase and one for the start. A row holds the cumulative
    chances of moving to each phase, then the rate of leaving; the start's ends with a number of
    jumps that no chain on a sound engine reaches. The chains move in step."""
    cdef Doubles u, times
    cdef Words rows
    cdef Indices active
    cdef const double* table = job.table
    cdef Py_ssize_t i, m, left = n, width = <Py_ssize_t>sqrt(<double>job.table_size)
    cdef uint64_t phases = width - 1
    cdef double jumps_left = table[job.table_size - 1]
    cdef vu row, phase
    cdef int moving
    for i in range(n + LANES):
        out[i], active[i], rows[i] = 0.0, <int32_t>i, phases * width
    while job.status == RUNNING:
        draw_uniforms(job, u, left)
        m = 0
        for i in range(vectors(left)):
            row = load_words(rows + i * LANES)
            phase = search(table, row, width, load(u + i * LANES)) - row
            moving = lane_bits(below(phase, phases)) & first_lanes(left - i * LANES)
            keep(active + m, load_halves(<uint32_t*>active + i * LANES), moving)
            m += compress(<double*>rows + m, as_doubles(multiply_halves(phase, width)), moving)
        if m == 0:
            return
        left = m
        standard_exponentials(job, times, left)
        for i in range(left):
            out[active[i]] += times[i] / table[rows[i] + phases]
        jumps_left -= 1
        if jumps_left > 0:
            made_progress(job)


cdef inline declare():
    law = Declaration("coxian")
    law.bounds = 0, INFINITY
    law.offer("phases", coxian)
    law.offer_quantiles(NULL)

    law = Declaration("hyperexponential")
    law.bounds = 0, INFINITY
    law.offer("composition", hyperexponential)
    law.offer_quantiles(NULL)

    law = Declaration("phase_type")
    law.bounds = 0, INFINITY
    law.offer("chain", phase_type).slowly()
    law.offer_quantiles(NULL)
