# Applying formulas to a chunk, whether its parameters are scalars or arrays.

ctypedef vf (*Formula)(vf x, vf a, vf b) noexcept nogil
ctypedef vmask (*Domain)(vf x, vf a, vf b) noexcept nogil

cdef extern from *:
    """
    static const double ZEROS[8] = {0}, ONES[8] = {1, 1, 1, 1, 1, 1, 1, 1};
    static const Parameter ZERO = {ZEROS, 0}, ONE = {ONES, 0};
    """
    const Parameter ZERO, ONE


cdef inline vf at(Parameter p, Py_ssize_t i) noexcept nogil:
    """The values for outputs i, i + 1, ..."""
    return load(p.values + (i & p.mask))


cdef inline double value(Parameter p, Py_ssize_t i) noexcept nogil:
    return p.values[i & p.mask]


cdef inline Parameter varying(const double* values) noexcept nogil:
    return Parameter(values, -1)


cdef inline bint is_constant(Parameter p, double x) noexcept nogil:
    return p.mask == 0 and p.values[0] == x


cdef inline bint all_scalar(const Parameter* p, int arity) noexcept nogil:
    cdef Py_ssize_t masks = 0
    cdef int k
    for k in range(arity):
        masks |= p[k].mask
    return masks == 0


cdef inline int first_lanes(Py_ssize_t n) noexcept nogil:
    """The lane bits of a vector that has n >= 0 values left to hold."""
    return ALL_LANES if n >= LANES else (1 << n) - 1


cdef inline void apply(
    Formula formula, Parameter a, Parameter b, double* x, Py_ssize_t n
) noexcept nogil:
    """x = formula(x, a, b)"""
    cdef Py_ssize_t i = 0
    while i < n:
        store(x + i, formula(load(x + i), at(a, i), at(b, i)))
        i += LANES


cdef inline void apply_cheap(
    Formula formula, Parameter a, Parameter b, double* x, Py_ssize_t n
) noexcept nogil:
    """`apply`, for a formula so short that loading its parameters would show."""
    cdef vf first = at(a, 0), second = at(b, 0)
    cdef Py_ssize_t i
    if a.mask | b.mask:
        apply(formula, a, b, x, n)
        return
    for i in range(vectors(n)):
        store(x + i * LANES, formula(load(x + i * LANES), first, second))


cdef inline void apply_long(
    Formula formula, Domain domain, Formula quick, Parameter a, Parameter b, double* x, Py_ssize_t n
) noexcept nogil:
    """`apply`, for a long chain of operations: four at once keep the CPU busy.

    Within the domain, `quick` gives the formula's bits without a branch.
    """
    cdef Py_ssize_t i = 0, j, k, m
    cdef vf w0, w1, w2, w3
    while i < n:
        j, k, m = i + LANES, i + 2 * LANES, i + 3 * LANES
        if m < n and ALL_LANES == lane_bits(
            domain(load(x + i), at(a, i), at(b, i)) & domain(load(x + j), at(a, j), at(b, j))
            & domain(load(x + k), at(a, k), at(b, k)) & domain(load(x + m), at(a, m), at(b, m))
        ):
            w0, w1 = quick(load(x + i), at(a, i), at(b, i)), quick(load(x + j), at(a, j), at(b, j))
            w2, w3 = quick(load(x + k), at(a, k), at(b, k)), quick(load(x + m), at(a, m), at(b, m))
            store(x + i, w0)
            store(x + j, w1)
            store(x + k, w2)
            store(x + m, w3)
            i = m
        else:
            store(x + i, formula(load(x + i), at(a, i), at(b, i)))
        i += LANES


cdef inline Parameter derive(
    Formula formula, Parameter x, Parameter a, Parameter b, double* buffer, Py_ssize_t n
) noexcept nogil:
    """The parameter formula(x, a, b), computed only once if all three are scalars."""
    cdef Py_ssize_t i = 0, mask = x.mask | a.mask | b.mask
    while i == 0 or (mask and i < n):
        store(buffer + i, formula(at(x, i), at(a, i), at(b, i)))
        i += LANES
    store(buffer + i, load(buffer))
    return Parameter(buffer, mask)


cdef inline vf _reciprocal(vf x, vf a, vf b) noexcept nogil:
    return minimum(maximum(splat(1.0) / x, DBL_MIN), DBL_MAX)


cdef Parameter reciprocal(Parameter x, double* buffer, Py_ssize_t n) noexcept nogil:
    """1 / x for x >= 0, but neither 0 nor infinite, so that no product with it is NaN."""
    return derive(_reciprocal, x, ZERO, ZERO, buffer, n)


cdef inline vf _product(vf x, vf factor, vf b) noexcept nogil:
    x = x * factor
    return choose(equal(x, x), x, 0.0)


cdef inline vf _affine(vf x, vf loc, vf scale) noexcept nogil:
    x = loc + scale * x
    return choose(equal(x, x), x, loc)


cdef void multiply(Parameter factor, double* x, Py_ssize_t n) noexcept nogil:
    """x *= factor, with 0 * inf = 0."""
    if not is_constant(factor, 1.0):
        apply_cheap(_product, factor, ZERO, x, n)


cdef void relocate(Parameter loc, Parameter scale, double* x, Py_ssize_t n) noexcept nogil:
    """x = loc + scale * x, or loc where infinities leave that undefined."""
    if not (is_constant(loc, 0.0) and is_constant(scale, 1.0)):
        apply_cheap(_affine, loc, scale, x, n)


cdef inline vf _log(vf x, vf a, vf b) noexcept nogil:
    return vlog(x)


cdef inline vmask _log_domain(vf x, vf a, vf b) noexcept nogil:
    return is_positive_normal(x)


cdef inline vf _quick_log(vf x, vf a, vf b) noexcept nogil:
    return log_positive(x)


cdef inline vmask _exp_domain(vf x, vf factor, vf b) noexcept nogil:
    return is_moderate(x * factor)


cdef inline vf _quick_exp(vf x, vf factor, vf b) noexcept nogil:
    return exp_moderate(x * factor)


cdef inline vf _exp_of_product(vf x, vf factor, vf b) noexcept nogil:
    return vexp(x * factor)


cdef void take_logs(double* x, Py_ssize_t n) noexcept nogil:
    apply_long(_log, _log_domain, _quick_log, ZERO, ZERO, x, n)


cdef void exponentiate(Parameter factor, double* x, Py_ssize_t n) noexcept nogil:
    """x = exp(factor * x)"""
    apply_long(_exp_of_product, _exp_domain, _quick_exp, factor, ZERO, x, n)


cdef api bint first_is_whole(const Parameter* p, Py_ssize_t i) noexcept nogil:
    return value(p[0], i) == floor(value(p[0], i))
