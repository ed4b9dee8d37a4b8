"""The incomplete beta function, and with it the gamma one: the same with an endless shape b.

Both tails keep their relative accuracy at any shapes. SciPy's functions do not, and take one value
at a time. The tail that leaves out the mean is the density, in the form of Loader (2000), over a
continued fraction, in the form of DiDonato and Morris (1992). The other tail is 1 less that.
"""
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY
from libc.string cimport memcpy

from randlab._native.simd.elementary cimport vexp, vexpm1, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, absolute, as_doubles, as_words, at_most, choose, equal, flip_sign, lane_bits,
    less, load, rarely, splat, store, vmask,
)
from randlab._native.special.cornish_fisher cimport Cumulants, cornish_fisher, log_f_cumulants
from randlab._native.special.functions cimport OnColumns, log
from randlab._native.special.gamma_function cimport vlog_poisson_peak
from randlab._native.special.logarithms cimport vdeviance, vlog_ratio
from randlab._native.special.normal cimport vnormal_cdf

cdef enum:
    TERMS_PER_TEST = 4
    MOST_TERMS = 4000  # near the mean, the largest shapes that come here take about 500
    SERIES_TERMS = 56  # of `from_switch`, where each is at most half the last

cdef double CONVERGED = 2.0 ** -55
# Within this deviance of the mean, the fraction is slow for large shapes. From this one on, the
# series of Cornish and Fisher is exact there.
cdef double LARGE_SHAPE = 2e5, CENTRAL_DEVIANCE = 4.0
# Under this shape, a tail that holds the mean can still be too small to take from 1.
cdef double SMALL_SHAPE = 0.1, SMALL_TAIL = 0.03

# A beta law's point, seen from one end. The fraction gives the tail at that end.
cdef struct End:
    vf p, r  # the shape of this end, and that of the other
    vf w  # the distance from this end
    vf lack  # p - (p + r) w


cdef void find_peaks(Points* p, Py_ssize_t n) noexcept nogil:
    """The log density at the mean, less log(a b / (a + b))."""
    cdef Py_ssize_t i
    cdef vf small, large, peak
    for i from 0 <= i < n by LANES:
        small, large = load(p.a + i), load(p.b + i)
        small, large = minimum(small, large), maximum(small, large)
        peak = vlog_poisson_peak(small)
        if lane_bits(less(large, large + small)):
            peak += vlog_poisson_peak(large) - vlog_poisson_peak(large + small)
        store(p.log_peak + i, peak)


cdef inline void place(
    Points* p, Py_ssize_t i, vmask mirrored, vf near, vf far, vf gap, vf log_near, vf log_far
) noexcept nogil:
    """`near` is x and `far` is y, or the reverse where `mirrored`."""
    cdef vf log_x = choose(mirrored, log_far, log_near), log_y = choose(mirrored, log_near, log_far)
    gap = choose(mirrored, -gap, gap)
    store(p.x + i, choose(mirrored, far, near))
    store(p.y + i, choose(mirrored, near, far))
    store(p.gap + i, gap)
    store(p.log_x + i, log_x)
    store(p.log_y + i, log_y)
    store(
        p.deviance + i, vdeviance(load(p.a + i), gap, log_x) + vdeviance(load(p.b + i), -gap, log_y)
    )


cdef void place_at_log_f(Points* p, const double* v, Py_ssize_t n) noexcept nogil:
    """At these values of log F, where F = (G_a / a) / (G_b / b)."""
    cdef Py_ssize_t i
    cdef vmask mirrored
    cdef vf t, own, other, grown, unit, log_far
    for i from 0 <= i < n by LANES:
        mirrored, t = less(0.0, load(v + i)), -absolute(load(v + i))
        own = choose(mirrored, load(p.b + i), load(p.a + i))
        other = choose(mirrored, load(p.a + i), load(p.b + i))
        grown = own * vexp(t)
        unit = splat(1.0) / (other + grown)
        log_far = vlog((own + other) * unit)
        place(
            p, i, mirrored, grown * unit, other * unit, own * (other * unit) * vexpm1(t),
            t + log_far, log_far,
        )


cdef inline vf leading_half(vf x) noexcept nogil:
    return as_doubles(as_words(x) >> 27 << 27)


cdef inline vf exact_gap(vf x, vf a, vf b) noexcept nogil:
    """(a + b) x - a, with the roundings of the sum and the product put back (Dekker 1971)."""
    cdef vf n = a + b, n_high = leading_half(n), x_high = leading_half(x)
    cdef vf n_low = n - n_high, x_low = x - x_high
    cdef vf lost = (n_high * x_high - n * x) + n_high * x_low + n_low * x_high + n_low * x_low
    return (n * x - a) + (lost + (minimum(a, b) - (n - maximum(a, b))) * x)


