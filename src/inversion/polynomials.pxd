from libc.stdint cimport int32_t

cdef Py_ssize_t evaluate(
    const double* cells, int cell_bits, double least, double* u, Py_ssize_t n, int32_t* missed
) noexcept nogil
