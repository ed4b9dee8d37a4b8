cdef Law GAMMA = Law(
    "gamma standard_gamma",
    "gamma_layered",
    {
        "marsaglia_tsang": "gamma_marsaglia_tsang",
        "ahrens_dieter": "gamma_ahrens_dieter",
        "exponential_rejection": Algorithm(
            "gamma_exponential_rejection", slow=True, shape=Range(1, 1e6)
        ),
        "ratio_of_uniforms": Algorithm("gamma_ratio_of_uniforms", slow=True, shape=Range(1, 1e6)),
        "decomposition": Algorithm("gamma_decomposition", slow=True, shape=Range(0, 1e6)),
    },
    passes_nan=True, shape=NON_NEGATIVE, scale=NON_NEGATIVE,
)
cdef Law ERLANG = Law(
    "erlang",
    "gamma_layered",
    {"decomposition": Algorithm("gamma_decomposition", slow=True, k=Range(1, 1e6))},
    conditions=(Condition("first_is_whole", "k == floor(k)"),),
    k=Range(1, DBL_MAX, "a whole number >= 1"), scale=NON_NEGATIVE,
)
cdef Law BETA = Law(
    "beta",
    "beta_layered",
    {
        "gamma_ratio": "beta_gamma_ratio",
        "uniform_rejection": Algorithm(
            "beta_uniform_rejection", slow=True, a=Range(1, 5000), b=Range(1, 5000)
        ),
    },
    passes_nan=True, a=POSITIVE, b=POSITIVE,
)
cdef Law CHISQUARE = Law(
    "chisquare",
    "chisquare_layered",
    {
        "gamma": "chisquare_gamma",
        "normal_sum": Algorithm(
            "chisquare_normal_sum", Condition("first_is_whole", "df a whole number"), slow=True,
            df=Range(1, 1e6),
        ),
    },
    passes_nan=True, df=POSITIVE,
)
cdef Law NONCENTRAL_CHISQUARE = Law(
    "noncentral_chisquare", "noncentral_chisquare", passes_nan=True, df=POSITIVE, nonc=NON_NEGATIVE
)
cdef Law F = Law("f", "f_layered", passes_nan=True, dfnum=POSITIVE, dfden=POSITIVE)
cdef Law NONCENTRAL_F = Law(
    "noncentral_f", "noncentral_f",
    passes_nan=True, dfnum=POSITIVE, dfden=POSITIVE, nonc=NON_NEGATIVE,
)
cdef Law STANDARD_T = Law("standard_t", "t_layered", passes_nan=True, df=POSITIVE)
cdef Law NONCENTRAL_T = Law("noncentral_t", "noncentral_t", df=POSITIVE, nonc=FINITE)
cdef Law EXPONENTIAL_POWER = Law("exponential_power", "exponential_power_layered", alpha=POSITIVE)
cdef Law LOG_GAMMA = Law("log_gamma", "log_gamma", shape=FINITE_POSITIVE)


class GammaFamilyMethods:
    __slots__ = ()

    def standard_gamma(self, shape, size=None, dtype=None, out=None, *, method=None):
        """Gamma with `shape` >= 0 and scale 1. The methods are those of `gamma`."""
        return driver(self).draw(GAMMA, size, dtype, out, method, shape, 1.0)

    def gamma(self, shape, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        """Gamma with `shape` >= 0 and `scale` >= 0. The mean is their product.

        Methods: ``"marsaglia_tsang"`` and ``"ahrens_dieter"`` for any shape;
        ``"exponential_rejection"`` and ``"ratio_of_uniforms"`` for shapes from 1 to 1e6;
        ``"decomposition"`` for shapes up to 1e6.
        """
        return driver(self).draw(GAMMA, size, dtype, out, method, shape, scale)

    def log_gamma(self, shape, size=None, *, dtype=None, out=None, method=None):
        """The log of a gamma variate with `shape` > 0, even where that variate would underflow."""
        return driver(self).draw(LOG_GAMMA, size, dtype, out, method, shape)

    def erlang(self, k, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        """The sum of `k` >= 1 exponentials, each with mean `scale`.

        Method: ``"decomposition"``, for k up to 1e6.
        """
        return driver(self).draw(ERLANG, size, dtype, out, method, k, scale)

    def beta(self, a, b, size=None, *, dtype=None, out=None, method=None):
        """Beta with shapes `a` > 0 and `b` > 0.

        Methods: ``"gamma_ratio"``; ``"uniform_rejection"`` for shapes from 1 to 5000.
        """
        return driver(self).draw(BETA, size, dtype, out, method, a, b)

    def chisquare(self, df, size=None, *, dtype=None, out=None, method=None):
        """Chi-square with `df` > 0 degrees of freedom.

        Methods: ``"gamma"``; ``"normal_sum"`` for a whole number up to 1e6.
        """
        return driver(self).draw(CHISQUARE, size, dtype, out, method, df)

    def noncentral_chisquare(self, df, nonc, size=None, *, dtype=None, out=None, method=None):
        """Chi-square with `df` > 0 degrees of freedom and noncentrality `nonc` >= 0."""
        return driver(self).draw(NONCENTRAL_CHISQUARE, size, dtype, out, method, df, nonc)

    def f(self, dfnum, dfden, size=None, *, dtype=None, out=None, method=None):
        """F with `dfnum` > 0 and `dfden` > 0 degrees of freedom."""
        return driver(self).draw(F, size, dtype, out, method, dfnum, dfden)

    def noncentral_f(self, dfnum, dfden, nonc, size=None, *, dtype=None, out=None, method=None):
        """F with `dfnum` > 0 and `dfden` > 0 degrees of freedom and noncentrality `nonc` >= 0."""
        return driver(self).draw(NONCENTRAL_F, size, dtype, out, method, dfnum, dfden, nonc)

    def standard_t(self, df, size=None, *, dtype=None, out=None, method=None):
        """Student's t with `df` > 0 degrees of freedom."""
        return driver(self).draw(STANDARD_T, size, dtype, out, method, df)

    def noncentral_t(self, df, nonc, size=None, *, dtype=None, out=None, method=None):
        """(Z + nonc) / sqrt(V / df), for a standard normal Z and a chi-square V with `df` > 0."""
        return driver(self).draw(NONCENTRAL_T, size, dtype, out, method, df, nonc)

    def exponential_power(self, alpha, size=None, *, dtype=None, out=None, method=None):
        """The law with density proportional to ``exp(-abs(x)**alpha)``, for `alpha` > 0."""
        return driver(self).draw(EXPONENTIAL_POWER, size, dtype, out, method, alpha)
