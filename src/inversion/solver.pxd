from randlab._native.special.incomplete cimport Tail

ctypedef Tail (*TailAt)(const void* law, double y, bint upper) noexcept nogil

cdef double solve(
    TailAt tail_at, const void* law, double q, bint upper, double guess, double limit
) noexcept nogil
