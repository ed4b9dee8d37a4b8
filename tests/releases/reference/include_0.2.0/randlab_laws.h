/* Part of randlab.h. tools/write_api.py writes it from the declarations of the laws. */

enum {
    RANDLAB_BERNOULLI, RANDLAB_BETA, RANDLAB_BINOMIAL, RANDLAB_CAUCHY, RANDLAB_CHISQUARE,
    RANDLAB_ERLANG, RANDLAB_EXPONENTIAL, RANDLAB_EXPONENTIAL_POWER, RANDLAB_F, RANDLAB_GAMMA,
    RANDLAB_GEOMETRIC, RANDLAB_GUMBEL, RANDLAB_HYPERGEOMETRIC, RANDLAB_INTEGERS, RANDLAB_LAPLACE,
    RANDLAB_LOG_GAMMA, RANDLAB_LOGISTIC, RANDLAB_LOGNORMAL, RANDLAB_LOGSERIES,
    RANDLAB_NEGATIVE_BINOMIAL, RANDLAB_NONCENTRAL_CHISQUARE, RANDLAB_NONCENTRAL_F,
    RANDLAB_NONCENTRAL_T, RANDLAB_NORMAL, RANDLAB_PARETO, RANDLAB_POISSON, RANDLAB_POWER,
    RANDLAB_RANDOM, RANDLAB_RAYLEIGH, RANDLAB_STANDARD_T, RANDLAB_TRIANGULAR,
    RANDLAB_TRUNCATED_NORMAL, RANDLAB_UNIFORM, RANDLAB_VONMISES, RANDLAB_WALD, RANDLAB_WEIBULL,
    RANDLAB_ZIPF, RANDLAB_LAWS
};

#define RANDLAB_LAW_NAMES \
    "bernoulli beta binomial cauchy chisquare erlang exponential exponential_power f gamma " \
    "geometric gumbel hypergeometric integers laplace log_gamma logistic lognormal logseries " \
    "negative_binomial noncentral_chisquare noncentral_f noncentral_t normal pareto poisson " \
    "power random rayleigh standard_t triangular truncated_normal uniform vonmises wald weibull " \
    "zipf "

static inline int64_t randlab_bernoulli(randlab_sampler *rng, double p) {
    return (int64_t)(rng->link.table->draw(rng, RANDLAB_BERNOULLI, randlab_bits(p), 0, 0, 0));
}

static inline int randlab_fill_bernoulli(
    randlab_sampler *rng, double p, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(p)};
    return rng->link.table->fill(rng, RANDLAB_BERNOULLI, NULL, cells, RANDLAB_INT64, out, count);
}

static inline double randlab_beta(randlab_sampler *rng, double a, double b) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_BETA, randlab_bits(a), randlab_bits(b), 0, 0
    ));
}

static inline int randlab_fill_beta(
    randlab_sampler *rng, double a, double b, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(a), randlab_bits(b)};
    return rng->link.table->fill(rng, RANDLAB_BETA, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_binomial(randlab_sampler *rng, int64_t n, double p) {
    return (int64_t)(rng->link.table->draw(
        rng, RANDLAB_BINOMIAL, (uint64_t)n, randlab_bits(p), 0, 0
    ));
}

static inline int randlab_fill_binomial(
    randlab_sampler *rng, int64_t n, double p, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {(uint64_t)n, randlab_bits(p)};
    return rng->link.table->fill(rng, RANDLAB_BINOMIAL, NULL, cells, RANDLAB_INT64, out, count);
}

static inline double randlab_cauchy(randlab_sampler *rng, double loc, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_CAUCHY, randlab_bits(loc), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_cauchy(
    randlab_sampler *rng, double loc, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(loc), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_CAUCHY, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_chisquare(randlab_sampler *rng, double df) {
    return randlab_real(rng->link.table->draw(rng, RANDLAB_CHISQUARE, randlab_bits(df), 0, 0, 0));
}

static inline int randlab_fill_chisquare(
    randlab_sampler *rng, double df, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(df)};
    return rng->link.table->fill(rng, RANDLAB_CHISQUARE, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_erlang(randlab_sampler *rng, double k, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_ERLANG, randlab_bits(k), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_erlang(
    randlab_sampler *rng, double k, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(k), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_ERLANG, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_exponential(randlab_sampler *rng, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_EXPONENTIAL, randlab_bits(scale), 0, 0, 0
    ));
}

static inline int randlab_fill_exponential(
    randlab_sampler *rng, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(scale)};
    return rng->link.table->fill(
        rng, RANDLAB_EXPONENTIAL, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_exponential_power(randlab_sampler *rng, double alpha) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_EXPONENTIAL_POWER, randlab_bits(alpha), 0, 0, 0
    ));
}

static inline int randlab_fill_exponential_power(
    randlab_sampler *rng, double alpha, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(alpha)};
    return rng->link.table->fill(
        rng, RANDLAB_EXPONENTIAL_POWER, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_f(randlab_sampler *rng, double dfnum, double dfden) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_F, randlab_bits(dfnum), randlab_bits(dfden), 0, 0
    ));
}

