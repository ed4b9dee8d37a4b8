"""R's r* functions, one value at a time: a check of the parameters and a draw for each.
Where the parameters leave one possible value, R returns it without using a uniform.
"""
from libc.float cimport DBL_MAX
from libc.math cimport INFINITY, exp, floor, isfinite, isinf, log, pow, sqrt, tan
from libc.stdint cimport INT32_MAX

from randlab._native.compat.r_arguments cimport (
    require, require_finite_nonnegative, require_nonnegative, require_number, require_positive,
)
from randlab._native.compat.r_beta cimport beta
from randlab._native.compat.r_binomial cimport binomial
from randlab._native.compat.r_gamma cimport gamma
from randlab._native.compat.r_hypergeometric cimport (
    HIN, ONE_BALL, QUANTILE, Urn, hypergeometric, prepare_hypergeometric, urn_of,
)
from randlab._native.compat.r_poisson cimport poisson
from randlab._native.compat.r_source cimport PI, exponential, normal, uniform


# R draws from a negative binomial law of infinite size as if the size were this.
cdef double INFINITE_SIZE = DBL_MAX / 2
# Under this, the Poisson mean of a geometric variate can overflow, and R gives NA.
cdef double LEAST_GEOMETRIC_PROB = 1e-306
# No standard gamma variate exceeds its shape by half, and by this much besides.
cdef double GAMMA_REACH = 200.0
# R's quantile search adds up one probability for each possible count. Over more of them than this,
# its rounding errors begin to change values.
cdef double LONGEST_SEARCH = 1e6
cdef double LARGEST_URN = 2.0**53  # a double counts no further


cdef int check_runif(double low, double high) except -1:
    require(isfinite(low), "min", "finite", low)
    return require(low <= high < INFINITY, "max", "finite and >= min", high)


cdef double runif(Source *source, Setups *_, double low, double high) noexcept nogil:
    return low if low == high else low + (high - low) * uniform(source)


cdef double rnorm(Source *source, Setups *_, double mean, double sd) noexcept nogil:
    return mean if sd == 0.0 or isinf(mean) else mean + sd * normal(source)


cdef double rlnorm(Source *source, Setups *setups, double meanlog, double sdlog) noexcept nogil:
    return exp(rnorm(source, setups, meanlog, sdlog))


cdef int check_rexp(double rate, double _) except -1:
    return require(rate > 0.0 and isfinite(1.0 / rate), "rate", "> 0 with a finite inverse", rate)


cdef double rexp(Source *source, Setups *_, double rate, double _unused) noexcept nogil:
    return 0.0 if isinf(rate) else (1.0 / rate) * exponential(source)


cdef double rgamma(Source *source, Setups *setups, double shape, double scale) noexcept nogil:
    return gamma(source, &setups.gamma, shape, scale)


cdef int check_rgamma_rate(double shape, double rate) except -1:
    require_nonnegative("shape", shape)
    return require(1.0 / rate >= 0.0 and rate >= 0.0, "rate", ">= 0", rate)


cdef double rgamma_rate(Source *source, Setups *setups, double shape, double rate) noexcept nogil:
    return gamma(source, &setups.gamma, shape, 1.0 / rate)


cdef inline double chisquare(Source *source, Setups *setups, double df) noexcept nogil:
    return gamma(source, &setups.gamma, 0.5 * df, 2.0)


cdef double rchisq(Source *source, Setups *setups, double df, double ncp) noexcept nogil:
    cdef double mixed = 0.0
    if ncp > 0.0:
        mixed = chisquare(source, setups, 2.0 * poisson(source, &setups.poisson, 0.5 * ncp))
    return mixed + chisquare(source, setups, df)


cdef double rt(Source *source, Setups *setups, double df, double _) noexcept nogil:
    cdef double z = normal(source)
    return z if isinf(df) else z / sqrt(chisquare(source, setups, df) / df)


cdef inline double mean_square(Source *source, Setups *setups, double df) noexcept nogil:
    return 1.0 if isinf(df) else chisquare(source, setups, df) / df


cdef double rf(Source *source, Setups *setups, double df1, double df2) noexcept nogil:
    cdef double numerator = mean_square(source, setups, df1)
    return numerator / mean_square(source, setups, df2)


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


cdef double rpois(Source *source, Setups *setups, double mu, double _) noexcept nogil:
    return poisson(source, &setups.poisson, mu)


cdef int check_rgeom(double prob, double _) except -1:
    return require(LEAST_GEOMETRIC_PROB <= prob <= 1.0, "prob", "in [1e-306, 1]", prob)


cdef double rgeom(Source *source, Setups *setups, double prob, double _) noexcept nogil:
    return poisson(source, &setups.poisson, exponential(source) * ((1.0 - prob) / prob))


cdef inline double finite_size(double size) noexcept nogil:
    return INFINITE_SIZE if isinf(size) else size


cdef inline int check_mixture(double size, double scale, str name, double value) except -1:
    """R gives NA where the Poisson mean overflows."""
    require_positive("size", size)
    cdef double largest_mean = scale * min(1.5 * finite_size(size) + GAMMA_REACH, DBL_MAX)
    return require(isfinite(largest_mean), name, "such that no count can overflow a double", value)


cdef inline double gamma_mixture(
    Source *source, Setups *setups, double size, double scale
) noexcept nogil:
    """A Poisson variate whose mean is a gamma variate."""
    return poisson(source, &setups.poisson, gamma(source, &setups.gamma, finite_size(size), scale))


