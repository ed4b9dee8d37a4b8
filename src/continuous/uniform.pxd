# The uniform law: one uniform per value, as NumPy's Generator takes it.
from libc.float cimport DBL_MAX, FLT_EPSILON, FLT_MAX, FLT_MIN
from libc.math cimport INFINITY, fabs, nextafterf
from libc.stdint cimport uint32_t, uint64_t

from randlab._native.core.bulk cimport PY_LITTLE_ENDIAN
from randlab._native.core.job cimport Doubles, Job, Kernel, Parameter, Predicate
from randlab._native.core.law cimport Declaration, Range
from randlab._native.core.parameters cimport apply_cheap, at, value
from randlab._native.core.source cimport draw_halves, draw_uniforms, draw_words
from randlab._native.inversion.levels cimport draw_levels
from randlab._native.simd.vectors cimport (
    LANES, absolute, halves_to_singles, lane_bits, less, load, load_words, minimum, rarely,
    store_singles, store_words, swap_halves, vectors, vf,
)

cdef struct Bounds:
    Parameter low, high


cdef inline void unit_uniforms(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)


cdef inline void unit_singles(Job* job, const void* p, float* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    if PY_LITTLE_ENDIAN and job.stream != NULL and not job.stream.has_spare and n % 2 == 0:
        # This saves draw_halves' own pass, which puts the high half of each word first.
        draw_words(job, <uint64_t*>out, n // 2)
        for i in range(vectors(n // 2)):
            store_words(out + 2 * i * LANES, swap_halves(load_words(out + 2 * i * LANES)))
            halves_to_singles(out + 2 * i * LANES)
        return
    draw_halves(job, <uint32_t*>out, n)
    for i in range(vectors((n + 1) >> 1)):
        halves_to_singles(out + 2 * i * LANES)


cdef inline bint width_is_finite(const Bounds* p, Py_ssize_t i) noexcept nogil:
    return fabs(value(p.high, i) - value(p.low, i)) <= DBL_MAX


cdef inline bint is_ascending(const Bounds* p, Py_ssize_t i) noexcept nogil:
    return value(p.low, i) <= value(p.high, i)


cdef inline vf stretched(vf u, vf low, vf high) noexcept nogil:
    return low + (high - low) * u


cdef inline void by_inversion(Job* job, const Bounds* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_levels(job, out, n)
    if job.upper:
        apply_cheap(stretched, out, p.high, p.low, n)
    else:
        apply_cheap(stretched, out, p.low, p.high, n)


cdef inline float single_inside(float x, double low, double high) noexcept nogil:
    cdef float moved = x
    if x >= high:
        moved = nextafterf(x, -INFINITY)
    elif x < low:
        moved = nextafterf(x, INFINITY)
    return moved if low <= moved < high and fabs(x) <= FLT_MAX else x


cdef inline void as_singles(Job* job, const Bounds* p, float* out, Py_ssize_t n) noexcept nogil:
    """Rounding alone would reach `high` once in 2**25 values, so those step back inside."""
    cdef Doubles x
    cdef Py_ssize_t i, j
    cdef vf margin
    by_inversion(job, p, x, n)
    for i from 0 <= i < n by LANES:
        store_singles(out + i, load(x + i))
        margin = minimum(load(x + i) - at(p.low, i), at(p.high, i) - load(x + i))
        if rarely(lane_bits(less(margin, absolute(load(x + i)) * FLT_EPSILON + FLT_MIN))):
            for j in range(i, i + LANES):
                out[j] = single_inside(out[j], value(p.low, j), value(p.high, j))


cdef inline declare():
    law = Declaration("random")
    law.bounds = 0, 1
    law.offer("inversion", unit_uniforms).singles = <Kernel>unit_singles

    # NumPy counts a NaN bound as an overflow.
    bound = Range(-INFINITY, INFINITY, "a number", nan_error=OverflowError, is_location=True)
    law = Declaration("uniform", low=bound, high=bound)
    law.bounds = "low", "high"
    law.require(<Predicate>width_is_finite, "|high - low| < inf", OverflowError)
    law.require(<Predicate>is_ascending, "low <= high")
    law.offer("inversion", <Kernel>by_inversion).singles = <Kernel>as_singles