static inline int randlab_fill_f(
    randlab_sampler *rng, double dfnum, double dfden, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(dfnum), randlab_bits(dfden)};
    return rng->link.table->fill(rng, RANDLAB_F, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_gamma(randlab_sampler *rng, double shape, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_GAMMA, randlab_bits(shape), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_gamma(
    randlab_sampler *rng, double shape, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(shape), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_GAMMA, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_geometric(randlab_sampler *rng, double p) {
    return (int64_t)(rng->link.table->draw(rng, RANDLAB_GEOMETRIC, randlab_bits(p), 0, 0, 0));
}

static inline int randlab_fill_geometric(
    randlab_sampler *rng, double p, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(p)};
    return rng->link.table->fill(rng, RANDLAB_GEOMETRIC, NULL, cells, RANDLAB_INT64, out, count);
}

static inline double randlab_gumbel(randlab_sampler *rng, double loc, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_GUMBEL, randlab_bits(loc), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_gumbel(
    randlab_sampler *rng, double loc, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(loc), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_GUMBEL, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_hypergeometric(
    randlab_sampler *rng, int64_t ngood, int64_t nbad, int64_t nsample
) {
    return (int64_t)(rng->link.table->draw(
        rng, RANDLAB_HYPERGEOMETRIC, (uint64_t)ngood, (uint64_t)nbad, (uint64_t)nsample, 0
    ));
}

static inline int randlab_fill_hypergeometric(
    randlab_sampler *rng, int64_t ngood, int64_t nbad, int64_t nsample, int64_t *out,
    ptrdiff_t count
) {
    const uint64_t cells[] = {(uint64_t)ngood, (uint64_t)nbad, (uint64_t)nsample};
    return rng->link.table->fill(
        rng, RANDLAB_HYPERGEOMETRIC, NULL, cells, RANDLAB_INT64, out, count
    );
}

static inline double randlab_laplace(randlab_sampler *rng, double loc, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_LAPLACE, randlab_bits(loc), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_laplace(
    randlab_sampler *rng, double loc, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(loc), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_LAPLACE, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_log_gamma(randlab_sampler *rng, double shape) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_LOG_GAMMA, randlab_bits(shape), 0, 0, 0
    ));
}

static inline int randlab_fill_log_gamma(
    randlab_sampler *rng, double shape, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(shape)};
    return rng->link.table->fill(rng, RANDLAB_LOG_GAMMA, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_logistic(randlab_sampler *rng, double loc, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_LOGISTIC, randlab_bits(loc), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_logistic(
    randlab_sampler *rng, double loc, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(loc), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_LOGISTIC, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_lognormal(randlab_sampler *rng, double mean, double sigma) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_LOGNORMAL, randlab_bits(mean), randlab_bits(sigma), 0, 0
    ));
}

static inline int randlab_fill_lognormal(
    randlab_sampler *rng, double mean, double sigma, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(mean), randlab_bits(sigma)};
    return rng->link.table->fill(rng, RANDLAB_LOGNORMAL, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_logseries(randlab_sampler *rng, double p) {
    return (int64_t)(rng->link.table->draw(rng, RANDLAB_LOGSERIES, randlab_bits(p), 0, 0, 0));
}

static inline int randlab_fill_logseries(
    randlab_sampler *rng, double p, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(p)};
    return rng->link.table->fill(rng, RANDLAB_LOGSERIES, NULL, cells, RANDLAB_INT64, out, count);
}

static inline int64_t randlab_negative_binomial(randlab_sampler *rng, double n, double p) {
    return (int64_t)(rng->link.table->draw(
        rng, RANDLAB_NEGATIVE_BINOMIAL, randlab_bits(n), randlab_bits(p), 0, 0
    ));
}

static inline int randlab_fill_negative_binomial(
    randlab_sampler *rng, double n, double p, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(n), randlab_bits(p)};
    return rng->link.table->fill(
        rng, RANDLAB_NEGATIVE_BINOMIAL, NULL, cells, RANDLAB_INT64, out, count
    );
}

static inline double randlab_noncentral_chisquare(randlab_sampler *rng, double df, double nonc) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_NONCENTRAL_CHISQUARE, randlab_bits(df), randlab_bits(nonc), 0, 0
    ));
}

