# The sequential search of counts/search.pyx, for one value. It needs vectors of one lane.
#
# Most of its time would go to waiting for f(0). So it first adds up f(k) / f(0), while a rough
# 1 / f(0) is being computed. That ends at the same count, unless the uniform lies within MARGIN of
# a step of the cdf. Only then does it take the kernel's own steps.
from libc.math cimport M_LN2
from libc.stdint cimport int64_t

from randlab._native.core.one_value cimport MOST_TRIALS, Source, give_up, take_word
from randlab._native.core.source cimport open_uniforms
from randlab._native.counts.binomial cimport odds_of, surprise_at_none
from randlab._native.counts.search cimport RECIPROCALS, SEARCH_END
from randlab._native.engines.stream cimport unlikely
from randlab._native.simd.elementary cimport LOG2_E, ROUNDER, degree_6, power_of_two, vexp

cdef extern from *:
    const double MARGIN "1e-5"  # twenty times the largest relative error of a rough 1 / f(0)

cdef enum:
    UNDECIDED = -1


cdef inline double rough_exp(double x) noexcept nogil:
    """Within 2e-7 of itself, for moderate x."""
    cdef double k = x * LOG2_E + ROUNDER
    return power_of_two(k) * degree_6(
        x - (k - ROUNDER) * M_LN2, 1.0, 1.0, 1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720
    )


cdef inline double rough_surprise_at_none(double trials, double chance) noexcept nogil:
    """By the series of atanh: within 3e-7, for a small mean."""
    cdef double s = chance / (2.0 - chance)
    return 2.0 * trials * s * degree_6(
        s * s, 1.0, 1.0 / 3, 1.0 / 5, 1.0 / 7, 1.0 / 9, 1.0 / 11, 1.0 / 13
    )


cdef inline int64_t search_roughly(
    double u, double surprise, double a, double da, bint falls
) noexcept nogil:
    """For the `Steps` with f(0) = exp(-surprise). Unless it `falls`, da is 0.

    The margin leaves out the last 1e-5 of the mass, so the loop ends long before SEARCH_END.
    """
    cdef double whole = rough_exp(surprise), term = 1.0, total = 1.0, real_k = 0.0
    cdef double too_little = u * (1.0 - MARGIN) * whole
    cdef int64_t k = 0
    while total <= too_little:
        term *= (a - da * real_k if falls else a) * RECIPROCALS[k]
        total += term
        real_k += 1.0
        k += 1
    return k if total > u * (1.0 + MARGIN) * whole else UNDECIDED


cdef inline int64_t search_exactly(
    Source* source, double u, double surprise, double a, double da
) noexcept nogil:
    """A uniform that rounding leaves above the sum of all the probabilities is rejected."""
    cdef double f
    cdef int k, _
    for _ in range(MOST_TRIALS):
        f = vexp(-surprise)
        u, k = u - f, 0
        while u >= 0.0 and k < SEARCH_END:
            f = f * ((a - da * k) * RECIPROCALS[k])
            u = u - f
            k += 1
        if u < 0.0:
            return k
        u = open_uniforms(take_word(source))
    give_up(source)
    return 0


cdef inline int64_t small_poisson(Source* source, double lam) noexcept nogil:
    cdef double u = open_uniforms(take_word(source))
    cdef int64_t count = search_roughly(u, lam, lam, 0.0, False)
    return search_exactly(source, u, lam, lam, 0.0) if unlikely(count == UNDECIDED) else count


cdef inline int64_t small_binomial(Source* source, double trials, double chance) noexcept nogil:
    """For a chance of at most 1/2."""
    cdef double u = open_uniforms(take_word(source)), odds = odds_of(chance), a = odds * trials
    cdef int64_t count = search_roughly(u, rough_surprise_at_none(trials, chance), a, odds, True)
    if unlikely(count == UNDECIDED):
        return search_exactly(source, u, surprise_at_none(trials, chance), a, odds)
    return count
