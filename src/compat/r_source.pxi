# The uniform, normal and exponential variates from which R makes all others.

cdef struct Source:
    bitgen_t *bitgen
    double raw_scale  # a uniform is a raw output times this; 0 selects the engine's own uniform
    bint box_muller
    double spare  # the second value of a Box-Muller pair, or 0
    bint rounding  # sample.kind
    double one_uniform_limit  # the largest population that "Rounding" serves from one uniform

# R moves a uniform of 0 or 1 inwards by half of 1 / (2**32 - 1).
cdef double EDGE = 0.5 * 2.328306437080797e-10


cdef inline double uniform(Source *source) noexcept nogil:
    cdef bitgen_t *bitgen = source.bitgen
    cdef double u
    if source.raw_scale == 0.0:
        u = bitgen.next_double(bitgen.state)
    else:
        u = <int64_t>bitgen.next_raw(bitgen.state) * source.raw_scale
    if u <= 0.0:
        return EDGE
    if u >= 1.0:
        return 1.0 - EDGE
    return u


cdef inline double fine_uniform(Source *source, double cells) noexcept nogil:
    """One uniform picks a cell of (0, 1) and a second the place within it."""
    cdef double cell = <int64_t>(cells * uniform(source))
    return (cell + uniform(source)) / cells


cdef double box_muller(Source *source) noexcept nogil:
    cdef double spare = source.spare
    if spare != 0.0:
        source.spare = 0.0
        return spare
    cdef double angle = 2.0 * M_PI * uniform(source)
    cdef double radius = sqrt(-2.0 * log(uniform(source)))
    source.spare = radius * sin(angle)
    return radius * cos(angle)


cdef inline double normal(Source *source) noexcept nogil:
    if source.box_muller:
        return box_muller(source)
    cdef double p = fine_uniform(source, 134217728.0)  # 2**27
    return normal_quantile(p) if p < 1.0 else INFINITY


cdef double LN2 = 0.6931471805599453
# Multiples of ln(2), rounded as repeated addition rounds them. No uniform is under 2**-53.
cdef double[64] LN2_TIMES
LN2_TIMES = np.cumsum([0.0] + 63 * [LN2]).tolist()


cdef double exponential(Source *source) noexcept nogil:
    """Ahrens and Dieter (1972), algorithm SA."""
    # The paper doubles u until it exceeds 1. The exponent tells how often, without a branch.
    cdef double u = uniform(source)
    cdef uint64_t bits
    memmove(&bits, &u, sizeof(u))
    cdef uint64_t doublings = 1023 - ((bits - 1) >> 52)
    bits += doublings << 52
    memmove(&u, &bits, sizeof(u))
    cdef double a = LN2_TIMES[doublings - 1]
    u -= 1.0
    if u <= LN2:
        return a + u

    # The least of k uniforms, where k is the first index with u <= q_k = sum of ln(2)**i / i!.
    cdef double least = uniform(source)
    cdef double term = LN2
    cdef double q = LN2
    cdef int k
    for k in range(2, 17):  # q_16 is 1 to rounding
        least = min(least, uniform(source))
        term *= LN2 / k
        q += term
        if u <= q:
            break
    return a + least * LN2
