"""Hoermann's (1993) transformed rejection, for Poisson, binomial and hypergeometric laws.

Each of these laws is that of the first of 1, 2 or 4 independent Poisson cells, given their margins.
So one hat, in the cells' s, serves all three. Two words per trial, 1.13 to 1.4 trials.
"""
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.string cimport memcpy

from randlab._native.core.job cimport CHUNK, PAD, Doubles
from randlab._native.core.parameters cimport at, first_lanes, is_constant, varying
from randlab._native.core.rejection cimport Attempt, keep, take, until_accepted, within
from randlab._native.core.source cimport draw_words
from randlab._native.simd.elementary cimport rough_log, vlog
from randlab._native.simd.vectors cimport (
    LANES, collect, load, load_halves, load_words, maximum, rarely, store,
)

cdef enum:
    MOST_CELLS = 4
    ABREAST = 3  # vectors of trials, each a long chain of operations, that are made together

cdef extern from *:
    const double LEAST_DOUBT "1e-4"  # covers the error of `rough_log`, and all rounding
    # A cell with t > 1/2 has a log under -15, so it cannot pass a trial whose log is above this.
    const double FAINTEST "-12.0"

cdef struct Trials:  # what the full test needs
    Parameter means[MOST_CELLS]
    Parameter deviations, heights

# The log of a trial's height over the law's, to within `doubt`. Above 0, the trial is rejected.
cdef struct Estimate:
    vf excess, doubt


cdef inline void subtract_rough_cell(Estimate* estimate, vf mean, vf d) noexcept nogil:
    """`log_cell` with no logarithm, by log(x / mean) = 2 atanh(t) for t = (x - mean) / (x + mean).

    The terms left out of atanh come to less than |x - mean| t**8 / 4 if t <= 1/2, and to a gain in
    the excess if t > 0. Those left out of Stirling's series are under 1/30 of its first.
    """
    cdef vf rise = d + 1.0
    cdef vf x = maximum(mean + rise, 0.5)
    cdef vf inverse = splat(1.0) / ((x + mean) * x)
    cdef vf t = rise * x * inverse, stirling = (x + mean) * (1.0 / 12) * inverse
    cdef vf z = t * t
    cdef vf atanh_rest = t * z * ((1.0 / 3 + z * (1.0 / 5)) + z * z * (1.0 / 7))
    cdef vf drop = (d * t + stirling) + (x + x - 1.0) * atanh_rest
    estimate.excess = estimate.excess + choose(less(0.5, x), drop, INFINITY)
    estimate.doubt = estimate.doubt + (0.25 * absolute(rise) * (z * z) * (z * z) + stirling * 0.04)


cdef void take_exact_excess(const Trials* trials, Py_ssize_t i, double* out) noexcept nogil:
    cdef vf d = at(trials.deviations, i), excess = vlog(at(trials.heights, i))
    cdef int k
    for k in range(MOST_CELLS):
        if not is_constant(trials.means[k], 0.0):
            excess = excess - log_cell(at(trials.means[k], i), -d if 0 < k < 3 else d)
    store(out + i, excess)


cdef inline void take_excesses(const Trials* trials, double* out, Py_ssize_t n) noexcept nogil:
    """Only their signs are exact. An estimate settles nearly all of them."""
    cdef Trials p = trials[0]
    cdef bint has_two = not is_constant(p.means[1], 0.0)
    cdef bint has_four = not is_constant(p.means[2], 0.0)
    cdef Py_ssize_t i
    cdef Estimate estimate
    cdef vf d, log_height
    cdef vmask settled
    for i from 0 <= i < n by LANES:
        d, log_height = load(p.deviations.values + i), rough_log(load(p.heights.values + i))
        estimate = Estimate(log_height, splat(LEAST_DOUBT))
        subtract_rough_cell(&estimate, at(p.means[0], i), d)
        if has_two:
            subtract_rough_cell(&estimate, at(p.means[1], i), -d)
        if has_four:
            subtract_rough_cell(&estimate, at(p.means[2], i), -d)
            subtract_rough_cell(&estimate, at(p.means[3], i), d)
        store(out + i, estimate.excess)
        settled = less(estimate.excess, -estimate.doubt) & less(FAINTEST, log_height)
        settled |= less(estimate.doubt, estimate.excess)
        if rarely(first_lanes(n - i) & ~lane_bits(settled)):
            take_exact_excess(trials, i, out)


cdef inline Py_ssize_t propose_vectors(
    Cells p, int count, Py_ssize_t i, const uint64_t* words, Py_ssize_t n, double* out,
    double* deviations, double* heights, int32_t* doubtful,
) noexcept nogil:
    """Make `count` vectors of trials from number i. List those that the squeeze leaves open."""
    cdef Candidate x[ABREAST]
    cdef Py_ssize_t place, m = 0
    cdef int j
    for j in range(count):
        place = i + j * LANES
        x[j] = propose(
            at(p.first, place), at(p.s, place), load_words(words + place),
            load_words(words + n + place),
        )
    for j in range(count):
        place = i + j * LANES
        store(out + place, x[j].count)
        store(deviations + place, x[j].deviation)
        store(heights + place, x[j].height)
        m += collect(doubtful + m, place, lane_bits(x[j].escapes_squeeze))
    return m


cdef Py_ssize_t attempt(
    Job* job, const Cells* p, double* out, Py_ssize_t n, int32_t* rejected
) noexcept nogil:
    cdef uint64_t words[2 * CHUNK + PAD]
    cdef Doubles deviations, heights
    cdef Cells cells = p[0]
    cdef Trials trials, doubtful
    cdef Py_ssize_t i = 0, count = 0, m = 0
    cdef int failed
    draw_words(job, words, 2 * n)
    while i + (ABREAST - 1) * LANES < n:
        count += propose_vectors(
            cells, ABREAST, i, words, n, out, deviations, heights, rejected + count
        )
        i += ABREAST * LANES
    while i < n:
        count += propose_vectors(cells, 1, i, words, n, out, deviations, heights, rejected + count)
        i += LANES
    count = within(rejected, count, n)
    if count == 0:
        return 0
    memcpy(trials.means, p, sizeof(trials.means))
    trials.deviations, trials.heights = varying(deviations), varying(heights)
    take(job, &trials, sizeof(Trials), rejected, count, &doubtful)
    take_excesses(&doubtful, heights, count)
    i = 0
    while i < count:
        failed = lane_bits(less(0.0, load(heights + i))) & first_lanes(count - i)
        m += keep(rejected + m, load_halves(<uint32_t*>rejected + i), failed)
        i += LANES
    return m


cdef void transformed_rejection(
    Job* job, const Cells* p, double* out, Py_ssize_t n
) noexcept nogil:
    until_accepted(job, <Attempt>attempt, p, sizeof(Cells), out, n)
