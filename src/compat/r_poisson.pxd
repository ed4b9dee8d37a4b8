# Poisson variates: Ahrens and Dieter (1982), algorithm PD. It inverts the distribution function
# for a mean under 10, and corrects a truncated normal variate from 10 on. Symbols are the paper's.
from libc.math cimport copysign, exp, fabs, floor, log, pow, sqrt
from libc.stdint cimport uint8_t

from randlab._native.compat.factorials cimport factorial
from randlab._native.compat.r_source cimport Source, exponential, normal, uniform
from randlab._native.special.normal cimport degree_7


cdef extern from *:
    const double NORMAL_PEAK "0.3989422804014327"  # 1 / sqrt(2 pi)
    const double PD_SERIES_UP_TO "0.25"  # the range of v for which the paper fitted its polynomial
    # From this far under the mean on, the Poisson law exceeds the discrete normal one.
    const double SURE_BELOW_MEAN "1.1484"
    # The Laplace hat, in standard deviations: its centre, its left end, and its height times mu.
    const double HAT_CENTRE "1.8"
    const double HAT_FROM "(-0.6744)"
    const double HAT_HEIGHT "0.1069"

cdef enum:
    NORMAL_FROM = 10
    EXACT_FACTORIALS = 10  # from 10! on, the paper takes Stirling's series
    TABLE_LENGTH = 36  # the paper's table ends at 35, and a uniform beyond it is drawn again
    GUIDE_LENGTH = 128
    TABULATE_AFTER = 32  # draws with one mean: about where the tables pay for themselves

cdef struct PoissonSetup:
    double mu
    double p0  # exp(-mu), for inversion
    int uses
    double cdf[TABLE_LENGTH]
    uint8_t guide[GUIDE_LENGTH]  # where to start the search for a uniform in each cell of (0, 1)
    double s, sure_from  # sqrt(mu) and the paper's L, for the normal method

cdef struct PoissonTerms:
    # The Poisson probability is py * exp(px), and the discrete normal one fy * exp(fx).
    double px, py, fx, fy


cdef inline double poisson_by_inversion(Source *source, PoissonSetup *setup) noexcept nogil:
    cdef double u, p, total
    cdef int k
    while True:
        u = uniform(source)
        p = total = setup.p0
        for k in range(TABLE_LENGTH):
            if u <= total:
                return k
            p *= setup.mu / (k + 1)
            total += p


cdef inline void tabulate_poisson(PoissonSetup *setup) noexcept nogil:
    cdef double p = setup.p0
    cdef int k, cell
    setup.cdf[0] = p
    for k in range(1, TABLE_LENGTH):
        p *= setup.mu / k
        setup.cdf[k] = setup.cdf[k - 1] + p
    k = 0
    for cell in range(GUIDE_LENGTH):
        while setup.cdf[k] * GUIDE_LENGTH < cell:
            k += 1
        setup.guide[cell] = k


cdef inline double poisson_by_table(Source *source, PoissonSetup *setup) noexcept nogil:
    cdef double u
    cdef int k
    while True:
        u = uniform(source)
        for k in range(setup.guide[<int>(u * GUIDE_LENGTH)], TABLE_LENGTH):
            if u <= setup.cdf[k]:
                return k


cdef inline PoissonTerms procedure_f(double mu, double s, double k) noexcept nogil:
    cdef PoissonTerms terms
    cdef double delta, v
    if k < EXACT_FACTORIALS:
        terms.px = -mu
        terms.py = pow(mu, k) / factorial(<int>k)
    else:
        delta = (1.0 / 12.0) / k
        delta -= 4.8 * delta * delta * delta
        v = (mu - k) / k
        if fabs(v) > PD_SERIES_UP_TO:
            terms.px = k * log(1.0 + v) - (mu - k) - delta
        else:
            terms.px = k * v * v * degree_7(
                v, -0.5, 0.3333333, -0.2500068, 0.2000118, -0.1661269, 0.1421878, -0.1384794,
                0.125006,
            ) - delta
        terms.py = NORMAL_PEAK / sqrt(k)

    cdef double b1 = (1.0 / 24.0) / mu
    cdef double b2 = 0.3 * b1 * b1
    cdef double c3 = (1.0 / 7.0) * b1 * b2
    cdef double c2 = b2 - 15.0 * c3
    cdef double c1 = b1 - 6.0 * b2 + 45.0 * c3
    cdef double c0 = 1.0 - b1 + 3.0 * b2 - 15.0 * c3
    cdef double x = (0.5 - (mu - k)) / s
    cdef double xx = x * x
    terms.fx = -0.5 * xx
    terms.fy = NORMAL_PEAK / s * (((c3 * xx + c2) * xx + c1) * xx + c0)
    return terms


cdef inline double poisson_by_normal(Source *source, PoissonSetup *setup) noexcept nogil:
    cdef double mu = setup.mu
    cdef double s = setup.s
    cdef double k = floor(mu + s * normal(source))
    cdef double u, e, t
    cdef PoissonTerms f
    if k >= setup.sure_from:
        return k
    if k >= 0.0:
        u = uniform(source)
        if 6.0 * mu * mu * u >= (mu - k) * (mu - k) * (mu - k):
            return k
        f = procedure_f(mu, s, k)
        if f.fy - u * f.fy <= f.py * exp(f.px - f.fx):
            return k

    # What the discrete normal law lacks lies under a Laplace hat.
    while True:
        e = exponential(source)
        u = 2.0 * uniform(source) - 1.0
        t = HAT_CENTRE + copysign(e, u)
        if t <= HAT_FROM:
            continue
        k = floor(mu + s * t)
        f = procedure_f(mu, s, k)
        if HAT_HEIGHT / mu * fabs(u) <= f.py * exp(f.px + e) - f.fy * exp(f.fx + e):
            return k


cdef inline double poisson(Source *source, PoissonSetup *setup, double mu) noexcept nogil:
    if mu == 0.0:
        return 0.0
    if mu != setup.mu:
        setup.mu = mu
        if mu < NORMAL_FROM:
            setup.p0, setup.uses = exp(-mu), 0
        else:
            setup.s = sqrt(mu)
            setup.sure_from = floor(mu - SURE_BELOW_MEAN)
    if mu >= NORMAL_FROM:
        return poisson_by_normal(source, setup)
    if setup.uses == TABULATE_AFTER:
        return poisson_by_table(source, setup)
    setup.uses += 1
    if setup.uses == TABULATE_AFTER:
        tabulate_poisson(setup)
    return poisson_by_inversion(source, setup)
