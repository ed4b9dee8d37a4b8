"""Quantiles of Student's t, at a third of the cost of those of F for all but extreme cases.

In w = sqrt(log(1 + t**2 / df)) the law is nearly normal. Hill (1970) gives the guess. The tail is
the expansion of DiDonato and Morris (1992) for df + 2 SHIFT, and the SHIFT terms that lead back.
"""
from libc.stdint cimport int32_t

from randlab._native.core.job cimport borrow, borrow_indices
from randlab._native.core.parameters cimport at, constant, first_lanes, varying
from randlab._native.inversion.log_f cimport half_of, invert_log_sizes
from randlab._native.simd.elementary cimport PI, vexp, vexpm1
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, absolute, as_words, at_most, choose, collect, compress, flip_sign, lane_bits,
    less, load, maximum, minimum, splat, store, vf, vmask, vsqrt,
)
from randlab._native.special.functions cimport normal_quantiles
from randlab._native.special.normal cimport hazard_excess

cdef enum:
    SHIFT = 6  # from 1 degree of freedom, the expansion is then right to 1e-15
    TERMS = 11
    ROUNDS = 3

cdef enum:  # the columns of a call
    SHAPE, TAIL, W, SETTLED, SCALE, X, Y, POWER, SERIES, COLUMNS

cdef double LAST_STEP = 7e-4  # in deviations; what it leaves is about its fourth power
# Beyond these, and in the very centre, the quantiles of F keep more digits.
cdef double LARGEST_DF = 1e8, LEAST_TAIL = 1e-20, LARGEST_TAIL = 0.499

cdef double OF_SINH[TERMS]  # (sinh(s / 2) / (s / 2))**-0.5, in powers of s**2
cdef double OF_WHOLE[TERMS]  # each times Gamma(2k + 1/2) / Gamma(1/2)


cdef void expand_sinh() noexcept:
    """By the recurrence for a power of a series."""
    cdef double term, moment = 1.0
    cdef int n, k
    OF_SINH[0] = OF_WHOLE[0] = 1.0
    for n in range(1, TERMS):
        term, OF_SINH[n] = 1.0, 0.0
        for k in range(1, n + 1):
            term /= 8 * k * (2 * k + 1)
            OF_SINH[n] += (0.5 * k - n) * term * OF_SINH[n - k] / n
        moment *= (2 * n - 1.5) * (2 * n - 0.5)
        OF_WHOLE[n] = OF_SINH[n] * moment


expand_sinh()


cdef inline vf guess(vf df, vf z) noexcept nogil:
    cdef vf r = splat(1.0) / (df - 0.5), b = 48.0 * (df - 0.5) * (df - 0.5), zz = z * z
    cdef vf c = b + 96.36 + r * (r * (431.25 * r * r * r - 98.0) - 16.0)
    c += z * (2.0 + z * (z * (5.0 + 0.0627 * df * vsqrt(r) * z) - 7.0))
    c = (((0.4 * zz + 6.3) * zz + 36.0) * zz + 94.5) / c - zz - 3.0
    return vsqrt(r) * z * (1.0 + c * (r * r) * (1.0 / 48))


cdef inline vf inverse_beta(vf a) noexcept nogil:
    """1 / B(a + SHIFT, 1/2), from the expansion of the whole law."""
    cdef vf rate = a + (SHIFT - 0.25), r = splat(1.0) / (rate * rate), total = splat(0.0)
    cdef int k
    for k in range(TERMS):
        total = total * r + OF_WHOLE[TERMS - 1 - k]
    return vsqrt(rate * (1 / PI)) / total


cdef inline vf expansion(vf a, vf w) noexcept nogil:
    """Its terms are incomplete gamma functions, of which the first is a normal tail."""
    cdef vf rate = a + (SHIFT - 0.25), root = vsqrt(2.0 * rate), z = root * w, s = w * w
    cdef vf term = splat(2.0) / (root * (z + hazard_excess(z))), total = term
    cdef vf r = splat(1.0) / (rate * rate), power = w * r, fall = rate * s
    cdef int k
    for k in range(1, TERMS):
        term = ((2 * k - 1.5) * (2 * k - 0.5) * r) * term + power * (fall + (2 * k - 0.5))
        total += OF_SINH[k] * term
        power *= s * s
    return total


