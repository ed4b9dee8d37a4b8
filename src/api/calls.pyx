"""The calls of compiled code: the Sampler's own paths and kernels, with no Python around them."""
from libc.math cimport NAN
from libc.stdint cimport UINT64_MAX
from libc.string cimport memcpy, memset, strncpy

cimport randlab._native.calls.output as outputs
from randlab._native.api.catalogue cimport Entry, Way, Window, entries, find_way, integers_fit
from randlab._native.api.failures cimport keep_error, keep_pending, keep_status, through_python
from randlab._native.api.header cimport (
    ENGINE_LOCK, GUARD, MISREAD, NOTHING, RANDLAB_ENDPOINT, RANDLAB_FLOAT64, RANDLAB_INT64,
    RANDLAB_INTEGERS, RANDLAB_LAWS, RANDLAB_TYPES, REFUSED, randlab_call,
)
from randlab._native.calls.arguments cimport Arguments
from randlab._native.calls.broadcast cimport Layout
from randlab._native.calls.output cimport Output, store_values
from randlab._native.core.atomics cimport load_shared, store_shared
from randlab._native.core.job cimport (
    PAD, RUNNING, SCRATCH_ARRAYS, Bitgen, Job, Parameter, end_job, start_job,
)
from randlab._native.core.law cimport MAX_PARAMETERS
from randlab._native.core.lines cimport Lines
from randlab._native.core.one_value cimport Source
from randlab._native.core.rules cimport Shortcut, is_only_nan, obeys, takes_shortcut
from randlab._native.core.scratch cimport CACHE_LINE, give_scratch, take_scratch
from randlab._native.draws.block cimport Block, take_many, take_one
from randlab._native.engines.stream cimport Stream
from randlab._native.sampler.driver cimport Driver
from randlab._native.sampler.guard cimport drop_guard, take_guard
from randlab._native.sampler.permutations cimport describe_lines
from randlab._native.scalar.integers cimport integer_up_to
from randlab._native.sequences.shuffle cimport shuffle_lines
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    FEW_CELLS = MOST_LANES + PAD  # what a kernel borrows for an array of up to MOST_LANES values

# Called through these types, a function leaves its exception set, for `keep_pending`.
ctypedef int (*TakeScratch)(Job* job) noexcept nogil
ctypedef int (*TakeValues)(Block* block, void* out, ptrdiff_t n) noexcept nogil


cdef extern from "pythread.h" nogil:
    unsigned long PyThread_get_thread_ident()

# The number of the parallel loop of Numba's that is running, or 0.
cdef uint64_t open_loop = 0, loops = 0
cdef bint is_shared = False


cdef bint watch(bint opens) noexcept:
    global open_loop, loops, is_shared
    cdef bint was_shared = is_shared
    loops += 1
    open_loop, is_shared = loops if opens else 0, False
    return was_shared


cdef inline void note_thread(randlab_sampler* rng) noexcept nogil:
    global is_shared
    if open_loop == 0 or rng.driver == NULL:
        return
    cdef unsigned long thread = PyThread_get_thread_ident()
    if load_shared(&(<Driver>rng.driver).loop) != open_loop:
        (<Driver>rng.driver).thread = thread
        store_shared(&(<Driver>rng.driver).loop, open_loop)
    elif (<Driver>rng.driver).thread != thread:
        is_shared = True


cdef int lock_engine(randlab_sampler* rng, bint locks) noexcept with gil:
    try:
        if locks:
            (<Driver>rng.driver).lock()
        else:
            (<Driver>rng.driver).unlock()
    except BaseException as error:
        return keep_error(&rng.link, error)
    return 0


cdef inline int enter(randlab_sampler* rng) noexcept nogil:
    note_thread(rng)
    if rng.locking == GUARD:
        take_guard(&(<Driver>rng.driver).guard)
    return lock_engine(rng, True) if rng.locking == ENGINE_LOCK else 0


cdef inline int leave(randlab_sampler* rng, int status) noexcept nogil:
    if rng.locking == GUARD:
        drop_guard(&(<Driver>rng.driver).guard)
    elif rng.locking == ENGINE_LOCK and lock_engine(rng, False):
        return -1
    return 0 if status == RUNNING else keep_status(&rng.link, status)


cdef inline Source* source_of(randlab_sampler* rng) noexcept nogil:
    return <Source*>&rng.link.failed


cdef inline uint64_t no_value(bint discrete) noexcept nogil:
    return UINT64_MAX if discrete else Cell(real=NAN).word


