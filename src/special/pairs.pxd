# Numbers of about 31 digits, each the sum of two doubles (Dekker 1971). They must be under 1e300.
from libc.stdint cimport int64_t

cdef struct Pair:
    double high, low


cdef inline Pair pair_of(int64_t n) noexcept nogil:
    cdef int64_t last_bits = n & 0x7FF  # without them, n is an exact double
    return exact_sum(<double>(n - last_bits), <double>last_bits)


cdef inline Pair exact_sum(double a, double b) noexcept nogil:
    cdef double total = a + b, b_part = total - a
    return Pair(total, (a - (total - b_part)) + (b - b_part))


cdef inline Pair halves(double a) noexcept nogil:
    """Two parts of 26 bits, whose products are exact."""
    cdef double spread = a * 134217729.0, high = spread - (spread - a)
    return Pair(high, a - high)


cdef inline Pair plus(Pair a, Pair b) noexcept nogil:
    cdef Pair total = exact_sum(a.high, b.high)
    return exact_sum(total.high, total.low + (a.low + b.low))


cdef inline Pair times(Pair a, Pair b) noexcept nogil:
    cdef Pair x = halves(a.high), y = halves(b.high)
    cdef double product = a.high * b.high
    cdef double lost = (x.high * y.high - product) + x.high * y.low + x.low * y.high + x.low * y.low
    return exact_sum(product, lost + (a.high * b.low + a.low * b.high))


cdef inline Pair over(Pair a, Pair b) noexcept nogil:
    cdef double quotient = a.high / b.high
    return exact_sum(quotient, plus(a, times(b, Pair(-quotient, 0.0))).high / b.high)
