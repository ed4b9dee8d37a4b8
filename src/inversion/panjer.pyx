"""The expansion and the search of `exact_sums.pyx` on vectors, for laws that differ in each lane.

They too answer only where their errors cannot matter, and leave the rest to the scalar code.
"""
from libc.stdint cimport int64_t

from randlab._native.core.job cimport borrow
from randlab._native.core.parameters cimport first_lanes
from randlab._native.inversion.counts cimport settle_counts
from randlab._native.inversion.exact_sums cimport (
    ERROR_BOUND, LEAST_VARIANCE, LONGEST_REACH, NORMAL_ROUNDING, SEARCH_MARGIN, UNDECIDED,
)
from randlab._native.inversion.levels cimport draw_levels
from randlab._native.simd.elementary cimport vexp, vlog1p
from randlab._native.simd.vectors cimport (
    LANES, absolute, as_doubles, as_words, at_most, choose, compress, equal, lane_bits,
    lane_numbers, less, load, minimum, small_to_doubles, small_to_words, splat, splat_word, store,
    vfloor, vmask, vsqrt, vu,
)
from randlab._native.special.cornish_fisher cimport cornish_fisher
from randlab._native.special.functions cimport normal_quantiles

cdef enum:
    STEPS = 8  # of the search, before the lanes that are done leave it
    MOST_STEPS = 2048  # their roundings stay far under the search's margin

cdef enum:  # the columns of a search
    MASS, LEFT, START, SLOPE, PLACE, COLUMNS

cdef double LARGEST = 2.0 ** 36  # of a mean or a total, so that it keeps a fraction
cdef double MEAN_ROUNDING = 1e-12  # it also covers that of a mirrored level
cdef double LONGEST_SEARCH = 600.0  # of the mean; the mass at 0 then seldom underflows

cdef double INVERSES[MOST_STEPS]  # of k + 1
cdef int _k
for _k in range(MOST_STEPS):
    INVERSES[_k] = 1.0 / (_k + 1)


cdef inline vf expand(vf mean, vf c, vf z) noexcept nogil:
    """The count, or -1."""
    cdef vf variance = mean * (1.0 + c), w = c * (1.0 + c), skew = 1.0 + 2.0 * c
    cdef vf deviation = vsqrt(variance - 1.0 / 12), unit = splat(1.0) / deviation
    cdef vf square = unit * unit, factor = variance * square * unit, reach = 2.0 + z * z
    cdef vf rough = choose(less(0.0, c), skew * skew, 1.0) * square * reach
    cdef vf g[4]
    g[0] = skew * factor
    g[1] = (1.0 + 6.0 * w) * (factor * unit) + square * square * (1.0 / 120)
    g[2] = skew * (1.0 + 12.0 * w) * (factor * square)
    g[3] = (1.0 + w * (30.0 + 120.0 * w)) * (factor * square * unit)
    cdef vf x = mean + 0.5 + deviation * cornish_fisher(z, g), count = vfloor(x)
    cdef vf margin = deviation * reach * (ERROR_BOUND * rough * rough + NORMAL_ROUNDING)
    cdef vmask holds = at_most(LEAST_VARIANCE, variance) & less(mean, LARGEST)
    holds &= less(rough, LONGEST_REACH * LONGEST_REACH)
    holds &= less(absolute(x - count - 0.5), 0.5 - margin - MEAN_ROUNDING * mean)
    return choose(holds, count, -1.0)


