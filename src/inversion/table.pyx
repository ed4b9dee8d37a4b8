"""A table of any quantile function, which needs no search."""

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.math cimport ilogb, ldexp
from libc.stdint cimport int32_t
from libc.stdlib cimport free, malloc

from randlab._native.core.arrays cimport doubles_of, new_doubles
from randlab._native.inversion.arrays cimport FEWEST_WITHOUT_GIL, call_side, writable
from randlab._native.inversion.cell cimport Tolerance, polynomial
from randlab._native.inversion.polynomials cimport evaluate
from randlab._native.inversion.tree cimport EXACT, FITTED, OCTAVES, TableCell, Tree, kind_of
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    BLOCK = 1 << 16  # values whose missing cells are built together
    SPARE_OCTAVES = 2  # beyond the least q that is likely among the values so far
    MOST_CELL_BITS = 8

cdef double END_OF_CELLS = ldexp(0.5, -OCTAVES)


cdef inline double tail_of(double u, double least) noexcept nogil:
    cdef double q = min(u, 1.0 - u)
    return q if q > least else least


cdef Py_ssize_t descend(
    Tree tree, double least, double* u, int32_t* missed, Py_ssize_t m, bint* incomplete
) noexcept nogil:
    """Serve the listed values that lie in fitted halves, and keep the others on the list."""
    cdef Py_ssize_t i, left = 0
    cdef double q, t
    cdef TableCell* cell
    incomplete[0] = False
    for i in range(m):
        q = tail_of(u[missed[i]], least)
        if q > END_OF_CELLS:
            cell = tree.find(q, u[missed[i]] > 0.5, &t)
            if kind_of(cell) == FITTED:
                u[missed[i]] = polynomial(cell.c, t)
                continue
            incomplete[0] |= kind_of(cell) != EXACT
        missed[left] = missed[i]
        left += 1
    return left


