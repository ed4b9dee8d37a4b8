from libc.stdint cimport int64_t

from randlab._native.core.job cimport Job
from randlab._native.core.parameters cimport all_scalar

cdef enum:
    DRAWS_PER_ENTRY = 4  # from which building an alias table pays
    FEWEST_TABLE_DRAWS = 200  # under this, even the allocation of a table costs too much
    LARGEST_TABLE = 1 << 16  # entries; a larger one falls out of the cache

# f(k + 1) / f(k) = (a + da k) (b + db k) / ((k + 1) (c + dc k)). That ratio must either fall
# with k, or rise towards `limit` < 1.
cdef struct Recurrence:
    double a, da, b, db, c, dc, limit
    double centre, variance  # rough values will do

cdef void keep_alias_table(
    Job* job, const double* weights, Py_ssize_t size, int64_t first
) noexcept nogil
cdef bint draw_kept(Job* job, double* out, Py_ssize_t n) noexcept nogil
cdef bint draw_tabulated(
    Job* job, Recurrence law, int64_t origin, Py_ssize_t budget, double* out, Py_ssize_t n
) noexcept nogil


cdef inline Py_ssize_t table_budget(const Job* job, const void* p, size_t size) noexcept nogil:
    """How many entries the call can afford."""
    if job.total < FEWEST_TABLE_DRAWS or not all_scalar(p, size):
        return 0
    return min(job.total // DRAWS_PER_ENTRY, LARGEST_TABLE)
