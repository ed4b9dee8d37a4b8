"""The Sampler's uniform, normal and exponential methods."""
from randlab._native.scalar import paths  # no-cython-lint: it gives laws their shortcuts

include "basic_methods.pxi"  # from the stub, by tools/write_includes.py


cdef inline draw_standard_exponential(sampler, size, dtype, method, out):
    if method is not None and method in ("zig", "inv"):
        method = "ziggurat" if method == "zig" else "inversion"
    return driver(sampler).draw(EXPONENTIAL, size, dtype, out, method, 1.0)
