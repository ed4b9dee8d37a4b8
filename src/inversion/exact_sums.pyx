"""Quantiles of the Poisson, binomial, negative binomial and hypergeometric laws.

`exact_cdf` defines them: it sums the probabilities to 25 digits or more. The two quicker ways
answer only where u is too far from a step of the cdf for their errors to matter, so all three give
the same counts. Giles (2016) guards an expansion of the Poisson quantile in the same way.
"""

from libc.math cimport INFINITY, ceil, exp, fabs, log, log1p, nextafter, rint, sqrt
from libc.stdint cimport uint64_t
from libc.stdlib cimport malloc

from randlab._native.core.source cimport LEAST_UNIFORM
from randlab._native.simd.vectors cimport first_lane, splat, vf
from randlab._native.special.cornish_fisher cimport cornish_fisher
from randlab._native.special.functions cimport normal_quantile
from randlab._native.special.pairs cimport exact_sum, over, pair_of, plus, times

# The expansion is in powers of `roughness`: the skewness, or 1 / deviation if that is larger.
cdef double SMOOTH = 2e-4  # its error in probability, about roughness**4, is then a rounding

cdef double SEARCH_CUTOFF = 1e-12  # the tails that the search's sums leave out
cdef double MOST_SURPRISE = 40.0  # beyond it, a search from 0 passes many negligible terms
cdef double EXACT_CUTOFF = 2.0 ** -60 * LEAST_UNIFORM
cdef double TIE = 2.0 ** -85  # a cdf this close under a float is taken to equal it

cdef struct Span:
    double first, last  # offsets from the centre
    double first_weight, total  # where the centre has the weight 1


cdef void set_mean(ExactSums* law, Pair mean) noexcept nogil:
    cdef double whole = rint(mean.high), rest = (mean.high - whole) + mean.low
    law.centre = <int64_t>(<uint64_t>whole + <uint64_t><int64_t>rint(rest))
    law.offset = rest - rint(rest)
    law.below[0] = Factor(plus(pair_of(law.centre), pair_of(1)), 1.0)
    law.above[1] = Factor(pair_of(1), 0.0)
    law.below[1] = law.above[1]
    law.limit = 0.0


cdef void set_cumulants(ExactSums* law, double variance, double c) noexcept nogil:
    """For a law whose variance is 1 + c times its mean."""
    cdef double w = c * (1 + c)
    law.variance = variance
    law.cumulants[0], law.cumulants[1] = 1 + 2 * c, 1 + 6 * w
    law.cumulants[2], law.cumulants[3] = (1 + 2 * c) * (1 + 12 * w), 1 + w * (30 + 120 * w)


cdef void poisson_law(ExactSums* law, double lam) noexcept nogil:
    set_mean(law, Pair(lam, 0.0))
    set_cumulants(law, lam, 0.0)
    law.above[0], law.surprise = Factor(exact_sum(lam, 0.0), 0.0), lam


cdef void binomial_law(ExactSums* law, int64_t n, double p) noexcept nogil:
    set_mean(law, times(pair_of(n), Pair(p, 0.0)))
    set_cumulants(law, n * p * (1 - p), -p)
    law.above[0], law.above[1].start = Factor(pair_of(n - law.centre), -1.0), Pair(p, 0.0)
    law.below[1].start = exact_sum(1.0, -p)
    law.surprise = -n * log1p(-p) if n * p < MOST_SURPRISE else INFINITY


cdef void negative_binomial_law(ExactSums* law, double n, double p) noexcept nogil:
    cdef Pair failure = exact_sum(1.0, -p)
    n = n if p < 1 else 0.0  # it may be infinite
    set_mean(law, over(times(Pair(n, 0.0), failure), Pair(p, 0.0)))
    set_cumulants(law, n * (1 - p) / p / p, (1 - p) / p)
    law.above[0] = Factor(plus(Pair(n, 0.0), pair_of(law.centre)), 1.0)
    law.above[1].start, law.limit, law.surprise = failure, 1 - p, -n * log(p)


cdef void hypergeometric_law(ExactSums* law, int64_t good, int64_t bad, int64_t n) noexcept nogil:
    cdef double size = max(good + bad, 1), taken = n / size, left = (good + bad - n) / size
    set_mean(law, over(times(pair_of(n), pair_of(good)), pair_of(max(good + bad, 1))))
    law.above[0] = Factor(pair_of(good - law.centre), -1.0)
    law.above[1] = Factor(pair_of(n - law.centre), -1.0)
    law.below[1] = Factor(pair_of(bad - n + law.centre + 1), 1.0)
    law.surprise = INFINITY
    law.variance = taken * left * good * bad / max(size - 1, 1.0)
    # The higher cumulants follow from Stirling's formula for the four cells of the 2 x 2 table.
    cdef double g = good / size, h = bad / size, b = (h - g) * (left - taken)
    cdef double c = (h ** 3 + g ** 3) * (left ** 3 + taken ** 3)
    cdef double d = (h ** 4 - g ** 4) * (left ** 4 - taken ** 4)
    cdef double e = (h ** 5 + g ** 5) * (left ** 5 + taken ** 5)
    law.cumulants[0], law.cumulants[1] = b * size / max(size - 2, 1.0), 3 * b * b - 2 * c
    law.cumulants[2] = b * (15 * b * b - 20 * c) + 6 * d
    law.cumulants[3] = 105 * b * b * (b * b - 2 * c) + 40 * c * c + 90 * b * d - 24 * e


