"""Tails and quantiles of the noncentral laws.

All are laws of v = log((G_(a + J) / (a + lam)) / (G_b / b)), for gamma variates G and a Poisson
count J of mean lam. Every sum has terms of one sign, so both tails keep their relative accuracy.
"""
from libc.float cimport DBL_MIN
from libc.math cimport INFINITY, erf, exp, fabs, floor, hypot, log, log1p, sqrt

from randlab._native.inversion.log_f cimport LOG_LIMIT, log_f_quantile, tame_shapes
from randlab._native.inversion.solver cimport TailAt, solve
from randlab._native.simd.vectors cimport first_lane, splat, vf
from randlab._native.special.cornish_fisher cimport cornish_fisher
from randlab._native.special.functions cimport (
    exp_remainder, log_poisson_peak, log_ratio, normal_cdf, normal_density, normal_quantile,
    poisson_weight,
)
from randlab._native.special.incomplete cimport ENDLESS, Tail, log_f_tail

cdef double NEGLIGIBLE = 1e-17  # beside 1
# Up to this lam the terms follow a recurrence, if the first of them is not about to underflow.
cdef double LARGEST_RECURRENCE = 1000.0, FAINTEST_START = 1e-290
# From this a + lam, three cumulants describe the numerator to 1e-13. Six do from the second,
# times z**2.
cdef double HUGE_MEAN = 1e10, LARGE_MEAN = 2500.0
# Beyond this noncentrality, t has the other sign with a chance under the least float.
cdef double ONE_SIDED = 39.0
# On that other side the series cancels, which a tail of this size can afford.
cdef double LARGE_TAIL = 1.0 / 32
# Beyond this noncentrality a t law only stretches, and the square would overflow.
cdef double MOST_NONC = 1e100

cdef struct Mixture:
    double a, b, lam
    double depth  # Poisson weights under exp(-depth) are left out
    double sign  # for t: 1 on the side of the noncentrality, -1 on the other

# The sums over the terms of their weight, mass and density, and of that density's derivative.
cdef struct Sums:
    double weight, mass, density, derivative


cdef inline Mixture mixture(double a, double b, double lam, double tail) noexcept nogil:
    """With enough terms for a tail of that size."""
    return Mixture(a, b, lam, -log(NEGLIGIBLE) - log(max(tail, DBL_MIN)), 1.0)


cdef Tail term_tail(const Mixture* law, double j, double gap, double v, bint upper) noexcept nogil:
    """For J = j. The gap lam - j comes apart, since a huge j cannot hold it."""
    cdef double mean = law.a + law.lam, shape = law.a + j
    v -= log1p(-gap / mean) if fabs(gap) < mean / 2 else log_ratio(shape, mean)
    return log_f_tail(shape, law.b, v, upper)


cdef Sums sum_by_recurrence(const Mixture* law, double j, double v, bint upper) noexcept nogil:
    """From j upwards. One more in the shape moves `step` from the lower tail to the upper.

    The weight is 0 if the first term is too faint to start from.
    """
    cdef double z = (law.a + law.lam) * exp(min(v, 600.0)), x = z / (z + law.b)
    cdef double pull = z if law.b == INFINITY else law.b * x
    cdef Tail first = term_tail(law, j, law.lam - j, v, upper)
    cdef double weight = poisson_weight(j, law.lam - j), least = exp(-law.depth), shape = law.a + j
    cdef double step = first.density / shape, tail = first.mass
    cdef Sums sums = Sums(0.0, 0.0, 0.0, 0.0)
    if min(weight, step) < FAINTEST_START:
        return sums
    while j <= law.lam or weight > least:
        sums.weight += weight
        sums.mass += weight * tail if upper else sums.weight * step
        sums.density += weight * step * shape
        sums.derivative += weight * step * shape * (shape * (1 - x) - pull)
        tail += step
        step *= (pull + x * shape) / (shape + 1)
        j += 1
        shape, weight = law.a + j, weight * (law.lam / j)
    if not upper:
        sums.mass += sums.weight * term_tail(law, j, law.lam - j, v, False).mass
    return sums


cdef Sums sum_by_strides(
    const Mixture* law, double j, double gap, double v, bint upper
) noexcept nogil:
    """Many terms vary so smoothly that two to a standard deviation give the sum to rounding."""
    cdef double stride = max(1.0, floor(sqrt(j) / 2.2)), least = exp(-law.depth), weight
    cdef Sums sums = Sums(0.0, 0.0, 0.0, 0.0)
    cdef Tail tail
    while True:
        weight, tail = stride * poisson_weight(j, gap), term_tail(law, j, gap, v, upper)
        sums.mass += weight * tail.mass
        sums.density += weight * tail.density
        sums.derivative += weight * tail.density * tail.slope if tail.density else 0.0
        if (gap < 0 and weight <= least) or not (upper or tail.mass > NEGLIGIBLE * sums.mass):
            return sums
        j, gap = j + stride, gap - stride


