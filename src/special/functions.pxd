# Special functions of one number, with the bits of those on vectors.
cdef enum:
    COLUMN = 64  # values that go through a function of arrays together, in the first-level cache
    MOST_COLUMNS = 6

# A function of several arrays, for a NumPy ufunc. It overwrites the first with its results. Each
# array is padded with its last value to a whole number of vectors.
cdef struct Columns:
    double of[MOST_COLUMNS][COLUMN]

ctypedef void (*OnColumns)(Columns* x, Py_ssize_t n) noexcept nogil
ctypedef double (*Integrand)(double x, const void* given) noexcept nogil

cdef double exp(double x) noexcept nogil
cdef double log(double x) noexcept nogil
cdef double log1p(double x) noexcept nogil
cdef double log_ratio(double a, double b) noexcept nogil
cdef double exp_remainder(double t) noexcept nogil
cdef double log_poisson_peak(double a) noexcept nogil
cdef double poisson_weight(double j, double gap) noexcept nogil
cdef double normal_cdf(double z) noexcept nogil
cdef double normal_density(double z) noexcept nogil
cdef double normal_quantile(double q, bint upper) noexcept nogil
cdef void normal_quantiles(const double* u, double least, double* z, Py_ssize_t n) noexcept nogil
cdef double mills_ratio(double z) noexcept nogil
cdef double mills_fall(double z) noexcept nogil
cdef double normal_mass_ratio(double start, double width) noexcept nogil
cdef double integral(
    Integrand f, const void* given, double start, double length, int order
) noexcept nogil

cdef void log_ratios(Columns* x, Py_ssize_t n) noexcept nogil
cdef void exp_remainders(Columns* x, Py_ssize_t n) noexcept nogil
cdef void deviances(Columns* x, Py_ssize_t n) noexcept nogil
cdef void log_gamma_peaks(Columns* x, Py_ssize_t n) noexcept nogil
cdef void normal_mass_ratios(Columns* x, Py_ssize_t n) noexcept nogil

# Orders of `integral`, each with the integrands that it gets right to rounding.
cdef enum:
    SHORT_RULE = 4  # over SHORT_REACH of the scale on which they vary
    MILD_RULE = 18  # a bell that falls by exp(-6)
    FULL_RULE = 24  # a half bell or an exponential that falls by exp(-NEGLIGIBLE_FALL)

cdef extern from *:
    const double SHORT_REACH "0.1"
    const double NEGLIGIBLE_FALL "36.0"  # what lies beyond is lost in rounding