cdef void write_down(
    randlab_call* call, int law, const char* method, const Cell* cells, int type
) noexcept nogil:
    call.law, call.type, call.has_method = law, type, method != NULL
    memcpy(call.parameters, cells, sizeof(call.parameters))
    memset(call.method, 0, sizeof(call.method))
    if method != NULL:
        strncpy(call.method, method, sizeof(call.method) - 1)


cdef int refuse(
    randlab_sampler* rng, int law, const char* method, const Cell* cells, int type
) noexcept nogil:
    if not rng.link.failed:
        write_down(&rng.refused, law, method, cells, type)
    return keep_status(&rng.link, REFUSED)


cdef inline void spread(const Cell* cells, int count, Arguments* arguments) noexcept nogil:
    cdef int k, lane
    arguments.count, arguments.has_array, arguments.has_nan = count, False, False
    for k in range(count):
        for lane in range(MOST_LANES):
            memcpy(&arguments.scalars[k][lane], cells + k, 8)
        arguments.p[k] = Parameter(&arguments.scalars[k][0], 0)


cdef int run_few(
    randlab_sampler* rng, const Arguments* arguments, const Output* output, void* out, ptrdiff_t n
) noexcept nogil:
    """Its scratch is on the stack, so threads have nothing to contend for."""
    cdef double scratch[SCRATCH_ARRAYS * FEW_CELLS + MOST_LANES]  # and room to align it
    cdef double values[FEW_CELLS]
    cdef Job job
    if enter(rng):
        return -1
    start_job(&job, <Bitgen*>rng.bitgen, <Stream*>rng.stream, n)
    job.scratch = <double*>((<size_t>&scratch[0] + CACHE_LINE - 1) & -CACHE_LINE)
    output.kernel(&job, arguments.p, values, n)
    if n == 1 and output.as_written and output.itemsize == 8:
        memcpy(out, values, 8)
    else:
        store_values(&job, output, arguments.p, values, <char*>out, n)
    end_job(&job)
    return leave(rng, job.status)


cdef int run_many(
    randlab_sampler* rng, const Arguments* arguments, const Output* kind, void* out, ptrdiff_t n
) noexcept nogil:
    cdef Output output = kind[0]
    cdef Layout layout
    cdef Job job
    cdef int result = -1
    if (<TakeScratch><void*>take_scratch)(&job):
        return keep_pending(&rng.link)
    if enter(rng) == 0:
        start_job(&job, <Bitgen*>rng.bitgen, <Stream*>rng.stream, n)
        output.data, layout.total = <char*>out, n
        outputs.fill(&job, arguments, &layout, &output)
        end_job(&job)
        result = leave(rng, job.status)
    give_scratch(&job)
    return result


cdef void fill_with_nan(void* out, int itemsize, ptrdiff_t n) noexcept nogil:
    cdef ptrdiff_t i
    for i in range(n):
        if itemsize == 8:
            (<double*>out)[i] = NAN
        else:
            (<float*>out)[i] = NAN


cdef int fill(
    randlab_sampler* rng, int law, const char* method, const uint64_t* parameters, int type,
    void* out, ptrdiff_t n,
) noexcept nogil:
    cdef Cell cells[MAX_PARAMETERS]
    cdef Arguments arguments
    cdef randlab_call call
    cdef int k
    memset(cells, 0, sizeof(cells))
    if not (0 <= law < RANDLAB_LAWS and 0 <= type < RANDLAB_TYPES and n >= 0):
        return refuse(rng, -1, method, cells, type)
    cdef const Entry* entry = entries + law
    cdef int count = 3 if law == RANDLAB_INTEGERS else entry.ways.rules.count
    for k in range(count):
        cells[k].word = parameters[k]
    cdef const Way* way = find_way(entry, method)
    if way == NULL or way.outputs[type].itemsize == 0:
        return refuse(rng, law, method, cells, type)
    cdef const Output* output = &way.outputs[type]
    cdef uint64_t flags = cells[2].word
    if law == RANDLAB_INTEGERS:
        if n == 0:  # NumPy then takes any bounds
            return 0
        if not integers_fit(cells, type):
            return refuse(rng, law, method, cells, type)
        cells[2].word, cells[3].word, count = flags & RANDLAB_ENDPOINT, output.itemsize, 4
    if not obeys(&way.rules, cells):
        if entry.passes_nan and is_only_nan(&way.rules, cells):
            fill_with_nan(out, output.itemsize, n)
            return 0
        cells[2].word = flags
        return refuse(rng, law, method, cells, type)
    if n == 0:
        return 0
    if way.by_quantiles:
        write_down(&call, law, method, cells, type)
        return through_python(rng, &call, out, n)
    spread(cells, count, &arguments)
    if n <= MOST_LANES:
        return run_few(rng, &arguments, output, out, n)
    return run_many(rng, &arguments, output, out, n)


