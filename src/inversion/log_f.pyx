"""Quantiles of log F = log((G_a / a) / (G_b / b)), from which gamma, beta, F and t all follow.

The logarithm neither underflows at tiny shapes nor loses the spread at huge ones. Each round
evaluates the tail at every unsettled value. From near enough, a series then gives the quantile.
"""
from libc.float cimport DBL_EPSILON
from libc.math cimport INFINITY, fabs
from libc.string cimport memcpy

from randlab._native.core.parameters cimport at, first_lanes
from randlab._native.inversion.solver cimport solve
from randlab._native.simd.elementary cimport vexp, vlog, vlog1p
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, absolute, as_words, at_most, choose, compress, equal, flip_sign, lane_bits,
    lane_numbers, less, load, minimum, rarely, small_to_doubles, store, vectors, vmask, vsqrt,
)
from randlab._native.special.cornish_fisher cimport Cumulants, cornish_fisher, log_f_cumulants
from randlab._native.special.functions cimport COLUMN, normal_quantiles
from randlab._native.special.incomplete cimport (
    ENDLESS, Points, Tail, find_peaks, find_tails, finite_shape, log_f_tail, place_at_log_f,
)

cdef enum:
    MOST_ROUNDS = 8  # before a value is left to the solver, which brackets it

# A pair of shapes under the first gives only 0 and infinity, with odds that their ratio sets. A
# shape under the second loses to the other one at all levels but the very least.
cdef double TINY_SHAPES = 1e-25, TINIEST_SHAPE = 1e-270
# The series of Cornish and Fisher is good to 1e-13 where both shapes exceed this many z**2.
cdef double EXACT_SHAPE = 2500.0
# The last step's error is about the seventh power of its length, in deviations.
cdef double LAST_STEP = 0.012

cdef struct Unsettled:
    Points points
    double q[COLUMN]
    double v[COLUMN]
    double place[COLUMN]  # in the batch


cdef inline void tame(vf* a, vf* b) noexcept nogil:
    cdef vf larger = maximum(a[0], b[0])
    if rarely(lane_bits(less(larger, TINY_SHAPES))):
        a[0] = choose(less(larger, TINY_SHAPES), a[0] / larger * TINY_SHAPES, a[0])
        b[0] = choose(less(larger, TINY_SHAPES), b[0] / larger * TINY_SHAPES, b[0])
    a[0], b[0] = maximum(a[0], TINIEST_SHAPE), maximum(b[0], TINIEST_SHAPE)


cdef void tame_shapes(double* a, double* b) noexcept nogil:
    """Move extreme shapes to where the special functions work, without changing a quantile."""
    cdef vf first = splat(a[0]), second = splat(b[0])
    tame(&first, &second)
    a[0], b[0] = first_lane(first), first_lane(second)


cdef vf near_end(vf p, vf r, vf log_peak, vf log_tail, vf guess) noexcept nogil:
    """Where the tail at the end with the shape p is about a power, that gives a better guess."""
    cdef vf log_rest = vlog1p(p / r), v = (log_tail - log_peak - (r - 1.0) * log_rest) / p
    cdef vf w = vexp(v) * (p / (p + r)), first_term = w * (p + r) / (p + 1.0)
    return choose(
        less(first_term + w, 0.4), v - log_rest + first_term * (1.0 + first_term + 0.5 * w), guess
    )