static inline int randlab_fill_noncentral_chisquare(
    randlab_sampler *rng, double df, double nonc, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(df), randlab_bits(nonc)};
    return rng->link.table->fill(
        rng, RANDLAB_NONCENTRAL_CHISQUARE, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_noncentral_f(
    randlab_sampler *rng, double dfnum, double dfden, double nonc
) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_NONCENTRAL_F, randlab_bits(dfnum), randlab_bits(dfden), randlab_bits(nonc), 0
    ));
}

static inline int randlab_fill_noncentral_f(
    randlab_sampler *rng, double dfnum, double dfden, double nonc, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(dfnum), randlab_bits(dfden), randlab_bits(nonc)};
    return rng->link.table->fill(
        rng, RANDLAB_NONCENTRAL_F, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_noncentral_t(randlab_sampler *rng, double df, double nonc) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_NONCENTRAL_T, randlab_bits(df), randlab_bits(nonc), 0, 0
    ));
}

static inline int randlab_fill_noncentral_t(
    randlab_sampler *rng, double df, double nonc, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(df), randlab_bits(nonc)};
    return rng->link.table->fill(
        rng, RANDLAB_NONCENTRAL_T, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_normal(randlab_sampler *rng, double loc, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_NORMAL, randlab_bits(loc), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_normal(
    randlab_sampler *rng, double loc, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(loc), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_NORMAL, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_pareto(randlab_sampler *rng, double a, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_PARETO, randlab_bits(a), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_pareto(
    randlab_sampler *rng, double a, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(a), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_PARETO, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_poisson(randlab_sampler *rng, double lam) {
    return (int64_t)(rng->link.table->draw(rng, RANDLAB_POISSON, randlab_bits(lam), 0, 0, 0));
}

static inline int randlab_fill_poisson(
    randlab_sampler *rng, double lam, int64_t *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(lam)};
    return rng->link.table->fill(rng, RANDLAB_POISSON, NULL, cells, RANDLAB_INT64, out, count);
}

static inline double randlab_power(randlab_sampler *rng, double a) {
    return randlab_real(rng->link.table->draw(rng, RANDLAB_POWER, randlab_bits(a), 0, 0, 0));
}

static inline int randlab_fill_power(randlab_sampler *rng, double a, double *out, ptrdiff_t count) {
    const uint64_t cells[] = {randlab_bits(a)};
    return rng->link.table->fill(rng, RANDLAB_POWER, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int randlab_fill_random(randlab_sampler *rng, double *out, ptrdiff_t count) {
    const uint64_t cells[] = {0};
    return rng->link.table->fill(rng, RANDLAB_RANDOM, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_rayleigh(randlab_sampler *rng, double scale) {
    return randlab_real(rng->link.table->draw(rng, RANDLAB_RAYLEIGH, randlab_bits(scale), 0, 0, 0));
}

static inline int randlab_fill_rayleigh(
    randlab_sampler *rng, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_RAYLEIGH, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_standard_t(randlab_sampler *rng, double df) {
    return randlab_real(rng->link.table->draw(rng, RANDLAB_STANDARD_T, randlab_bits(df), 0, 0, 0));
}

static inline int randlab_fill_standard_t(
    randlab_sampler *rng, double df, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(df)};
    return rng->link.table->fill(rng, RANDLAB_STANDARD_T, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_triangular(
    randlab_sampler *rng, double left, double mode, double right
) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_TRIANGULAR, randlab_bits(left), randlab_bits(mode), randlab_bits(right), 0
    ));
}

static inline int randlab_fill_triangular(
    randlab_sampler *rng, double left, double mode, double right, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(left), randlab_bits(mode), randlab_bits(right)};
    return rng->link.table->fill(rng, RANDLAB_TRIANGULAR, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_truncated_normal(
    randlab_sampler *rng, double low, double high, double loc, double scale
) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_TRUNCATED_NORMAL, randlab_bits(low), randlab_bits(high), randlab_bits(loc),
        randlab_bits(scale)
    ));
}

static inline int randlab_fill_truncated_normal(
    randlab_sampler *rng, double low, double high, double loc, double scale, double *out,
    ptrdiff_t count
) {
    const uint64_t cells[] = {
        randlab_bits(low), randlab_bits(high), randlab_bits(loc), randlab_bits(scale)
    };
    return rng->link.table->fill(
        rng, RANDLAB_TRUNCATED_NORMAL, NULL, cells, RANDLAB_FLOAT64, out, count
    );
}

static inline double randlab_uniform(randlab_sampler *rng, double low, double high) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_UNIFORM, randlab_bits(low), randlab_bits(high), 0, 0
    ));
}

static inline int randlab_fill_uniform(
    randlab_sampler *rng, double low, double high, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(low), randlab_bits(high)};
    return rng->link.table->fill(rng, RANDLAB_UNIFORM, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_vonmises(randlab_sampler *rng, double mu, double kappa) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_VONMISES, randlab_bits(mu), randlab_bits(kappa), 0, 0
    ));
}

