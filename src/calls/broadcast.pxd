from libc.math cimport isnan

from randlab._native.calls.arguments cimport MOST_AXES, Arguments, Shape
from randlab._native.core.job cimport Job, Parameter, Predicate
from randlab._native.core.law cimport MAX_PARAMETERS, Condition, Declaration
from randlab._native.simd.widths cimport MOST_LANES

cdef struct Layout:
    Shape shape  # in the order of the output's memory
    Py_ssize_t total
    Py_ssize_t strides[MAX_PARAMETERS][MOST_AXES]  # in cells; 0 along a broadcast axis
    bint aligned[MAX_PARAMETERS]  # cell i of the parameter belongs to cell i of the output

cdef int broadcast_shape(const Arguments* arguments, Shape* shape) except -1
cdef int lay_out(
    const Arguments* arguments, const Shape* shape, bint fortran, Layout* layout
) except -1
cdef void read_chunk(
    Job* job, const Arguments* arguments, const Layout* layout, Py_ssize_t start, Py_ssize_t n,
    Parameter* p,
) noexcept nogil
cdef int holds_everywhere(Predicate holds, const Arguments* arguments) except -1


cdef inline void pad(double* values, Py_ssize_t n) noexcept nogil:
    cdef int lane
    for lane in range(MOST_LANES):
        values[n + lane] = values[n - 1]


cdef inline bint is_nan_at(
    const Arguments* arguments, const Parameter* p, Py_ssize_t i
) noexcept nogil:
    cdef int k
    for k in range(arguments.count):
        if arguments.surveys[k].has_nan and isnan(p[k].values[i & p[k].mask]):
            return True
    return False


cdef inline int check_conditions(Declaration law, const Arguments* arguments) except -1:
    cdef Condition condition
    for condition in law.conditions:
        if not holds_everywhere(condition.holds, arguments):
            raise condition.error(f"the parameters must satisfy {condition.text}")
    return 0
