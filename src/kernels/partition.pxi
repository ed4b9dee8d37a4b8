# Sharing a count among k = job.table_size categories. These kernels write exactly n rows of k.
#
# The general way halves the categories again and again, with one binomial or hypergeometric per
# split. All splits of one depth are independent, so even a single row fills the vectors.

# Node j, for 0 < j < k, splits categories [j - w, j + w) at j, where w is the lowest bit of j.
cdef struct Node:
    double left, right  # the weights on each side; int64 bits for an urn

cdef struct Splits:
    Doubles left, right, counts
    int64_t* cells[CHUNK]


cdef void clear_rows(Job* job, void* out, Py_ssize_t n) noexcept nogil:
    memset(out, 0, 8 * n * job.table_size)
    count_work(job, n * job.table_size)


cdef void build_tree(const double* weights, Py_ssize_t k, bint whole, Node* tree) noexcept nogil:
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


cdef void run_splits(
    Job* job, Kernel split, Splits* splits, Py_ssize_t n, Py_ssize_t width
) noexcept nogil:
    cdef Words taken
    cdef Parameter p[3]
    cdef Py_ssize_t i
    if n == 0:
        return
    p[0], p[1], p[2] = varying(splits.left), varying(splits.right), varying(splits.counts)
    for i in range(3):
        p[i].mask = -1 if n > 1 else 0
        store_words(<double*>p[i].values + n, splat_word(word_of(p[i], 0)))
    split(job, p, <double*>taken, n)
    for i in range(n if job.status == RUNNING else 0):
        splits.cells[i][0] = taken[i]
        splits.cells[i][width] = (<uint64_t*>splits.counts)[i] - taken[i]
    made_progress(job)


cdef void split_down(
    Job* job, Kernel split, Parameter totals, const Node* trees, bint shared, int64_t* out,
    Py_ssize_t n,
) noexcept nogil:
    """`split` takes p = (left, right, count) and gives the left share. Trees are one per row."""
    cdef Splits splits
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
                splits.left[m], splits.right[m], splits.cells[m] = node.left, node.right, cell
                (<int64_t*>splits.counts)[m] = cell[0]
                m += 1
                if m == CHUNK:
                    run_splits(job, split, &splits, m, width)
                    m = 0
            j += 2 * width
        run_splits(job, split, &splits, m, width)
        m = 0
        width >>= 1


cdef inline vf _lesser_share(vf left, vf right, vf b) noexcept nogil:
    return minimum(left, right) / (left + right)


cdef void binomial_split(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """Count the less likely side, whose chance does not round to 1."""
    cdef Doubles chances
    cdef Parameter q[2]
    cdef Py_ssize_t i = 0
    cdef vu x
    q[0], q[1] = p[2], derive(_lesser_share, p[0], p[1], ZERO, chances, n)
    binomials(job, q, out, n)
    while i < n:
        x = load_words(out + i)
        x = choose_words(less(at(p[1], i), at(p[0], i)), as_words(at(p[2], i)) - x, x)
        store_words(out + i, x)
        i += LANES


cdef api void multinomial_splitting(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (trials, row of `job.table` that holds the probabilities)"""
    cdef Py_ssize_t i, k = job.table_size
    cdef bint shared = p[1].mask == 0, built = job.memory != NULL
    if not built and not reserve(job, 2 * k * (1 if shared else n)):  # no later n is larger
        return
    for i in range(n if not shared else not built):
        build_tree(job.table + word_of(p[1], i) * k, k, False, <Node*>job.memory + i * k)
    split_down(job, binomial_split, p[0], <Node*>job.memory, shared, <int64_t*>out, n)


cdef api void multinomial_counting(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (trials, 0, the most trials of any row). One weighted choice per trial."""
    cdef Words drawn
    cdef Kernel kernel = cheaper_choice(<double>job.total * word_of(p[2], 0), job.table_size)
    cdef int64_t* row = <int64_t*>out
    cdef Py_ssize_t i, j, trials, run, used = 0, ready = 0, to_draw = 0
    clear_rows(job, out, n)
    for i in range(n):
        to_draw += word_of(p[0], i)
    for i in range(n):
        trials = word_of(p[0], i)
        while trials > 0:
            if used == ready:
                used, ready = 0, min(CHUNK, to_draw)
                to_draw -= ready
                kernel(job, NULL, <double*>drawn, ready)
                made_progress(job)
                if job.status != RUNNING:
                    return
            run = min(trials, ready - used)
            for j in range(used, used + run):
                row[drawn[j]] += 1
            used += run
            trials -= run
        row += job.table_size


cdef api void urn_marginals(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (nsample, the number of balls), and `job.table` holds the number of each colour."""
    if job.memory == NULL:
        if not reserve(job, 2 * job.table_size):
            return
        build_tree(job.table, job.table_size, True, <Node*>job.memory)
    split_down(job, hypergeometrics, p[0], <Node*>job.memory, True, <int64_t*>out, n)


cdef void fill_urn(Job* job, int64_t* urn) noexcept nogil:
    cdef Py_ssize_t i, colour, left, run
    for colour in range(job.table_size):
        left = (<const int64_t*>job.table)[colour]
        while left > 0 and job.status == RUNNING:
            run = min(left, CHECK_INTERVAL)
            for i in range(run):
                urn[i] = colour
            count_work(job, run)
            urn += run
            left -= run


cdef api void urn_count(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """As above, by taking balls one at a time: those of the sample, or the rest if fewer."""
    cdef Words partners
    cdef Py_ssize_t i, j, done, count, group, k = job.table_size
    cdef int64_t balls = word_of(p[1], 0), nsample = word_of(p[0], 0), colour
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