cdef inline vmask guess(Unsettled* s, Py_ssize_t i, vf z) noexcept nogil:
    """Set v, and say where it is exact already."""
    cdef vf a = load(s.points.a + i), b = load(s.points.b + i), q = load(s.q + i)
    cdef vf least = minimum(a, b), reach = vsqrt(3.0 * maximum(least, 1.0)), peak, near, far
    cdef Cumulants law = log_f_cumulants(maximum(a, 0.5), maximum(b, 0.5))
    cdef vf v = law.mean + law.deviation * cornish_fisher(maximum(minimum(z, reach), -reach), law.g)
    cdef vmask rough = less(least, 1.5 + 0.5 * z * z), lower = less(0.0, q)
    if lane_bits(rough):
        peak, near, far = load(s.points.log_peak + i), vlog(absolute(q)), vlog1p(-absolute(q))
        v = choose(rough, near_end(a, b, peak, choose(lower, near, far), v), v)
        rough &= less(b, ENDLESS)
        if lane_bits(rough):
            v = choose(rough, -near_end(b, a, peak, choose(lower, far, near), -v), v)
    # Between two tiny shapes' poles, rounding could put the median anywhere.
    rough = equal(a, b) & equal(q, 0.5)
    store(s.v + i, choose(rough, 0.0, v))
    return rough | less(EXACT_SHAPE * maximum(z * z, 16.0), least)


cdef inline vmask step(Unsettled* s, Py_ssize_t i) noexcept nogil:
    """Move v, and say where it is settled.

    The tail's derivatives are its density times polynomials in the gap g, its derivative k, and
    that one's. The last step is the inverse function's series in the step h of Newton's method.
    """
    cdef const Points* p = &s.points
    cdef vf q = load(s.q + i), mass = load(p.mass + i), v = load(s.v + i), g = load(p.gap + i)
    cdef vf density = flip_sign(load(p.density + i), as_words(q)), miss = absolute(q) - mass
    cdef vf h = miss / density, x = load(p.x + i), y = load(p.y + i)
    cdef vf k = (load(p.a + i) + load(p.b + i)) * (x * y) * h * h, d = (y - x) * h
    cdef vf k1 = k * d, k2 = k * h * h * (1.0 - 6.0 * x * y), k3 = k1 * h * h * (1.0 - 12.0 * x * y)
    cdef vf t = g * h, tt = t * t, newton, bend, moved
    cdef vmask settled = less(absolute(t) + vsqrt(k) + 0.3 * absolute(h), LAST_STEP)
    moved = v + (h + h * (
        (0.5 * t + (k + 2.0 * tt) * (1.0 / 6)) + (k1 + t * (7.0 * k + 6.0 * tt)) * (1.0 / 24)
        + (k2 + 7.0 * k * k + 11.0 * t * k1 + tt * (46.0 * k + 24.0 * tt)) * (1.0 / 120)
        + (
            k3 + 25.0 * k * k1 + t * (16.0 * k2 + 127.0 * k * k)
            + tt * (101.0 * k1 + t * (326.0 * k + 120.0 * tt))
        ) * (1.0 / 720)
    ))
    if lane_bits(settled) != ALL_LANES:
        # This step is exact if the tail is a power of F, and also if it is an exponential.
        newton = vlog(absolute(q) / mass) * (mass / density)
        bend = (-g - density / mass) * newton
        newton *= choose(less(-0.9, bend) & less(1e-9, absolute(bend)), vlog1p(bend) / bend, 1.0)
        newton = choose(less(absolute(newton), INFINITY), newton, -0.5 * v)
        moved = choose(settled, moved, v + newton)
        # Where the density is faint, the rounding of the tail hides what is left of the step.
        bend = DBL_EPSILON * (4.0 + load(p.deviance + i)) * mass
        moved = choose(at_most(absolute(miss), bend) & ~settled, v, moved)
        settled |= at_most(absolute(miss), bend)
    store(s.v + i, moved)
    return settled


