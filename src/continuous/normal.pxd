# The normal law.
#   ziggurat: see ziggurat.pyx.
#   box_muller: Box and Muller (1958). Two uniforms give two values.
#   polar: Marsaglia and Bray (1964). Two uniforms per trial, and 1.27 trials give two values.
#   ratio_of_uniforms: Kinderman and Monahan (1977). Two uniforms per trial, 1.37 trials.
#   inversion: one uniform.
from randlab._native.continuous.ziggurat cimport normals
from randlab._native.core.arithmetic cimport relocate
from randlab._native.core.job cimport Doubles, Job, Kernel
from randlab._native.core.law cimport LOCATION, NON_NEGATIVE, Declaration
from randlab._native.core.parameters cimport LocScale, first_lanes
from randlab._native.core.rejection cimport in_order
from randlab._native.core.source cimport draw_uniforms, positive
from randlab._native.inversion.levels cimport draw_levels, least_level, mirror_if_upper
from randlab._native.simd.elementary cimport log_positive, vsincospi
from randlab._native.simd.vectors cimport (
    LANES, at_most, compress, evens, lane_bits, less, load, odds, splat, store, store_pairs,
    vectors, vf, vmask, vsqrt,
)
from randlab._native.special.functions cimport normal_quantiles


cdef inline void box_muller(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Py_ssize_t i = 0, even = n + (n & 1)
    cdef vf a, b, radius, sine, cosine
    draw_uniforms(job, out, even)
    store(out + even + LANES, splat(0.5))
    while i < n:
        a, b = load(out + i), load(out + i + LANES)
        radius = vsqrt(-2.0 * log_positive(positive(evens(a, b))))
        vsincospi(2.0 * odds(a, b), &sine, &cosine)
        store_pairs(out + i, radius * cosine, radius * sine)
        i += 2 * LANES
    relocate(p.loc, p.scale, out, n)


cdef inline void polar(Job* job, const LocScale* p, double* out, Py_ssize_t n) noexcept nogil:
    cdef Doubles u, firsts, seconds
    cdef Py_ssize_t i, trials, done = 0, pairs = (n + 1) >> 1
    cdef vf a, b, v1, v2, s
    cdef int inside
    while done < pairs:
        trials = pairs - done
        draw_uniforms(job, u, 2 * trials)
        store(u + 2 * trials + LANES, splat(0.5))
        for i in range(vectors(trials)):
            a, b = load(u + 2 * i * LANES), load(u + (2 * i + 1) * LANES)
            v1, v2 = 2.0 * evens(a, b) - 1.0, 2.0 * odds(a, b) - 1.0
            s = v1 * v1 + v2 * v2
            inside = lane_bits(less(0.0, s) & less(s, 1.0)) & first_lanes(trials - i * LANES)
            compress(firsts + done, v1, inside)
            done += compress(seconds + done, v2, inside)
    store(firsts + pairs, splat(0.5))
    store(seconds + pairs, splat(0.5))
    for i in range(vectors(pairs)):
        v1, v2 = load(firsts + i * LANES), load(seconds + i * LANES)
        s = v1 * v1 + v2 * v2
        s = vsqrt(-2.0 * log_positive(s) / s)
        store_pairs(out + 2 * i * LANES, v1 * s, v2 * s)
    relocate(p.loc, p.scale, out, n)


cdef inline vmask ratio_trial(const void* p, Py_ssize_t i, vf u1, vf u2, vf* x) noexcept nogil:
    u1 = positive(u1)
    x[0] = (2.0 * u2 - 1.0) * 0.8577638849607068 / u1  # sqrt(2 / e)
    return at_most(x[0] * x[0], -4.0 * log_positive(u1))


cdef inline void ratio_of_uniforms(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    in_order(job, ratio_trial, NULL, 0, out, n)
    relocate(p.loc, p.scale, out, n)


cdef inline void by_inversion(
    Job* job, const LocScale* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles u
    draw_levels(job, u, n)
    normal_quantiles(u, least_level(job), out, n)
    mirror_if_upper(job, out, n)
    relocate(p.loc, p.scale, out, n)


cdef inline declare():
    law = Declaration("normal standard_normal", passes_nan=True, loc=LOCATION, scale=NON_NEGATIVE)
    law.offer("ziggurat", <Kernel>normals)
    law.offer("box_muller", <Kernel>box_muller)
    law.offer("polar", <Kernel>polar)
    law.offer("ratio_of_uniforms", <Kernel>ratio_of_uniforms)
    law.offer("inversion", <Kernel>by_inversion)