cdef void search(double** s, Py_ssize_t n, double* counts) noexcept nogil:
    """All lanes go up from 0 together. The mass of k + 1 is (start + slope k) / (k + 1) of k's."""
    cdef Py_ssize_t i, j, m, k = 0
    cdef int bits
    cdef vf mass, left, start, slope, nearest, place
    cdef vu passed
    cdef double found[LANES]
    cdef double places[LANES]
    while n > 0 and k < MOST_STEPS:
        m = 0
        for j in range(COLUMNS):
            store(s[j] + n, splat(s[j][n - 1]))
        for i from 0 <= i < n by LANES:
            mass, left, place = load(s[MASS] + i), load(s[LEFT] + i), load(s[PLACE] + i)
            slope, nearest, passed = load(s[SLOPE] + i), left, splat_word(0)
            start = load(s[START] + i) + slope * <double>k
            for j in range(STEPS):
                left -= mass
                nearest = minimum(nearest, absolute(left))
                passed += as_words(left) >> 63
                mass *= start * INVERSES[k + j]
                start += slope
            bits = lane_bits(less(0.0, left) & less(SEARCH_MARGIN, nearest)) & first_lanes(n - i)
            store(found, choose(
                less(SEARCH_MARGIN, nearest) & less(left, 0.0),
                <double>(k + STEPS) - small_to_doubles(passed), -1.0,
            ))
            store(places, place)
            for j in range(LANES):
                counts[(<int64_t*>places)[j]] = found[j]
            compress(s[MASS] + m, mass, bits)
            compress(s[LEFT] + m, left, bits)
            compress(s[START] + m, load(s[START] + i), bits)
            compress(s[SLOPE] + m, slope, bits)
            m += compress(s[PLACE] + m, place, bits)
        n, k = m, k + STEPS


cdef void invert_panjer(
    Job* job, DescribePanjer quickly, DescribeCount exactly, const void* p, size_t size,
    double* out, Py_ssize_t n,
) noexcept nogil:
    cdef double* u = borrow(job, n)
    cdef double* totals = borrow(job, n)
    cdef double* z = borrow(job, n)
    cdef double* s[COLUMNS]
    cdef Panjer law
    cdef Py_ssize_t i, m = 0
    cdef int bits, is_wide = 0, undecided = 0
    cdef vf level, mean, c, count, unit
    cdef vmask decided
    for i in range(COLUMNS):
        s[i] = borrow(job, n)
    draw_levels(job, u, n)
    for i from 0 <= i < n by LANES:
        quickly(&law, p, i)
        level = choose(less(law.total, 0.0), load(u + i), 1.0 - load(u + i))
        # Near 0 or 1, the rounding of a mirrored level would show.
        decided = less(absolute(level - 0.5), 0.4999) | less(law.total, 0.0)
        store(s[LEFT] + i, choose(decided & less(law.total, LARGEST), level, 0.0))
        store(s[START] + i, law.mean)
        store(s[SLOPE] + i, law.excess)
        store(totals + i, law.total)
        is_wide |= lane_bits(at_most(LEAST_VARIANCE, law.mean))
    if is_wide:
        normal_quantiles(s[LEFT], 1e-300, z, n)
    for i from 0 <= i < n by LANES:
        level, mean, c = load(s[LEFT] + i), load(s[START] + i), load(s[SLOPE] + i)
        count = expand(mean, c, load(z + i)) if is_wide else splat(-1.0)
        store(out + i, choose(less(0.0, level), count, -1.0))
        bits = first_lanes(n - i) & lane_bits(
            less(count, 0.0) & less(mean, LONGEST_SEARCH) & less(0.0, level)
        )
        compress(s[LEFT] + m, level, bits)
        compress(s[START] + m, mean, bits)
        compress(s[SLOPE] + m, c, bits)
        m += compress(s[PLACE] + m, as_doubles(lane_numbers() + i), bits)
    for i from 0 <= i < m by LANES:
        mean, c = load(s[START] + i), load(s[SLOPE] + i)
        if lane_bits(~equal(c, 0.0)):
            unit = splat(1.0) / (1.0 + c)
            store(s[START] + i, mean * unit)
            store(s[SLOPE] + i, c * unit)
            mean *= choose(equal(c, 0.0), 1.0, vlog1p(c) / c)
        # A mass that has lost digits by underflow becomes 0, and its search comes to nothing.
        store(s[MASS] + i, choose(less(mean, LONGEST_SEARCH), vexp(-mean), 0.0))
    search(s, m, out)
    for i from 0 <= i < n by LANES:
        count, level = load(out + i), load(totals + i)
        decided = at_most(0.0, count)
        undecided |= lane_bits(~decided) & first_lanes(n - i)
        store(out + i, choose(
            decided, as_doubles(small_to_words(choose(less(level, 0.0), count, level - count))),
            as_doubles(splat_word(<int64_t>UNDECIDED)),
        ))
    if undecided:
        settle_counts(job, exactly, p, size, u, out, n)
