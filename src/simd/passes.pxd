# A formula on every value of a padded array.
from randlab._native.simd.vectors cimport LANES, load, store, vf

ctypedef vf (*Unary)(vf x) noexcept nogil


cdef inline void map_long(Unary formula, const double* x, double* y, Py_ssize_t n) noexcept nogil:
    """y = formula(x), for a long chain of operations with no branch.

    Four at once keep the CPU busy. They are written out, since GCC leaves a long loop rolled.
    """
    cdef Py_ssize_t i
    cdef vf a, b, c, d
    while n > 3 * LANES:
        a, b = formula(load(x)), formula(load(x + LANES))
        c, d = formula(load(x + 2 * LANES)), formula(load(x + 3 * LANES))
        store(y, a)
        store(y + LANES, b)
        store(y + 2 * LANES, c)
        store(y + 3 * LANES, d)
        x, y, n = x + 4 * LANES, y + 4 * LANES, n - 4 * LANES
    for i from 0 <= i < n by LANES:
        store(y + i, formula(load(x + i)))