cdef uint64_t draw_by_kernel(
    randlab_sampler* rng, int law, uint64_t a, uint64_t b, uint64_t c, uint64_t d
) noexcept nogil:
    cdef uint64_t parameters[MAX_PARAMETERS]
    cdef uint64_t value
    cdef bint discrete = entries[law].discrete
    parameters[0], parameters[1], parameters[2], parameters[3] = a, b, c, d
    if fill(rng, law, NULL, parameters, RANDLAB_INT64 if discrete else RANDLAB_FLOAT64, &value, 1):
        return no_value(discrete)
    return value


cdef uint64_t draw_with_checks(
    randlab_sampler* rng, int law, uint64_t a, uint64_t b, uint64_t c, uint64_t d
) noexcept nogil:
    cdef const Shortcut* shortcut = entries[law].shortcut
    cdef Cell first = Cell(word=a), second = Cell(word=b), third = Cell(word=c)
    cdef uint64_t value
    if shortcut != NULL and takes_shortcut(shortcut, &first, &second, &third):
        if enter(rng):
            return no_value(entries[law].discrete)
        value = shortcut.path(source_of(rng), first, second, third).word
    elif law == RANDLAB_INTEGERS and c <= RANDLAB_ENDPOINT and first.whole < second.whole:
        if enter(rng):
            return no_value(True)
        value = a + integer_up_to(source_of(rng), b - a - 1 + c)
    else:
        return draw_by_kernel(rng, law, a, b, c, d)
    return no_value(entries[law].discrete) if leave(rng, RUNNING) else value


# Behind a pointer, since inlining it would cost every call of `draw` a stack frame.
ctypedef uint64_t (*Draw)(
    randlab_sampler* rng, int law, uint64_t a, uint64_t b, uint64_t c, uint64_t d
) noexcept nogil
cdef volatile Draw apart = draw_with_checks


cdef inline bint is_in(const Window* window, uint64_t bits) noexcept nogil:
    return (bits & window.mask) - window.least <= window.span


cdef uint64_t draw(
    randlab_sampler* rng, int law, uint64_t a, uint64_t b, uint64_t c, uint64_t d
) noexcept nogil:
    """One float64 or int64, by the default algorithm. `law` is trusted."""
    cdef const Entry* entry = entries + law
    if (
        rng.locking == NOTHING and is_in(&entry.windows[0], a) and is_in(&entry.windows[1], b)
        and (open_loop == 0 or rng.driver == NULL)
    ):
        return entry.path(source_of(rng), Cell(word=a), Cell(word=b), Cell(word=c)).word
    return apart(rng, law, a, b, c, d)


cdef int shuffle(
    randlab_sampler* rng, void* data, int ndim, const ptrdiff_t* shape, const ptrdiff_t* strides,
    ptrdiff_t itemsize, int axis,
) noexcept nogil:
    """The slices of an array along an axis, which are trusted."""
    cdef Lines lines
    cdef Job job
    describe_lines(
        <char*>data, ndim, <const Py_ssize_t*>shape, <const Py_ssize_t*>strides, itemsize, axis,
        False, &lines,
    )
    cdef int k
    for k in range(ndim):
        if shape[k] < (2 if k == axis else 1):
            return 0
    if enter(rng):
        return -1
    start_job(&job, <Bitgen*>rng.bitgen, <Stream*>rng.stream, lines.length)
    shuffle_lines(&job, &lines)
    return leave(rng, job.status)


cdef int take_values(Block* block, void* out, ptrdiff_t n) except -1 nogil:
    return take_one(block, out, block.itemsize) if n == 1 else take_many(block, <char*>out, n)


cdef int take(randlab_draws* draws, int type, void* out, ptrdiff_t n) noexcept nogil:
    if type != draws.type or n < 0:
        return keep_status(&draws.link, MISREAD)
    if (<TakeValues><void*>take_values)(<Block*>draws.block, out, n):
        return keep_pending(&draws.link)
    return 0
