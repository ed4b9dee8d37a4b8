"""What the compiled code of a trial calls: a draw for all its lanes, and looks for Ctrl-C."""
from threading import RLock
from types import SimpleNamespace

import numpy as np

from randlab.sampler import Sampler

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.pycapsule cimport PyCapsule_New
from libc.math cimport NAN
from libc.stdint cimport INT64_MIN, int64_t, uint32_t, uint64_t
from libc.stdlib cimport calloc, free
from libc.string cimport memcpy
from libc.time cimport CLOCKS_PER_SEC, clock, clock_t

from randlab._native.api.calls cimport refuse
from randlab._native.api.catalogue cimport Way, entries, find_way, integers_fit
from randlab._native.api.failures cimport check, keep_error, keep_status
from randlab._native.api.header cimport (
    RANDLAB_FLOAT64, RANDLAB_INT64, RANDLAB_INTEGERS, randlab_sampler,
)
from randlab._native.core.arrays cimport cells_of
from randlab._native.core.job cimport (
    OUT_OF_MEMORY, RAISED, RUNNING, Bitgen, Job, Parameter, Survey, borrow, end_job, start_job,
)
from randlab._native.core.law cimport MAX_PARAMETERS
from randlab._native.core.one_value cimport Cell
from randlab._native.core.rules cimport Rules, is_only_nan, obeys
from randlab._native.core.scratch cimport give_scratch, take_scratch
from randlab._native.core.source cimport fail
from randlab._native.core.whole_arrays cimport survey
from randlab._native.engines.stream cimport Stream
from randlab._native.points.rows cimport TILE, Origin, Rows, levels_at
from randlab._native.sampler.driver cimport Driver, driver
from randlab._native.simd.widths cimport MOST_LANES

cdef enum:
    WIDTH = TILE  # trials side by side. It shapes the values, so it is the same on every CPU.
    POLLS_PER_SECOND = 20  # each takes the GIL

LANES = <int>WIDTH

ctypedef void (*Release)(void* workspace) noexcept nogil

# Generated code reads and writes the words from `count` to `out`, by the names in FIELDS.
cdef struct State:
    randlab_sampler sampler  # for its failures
    int64_t count
    char* outcomes
    void* draw
    void* poll
    void* workspace
    # Of the draw at hand: lane i, up to n, takes part if blocks[i] == block. That many are `live`.
    int64_t n, live, block
    const int64_t* blocks
    const int64_t* rows
    Cell* out
    const Origin* origin  # NULL for a plain Sampler
    int64_t* places  # the next of each row
    Bitgen replay
    const double* levels
    Job job
    clock_t polled
    void* memory
    Release release
    void* owner

cdef str NAMES = "count outcomes draw poll workspace n live block blocks rows out"
FIELDS = {name: sizeof(randlab_sampler) + 8 * k for k, name in enumerate(NAMES.split())}


cdef int ask_python(State* state) noexcept with gil:
    try:
        PyErr_CheckSignals()
        (<Lanes>state.owner).on_poll()
    except BaseException as error:
        return keep_error(&state.sampler.link, error)
    return 0


cdef void poll(State* state) noexcept nogil:
    if not 0 <= clock() - state.polled < CLOCKS_PER_SEC // POLLS_PER_SECOND:
        ask_python(state)
        state.polled = clock()


cdef void poll_job(Job* job) noexcept nogil:
    poll(<State*>job.owner)
    if (<State*>job.owner).sampler.link.failed:
        fail(job, RAISED)


cdef inline void* on_cache_line(void* memory) noexcept nogil:
    return <void*>((<size_t>memory + 63) & -64)


cdef void* workspace(State* state, int64_t size, Release release) noexcept nogil:
    """Zeros, which last until the call ends."""
    state.memory, state.release = calloc(size + 64, 1), release
    if state.memory == NULL:
        keep_status(&state.sampler.link, OUT_OF_MEMORY)
    return on_cache_line(state.memory)


cdef double next_level(void* state) noexcept nogil:
    (<State*>state).levels += 1
    return ((<State*>state).levels - 1)[0]


cdef uint64_t next_word(void* state) noexcept nogil:
    return <uint64_t>(next_level(state) * 2.0 ** 53) << 11


cdef uint32_t next_half(void* state) noexcept nogil:
    return next_word(state) >> 32


cdef Py_ssize_t list_live(const State* state, int64_t* lanes) noexcept nogil:
    cdef Py_ssize_t i, m = 0
    for i in range(state.n):
        lanes[m] = i
        m += state.live == state.n or state.blocks[i] == state.block
    return m


