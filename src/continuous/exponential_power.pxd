# The law with density exp(-|x|**alpha): V G**(1 / alpha), for V uniform on (-1, 1) and G gamma
# with shape 1 + 1 / alpha.
from libc.math cimport INFINITY
from libc.stdint cimport uint64_t

from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport boosted_gammas
from randlab._native.core.arithmetic cimport exponentiate, reciprocal, take_logs
from randlab._native.core.job cimport Job, Kernel, Parameter, borrow
from randlab._native.core.law cimport POSITIVE, ROUGH, Declaration, TableHint
from randlab._native.core.parameters cimport apply2, apply3, constant, derive1, value, varying
from randlab._native.core.source cimport draw_words, one_to_two
from randlab._native.inversion.levels cimport draw_tails
from randlab._native.inversion.log_f cimport invert_log_sizes
from randlab._native.simd.elementary cimport vexp, vlog
from randlab._native.simd.vectors cimport absolute, as_words, choose, flip_sign, less, vf
from randlab._native.special.incomplete cimport ENDLESS


cdef inline vf _plus_one(vf x) noexcept nogil:
    return x + 1.0


cdef inline vf _times_signed_uniform(vf x, vf word) noexcept nogil:
    return x * (2.0 * one_to_two(as_words(word)) - 3.0)


cdef inline void by_gamma(
    Job* job, const Parameter* alpha, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Parameter power = reciprocal(job, alpha[0], n)
    cdef double* words = borrow(job, n)
    boosted_gammas(job, derive1(job, _plus_one, power, n), out, n)
    take_logs(out, n)
    exponentiate(power, out, n)
    draw_words(job, <uint64_t*>words, n)
    apply2(_times_signed_uniform, out, varying(words), n)


cdef inline vf log_f(const Density* d, vf x) noexcept nogil:
    return -vexp(d.a * vlog(absolute(x)))


cdef inline bint describe(const Parameter* alpha, Density* d) noexcept nogil:
    d.log_f, d.a, d.two_sided = log_f, value(alpha[0], 0), True
    return 0.5 <= d.a <= 100.0


cdef inline void layered(
    Job* job, const Parameter* alpha, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_gamma, alpha, sizeof(Parameter), out, n)


cdef inline vf _signed_size(vf log_f, vf q, vf alpha) noexcept nogil:
    cdef vf size = vexp((log_f - vlog(alpha)) / alpha)
    size = choose(less(alpha, ENDLESS), size, 1.0 - 2.0 * absolute(q))
    return 0.0 - flip_sign(size, as_words(q))


cdef inline void by_inversion(
    Job* job, const Parameter* alpha, double* out, Py_ssize_t n
) noexcept nogil:
    """The size to the power alpha is a gamma variate of shape 1 / alpha."""
    cdef double* q = borrow(job, n)
    draw_tails(job, q, n)
    invert_log_sizes(reciprocal(job, alpha[0], n), constant(job, INFINITY), q, out, n)
    apply3(_signed_size, out, varying(q), alpha[0], n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.5, max(1 / (4 * p[0]), <double>ROUGH))


cdef inline declare():
    law = Declaration("exponential_power", alpha=POSITIVE)
    law.offer("gamma", <Kernel>by_gamma)
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
