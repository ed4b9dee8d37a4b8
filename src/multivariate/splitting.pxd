# Sharing a count among k = job.table_size categories, by halving them again and again, with one
# binomial or hypergeometric per split. All splits of one depth are independent, so even a single
# row fills the vectors.
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memset

from randlab._native.core.alias cimport alias_slots
from randlab._native.core.job cimport (
    CHUNK, RUNNING, Job, Kernel, Parameter, borrow, made_progress, run,
)
from randlab._native.core.parameters cimport word_of
from randlab._native.core.source cimport count_work
from randlab._native.simd.vectors cimport splat_word, store_words

# Node j, for 0 < j < k, splits categories [j - w, j + w) at j, where w is the lowest bit of j.
cdef struct Node:
    double left, right  # the weights on each side; int64 bits for an urn

# The parameters of a kernel that gives the left share of each count.
cdef struct Split:
    Parameter left, right, count

# Up to a chunk of splits that wait to be drawn, and where the left share of each goes.
cdef struct Waiting:
    double* left
    double* right
    uint64_t* counts
    int64_t** cells


cdef inline void clear_rows(Job* job, void* out, Py_ssize_t n) noexcept nogil:
    memset(out, 0, 8 * n * job.table_size)
    count_work(job, n * job.table_size)


cdef inline void build_tree(
    const double* weights, Py_ssize_t k, bint whole, Node* tree
) noexcept nogil:
    cdef Py_ssize_t j, width = 1
    cdef Node* first
    for j in range(k):
        tree[j].right = weights[j]
    while width < k:
        j = width
        while j < k:
            first = tree + (j - width)
            tree[j].left = first.right
            if whole:
                (<int64_t*>&first.right)[0] += (<int64_t*>&tree[j].right)[0]
            else:
                first.right += tree[j].right
            j += 2 * width
        width *= 2


cdef inline Parameter gathered(double* values, Py_ssize_t n) noexcept nogil:
    store_words(values + n, splat_word((<uint64_t*>values)[0]))
    return Parameter(values, -1 if n > 1 else 0)


cdef inline void run_splits(
    Job* job, Kernel split, const Waiting* waiting, Py_ssize_t n, Py_ssize_t width
) noexcept nogil:
    cdef Py_ssize_t i
    if n == 0:
        return
    cdef uint64_t* taken = <uint64_t*>borrow(job, n)
    cdef Split p = Split(
        left=gathered(waiting.left, n), right=gathered(waiting.right, n),
        count=gathered(<double*>waiting.counts, n),
    )
    run(job, split, &p, <double*>taken, n)
    for i in range(n if job.status == RUNNING else 0):
        waiting.cells[i][0] = taken[i]
        waiting.cells[i][width] = waiting.counts[i] - taken[i]
    made_progress(job)
    job.scratch = <double*>taken


cdef inline void split_down(
    Job* job, Kernel split, Parameter totals, const Node* trees, bint shared, int64_t* out,
    Py_ssize_t n,
) noexcept nogil:
    """Writes exactly n rows. Each has a tree of its own, unless one is `shared`."""
    cdef Waiting waiting = Waiting(
        left=borrow(job, CHUNK), right=borrow(job, CHUNK), counts=<uint64_t*>borrow(job, CHUNK),
        cells=<int64_t**>borrow(job, CHUNK),
    )
    cdef Py_ssize_t i, j, m = 0, k = job.table_size, width = alias_slots(k) >> 1
    cdef const Node* node
    cdef int64_t* cell
    clear_rows(job, out, n)
    for i in range(n):
        out[i * k] = word_of(totals, i)
    while width > 0:
        j = width
        while j < k and job.status == RUNNING:
            for i in range(n):
                cell, node = out + (i * k + j - width), trees + (j if shared else i * k + j)
                if cell[0] == 0:
                    continue
                waiting.left[m], waiting.right[m] = node.left, node.right
                waiting.cells[m], waiting.counts[m] = cell, cell[0]
                m += 1
                if m == CHUNK:
                    run_splits(job, split, &waiting, m, width)
                    m = 0
            j += 2 * width
        run_splits(job, split, &waiting, m, width)
        m = 0
        width >>= 1
