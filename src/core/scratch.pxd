from randlab._native.core.job cimport Job

cdef enum:
    CACHE_LINE = 64  # bytes

cdef int take_scratch(Job* job) except -1 nogil
cdef void give_scratch(Job* job) noexcept nogil
