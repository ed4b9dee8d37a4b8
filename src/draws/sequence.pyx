"""The Draws: one law, set up once, as an endless sequence of values."""
from copy import deepcopy

import numpy as np

from randlab._native.docstrings import in_stub
from randlab._native.engines.feed import Feed
from randlab._numba import register_if_loaded

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from libc.stdint cimport int64_t
from libc.stdlib cimport malloc
from libc.string cimport memcpy

from randlab._native.calls.allocation cimport new_array
from randlab._native.calls.arguments cimport Shape, as_tuple, read_size
from randlab._native.calls.broadcast cimport Layout
from randlab._native.calls.output cimport fill
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.job cimport (
    CHUNK, MOST_SPARES, RUNNING, borrow, end_job, made_progress, start_job,
)
from randlab._native.core.scratch cimport give_scratch, take_scratch
from randlab._native.draws.block cimport (
    close_block, lock_block, open_block, put_back, take_many, take_one, unlock_block,
)
from randlab._native.sampler.driver cimport driver, poll_signals, raise_failure

cdef extern from "Python.h":
    """
    static void allow_vectorcall(PyObject *type, Py_ssize_t offset) {
        ((PyTypeObject *)type)->tp_vectorcall_offset = offset;
        ((PyTypeObject *)type)->tp_flags |= Py_TPFLAGS_HAVE_VECTORCALL;
    }
    #define dict_of(type) Py_NewRef(((PyTypeObject *)(type))->tp_dict)
    """
    dict dict_of(object kind)
    void allow_vectorcall(object kind, Py_ssize_t offset)
    Py_ssize_t PyVectorcall_NARGS(size_t count)

cdef enum:
    # These shape every sequence. Kernels build tables by the length of a call, so a Draws tells
    # them LOOK_AHEAD times the start of its stage: tables come late, and grow.
    SECOND_STAGE = 1 << 8
    THIRD_STAGE = 1 << 12
    LAST_STAGE = 1 << 16
    LOOK_AHEAD = 16
    CELLS_PER_SAMPLE = 1 << 13  # enough to hide a call of Python, and within a second-level cache

    VALUES_PER_POLL = 1 << 18  # about a millisecond's worth
    VALUES_PER_SIGNAL_CHECK = 1 << 16  # the same, for an iterator
    WORTH_RELEASING = 1 << 13  # values; the GIL is then gone for longer than it takes to get back

cdef object recipes


def use_recipes(module):
    """A Sampler makes a Draws, which needs a Sampler in turn. randlab.draws knows both."""
    global recipes
    recipes = module


def draws_of_method(sampler, name, arguments, keywords):
    return Draws(recipes.MethodCall.of(name, arguments, keywords), sampler)


cdef Py_ssize_t assumed_total(uint64_t made) noexcept nogil:
    if made < THIRD_STAGE:
        return LOOK_AHEAD * (1 if made < SECOND_STAGE else SECOND_STAGE)
    return LOOK_AHEAD * (THIRD_STAGE if made < LAST_STAGE else LAST_STAGE)


cdef void run_plan(Maker* maker, Py_ssize_t itemsize, char* out, Py_ssize_t n) noexcept nogil:
    cdef Job* job = &maker.job
    cdef Output output = maker.output[0]
    cdef Layout layout
    cdef int64_t* indices
    cdef Py_ssize_t i
    if maker.items != NULL:
        indices = <int64_t*>borrow(job, n)
        output.kernel(job, maker.arguments.p, <double*>indices, n)
        for i in range(n if job.status == RUNNING else 0):
            if itemsize == 8:
                memcpy(out + 8 * i, maker.items + 8 * indices[i], 8)
            else:
                memcpy(out + itemsize * i, maker.items + itemsize * indices[i], itemsize)
    elif output.as_written and not maker.arguments.has_nan:
        output.kernel(job, maker.arguments.p, <double*>out, n)
    else:
        output.data, layout.total = out, n
        fill(job, maker.arguments, &layout, &output)
    made_progress(job)


