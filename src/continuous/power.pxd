# The law with cdf x**a on [0, 1]: exp(-E / a) for an exponential E.
from randlab._native.continuous.beta cimport describe_without_right_pole
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.ziggurat cimport standard_exponentials
from randlab._native.core.arithmetic cimport (
    exponentiate, negated_reciprocal, reciprocal, take_exponential_quantiles, take_logs,
)
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport POSITIVE, Declaration
from randlab._native.core.parameters cimport derive1, value
from randlab._native.inversion.levels cimport draw_levels, mirror_if_upper


cdef inline void by_exponential(
    Job* job, const Parameter* a, double* out, Py_ssize_t n
) noexcept nogil:
    standard_exponentials(job, out, n)
    exponentiate(derive1(job, negated_reciprocal, a[0], n), out, n)


cdef inline void by_inversion(
    Job* job, const Parameter* a, double* out, Py_ssize_t n
) noexcept nogil:
    draw_levels(job, out, n)
    if job.upper:
        take_exponential_quantiles(out, n)
        mirror_if_upper(job, out, n)
    else:
        take_logs(out, n)
    exponentiate(reciprocal(job, a[0], n), out, n)


cdef inline bint describe(const Parameter* a, Density* d) noexcept nogil:
    return describe_without_right_pole(value(a[0], 0), 1.0, d)


cdef inline void layered(Job* job, const Parameter* a, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_exponential, a, sizeof(Parameter), out, n)


cdef inline declare():
    law = Declaration("power", passes_nan=True, a=POSITIVE)
    law.bounds = 0, 1
    law.offer("exponential", <Kernel>by_exponential)
    law.offer("inversion", <Kernel>by_inversion)
    # Not the default: its values jump when the shape changes.
    law.offer("ziggurat", <Kernel>layered)
