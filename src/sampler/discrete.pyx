"""The Sampler's methods for counts."""
from randlab._native.counts.laws import LAWS

from randlab._native.core.law cimport Declaration
from randlab._native.sampler.driver cimport driver


class DiscreteMethods:
    """Their docstrings stand in this module's stub."""
    __slots__ = ()

    # tools/write_laws.py writes the rest of this file.

    def bernoulli(self, p, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(BERNOULLI, size, dtype, out, method, p)

    def binomial(self, n, p, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(BINOMIAL, size, dtype, out, method, n, p)

    def poisson(self, lam=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(POISSON, size, dtype, out, method, lam)

    def geometric(self, p, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(GEOMETRIC, size, dtype, out, method, p)

    def negative_binomial(self, n, p, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(NEGATIVE_BINOMIAL, size, dtype, out, method, n, p)

    def hypergeometric(self, ngood, nbad, nsample, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(HYPERGEOMETRIC, size, dtype, out, method, ngood, nbad, nsample)

    def logseries(self, p, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(LOGSERIES, size, dtype, out, method, p)

    def zipf(self, a, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(ZIPF, size, dtype, out, method, a)


cdef Declaration BERNOULLI = LAWS["bernoulli"]
cdef Declaration BINOMIAL = LAWS["binomial"]
cdef Declaration GEOMETRIC = LAWS["geometric"]
cdef Declaration HYPERGEOMETRIC = LAWS["hypergeometric"]
cdef Declaration LOGSERIES = LAWS["logseries"]
cdef Declaration NEGATIVE_BINOMIAL = LAWS["negative_binomial"]
cdef Declaration POISSON = LAWS["poisson"]
cdef Declaration ZIPF = LAWS["zipf"]
