cdef double log_noncentral_quantile(
    double a, double b, double lam, double q, bint upper
) noexcept nogil
cdef double noncentral_tail(double a, double b, double lam, double v, bint upper) noexcept nogil
cdef double noncentral_t_quantile(double b, double nonc, double q, bint upper) noexcept nogil
cdef double noncentral_t_tail(double b, double nonc, double t, bint upper) noexcept nogil
