# The uniform, normal and exponential variates from which R makes all others.
from libc.math cimport INFINITY, cos, log, sin, sqrt
from libc.stdint cimport int64_t, uint64_t
from libc.string cimport memmove

from randlab._native.compat.calls cimport bitgen_t
from randlab._native.special.normal cimport quantile_of_centre, quantile_of_tail


cdef extern from *:
    # R moves a uniform of 0 or 1 inwards by half of 1 / (2**32 - 1).
    const double EDGE "(0.5 * 2.328306437080797e-10)"
    const double LN2 "0.6931471805599453"
    const double PI "3.141592653589793"
    const double CENTRE "0.425"  # AS 241's central formula serves p up to this far from 1/2

cdef enum:
    NORMAL_CELLS = 1 << 27  # the leading bits of a normal's uniform that come from the first draw
    MOST_DOUBLINGS = 64  # no uniform is under 2**-53
    SA_TERMS = 16  # q_16 of algorithm SA is 1 to rounding
    MANTISSA_BITS = 52
    EXPONENT_OF_ONE = 1023

cdef struct Source:
    bitgen_t *bitgen
    double raw_scale  # a uniform is a raw output times this; 0 selects the engine's own uniform
    bint box_muller
    double spare  # the second value of a Box-Muller pair, or 0
    bint rounding  # sample.kind
    double one_uniform_limit  # the largest population that "Rounding" serves from one uniform
    double ln2_times[MOST_DOUBLINGS]  # filled by `tabulate_ln2`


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


cdef inline double box_muller(Source *source) noexcept nogil:
    cdef double spare = source.spare
    if spare != 0.0:
        source.spare = 0.0
        return spare
    cdef double angle = 2.0 * PI * uniform(source)
    cdef double radius = sqrt(-2.0 * log(uniform(source)))
    source.spare = radius * sin(angle)
    return radius * cos(angle)


cdef inline double normal_quantile(double p) noexcept nogil:
    cdef double x, q = p - 0.5
    if -CENTRE <= q <= CENTRE:
        return quantile_of_centre(q)
    x = quantile_of_tail(sqrt(-log(p if q < 0.0 else 1.0 - p)))
    return -x if q < 0.0 else x


cdef inline double normal(Source *source) noexcept nogil:
    if source.box_muller:
        return box_muller(source)
    cdef double p = fine_uniform(source, NORMAL_CELLS)
    return normal_quantile(p) if p < 1.0 else INFINITY


cdef inline void tabulate_ln2(Source *source) noexcept nogil:
    """Multiples of ln(2), rounded as repeated addition rounds them."""
    cdef int i
    source.ln2_times[0] = 0.0
    for i in range(1, MOST_DOUBLINGS):
        source.ln2_times[i] = source.ln2_times[i - 1] + LN2


cdef inline double exponential(Source *source) noexcept nogil:
    """Ahrens and Dieter (1972), algorithm SA."""
    # The paper doubles u until it exceeds 1. The exponent tells how often, without a branch.
    cdef double u = uniform(source)
    cdef uint64_t bits
    memmove(&bits, &u, sizeof(u))
    cdef uint64_t doublings = EXPONENT_OF_ONE - ((bits - 1) >> MANTISSA_BITS)
    bits += doublings << MANTISSA_BITS
    memmove(&u, &bits, sizeof(u))
    cdef double a = source.ln2_times[doublings - 1]
    u -= 1.0
    if u <= LN2:
        return a + u

    # The least of k uniforms, where k is the first index with u <= q_k = sum of ln(2)**i / i!.
    cdef double least = uniform(source)
    cdef double term = LN2
    cdef double q = LN2
    cdef int k
    for k in range(2, SA_TERMS + 1):
        least = min(least, uniform(source))
        term *= LN2 / k
        q += term
        if u <= q:
            break
    return a + least * LN2
