"""The table of functions that randlab.h and Numba reach, and the handles that they draw through."""
from randlab._native.api.catalogue import DTYPES
from randlab.sampler import Sampler
from randlab.streams import Streams

cimport cython
from cpython.object cimport PyObject
from cpython.ref cimport Py_INCREF, Py_XDECREF
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport uint64_t

from randlab._native.api.calls cimport draw, fill, shuffle, take, watch
from randlab._native.api.failures cimport check, python_sampler
from randlab._native.api.header cimport (
    ENGINE_LOCK, GUARD, NOTHING, RANDLAB_API_VERSION, RANDLAB_LAST_SLOT, RANDLAB_LAWS,
    RANDLAB_LAW_NAMES, randlab_block, randlab_cursor, randlab_draws, randlab_layers, randlab_link,
    randlab_sampler, randlab_stream, randlab_streams, randlab_table,
)
from randlab._native.continuous.ziggurat cimport LAST_SLOT, Widths, layer_widths
from randlab._native.core.job cimport RUNNING, Bitgen
from randlab._native.core.one_value cimport cursor_of
from randlab._native.draws.sequence cimport Draws
from randlab._native.engines.recurrences cimport PhiloxStream, start_philox_stream
from randlab._native.engines.stream cimport Stream, next_double, next_raw, next_uint32, next_uint64
from randlab._native.sampler.driver cimport Driver, driver

cdef extern from *:
    """
    #define FIELD(type, field) {#type "." #field, offsetof(type, field)}
    typedef struct { const char *name; size_t offset; } Field;
    static const Field FIELDS[] = {
        FIELD(randlab_link, table), FIELD(randlab_link, failed), FIELD(randlab_sampler, cursor),
        FIELD(randlab_sampler, bitgen), FIELD(randlab_cursor, next),
        FIELD(randlab_cursor, words_end), FIELD(randlab_cursor, uniforms_end),
        FIELD(randlab_cursor, uniform_offset), FIELD(randlab_cursor, uniform_cost),
        FIELD(randlab_cursor, has_spare), FIELD(randlab_cursor, spare),
        FIELD(randlab_draws, block), FIELD(randlab_block, position), FIELD(randlab_block, limit),
        FIELD(randlab_block, cells), FIELD(randlab_block, mask), FIELD(randlab_streams, table),
        FIELD(randlab_streams, key), FIELD(randlab_layers, count), FIELD(randlab_layers, widths),
        FIELD(randlab_table, normal), FIELD(randlab_table, exponential),
        FIELD(randlab_table, start_stream), FIELD(randlab_table, draw), FIELD(randlab_table, fill),
        FIELD(randlab_table, shuffle), FIELD(randlab_table, take),
        FIELD(randlab_table, end_stream), {NULL, 0},
    };
    """
    ctypedef struct Field:
        const char* name
        size_t offset

    const Field* FIELDS

cdef enum:
    FIRST_LAWS = 37  # those of release 0.2.0

cdef struct StreamMemory:
    Bitgen bitgen
    PhiloxStream philox
    PyObject* sampler  # owned, once Python has seen the stream

cdef union AnyHandle:
    randlab_sampler sampler
    randlab_draws draws
    randlab_streams streams

cdef randlab_table table


cdef int expect(given, kind) except -1:
    if not isinstance(given, kind):
        raise TypeError(f"a randlab.{kind.__name__} is needed, not {type(given).__name__}")
    return 0


cdef int get_sampler(sampler, randlab_sampler* rng) except -1:
    expect(sampler, Sampler)
    cdef Driver source = driver(sampler)
    rng.link = randlab_link(&table, NULL, RUNNING)
    rng.bitgen, rng.stream, rng.driver = source.bitgen, source.stream, <void*>source
    rng.locking = GUARD if source.needs_guard else NOTHING
    if source.watched is not None and source.lock_users == NULL:
        rng.locking = ENGINE_LOCK
    rng.cursor = <randlab_cursor*>cursor_of(source.stream if rng.locking == NOTHING else NULL)
    return 0


cdef int get_draws(given, randlab_draws* draws) except -1:
    expect(given, Draws)
    cdef Draws source = given
    if not gives_numbers(source):
        raise TypeError(f"compiled code takes only a Draws of numbers, not {source!r}")
    draws.link = randlab_link(&table, NULL, RUNNING)
    draws.block, draws.type = <randlab_block*>&source.block, DTYPES.index(source.dtype)
    draws.cells_per_value = source.block.itemsize // source.dtype.itemsize
    return 0


cdef int get_streams(given, randlab_streams* streams) except -1:
    expect(given, Streams)
    streams.table, streams.key = &table, given.key
    return 0


