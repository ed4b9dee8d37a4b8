# The transformed rejection of counts/transformed_rejection.pyx, for one value of a law with one
# or two cells. It needs vectors of one lane.
#
# A trial that escapes the squeeze is first judged by a short series with a bound on its error. The
# kernel's own test runs only where that leaves a doubt, so the verdict is always the same.
from libc.math cimport INFINITY, fabs
from libc.stdint cimport int64_t, uint64_t

from randlab._native.core.one_value cimport MOST_TRIALS, Source, give_up, take_word
from randlab._native.counts.transformed_rejection cimport Candidate, log_cell, propose
from randlab._native.simd.elementary cimport rough_log, vlog
from randlab._native.simd.vectors cimport as_words

cdef extern from *:
    const double LOG_DOUBT "1e-4"  # five times the error of `rough_log`, which covers rounding too


cdef inline double rough_log_cell(double mean, double d, double* doubt) noexcept nogil:
    """It adds a bound on its distance from `log_cell` to `doubt`.

    For |v| <= 1/2, the rest of each series is at most twice its next term, and Stirling's error
    lies between 0 and 1 / (6 mean).
    """
    cdef double inverse = 1.0 / mean, v = (d + 1.0) * inverse, vv = v * v
    cdef double half_log_ratio = v * (1.0 / 2 - v * (1.0 / 4) + vv * (1.0 / 6))
    cdef double deviance = vv * ((1.0 / 2 - v * (1.0 / 6)) + vv * (1.0 / 12 - v * (1.0 / 20)))
    cdef double stirling = inverse * (1.0 / 12)
    doubt[0] += vv * vv * (0.25 + mean * (1.0 / 15) * vv) + stirling if fabs(v) <= 0.5 else INFINITY
    return half_log_ratio - mean * deviance - stirling


cdef inline bint is_under_law(const Candidate* x, double first, double second) noexcept nogil:
    cdef double doubt = LOG_DOUBT
    cdef double excess = rough_log(x.height) - rough_log_cell(first, x.deviation, &doubt)
    if second != 0.0:
        excess -= rough_log_cell(second, -x.deviation, &doubt)
    if not fabs(excess) > doubt:
        excess = vlog(x.height) - log_cell(first, x.deviation)
        if second != 0.0:
            excess -= log_cell(second, -x.deviation)
    return not excess > 0.0


cdef inline int64_t transformed_rejection(
    Source* source, double first, double second, double s
) noexcept nogil:
    """For the `Cells` of those names."""
    cdef Candidate x
    cdef uint64_t word
    cdef int _
    for _ in range(MOST_TRIALS):
        word = take_word(source)
        x = propose(first, s, word, take_word(source))
        if not x.escapes_squeeze or is_under_law(&x, first, second):
            return <int64_t>as_words(x.count)
    give_up(source)
    return 0
