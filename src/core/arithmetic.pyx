"""Passes over a chunk that many laws share."""
from randlab._native.core.parameters cimport (
    ONE, ZERO, apply_cheap, apply_long, at, derive1, is_constant,
)
from randlab._native.simd.elementary cimport (
    ONE_BITS, exp_moderate, is_positive_normal, log_of_parts, log_positive, nearest_power_of_two,
    vlog, vlog1p,
)
from randlab._native.simd.vectors cimport absolute, as_doubles, less, store, vu
from randlab._native.simd.widths cimport MOST_LANES


cdef Parameter reciprocal(Job* job, Parameter x, Py_ssize_t n) noexcept nogil:
    """1 / x for x >= 0, but neither 0 nor infinite, so that no product with it is NaN."""
    return derive1(job, finite_reciprocal, x, n)


cdef inline vf _scaled(vf x, vf factor, vf unused) noexcept nogil:
    return product(x, factor)


cdef void multiply(Parameter factor, double* x, Py_ssize_t n) noexcept nogil:
    """x *= factor, with 0 * inf = 0."""
    if not is_constant(factor, 1.0):
        apply_cheap(_scaled, x, factor, ZERO, n)


cdef void relocate(Parameter loc, Parameter scale, double* x, Py_ssize_t n) noexcept nogil:
    """x = loc + scale * x, or loc where infinities leave that undefined."""
    if not (is_constant(loc, 0.0) and is_constant(scale, 1.0)):
        apply_cheap(affine, x, loc, scale, n)


cdef inline vf _log(vf x, vf a, vf b) noexcept nogil:
    return vlog(x)


cdef inline vmask _log_domain(vf x, vf a, vf b) noexcept nogil:
    return is_positive_normal(x)


cdef inline vf _quick_log(vf x, vf a, vf b) noexcept nogil:
    return log_positive(x)


cdef void take_logs(double* x, Py_ssize_t n) noexcept nogil:
    apply_long(_log, _log_domain, _quick_log, x, ZERO, ZERO, n)


cdef inline vf _exp(vf x, vf factor, vf b) noexcept nogil:
    return vexp(x * factor)


cdef inline vf _quick_exp(vf x, vf factor, vf b) noexcept nogil:
    return exp_moderate(x * factor)


cdef void exponentiate(Parameter factor, double* x, Py_ssize_t n) noexcept nogil:
    """x = exp(factor * x)"""
    cdef double scalar[MOST_LANES]
    if factor.mask:
        apply_long(_exp, is_moderate_product, _quick_exp, x, factor, ZERO, n)
    else:  # a copy that no store can reach stays in a register
        store(scalar, at(factor, 0))
        apply_long(_exp, is_moderate_product, _quick_exp, x, Parameter(&scalar[0], 0), ZERO, n)


cdef inline vmask _decay_domain(vf x, vf e, vf rate) noexcept nogil:
    return is_moderate(-e * rate)


cdef inline vf _quick_decayed(vf x, vf e, vf rate) noexcept nogil:
    return x * exp_moderate(-e * rate)


cdef void decay(Parameter e, Parameter rate, double* x, Py_ssize_t n) noexcept nogil:
    """x *= exp(-e * rate)"""
    apply_long(decayed, _decay_domain, _quick_decayed, x, e, rate, n)


cdef inline vf _exponential_quantile(vf u, vf a, vf b) noexcept nogil:
    return 0.0 - vlog1p(-u)


cdef inline vmask _is_fraction(vf u, vf a, vf b) noexcept nogil:
    return less(absolute(u), 1.0)


cdef inline vf _quick_exponential_quantile(vf u, vf a, vf b) noexcept nogil:
    """As `vlog1p` does it."""
    cdef vu power = nearest_power_of_two(1.0 - u)
    cdef vf inverse = as_doubles(2 * ONE_BITS - power)
    return 0.0 - log_of_parts((inverse - 1.0) - u * inverse, power, splat(1023.0))


cdef void take_exponential_quantiles(double* u, Py_ssize_t n) noexcept nogil:
    """u = -log(1 - u)"""
    apply_long(_exponential_quantile, _is_fraction, _quick_exponential_quantile, u, ZERO, ZERO, n)


cdef Parameter exp_of_minus(Job* job, Parameter x, Py_ssize_t n) noexcept nogil:
    cdef Parameter result = derive1(job, negative, x, n)
    exponentiate(ONE, <double*>result.values, n if x.mask else 1)
    return result
