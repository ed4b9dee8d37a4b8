# The inside of randlab.h's structs.
from cpython.object cimport PyObject
from libc.stddef cimport ptrdiff_t
from libc.stdint cimport uint64_t


cdef extern from "../randlab/include/randlab.h" nogil:
    enum:
        RANDLAB_API_VERSION
        RANDLAB_FLOAT64, RANDLAB_INT64, RANDLAB_TYPES
        RANDLAB_ENDPOINT, RANDLAB_UNSIGNED_LOW, RANDLAB_UNSIGNED_HIGH
        RANDLAB_INTEGERS, RANDLAB_LAWS, RANDLAB_LAST_SLOT

    const char* RANDLAB_LAW_NAMES

    ctypedef struct randlab_table

    ctypedef struct randlab_link:
        const randlab_table* table
        PyObject* error  # owned, if it is RAISED
        int failed  # RUNNING, another `Status`, REFUSED or MISREAD

    ctypedef struct randlab_cursor:
        pass

    ctypedef struct randlab_call:
        int law, type
        bint has_method
        uint64_t parameters[4]
        char method[32]

    ctypedef struct randlab_sampler:
        randlab_link link
        randlab_cursor* cursor  # that code may read with no lock
        void* bitgen
        void* stream  # NULL unless the engine is ours
        void* driver  # NULL for a stream of a `Streams`
        int locking
        randlab_call refused

    ctypedef struct randlab_block:
        pass

    ctypedef struct randlab_draws:
        randlab_link link
        randlab_block* block
        int type
        ptrdiff_t cells_per_value

    ctypedef struct randlab_streams:
        const randlab_table* table
        uint64_t key

    ctypedef struct randlab_stream:
        randlab_sampler sampler
        uint64_t memory[224]

    ctypedef struct randlab_layers:
        uint64_t count
        const double* widths

    ctypedef struct randlab_table:
        int version
        const char* law_names
        randlab_layers normal, exponential
        int (*get_sampler)(object, randlab_sampler*) except -1
        int (*get_draws)(object, randlab_draws*) except -1
        int (*get_streams)(object, randlab_streams*) except -1
        randlab_sampler* (*start_stream)(uint64_t, uint64_t, randlab_stream*) noexcept nogil
        uint64_t (*draw)(
            randlab_sampler*, int, uint64_t, uint64_t, uint64_t, uint64_t
        ) noexcept nogil
        int (*fill)(
            randlab_sampler*, int, const char*, const uint64_t*, int, void*, ptrdiff_t
        ) noexcept nogil
        int (*shuffle)(
            randlab_sampler*, void*, int, const ptrdiff_t*, const ptrdiff_t*, ptrdiff_t, int
        ) noexcept nogil
        int (*take)(randlab_draws*, int, void*, ptrdiff_t) noexcept nogil
        int (*check)(randlab_link*) except -1 nogil
        void (*end_stream)(randlab_stream*, size_t, void*) noexcept nogil


cdef enum Locking:  # what a call holds while it draws
    NOTHING  # threads that share the engine stay within its memory
    GUARD  # the driver's
    ENGINE_LOCK  # and the GIL: the lock of a user's engine reports the failures of its source

cdef enum:
    REFUSED = -1  # the arguments of `refused` are bad, and nothing was drawn
    MISREAD = -2  # a Draws was asked for what it does not give