cdef void place_at_shares(Points* p, const Columns* given, Py_ssize_t n) noexcept nogil:
    """The columns are x, 1 - x, a and b, and the log of the smaller of the first two.

    That smaller one is taken as exact, unless it has underflowed.
    """
    cdef Py_ssize_t i
    cdef vmask mirrored
    cdef vf near, a, b, own, other, log_near
    for i from 0 <= i < n by LANES:
        a, b = load(&given.of[2][i]), load(&given.of[3][i])
        store(p.a + i, a)
        store(p.b + i, b)
        mirrored = less(load(&given.of[1][i]), load(&given.of[0][i]))
        near = minimum(load(&given.of[0][i]), load(&given.of[1][i]))
        own, other = choose(mirrored, b, a), choose(mirrored, a, b)
        log_near = vlog_ratio((a + b) * near, own)
        if rarely(lane_bits(less(minimum(a + b, 1.0) * near, DBL_MIN))):
            log_near = choose(
                less(minimum(a + b, 1.0) * near, DBL_MIN),
                load(&given.of[4][i]) + vlog_ratio(a + b, own), log_near,
            )
        place(
            p, i, mirrored, near, 1.0 - near, exact_gap(near, own, other), log_near,
            vlog1p(-near) + vlog_ratio(a + b, other),
        )
    find_peaks(p, n)


