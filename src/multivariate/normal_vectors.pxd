from randlab._native.core.job cimport Job

cdef enum:
    FEW_DIMENSIONS = 16  # with more, BLAS is the quicker

cdef bint prepare_normal_vectors(
    const double* mean, const double* cov, Py_ssize_t d, double tol, double least_share,
    double* table,
) noexcept nogil
cdef void normal_vectors(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil
