# The multinomial law. These kernels write exactly n rows of k = job.table_size counts.
#   splitting: see splitting.pxd.
#   counting: one weighted choice per trial.
from libc.stdint cimport int64_t, uint64_t

from randlab._native.core.job cimport (
    CHUNK, RUNNING, Job, Kernel, Parameter, Predicate, borrow, made_progress, run,
)
from randlab._native.core.law cimport COUNT, MOST_TERMS, Declaration
from randlab._native.core.parameters cimport at, derive2, word_of
from randlab._native.core.source cimport reserve
from randlab._native.counts.binomial cimport Binomial, binomials
from randlab._native.multivariate.splitting cimport Node, Split, build_tree, clear_rows, split_down
from randlab._native.sequences.choice cimport cheaper_choice
from randlab._native.simd.vectors cimport (
    LANES, as_words, choose_words, less, load_words, minimum, store_words, vf, vu,
)

cdef struct Multinomial:
    Parameter trials
    Parameter row  # of `job.table`, which holds the probabilities
    Parameter most_trials  # of any row


cdef inline vf _lesser_share(vf left, vf right) noexcept nogil:
    return minimum(left, right) / (left + right)


cdef inline void binomial_split(Job* job, const Split* p, double* out, Py_ssize_t n) noexcept nogil:
    """Count the less likely side, whose chance does not round to 1."""
    cdef Binomial q = Binomial(
        trials=p.count, chance=derive2(job, _lesser_share, p.left, p.right, n)
    )
    cdef Py_ssize_t i
    cdef vu x
    binomials(job, &q, out, n)
    for i from 0 <= i < n by LANES:
        x = load_words(out + i)
        x = choose_words(less(at(p.right, i), at(p.left, i)), as_words(at(p.count, i)) - x, x)
        store_words(out + i, x)


cdef inline void by_splitting(
    Job* job, const Multinomial* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i, k = job.table_size
    cdef bint shared = p.row.mask == 0, built = job.memory != NULL
    if not built and not reserve(job, 2 * k * (1 if shared else n)):  # no later n is larger
        return
    for i in range(n if not shared else not built):
        build_tree(job.table + word_of(p.row, i) * k, k, False, <Node*>job.memory + i * k)
    split_down(job, <Kernel>binomial_split, p.trials, <Node*>job.memory, shared, <int64_t*>out, n)


cdef inline bint shares_one_row(const Multinomial* p, Py_ssize_t i) noexcept nogil:
    return word_of(p.row, i) == 0 and word_of(p.trials, i) <= MOST_TERMS


cdef inline void by_counting(
    Job* job, const Multinomial* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef uint64_t* drawn = <uint64_t*>borrow(job, CHUNK)
    cdef double draws = <double>job.total * word_of(p.most_trials, 0)
    cdef Kernel kernel = cheaper_choice(draws, job.table_size)
    cdef int64_t* row = <int64_t*>out
    cdef Py_ssize_t i, j, trials, count, used = 0, ready = 0, to_draw = 0
    clear_rows(job, out, n)
    for i in range(n):
        to_draw += word_of(p.trials, i)
    for i in range(n):
        trials = word_of(p.trials, i)
        while trials > 0:
            if used == ready:
                used, ready = 0, min(CHUNK, to_draw)
                to_draw -= ready
                run(job, kernel, NULL, <double*>drawn, ready)
                made_progress(job)
                if job.status != RUNNING:
                    return
            count = min(trials, ready - used)
            for j in range(used, used + count):
                row[drawn[j]] += 1
            used += count
            trials -= count
        row += job.table_size


cdef inline declare():
    law = Declaration("multinomial", univariate=False, discrete=True, n=COUNT)
    law.offer("splitting", <Kernel>by_splitting)
    law.offer("counting", <Kernel>by_counting).slowly().provided(
        <Predicate>shares_one_row, "one vector of pvals and n <= 1e6"
    )
