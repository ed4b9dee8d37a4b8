from libc.stdint cimport int64_t

from randlab._native.calls.arguments cimport Arguments
from randlab._native.calls.broadcast cimport Layout
from randlab._native.core.job cimport Job, Kernel, Parameter
from randlab._native.core.law cimport Algorithm, Confiner, Declaration

cdef struct Output:
    char* data
    int type_number, itemsize
    Kernel kernel
    bint slow  # even one value may be worth releasing the GIL
    bint as_written  # the kernel writes this type itself
    bint discrete
    int64_t least, most  # of a discrete type
    Confiner confine  # may be NULL

cdef void describe_output(
    Output* output, Declaration law, Algorithm algorithm, int type_number
) noexcept
cdef void store_values(
    Job* job, const Output* output, const Parameter* p, const double* values, char* out,
    Py_ssize_t n,
) noexcept nogil
cdef void fill(
    Job* job, const Arguments* arguments, const Layout* layout, const Output* output
) noexcept nogil
