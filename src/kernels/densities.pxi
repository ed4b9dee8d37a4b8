# The unimodal laws whose default algorithm is `by_layers`. Each has its log density, a description
# that says for which parameters rounding in it stays under about 1e-11, and its kernel.

cdef vf gamma_log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) - d.a * (x - 1.0)


cdef bint scaled_gamma(double shape, double scale, Density* d) noexcept nogil:
    d.log_f, d.a, d.mode, d.scale = gamma_log_f, shape, max(1.0 - 1.0 / shape, 0.0), shape * scale
    return 0.1 <= shape <= 1e6


cdef bint gamma_density(const double* p, Density* d) noexcept nogil:
    return scaled_gamma(p[0], p[1], d)


cdef api void gamma_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, gamma_density, gamma_marsaglia_tsang, p, 2, out, n)


cdef bint chisquare_density(const double* p, Density* d) noexcept nogil:
    return scaled_gamma(0.5 * p[0], 2.0, d)


cdef api void chisquare_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, chisquare_density, chisquare_gamma, p, 1, out, n)


cdef vf beta_log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) + (d.b - 1.0) * vlog1p(maximum(-x, UNIT_53 - 1.0))


cdef bint beta_without_right_pole(double a, double b, Density* d) noexcept nogil:
    d.log_f, d.a, d.b, d.high, d.centre = beta_log_f, a, b, 1.0, a / (a + b)
    d.mode = (a - 1.0) / ((a - 1.0) + (b - 1.0)) if a > 1.0 else 0.0
    return 0.1 <= a <= 1e4 and 1.0 <= b <= 1e4


cdef bint beta_density(const double* p, Density* d) noexcept nogil:
    if p[1] >= 1.0:
        return beta_without_right_pole(p[0], p[1], d)
    d.loc, d.scale = 1.0, -1.0
    return beta_without_right_pole(p[1], p[0], d)


cdef api void beta_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, beta_density, beta_gamma_ratio, p, 2, out, n)


cdef bint power_density(const double* p, Density* d) noexcept nogil:
    return beta_without_right_pole(p[0], 1.0, d)


cdef api void power_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, power_density, power, p, 1, out, n)


cdef vf f_log_f(const Density* d, vf x) noexcept nogil:
    return (d.a - 1.0) * vlog(x) - (d.a + d.b) * vlog1p(d.a / d.b * x)


cdef bint f_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.b = f_log_f, 0.5 * p[0], 0.5 * p[1]
    d.mode = max(1.0 - 1.0 / d.a, 0.0) * d.b / (d.b + 1.0)
    return 0.2 <= p[0] <= 1e4 and 0.2 <= p[1] <= 1e4


cdef api void f_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, f_density, fisher_f, p, 2, out, n)


cdef vf t_log_f(const Density* d, vf x) noexcept nogil:
    return -0.5 * (d.a + 1.0) * vlog1p(x * x * (1.0 / d.a))


cdef bint t_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.two_sided = t_log_f, p[0], True
    return 0.2 <= p[0] <= 1e100


cdef api void t_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, t_density, standard_t, p, 1, out, n)


cdef vf weibull_log_f(const Density* d, vf x) noexcept nogil:
    x = vlog(x)
    return (d.a - 1.0) * x - vexp(d.a * x)


cdef bint scaled_weibull(double a, double scale, Density* d) noexcept nogil:
    d.log_f, d.a, d.scale = weibull_log_f, a, scale
    d.mode = exp(log(1.0 - 1.0 / a) / a) if a > 1.0 else 0.0
    return 0.1 <= a <= 1e3


cdef bint weibull_density(const double* p, Density* d) noexcept nogil:
    return scaled_weibull(p[0], p[1], d)


cdef api void weibull_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, weibull_density, weibull, p, 2, out, n)


cdef bint rayleigh_density(const double* p, Density* d) noexcept nogil:
    return scaled_weibull(2.0, M_SQRT2 * p[0], d)


cdef api void rayleigh_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, rayleigh_density, rayleigh, p, 1, out, n)


cdef vf pareto_log_f(const Density* d, vf x) noexcept nogil:
    return -(d.a + 1.0) * vlog1p(x)


cdef bint pareto_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.centre, d.scale = pareto_log_f, p[0], 1.0 / p[0], p[1]
    return 0.1 <= p[0] <= 1e6


cdef api void pareto_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, pareto_density, pareto, p, 2, out, n)


cdef vf lognormal_log_f(const Density* d, vf x) noexcept nogil:
    x = vlog(x)
    return -x - d.a * x * x


cdef bint lognormal_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.a = lognormal_log_f, 0.5 / (p[1] * p[1])
    d.mode, d.scale = exp(-p[1] * p[1]), exp(p[0])
    return 1e-3 <= p[1] <= 5.0


cdef api void lognormal_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, lognormal_density, lognormal, p, 2, out, n)


cdef vf gumbel_log_f(const Density* d, vf x) noexcept nogil:
    return -x - vexp(-x)


cdef bint gumbel_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.two_sided, d.loc, d.scale = gumbel_log_f, True, p[0], p[1]
    return True


cdef api void gumbel_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, gumbel_density, gumbel, p, 2, out, n)


cdef vf wald_log_f(const Density* d, vf x) noexcept nogil:
    return -1.5 * vlog(x) - 0.5 * d.a * (x - 1.0) * (x - 1.0) / x


cdef bint wald_density(const double* p, Density* d) noexcept nogil:
    cdef double k = 1.5 * p[0] / p[1]
    d.log_f, d.a, d.scale, d.mode = wald_log_f, p[1] / p[0], p[0], 1.0 / (sqrt(1.0 + k * k) + k)
    d.centre = min(3.0 * d.mode, 1.0)
    return 1e-3 <= d.a <= 1e6


cdef api void wald_layered(Job* job, const Parameter* p, double* out, Py_ssize_t n) noexcept nogil:
    by_layers(job, wald_density, wald, p, 2, out, n)


cdef vf exponential_power_log_f(const Density* d, vf x) noexcept nogil:
    return -vexp(d.a * vlog(absolute(x)))


cdef bint exponential_power_density(const double* p, Density* d) noexcept nogil:
    d.log_f, d.a, d.two_sided = exponential_power_log_f, p[0], True
    return 0.5 <= p[0] <= 100.0


cdef api void exponential_power_layered(
    Job* job, const Parameter* p, double* out, Py_ssize_t n
) noexcept nogil:
    by_layers(job, exponential_power_density, exponential_power, p, 1, out, n)


cdef vf angle_log_f(const Density* d, vf t) noexcept nogil:
    cdef vf sine, cosine
    vsincospi(0.5 * t, &sine, &cosine)
    return -2.0 * d.a * sine * sine


cdef bint angle_density(const double* p, Density* d) noexcept nogil:
    """Of the von Mises angle over pi; its kernel goes on to add the mean."""
    d.log_f, d.a, d.two_sided, d.high = angle_log_f, p[0], True, 1.0
    return p[0] <= 1e5