cdef int check_rnbinom(double size, double prob) except -1:
    require(0.0 < prob <= 1.0, "prob", "in (0, 1]", prob)
    return check_mixture(size, (1.0 - prob) / prob, "prob", prob)


cdef double rnbinom(Source *source, Setups *setups, double size, double prob) noexcept nogil:
    return gamma_mixture(source, setups, size, (1.0 - prob) / prob)


cdef int check_rnbinom_mu(double size, double mu) except -1:
    require_finite_nonnegative("mu", mu)
    return check_mixture(size, mu / finite_size(size), "mu", mu)


cdef double rnbinom_mu(Source *source, Setups *setups, double size, double mu) noexcept nogil:
    return gamma_mixture(source, setups, size, mu / finite_size(size))


cdef int check_rhyper(double m, double n, double k) except -1:
    """For counts that are already rounded, as `rhyper` takes them too."""
    require_finite_nonnegative("m", m)
    require_finite_nonnegative("n", n)
    require(0.0 <= k <= m + n, "k", "in [0, m + n]", k)
    cdef Urn urn = urn_of(m, n, k)
    if urn.algorithm == HIN and m + n > INT32_MAX:
        reason = "m + n overflows R's integers, and R's values are wrong"
    elif urn.algorithm == QUANTILE and (urn.highest > LONGEST_SEARCH or m + n > LARGEST_URN):
        reason = "R's values then depend on the rounding in a long numerical search"
    else:
        return 0
    raise NotImplementedError(f"R's rhyper cannot be matched for m={m}, n={n}, k={k}: {reason}")


cdef double rhyper(Source *source, Setups *setups, double m, double n, double k) noexcept nogil:
    cdef Urn *urn = &setups.hypergeometric.urn
    if m != urn.white or n != urn.black or k != urn.taken:
        prepare_hypergeometric(&setups.hypergeometric, urn_of(m, n, k))
    if urn.algorithm == ONE_BALL:
        return rbinom(source, setups, 1.0, m / (m + n))
    return hypergeometric(source, &setups.hypergeometric)


cdef int check_rweibull(double shape, double scale) except -1:
    require(0.0 < shape < INFINITY, "shape", "finite and > 0", shape)
    return require_finite_nonnegative("scale", scale)


cdef double rweibull(Source *source, Setups *_, double shape, double scale) noexcept nogil:
    return 0.0 if scale == 0.0 else scale * pow(-log(uniform(source)), 1.0 / shape)


cdef double rcauchy(Source *source, Setups *_, double location, double scale) noexcept nogil:
    if scale == 0.0 or isinf(location):
        return location
    return location + scale * tan(PI * uniform(source))


cdef int check_rlogis(double location, double scale) except -1:
    require_number("location", location)
    return require(isfinite(scale), "scale", "finite", scale)


cdef double rlogis(Source *source, Setups *_, double location, double scale) noexcept nogil:
    if scale == 0.0 or isinf(location):
        return location
    cdef double u = uniform(source)
    return location + scale * log(u / (1.0 - u))


cdef class RLaw:
    cdef int check(self, double a, double b) except -1:
        if self.joint_check != NULL:
            return self.joint_check(a, b)
        self.first_range(self.first, a)
        return self.second_range(self.second, b)


cdef RLaw law(Check check, Draw draw, str first, str second="", bint discrete=False):
    cdef RLaw made = RLaw()
    made.joint_check, made.draw, made.discrete = check, draw, discrete
    made.first, made.second = first, second
    return made


cdef RLaw ranged(Draw draw, str first, Require a, str second, Require b, bint discrete=False):
    """A law whose parameters need only lie in their own ranges."""
    cdef RLaw made = law(NULL, draw, first, second, discrete)
    made.first_range, made.second_range = a, b
    return made


cdef dict LAWS = {
    "runif": law(check_runif, runif, "min", "max"),
    "rnorm": ranged(rnorm, "mean", require_number, "sd", require_finite_nonnegative),
    "rlnorm": ranged(rlnorm, "meanlog", require_number, "sdlog", require_finite_nonnegative),
    "rexp": law(check_rexp, rexp, "rate"),
    "rgamma": ranged(rgamma, "shape", require_nonnegative, "scale", require_nonnegative),
    "rgamma_rate": law(check_rgamma_rate, rgamma_rate, "shape", "rate"),
    "rchisq": ranged(rchisq, "df", require_finite_nonnegative, "ncp", require_finite_nonnegative),
    "rt": ranged(rt, "df", require_positive, "", require_number),
    "rf": ranged(rf, "df1", require_positive, "df2", require_positive),
    "rbeta": ranged(rbeta, "shape1", require_nonnegative, "shape2", require_nonnegative),
    "rbinom": law(check_rbinom, rbinom, "size", "prob", True),
    "rpois": ranged(rpois, "lambda_", require_finite_nonnegative, "", require_number, True),
    "rgeom": law(check_rgeom, rgeom, "prob", "", True),
    "rnbinom": law(check_rnbinom, rnbinom, "size", "prob", True),
    "rnbinom_mu": law(check_rnbinom_mu, rnbinom_mu, "size", "mu", True),
    "rweibull": law(check_rweibull, rweibull, "shape", "scale"),
    "rcauchy": ranged(rcauchy, "location", require_number, "scale", require_finite_nonnegative),
    "rlogis": law(check_rlogis, rlogis, "location", "scale"),
}


cdef RLaw law_named(str name):
    return LAWS[name]
