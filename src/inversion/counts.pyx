"""The exact quantile of a discrete law, and its cdf for a guide table."""
cimport numpy as cnp
from libc.math cimport sqrt
from libc.stdint cimport int64_t
from libc.stdlib cimport free
from libc.string cimport memcpy

from randlab._native.core.arrays cimport doubles_of, new_doubles
from randlab._native.core.job cimport OUT_OF_MEMORY, Parameter, borrow
from randlab._native.core.law cimport MAX_PARAMETERS, Declaration
from randlab._native.core.parameters cimport integer
from randlab._native.core.source cimport LEAST_UNIFORM, count_work, fail
from randlab._native.inversion.exact_sums cimport UNDECIDED, by_expansion, by_search, exact_cdf
from randlab._native.inversion.levels cimport SOLVING_WORK, draw_levels
from randlab._native.inversion.long_tails cimport long_cdf, long_quantile

cdef enum:
    DRAWS_PER_FORMULA = 4  # a cdf from a formula costs about as much as a quantile
    LONGEST_FORMULA_TABLE = 1 << 16  # 40 ms to build, at most

# The sums have about this many terms to a standard deviation, and take 15 ms at the widest.
cdef double TERMS_PER_DEVIATION = 26.0, LARGEST_SUMMED_VARIANCE = 1e8


cdef Way way_of(const ExactSums* law) noexcept nogil:
    return SUMS if law.variance <= LARGEST_SUMMED_VARIANCE else EXPANSION


cdef int64_t by_exact_sums(const ExactSums* law, double u) noexcept nogil:
    """UNDECIDED if memory ran out."""
    cdef int64_t first
    cdef Py_ssize_t size, i = 0
    cdef double* cdf = exact_cdf(law, &first, &size)
    if cdf == NULL:
        return UNDECIDED
    while i < size - 1 and cdf[i] < u:
        i += 1
    free(cdf)
    return first + i


cdef int64_t quantile(const CountLaw* law, double u) noexcept nogil:
    cdef int64_t k = by_expansion(&law.sums, u, law.way == EXPANSION)
    if k != UNDECIDED:
        return k
    if law.way == FORMULA:
        return long_quantile(&law.formula, u)
    if law.sums.variance == 0:
        return law.sums.centre
    k = by_search(&law.sums, u)
    return k if k != UNDECIDED else by_exact_sums(&law.sums, u)


cdef void settle_counts(
    Job* job, DescribeCount describe, const void* p, size_t size, const double* u, double* out,
    Py_ssize_t n,
) noexcept nogil:
    """Replace each count that is UNDECIDED by the least one whose cdf reaches its level."""
    cdef Cell cells[MAX_PARAMETERS]
    cdef CountLaw law
    cdef Py_ssize_t i, settled = 0
    cdef size_t k
    cdef bint changed
    for i in range(n):
        if (<int64_t*>out)[i] != UNDECIDED:
            continue
        changed = settled == 0
        for k in range(size // sizeof(Parameter)):
            changed = changed or cells[k].whole != integer((<const Parameter*>p)[k], i)
            cells[k].whole = integer((<const Parameter*>p)[k], i)
        if changed:
            describe(&law, cells)
        (<int64_t*>out)[i] = quantile(&law, max(u[i], LEAST_UNIFORM))
        settled += 1
        if (<int64_t*>out)[i] == UNDECIDED:
            fail(job, OUT_OF_MEMORY)
    count_work(job, settled * SOLVING_WORK)


cdef void invert_counts(
    Job* job, DescribeCount describe, const void* p, size_t size, double* out, Py_ssize_t n
) noexcept nogil:
    """A kernel for a struct of parameters."""
    cdef double* u = borrow(job, n)
    cdef Py_ssize_t i
    draw_levels(job, u, n)
    for i in range(n):
        (<int64_t*>out)[i] = UNDECIDED
    settle_counts(job, describe, p, size, u, out, n)


cdef tuple summed_table(const ExactSums* law):
    cdef int64_t first
    cdef Py_ssize_t size
    cdef double* sums
    with nogil:
        sums = exact_cdf(law, &first, &size)
    if sums == NULL:
        raise MemoryError
    try:
        cdf = new_doubles(size)
        memcpy(doubles_of(cdf), sums, size * sizeof(double))
    finally:
        free(sums)
    return cdf, first, 0.0, 1.0


cdef tuple formula_table(const LongLaw* law, Py_ssize_t most):
    """At most `most` counts about the median, and a closing 1."""
    cdef int64_t least = long_quantile(law, LEAST_UNIFORM)
    cdef int64_t first = max(least, long_quantile(law, 0.5) - most // 2)
    cdef Py_ssize_t i, size = min(long_quantile(law, 1 - 2.0 ** -53) - first, most - 1) + 1
    cdef cnp.ndarray table = new_doubles(size + 1)
    cdef double* cdf = doubles_of(table)
    with nogil:
        for i in range(size):
            cdf[i] = long_cdf(law, first + i)
    cdf[size] = 1.0
    return table, first, 0.0 if first == least else long_cdf(law, first - 1), cdf[size - 1]


def tabulate(Declaration declared not None, tuple parameters, int64_t draws, bint exactly=False):
    """The cdf of one law, if a table pays for so many draws, and otherwise None.

    The result is (cdf, first count, low, high). The table serves low < u <= high, and also u = 0
    if low is 0. With `exactly`, only sums that are right to the last bit will do.
    """
    cdef Cell p[MAX_PARAMETERS]
    cdef CountLaw law
    cdef int k
    if declared.describe_count == NULL:
        return None
    for k, allowed in enumerate(declared.ranges):
        p[k] = Cell(whole=parameters[k]) if allowed.integer else Cell(real=parameters[k])
    (<DescribeCount>declared.describe_count)(&law, p)
    if law.way == FORMULA:
        return None if exactly else formula_table(
            &law.formula, max(1, min(draws // DRAWS_PER_FORMULA, LONGEST_FORMULA_TABLE))
        )
    if law.sums.variance == 0:
        return [1.0], law.sums.centre, 0.0, 1.0
    if law.way == SUMS and TERMS_PER_DEVIATION * sqrt(law.sums.variance) <= draws:
        return summed_table(&law.sums)
    return None
