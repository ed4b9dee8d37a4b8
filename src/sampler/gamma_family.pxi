cdef Law GAMMA = Law(
    "gamma standard_gamma",
    "gamma_marsaglia_tsang",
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
