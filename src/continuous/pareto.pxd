# The Pareto II (Lomax) law: scale (exp(E / a) - 1) for an exponential E.
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport is_moderate_product, product, reciprocal
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport NON_NEGATIVE, POSITIVE, Declaration
from randlab._native.core.parameters cimport apply_long, value
from randlab._native.inversion.levels cimport draw_hazards
from randlab._native.simd.elementary cimport (
    LOG2_E, ROUNDER, expm1_of_remainder, power_of_two, vexpm1, vlog1p,
)
from randlab._native.simd.vectors cimport choose, lane_bits, less, rarely, vf
from randlab._native.special.logarithms cimport vscaled_exp

cdef struct Pareto:
    Parameter a, scale


cdef inline vf scaled_expm1(vf e, vf factor, vf scale) noexcept nogil:
    """scale expm1(e factor), also where only the scale keeps it from overflowing."""
    cdef vf x = vexpm1(e * factor)
    if rarely(lane_bits(less(DBL_MAX, x))):
        return choose(less(DBL_MAX, x), vscaled_exp(e * factor, scale), product(x, scale))
    return product(x, scale)


cdef inline vf _quick_expm1(vf e, vf factor, vf scale) noexcept nogil:
    """As `vexpm1` does it."""
    cdef vf k = (e * factor) * LOG2_E + ROUNDER, power = power_of_two(k)
    return product(expm1_of_remainder(e * factor, k - ROUNDER) * power + (power - 1.0), scale)


cdef inline void take_expm1(
    Parameter factor, Parameter scale, double* e, Py_ssize_t n
) noexcept nogil:
    apply_long(scaled_expm1, is_moderate_product, _quick_expm1, e, factor, scale, n)


cdef inline void by_exponential(
    Job* job, const Pareto* p, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    take_expm1(reciprocal(job, p.a, n), p.scale, out, n)


cdef inline void by_inversion(Job* job, const Pareto* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_hazards(job, False, out, n)
    take_expm1(reciprocal(job, p.a, n), p.scale, out, n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return -(d.a + 1.0) * vlog1p(x)


cdef inline bint describe(const Pareto* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.scale = log_f, value(p.a, 0), value(p.scale, 0)
    d.centre = 1.0 / d.a
    return 0.1 <= d.a <= 1e6


cdef inline void layered(Job* job, const Pareto* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_exponential, p, sizeof(Pareto), out, n)


cdef inline declare():
    law = Declaration("pareto", passes_nan=True, a=POSITIVE, scale=NON_NEGATIVE)
    law.bounds = 0, INFINITY
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    # Not the default: its values jump when the shape changes.
    law.offer("ziggurat", <Kernel>layered)
