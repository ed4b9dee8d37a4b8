"""The Sampler's methods for the gamma family."""
from randlab._native.continuous.laws import LAWS

from randlab._native.core.law cimport Declaration
from randlab._native.sampler.driver cimport driver


class GammaFamilyMethods:
    """Their docstrings stand in this module's stub."""
    __slots__ = ()

    # tools/write_laws.py writes the rest of this file.

    def standard_gamma(self, shape, size=None, dtype=None, out=None, *, method=None):
        return driver(self).draw(GAMMA, size, dtype, out, method, shape, 1.0)

    def gamma(self, shape, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(GAMMA, size, dtype, out, method, shape, scale)

    def log_gamma(self, shape, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(LOG_GAMMA, size, dtype, out, method, shape)

    def erlang(self, k, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(ERLANG, size, dtype, out, method, k, scale)

    def beta(self, a, b, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(BETA, size, dtype, out, method, a, b)

    def chisquare(self, df, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(CHISQUARE, size, dtype, out, method, df)

    def noncentral_chisquare(self, df, nonc, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(NONCENTRAL_CHISQUARE, size, dtype, out, method, df, nonc)

    def f(self, dfnum, dfden, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(F, size, dtype, out, method, dfnum, dfden)

    def noncentral_f(self, dfnum, dfden, nonc, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(NONCENTRAL_F, size, dtype, out, method, dfnum, dfden, nonc)

    def standard_t(self, df, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(STANDARD_T, size, dtype, out, method, df)

    def noncentral_t(self, df, nonc, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(NONCENTRAL_T, size, dtype, out, method, df, nonc)

    def exponential_power(self, alpha, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(EXPONENTIAL_POWER, size, dtype, out, method, alpha)


cdef Declaration BETA = LAWS["beta"]
cdef Declaration CHISQUARE = LAWS["chisquare"]
cdef Declaration ERLANG = LAWS["erlang"]
cdef Declaration EXPONENTIAL_POWER = LAWS["exponential_power"]
cdef Declaration F = LAWS["f"]
cdef Declaration GAMMA = LAWS["gamma"]
cdef Declaration LOG_GAMMA = LAWS["log_gamma"]
cdef Declaration NONCENTRAL_CHISQUARE = LAWS["noncentral_chisquare"]
cdef Declaration NONCENTRAL_F = LAWS["noncentral_f"]
cdef Declaration NONCENTRAL_T = LAWS["noncentral_t"]
cdef Declaration STANDARD_T = LAWS["standard_t"]
