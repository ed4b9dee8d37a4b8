# The chi-square law.
#   gamma: twice a gamma variate of shape df / 2.
#   normal_sum, for a whole df: the squares of the next df normals.
from libc.math cimport INFINITY

cimport randlab._native.continuous.gamma as gamma
from randlab._native.continuous.gamma cimport describe_gamma
from randlab._native.continuous.layers cimport Density, Describe, by_layers
from randlab._native.continuous.marsaglia_tsang cimport standard_gammas
from randlab._native.continuous.ziggurat cimport standard_normals
from randlab._native.core.job cimport (
    CHUNK, RUNNING, Doubles, Job, Kernel, Parameter, Predicate, made_progress,
)
from randlab._native.core.law cimport MOST_TERMS, POSITIVE, Declaration, TableHint
from randlab._native.core.parameters cimport (
    ZERO, apply2, constant, derive1, derive2, is_whole, value,
)
from randlab._native.inversion.log_f cimport half_of
from randlab._native.simd.vectors cimport vf


cdef inline vf _halved(vf df, vf lost) noexcept nogil:
    return 0.5 * (df - lost)


cdef inline vf _doubled_plus(vf x, vf extra) noexcept nogil:
    return (x + x) + extra


cdef inline void chisquares(
    Job* job, Parameter df, Parameter lost, Parameter extra, double* out, Py_ssize_t n
) noexcept nogil:
    """`extra` plus a chi-square with df - lost degrees of freedom."""
    standard_gammas(job, derive2(job, _halved, df, lost, n), out, n)
    apply2(_doubled_plus, out, extra, n)


cdef inline void by_gamma(Job* job, const Parameter* df, double* out, Py_ssize_t n) noexcept nogil:
    chisquares(job, df[0], ZERO, ZERO, out, n)


cdef inline void by_normal_sum(
    Job* job, const Parameter* df, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles z
    cdef Py_ssize_t i, _, used = 0, drawn = 0, needed = 0
    cdef double total
    for i in range(n):
        needed += <Py_ssize_t>value(df[0], i)
    for i in range(n):
        total = 0.0
        for _ in range(<Py_ssize_t>value(df[0], i)):
            if used == drawn:
                if job.status != RUNNING:
                    return
                used, drawn = 0, min(needed, CHUNK)
                needed -= drawn
                made_progress(job)
                standard_normals(job, z, drawn)
            total += z[used] * z[used]
            used += 1
        out[i] = total


cdef inline bint describe(const Parameter* df, Density* d) noexcept nogil:
    return describe_gamma(0.5 * value(df[0], 0), 2.0, d)


cdef inline void layered(Job* job, const Parameter* df, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, <Describe>describe, <Kernel>by_gamma, df, sizeof(Parameter), out, n)


cdef inline void by_inversion(
    Job* job, const Parameter* df, double* out, Py_ssize_t n
) noexcept nogil:
    cdef gamma.Gamma law = gamma.Gamma(derive1(job, half_of, df[0], n), constant(job, 2.0))
    gamma.by_inversion(job, &law, out, n)


cdef inline TableHint table_hint(const double* p) noexcept nogil:
    return TableHint(0.0, 1 / (2 * p[0]))


cdef inline declare():
    law = Declaration("chisquare", passes_nan=True, df=POSITIVE)
    law.bounds = 0, INFINITY
    law.offer("gamma", <Kernel>by_gamma)
    law.offer("normal_sum", <Kernel>by_normal_sum).slowly().within("df", 1, MOST_TERMS).provided(
        <Predicate>is_whole, "df a whole number"
    )
    law.default = law.offer("ziggurat", <Kernel>layered)
    law.offer_quantiles(<Kernel>by_inversion, table_hint)