cdef bint take_levels(State* state, const int64_t* lanes, double* u, Py_ssize_t m) noexcept nogil:
    """The next uniform of each lane's own row."""
    cdef int64_t rows[WIDTH]
    cdef int64_t places[WIDTH]
    cdef Py_ssize_t i
    for i in range(m):
        rows[i] = state.rows[lanes[i]]
        places[i] = state.places[rows[i]]
        state.places[rows[i]] += 1
    if levels_at(state.origin, rows, places, u, m):
        return True
    with gil:
        keep_error(&state.sampler.link, ValueError(
            f"Sobol points have {state.origin.dimensions:,} dimensions, and a trial drew more "
            "values than that; sampling='antithetic', 'lhs' and 'random' have no such limit"
        ))
    return False


cdef bint are_plain(const Rules* rules, const Parameter* p, Py_ssize_t n) noexcept nogil:
    """Whether n sets of parameters are all sure to obey the rules."""
    cdef Survey found
    cdef const int64_t* whole
    cdef Py_ssize_t i, k, length
    cdef bint is_odd = False
    for k in range(rules.count):
        length, whole = n if p[k].mask else 1, <const int64_t*>p[k].values
        if not rules.limits[k].integer and not p[k].mask:
            is_odd |= not rules.limits[k].low <= p[k].values[0] <= rules.limits[k].high
            is_odd |= whole[0] == INT64_MIN  # the bits of -0
        elif rules.limits[k].integer:
            for i in range(length):
                is_odd |= not rules.limits[k].low <= <double>whole[i] <= rules.limits[k].high
        else:
            survey(p[k].values, length, &found)
            is_odd |= found.has_nan or found.has_negative_zero
            is_odd |= found.least < rules.limits[k].low or found.most > rules.limits[k].high
    for k in range(0 if is_odd else rules.condition_count):
        for i in range(n if p[0].mask | p[1].mask | p[2].mask | p[3].mask else 1):
            is_odd |= not rules.conditions[k](p, i)
    return not is_odd


cdef Py_ssize_t sift(
    State* state, int law, const char* method, const Way* way, const Parameter* p, int64_t* lanes,
    Py_ssize_t m,
) noexcept nogil:
    """Check lane by lane, and drop those whose value is NaN. It gives how many stay, or -1."""
    cdef Cell cells[MAX_PARAMETERS]
    cdef Py_ssize_t i, k, kept = 0
    cdef bint fits
    for i in range(m):
        for k in range(MAX_PARAMETERS):
            cells[k] = (<Cell*>p[k].values)[i & p[k].mask]
        fits = law != RANDLAB_INTEGERS or integers_fit(cells, RANDLAB_INT64)
        if fits and obeys(&way.rules, cells):
            for k in range(MAX_PARAMETERS):
                (<Cell*>p[k].values)[kept & p[k].mask] = cells[k]
            if not (p[0].mask | p[1].mask | p[2].mask | p[3].mask):
                return m
            lanes[kept] = lanes[i]
            kept += 1
        elif entries[law].passes_nan and is_only_nan(&way.rules, cells):
            state.out[lanes[i]].real = NAN
        else:
            k = RANDLAB_INT64 if entries[law].discrete else RANDLAB_FLOAT64
            return refuse(&state.sampler, law, method, cells, k)
    return kept