cdef inline void step(double** c, Py_ssize_t i) noexcept nogil:
    """The inverse function's series in Newton's step h. g and k are derivatives of -log f."""
    cdef vf a = load(c[SHAPE] + i), w = load(c[W] + i), x = load(c[X] + i), y = load(c[Y] + i)
    cdef vf scale = load(c[SCALE] + i), root = vsqrt(x), total = splat(0.0), r
    cdef vf rest = scale * load(c[SERIES] + i) * ((x * x) * (x * x) * x) * (root * vsqrt(root))
    cdef int j
    for j in range(SHIFT):
        r = splat(1.0) / (a + (SHIFT - 0.5 - j))
        total = total * x + scale * r
        scale *= (a + (SHIFT - 1.0 - j)) * r
    root = vsqrt(y)
    cdef vf power = load(c[POWER] + i), s = w * w
    cdef vf h = (power * (root * total + rest) - 2.0 * load(c[TAIL] + i)) * root
    h /= 2.0 * w * scale * power
    r = splat(1.0) / (s * y)
    cdef vmask near = less(s, 1e-3)
    cdef vf bend = choose(near, s * (1.0 / 12), (0.5 * (1.0 + x) * s - y) * r)
    cdef vf turn = choose(near, splat(1.0 / 12), (y * y - x * s * s) * r * r)
    cdef vf rate = 2.0 * a - 0.5 + bend, g = w * rate * h, k = (rate + 2.0 * s * turn) * h * h
    cdef vmask was_settled = less(0.0, load(c[SETTLED] + i))
    cdef vmask settles = less(2.0 * (g * g + k), LAST_STEP * LAST_STEP) & less(0.0, w)
    h += h * (0.5 * g + (2.0 * g * g + k) * (1.0 / 6) + g * (6.0 * g * g + 7.0 * k) * (1.0 / 24))
    store(c[W] + i, choose(was_settled, w, w + h))
    store(c[SETTLED] + i, choose(was_settled | settles, 1.0, 0.0))


cdef void solve(double** c, int32_t* starts, Py_ssize_t count) noexcept nogil:
    """For the vectors at these starts. Short loops let the CPU overlap several of them."""
    cdef Py_ssize_t i, j, left
    cdef vf s, grown
    cdef int _
    for _ in range(ROUNDS):
        for j in range(count):
            s = load(c[W] + starts[j]) * load(c[W] + starts[j])
            grown = vexpm1(s)
            store(c[X] + starts[j], splat(1.0) / (1.0 + grown))
            store(c[Y] + starts[j], grown * load(c[X] + starts[j]))
            store(c[POWER] + starts[j], vexp(-s * load(c[SHAPE] + starts[j])))
        for j in range(count):
            i = starts[j]
            store(c[SERIES] + i, expansion(load(c[SHAPE] + i), load(c[W] + i)))
        left = 0
        for j in range(count):
            step(c, starts[j])
            starts[left] = starts[j]
            left += lane_bits(less(0.0, load(c[SETTLED] + starts[j]))) != ALL_LANES
        count = left


cdef inline vmask is_ordinary(vf df, vf q) noexcept nogil:
    return (
        at_most(1.0, df) & less(df, LARGEST_DF)
        & less(LEAST_TAIL, absolute(q)) & less(absolute(q), LARGEST_TAIL)
    )


cdef void invert_t(Job* job, Parameter df, double* q, Py_ssize_t n) noexcept nogil:
    """Replace the tails of `draw_tails` by quantiles."""
    cdef double* c[COLUMNS]
    cdef int32_t* places = borrow_indices(job, n + LANES)
    cdef Py_ssize_t i, m = 0
    cdef int others
    cdef vf d, t, tail
    for i in range(COLUMNS):
        c[i] = borrow(job, n)
    for i from 0 <= i < n by LANES:
        store(c[TAIL] + i, minimum(maximum(absolute(load(q + i)), LEAST_TAIL), LARGEST_TAIL))
    normal_quantiles(c[TAIL], 0.0, c[W], n)
    for i from 0 <= i < n by LANES:
        d = minimum(maximum(at(df, i), 1.0), LARGEST_DF)
        store(c[SHAPE] + i, 0.5 * d)
        store(c[W] + i, guess(d, -load(c[W] + i)))
        store(c[SCALE] + i, inverse_beta(0.5 * d))
        store(c[SETTLED] + i, choose(is_ordinary(at(df, i), load(q + i)), 0.0, 1.0))
        places[i // LANES] = i
    solve(c, places, (n + LANES - 1) // LANES)
    for i from 0 <= i < n by LANES:
        d, tail, t = at(df, i), load(q + i), load(c[W] + i)
        store(q + i, flip_sign(-vsqrt(d * vexpm1(t * t)), as_words(tail)))
        others = ~lane_bits(is_ordinary(d, tail) & less(0.0, load(c[SETTLED] + i)))
        others &= first_lanes(n - i)
        if others:
            compress(c[X] + m, half_of(d), others)
            compress(c[Y] + m, tail, others)
            m += collect(places + m, i, others)
    if m == 0:
        return
    store(c[X] + m, splat(c[X][0]))
    store(c[Y] + m, splat(c[Y][0]))
    invert_log_sizes(constant(job, 0.5), varying(c[X]), c[Y], c[W], m)  # The square of t is an F.
    for i from 0 <= i < m by LANES:
        store(c[W] + i, 0.0 - flip_sign(vexp(0.5 * load(c[W] + i)), as_words(load(c[Y] + i))))
    for i in range(m):
        q[places[i]] = c[W][i]