@cython.final
cdef class QuantileTable:
    """Piecewise polynomials through exact quantiles, built on first use.

    Parameters
    ----------
    lower, upper : callable
        The quantiles at u = q and at u = 1 - q, for a flat array of q in [0, 1/2]. Each value
        must depend on its own q alone, bit for bit.
    relative, scale, of_tail, probability : float
        A cell passes if its error is at most ``relative * max(abs(x), scale)``, or amounts to
        moving u by at most ``of_tail * q`` or `probability`. A cell that fails is halved, or left
        to `lower` and `upper`.
    cell_bits : int
        Each octave of q has ``2**cell_bits`` cells. One more bit divides the error by 256.
    """

    cdef tuple sides
    cdef Tolerance tolerance
    cdef Tree tree
    cdef double served  # values so far
    cdef int prepared  # octaves

    def __cinit__(
        self, lower, upper, double relative=2.0 ** -43, double scale=0.0,
        double of_tail=2.0 ** -49, double probability=0.0, int cell_bits=4,
    ):
        if not 0 <= cell_bits <= MOST_CELL_BITS:
            raise ValueError(f"cell_bits must be from 0 to {MOST_CELL_BITS}, not {cell_bits}")
        self.sides = (lower, upper)
        self.tolerance = Tolerance(relative, scale, of_tail, probability)
        self.tree = Tree(cell_bits)

    cdef Tree latest(self):
        """Without the GIL, another thread could free it between the load and the new reference."""
        with cython.critical_section(self):
            return self.tree

    cdef int replace(self, Tree tree) except -1:
        with cython.critical_section(self):
            self.tree = tree
        return 0

    def __reduce__(self):
        cdef Tolerance* bound = &self.tolerance
        bounds = bound.relative, bound.scale, bound.of_tail, bound.probability
        return QuantileTable, (*self.sides, *bounds, self.latest().cell_bits)

    @property
    def probability_error(self):
        """The largest error in u at the check points of the cells built so far."""
        return self.latest().probability_error

    @property
    def exact_share(self):
        """The probability of the cells that have been left to `lower` and `upper` so far."""
        return self.latest().exact_share

    @property
    def nbytes(self):
        return self.latest().nbytes

    def prepare(self, int octaves, int splits=0):
        """Build each cell with q > 2**-(octaves + 1), and up to `splits` levels of its halves."""
        if not 0 <= octaves <= OCTAVES:
            raise ValueError(f"octaves must be from 0 to {OCTAVES}, not {octaves}")
        cdef Tree tree = self.latest()
        cdef cnp.ndarray levels
        cdef int depth
        for depth in range(splits + 1):
            levels = tree.due(octaves, depth)
            if len(levels):
                tree = tree.grown(doubles_of(levels), len(levels), self.sides, &self.tolerance)
        self.replace(tree)
        self.prepared = max(self.prepared, octaves)

    def invert(self, cnp.ndarray u not None, double least=0.0):
        """Replace each u in [0, 1] by its quantile, after raising min(u, 1 - u) to `least`."""
        if not 0 <= least <= 0.5:
            raise ValueError(f"least must be from 0 to 0.5, not {least}")
        cdef double* values = writable(u)
        cdef Py_ssize_t done = 0, n = cnp.PyArray_SIZE(u)
        cdef int32_t* missed = <int32_t*>malloc((min(n, BLOCK) + MOST_LANES) * sizeof(int32_t))
        if missed == NULL:
            raise MemoryError
        try:
            while done < n:
                self.invert_block(values + done, min(n - done, BLOCK), least, missed)
                done += BLOCK
                PyErr_CheckSignals()
        finally:
            free(missed)
        return u

    cdef int look_ahead(self, Py_ssize_t n) except -1:
        """Build cells before they are missed, which saves finding that out one by one.

        At first they are those that n values will hit. A table in heavy use reaches so far out
        that few calls stop to build.
        """
        cdef int octaves = ilogb(n) - self.latest().cell_bits - 2
        if self.served >= BLOCK:
            octaves = min(ilogb(self.served) + SPARE_OCTAVES, OCTAVES)
        self.served += n
        if octaves > self.prepared:
            self.prepare(octaves)
        return 0

    cdef int invert_block(self, double* u, Py_ssize_t n, double least, int32_t* missed) except -1:
        self.look_ahead(n)
        cdef Tree tree = self.latest()
        cdef double reach = max(least, ldexp(0.5, -tree.octaves))
        cdef bint incomplete
        cdef Py_ssize_t m
        if n < FEWEST_WITHOUT_GIL:
            m = evaluate(tree.top.c, tree.cell_bits, reach, u, n, missed)
            m = descend(tree, least, u, missed, m, &incomplete)
        else:
            with nogil:
                m = evaluate(tree.top.c, tree.cell_bits, reach, u, n, missed)
                m = descend(tree, least, u, missed, m, &incomplete)
        while incomplete:
            # Another thread may replace the tree meanwhile. Either tree gives the same values.
            tree = self.build(tree, least, u, missed, m)
            self.replace(tree)
            m = descend(tree, least, u, missed, m, &incomplete)
        if m:
            self.call_exact(tree, False, least, u, missed, m)
        return 0

    cdef Tree build(self, Tree tree, double least, const double* u, int32_t* missed, Py_ssize_t m):
        cdef cnp.ndarray levels = new_doubles(m)
        cdef Py_ssize_t i, count = 0
        cdef double q
        for i in range(m):
            q = tail_of(u[missed[i]], least)
            if q > END_OF_CELLS:
                doubles_of(levels)[count] = -q if u[missed[i]] > 0.5 else q
                count += 1
        return tree.grown(doubles_of(levels), count, self.sides, &self.tolerance)

    cdef int call_exact(
        self, Tree tree, bint upper, double least, double* u, int32_t* missed, Py_ssize_t m
    ) except -1:
        """Serve the listed values of the lower side, and then those of the upper."""
        cdef cnp.ndarray x = new_doubles(m)
        cdef Py_ssize_t i, count = 0, left = 0
        cdef double q, t, value
        cdef TableCell* cell
        for i in range(m):
            if (u[missed[i]] > 0.5) == upper:
                doubles_of(x)[count] = tail_of(u[missed[i]], least)
                count += 1
        x = call_side(self.sides[upper], x[:count])
        for i in range(m):
            if (u[missed[i]] > 0.5) != upper:
                missed[left] = missed[i]
                left += 1
                continue
            q, value = tail_of(u[missed[i]], least), doubles_of(x)[i - left]
            if q > END_OF_CELLS:
                cell = tree.find(q, upper, &t)
                value = cell.note.low if value < cell.note.low else value
                value = cell.note.high if value > cell.note.high else value
            u[missed[i]] = value
        return self.call_exact(tree, True, least, u, missed, left) if left and not upper else 0