cdef int make_by_kernel(Block* block, char* out, Py_ssize_t n) except -1 nogil:
    cdef Maker* maker = <Maker*>block.maker
    cdef Job* job = &maker.job
    if job.total != assumed_total(block.limit):
        end_job(job)
        job.total = assumed_total(block.limit)
    take_scratch(job)
    try:
        if maker.is_private and not maker.output.slow:
            run_plan(maker, block.itemsize, out, n)
        else:
            with gil:
                run_with_lock(<Draws>maker.draws, out, n)
    finally:
        give_scratch(job)
    if job.status != RUNNING:
        with gil:
            try:
                raise_failure(job)
            finally:
                end_job(job)
                open_job(<Draws>maker.draws)
    return 0


cdef int run_with_lock(Draws draws, char* out, Py_ssize_t n) except -1:
    """The lock of a user's engine reports its failures. A slow kernel gives up the GIL."""
    with draws.driver.bit_generator.lock:
        with nogil:
            run_plan(&draws.maker, draws.block.itemsize, out, n)
    return 0


cdef void open_job(Draws draws) noexcept:
    cdef Job* job = &draws.maker.job
    start_job(job, draws.driver.bitgen, draws.driver.stream, assumed_total(0))
    job.lasting = True
    if draws.plan.output.slow:  # one batch may take seconds
        job.poll, job.holds_lock, job.owner = poll_signals, True, NULL
    if draws.plan.table is not None:
        job.table, job.table_size = doubles_of(draws.plan.table), draws.plan.table.size


cdef int make_by_sample(Block* block, char* out, Py_ssize_t n) except -1 nogil:
    with gil:
        return (<Draws>(<Maker*>block.maker).draws).call_sample(out, n)


cdef object vectorcall(Draws draws, PyObject** given, size_t count, PyObject* names):
    cdef Py_ssize_t i, positional = PyVectorcall_NARGS(count)
    if names == NULL and positional == 0:
        return draws.one()
    if names == NULL and positional == 1:
        return draws.one() if <object>given[0] is None else draws.many(<object>given[0], None)
    keywords = {}
    for i, name in enumerate(() if names == NULL else <tuple>names):
        keywords[name] = <object>given[positional + i]
    return type(draws).__call__(draws, *[<object>given[i] for i in range(positional)], **keywords)


cdef cnp.ndarray view_of(const char* data, Py_ssize_t n, cnp.dtype dtype, tuple shape):
    cdef cnp.npy_intp length = n * dtype.itemsize * np.prod(shape, dtype=np.intp)
    memory = cnp.PyArray_SimpleNewFromData(1, &length, cnp.NPY_UINT8, <void*>data)
    return np.ndarray((n, *shape), dtype, memory)


