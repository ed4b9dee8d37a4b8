# Arithmetic modulo m without division. A factor a < m comes with its quotient, floor(a 2**w / m),
# from which the quotient of any product is known to within 1 (Shoup's method).

cdef enum:
    POWERS = 64  # a table holds the jumps by 1 to POWERS steps; recurrence.py has the same number


cdef inline uint64_t add_modulo(uint64_t a, uint64_t b, uint64_t m) noexcept nogil:
    """For a, b < m <= 2**64, where m = 0 stands for 2**64."""
    cdef uint64_t room = m - b
    return a - room + (m & (<uint64_t>0 - <uint64_t>(a < room)))


cdef inline uint64_t multiply_modulo(
    uint64_t x, uint64_t a, uint64_t quotient, uint64_t m
) noexcept nogil:
    """For any x and m <= 2**64, where m = 0 stands for 2**64. The quotient has w = 64."""
    cdef uint64_t low = 0, taken_low = 0, high, taken_high
    taken_high = multiply_wide(multiply_wide(x, quotient, &low), m, &taken_low)
    high = multiply_wide(x, a, &low)
    high -= taken_high + (low < taken_low)
    low -= taken_low
    return low - (m & (<uint64_t>0 - <uint64_t>((high != 0) | (low >= m))))


cdef inline vu reduce_once(vu x, uint64_t m) noexcept nogil:
    return choose_words(below(x, m), x, x - m)


cdef inline vu times_powers(uint64_t x, const uint64_t* powers, uint64_t m) noexcept nogil:
    """x times a vector from a table of powers, which their quotients follow. For m < 2**32."""
    cdef vu quotient = multiply_halves(x, load_words(powers + POWERS)) >> 32
    return reduce_once(multiply_halves(x, load_words(powers)) - multiply_halves(quotient, m), m)


cdef inline uint64_t times_power(uint64_t x, const uint64_t* power, uint64_t m) noexcept nogil:
    """One lane of `times_powers`."""
    x = x * power[0] - (x * power[POWERS] >> 32) * m
    return min(x, x - m)


cdef struct Reciprocal:  # 1 / m in three parts, the first two of 21 bits
    double high, middle, low


cdef inline vf divided(vu x, Reciprocal reciprocal) noexcept nogil:
    """x / m for x < m < 2**32, correctly rounded, at less than the cost of a division.

    The error before the last rounding is 2**-92 of the quotient, which lies at least 2**-86 of
    itself from any point where rounding changes.
    """
    cdef vf y = small_to_doubles(x)
    cdef vf high = y * reciprocal.high, middle = y * reciprocal.middle
    cdef vf rounded = high + middle
    return rounded + (high - rounded + middle + y * reciprocal.low)