cdef inline double squared_roughness(const ExactSums* law) noexcept nogil:
    return max(law.cumulants[0] * law.cumulants[0], 1.0) / law.variance


cdef bint is_nearly_normal(const ExactSums* law) noexcept nogil:
    """Whether the expansion alone is right to rounding."""
    return squared_roughness(law) <= SMOOTH * SMOOTH


cdef int64_t by_expansion(const ExactSums* law, double u, bint must_decide) noexcept nogil:
    """The count is a continuous variable rounded, whose cumulants have Sheppard's corrections."""
    if law.variance < LEAST_VARIANCE:
        return UNDECIDED
    cdef double z = normal_quantile(min(u, 1 - u), u > 0.5), reach = 2 + z * z
    cdef double rough = squared_roughness(law) * reach
    if not rough < LONGEST_REACH * LONGEST_REACH:
        return UNDECIDED
    cdef double deviation = sqrt(law.variance - 1.0 / 12), unit = 1 / deviation
    cdef double factor = law.variance * unit * unit, x, margin
    cdef vf g[4]
    cdef int r
    for r in range(4):
        factor *= unit
        g[r] = splat(law.cumulants[r] * factor)
    g[1] += (unit * unit) * (unit * unit) / 120
    x = law.offset - 0.5 + deviation * first_lane(cornish_fisher(splat(z), g))
    margin = deviation * reach * (ERROR_BOUND * rough * rough + NORMAL_ROUNDING)
    if must_decide or fabs(x - rint(x)) > margin:
        return law.centre + <int64_t>ceil(x)
    return UNDECIDED


cdef inline double product(const Factor* pair, double j) noexcept nogil:
    return (pair[0].start.high + pair[0].slope * j) * (pair[1].start.high + pair[1].slope * j)


cdef inline Pair exact_product(const Factor* pair, double j) noexcept nogil:
    return times(
        plus(pair[0].start, Pair(pair[0].slope * j, 0.0)),
        plus(pair[1].start, Pair(pair[1].slope * j, 0.0)),
    )


cdef Span span(const ExactSums* law, double cutoff) noexcept nogil:
    """The counts outside which a geometric series bounds each tail by `cutoff`."""
    cdef Span found = Span(0.0, 0.0, 1.0, 1.0)
    cdef double weight = 1.0, ratio, bound
    while True:
        ratio = product(law.below, found.first - 1)
        ratio = ratio / product(law.above, found.first - 1) if ratio else 0.0
        if found.first_weight * ratio < cutoff * (1 - ratio):
            break
        found.first_weight *= ratio
        found.first -= 1
        found.total += found.first_weight
    while True:
        ratio = product(law.above, found.last) / product(law.below, found.last)
        bound = max(ratio, law.limit)
        if weight * bound < cutoff * (1 - bound):
            return found
        weight *= ratio
        found.last += 1
        found.total += weight


cdef int64_t by_search(const ExactSums* law, double u) noexcept nogil:
    """Sequential search in plain doubles."""
    cdef double j = -law.centre, mass, left = u
    cdef Span counts
    if not SEARCH_MARGIN < u < 1 - SEARCH_MARGIN:
        return UNDECIDED
    if law.surprise < MOST_SURPRISE:
        mass = exp(-law.surprise)
    else:
        counts = span(law, SEARCH_CUTOFF)
        j, mass = counts.first, counts.first_weight / counts.total
    while left > mass > 0:
        left -= mass
        mass *= product(law.above, j) / product(law.below, j)
        j += 1
    return law.centre + <int64_t>j if SEARCH_MARGIN < left < mass - SEARCH_MARGIN else UNDECIDED


cdef double* exact_cdf(const ExactSums* law, int64_t* first, Py_ssize_t* size) noexcept nogil:
    """The cdf at `size` counts from `first`, rounded down, in new memory. NULL if there is none.

    It runs from the quantile of the least uniform to the first 1.
    """
    cdef Span counts = span(law, EXACT_CUTOFF)
    cdef Py_ssize_t i, n = <Py_ssize_t>(counts.last - counts.first) + 1
    cdef Pair* sums = <Pair*>malloc(n * sizeof(Pair))
    cdef double* cdf = <double*>sums  # each entry is written behind those still to be read
    cdef Pair weight = Pair(counts.first_weight, 0.0), total = Pair(0.0, 0.0), share, unit
    if sums == NULL:
        return NULL
    for i in range(n):
        total = plus(total, weight)
        sums[i] = total
        share = over(
            exact_product(law.above, counts.first + i), exact_product(law.below, counts.first + i)
        )
        weight = times(weight, share)
    first[0], size[0], unit = law.centre + <int64_t>counts.first, 0, over(pair_of(1), total)
    for i in range(n):
        share = times(sums[i], unit)
        if share.low < -TIE * share.high:
            share.high = nextafter(share.high, 0.0)
        if share.high < LEAST_UNIFORM:
            first[0] += 1
            continue
        cdf[size[0]] = share.high
        size[0] += 1
        if share.high == 1:
            break
    return cdf
