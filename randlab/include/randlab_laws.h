/* Part of randlab.h: the laws' numbers, and the functions of each law. For the gamma law they are
 *
 *     double randlab_gamma(randlab_sampler *rng, double shape, double scale);
 *     int randlab_fill_gamma(randlab_sampler *rng, double shape, double scale,
 *                            double *out, ptrdiff_t count);
 *
 * Counts are int64_t. A law keeps its number in every later release.
 */
#define RANDLAB_LIST(...) __VA_ARGS__
#define RANDLAB_FUNCTIONS(value, type, from_bits, failure, one, many, raising, raising_many, law,  \
                          parameters, names, bits)                                                 \
    static inline value one(randlab_sampler *rng, RANDLAB_LIST parameters) {                       \
        const uint64_t cells[4] = {RANDLAB_LIST bits};                                             \
        return from_bits(rng->link.table->draw(rng, law, cells[0], cells[1], cells[2], cells[3])); \
    }                                                                                              \
    static inline int many(randlab_sampler *rng, RANDLAB_LIST parameters, value *out,              \
                           ptrdiff_t count) {                                                      \
        const uint64_t cells[4] = {RANDLAB_LIST bits};                                             \
        return rng->link.table->fill(rng, law, NULL, cells, type, out, count);                     \
    }                                                                                              \
    RANDLAB_RAISING(value, raising, (randlab_sampler *rng, RANDLAB_LIST parameters), failure,      \
                    randlab_check(rng), one(rng, RANDLAB_LIST names))                              \
    RANDLAB_RAISING(int, raising_many,                                                             \
                    (randlab_sampler *rng, RANDLAB_LIST parameters, value *out, ptrdiff_t count),  \
                    -1, randlab_check(rng), many(rng, RANDLAB_LIST names, out, count))
#define RANDLAB_REALS(name, law, parameters, names, bits)                                          \
    RANDLAB_FUNCTIONS(double, RANDLAB_FLOAT64, randlab_real, -1e308, randlab_##name,               \
                      randlab_fill_##name, randlab_raising_##name, randlab_raising_fill_##name,    \
                      law, parameters, names, bits)
#define RANDLAB_COUNTS(name, law, parameters, names, bits)                                         \
    RANDLAB_FUNCTIONS(int64_t, RANDLAB_INT64, (int64_t), -INT64_MAX, randlab_##name,               \
                      randlab_fill_##name, randlab_raising_##name, randlab_raising_fill_##name,    \
                      law, parameters, names, bits)

/* tools/write_laws.py writes the rest of this file. */
enum {
    RANDLAB_BERNOULLI, RANDLAB_BETA, RANDLAB_BINOMIAL, RANDLAB_CAUCHY, RANDLAB_CHISQUARE,
    RANDLAB_ERLANG, RANDLAB_EXPONENTIAL, RANDLAB_EXPONENTIAL_POWER, RANDLAB_F, RANDLAB_GAMMA,
    RANDLAB_GEOMETRIC, RANDLAB_GUMBEL, RANDLAB_HYPERGEOMETRIC, RANDLAB_INTEGERS, RANDLAB_LAPLACE,
    RANDLAB_LOG_GAMMA, RANDLAB_LOGISTIC, RANDLAB_LOGNORMAL, RANDLAB_LOGSERIES,
    RANDLAB_NEGATIVE_BINOMIAL, RANDLAB_NONCENTRAL_CHISQUARE, RANDLAB_NONCENTRAL_F,
    RANDLAB_NONCENTRAL_T, RANDLAB_NORMAL, RANDLAB_PARETO, RANDLAB_POISSON, RANDLAB_POWER,
    RANDLAB_RANDOM, RANDLAB_RAYLEIGH, RANDLAB_STANDARD_T, RANDLAB_TRIANGULAR,
    RANDLAB_TRUNCATED_NORMAL, RANDLAB_UNIFORM, RANDLAB_VONMISES, RANDLAB_WALD, RANDLAB_WEIBULL,
    RANDLAB_ZIPF, RANDLAB_GENERALIZED_PARETO, RANDLAB_SKEW_NORMAL, RANDLAB_PERT, RANDLAB_LAWS
};

#define RANDLAB_LAW_NAMES \
    "bernoulli beta binomial cauchy chisquare erlang exponential exponential_power f gamma " \
    "geometric gumbel hypergeometric integers laplace log_gamma logistic lognormal logseries " \
    "negative_binomial noncentral_chisquare noncentral_f noncentral_t normal pareto poisson " \
    "power random rayleigh standard_t triangular truncated_normal uniform vonmises wald weibull " \
    "zipf generalized_pareto skew_normal pert "

