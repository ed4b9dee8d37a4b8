"""Quantiles of counts whose tails are too long to sum: a search in a formula for the cdf."""

from libc.math cimport INFINITY, exp, expm1, log, log1p, nextafter, pow, sqrt
from libc.stdint cimport INT64_MAX

from randlab._native.inversion.log_f cimport log_f_quantile
from randlab._native.special.incomplete cimport beta_tail, gamma_tail

cdef enum:
    HEAD = 32  # counts that are tried one by one
    CORRECTIONS = 7

cdef double END = 2.0 ** 63  # counts stop short of it, and Zipf's law is conditioned on that
cdef double NEGLIGIBLE = 1e-18
cdef double HEAD_MARGIN = 1e-13  # exceeds the rounding of the head's sums
# The corrections of Euler and Maclaurin, B_2r / (2r)!. They reach rounding where the weights fall
# by less than STEEPEST per count, from SMOOTH_FROM + 2 shape onwards.
cdef double BERNOULLI[CORRECTIONS]
BERNOULLI[:] = [
    1 / 12.0, -1 / 720.0, 1 / 30240.0, -1 / 1209600.0, 1 / 47900160.0, -691 / 1307674368000.0,
    1 / 74724249600.0,
]
cdef double STEEPEST = 0.5, SMOOTH_FROM = 14.0
# With fewer successes than this, every uniform gives 0 failures.
cdef double FEWEST_SUCCESSES = 1e-30
# At this shape, the upper gamma tail over the shape is the exponential integral.
cdef double NO_SHAPE = 2.0 ** -100


cdef inline double weight(const LongLaw* law, double k) noexcept nogil:
    return pow(k, -law.shape) if law.family == ZIPF else pow(law.p, k) / k


cdef double weights_from(const LongLaw* law, double k) noexcept nogil:
    cdef double total = 0.0, f = weight(law, k), before = 0.0, a = law.shape
    cdef int order
    while law.decay > STEEPEST or k < SMOOTH_FROM + 2 * a:
        total += f
        if f <= NEGLIGIBLE * total:
            return total
        k += 1
        f = weight(law, k) if law.family == ZIPF else f * law.p * ((k - 1) / k)
    if law.family == ZIPF:
        total += f * k * -expm1((1 - a) * log(END / k)) / (a - 1) + f / 2
    else:
        total += gamma_tail(law.decay * k, NO_SHAPE, True) / NO_SHAPE + f / 2
    # The sizes of the derivatives follow from k f' = -(a + decay k) f.
    for order in range(2 * CORRECTIONS - 1):
        f, before = ((a + order + law.decay * k) * f - order * law.decay * before) / k, f
        if order % 2 == 0:
            total += BERNOULLI[order // 2] * f
    return total


cdef LongLaw long_negative_binomial(double n, double p) noexcept nogil:
    return LongLaw(NEGATIVE_BINOMIAL, max(n, FEWEST_SUCCESSES), p, 0.0, 1.0)


cdef LongLaw logseries_law(double p) noexcept nogil:
    p = max(p, NEGLIGIBLE)  # which gives only ones, as 0 does
    return LongLaw(LOGSERIES, 1.0, p, -log(p), -log1p(-p))


cdef LongLaw zipf_law(double a) noexcept nogil:
    cdef LongLaw law = LongLaw(ZIPF, a, 1.0, 0.0, 1.0)
    law.total = weights_from(&law, 1.0)
    return law


cdef double long_cdf(const LongLaw* law, int64_t k) noexcept nogil:
    """Near 1 it is rounded down, so that a uniform compares with it as with the true value."""
    cdef double beyond, cdf
    if k < (law.family != NEGATIVE_BINOMIAL) or k == INT64_MAX:
        return k == INT64_MAX
    if law.family == NEGATIVE_BINOMIAL:
        cdf = beta_tail(law.p, law.shape, k + 1.0, False)
        if cdf < 1 - 1.0 / 32:
            return cdf
        beyond = beta_tail(law.p, law.shape, k + 1.0, True)
    else:
        beyond = weights_from(law, k + 1.0) / law.total
    cdf = 1 - beyond
    return nextafter(cdf, 0.0) if 1 - cdf < beyond else cdf


cdef double guess(const LongLaw* law, double u) noexcept nogil:
    cdef double a = law.shape, p = law.p, gamma, power
    if law.family == NEGATIVE_BINOMIAL:  # a gamma law with the same mean and variance
        gamma = a * exp(log_f_quantile(a, INFINITY, min(u, 1 - u), u > 0.5))
        return (a * (1 - p) + (gamma - a) * sqrt(1 - p)) / p + 0.5
    if law.family == ZIPF:  # the integral in place of the sum
        power = (1 - u) * law.total * (a - 1)
        if (a - 1) * log(END) < 1:
            return exp(log1p(power + expm1((1 - a) * log(END))) / (1 - a)) + 0.5
        return pow(power + pow(END, 1 - a), 1 / (1 - a)) + 0.5
    return min(exp(u * law.total) / 2, -log1p(-u) / law.decay)


cdef int64_t in_head(const LongLaw* law, double u) noexcept nogil:
    """The quantile if it is small and beyond doubt, and otherwise 0."""
    cdef double left = u * law.total, margin = HEAD_MARGIN * law.total, f
    cdef int64_t k
    for k in range(1, HEAD):
        f = weight(law, k)
        if left <= f:
            return k if margin < left < f - margin else 0
        left -= f
    return 0


cdef int64_t long_quantile(const LongLaw* law, double u) noexcept nogil:
    """Strides that double from a guess bracket the count, and bisection finds it."""
    cdef int64_t low, high, middle, stride
    if law.family != NEGATIVE_BINOMIAL:
        high = in_head(law, u)
        if high:
            return high
    cdef double start = guess(law, u)
    low = high = 0 if not start > 0 else <int64_t>start if start < END else INT64_MAX
    stride = 1 + (high >> 50)  # the guess is a double
    while long_cdf(law, high) < u:
        low, high = high, high + min(stride, INT64_MAX - high)
        stride += min(stride, INT64_MAX - stride)
    if low == high:
        low = max(high - stride, -1)
        while long_cdf(law, low) >= u:
            stride += min(stride, INT64_MAX - stride)
            low, high = max(low - stride, -1), low
    while high - 1 > low:
        middle = low + 1 + (high - 1 - low) // 2
        if long_cdf(law, middle) < u:
            low = middle
        else:
            high = middle
    return high
