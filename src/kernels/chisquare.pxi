# Chi-square and F, central and noncentral, from gamma variates of shape df / 2.

cdef inline vf _halved(vf df, vf lost, vf unused) noexcept nogil:
    return 0.5 * (df - lost)


cdef inline vf _doubled_plus(vf x, vf extra, vf unused) noexcept nogil:
    return (x + x) + extra


cdef void chisquares(
    Job* job, Parameter df, Parameter lost, Parameter extra, double* out, Py_ssize_t n
) noexcept nogil:
    """`extra` plus a chi-square with df - lost degrees of freedom."""
    cdef Doubles shapes
    standard_gammas(job, derive(_halved, df, lost, ZERO, shapes, n), out, n)
    apply(_doubled_plus, extra, ZERO, out, n)


cdef api void chisquare_gamma(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (df)"""
    chisquares(job, p[0], ZERO, ZERO, out, n)


cdef api void chisquare_normal_sum(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (df), a whole number. Each value takes the next df normals."""
    cdef Doubles z
    cdef Py_ssize_t i, _, used = 0, drawn = 0, needed = 0
    cdef double total
    for i in range(n):
        needed += <Py_ssize_t>value(p[0], i)
    for i in range(n):
        total = 0.0
        for _ in range(<Py_ssize_t>value(p[0], i)):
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


cdef inline vf _root(vf x, vf a, vf b) noexcept nogil:
    return vsqrt(x)


cdef inline vf _square_of_sum(vf z, vf shift, vf unused) noexcept nogil:
    return (z + shift) * (z + shift)


cdef void noncentral_parts(Job* job, Parameter nonc, double* out, Py_ssize_t n) noexcept nogil:
    """Noncentral chi-squares with no degrees of freedom: 2 N of them for a Poisson(nonc / 2) N.

    If the Poisson process has a first point, at E, the rest is noncentral with 2 degrees of
    freedom and noncentrality nonc - 2 E. So no Poisson variate is needed, however large nonc is.
    """
    cdef Doubles e, z
    cdef Py_ssize_t i = 0
    cdef vf left, x
    standard_exponentials(job, e, n)
    standard_normals(job, z, n)
    standard_normals(job, out, n)
    while i < n:
        left = at(nonc, i) - 2.0 * load(e + i)
        x = load(out + i) + vsqrt(maximum(left, 0.0))
        store(out + i, choose(less(0.0, left), x * x + load(z + i) * load(z + i), 0.0))
        i += LANES


cdef void noncentral_above_one(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles z, roots
    standard_normals(job, z, n)
    apply(_square_of_sum, derive(_root, p[1], ZERO, ZERO, roots, n), ZERO, z, n)
    chisquares(job, p[0], ONE, varying(z), out, n)


cdef void noncentral_up_to_one(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles extra
    noncentral_parts(job, p[1], extra, n)
    chisquares(job, p[0], ZERO, varying(extra), out, n)


cdef inline vmask is_above_one(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return less(1.0, at(p[0], i))


cdef api void noncentral_chisquare(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (df, nonc)"""
    by_regime(job, is_above_one, noncentral_above_one, noncentral_up_to_one, p, 2, out, n)


cdef inline vf _divisor_shape(vf df, vf a, vf b) noexcept nogil:
    """df / 2, up to where a gamma variate divided by its shape is 1 to the last bit."""
    return minimum(maximum(0.5 * df, 5e-324), 1e40)


cdef inline vf _finite_ratio(vf x, vf y, vf unused) noexcept nogil:
    return minimum(maximum(x / y, DBL_MIN), DBL_MAX)


cdef inline vf _scaled_ratio(vf x, vf y, vf factor) noexcept nogil:
    return x / y * factor


cdef void f_variates(
    Job* job, Parameter dfnum, SplitGamma* y, Parameter b, double* out, Py_ssize_t n
) noexcept nogil:
    """F with the given denominator, a gamma variate of shape b, which is spoilt."""
    cdef Doubles shapes, factors
    cdef SplitGamma x
    cdef Parameter a = derive(_divisor_shape, dfnum, ZERO, ZERO, shapes, n)
    cdef Parameter factor = derive(_finite_ratio, b, a, ZERO, factors, n)
    draw_split(job, a, &x, n)
    share_boost(&x, a, y, b, n)
    derive(_scaled_ratio, varying(x.core), varying(y.core), factor, out, n)


cdef api void fisher_f(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (dfnum, dfden)"""
    cdef Doubles shapes
    cdef SplitGamma y
    cdef Parameter b = derive(_divisor_shape, p[1], ZERO, ZERO, shapes, n)
    draw_split(job, b, &y, n)
    f_variates(job, p[0], &y, b, out, n)


cdef inline vf _negated_reciprocal(vf x, vf a, vf b) noexcept nogil:
    return splat(-1.0) / x


cdef api void noncentral_f(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (dfnum, dfden, nonc). A central F, plus the noncentral part over the same divisor."""
    cdef Doubles shapes, extra, inverses, rates
    cdef SplitGamma y
    cdef Parameter b = derive(_divisor_shape, p[1], ZERO, ZERO, shapes, n)
    draw_split(job, b, &y, n)
    derive(_finite_ratio, b, varying(y.core), ZERO, inverses, n)
    if y.boosted:
        decay(varying(y.e), derive(_negated_reciprocal, b, ZERO, ZERO, rates, n), inverses, n)
    noncentral_parts(job, p[2], extra, n)
    multiply(reciprocal(p[0], rates, n), extra, n)
    multiply(varying(inverses), extra, n)
    f_variates(job, p[0], &y, b, out, n)
    relocate(varying(extra), ONE, out, n)
