"""The cells that a quantile table has built so far.

With q = min(u, 1 - u), the side, the exponent of q and the top bits of its mantissa name a cell.
A cell that fails its check has two halves, and so on. What becomes of a cell depends only on the
law and on the cell's place, never on the order of building.

A tree never changes once others can see it: building makes a new one. So there is no lock to wait
for, or to be left held by a fork, and readers need not hold the GIL.
"""

cimport cython
cimport numpy as cnp
from libc.math cimport INFINITY, NAN, ldexp
from libc.stdint cimport uint64_t, uintptr_t
from libc.stdlib cimport free, malloc
from libc.string cimport memcpy

from randlab._native.core.arrays cimport doubles_of, new_doubles
from randlab._native.inversion.arrays cimport call_side
from randlab._native.inversion.cell cimport (
    BITS_OF_HALF, DEGREE, MANTISSA_BITS, POINTS, Fit, fit_cell, place_points,
)

cdef enum:
    FREE_SPLITS = 2  # before halving has to show that it helps
    MOST_SPLITS = 24  # a kink in the density needs about 18

# Halving helps if it confines the error to one half, or keeps it under a ceiling that falls by this
# factor each time. At a gap the error falls by 1/2 and at a kink by 1/4, but noise does not fall.
cdef double CEILING_FALL = 0.6
# The error at a kink varies with the kink's place in the cell. So the ceiling starts with headroom,
# unless the error is small enough to be rounding noise.
cdef double HEADROOM = 8.0, MOST_NOISE = 64.0

cdef struct Task:
    TableCell* cell
    double start, width, ceiling
    int depth
    bint upper
    Fit fit
    double x[POINTS]


cdef TableCell* aligned(cnp.ndarray memory) noexcept:
    cdef uintptr_t spare = sizeof(TableCell) - 1
    return <TableCell*>((<uintptr_t>cnp.PyArray_DATA(memory) + spare) & ~spare)


cdef cnp.ndarray extended(const TableCell* old, Py_ssize_t old_count, Py_ssize_t count):
    """Memory for `count` cells: the old ones, and then unbuilt ones."""
    cdef cnp.ndarray memory = new_doubles((count + 1) * NODES)
    cdef TableCell* cells = aligned(memory)
    cdef TableCell unbuilt
    cdef Py_ssize_t i
    unbuilt.note = Note(NAN, UNBUILT, 0, 0, 0.0, 0.0, 0.0, 0.0, 0.0)
    if old_count:
        memcpy(cells, old, old_count * sizeof(TableCell))
    for i in range(old_count, count):
        cells[i] = unbuilt
    return memory


cdef inline uint64_t floats_below_half(double q) noexcept nogil:
    cdef uint64_t bits
    memcpy(&bits, &q, sizeof(double))
    return BITS_OF_HALF - bits


cdef inline Py_ssize_t top_count(int octaves, int cell_bits) noexcept nogil:
    """One more pair of cells than the octaves hold: it stands for all that lie further out."""
    return 2 * ((<Py_ssize_t>octaves << cell_bits) + 1)


cdef void fetch_quantiles(Task* tasks, Py_ssize_t count, sides) except *:
    """Fill in x, by one call for each side. Both sides take the median from the lower one."""
    cdef cnp.ndarray levels
    cdef double q[POINTS]
    cdef double* cursor
    cdef Py_ssize_t i, n
    cdef int j, side
    for side in range(2):
        levels = new_doubles(count * POINTS)
        cursor, n = doubles_of(levels), 0
        for i in range(count):
            place_points(tasks[i].start, tasks[i].width, q)
            for j in range(POINTS):
                if side == (tasks[i].upper and q[j] < 0.5):
                    cursor[n] = q[j]
                    n += 1
        if n == 0:
            continue
        levels = call_side(sides[side], levels[:n])
        cursor, n = doubles_of(levels), 0
        for i in range(count):
            place_points(tasks[i].start, tasks[i].width, q)
            for j in range(POINTS):
                if side == (tasks[i].upper and q[j] < 0.5):
                    tasks[i].x[j] = cursor[n]
                    n += 1


cdef void note_failure(Task* task, bint sibling_passed) noexcept:
    cdef double excess = task.fit.excess
    cdef double ceiling = excess * (HEADROOM if excess > MOST_NOISE else 1)
    cdef bint helps = sibling_passed or excess < task.ceiling
    if not sibling_passed:
        ceiling = min(ceiling, task.ceiling)
    cdef bint splits = task.depth < FREE_SPLITS or (helps and task.depth < MOST_SPLITS)
    cdef double first = task.x[0], last = task.x[DEGREE]
    task.cell.note = Note(
        NAN, FAILED if splits else EXACT, task.depth, 0, task.start, task.width,
        CEILING_FALL * ceiling, min(first, last), max(first, last),
    )


