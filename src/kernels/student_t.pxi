# A normal over the root of a scaled gamma variate. The boost is applied after the root, so that
# the tails of a tiny df reach the largest float.

cdef inline vf _over_root(vf z, vf gamma, vf shape) noexcept nogil:
    return z * vsqrt(maximum(shape, 1e-300) / gamma)


cdef void studentise(Job* job, Parameter df, double* z, Py_ssize_t n) noexcept nogil:
    cdef Doubles shapes, rates
    cdef SplitGamma gamma
    cdef Parameter shape = derive(_divisor_shape, df, ZERO, ZERO, shapes, n)
    draw_split(job, shape, &gamma, n)
    apply(_over_root, varying(gamma.core), shape, z, n)
    if gamma.boosted:
        exponentiate(reciprocal(df, rates, n), gamma.e, n)
        multiply(varying(gamma.e), z, n)


cdef api void standard_t(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (df)"""
    standard_normals(job, out, n)
    studentise(job, p[0], out, n)


cdef api void noncentral_t(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (df, nonc)"""
    standard_normals(job, out, n)
    relocate(p[1], ONE, out, n)
    studentise(job, p[0], out, n)
