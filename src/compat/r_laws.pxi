# R's r* functions, one value at a time: a check of the parameters and a draw for each.
# Where the parameters leave one possible value, R returns it without using a uniform.

cdef struct Setups:
    # What the rejection methods worked out for the latest parameters; all zero at first.
    GammaSetup gamma
    BetaSetup beta
    PoissonSetup poisson
    BinomialSetup binomial

ctypedef int (*Check)(double, double) except -1
ctypedef double (*Draw)(Source *, Setups *, double, double) noexcept nogil


cdef int refuse(str name, str allowed, double value) except -1:
    raise ValueError(f"{name} must be {allowed}, not {value}")


cdef inline int require(bint holds, str name, str allowed, double value) except -1:
    return 0 if holds else refuse(name, allowed, value)


cdef inline int require_number(str name, double value) except -1:
    return require(not isnan(value), name, "a number", value)


cdef inline int require_nonnegative(str name, double value) except -1:
    return require(value >= 0.0, name, ">= 0", value)


cdef inline int require_finite_nonnegative(str name, double value) except -1:
    return require(0.0 <= value < INFINITY, name, "finite and >= 0", value)


cdef int check_runif(double low, double high) except -1:
    require(isfinite(low), "min", "finite", low)
    return require(low <= high < INFINITY, "max", "finite and >= min", high)


cdef double runif(Source *source, Setups *_, double low, double high) noexcept nogil:
    return low if low == high else low + (high - low) * uniform(source)


cdef int check_rnorm(double mean, double sd) except -1:
    require_number("mean", mean)
    return require_finite_nonnegative("sd", sd)


cdef double rnorm(Source *source, Setups *_, double mean, double sd) noexcept nogil:
    return mean if sd == 0.0 or isinf(mean) else mean + sd * normal(source)


cdef int check_rlnorm(double meanlog, double sdlog) except -1:
    require_number("meanlog", meanlog)
    return require_finite_nonnegative("sdlog", sdlog)


cdef double rlnorm(Source *source, Setups *setups, double meanlog, double sdlog) noexcept nogil:
    return exp(rnorm(source, setups, meanlog, sdlog))


cdef int check_rexp(double rate, double _) except -1:
    return require(rate > 0.0 and isfinite(1.0 / rate), "rate", "> 0 with a finite inverse", rate)


cdef double rexp(Source *source, Setups *_, double rate, double _unused) noexcept nogil:
    return 0.0 if isinf(rate) else (1.0 / rate) * exponential(source)


cdef int check_rgamma(double shape, double scale) except -1:
    require_nonnegative("shape", shape)
    return require_nonnegative("scale", scale)


cdef double rgamma(Source *source, Setups *setups, double shape, double scale) noexcept nogil:
    return gamma(source, &setups.gamma, shape, scale)


cdef int check_rgamma_rate(double shape, double rate) except -1:
    require_nonnegative("shape", shape)
    return require(1.0 / rate >= 0.0 and rate >= 0.0, "rate", ">= 0", rate)


cdef double rgamma_rate(Source *source, Setups *setups, double shape, double rate) noexcept nogil:
    return gamma(source, &setups.gamma, shape, 1.0 / rate)


cdef inline double chisquare(Source *source, Setups *setups, double df) noexcept nogil:
    return gamma(source, &setups.gamma, 0.5 * df, 2.0)


cdef int check_rchisq(double df, double ncp) except -1:
    require_finite_nonnegative("df", df)
    return require_finite_nonnegative("ncp", ncp)


cdef double rchisq(Source *source, Setups *setups, double df, double ncp) noexcept nogil:
    cdef double mixed = 0.0
    if ncp > 0.0:
        mixed = chisquare(source, setups, 2.0 * poisson(source, &setups.poisson, 0.5 * ncp))
    return mixed + chisquare(source, setups, df)


cdef int check_rt(double df, double _) except -1:
    return require(df > 0.0, "df", "> 0", df)


cdef double rt(Source *source, Setups *setups, double df, double _) noexcept nogil:
    cdef double z = normal(source)
    return z if isinf(df) else z / sqrt(chisquare(source, setups, df) / df)


