"""Outputs that come from the user's code, which may fail."""
import numpy as np

cimport numpy as cnp
from cpython.object cimport PyObject
from libc.stdint cimport uint32_t, uint64_t
from libc.string cimport memcpy
from numpy.random cimport BitGenerator

from randlab._native.engines.stand_in cimport stand_in_uniform, stand_in_word
from randlab._native.engines.capsules cimport capsule_of
from randlab._native.engines.locks cimport WatchedLock
from randlab._native.engines.stream cimport TWO_TO_53, Format, Stream

cdef extern from "Python.h":
    void PyErr_SetObject(object kind, object error)
    void PyErr_WriteUnraisable(PyObject* where)

ctypedef uint32_t (*HalfFunction)(void*) noexcept nogil
ctypedef uint64_t (*WordFunction)(void*) noexcept nogil
ctypedef double (*DoubleFunction)(void*) noexcept nogil

# A caller that takes no lock hears of the failure again after this many, in case it never ends.
cdef Py_ssize_t STAND_INS_PER_REPORT = 1 << 20


cdef class Feed(WatchedLock):
    """The outputs of a source, and the lock of the engine that they feed.

    NumPy's loops cannot be interrupted. So after a failure they run on stand-in outputs, and the
    exception is raised when the lock is released, before any caller sees a result.

    `read_block()` returns a contiguous array of words that is not empty. `refuse(word)` raises.
    """
    cdef object read_block, refuse, engine, error
    cdef Stream* stream
    cdef Format format
    cdef bint in_source, failed
    cdef cnp.ndarray block
    cdef const uint64_t* next
    cdef Py_ssize_t left
    cdef void* function
    cdef void* context
    cdef int result_size
    cdef bint uniforms
    cdef int bits
    cdef uint64_t stand_in_state
    cdef Py_ssize_t stand_ins_left

    def __cinit__(self, read_block, refuse, bint uniforms, int bits):
        self.read_block, self.refuse = read_block, refuse
        self.uniforms, self.bits = uniforms, bits
        self.block = np.empty(0, np.uint64)

    @property
    def words(self):
        """The state that the fill `FEED` expects."""
        return [<size_t><void*>self]

    def attach(self, BitGenerator engine not None):
        """Become the lock of a started engine."""
        self.engine, self.stream = engine, <Stream*>engine._bitgen.state
        self.format = self.stream.format
        engine.lock = self

    def use_function(self, size_t function, size_t context, int result_size):
        """Call a C function for each output, in place of reading blocks."""
        self.function, self.context = <void*>function, <void*>context
        self.result_size = result_size

    @property
    def unread(self):
        """The rest of the last block."""
        return self.block[len(self.block) - self.left:].copy()

    @unread.setter
    def unread(self, cnp.ndarray block not None):
        self.block, self.next, self.left = block, <uint64_t*>cnp.PyArray_DATA(block), len(block)

    cdef bint enter(self, tuple options) except -1:
        if not WatchedLock.enter(self, options):
            return False
        if self.in_source:
            WatchedLock.leave(self)
            raise RuntimeError("a source must not use the engine that it feeds")
        return True

    cdef int leave(self) except -1:
        error = self.recover() if self.failed and self.depth == 1 else None
        WatchedLock.leave(self)
        if error is not None:
            raise error
        return 0

    def _at_fork_reinit(self):
        self.renew()
        self.in_source = False
        self.recover()

    cdef object recover(self):
        """Go back from the stand-in to the source, and return the source's exception."""
        error, self.error = self.error, None
        if self.failed:
            self.failed = self.stream.has_spare = False
            self.stand_ins_left = 0
            self.stream.format = self.format
        return error

    cdef void replenish(self, uint64_t refused) noexcept:
        if not self.failed:
            self.in_source = True
            try:
                self.unread = self.refuse(refused) if self.function else self.read_block()
                return
            except BaseException as error:
                self.error, self.failed = error, True
            finally:
                self.in_source = False
        if self.depth == 0:  # a caller that takes no lock, such as Numba
            PyErr_SetObject(type(self.error), self.error)
            PyErr_WriteUnraisable(<PyObject*>self.engine)
        self.stand_ins_left = STAND_INS_PER_REPORT
        if not self.uniforms:  # a loop may need finer uniforms than the source's to end
            self.stream.format.width, self.stream.format.shift = 64, 11
            self.stream.format.scale = 1.0 / TWO_TO_53

    cdef bint call(self, uint64_t* out) noexcept nogil:
        """Write the function's next result, and tell whether it is in range."""
        cdef double uniform
        if self.uniforms:
            uniform = (<DoubleFunction>self.function)(self.context)
            memcpy(out, &uniform, 8)
            return 0 <= uniform < 1
        if self.result_size == 4:
            out[0] = (<HalfFunction>self.function)(self.context)
        else:
            out[0] = (<WordFunction>self.function)(self.context)
        return out[0] >> (self.bits - 1) <= 1

    cdef void stand_in(self, uint64_t* out) noexcept nogil:
        cdef double uniform
        self.stand_ins_left -= 1
        if self.uniforms:
            uniform = stand_in_uniform(&self.stand_in_state)
            memcpy(out, &uniform, 8)
        else:
            out[0] = stand_in_word(&self.stand_in_state)

    cdef void fill(self, uint64_t* out, Py_ssize_t n) noexcept nogil:
        cdef Py_ssize_t count
        while n > 0:
            count = 1
            if self.left:
                count = min(n, self.left)
                memcpy(out, self.next, 8 * count)
                self.next += count
                self.left -= count
            elif self.stand_ins_left:
                self.stand_in(out)
            elif self.failed or self.function == NULL or not self.call(out):
                count = 0
                with gil:
                    self.replenish(out[0])
            out += count
            n -= count


cdef void feed(
    const uint64_t* constants, uint64_t* words, uint64_t* out, Py_ssize_t n
) noexcept nogil:
    (<Feed><void*><size_t>words[0]).fill(out, n)


FEED = capsule_of(feed)