static inline int randlab_fill_vonmises(
    randlab_sampler *rng, double mu, double kappa, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(mu), randlab_bits(kappa)};
    return rng->link.table->fill(rng, RANDLAB_VONMISES, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_wald(randlab_sampler *rng, double mean, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_WALD, randlab_bits(mean), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_wald(
    randlab_sampler *rng, double mean, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(mean), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_WALD, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline double randlab_weibull(randlab_sampler *rng, double a, double scale) {
    return randlab_real(rng->link.table->draw(
        rng, RANDLAB_WEIBULL, randlab_bits(a), randlab_bits(scale), 0, 0
    ));
}

static inline int randlab_fill_weibull(
    randlab_sampler *rng, double a, double scale, double *out, ptrdiff_t count
) {
    const uint64_t cells[] = {randlab_bits(a), randlab_bits(scale)};
    return rng->link.table->fill(rng, RANDLAB_WEIBULL, NULL, cells, RANDLAB_FLOAT64, out, count);
}

static inline int64_t randlab_zipf(randlab_sampler *rng, double a) {
    return (int64_t)(rng->link.table->draw(rng, RANDLAB_ZIPF, randlab_bits(a), 0, 0, 0));
}

static inline int randlab_fill_zipf(randlab_sampler *rng, double a, int64_t *out, ptrdiff_t count) {
    const uint64_t cells[] = {randlab_bits(a)};
    return rng->link.table->fill(rng, RANDLAB_ZIPF, NULL, cells, RANDLAB_INT64, out, count);
}
