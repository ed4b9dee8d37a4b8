cimport cython
cimport numpy as cnp
from libc.stdint cimport uint64_t

from randlab._native.calls.arguments cimport Arguments
from randlab._native.calls.output cimport Output
from randlab._native.core.job cimport Bitgen, Job
from randlab._native.core.law cimport Algorithm, Declaration
from randlab._native.core.one_value cimport Cell, Source
from randlab._native.engines.locks cimport WatchedLock
from randlab._native.engines.stream cimport Stream

cdef enum:
    WORTH_RELEASING_GIL = 1024  # values: releasing it and the lock cost about as much as 100

cdef Algorithm named_algorithm(Declaration law, method, const Arguments* arguments)
cdef void poll_signals(Job* job) noexcept nogil
cdef int raise_failure(Job* job) except -1


# A call with scalar parameters that has been checked, and can be run again and again.
@cython.final
cdef class Plan:
    cdef Arguments arguments
    cdef Output output
    cdef cnp.ndarray table  # may be None


@cython.final
cdef class Driver:
    cdef object bit_generator
    cdef WatchedLock watched  # the lock of an engine of ours
    cdef object acquire, release  # of any other engine's lock
    cdef Bitgen* bitgen
    cdef Stream* stream
    cdef const int* lock_users  # NULL if the lock does not tell
    cdef bint needs_guard  # threads in this engine at once might leave its memory
    cdef uint64_t guard
    cdef int guard_depth  # levels of the lock, of which the first holds the guard
    cdef readonly Py_ssize_t longest  # the most values of any call, for monte_carlo
    cdef uint64_t loop, thread  # the parallel loop of Numba's that last drew, and its first thread
    cdef Plan plan  # if not None, a call is only written down in it

    cdef int lock(self) except -1
    cdef int unlock(self) except -1
    cdef int begin_scalar(self, Source* source) except -1
    cdef int finish_scalar(self, const Source* source, bint holds_lock) except -1
    cdef int begin(self, Job* job, Py_ssize_t total, bint keeps_gil) except -1
    cdef int finish(self, Job* job) except -1
    cdef object draw(self, Declaration law, size, dtype, out, method, a=*, b=*, c=*, d=*)
    cdef object take_shortcut(self, Declaration law, Cell a, Cell b, Cell c)
    cdef object draw_by_kernel(self, Declaration law, size, dtype, out, method, a, b, c, d)
    cdef object draw_with(self, table, tuple given, Declaration law, size, dtype, out, method)
    cdef object deliver(
        self, Job* job, Declaration law, Arguments* arguments, tuple given, size, dtype, out, method
    )
    cdef object write_down(self, const Arguments* arguments, const Output* output)
    cdef object draw_one(self, Job* job, const Arguments* arguments, const Output* output)
    cdef object draw_array(self, Job* job, Arguments* arguments, Output* output, size, out)
    cdef object draw_quantiles(
        self, Job* job, Declaration law, Arguments* arguments, tuple given, Output* output, size,
        out,
    )


cdef inline Algorithm chosen_algorithm(Declaration law, method, const Arguments* arguments):
    return law.default if method is None else named_algorithm(law, method, arguments)


cdef inline Driver driver(sampler):
    return <Driver?>sampler._driver