cdef randlab_sampler* start_stream(
    uint64_t key, uint64_t index, randlab_stream* whole
) noexcept nogil:
    cdef StreamMemory* memory = <StreamMemory*>whole.memory
    cdef Stream* stream = start_philox_stream(&memory.philox, key, index)
    cdef randlab_sampler* rng = &whole.sampler
    memory.bitgen = Bitgen(stream, next_uint64, next_uint32, next_double, next_raw)
    rng.link = randlab_link(&table, NULL, RUNNING)
    rng.cursor, rng.bitgen, rng.stream = <randlab_cursor*>stream, &memory.bitgen, stream
    rng.driver, rng.locking, memory.sampler = NULL, NOTHING, NULL
    return rng


cdef void end_stream(randlab_stream* whole, size_t _size, void* _info) noexcept nogil:
    if (<StreamMemory*>whole.memory).sampler != NULL:
        with gil:
            Py_XDECREF((<StreamMemory*>whole.memory).sampler)


cdef randlab_layers layers_of(bint normal) noexcept:
    cdef Widths widths = layer_widths(normal)
    return randlab_layers(widths.count, widths.of_slot)


if sizeof(StreamMemory) > sizeof(randlab_stream) - sizeof(randlab_sampler) or (
    <int>LAST_SLOT != <int>RANDLAB_LAST_SLOT
):
    raise ImportError("randlab.h does not match the kernels")
cdef bytes first_laws = b"".join([name + b" " for name in RANDLAB_LAW_NAMES.split()[:FIRST_LAWS]])
table.version, table.law_names = RANDLAB_API_VERSION, first_laws
table.normal, table.exponential = layers_of(True), layers_of(False)
table.get_sampler, table.get_draws, table.get_streams = get_sampler, get_draws, get_streams
table.start_stream, table.end_stream, table.check = start_stream, end_stream, check
table.draw, table.fill, table.shuffle, table.take = draw, fill, shuffle, take
CAPSULE = PyCapsule_New(&table, "randlab_table", NULL)
LAW_COUNT, TABLE_SIZE = <int>RANDLAB_LAWS, sizeof(randlab_table)


# The rest serves Numba, which passes handles by their addresses.

def layout():
    """The header's offsets, sizes and constants that generated code depends on."""
    cdef const Field* field = FIELDS
    found = {
        "version": RANDLAB_API_VERSION,
        "last_slot": RANDLAB_LAST_SLOT,
        "randlab_stream": sizeof(randlab_stream),
    }
    while field.name != NULL:
        found[field.name.decode()] = field.offset
        field += 1
    return found


cpdef bint gives_numbers(Draws draws) except -1:
    """Whether its block holds the values themselves, in a type that the header has."""
    return draws.labels is None and draws.dtype in DTYPES


@cython.final
cdef class Handle:
    """The memory of a handle to a Sampler, a Draws of numbers or a Streams."""
    cdef AnyHandle handle
    cdef object driver

    def __cinit__(self, given):
        if isinstance(given, Draws):
            get_draws(given, &self.handle.draws)
        elif isinstance(given, Streams):
            get_streams(given, &self.handle.streams)
        else:
            get_sampler(given, &self.handle.sampler)
            self.driver = driver(given)

    @property
    def address(self):
        return <size_t>&self.handle


def raise_failure(size_t address):
    """Raise what the handle of a Sampler or a Draws has kept."""
    check(<randlab_link*>address)


def sampler_at(size_t address):
    """A Sampler for one call, which draws where the handle does."""
    return python_sampler(<randlab_sampler*>address)


def sampler_of_stream(size_t address):
    """None for a stream that Python has not seen."""
    cdef PyObject* sampler = (<StreamMemory*>(<randlab_stream*>address).memory).sampler
    return None if sampler == NULL else <object>sampler


def stream_position(size_t address):
    """The key and index of a stream, the words drawn from it, and its spare half word or None."""
    cdef PhiloxStream* memory = &(<StreamMemory*>(<randlab_stream*>address).memory).philox
    cdef Stream* stream = &memory.stream
    words = 2 * <object>memory.state.counter_low + memory.state.used - (stream.end - stream.next)
    spare = stream.spare if stream.has_spare else None
    return memory.state.key, memory.state.counter_high, words, spare


def redirect(size_t address, sampler):
    """Make a stream draw from this Sampler from now on, and keep it for as long as it lives."""
    get_sampler(sampler, <randlab_sampler*>address)
    Py_INCREF(sampler)
    (<StreamMemory*>(<randlab_stream*>address).memory).sampler = <PyObject*>sampler


def watch_threads(bint opens):
    """Begin or end a parallel loop. It tells whether two threads drew from one Sampler in it."""
    return watch(opens)
