# Applying formulas to a chunk, whether its parameters are scalars or arrays.
#
# A kernel's parameters are a struct of nothing but `Parameter`s, so shared code can walk over them.
# The digit in `derive2` or `apply2` is the number of the formula's arguments.
from libc.math cimport floor
from libc.stdint cimport int64_t, uint64_t

from randlab._native.core.job cimport Job, Parameter, borrow
from randlab._native.simd.passes cimport Unary
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, lane_bits, load, splat, store, vectors, vf, vmask,
)

ctypedef vf (*Binary)(vf x, vf a) noexcept nogil
ctypedef vf (*Ternary)(vf x, vf a, vf b) noexcept nogil
ctypedef vmask (*Domain)(vf x, vf a, vf b) noexcept nogil

cdef extern from *:
    """
    CYTHON_UNUSED static const double ZEROS[8] = {0}, ONES[8] = {1, 1, 1, 1, 1, 1, 1, 1};
    #define SCALAR_ZERO ((Parameter){ZEROS, 0})
    #define SCALAR_ONE ((Parameter){ONES, 0})
    """
    const Parameter ZERO "SCALAR_ZERO"
    const Parameter ONE "SCALAR_ONE"

cdef struct LocScale:
    Parameter loc, scale


cdef inline vf at(Parameter p, Py_ssize_t i) noexcept nogil:
    """The values for outputs i, i + 1, ..."""
    return load(p.values + (i & p.mask))


cdef inline double value(Parameter p, Py_ssize_t i) noexcept nogil:
    return p.values[i & p.mask]


cdef inline int64_t integer(Parameter p, Py_ssize_t i) noexcept nogil:
    return (<const int64_t*>p.values)[i & p.mask]


cdef inline uint64_t word_of(Parameter p, Py_ssize_t i) noexcept nogil:
    return <uint64_t>integer(p, i)


cdef inline Parameter varying(const double* values) noexcept nogil:
    return Parameter(values, -1)


cdef inline Parameter constant(Job* job, double x) noexcept nogil:
    cdef double* cells = borrow(job, 1)
    store(cells, splat(x))
    return Parameter(cells, 0)


cdef inline bint is_constant(Parameter p, double x) noexcept nogil:
    return p.mask == 0 and p.values[0] == x


cdef inline bint is_whole(const Parameter* p, Py_ssize_t i) noexcept nogil:
    """A `Predicate` on the first parameter."""
    return value(p[0], i) == floor(value(p[0], i))


cdef inline bint all_scalar(const void* p, size_t size) noexcept nogil:
    """For a struct of parameters and its size."""
    cdef Py_ssize_t masks = 0
    cdef size_t k
    for k in range(size // sizeof(Parameter)):
        masks |= (<const Parameter*>p)[k].mask
    return masks == 0


cdef inline int first_lanes(Py_ssize_t n) noexcept nogil:
    """The lane bits of a vector that has n >= 0 values left to hold."""
    return ALL_LANES if n >= LANES else (1 << n) - 1


cdef inline void apply1(Unary formula, double* x, Py_ssize_t n) noexcept nogil:
    """x = formula(x)"""
    cdef Py_ssize_t i
    for i in range(vectors(n)):
        store(x + i * LANES, formula(load(x + i * LANES)))


cdef inline void apply2(Binary formula, double* x, Parameter a, Py_ssize_t n) noexcept nogil:
    """x = formula(x, a)"""
    cdef Py_ssize_t i
    for i in range(vectors(n)):
        store(x + i * LANES, formula(load(x + i * LANES), at(a, i * LANES)))


cdef inline void apply3(
    Ternary formula, double* x, Parameter a, Parameter b, Py_ssize_t n
) noexcept nogil:
    """x = formula(x, a, b)"""
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(x + i, formula(load(x + i), at(a, i), at(b, i)))


cdef inline void apply_cheap(
    Ternary formula, double* x, Parameter a, Parameter b, Py_ssize_t n
) noexcept nogil:
    """`apply3`, for a formula so short that loading its parameters would show."""
    cdef vf first = at(a, 0), second = at(b, 0)
    cdef Py_ssize_t i
    if a.mask | b.mask:
        apply3(formula, x, a, b, n)
        return
    for i in range(vectors(n)):
        store(x + i * LANES, formula(load(x + i * LANES), first, second))


cdef inline void apply_long(
    Ternary formula, Domain domain, Ternary quick, double* x, Parameter a, Parameter b, Py_ssize_t n
) noexcept nogil:
    """`apply3` in the way of `map_long`. In the domain, `quick` gives its bits with no branch."""
    cdef Py_ssize_t i = 0, j, k, m
    cdef vf w0, w1, w2, w3
    while i < n:
        j, k, m = i + LANES, i + 2 * LANES, i + 3 * LANES
        if m < n and ALL_LANES == lane_bits(
            domain(load(x + i), at(a, i), at(b, i)) & domain(load(x + j), at(a, j), at(b, j))
            & domain(load(x + k), at(a, k), at(b, k)) & domain(load(x + m), at(a, m), at(b, m))
        ):
            w0, w1 = quick(load(x + i), at(a, i), at(b, i)), quick(load(x + j), at(a, j), at(b, j))
            w2, w3 = quick(load(x + k), at(a, k), at(b, k)), quick(load(x + m), at(a, m), at(b, m))
            store(x + i, w0)
            store(x + j, w1)
            store(x + k, w2)
            store(x + m, w3)
            i = m
        else:
            store(x + i, formula(load(x + i), at(a, i), at(b, i)))
        i += LANES


cdef inline Parameter padded(double* values, Py_ssize_t end, Py_ssize_t mask) noexcept nogil:
    store(values + end, load(values))
    return Parameter(values, mask)


cdef inline Parameter derive1(Job* job, Unary formula, Parameter x, Py_ssize_t n) noexcept nogil:
    """The parameter formula(x), in borrowed cells. That of scalars is computed only once."""
    cdef Py_ssize_t i = 0, count = n if x.mask else 1
    cdef double* values = borrow(job, count)
    while i < count:
        store(values + i, formula(at(x, i)))
        i += LANES
    return padded(values, i, x.mask)


cdef inline Parameter derive2(
    Job* job, Binary formula, Parameter x, Parameter a, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0, mask = x.mask | a.mask, count = n if mask else 1
    cdef double* values = borrow(job, count)
    while i < count:
        store(values + i, formula(at(x, i), at(a, i)))
        i += LANES
    return padded(values, i, mask)


cdef inline Parameter derive3(
    Job* job, Ternary formula, Parameter x, Parameter a, Parameter b, Py_ssize_t n
) noexcept nogil:
    cdef Py_ssize_t i = 0, mask = x.mask | a.mask | b.mask, count = n if mask else 1
    cdef double* values = borrow(job, count)
    while i < count:
        store(values + i, formula(at(x, i), at(a, i), at(b, i)))
        i += LANES
    return padded(values, i, mask)
