from randlab._native.core.job cimport Job, Kernel
from randlab._native.simd.vectors cimport vf

cdef struct Density

ctypedef vf (*LogDensity)(const Density* density, vf x) noexcept nogil

# The law of loc + scale * x, where x is in (0, high] or, if two-sided, in [-high, high].
cdef struct Density:
    LogDensity log_f  # up to a constant
    double a, b  # its shapes, for log_f
    double mode
    double centre  # a typical x; 0 is taken if two-sided
    double high, loc, scale
    bint two_sided

# Fills in what differs from the defaults in `plan_layers`, and says whether the scalar parameters
# `p` suit: they do where rounding in log_f stays under about 1e-11, and the grid reaches the tails.
ctypedef bint (*Describe)(const void* p, Density* density) noexcept nogil

cdef void by_layers(
    Job* job, Describe describe, Kernel ordinary, const void* p, size_t size, double* out,
    Py_ssize_t n,
) noexcept nogil
