# The multivariate hypergeometric law. `job.table` holds the number of balls of each colour, and
# these kernels write exactly n rows of k = job.table_size counts.
#   marginals: see splitting.pxd.
#   count: balls are taken one at a time: those of the sample, or the rest if fewer.
from libc.stdint cimport int64_t

from randlab._native.core.job cimport CHECK_INTERVAL, CHUNK, RUNNING, Job, Kernel, Parameter, Words
from randlab._native.core.law cimport Declaration
from randlab._native.core.parameters cimport word_of
from randlab._native.core.source cimport count_work, reserve
from randlab._native.counts.hypergeometric cimport hypergeometrics
from randlab._native.multivariate.splitting cimport Node, build_tree, clear_rows, split_down
from randlab._native.sequences.bounded cimport draw_partners

cdef struct Sample:
    Parameter size, balls


cdef inline void by_marginals(Job* job, const Sample* p, double* out, Py_ssize_t n) noexcept nogil:
    if job.memory == NULL:
        if not reserve(job, 2 * job.table_size):
            return
        build_tree(job.table, job.table_size, True, <Node*>job.memory)
    split_down(job, <Kernel>hypergeometrics, p.size, <Node*>job.memory, True, <int64_t*>out, n)


cdef inline void fill_urn(Job* job, int64_t* urn) noexcept nogil:
    cdef Py_ssize_t i, colour, left, count
    for colour in range(job.table_size):
        left = (<const int64_t*>job.table)[colour]
        while left > 0 and job.status == RUNNING:
            count = min(left, CHECK_INTERVAL)
            for i in range(count):
                urn[i] = colour
            count_work(job, count)
            urn += count
            left -= count


cdef inline void by_count(Job* job, const Sample* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Words partners
    cdef Py_ssize_t i, j, done, count, group, k = job.table_size
    cdef int64_t balls = word_of(p.balls, 0), nsample = word_of(p.size, 0), colour
    cdef int64_t taken = min(nsample, balls - nsample)
    cdef int64_t* row = <int64_t*>out
    if job.memory == NULL and taken > 0 and reserve(job, balls):
        fill_urn(job, <int64_t*>job.memory)
    cdef int64_t* urn = <int64_t*>job.memory
    clear_rows(job, out, n)
    while taken > 0 and row < <int64_t*>out + n * k:
        group = min((<int64_t*>out + n * k - row) // k, max(1, CHUNK // taken))
        done = 0
        while done < taken and job.status == RUNNING:
            count = min(CHUNK, taken - done)
            draw_partners(job, balls - 1 - done, -1, count, group, partners)
            for i in range(group):
                for j in range(count):
                    colour = urn[partners[i * count + j]]
                    urn[partners[i * count + j]] = urn[balls - 1 - done - j]
                    urn[balls - 1 - done - j] = colour
                    row[i * k + colour] += 1
            done += count
        row += group * k
    if taken < nsample:
        row = <int64_t*>out
        for i in range(n):
            for j in range(k):
                row[i * k + j] = (<const int64_t*>job.table)[j] - row[i * k + j]


cdef inline declare():
    law = Declaration("multivariate_hypergeometric", univariate=False, discrete=True)
    law.offer("marginals", <Kernel>by_marginals)
    law.offer("count", <Kernel>by_count).slowly()
