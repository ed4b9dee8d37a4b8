from libc.float cimport DBL_MAX

from randlab._native.simd.vectors cimport maximum, minimum, vf
from randlab._native.special.functions cimport COLUMN, Columns

cdef extern from *:
    # Beside a gamma variate with this many times its shape (or 1), another is a constant. So
    # such a shape stands for an infinite one.
    const double ENDLESS "1e30"

# Points of the laws of G_a / (G_a + G_b), for gamma variates G, each padded to whole vectors.
cdef struct Points:
    double a[COLUMN]
    double b[COLUMN]
    double log_peak[COLUMN]  # from `find_peaks`
    double side[COLUMN]  # > 0 for the lower tail, and < 0 for the upper
    # Where they are, in the forms that keep their digits.
    double x[COLUMN]
    double y[COLUMN]  # 1 - x
    double gap[COLUMN]  # (a + b) x - a
    double log_x[COLUMN]  # of x over its mean
    double log_y[COLUMN]
    double deviance[COLUMN]
    # From `find_tails`.
    double mass[COLUMN]
    double density[COLUMN]  # of log(x / y), whose own log has the slope -gap

# One tail of a law at a point, in a variable that spans the whole line, such as log x.
cdef struct Tail:
    double mass
    double density  # in that variable
    double slope  # of the density's logarithm; NaN if it is not known

cdef void find_peaks(Points* p, Py_ssize_t n) noexcept nogil
cdef void place_at_log_f(Points* p, const double* v, Py_ssize_t n) noexcept nogil
cdef void find_tails(Points* p, Py_ssize_t n) noexcept nogil
cdef Tail log_f_tail(double a, double b, double v, bint upper) noexcept nogil
cdef double gamma_tail(double z, double a, bint upper) noexcept nogil
cdef double beta_tail(double x, double a, double b, bint upper) noexcept nogil
cdef void gamma_tails(Columns* x, Py_ssize_t n) noexcept nogil
cdef void beta_tails(Columns* x, Py_ssize_t n) noexcept nogil
cdef void log_beta_kernels(Columns* x, Py_ssize_t n) noexcept nogil


cdef inline vf finite_shape(vf shape, vf other) noexcept nogil:
    return minimum(shape, minimum(maximum(other, 1.0) * ENDLESS, 0.5 * DBL_MAX))
