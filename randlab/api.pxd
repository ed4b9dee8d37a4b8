# randlab's draws for Cython. Add `randlab.get_include()` to the extension's `include_dirs`.
#
# These are the functions of randlab.h, which describes them. Here each raises its own failure,
# with or without the GIL, so there is nothing to check.
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport int64_t, uint64_t


cdef extern from "randlab.h":
    enum:
        RANDLAB_API_VERSION
        RANDLAB_FLOAT64, RANDLAB_FLOAT32, RANDLAB_INT64, RANDLAB_INT32, RANDLAB_INT16, RANDLAB_INT8
        RANDLAB_UINT64, RANDLAB_UINT32, RANDLAB_UINT16, RANDLAB_UINT8, RANDLAB_BOOL
        RANDLAB_ENDPOINT, RANDLAB_UNSIGNED_LOW, RANDLAB_UNSIGNED_HIGH

    ctypedef struct randlab_sampler:
        pass

    ctypedef struct randlab_draws:
        ptrdiff_t cells_per_value

    ctypedef struct randlab_streams:
        pass

    ctypedef struct randlab_stream:
        pass

    int randlab_import() except -1
    int randlab_get_sampler(object sampler, randlab_sampler* rng) except -1
    int randlab_get_draws(object source, randlab_draws* draws) except -1
    int randlab_get_streams(object source, randlab_streams* streams) except -1

