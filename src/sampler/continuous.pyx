"""The Sampler's methods for the other continuous laws."""
import numpy as np

from randlab._native.continuous.laws import LAWS

from randlab._native.calls.arguments cimport read_vector
from randlab._native.core.law cimport FINITE, Declaration
from randlab._native.sampler.driver cimport driver


class ContinuousMethods:
    """Their docstrings stand in this module's stub."""
    __slots__ = ()

    def empirical(self, data, size=None, *, dtype=None, out=None, method=None):
        if np.ma.isMaskedArray(data) and data.ndim == 1:
            data = data.compressed()
        ordered = np.sort(read_vector(data, "data", FINITE))
        if len(ordered) == 0:
            raise ValueError("data must hold at least one number")
        return driver(self).draw_with(ordered, None, EMPIRICAL, size, dtype, out, method)

    # tools/write_laws.py writes the rest of this file.

    def weibull(self, a, size=None, *, scale=1.0, dtype=None, out=None, method=None):
        return driver(self).draw(WEIBULL, size, dtype, out, method, a, scale)

    def pareto(self, a, size=None, *, scale=1.0, dtype=None, out=None, method=None):
        return driver(self).draw(PARETO, size, dtype, out, method, a, scale)

    def generalized_pareto(
        self, c, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None
    ):
        return driver(self).draw(GENERALIZED_PARETO, size, dtype, out, method, c, loc, scale)

    def skew_normal(self, a, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(SKEW_NORMAL, size, dtype, out, method, a, loc, scale)

    def gumbel(self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(GUMBEL, size, dtype, out, method, loc, scale)

    def laplace(self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(LAPLACE, size, dtype, out, method, loc, scale)

    def logistic(self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(LOGISTIC, size, dtype, out, method, loc, scale)

    def cauchy(self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(CAUCHY, size, dtype, out, method, loc, scale)

    def standard_cauchy(self, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(CAUCHY, size, dtype, out, method, 0.0, 1.0)

    def rayleigh(self, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(RAYLEIGH, size, dtype, out, method, scale)

    def power(self, a, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(POWER, size, dtype, out, method, a)

    def pert(self, left, mode, right, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(PERT, size, dtype, out, method, left, mode, right)

    def triangular(self, left, mode, right, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(TRIANGULAR, size, dtype, out, method, left, mode, right)

    def wald(self, mean, scale, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(WALD, size, dtype, out, method, mean, scale)

    def vonmises(self, mu, kappa, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(VONMISES, size, dtype, out, method, mu, kappa)

    def truncated_normal(
        self, low, high, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None
    ):
        return driver(self).draw(TRUNCATED_NORMAL, size, dtype, out, method, low, high, loc, scale)


cdef Declaration CAUCHY = LAWS["cauchy"]
cdef Declaration EMPIRICAL = LAWS["empirical"]
cdef Declaration GENERALIZED_PARETO = LAWS["generalized_pareto"]
cdef Declaration GUMBEL = LAWS["gumbel"]
cdef Declaration LAPLACE = LAWS["laplace"]
cdef Declaration LOGISTIC = LAWS["logistic"]
cdef Declaration PARETO = LAWS["pareto"]
cdef Declaration PERT = LAWS["pert"]
cdef Declaration POWER = LAWS["power"]
cdef Declaration RAYLEIGH = LAWS["rayleigh"]
cdef Declaration SKEW_NORMAL = LAWS["skew_normal"]
cdef Declaration TRIANGULAR = LAWS["triangular"]
cdef Declaration TRUNCATED_NORMAL = LAWS["truncated_normal"]
cdef Declaration VONMISES = LAWS["vonmises"]
cdef Declaration WALD = LAWS["wald"]
cdef Declaration WEIBULL = LAWS["weibull"]
