from randlab._native.core.job cimport Job, Parameter

cdef void invert_t(Job* job, Parameter df, double* q, Py_ssize_t n) noexcept nogil
