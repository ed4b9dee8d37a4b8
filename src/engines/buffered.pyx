"""The compiled half of every engine: NumPy's `bitgen_t`, served from a block of outputs."""
import numpy as np

cimport numpy as cnp
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.pycapsule cimport PyCapsule_New
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy, memset
from numpy.random.bit_generator cimport BitGenerator, SeedSequence

cimport randlab._native.engines.stream as streams
from randlab._native.engines.capsules cimport fill_in
from randlab._native.engines.readers cimport NextHalf, NextWord, choose_readers
from randlab._native.engines.recurrences cimport convert
from randlab._native.engines.stream cimport SLACK, Fill, Format, Reciprocal, Stream

from randlab._native.engines.locks import WatchedLock

cdef dict CONVERSIONS = {
    "scaled": streams.SCALED,
    "divided": streams.DIVIDED,
    "paired": streams.PAIRED,
    "floating": streams.FLOATING,
}
cdef uint64_t IDLE_BLOCK[1]
# The hashes by which a SeedSequence fills its pool and expands it (O'Neill 2015). NumPy promises
# never to change their values.
cdef uint32_t FIRST_KEY_SALT = 0x43B0D7E5U, KEY_SALT_MULTIPLIER = 0x931E8875U
cdef uint32_t POOL_WEIGHT = 0xCA01F9DDU, KEY_WEIGHT = 0x4973F715U
cdef uint32_t FIRST_SALT = 0x8B51F9DDU, SALT_MULTIPLIER = 0x58F38DEDU


cdef inline uint32_t hashed(uint32_t x, uint32_t* salt, uint32_t multiplier) noexcept:
    x ^= salt[0]
    salt[0] *= multiplier
    x *= salt[0]
    return x ^ x >> 16


def next_salt(SeedSequence parent not None):
    """For `descendant`. The parent has a spawn key."""
    hashes = parent.pool_size * len(parent.get_assembled_entropy())
    return FIRST_KEY_SALT * pow(<object>KEY_SALT_MULTIPLIER, hashes, 2**32) % 2**32


def descendant(SeedSequence parent not None, uint32_t salt, tuple numbers):
    """The sequence whose spawn key goes on with these numbers. NumPy would hash all of it again."""
    cdef SeedSequence child = SeedSequence.__new__(SeedSequence)
    child.entropy, child.spawn_key = parent.entropy, parent.spawn_key + numbers
    child.pool_size, child.pool = parent.pool_size, cnp.PyArray_Copy(parent.pool)
    cdef uint32_t* pool = <uint32_t*>data(child.pool)
    cdef Py_ssize_t i, shift
    cdef uint32_t word
    for number in numbers:
        for shift in range(0, max(number.bit_length(), 1), 32):
            word = number >> shift & 0xFFFFFFFF
            for i in range(parent.pool_size):
                pool[i] *= POOL_WEIGHT
                pool[i] -= KEY_WEIGHT * hashed(word, &salt, KEY_SALT_MULTIPLIER)
                pool[i] ^= pool[i] >> 16
    return child


def seed_halves(seed_sequence, cnp.npy_intp count):
    """`generate_state(count, np.uint32)`, which in NumPy takes a third of the time of seeding."""
    if type(seed_sequence) is not SeedSequence:
        return seed_sequence.generate_state(count, np.uint32)
    pool = cnp.PyArray_FROMANY(seed_sequence.pool, cnp.NPY_UINT32, 1, 1, cnp.NPY_ARRAY_CARRAY)
    halves = cnp.PyArray_EMPTY(1, &count, cnp.NPY_UINT32, False)
    cdef uint32_t x, salt = FIRST_SALT
    cdef Py_ssize_t i, pool_size = len(pool)
    for i in range(count):
        x = (<uint32_t*>data(pool))[i % pool_size]
        (<uint32_t*>data(halves))[i] = hashed(x, &salt, SALT_MULTIPLIER)
    return halves


cdef cnp.ndarray word_array(words):
    """A contiguous copy."""
    return cnp.PyArray_FROMANY(
        words, cnp.NPY_UINT64, 1, 1, cnp.NPY_ARRAY_CARRAY | cnp.NPY_ARRAY_ENSURECOPY
    )


cdef inline uint64_t* data(array) noexcept:
    return <uint64_t*>cnp.PyArray_DATA(<cnp.ndarray>array)


cdef inline uint64_t* aligned(uint64_t* address) noexcept:
    """The start of the next cache line, at most 7 words on."""
    return <uint64_t*>((<size_t>address + 63) & ~<size_t>63)