@cython.final
cdef class Tree:
    def __cinit__(self, int cell_bits, int octaves=0, Tree old=None, Py_ssize_t more_halves=0):
        cdef Py_ssize_t count = top_count(octaves, cell_bits)
        self.cell_bits, self.octaves = cell_bits, octaves
        if old is None:
            self.top_memory = extended(NULL, 0, count)
        else:
            self.top_memory = extended(old.top, top_count(old.octaves, cell_bits), count)
            self.half_count = old.half_count
            self.halves_memory = extended(old.halves, old.half_count, old.half_count + more_halves)
            self.halves = aligned(self.halves_memory)
            self.probability_error, self.exact_share = old.probability_error, old.exact_share
        self.top = aligned(self.top_memory)

    @property
    def nbytes(self):
        return (top_count(self.octaves, self.cell_bits) + self.half_count) * sizeof(TableCell)

    cdef TableCell* find(self, double q, bint upper, double* t) noexcept nogil:
        """The smallest cell that holds 0 < q <= 1/2, and the place t of q in it."""
        cdef int shift = MANTISSA_BITS - self.cell_bits
        cdef uint64_t rank = floats_below_half(q), size = <uint64_t>1 << shift
        cdef Py_ssize_t pair = min(rank >> shift, <uint64_t>self.octaves << self.cell_bits)
        cdef TableCell* cell = self.top + 2 * pair + upper
        cdef bint second
        t[0] = 1.0 - <double><long long>(rank & (size - 1)) / <double><long long>size
        while kind_of(cell) == SPLIT:
            second = t[0] > 0.5
            cell = self.halves + cell.note.first_half + second
            t[0] = 2 * t[0] - second
        return cell

    cdef cnp.ndarray due(self, int octaves, int depth):
        """A level, as `grown` takes them, for each cell of this depth that is yet to be built."""
        cdef Py_ssize_t i, count = 1 << self.cell_bits
        cdef double q, t
        cdef list levels = []
        for i in range(2 * octaves * count):
            q = ldexp(0.5 - 0.25 * (i // 2 % count) / count, -(i // 2 // count))
            if kind_of(self.find(q, i % 2, &t)) == UNBUILT:
                levels.append(-q if i % 2 else q)
            elif depth:
                list_failures(self, self.top + i, -1.0 if i % 2 else 1.0, depth, levels)
        return cnp.PyArray_FROMANY(levels, cnp.NPY_FLOAT64, 1, 1, cnp.NPY_ARRAY_IN_ARRAY)

    cdef Tree grown(self, const double* levels, Py_ssize_t n, sides, const Tolerance* tolerance):
        """A tree with one more step taken for each level: q on the lower side, -q on the upper."""
        cdef Py_ssize_t i, count, failed = 0, most
        cdef int octaves = self.octaves
        cdef double t
        for i in range(n):
            octaves = max(octaves, <int>(floats_below_half(abs(levels[i])) >> MANTISSA_BITS) + 1)
            failed += kind_of(self.find(abs(levels[i]), levels[i] < 0, &t)) == FAILED
        most = top_count(octaves, self.cell_bits)
        failed = min(failed, most + self.half_count)
        cdef Tree new = Tree(self.cell_bits, octaves, self, 2 * failed)
        cdef Task* tasks = <Task*>malloc((min(n, most) + 2 * failed) * sizeof(Task))
        if tasks == NULL:
            raise MemoryError
        try:
            count = plan(new, levels, n, tasks)
            fetch_quantiles(tasks, count, sides)
            fit_all(new, tasks, count, tolerance)
        finally:
            free(tasks)
        return new


cdef void list_failures(Tree tree, TableCell* cell, double sign, int depth, list levels) except *:
    if kind_of(cell) == FAILED and cell.note.depth < depth:
        levels.append(sign * (cell.note.start + cell.note.width))
    elif kind_of(cell) == SPLIT:
        list_failures(tree, tree.halves + cell.note.first_half, sign, depth, levels)
        list_failures(tree, tree.halves + cell.note.first_half + 1, sign, depth, levels)


cdef Py_ssize_t plan(Tree tree, const double* levels, Py_ssize_t n, Task* tasks) noexcept:
    """List each cell to fit once; halves come in pairs. Until then it counts as EXACT."""
    cdef Py_ssize_t i, count = 0
    cdef double t, q, width
    cdef TableCell* cell
    cdef Task* task
    cdef int half
    for i in range(n):
        q = abs(levels[i])
        cell = tree.find(q, levels[i] < 0, &t)
        if kind_of(cell) == UNBUILT:
            width = ldexp(0.25, -<int>(floats_below_half(q) >> MANTISSA_BITS) - tree.cell_bits)
            task, count = tasks + count, count + 1
            task.cell, task.upper, task.depth = cell, levels[i] < 0, 0
            task.start, task.width, task.ceiling = q - t * width, width, INFINITY
            cell.note.kind = EXACT
        elif kind_of(cell) == FAILED:
            cell.note.kind, cell.note.first_half = SPLIT, tree.half_count
            for half in range(2):
                task, count = tasks + count, count + 1
                task.cell, task.upper = tree.halves + tree.half_count, levels[i] < 0
                task.depth, task.ceiling = cell.note.depth + 1, cell.note.ceiling
                task.width = cell.note.width / 2
                task.start = cell.note.start + half * task.width
                task.cell.note.kind = EXACT
                tree.half_count += 1
    return count


cdef void fit_all(Tree tree, Task* tasks, Py_ssize_t count, const Tolerance* tolerance) noexcept:
    cdef Py_ssize_t i
    cdef Task* task
    cdef Task* sibling
    for i in range(count):
        task = tasks + i
        task.fit = fit_cell(task.x, task.start, task.width, tolerance, task.cell.c)
    for i in range(count):
        task = tasks + i
        if task.fit.passed:
            tree.probability_error = max(tree.probability_error, task.fit.probability_error)
            continue
        sibling = task
        if task.depth:
            sibling = task - 1 if (task.cell - tree.halves) % 2 else task + 1
        note_failure(task, sibling.fit.passed)
        if task.cell.note.kind == EXACT:
            tree.exact_share += task.width
