from randlab._native.core.job cimport Parameter, Survey

cdef void round_to_singles(const double* x, float* out, Py_ssize_t n) noexcept nogil
cdef void keep_singles_within(Parameter low, Parameter high, float* x, Py_ssize_t n) noexcept nogil
cdef void survey(const double* x, Py_ssize_t n, Survey* result) noexcept nogil
cdef double total_of(const double* x, Py_ssize_t n) noexcept nogil