cdef vf tail_at_end(const End* end, vf height, vmask done) noexcept nogil:
    """For the height exp(log_peak - deviance). Lanes that are `done` give anything.

    A lane stops by its own test, so that its value does not depend on the others.
    """
    cdef vf p = end.p, r = end.r, w = end.w, mean = (p + r) * w, first = end.lack + 1.0
    cdef vf k = splat(0.0), inverse = splat(1.0) / (p + 1.0)
    cdef vf ratio = maximum(p, 1.0) * inverse, u, alpha, beta
    # Two convergents as fractions, and the numerator of their difference.
    cdef vf above = ratio * first, below = splat(1.0), old_above = below, old_below = k
    cdef vf difference = below, fraction = above
    cdef int _, __
    for _ in range(MOST_TERMS // TERMS_PER_TEST):
        for __ in range(TERMS_PER_TEST):
            alpha = ratio * (mean + k * w)
            k += 1.0
            u = k * ((r - k) * w) * inverse
            inverse = splat(1.0) / (p + (k + k + 1.0))
            ratio = (p + k) * inverse
            alpha, beta = alpha * u, (k + u) + ratio * (first + k * (2.0 - w))
            above, old_above = beta * above + alpha * old_above, above
            below, old_below = beta * below + alpha * old_below, below
            difference *= alpha
        u = splat(1.0) / below
        above, old_above, below, old_below = above * u, old_above * u, splat(1.0), old_below * u
        difference *= u * u
        fraction = choose(done, fraction, above)
        done |= ~less(CONVERGED * absolute(above * old_below), absolute(difference))
        if lane_bits(done) == ALL_LANES:
            break
    u = maximum(p, r) / (p + r)
    return height * (choose(less(p, 1.0), r / (p + r), minimum(p, r) * u) / fraction)


cdef vf from_switch(const End* end, vf log_w, vf log_peak) noexcept nogil:
    """The tail at the other end, for a small shape p. `log_w` is that of w over its mean.

    The fraction gives it at the point w0 where the ends switch, and a series adds the rest.
    """
    cdef vf p = end.p, r = end.r, n = p + r, w0 = (p + 1.0) / (n + 2.0), gap = 1.0 - 2.0 * w0
    cdef End other = End(r, p, 1.0 - w0, gap)
    cdef vf log_w0 = vlog_ratio(n * w0, p), log_rest = vlog1p(-w0)
    cdef vf height = vexp(
        log_peak - vdeviance(p, gap, log_w0) - vdeviance(r, -gap, log_rest + vlog_ratio(n, r))
    )
    cdef vf t = log_w - log_w0, shrunk = vexp(t), power = vexp(p * t)
    cdef vf total = -vexpm1(p * t), coefficient = p
    cdef int j
    for j in range(1, SERIES_TERMS):
        coefficient *= (<double>j - r) * w0 * (1.0 / j)
        power *= shrunk
        total += coefficient * (1.0 - power) / (p + <double>j)
    total *= height * (r / n) * vexp(-r * log_rest)
    return tail_at_end(&other, height, ~less(p, SMALL_SHAPE)) + total


cdef vf nearly_normal_cdf(vf a, vf b, vf gap, vf side) noexcept nogil:
    """The series of Cornish and Fisher, solved for z. Its slope is within 0.4% of 1."""
    cdef Cumulants law = log_f_cumulants(a, b)
    cdef vf x = (vlog1p(gap / a) - vlog1p(-gap / b) - law.mean) / law.deviation, z = x
    cdef int _
    for _ in range(7):
        z -= cornish_fisher(z, law.g) - x
    return vnormal_cdf(flip_sign(z, as_words(side)))


cdef void find_tails(Points* p, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    cdef End end
    cdef vmask high, central, direct, cancels
    cdef vf a, b, gap, height, mass
    for i from 0 <= i < n by LANES:
        store(p.density + i, vexp(load(p.log_peak + i) - load(p.deviance + i)))
    for i from 0 <= i < n by LANES:
        a, b, gap, height = load(p.a + i), load(p.b + i), load(p.gap + i), load(p.density + i)
        high = less(load(p.y + i) - load(p.x + i), gap)
        end.p, end.r = choose(high, b, a), choose(high, a, b)
        end.w, end.lack = choose(high, load(p.y + i), load(p.x + i)), choose(high, gap, -gap)
        central = at_most(LARGE_SHAPE, minimum(a, b)) & less(load(p.deviance + i), CENTRAL_DEVIANCE)
        mass = tail_at_end(&end, height, central | equal(height, 0.0))
        mass = choose(equal(height, 0.0), 0.0, mass)
        direct = high ^ less(0.0, load(p.side + i))
        mass = choose(direct, minimum(1.0, mass), maximum(0.0, 1.0 - mass))
        cancels = ~direct & less(mass, SMALL_TAIL) & less(end.p, SMALL_SHAPE)
        if rarely(lane_bits(cancels)):
            mass = choose(cancels, from_switch(
                &end, choose(high, load(p.log_y + i), load(p.log_x + i)), load(p.log_peak + i)
            ), mass)
        if rarely(lane_bits(central)):
            mass = choose(central, nearly_normal_cdf(a, b, gap, load(p.side + i)), mass)
        # The median of a symmetric count turns on this tie.
        store(p.mass + i, choose(equal(a, b) & equal(gap, 0.0), 0.5, mass))
        store(p.density + i, height * (minimum(a, b) * (maximum(a, b) / (a + b))))


cdef void answer(Points* p, const double* upper, Columns* x, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i
    for i from 0 <= i < n by LANES:
        store(p.side + i, 0.5 - load(upper + i))
    find_tails(p, n)
    memcpy(x.of[0], p.mass, n * sizeof(double))


cdef void gamma_tails(Columns* x, Py_ssize_t n) noexcept nogil:
    """The columns are z, the shape, log z in case z has underflowed, and 1 for the upper tail."""
    cdef Points p
    cdef Py_ssize_t i
    cdef vf z, a, b, log_x
    for i from 0 <= i < n by LANES:
        z, a = minimum(DBL_MAX, load(&x.of[0][i])), load(&x.of[1][i])
        b, log_x = finite_shape(splat(INFINITY), a), vlog_ratio(z, a)
        if rarely(lane_bits(less(z, DBL_MIN))):
            log_x = choose(less(z, DBL_MIN), load(&x.of[2][i]) - vlog(a), log_x)
        store(p.a + i, a)
        store(p.b + i, b)
        store(p.log_peak + i, vlog_poisson_peak(a))
        place(&p, i, less(z, z), minimum(z / b, 0.5), splat(1.0), z - a, log_x, splat(0.0))
        store(p.deviance + i, vdeviance(a, z - a, log_x))
    answer(&p, x.of[3], x, n)


cdef void beta_tails(Columns* x, Py_ssize_t n) noexcept nogil:
    """The columns of `place_at_shares`, and then 1 for the upper tail."""
    cdef Points p
    place_at_shares(&p, x, n)
    answer(&p, x.of[5], x, n)


cdef void log_beta_kernels(Columns* x, Py_ssize_t n) noexcept nogil:
    """log(x**a (1 - x)**b / B(a, b)), for the columns of `place_at_shares`."""
    cdef Points p
    cdef Py_ssize_t i
    place_at_shares(&p, x, n)
    for i in range(n):
        x.of[0][i] = p.log_peak[i] - p.deviance[i] + log(p.a[i] * (p.b[i] / (p.a[i] + p.b[i])))


cdef double of_numbers(OnColumns function, const double* numbers, int count) noexcept nogil:
    cdef Columns x
    cdef int k
    for k in range(count):
        store(x.of[k], splat(numbers[k]))
    function(&x, 1)
    return x.of[0][0]


cdef double gamma_tail(double z, double a, bint upper) noexcept nogil:
    return of_numbers(gamma_tails, [z, a, log(z), upper], 4)


cdef double beta_tail(double x, double a, double b, bint upper) noexcept nogil:
    return of_numbers(beta_tails, [x, 1 - x, a, b, log(min(x, 1 - x)), upper], 6)


cdef Tail log_f_tail(double a, double b, double v, bint upper) noexcept nogil:
    """At log F = v, for shapes that may be infinite."""
    cdef Points p
    cdef double place[LANES]
    store(p.a, finite_shape(splat(a), splat(b)))
    store(p.b, finite_shape(splat(b), splat(a)))
    store(p.side, splat(0.5 - upper))
    store(place, splat(v))
    find_peaks(&p, 1)
    place_at_log_f(&p, place, 1)
    find_tails(&p, 1)
    return Tail(p.mass[0], p.density[0], -p.gap[0])
