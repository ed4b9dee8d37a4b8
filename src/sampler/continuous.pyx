"""The Sampler's methods for the other continuous laws."""
import numpy as np

from randlab._native.calls.arguments cimport read_vector
from randlab._native.core.law cimport FINITE

include "continuous_methods.pxi"  # from the stub, by tools/write_includes.py


cdef draw_empirical(sampler, data, size, dtype, out, method):
    if np.ma.isMaskedArray(data) and data.ndim == 1:
        data = data.compressed()
    ordered = np.sort(read_vector(data, "data", FINITE))
    if len(ordered) == 0:
        raise ValueError("data must hold at least one number")
    return driver(sampler).draw_with(ordered, None, EMPIRICAL, size, dtype, out, method)
