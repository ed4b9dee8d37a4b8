# What the driver and the kernels agree on.
from libc.stdint cimport int32_t, uint32_t, uint64_t
from libc.stdlib cimport free

from randlab._native.engines.stream cimport Stream, next_double, next_uint32, next_uint64
from randlab._native.simd.widths cimport MOST_LANES

cdef extern from *:
    """
    enum { CHUNK = 1024, PAD = 24 };
    #if defined(__GNUC__) || defined(__clang__)
    #define CACHE_ALIGNED __attribute__((aligned(64)))
    #else
    #define CACHE_ALIGNED
    #endif
    typedef double Doubles[CHUNK + PAD] CACHE_ALIGNED;
    typedef uint64_t Words[CHUNK + PAD] CACHE_ALIGNED;
    typedef int32_t Indices[CHUNK + PAD] CACHE_ALIGNED;
    typedef struct { const double *values; Py_ssize_t mask; } Parameter;
    """
    enum:
        CHUNK  # values per call of a kernel. Rejection works chunk by chunk, so it shapes streams.
        PAD  # cells past the last value that may be read or written in any array of a kernel

    # A thread may have only 128 KiB of stack. So these are for functions that call nothing but
    # the source and the ziggurats; all others `borrow` their arrays.
    ctypedef double Doubles[CHUNK + PAD]
    ctypedef uint64_t Words[CHUNK + PAD]
    ctypedef int32_t Indices[CHUNK + PAD]

    # The value for output i is values[i & mask]: a scalar has mask 0, and fills a whole vector.
    # Integer parameters hold int64 bits. No parameter is NaN or -0.
    ctypedef struct Parameter:
        const double* values
        Py_ssize_t mask


cdef enum:
    SCRATCH_ARRAYS = 96  # borrowed at one time; the deepest kernel needs about half of them
    WORTH_LAYERS = 16384  # values in a call, from which continuous laws build a table
    CHECK_INTERVAL = 1 << 20  # draws between looks at whether the job should stop
    MOST_SPARES = 512  # values that a kernel may make ahead

# The layout of NumPy's bitgen_t, so that the kernels need not include NumPy.
cdef struct Bitgen:
    void* state
    uint64_t (*next_uint64)(void* state) noexcept nogil
    uint32_t (*next_uint32)(void* state) noexcept nogil
    double (*next_double)(void* state) noexcept nogil
    uint64_t (*next_raw)(void* state) noexcept nogil

cdef enum Status:
    RUNNING
    DEGENERATE  # the engine keeps a rejection loop from ending
    RAISED  # `error` holds a Python exception
    OUT_OF_MEMORY
    OUT_OF_RANGE  # a value does not fit the dtype

# One call of a Sampler's method, or the whole life of a Draws.
cdef struct Job:
    Bitgen* bitgen
    Stream* stream  # NULL unless the engine is ours
    Status status
    bint holds_lock
    bint lasting  # it is a Draws, whose values need not be those of a call
    void* error
    uint64_t drawn, next_check, drawn_at_progress, drawn_at_poll
    void (*poll)(Job* job) noexcept nogil  # runs Python's signal handlers; may be NULL
    void* owner  # for `poll`
    Bitgen stand_in
    uint64_t stand_in_state
    Py_ssize_t total  # values in the whole call
    # For inversion at given levels. If `levels` is NULL, they are drawn.
    const double* levels
    bint upper  # they are those of the upper tail
    const double* table  # parameters that are not broadcast
    Py_ssize_t table_size
    double* scratch  # the first cell that is not borrowed
    void* scratch_block  # for the driver to give back
    # From malloc, kept between chunks and freed by `end_job`. The first must hold only what
    # can be made again from the parameters, since a stored Draws keeps only the second.
    void* memory
    double* spares
    Py_ssize_t spare_count

# What an array of parameters holds. The extremes leave out NaN.
cdef struct Survey:
    double least, most
    bint has_nan, has_negative_zero

# Writes 1 <= n <= CHUNK values: doubles, or int64 for a discrete law. `p` points to the law's
# struct of parameters.
ctypedef void (*Kernel)(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil

# Whether the parameters of output i are acceptable together.
ctypedef bint (*Predicate)(const void* p, Py_ssize_t i) noexcept nogil


cdef inline void start_job(
    Job* job, Bitgen* bitgen, Stream* stream, Py_ssize_t total
) noexcept nogil:
    """The caller sets `scratch`, and the table if there is one."""
    job.bitgen, job.stream, job.total = bitgen, stream, total
    job.status, job.lasting, job.poll = RUNNING, False, NULL
    job.drawn = job.drawn_at_progress = job.drawn_at_poll = 0
    job.next_check = CHECK_INTERVAL
    job.levels, job.upper = NULL, False
    job.memory, job.spares, job.spare_count = NULL, NULL, 0


cdef inline void end_job(Job* job) noexcept nogil:
    if job.memory != NULL or job.spares != NULL:
        free(job.memory)
        free(job.spares)
        job.memory, job.spares, job.spare_count = NULL, NULL, 0


cdef inline void made_progress(Job* job) noexcept nogil:
    """Say that the draws so far were not wasted. Kernels that take thousands per value must."""
    job.drawn_at_progress = job.drawn


cdef inline double* borrow(Job* job, Py_ssize_t n) noexcept nogil:
    """Room for about a chunk of cells, padded, until the kernel that is being `run` returns."""
    cdef double* cells = job.scratch
    job.scratch += (n + PAD + MOST_LANES - 1) & -MOST_LANES
    return cells


cdef inline int32_t* borrow_indices(Job* job, Py_ssize_t n) noexcept nogil:
    return <int32_t*>borrow(job, (n + 1) >> 1)


cdef inline void run(
    Job* job, Kernel kernel, const void* p, double* out, Py_ssize_t n
) noexcept nogil:
    """Call a kernel, and take back what it borrowed. Every loop must call kernels this way."""
    cdef double* mark = job.scratch
    kernel(job, p, out, n)
    job.scratch = mark