cdef Py_ssize_t hand_over(Unsettled* s, const int* left, Py_ssize_t n, double* out) noexcept nogil:
    """Write every v, and keep only the lanes that are `left` of each vector."""
    cdef double* kept[6]
    kept[0], kept[1], kept[2] = &s.points.a[0], &s.points.b[0], &s.points.log_peak[0]
    kept[3], kept[4], kept[5] = &s.q[0], &s.v[0], &s.place[0]
    cdef Py_ssize_t i, m = 0
    cdef int k, bits, count = 0
    for i in range(n):
        out[<Py_ssize_t>s.place[i]] = s.v[i]
    for i in range(vectors(n)):
        bits = left[i] & first_lanes(n - i * LANES)
        if bits:
            for k in range(6):
                count = compress(kept[k] + m, load(kept[k] + i * LANES), bits)
            m += count
    for k in range(6):
        for i in range(m, vectors(m) * LANES):
            kept[k][i] = kept[k][0]
    return m


cdef Tail central_tail(const void* shapes, double v, bint upper) noexcept nogil:
    return log_f_tail((<const double*>shapes)[0], (<const double*>shapes)[1], v, upper)


cdef void invert_batch(Parameter a, Parameter b, double* q, Py_ssize_t n) noexcept nogil:
    cdef Unsettled s
    cdef double shapes[2]
    cdef int left[COLUMN]
    cdef Py_ssize_t i
    cdef int _
    cdef vf first, second
    for i from 0 <= i < n by LANES:
        first, second = at(a, i), at(b, i)
        tame(&first, &second)
        store(s.points.a + i, finite_shape(first, second))
        store(s.points.b + i, finite_shape(second, first))
        store(s.q + i, load(q + i))
        store(q + i, absolute(load(q + i)))
        store(s.place + i, small_to_doubles(lane_numbers()) + <double>i)
    normal_quantiles(q, 0.0, s.v, n)
    find_peaks(&s.points, n)
    for i from 0 <= i < n by LANES:
        first = flip_sign(load(s.v + i), as_words(load(s.q + i)))
        left[i // LANES] = ~lane_bits(guess(&s, i, first))
    n = hand_over(&s, left, n, q)
    for _ in range(MOST_ROUNDS):
        if n == 0:
            return
        memcpy(s.points.side, s.q, sizeof(s.q))
        place_at_log_f(&s.points, s.v, n)
        find_tails(&s.points, n)
        for i from 0 <= i < n by LANES:
            left[i // LANES] = ~lane_bits(step(&s, i))
        n = hand_over(&s, left, n, q)
    for i in range(n):
        shapes[0], shapes[1] = s.points.a[i], s.points.b[i]
        q[<Py_ssize_t>s.place[i]] = solve(
            central_tail, shapes, fabs(s.q[i]), s.q[i] < 0, s.v[i], LOG_LIMIT
        )


cdef void invert_log_f(Parameter a, Parameter b, double* q, Py_ssize_t n) noexcept nogil:
    """Replace the tails of `draw_tails` by quantiles. Shapes are positive, and may be infinite."""
    while n > 0:
        invert_batch(a, b, q, min(n, COLUMN))
        a.values += COLUMN & a.mask
        b.values += COLUMN & b.mask
        q += COLUMN
        n -= COLUMN


cdef void invert_log_sizes(
    Parameter a, Parameter b, const double* q, double* out, Py_ssize_t n
) noexcept nogil:
    """For the tails q of a symmetric law whose size rises with F."""
    cdef Py_ssize_t i
    cdef vf both
    for i from 0 <= i < n by LANES:
        both = 2.0 * absolute(load(q + i))
        store(out + i, choose(less(both, 0.5), -both, choose(less(both, 1.0), 1.0 - both, 0.5)))
    invert_log_f(a, b, out, n)
    for i from 0 <= i < n by LANES:
        store(out + i, choose(equal(load(q + i), 0.5), -INFINITY, load(out + i)))


cdef double log_f_quantile(double a, double b, double q, bint upper) noexcept nogil:
    cdef double cells[3][LANES]
    store(cells[0], splat(a))
    store(cells[1], splat(b))
    store(cells[2], splat(-q if upper else q))
    invert_batch(Parameter(&cells[0][0], 0), Parameter(&cells[1][0], 0), cells[2], 1)
    return cells[2][0]