cdef void draw(
    State* state, int law, const char* method, Cell** given, int varying
) noexcept nogil:
    """given[k] is a parameter of each lane if bit k of `varying` is set, and otherwise of all."""
    cdef Job* job = &state.job
    cdef double* mark = job.scratch
    cdef Parameter p[MAX_PARAMETERS]
    cdef int64_t lanes[WIDTH + 1]
    cdef Cell* cells
    cdef Cell* values = state.out
    cdef Cell filler
    cdef Py_ssize_t i, k, first = 0, m = state.n
    if state.origin != NULL and method == NULL:
        method = b"inversion"
    cdef const Way* way = find_way(entries + law, method)
    # While most lanes are live, it is quicker to draw for the others too than to pick them out.
    cdef bint is_dense = state.origin == NULL and 2 * state.live > state.n
    if not is_dense:
        m = list_live(state, lanes)
    while state.live < state.n and state.blocks[first] != state.block:
        first += 1
    cdef int copied = MAX_PARAMETERS if law == RANDLAB_INTEGERS else way.rules.count
    for k in range(MAX_PARAMETERS):
        p[k].mask, p[k].values = -(varying >> k & 1), <double*>given[k]
        if k >= copied:  # It stays one cell on the caller's stack.
            continue
        cells = <Cell*>borrow(job, m if p[k].mask else 0)
        p[k].values, filler = <double*>cells, given[k][first & p[k].mask]
        if p[k].mask and not is_dense:
            for i in range(m):
                cells[i] = given[k][lanes[i]]
        elif p[k].mask and state.live < m:
            for i in range(m):
                cells[i].word = filler.word ^ (
                    (filler.word ^ given[k][i].word) & -<uint64_t>(state.blocks[i] == state.block)
                )
        elif p[k].mask:
            memcpy(cells, given[k], 8 * m)
        for i in range(m & p[k].mask, (m & p[k].mask) + MOST_LANES):
            cells[i] = filler
    if law == RANDLAB_INTEGERS or not are_plain(&way.rules, p, m):
        for i in range(m if is_dense else 0):
            lanes[i] = i
        m, is_dense = sift(state, law, method, way, p, lanes, m), False
        for k in range(copied if m > 0 else 0):  # The padding may have been NaN or -0.
            for i in range(m & p[k].mask, (m & p[k].mask) + MOST_LANES):
                (<Cell*>p[k].values)[i] = (<Cell*>p[k].values)[0]
    if m > 0:
        values = values if m == state.n else <Cell*>borrow(job, m)
        if state.origin == NULL:
            start_job(job, <Bitgen*>state.sampler.bitgen, <Stream*>state.sampler.stream, m)
        else:
            start_job(job, &state.replay, NULL, m)
            state.levels = borrow(job, m)
        job.poll, job.owner = poll_job, state
        if state.origin == NULL or take_levels(state, lanes, <double*>state.levels, m):
            way.kernel(job, p, <double*>values, m)
        end_job(job)
        if job.status != RUNNING:
            keep_status(&state.sampler.link, job.status)
        for i in range(m if m < state.n else 0):
            state.out[lanes[i]] = values[i]
    job.scratch = mark


@cython.final
cdef class Lanes:
    """One call of a trial. The caller holds the engine's lock. `on_poll` may raise, to end it."""

    cdef State state
    cdef object on_poll, kept
    cdef readonly object sampler  # on the same engine, for use while its lock is held

    def __cinit__(self, rng, cnp.ndarray outcomes not None, Rows rows, places, on_poll):
        cdef State* state = &self.state
        cdef Driver source = driver(rng)
        take_scratch(&state.job)
        self.on_poll, self.kept = on_poll, (rng, outcomes, rows, places)
        state.sampler.bitgen, state.sampler.stream = source.bitgen, source.stream
        state.count, state.outcomes = len(outcomes), cnp.PyArray_BYTES(outcomes)
        state.draw, state.poll, state.workspace = <void*>draw, <void*>poll, <void*>workspace
        state.owner, state.polled = <void*>self, clock()
        state.replay = Bitgen(state, next_word, next_half, next_level, next_word)
        if rows is not None:
            state.origin, state.places = &rows.origin, <int64_t*>cells_of(places, cnp.NPY_INT64, 1)
        cdef Bitgen* engine = source.bitgen if rows is None else &state.replay
        bitgen = PyCapsule_New(engine, "BitGenerator", NULL)
        self.sampler = Sampler.__new__(Sampler)
        self.sampler._driver = source = Driver(SimpleNamespace(capsule=bitgen, lock=RLock()))
        source.stream = <Stream*>state.sampler.stream if rows is None else NULL

    def close(self):
        """Not left to the end of this object, since Numba keeps the arguments of a failed call."""
        if self.state.job.scratch != NULL:
            give_scratch(&self.state.job)
        if self.state.memory != NULL:
            self.state.release(on_cache_line(self.state.memory))
        free(self.state.memory)
        self.state.job.scratch, self.state.memory, self.kept = NULL, NULL, None

    @property
    def address(self):
        return <size_t>&self.state

    def draw_in_python(self, Py_ssize_t lane, function):
        """Give one lane, or with -1 all live ones, their values of ``function(size)``."""
        cdef State* state = &self.state
        cdef int64_t lanes[WIDTH + 1]
        cdef double levels[WIDTH]
        cdef Py_ssize_t i, m = 1 if lane >= 0 else list_live(state, lanes)
        if lane >= 0:
            lanes[0] = lane
        if state.origin != NULL and not take_levels(state, lanes, levels, m):
            check(&state.sampler.link)
        state.levels = levels
        values = function(m)
        values = values.astype(np.float64 if values.dtype.kind == "f" else np.int64)
        for i in range(m):
            state.out[lanes[i]] = (<Cell*>cnp.PyArray_DATA(values))[i]