RANDLAB_COUNTS(bernoulli, RANDLAB_BERNOULLI, (double p), (p), (randlab_bits(p)))
RANDLAB_REALS(beta, RANDLAB_BETA, (double a, double b), (a, b), (randlab_bits(a), randlab_bits(b)))
RANDLAB_COUNTS(
    binomial, RANDLAB_BINOMIAL, (int64_t n, double p), (n, p), ((uint64_t)n, randlab_bits(p))
)
RANDLAB_REALS(
    cauchy, RANDLAB_CAUCHY, (double loc, double scale), (loc, scale),
    (randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(chisquare, RANDLAB_CHISQUARE, (double df), (df), (randlab_bits(df)))
RANDLAB_REALS(
    erlang, RANDLAB_ERLANG, (double k, double scale), (k, scale),
    (randlab_bits(k), randlab_bits(scale))
)
RANDLAB_REALS(exponential, RANDLAB_EXPONENTIAL, (double scale), (scale), (randlab_bits(scale)))
RANDLAB_REALS(
    exponential_power, RANDLAB_EXPONENTIAL_POWER, (double alpha), (alpha), (randlab_bits(alpha))
)
RANDLAB_REALS(
    f, RANDLAB_F, (double dfnum, double dfden), (dfnum, dfden),
    (randlab_bits(dfnum), randlab_bits(dfden))
)
RANDLAB_REALS(
    gamma, RANDLAB_GAMMA, (double shape, double scale), (shape, scale),
    (randlab_bits(shape), randlab_bits(scale))
)
RANDLAB_COUNTS(geometric, RANDLAB_GEOMETRIC, (double p), (p), (randlab_bits(p)))
RANDLAB_REALS(
    gumbel, RANDLAB_GUMBEL, (double loc, double scale), (loc, scale),
    (randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_COUNTS(
    hypergeometric, RANDLAB_HYPERGEOMETRIC, (int64_t ngood, int64_t nbad, int64_t nsample),
    (ngood, nbad, nsample), ((uint64_t)ngood, (uint64_t)nbad, (uint64_t)nsample)
)
RANDLAB_REALS(
    laplace, RANDLAB_LAPLACE, (double loc, double scale), (loc, scale),
    (randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(log_gamma, RANDLAB_LOG_GAMMA, (double shape), (shape), (randlab_bits(shape)))
RANDLAB_REALS(
    logistic, RANDLAB_LOGISTIC, (double loc, double scale), (loc, scale),
    (randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(
    lognormal, RANDLAB_LOGNORMAL, (double mean, double sigma), (mean, sigma),
    (randlab_bits(mean), randlab_bits(sigma))
)
RANDLAB_COUNTS(logseries, RANDLAB_LOGSERIES, (double p), (p), (randlab_bits(p)))
RANDLAB_COUNTS(
    negative_binomial, RANDLAB_NEGATIVE_BINOMIAL, (double n, double p), (n, p),
    (randlab_bits(n), randlab_bits(p))
)
RANDLAB_REALS(
    noncentral_chisquare, RANDLAB_NONCENTRAL_CHISQUARE, (double df, double nonc), (df, nonc),
    (randlab_bits(df), randlab_bits(nonc))
)
RANDLAB_REALS(
    noncentral_f, RANDLAB_NONCENTRAL_F, (double dfnum, double dfden, double nonc),
    (dfnum, dfden, nonc), (randlab_bits(dfnum), randlab_bits(dfden), randlab_bits(nonc))
)
RANDLAB_REALS(
    noncentral_t, RANDLAB_NONCENTRAL_T, (double df, double nonc), (df, nonc),
    (randlab_bits(df), randlab_bits(nonc))
)
RANDLAB_REALS(
    normal, RANDLAB_NORMAL, (double loc, double scale), (loc, scale),
    (randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(
    pareto, RANDLAB_PARETO, (double a, double scale), (a, scale),
    (randlab_bits(a), randlab_bits(scale))
)
RANDLAB_COUNTS(poisson, RANDLAB_POISSON, (double lam), (lam), (randlab_bits(lam)))
RANDLAB_REALS(power, RANDLAB_POWER, (double a), (a), (randlab_bits(a)))
RANDLAB_REALS(rayleigh, RANDLAB_RAYLEIGH, (double scale), (scale), (randlab_bits(scale)))
RANDLAB_REALS(standard_t, RANDLAB_STANDARD_T, (double df), (df), (randlab_bits(df)))
RANDLAB_REALS(
    triangular, RANDLAB_TRIANGULAR, (double left, double mode, double right), (left, mode, right),
    (randlab_bits(left), randlab_bits(mode), randlab_bits(right))
)
RANDLAB_REALS(
    truncated_normal, RANDLAB_TRUNCATED_NORMAL, (double low, double high, double loc, double scale),
    (low, high, loc, scale),
    (randlab_bits(low), randlab_bits(high), randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(
    uniform, RANDLAB_UNIFORM, (double low, double high), (low, high),
    (randlab_bits(low), randlab_bits(high))
)
RANDLAB_REALS(
    vonmises, RANDLAB_VONMISES, (double mu, double kappa), (mu, kappa),
    (randlab_bits(mu), randlab_bits(kappa))
)
RANDLAB_REALS(
    wald, RANDLAB_WALD, (double mean, double scale), (mean, scale),
    (randlab_bits(mean), randlab_bits(scale))
)
RANDLAB_REALS(
    weibull, RANDLAB_WEIBULL, (double a, double scale), (a, scale),
    (randlab_bits(a), randlab_bits(scale))
)
RANDLAB_COUNTS(zipf, RANDLAB_ZIPF, (double a), (a), (randlab_bits(a)))
RANDLAB_REALS(
    generalized_pareto, RANDLAB_GENERALIZED_PARETO, (double c, double loc, double scale),
    (c, loc, scale), (randlab_bits(c), randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(
    skew_normal, RANDLAB_SKEW_NORMAL, (double a, double loc, double scale), (a, loc, scale),
    (randlab_bits(a), randlab_bits(loc), randlab_bits(scale))
)
RANDLAB_REALS(
    pert, RANDLAB_PERT, (double left, double mode, double right), (left, mode, right),
    (randlab_bits(left), randlab_bits(mode), randlab_bits(right))
)
