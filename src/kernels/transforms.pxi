# Laws that are a formula of one variate. Each `inversion` is the quantile of one uniform. Where
# that formula starts with a log, the default starts from the ziggurat's exponential instead.

cdef inline vf _zero_without_shape(vf scale, vf a, vf unused) noexcept nogil:
    return choose(equal(a, 0.0), 0.0, scale)


cdef void to_weibull(const Parameter* p, double* e, Py_ssize_t n) noexcept nogil:
    """p = (a, scale). As in NumPy, a = 0 gives 0."""
    cdef Doubles buffer
    take_logs(e, n)
    exponentiate(reciprocal(p[0], buffer, n), e, n)
    multiply(derive(_zero_without_shape, p[1], p[0], ZERO, buffer, n), e, n)


cdef api void weibull(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    standard_exponentials(job, out, n)
    to_weibull(p, out, n)


cdef api void weibull_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    inverted_exponentials(job, out, n)
    to_weibull(p, out, n)


cdef inline vf _expm1_of_product(vf e, vf factor, vf unused) noexcept nogil:
    return vexpm1(e * factor)


cdef void to_pareto(const Parameter* p, double* e, Py_ssize_t n) noexcept nogil:
    """p = (a, scale)"""
    cdef Doubles buffer
    apply(_expm1_of_product, reciprocal(p[0], buffer, n), ZERO, e, n)
    multiply(p[1], e, n)


cdef api void pareto(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    standard_exponentials(job, out, n)
    to_pareto(p, out, n)


cdef api void pareto_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    inverted_exponentials(job, out, n)
    to_pareto(p, out, n)


cdef inline vmask _anywhere(vf x, vf a, vf b) noexcept nogil:
    return less(0.0, 1.0)


cdef inline vf _minus_log(vf x, vf a, vf b) noexcept nogil:
    return -log_positive(positive(x))


cdef void take_minus_logs(double* x, Py_ssize_t n) noexcept nogil:
    apply_long(_minus_log, _anywhere, _minus_log, ZERO, ZERO, x, n)


cdef api void gumbel(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (loc, scale)"""
    standard_exponentials(job, out, n)
    take_minus_logs(out, n)
    relocate(p[0], p[1], out, n)


cdef api void gumbel_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    draw_uniforms(job, out, n)
    take_minus_logs(out, n)
    take_minus_logs(out, n)
    relocate(p[0], p[1], out, n)


cdef inline vf _root_of_double(vf e, vf a, vf b) noexcept nogil:
    return vsqrt(e + e)


cdef api void rayleigh(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (scale)"""
    standard_exponentials(job, out, n)
    apply(_root_of_double, ZERO, ZERO, out, n)
    multiply(p[0], out, n)


cdef api void rayleigh_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    inverted_exponentials(job, out, n)
    apply(_root_of_double, ZERO, ZERO, out, n)
    multiply(p[0], out, n)


cdef api void power(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    """p = (a)"""
    cdef Doubles buffer
    standard_exponentials(job, out, n)
    exponentiate(derive(_negated_reciprocal, p[0], ZERO, ZERO, buffer, n), out, n)


cdef api void power_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    cdef Doubles buffer
    draw_uniforms(job, out, n)
    take_logs(out, n)
    exponentiate(reciprocal(p[0], buffer, n), out, n)


cdef inline void invert_and_relocate(
    Job* job, Formula quantile, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (loc, scale)"""
    draw_uniforms(job, out, n)
    apply_long(quantile, _anywhere, quantile, ZERO, ZERO, out, n)
    relocate(p[0], p[1], out, n)


cdef inline vf _laplace(vf u, vf a, vf b) noexcept nogil:
    cdef vf nearer = minimum(positive(u), 1.0 - u)
    return flip_sign(log_positive(nearer + nearer), as_words(0.5 - u))


cdef api void laplace_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_and_relocate(job, _laplace, p, out, n)


cdef inline vf _logistic(vf u, vf a, vf b) noexcept nogil:
    return log_positive(positive(u) / (1.0 - u))


cdef api void logistic_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_and_relocate(job, _logistic, p, out, n)


cdef inline vf _cauchy(vf u, vf a, vf b) noexcept nogil:
    """tan(pi (u - 1/2)). Lambert's continued fraction gives tan r to 1e-18 for r <= pi / 4."""
    cdef vf nearer = minimum(positive(u), 1.0 - u)
    cdef vf r = PI * minimum(nearer, 0.5 - nearer)
    cdef vf z = r * r
    cdef vf above = r * (34459425.0 + z * (-4729725.0 + z * (135135.0 + z * (z - 990.0))))
    cdef vf under = 34459425.0 + z * (-16216200.0 + z * (945945.0 + z * (45.0 * z - 13860.0)))
    cdef vmask outer = less(nearer, 0.25)
    return flip_sign(choose(outer, under, above) / choose(outer, above, under), as_words(u - 0.5))


cdef api void cauchy_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    invert_and_relocate(job, _cauchy, p, out, n)


cdef api bint is_triangle(const Parameter* p, Py_ssize_t i) noexcept nogil:
    cdef double left = value(p[0], i), right = value(p[2], i)
    return left <= value(p[1], i) <= right and 0 < right - left <= DBL_MAX


cdef inline vf _position(vf mode, vf left, vf right) noexcept nogil:
    return (mode - left) / (right - left)


cdef api void triangular_inversion(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    """p = (left, mode, right)"""
    cdef Doubles buffer
    cdef Parameter peak = derive(_position, p[1], p[0], p[2], buffer, n)
    cdef Py_ssize_t i = 0
    cdef vf u, c, left, right, step
    cdef vmask rising
    draw_uniforms(job, out, n)
    while i < n:
        u, c, left, right = load(out + i), at(peak, i), at(p[0], i), at(p[2], i)
        rising = at_most(u, c)
        step = (right - left) * vsqrt(choose(rising, u * c, (1.0 - u) * (1.0 - c)))
        store(out + i, choose(rising, minimum(left + step, right), maximum(right - step, left)))
        i += LANES
