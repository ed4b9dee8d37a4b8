cimport cython

from randlab._native.core.job cimport Job, Kernel, Predicate, Survey

cdef enum:
    MAX_PARAMETERS = 4  # of a law, not counting those in `job.table`

# Moves float32 values that rounding took out of the law's support back into it.
ctypedef void (*Confiner)(Job* job, const void* p, float* x, Py_ssize_t n) noexcept nogil
# An end of the support, for the parameters p.
ctypedef double (*Bound)(const double* p, bint upper) noexcept nogil

# What a table of quantiles should know of a law. Any values give the same accuracy.
cdef struct TableHint:
    # Where values cross 0, errors count against this. It is under the interquartile range.
    double spread
    # Ordinary cells follow a quantile that goes as q**4 or as q**-1.5. This says how many times
    # higher the law's powers are, and its cells are that much narrower.
    double steepness

ctypedef TableHint (*Hinter)(const double* p) noexcept nogil

cdef enum:
    ROUGH = 2  # the steepness of a law with a cusp, or with a valley between two peaks


@cython.final
cdef class Range:
    cdef readonly double low, high
    cdef readonly bint integer
    cdef readonly bint is_location  # it is in the units of the values, and moves the support
    cdef readonly str text
    cdef object nan_error


@cython.final
cdef class Condition:
    cdef Predicate holds
    cdef str text
    cdef object error


@cython.final
cdef class Algorithm:
    cdef Kernel kernel
    cdef Kernel singles  # writes float32 itself; may be NULL
    cdef bint slow  # even one value may take long enough to be worth releasing the GIL
    cdef bint by_quantiles  # randlab._inversion turns uniforms into values
    cdef dict ranges
    cdef Condition condition

    cdef Algorithm slowly(self)
    cdef Algorithm within(self, str parameter, double low, double high)
    cdef Algorithm provided(self, Predicate holds, str text)
    cdef str limits(self)


@cython.final
cdef class Declaration:
    cdef readonly str name
    cdef readonly tuple parameters, ranges
    cdef readonly bint univariate, discrete, passes_nan
    # The least and the greatest value: each a number, a parameter's name, or None to call `bound`.
    cdef readonly tuple bounds
    cdef Bound bound
    cdef tuple conditions
    cdef Algorithm default
    cdef dict named
    cdef Confiner confine  # may be NULL
    cdef Kernel quantiles  # takes `draw_levels` to values; NULL if Python must prepare it
    cdef double (*tail)(const double* p, double x, bint upper) noexcept nogil  # may be NULL
    cdef readonly bint solves_quantiles  # they have no closed form, so scalars get a table
    cdef readonly tuple affine  # the scale and perhaps the location, which need no table
    cdef Hinter hint  # may be NULL
    cdef const void* describe_count  # for a table of counts; see inversion/counts.pxd
    cdef const void* shortcut  # set by scalar/paths.pyx for the laws that have one

    cdef Algorithm offer(self, str name, Kernel kernel)
    cdef Algorithm offer_quantiles(self, Kernel kernel, Hinter hint=*)
    cdef int require(self, Predicate holds, str text, error=*) except -1
    cdef int read(self, tuple parameters, double* p) except -1


cdef Range ANY, FINITE, NON_NEGATIVE, POSITIVE, FINITE_NON_NEGATIVE, FINITE_POSITIVE
cdef Range LOCATION, FINITE_LOCATION, PROBABILITY, POSITIVE_PROBABILITY, COUNT

cdef extern from *:
    # The most uniforms, terms or trials for one value of a textbook algorithm: a few milliseconds.
    const double MOST_TERMS "1e6"


cdef inline bint covers(Range allowed, const Survey* values) noexcept:
    return allowed.low <= values.least and values.most <= allowed.high
