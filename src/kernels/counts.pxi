# What the discrete laws share: int64 values in arrays of doubles, and uniforms read one by one.

cdef extern from *:
    const double INT64_END "0x1p63"


cdef inline int64_t integer(Parameter p, Py_ssize_t i) noexcept nogil:
    return (<const int64_t*>p.values)[i & p.mask]


cdef inline vf _as_real(vf count, vf a, vf b) noexcept nogil:
    return to_doubles(as_words(count))


cdef Parameter as_real(Parameter count, double* buffer, Py_ssize_t n) noexcept nogil:
    return derive(_as_real, count, ZERO, ZERO, buffer, n)


cdef inline vf as_count(vf whole, vf offset) noexcept nogil:
    """The int64 bits of the exact sum of two whole numbers, the second under 2**50 in size."""
    cdef vf high = whole * 2.0 ** -32 + ROUNDER
    cdef vf low = (whole - (high - ROUNDER) * 2.0 ** 32) + offset
    return as_doubles((as_words(high) << 32) + as_words(low + ROUNDER) - as_words(splat(ROUNDER)))


cdef inline vf saturated(vf x, vf count) noexcept nogil:
    """`count`, or the largest int64 where x is beyond it."""
    return choose(less(x, INT64_END), count, as_doubles(splat_word(<uint64_t>INT64_MAX)))


cdef inline vf open_uniforms(vu word) noexcept nogil:
    """Words serve where an engine's own uniforms might be too coarse to reach every count."""
    return one_to_two(word) - 1.0


cdef struct Supply:
    Job* job
    Py_ssize_t next, end
    void (*transform)(double* u, Py_ssize_t n) noexcept nogil
    Doubles values


cdef inline void open_supply(
    Supply* supply, Job* job, void (*transform)(double* u, Py_ssize_t n) noexcept nogil
) noexcept nogil:
    supply.job, supply.transform = job, transform
    supply.next = supply.end = 0


cdef void restock(Supply* supply, int64_t sure) noexcept nogil:
    supply.next, supply.end = 0, min(sure, CHUNK)
    draw_uniforms(supply.job, supply.values, supply.end)
    if supply.transform != NULL:
        supply.transform(supply.values, supply.end)


cdef inline double supplied(Supply* supply, int64_t sure) noexcept nogil:
    """The next uniform, transformed. At least `sure` >= 1, counting this one, will be used."""
    if rarely(supply.next == supply.end):
        restock(supply, sure)
    supply.next += 1
    return supply.values[supply.next - 1]
