# Operations on 64-bit words that threads share without the GIL.
from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

cdef extern from * nogil:
    """
    #if defined(__GNUC__) || defined(__clang__)
    #define load_shared(p) __atomic_load_n(p, __ATOMIC_ACQUIRE)
    #define store_shared(p, x) __atomic_store_n(p, x, __ATOMIC_RELEASE)
    #define replace_shared(p, old, x) __sync_bool_compare_and_swap(p, old, x)
    #else
    #include <intrin.h>
    #define load_shared(p) ((uint64_t)_InterlockedOr64((volatile __int64 *)(p), 0))
    #define store_shared(p, x) ((void)_InterlockedExchange64((volatile __int64 *)(p), x))
    #define replace_shared(p, old, x) \\
        ((uint64_t)_InterlockedCompareExchange64((volatile __int64 *)(p), x, old) == (old))
    #endif
    #ifdef Py_GIL_DISABLED
    #define HAS_GIL 0
    #define immortalize(object) Py_SET_REFCNT(object, (Py_ssize_t)UINT32_MAX + 1)
    #else
    #define HAS_GIL 1
    #define immortalize(object) ((void)(object))
    #endif
    """
    const bint HAS_GIL  # False on a free-threaded Python
    # There, threads that use one object contend for its count of references, unless it has none.
    void immortalize(PyObject* lasting)
    # Who loads a value also sees all that was written before it was stored.
    uint64_t load_shared(uint64_t* p)
    void store_shared(uint64_t* p, uint64_t x)
    bint replace_shared(uint64_t* p, uint64_t old, uint64_t x)  # if it is still `old`
