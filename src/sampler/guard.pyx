"""A lock that needs no GIL, for other libraries' engines.

Two threads in NumPy's MT19937, for one, can push its position past the end of its state.
"""

from randlab._native.core.atomics cimport load_shared

cdef extern from "pythread.h" nogil:
    void* PyThread_allocate_lock()
    int PyThread_acquire_lock_timed(void* lock, long long microseconds, int interruptible)

cdef enum:
    SPINS = 1 << 10  # looks at a held guard before a nap: longer than a scalar draw takes
    NAP_MICROSECONDS = 20

# It is never released, so waiting for it is a portable nap that runs no signal handler.
cdef void* alarm = PyThread_allocate_lock()
if alarm == NULL:
    raise MemoryError


cdef void wait_for_guard(uint64_t* guard) noexcept nogil:
    cdef int _
    while True:
        for _ in range(SPINS):
            if load_shared(guard) == 0 and replace_shared(guard, 0, 1):
                return
        with gil:  # this thread may hold it, and the guard's holder may need it
            with nogil:
                PyThread_acquire_lock_timed(alarm, NAP_MICROSECONDS, False)