cdef extern from "randlab.h" nogil:
    randlab_sampler* randlab_start_stream(
        const randlab_streams* streams, uint64_t index, randlab_stream* memory
    )
    uint64_t randlab_bits(double x)

    # A result that equals the value after `except?` makes Cython take the GIL to look for an
    # exception. So those values are ones that hardly any draw has.
    double randlab_random "randlab_raising_random"(randlab_sampler* rng) except? -1e308
    int randlab_fill_random "randlab_raising_fill_random"(
        randlab_sampler* rng, double* out, ptrdiff_t count
    ) except -1
    double randlab_standard_normal "randlab_raising_standard_normal"(
        randlab_sampler* rng
    ) except? -1e308
    double randlab_standard_exponential "randlab_raising_standard_exponential"(
        randlab_sampler* rng
    ) except? -1e308
    int64_t randlab_integers "randlab_raising_integers"(
        randlab_sampler* rng, int64_t low, int64_t high
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_integers "randlab_raising_fill_integers"(
        randlab_sampler* rng, int64_t low, int64_t high, int64_t* out, ptrdiff_t count
    ) except -1
    int randlab_shuffle "randlab_raising_shuffle"(
        randlab_sampler* rng, void* items, ptrdiff_t count, ptrdiff_t itemsize
    ) except -1
    int randlab_fill "randlab_raising_fill"(
        randlab_sampler* rng, int law, const char* method, const uint64_t* parameters, int type,
        void* out, ptrdiff_t count,
    ) except -1
    int randlab_take "randlab_raising_take"(
        randlab_draws* draws, int type, void* out, ptrdiff_t count
    ) except -1
    double randlab_next "randlab_raising_next"(randlab_draws* draws) except? -1e308
    int64_t randlab_next_int64 "randlab_raising_next_int64"(
        randlab_draws* draws
    ) except? -0x7FFFFFFFFFFFFFFF

# tools/write_laws.py writes the rest of this file.
cdef extern from "randlab.h" nogil:
    enum:
        RANDLAB_BERNOULLI, RANDLAB_BETA, RANDLAB_BINOMIAL, RANDLAB_CAUCHY, RANDLAB_CHISQUARE
        RANDLAB_ERLANG, RANDLAB_EXPONENTIAL, RANDLAB_EXPONENTIAL_POWER, RANDLAB_F, RANDLAB_GAMMA
        RANDLAB_GEOMETRIC, RANDLAB_GUMBEL, RANDLAB_HYPERGEOMETRIC, RANDLAB_INTEGERS
        RANDLAB_LAPLACE, RANDLAB_LOG_GAMMA, RANDLAB_LOGISTIC, RANDLAB_LOGNORMAL, RANDLAB_LOGSERIES
        RANDLAB_NEGATIVE_BINOMIAL, RANDLAB_NONCENTRAL_CHISQUARE, RANDLAB_NONCENTRAL_F
        RANDLAB_NONCENTRAL_T, RANDLAB_NORMAL, RANDLAB_PARETO, RANDLAB_POISSON, RANDLAB_POWER
        RANDLAB_RANDOM, RANDLAB_RAYLEIGH, RANDLAB_STANDARD_T, RANDLAB_TRIANGULAR
        RANDLAB_TRUNCATED_NORMAL, RANDLAB_UNIFORM, RANDLAB_VONMISES, RANDLAB_WALD, RANDLAB_WEIBULL
        RANDLAB_ZIPF, RANDLAB_GENERALIZED_PARETO, RANDLAB_SKEW_NORMAL, RANDLAB_PERT

    int64_t randlab_bernoulli "randlab_raising_bernoulli"(
        randlab_sampler* rng, double p
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_bernoulli "randlab_raising_fill_bernoulli"(
        randlab_sampler* rng, double p, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_beta "randlab_raising_beta"(
        randlab_sampler* rng, double a, double b
    ) except? -1e308
    int randlab_fill_beta "randlab_raising_fill_beta"(
        randlab_sampler* rng, double a, double b, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_binomial "randlab_raising_binomial"(
        randlab_sampler* rng, int64_t n, double p
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_binomial "randlab_raising_fill_binomial"(
        randlab_sampler* rng, int64_t n, double p, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_cauchy "randlab_raising_cauchy"(
        randlab_sampler* rng, double loc, double scale
    ) except? -1e308
    int randlab_fill_cauchy "randlab_raising_fill_cauchy"(
        randlab_sampler* rng, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_chisquare "randlab_raising_chisquare"(
        randlab_sampler* rng, double df
    ) except? -1e308
    int randlab_fill_chisquare "randlab_raising_fill_chisquare"(
        randlab_sampler* rng, double df, double* out, ptrdiff_t count
    ) except -1
    double randlab_erlang "randlab_raising_erlang"(
        randlab_sampler* rng, double k, double scale
    ) except? -1e308
    int randlab_fill_erlang "randlab_raising_fill_erlang"(
        randlab_sampler* rng, double k, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_exponential "randlab_raising_exponential"(
        randlab_sampler* rng, double scale
    ) except? -1e308
    int randlab_fill_exponential "randlab_raising_fill_exponential"(
        randlab_sampler* rng, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_exponential_power "randlab_raising_exponential_power"(
        randlab_sampler* rng, double alpha
    ) except? -1e308
    int randlab_fill_exponential_power "randlab_raising_fill_exponential_power"(
        randlab_sampler* rng, double alpha, double* out, ptrdiff_t count
    ) except -1
    double randlab_f "randlab_raising_f"(
        randlab_sampler* rng, double dfnum, double dfden
    ) except? -1e308
    int randlab_fill_f "randlab_raising_fill_f"(
        randlab_sampler* rng, double dfnum, double dfden, double* out, ptrdiff_t count
    ) except -1
    double randlab_gamma "randlab_raising_gamma"(
        randlab_sampler* rng, double shape, double scale
    ) except? -1e308
    int randlab_fill_gamma "randlab_raising_fill_gamma"(
        randlab_sampler* rng, double shape, double scale, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_geometric "randlab_raising_geometric"(
        randlab_sampler* rng, double p
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_geometric "randlab_raising_fill_geometric"(
        randlab_sampler* rng, double p, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_gumbel "randlab_raising_gumbel"(
        randlab_sampler* rng, double loc, double scale
    ) except? -1e308
    int randlab_fill_gumbel "randlab_raising_fill_gumbel"(
        randlab_sampler* rng, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_hypergeometric "randlab_raising_hypergeometric"(
        randlab_sampler* rng, int64_t ngood, int64_t nbad, int64_t nsample
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_hypergeometric "randlab_raising_fill_hypergeometric"(
        randlab_sampler* rng, int64_t ngood, int64_t nbad, int64_t nsample, int64_t* out,
        ptrdiff_t count
    ) except -1
    double randlab_laplace "randlab_raising_laplace"(
        randlab_sampler* rng, double loc, double scale
    ) except? -1e308
    int randlab_fill_laplace "randlab_raising_fill_laplace"(
        randlab_sampler* rng, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_log_gamma "randlab_raising_log_gamma"(
        randlab_sampler* rng, double shape
    ) except? -1e308
    int randlab_fill_log_gamma "randlab_raising_fill_log_gamma"(
        randlab_sampler* rng, double shape, double* out, ptrdiff_t count
    ) except -1
    double randlab_logistic "randlab_raising_logistic"(
        randlab_sampler* rng, double loc, double scale
    ) except? -1e308
    int randlab_fill_logistic "randlab_raising_fill_logistic"(
        randlab_sampler* rng, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_lognormal "randlab_raising_lognormal"(
        randlab_sampler* rng, double mean, double sigma
    ) except? -1e308
    int randlab_fill_lognormal "randlab_raising_fill_lognormal"(
        randlab_sampler* rng, double mean, double sigma, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_logseries "randlab_raising_logseries"(
        randlab_sampler* rng, double p
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_logseries "randlab_raising_fill_logseries"(
        randlab_sampler* rng, double p, int64_t* out, ptrdiff_t count
    ) except -1
    int64_t randlab_negative_binomial "randlab_raising_negative_binomial"(
        randlab_sampler* rng, double n, double p
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_negative_binomial "randlab_raising_fill_negative_binomial"(
        randlab_sampler* rng, double n, double p, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_noncentral_chisquare "randlab_raising_noncentral_chisquare"(
        randlab_sampler* rng, double df, double nonc
    ) except? -1e308
    int randlab_fill_noncentral_chisquare "randlab_raising_fill_noncentral_chisquare"(
        randlab_sampler* rng, double df, double nonc, double* out, ptrdiff_t count
    ) except -1
    double randlab_noncentral_f "randlab_raising_noncentral_f"(
        randlab_sampler* rng, double dfnum, double dfden, double nonc
    ) except? -1e308
    int randlab_fill_noncentral_f "randlab_raising_fill_noncentral_f"(
        randlab_sampler* rng, double dfnum, double dfden, double nonc, double* out, ptrdiff_t count
    ) except -1
    double randlab_noncentral_t "randlab_raising_noncentral_t"(
        randlab_sampler* rng, double df, double nonc
    ) except? -1e308
    int randlab_fill_noncentral_t "randlab_raising_fill_noncentral_t"(
        randlab_sampler* rng, double df, double nonc, double* out, ptrdiff_t count
    ) except -1
    double randlab_normal "randlab_raising_normal"(
        randlab_sampler* rng, double loc, double scale
    ) except? -1e308
    int randlab_fill_normal "randlab_raising_fill_normal"(
        randlab_sampler* rng, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_pareto "randlab_raising_pareto"(
        randlab_sampler* rng, double a, double scale
    ) except? -1e308
    int randlab_fill_pareto "randlab_raising_fill_pareto"(
        randlab_sampler* rng, double a, double scale, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_poisson "randlab_raising_poisson"(
        randlab_sampler* rng, double lam
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_poisson "randlab_raising_fill_poisson"(
        randlab_sampler* rng, double lam, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_power "randlab_raising_power"(randlab_sampler* rng, double a) except? -1e308
    int randlab_fill_power "randlab_raising_fill_power"(
        randlab_sampler* rng, double a, double* out, ptrdiff_t count
    ) except -1
    double randlab_rayleigh "randlab_raising_rayleigh"(
        randlab_sampler* rng, double scale
    ) except? -1e308
    int randlab_fill_rayleigh "randlab_raising_fill_rayleigh"(
        randlab_sampler* rng, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_standard_t "randlab_raising_standard_t"(
        randlab_sampler* rng, double df
    ) except? -1e308
    int randlab_fill_standard_t "randlab_raising_fill_standard_t"(
        randlab_sampler* rng, double df, double* out, ptrdiff_t count
    ) except -1
    double randlab_triangular "randlab_raising_triangular"(
        randlab_sampler* rng, double left, double mode, double right
    ) except? -1e308
    int randlab_fill_triangular "randlab_raising_fill_triangular"(
        randlab_sampler* rng, double left, double mode, double right, double* out, ptrdiff_t count
    ) except -1
    double randlab_truncated_normal "randlab_raising_truncated_normal"(
        randlab_sampler* rng, double low, double high, double loc, double scale
    ) except? -1e308
    int randlab_fill_truncated_normal "randlab_raising_fill_truncated_normal"(
        randlab_sampler* rng, double low, double high, double loc, double scale, double* out,
        ptrdiff_t count
    ) except -1
    double randlab_uniform "randlab_raising_uniform"(
        randlab_sampler* rng, double low, double high
    ) except? -1e308
    int randlab_fill_uniform "randlab_raising_fill_uniform"(
        randlab_sampler* rng, double low, double high, double* out, ptrdiff_t count
    ) except -1
    double randlab_vonmises "randlab_raising_vonmises"(
        randlab_sampler* rng, double mu, double kappa
    ) except? -1e308
    int randlab_fill_vonmises "randlab_raising_fill_vonmises"(
        randlab_sampler* rng, double mu, double kappa, double* out, ptrdiff_t count
    ) except -1
    double randlab_wald "randlab_raising_wald"(
        randlab_sampler* rng, double mean, double scale
    ) except? -1e308
    int randlab_fill_wald "randlab_raising_fill_wald"(
        randlab_sampler* rng, double mean, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_weibull "randlab_raising_weibull"(
        randlab_sampler* rng, double a, double scale
    ) except? -1e308
    int randlab_fill_weibull "randlab_raising_fill_weibull"(
        randlab_sampler* rng, double a, double scale, double* out, ptrdiff_t count
    ) except -1
    int64_t randlab_zipf "randlab_raising_zipf"(
        randlab_sampler* rng, double a
    ) except? -0x7FFFFFFFFFFFFFFF
    int randlab_fill_zipf "randlab_raising_fill_zipf"(
        randlab_sampler* rng, double a, int64_t* out, ptrdiff_t count
    ) except -1
    double randlab_generalized_pareto "randlab_raising_generalized_pareto"(
        randlab_sampler* rng, double c, double loc, double scale
    ) except? -1e308
    int randlab_fill_generalized_pareto "randlab_raising_fill_generalized_pareto"(
        randlab_sampler* rng, double c, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_skew_normal "randlab_raising_skew_normal"(
        randlab_sampler* rng, double a, double loc, double scale
    ) except? -1e308
    int randlab_fill_skew_normal "randlab_raising_fill_skew_normal"(
        randlab_sampler* rng, double a, double loc, double scale, double* out, ptrdiff_t count
    ) except -1
    double randlab_pert "randlab_raising_pert"(
        randlab_sampler* rng, double left, double mode, double right
    ) except? -1e308
    int randlab_fill_pert "randlab_raising_fill_pert"(
        randlab_sampler* rng, double left, double mode, double right, double* out, ptrdiff_t count
    ) except -1