cdef class Stepper:
    """A compiled recurrence, with its constants and the format of its outputs.

    `uniforms` is a second fill, which takes the same steps and writes uniforms. An engine computes
    at least `block_size` outputs at a time: the default hides the cost of a refill, and keeps
    seeding and `state` cheap. With 1 it computes only the outputs that are drawn.
    """
    cdef Fill fill
    cdef Fill fill_uniforms
    cdef Format format
    cdef uint64_t* constants
    cdef object storage
    cdef Py_ssize_t block_size

    def __cinit__(self, fill, constants, output=None, *, uniforms=None, Py_ssize_t block_size=256):
        self.block_size = block_size
        self.fill = fill_in(fill)
        if uniforms is not None:
            self.fill_uniforms = fill_in(uniforms)
        constants = word_array(constants)
        self.storage = np.empty(len(constants) + 7, np.uint64)
        self.constants = aligned(data(self.storage))
        memcpy(self.constants, data(constants), 8 * len(constants))
        if output is not None:
            high, middle, low = output.reciprocal
            self.format = Format(
                conversion=CONVERSIONS[output.conversion],
                shift=output.shift,
                scale=output.scale,
                lowest=output.lowest,
                highest=output.highest,
                reciprocal=Reciprocal(high, middle, low),
                bits=output.bits,
                width=output.width,
                halved=output.halved,
            )

    @property
    def keeps_spare(self):
        """Whether one output serves two 32-bit integers."""
        return self.format.bits == 64

    def run(self, words, Py_ssize_t n):
        """The state n >= 1 steps after `words`, and the n outputs."""
        cdef cnp.npy_intp room = n + SLACK
        outputs = cnp.PyArray_EMPTY(1, &room, cnp.NPY_UINT64, False)
        words = word_array(words)
        self.fill(self.constants, data(words), data(outputs), n)
        return words, outputs[:n]


cdef void fill_zeros(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    memset(out, 0, 8 * n)


cdef class BufferedEngine(BitGenerator):
    cdef Stream stream
    cdef Stepper stepper
    cdef uint64_t* memory

    # BitGenerator.__init__ is never called: it clears the state pointer, which Generators share.
    def __cinit__(self):
        self._bitgen.state = &self.stream
        self._bitgen.next_uint64 = streams.next_uint64
        self._bitgen.next_uint32 = streams.next_uint32
        self._bitgen.next_double = streams.next_double
        self._bitgen.next_raw = streams.next_raw
        self.stream.convert = convert
        self.stream.convert_and_read = streams.convert_and_read
        # Until _start there is no lock and no capsule, but ctypes and CFFI reach these pointers.
        self.stream.fill = fill_zeros
        self.stream.block = self.stream.words = self.stream.anchor = IDLE_BLOCK
        self.stream.block_size = self.stream.uniform_cost = 1
        self.stream.format.conversion = streams.FLOATING
        self.stream.format.bits = 64

    def __dealloc__(self):
        PyMem_Free(self.memory)

    def _start(self, Stepper stepper not None, words, spare, seed_sequence):
        """Replace the recurrence, the state and the seed sequence. All are trusted to be valid."""
        words = word_array(words)
        if self.lock is not None:
            with self.lock:
                self.replace(stepper, words, spare, seed_sequence)
        else:
            self.replace(stepper, words, spare, seed_sequence)
            self.lock = WatchedLock()
            self.capsule = PyCapsule_New(&self._bitgen, "BitGenerator", NULL)

    cdef int replace(self, Stepper stepper, words, spare, seed_sequence) except -1:
        cdef uint32_t spare_half = spare or 0
        cdef Py_ssize_t state_size = len(words), block_size = stepper.block_size
        if block_size > 1:  # a refill copies the state
            block_size = max(block_size, (2 * state_size + 7) & ~7)
        cdef Py_ssize_t room = block_size + SLACK
        cdef uint64_t* memory = self.memory
        cdef Stream* stream = &self.stream
        # Memory that fits is kept, since compiled code on another thread may be reading it.
        if memory == NULL or stream.block_size != block_size or stream.state_size != state_size:
            memory = <uint64_t*>PyMem_Calloc(2 * (room + state_size + SLACK), 8)
            if memory == NULL:
                raise MemoryError
            PyMem_Free(self.memory)
            self.memory = memory
        stream.fill = stepper.fill
        stream.fill_uniforms = stepper.fill_uniforms
        stream.format = stepper.format
        stream.constants = stepper.constants
        stream.state_size = state_size
        streams.use_block(stream, aligned(memory), block_size)
        choose_readers(
            stream, <NextHalf*>&self._bitgen.next_uint32, <NextWord*>&self._bitgen.next_uint64
        )
        stream.words = stream.block + 2 * room
        stream.anchor = stream.words + state_size
        memcpy(stream.words, data(words), 8 * state_size)
        stream.has_spare = spare is not None
        stream.spare = spare_half
        self.stepper = stepper
        self._seed_seq = seed_sequence
        return 0

    def _snapshot(self):
        """The state as if nothing had been computed ahead, and the spare half word or None."""
        cdef Stream* stream = &self.stream
        cdef cnp.npy_intp size = stream.state_size, used = stream.next - stream.block
        words = cnp.PyArray_EMPTY(1, &size, cnp.NPY_UINT64, False)
        if stream.next >= stream.end:
            memcpy(data(words), stream.words, 8 * size)
        else:
            memcpy(data(words), stream.anchor, 8 * size)
            if used:  # a fork can catch a refill before its first draw
                words, _ = self.stepper.run(words, used)
        return words, (stream.spare if stream.has_spare else None)