cdef int check_rbeta(double shape1, double shape2) except -1:
    require_nonnegative("shape1", shape1)
    return require_nonnegative("shape2", shape2)


cdef double rbeta(Source *source, Setups *setups, double shape1, double shape2) noexcept nogil:
    return beta(source, &setups.beta, shape1, shape2)


cdef int check_rbinom(double size, double prob) except -1:
    require(0.0 <= size < INFINITY and size == floor(size), "size", "a whole number >= 0", size)
    require(0.0 <= prob <= 1.0, "prob", "in [0, 1]", prob)
    if size >= INT32_MAX:
        raise NotImplementedError(
            f"R's rbinom cannot be matched for size {size}: size must be under 2**31 - 1, "
            "from where R changes to a numerical search of its own"
        )
    return 0


cdef double rbinom(Source *source, Setups *setups, double size, double prob) noexcept nogil:
    return binomial(source, &setups.binomial, size, prob)


cdef int check_rpois(double mu, double _) except -1:
    return require_finite_nonnegative("lambda_", mu)


cdef double rpois(Source *source, Setups *setups, double mu, double _) noexcept nogil:
    return poisson(source, &setups.poisson, mu)


cdef int check_rgeom(double prob, double _) except -1:
    # Under the lower limit the Poisson mean can overflow, and R gives NA.
    return require(1e-306 <= prob <= 1.0, "prob", "in [1e-306, 1]", prob)


cdef double rgeom(Source *source, Setups *setups, double prob, double _) noexcept nogil:
    return poisson(source, &setups.poisson, exponential(source) * ((1.0 - prob) / prob))


cdef int check_rweibull(double shape, double scale) except -1:
    require(0.0 < shape < INFINITY, "shape", "finite and > 0", shape)
    return require_finite_nonnegative("scale", scale)


cdef double rweibull(Source *source, Setups *_, double shape, double scale) noexcept nogil:
    return 0.0 if scale == 0.0 else scale * pow(-log(uniform(source)), 1.0 / shape)


cdef int check_rcauchy(double location, double scale) except -1:
    require_number("location", location)
    return require_finite_nonnegative("scale", scale)


cdef double rcauchy(Source *source, Setups *_, double location, double scale) noexcept nogil:
    if scale == 0.0 or isinf(location):
        return location
    return location + scale * tan(M_PI * uniform(source))


cdef int check_rlogis(double location, double scale) except -1:
    require_number("location", location)
    return require(isfinite(scale), "scale", "finite", scale)


cdef double rlogis(Source *source, Setups *_, double location, double scale) noexcept nogil:
    if scale == 0.0 or isinf(location):
        return location
    cdef double u = uniform(source)
    return location + scale * log(u / (1.0 - u))


@cython.internal
cdef class Law:
    cdef Check check
    cdef Draw draw
    cdef bint discrete
    cdef str first, second  # the parameters' names


cdef Law law(Check check, Draw draw, str first, str second="", bint discrete=False):
    cdef Law made = Law()
    made.check, made.draw, made.discrete = check, draw, discrete
    made.first, made.second = first, second
    return made


cdef dict LAWS = {
    "runif": law(check_runif, runif, "min", "max"),
    "rnorm": law(check_rnorm, rnorm, "mean", "sd"),
    "rlnorm": law(check_rlnorm, rlnorm, "meanlog", "sdlog"),
    "rexp": law(check_rexp, rexp, "rate"),
    "rgamma": law(check_rgamma, rgamma, "shape", "scale"),
    "rgamma_rate": law(check_rgamma_rate, rgamma_rate, "shape", "rate"),
    "rchisq": law(check_rchisq, rchisq, "df", "ncp"),
    "rt": law(check_rt, rt, "df"),
    "rbeta": law(check_rbeta, rbeta, "shape1", "shape2"),
    "rbinom": law(check_rbinom, rbinom, "size", "prob", True),
    "rpois": law(check_rpois, rpois, "lambda_", "", True),
    "rgeom": law(check_rgeom, rgeom, "prob", "", True),
    "rweibull": law(check_rweibull, rweibull, "shape", "scale"),
    "rcauchy": law(check_rcauchy, rcauchy, "location", "scale"),
    "rlogis": law(check_rlogis, rlogis, "location", "scale"),
}