@cython.final
cdef class Draws:
    # Its docstring stands in the stub.

    def __cinit__(self, source, rng=None, description=None, *, _stored=None):
        self.vectorcall = vectorcall
        self.prepare(source, description)
        self.attach(recipes.child_of(rng) if _stored is None else rng)
        if _stored is not None:
            made, pending, spares = _stored
            restore(self, made, pending, spares)

    cdef int prepare(self, source, description) except -1:
        cdef Py_ssize_t longest = CHUNK
        self.source, self.description = source, description
        self.plan, self.sample, items = recipes.set_up(source)
        if self.plan is None:
            empty = recipes.empty_sample(self.sample)
            self.dtype, self.shape = empty.dtype, empty.shape[1:]
            cells = int(np.prod(self.shape))
            longest = 1 << max(CELLS_PER_SAMPLE // max(cells, 1), 1).bit_length() - 1
            if self.dtype.hasobject:
                self.labels = {}
        elif items is None:
            self.dtype, self.shape = cnp.PyArray_DescrFromType(self.plan.output.type_number), ()
            cells = 1
        else:
            self.dtype, self.shape, cells = items.dtype, items.shape[1:], 1
            if self.dtype.kind in b"biufc" and self.dtype.isnative and not self.shape:
                self.items = np.ascontiguousarray(items)
            else:
                self.labels = items
                if self.dtype.kind in b"OSU" and not self.shape:
                    self.plain_labels = items.tolist()
        is_number = not self.shape and self.labels is None and self.dtype.kind in b"biufc"
        self.block.type_number = self.dtype.type_num if is_number else -1
        return open_block(
            &self.block, cells * self.dtype.itemsize if self.labels is None else 8, longest
        )

    cdef int attach(self, sampler) except -1:
        self.sampler, self.driver = sampler, driver(sampler)
        self.block.maker, self.maker.draws = &self.maker, <PyObject*>self
        if self.plan is None:
            self.block.make = make_by_sample
            return 0
        self.block.make = make_by_kernel
        self.maker.arguments, self.maker.output = &self.plan.arguments, &self.plan.output
        self.maker.items = NULL if self.items is None else cnp.PyArray_BYTES(self.items)
        self.maker.is_private = not isinstance(sampler.bit_generator.lock, Feed)
        open_job(self)
        return 0

    def __dealloc__(self):
        end_job(&self.maker.job)
        close_block(&self.block)

    cdef int call_sample(self, char* out, Py_ssize_t n) except -1:
        values = np.asarray(self.sample(n, self.sampler))
        if values.shape != (n, *self.shape) or not np.can_cast(values.dtype, self.dtype):
            raise ValueError(
                f"source must return {self.dtype} of the shape {(n, *self.shape)}, as it did for "
                f"size 0, not {values.dtype} of the shape {values.shape}"
            )
        if self.labels is None:
            values = np.ascontiguousarray(values, self.dtype)
            memcpy(out, cnp.PyArray_DATA(values), n * self.block.itemsize)
            return 0
        memcpy(out, cnp.PyArray_DATA(self.label(values, self.block.limit)), 8 * n)
        return 0

    cdef object label(self, values, uint64_t first):
        """Keep objects under their places in the sequence, each until one reader takes it."""
        values = np.array(values, self.dtype)
        self.labels.update(enumerate(values if self.shape else values.tolist(), first))
        return np.arange(first, first + len(values), dtype=np.int64)

    cdef object one(self):
        cdef double real
        cdef float single
        cdef int64_t whole
        if self.block.type_number == cnp.NPY_FLOAT64:
            take_one(&self.block, &real, 8)
            return real
        if self.block.type_number == cnp.NPY_INT64:
            take_one(&self.block, &whole, 8)
            return whole
        if self.block.type_number == cnp.NPY_FLOAT32:
            take_one(&self.block, &single, 4)
            return single
        if self.labels is not None:
            take_one(&self.block, &whole, 8)
            if self.plan is None:
                return self.labels.pop(whole)
            if self.plain_labels is not None:
                return self.plain_labels[whole]
            if self.shape:
                return self.labels[whole].copy()
            return self.labels.item(whole) if self.dtype.kind in b"OSU" else self.labels[whole]
        cdef cnp.ndarray value = np.empty(self.shape, self.dtype)
        take_one(&self.block, cnp.PyArray_DATA(value), self.block.itemsize)
        if self.shape:
            return value
        return value[()] if self.dtype.kind in b"mMV" else value.item()

    cdef object many(self, size, out):
        cdef Shape shape
        cdef cnp.ndarray result
        if out is None:
            read_size(size, &shape)
            if self.block.type_number >= 0:
                result = new_array(&shape, self.block.type_number)
                self.pour(result, cnp.PyArray_SIZE(result))
                return result
            lengths = as_tuple(&shape)
        else:
            lengths = recipes.size_of_out(out, size, self.dtype, self.shape)
        cdef Py_ssize_t i, n = np.prod(lengths, dtype=object) if len(lengths) != 1 else lengths[0]
        if self.labels is None:
            is_direct = out is not None and cnp.PyArray_ISCARRAY(out)
            result = out if is_direct else np.empty(lengths + self.shape, self.dtype)
            self.pour(result, n)
        elif self.plan is not None:
            indices = np.empty(n, np.int64)
            self.pour(indices, n)
            result = self.labels.take(indices, 0).reshape(lengths + self.shape)
        else:
            result = np.empty((n, *self.shape), self.dtype)
            for i in range(n):
                result[i] = self.one()
            result = result.reshape(lengths + self.shape)
        if out is None:
            return result
        if result is not out:
            out[...] = result
        return out

    cdef int pour(self, cnp.ndarray array, Py_ssize_t n) except -1:
        cdef char* out = cnp.PyArray_BYTES(array)
        cdef Py_ssize_t count
        if n < WORTH_RELEASING:
            return take_many(&self.block, out, n)
        while n > 0:
            count = min(n, VALUES_PER_POLL)
            with nogil:
                take_many(&self.block, out, count)
            out += count * self.block.itemsize
            n -= count
            PyErr_CheckSignals()
        return 0

    def __call__(self, size=None, *, out=None):
        """The next value, or an array of the next values, in C order.

        Parameters
        ----------
        size : int or tuple of int, optional
            The shape of the array. A multivariate law adds an axis.
        out : ndarray, optional
            An array of this `dtype` to fill and return.
        """
        return self.one() if size is None and out is None else self.many(size, out)

    def __iter__(self):
        return self

    def __next__(self):
        if self.block.position % VALUES_PER_SIGNAL_CHECK == 0:  # list(draws) never ends otherwise
            PyErr_CheckSignals()
        return self.one()

    @property
    def __class__(self):
        register_if_loaded()
        return Draws

    def __contains__(self, value):
        raise TypeError("a Draws never ends, so it cannot be searched")

    def __repr__(self):
        return f"<Draws of {self.description or repr(self.source)}, {self.block.position} taken>"

    def __reduce__(self):
        cdef Block* block = &self.block
        cdef Job* job = &self.maker.job
        lock_block(block)
        try:
            objects = self.labels.copy() if isinstance(self.labels, dict) else None
            position, made = block.position, block.limit
            cells = (self.dtype, self.shape) if self.labels is None else (np.dtype(np.int64), ())
            pending = view_of(
                block.cells + (<uint64_t>position & block.mask) * block.itemsize, made - position,
                cells[0], cells[1],
            ).copy()
            if objects is not None:
                numbers, pending = pending, np.empty((len(pending), *self.shape), self.dtype)
                for i, number in enumerate(numbers.tolist()):
                    pending[i] = objects[number]
            spares = [job.spares[i] for i in range(job.spare_count)]
            engine = deepcopy(self.sampler.bit_generator)
        finally:
            unlock_block(block)
        return recipes.stored(self.source, self.description, engine, made, pending, spares)


cdef restore(Draws draws, uint64_t made, pending, spares):
    """Bring a new Draws to the point at which another was stored."""
    cdef Job* job = &draws.maker.job
    cdef Py_ssize_t i, n = len(pending)
    if draws.labels is None:
        pending = np.ascontiguousarray(pending, draws.dtype).reshape(n, *draws.shape)
    elif draws.plan is None:
        pending = draws.label(pending, made - n)
    else:
        pending = np.arange(len(draws.labels), dtype=np.int64)[pending].reshape(n)
    put_back(&draws.block, made, cnp.PyArray_BYTES(pending), n)
    if len(spares) > MOST_SPARES:
        raise ValueError(f"a Draws holds at most {MOST_SPARES} spare values, not {len(spares)}")
    job.total = assumed_total(max(made, 1) - 1)
    if spares:
        job.spares = <double*>malloc(8 * MOST_SPARES)
        if job.spares == NULL:
            raise MemoryError
        for i, spare in enumerate(spares):
            job.spares[i] = spare
        job.spare_count = len(spares)


# Python code cannot set the docstring of a compiled type.
dict_of(Draws)["__doc__"] = in_stub(Draws).get("Draws")
# Cython cannot declare that a class's instances take the quick calling convention.
allow_vectorcall(Draws, <char*>&(<Draws><PyObject*>Draws).vectorcall - <char*><PyObject*>Draws)
