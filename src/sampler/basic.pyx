"""The Sampler's uniform, normal and exponential methods."""
from randlab._native.continuous.laws import LAWS
from randlab._native.scalar import paths  # no-cython-lint: it gives laws their shortcuts

from randlab._native.core.law cimport Declaration
from randlab._native.sampler.driver cimport driver


class BasicMethods:
    """Their docstrings stand in this module's stub."""
    __slots__ = ()

    def standard_exponential(self, size=None, dtype=None, method=None, out=None):
        if method is not None and method in ("zig", "inv"):
            method = "ziggurat" if method == "zig" else "inversion"
        return driver(self).draw(EXPONENTIAL, size, dtype, out, method, 1.0)

    # tools/write_laws.py writes the rest of this file.

    def random(self, size=None, dtype=None, out=None, *, method=None):
        return driver(self).draw(RANDOM, size, dtype, out, method)

    def uniform(self, low=0.0, high=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(UNIFORM, size, dtype, out, method, low, high)

    def standard_normal(self, size=None, dtype=None, out=None, *, method=None):
        return driver(self).draw(NORMAL, size, dtype, out, method, 0.0, 1.0)

    def normal(self, loc=0.0, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(NORMAL, size, dtype, out, method, loc, scale)

    def lognormal(self, mean=0.0, sigma=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(LOGNORMAL, size, dtype, out, method, mean, sigma)

    def exponential(self, scale=1.0, size=None, *, dtype=None, out=None, method=None):
        return driver(self).draw(EXPONENTIAL, size, dtype, out, method, scale)


cdef Declaration EXPONENTIAL = LAWS["exponential"]
cdef Declaration LOGNORMAL = LAWS["lognormal"]
cdef Declaration NORMAL = LAWS["normal"]
cdef Declaration RANDOM = LAWS["random"]
cdef Declaration UNIFORM = LAWS["uniform"]