cdef Sums sum_terms(const Mixture* law, double offset, double v, bint upper) noexcept nogil:
    """Over j = offset, offset + 1, ..., where the offset is 0 or 1/2."""
    cdef double gap = sqrt(2 * law.depth) * sqrt(law.lam)
    cdef double j = offset + max(0.0, floor(law.lam - gap))
    cdef Sums sums = Sums(0.0, 0.0, 0.0, 0.0)
    if law.lam <= LARGEST_RECURRENCE:
        sums = sum_by_recurrence(law, j, v, upper)
    if sums.weight == 0:
        return sum_by_strides(law, j, law.lam - j if law.lam < 2.0 ** 50 else gap, v, upper)
    # The weights' total is known, which removes the rounding that they share.
    cdef double scale = (erf(sqrt(law.lam)) if offset else 1.0) / sums.weight
    return Sums(1.0, scale * sums.mass, scale * sums.density, scale * sums.derivative)


cdef Tail mixture_tail(const void* law, double v, bint upper) noexcept nogil:
    cdef Sums sums = sum_terms(<const Mixture*>law, 0.0, v, upper)
    return Tail(sums.mass, sums.density, sums.derivative / sums.density)


cdef double summed(
    TailAt tail_at, double a, double b, double lam, double v, bint upper
) noexcept nogil:
    """A tail of unknown size. A first sum shows how many terms it needs."""
    cdef Mixture law = mixture(a, b, lam, LARGE_TAIL)
    cdef double mass = tail_at(&law, v, upper).mass
    if mass < LARGE_TAIL:
        law = mixture(a, b, lam, mass)
        mass = tail_at(&law, v, upper).mass
    return mass


cdef double noncentral_tail(double a, double b, double lam, double v, bint upper) noexcept nogil:
    cdef double mass = summed(mixture_tail, a, b, lam, v, upper)
    # The rounding of a sum near 1 would make the tail wander.
    return mass if mass < 1 - LARGE_TAIL else 1 - summed(mixture_tail, a, b, lam, v, not upper)


cdef double log_noncentral_quantile(
    double a, double b, double lam, double q, bint upper
) noexcept nogil:
    cdef double mean = a + lam, z = normal_quantile(q, upper), share, skew
    if lam == 0 or mean == INFINITY:
        return log_f_quantile(mean, b, q, upper)
    # The numerator's cumulant of order r is (r - 1)! mean (1 + (r - 1) mixed).
    cdef double mixed = lam / mean, shape = mean / (1 + mixed)
    cdef double unit = 1 / sqrt(mean * (1 + mixed)), factor = 1 / (1 + mixed)
    cdef vf g[4]
    cdef int r
    if mean >= LARGE_MEAN * max(z * z, 80.0) and b == INFINITY:
        for r in range(2, 6):
            factor *= r * unit
            g[r - 2] = splat(factor * (1 + r * mixed))
        return log1p(first_lane(cornish_fisher(splat(z), g)) / sqrt(shape))
    # A gamma variate with the same variance is a start. A term for the skewness makes it exact.
    cdef double v = log_f_quantile(shape, b, q, upper)
    if mean >= HUGE_MEAN:
        share, skew = 1 / (1 + shape / b), -2 * mixed * mixed / (1 + mixed)
        return v + share * skew / mean * (z * z - 1) / 6
    tame_shapes(&a, &b)
    cdef Mixture law = mixture(a, b, lam, q)
    return solve(mixture_tail, &law, q, upper, v, LOG_LIMIT)


cdef Tail t_series(const void* mixture, double v, bint upper) noexcept nogil:
    """The mass of one side of t, beyond t**2 = (1 + nonc**2) exp(v) or within it (Lenth 1989)."""
    cdef const Mixture* law = <const Mixture*>mixture
    cdef Sums even = sum_terms(law, 0.0, v, upper), odd = sum_terms(law, 0.5, v, upper)
    cdef double density = even.density + law.sign * odd.density
    return Tail(
        (even.mass + law.sign * odd.mass) / 2, density / 2,
        (even.derivative + law.sign * odd.derivative) / density,
    )


