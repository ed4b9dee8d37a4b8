cdef enum:  # in the order of FUNCTIONS
    EXP, EXPM1, LOG, LOG1P, POWER, SIN, COS, NDTR, NDTRI, SINPI, COSPI

# The arrays are padded to whole vectors, and `out` is another. Only POWER reads y.
cdef void evaluate(
    int function, const double* x, const double* y, double* out, Py_ssize_t n
) noexcept nogil
