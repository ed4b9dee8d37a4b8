"""The point at which a tail has a given mass.

Halley's method runs on the logarithm of the mass, which is straight in a power-law tail and concave
for most laws. A bracket catches every step that fails. SciPy's root finders take a millisecond to
start, and a table's cell has a few microseconds for each point.
"""

from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, copysign, fabs, isfinite

from randlab._native.special.functions cimport exp, log1p, log_ratio

cdef enum:
    MOST_STEPS = 200  # bisection alone needs about 70, and at least every other step is as good

# After a step this short, the error is below rounding: it is the step's cube, or its square.
cdef double LAST_HALLEY_STEP = 5e-6
cdef double LAST_NEWTON_STEP = 1e-8


cdef double middle(double low, double high) noexcept nogil:
    """A wide bracket is halved in its order of magnitude."""
    if high - low < 4:
        return (low + high) / 2
    cdef double order = (copysign(log1p(fabs(low)), low) + copysign(log1p(fabs(high)), high)) / 2
    return copysign(exp(fabs(order)) - 1, order)


cdef double solve(
    TailAt tail_at, const void* law, double q, bint upper, double guess, double limit
) noexcept nogil:
    """The y whose tail has the mass q; infinite if it is beyond `limit` in size."""
    cdef double low = -INFINITY, high = INFINITY, y = guess if fabs(guess) < limit else 0.0
    cdef double miss, last_miss = INFINITY, hazard, step, bend, last_step, stride = 1.0
    cdef Tail tail
    cdef int _
    for _ in range(MOST_STEPS):
        tail = tail_at(law, y, upper)
        miss = log_ratio(tail.mass, q) if tail.mass > 0 else -INFINITY
        if fabs(miss) <= DBL_EPSILON:
            return y
        if (miss > 0) != upper:
            high = y
        else:
            low = y
        if low == limit or high == -limit:
            return copysign(INFINITY, y)
        hazard = (-tail.density if upper else tail.density) / tail.mass
        step, last_step = -miss / hazard, LAST_NEWTON_STEP
        bend = 1 + step * (tail.slope - hazard) / 2
        if 0.25 < bend < 4:
            step, last_step = step / bend, LAST_HALLEY_STEP
        if fabs(miss) < last_step and fabs(step) < last_step:
            return y + step
        if high - low <= DBL_EPSILON * (fabs(y) + 0.25) or y + step == y:
            return y
        if isfinite(high - low):
            if low < y + step < high and fabs(miss) < last_miss / 2:
                y, last_miss = y + step, fabs(miss)
            else:
                y, last_miss = middle(low, high), INFINITY
        else:
            if not low < y + step < high:
                step, stride = stride if y == low else -stride, 4 * stride
            y = max(-limit, min(y + step, limit))
    return y