cdef Tail t_integral(const void* mixture, double v, bint upper) noexcept nogil:
    """The mass beyond that t on the other side: the mean of Phi(-t S - nonc).

    The trapezoid rule runs over s = log S, where S**2 = G_b / b, outwards from the knee of the
    integrand. The left tail may be very long, so there the nodes spread out exponentially.
    """
    cdef const Mixture* law = <const Mixture*>mixture
    cdef double b = law.b, n = 2 * b + 1, nonc = sqrt(2 * law.lam)
    cdef double log_t = (v + log1p(2 * law.lam)) / 2
    cdef double log_odds = 2 * log_t - log(2 * b), spacing = min(0.11, 0.35 / sqrt(n))
    cdef double tilt = nonc / sqrt(1 + exp(-log_odds))
    cdef double knee = log(2 * n / (tilt + sqrt(tilt * tilt + 4 * n)) / sqrt(2 * b))
    knee -= (max(log_odds, 0.0) + log1p(exp(-fabs(log_odds)))) / 2
    cdef double log_height = log_poisson_peak(b) + log(b)
    cdef double spread, s, weight, z, term, density
    cdef Sums sums = Sums(0.0, 0.0, 0.0, 0.0)
    cdef int k, direction
    for direction in range(-1, 2, 2):
        k = min(direction, 0)
        while True:
            spread = exp(-(k + 25) / 6.0)
            s = knee + spacing * (k - 6 * spread)
            weight = 2 * spacing * (1 + spread) * exp(log_height - b * exp_remainder(2 * s))
            z = exp(log_t + s)
            term = weight * normal_cdf(-z - nonc)
            if not term > NEGLIGIBLE * sums.mass:
                break
            density = weight * normal_density(z + nonc) * z / 2
            sums.mass += term
            sums.density += density
            sums.derivative += density * (1 - z * (z + nonc)) / 2
            k += direction
    return Tail(sums.mass, sums.density, sums.derivative / sums.density)


cdef double noncentral_t_tail(double b, double nonc, double t, bint upper) noexcept nogil:
    """For df = 2 b."""
    if nonc < 0:
        return noncentral_t_tail(b, -nonc, -t, not upper)
    if nonc > MOST_NONC:
        t, nonc = t * (MOST_NONC / nonc), MOST_NONC
    if t == 0 or b > ENDLESS * (1 + nonc * nonc):
        return normal_cdf(nonc - t if upper else t - nonc)
    cdef double lam = nonc * nonc / 2, v = 2 * log_ratio(fabs(t), hypot(1, nonc)), mass
    cdef Mixture law = mixture(0.5, b, lam, 1.0)
    if t < 0:
        mass = t_integral(&law, v, True).mass
        return 1 - mass if upper else mass
    mass = summed(t_series, 0.5, b, lam, v, True)
    if mass < 1 - LARGE_TAIL:
        return mass if upper else 1 - mass
    mass = normal_cdf(-nonc) + summed(t_series, 0.5, b, lam, v, False)
    return 1 - mass if upper else mass


cdef double noncentral_t_quantile(double b, double nonc, double q, bint upper) noexcept nogil:
    """For df = 2 b."""
    if nonc < 0:
        return 0.0 - noncentral_t_quantile(b, -nonc, q, not upper)
    cdef double a = 0.5, lam = nonc * nonc / 2, negative = normal_cdf(-nonc), v
    if nonc > ONE_SIDED:  # t is the square root of a noncentral F
        return hypot(1, nonc) * exp(log_noncentral_quantile(a, b, lam, q, upper) / 2)
    if b > ENDLESS:
        return nonc + normal_quantile(q, upper)
    tame_shapes(&a, &b)
    cdef Mixture law = mixture(a, b, lam, q)
    if q == (1 - negative if upper else negative):
        return 0.0
    if nonc == 0:
        v = log_f_quantile(a, b, min(2 * q, 1 - 2 * q), q < 0.25)
        return exp(v / 2) if upper else -exp(v / 2)
    if upper or q > negative:
        q = q if upper else q - negative
        v = log_f_quantile((a + lam) ** 2 / (a + 2 * lam), b, q, upper)
        v = solve(t_series, &law, q, upper, v, LOG_LIMIT)
    else:
        law.sign, v = -1.0, min(q / negative, 0.9)
        v = log_f_quantile(a, b, min(v, 1 - v), v < 0.5) - log((1 + lam) * (1 + 2 * lam))
        v = solve(t_series if q > LARGE_TAIL else t_integral, &law, q, True, v, LOG_LIMIT)
    return law.sign * hypot(1, nonc) * exp(v / 2)
