"""One call of a univariate method: read the arguments, choose the algorithm, lock and run."""
import os
from threading import Lock, main_thread

import numpy as np

from randlab._late import late_import
from randlab._native.engines.buffered import BufferedEngine

cimport cython
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals
from cpython.float cimport PyFloat_AS_DOUBLE
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_GetPointer
from cpython.pythread cimport PyThread_get_thread_ident
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.math cimport NAN
from libc.stdint cimport int64_t
from libc.string cimport memcpy
from numpy.random cimport BitGenerator

from randlab._native.calls.allocation cimport new_array
from randlab._native.calls.arguments cimport (
    Shape, as_tuple, checked_out, clear_arguments, fits_int64, read_dtype, read_parameter,
    read_size,
)
from randlab._native.calls.broadcast cimport (
    Layout, broadcast_shape, check_conditions, holds_everywhere, lay_out,
)
from randlab._native.calls.output cimport describe_output, fill, store_values
from randlab._native.core.arrays cimport doubles_of
from randlab._native.core.atomics cimport HAS_GIL
from randlab._native.core.job cimport (
    DEGENERATE, OUT_OF_MEMORY, OUT_OF_RANGE, PAD, RAISED, RUNNING, end_job, start_job,
)
from randlab._native.core.law cimport Range, covers
from randlab._native.core.one_value cimport cursor_of
from randlab._native.core.rules cimport Limits, Shortcut, takes_shortcut
from randlab._native.core.scratch cimport give_scratch, take_scratch
from randlab._native.core.source cimport draw_uniforms
from randlab._native.sampler.guard cimport drop_guard, take_guard
from randlab._native.simd.widths cimport MOST_LANES

cdef object PLAIN_LOCK = type(Lock())
cdef object FLOAT64 = np.float64, INT64 = np.int64
# Their states hold no position, so threads that share one cannot lead it out of its memory.
cdef tuple HARMLESS_TO_SHARE = (np.random.PCG64, np.random.PCG64DXSM, np.random.SFC64)
cdef int ALWAYS_IN_USE = 1  # without the GIL, any thread may begin to draw at any moment
cdef unsigned long main_thread_id = main_thread().ident


def _become_main_thread():
    global main_thread_id
    main_thread_id = PyThread_get_thread_ident()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_become_main_thread)


cdef void poll_signals(Job* job) noexcept nogil:
    if not job.holds_lock:  # a handler could let another thread in
        return
    with gil:
        try:
            if job.owner != NULL and type((<Driver>job.owner).bit_generator.lock) is PLAIN_LOCK:
                run_handlers_unlocked(job, <Driver>job.owner)
            else:
                PyErr_CheckSignals()
        except BaseException as error:
            Py_INCREF(error)
            job.error, job.status = <void*>error, RAISED


cdef int run_handlers_unlocked(Job* job, Driver source) except -1:
    """Before NumPy 2.3 its locks are not re-entrant, so a handler that draws would hang."""
    if PyThread_get_thread_ident() != main_thread_id:  # a call of Python would run the handler
        return 0
    source.unlock()
    job.holds_lock = False
    PyErr_CheckSignals()
    source.lock()
    job.holds_lock = True
    return 0


cdef bint serves(Algorithm algorithm, Declaration law, const Arguments* arguments) except -1:
    for name, limit in algorithm.ranges.items():
        if not covers(<Range>limit, &arguments.surveys[<int>law.parameters.index(name)]):
            return False
    return algorithm.condition is None or holds_everywhere(algorithm.condition.holds, arguments)


cdef Algorithm named_algorithm(Declaration law, method, const Arguments* arguments):
    cdef Algorithm algorithm = law.named.get(method) if isinstance(method, str) else None
    if algorithm is not None and serves(algorithm, law, arguments):
        return algorithm
    usable = [None] + [name for name in law.named if serves(law.named[name], law, arguments)]
    problem = "is unknown" if algorithm is None else f"needs {algorithm.limits()}"
    raise ValueError(
        f"method {method!r} {problem}; for these parameters it must be one of "
        + ", ".join(map(repr, usable))
    )


cdef inline bint read_cell(given, const Limits* limits, Cell* cell) noexcept:
    """Whether a parameter is a plain number of the kind that the law wants."""
    if type(given) is float or type(given) is FLOAT64:
        cell.real = PyFloat_AS_DOUBLE(given)
        return not limits.integer
    if (type(given) is int or type(given) is INT64) and fits_int64(given, &cell.whole):
        if not limits.integer:
            cell.real = <double>cell.whole
        return True
    return False


cdef bint overlaps(cnp.ndarray a, cnp.ndarray b) noexcept:
    cdef char* a_start = cnp.PyArray_BYTES(a)
    cdef char* b_start = cnp.PyArray_BYTES(b)
    return a_start < b_start + cnp.PyArray_NBYTES(b) and b_start < a_start + cnp.PyArray_NBYTES(a)


cdef int shape_of_result(
    const Arguments* arguments, int type_number, size, out, Shape* shape
) except -1:
    cdef int axis
    if out is None:
        return broadcast_shape(arguments, shape) if size is None else read_size(size, shape)
    cdef cnp.ndarray array = checked_out(out, type_number, size)
    shape.ndim = cnp.PyArray_NDIM(array)
    for axis in range(shape.ndim):
        shape.dims[axis] = cnp.PyArray_DIM(array, axis)
    return 0


cdef void plain_uniforms(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    draw_uniforms(job, out, n)


cdef void ready_values(Job* job, const void* p, double* out, Py_ssize_t n) noexcept nogil:
    """The next of those in `job.table`."""
    memcpy(out, job.table, 8 * n)
    job.table += n


cdef tuple flat_parameters(Declaration law, const Arguments* arguments, tuple shape, kept):
    """Each is a number, or an array with an entry for each output that is `kept`."""
    cdef int k
    parameters = []
    for k in range(arguments.count):
        # One value alone gets the bits that it would have among others.
        is_array = arguments.arrays[k] != NULL and (<object>arguments.arrays[k]).ndim
        if arguments.p[k].mask or (is_array and max(shape) == 1):
            parameters.append(np.broadcast_to(<object>arguments.arrays[k], shape).ravel()[kept])
        elif (<Range>law.ranges[k]).integer:
            parameters.append((<const int64_t*>arguments.p[k].values)[0])
        else:
            parameters.append(arguments.p[k].values[0])
    return tuple(parameters)


@cython.final
cdef class Plan:
    """What a `Draws` keeps of a call."""


@cython.final
cdef class Planner:
    """Stands in for a Sampler. Its call draws nothing, and leaves a `plan` if a kernel serves."""
    cdef readonly Driver _driver

    def __cinit__(self):
        self._driver = Driver(None)

    @property
    def plan(self):
        return self._driver.plan if self._driver.plan.output.kernel != NULL else None


@cython.final
cdef class Driver:
    """Runs kernels on one bit generator."""

    def __cinit__(self, bit_generator):
        if bit_generator is None:
            self.plan = Plan()
            return
        self.bit_generator = bit_generator
        if isinstance(bit_generator, BufferedEngine):
            self.watched = <WatchedLock?>(<BitGenerator>bit_generator).lock
            self.bitgen = <Bitgen*>&(<BitGenerator>bit_generator)._bitgen
            self.stream = <Stream*>self.bitgen.state
            if type(self.watched) is WatchedLock:
                self.lock_users = &self.watched.users if HAS_GIL else &ALWAYS_IN_USE
        else:
            self.acquire, self.release = bit_generator.lock.acquire, bit_generator.lock.release
            self.bitgen = <Bitgen*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
            self.needs_guard = type(bit_generator) not in HARMLESS_TO_SHARE

    cdef int lock(self) except -1:
        if self.watched is not None:
            return self.watched.enter(())
        self.acquire()
        self.guard_depth += 1
        if self.needs_guard and self.guard_depth == 1:
            take_guard(&self.guard)
        return 0

    cdef int unlock(self) except -1:
        """A user's engine raises here what its source did."""
        if self.watched is not None:
            return self.watched.leave()
        self.guard_depth -= 1
        if self.needs_guard and self.guard_depth == 0:
            drop_guard(&self.guard)
        self.release()
        return 0

    cdef int begin_scalar(self, Source* source) except -1:
        """Like `begin`, for a scalar path. It tells whether it took the lock."""
        source[0] = Source(RUNNING, cursor_of(self.stream), self.bitgen)
        if self.lock_users != NULL and self.lock_users[0] == 0:
            return False
        self.lock()
        return True

    cdef int finish_scalar(self, const Source* source, bint holds_lock) except -1:
        cdef Job job
        if holds_lock:
            self.unlock()
        if source.status != RUNNING:
            job.status = DEGENERATE
            raise_failure(&job)
        return 0

    cdef int begin(self, Job* job, Py_ssize_t total, bint keeps_gil) except -1:
        """Take the engine's lock, if need be. Nothing may raise between this and `finish`."""
        job.holds_lock = not keeps_gil or self.lock_users == NULL or self.lock_users[0] > 0
        take_scratch(job)
        if job.holds_lock:
            try:
                self.lock()
            except BaseException:
                give_scratch(job)
                raise
        start_job(job, self.bitgen, self.stream, total)
        self.longest = max(self.longest, total)
        job.poll, job.owner = poll_signals, <void*>self
        return 0

    cdef int finish(self, Job* job) except -1:
        end_job(job)
        give_scratch(job)
        if job.holds_lock:
            self.unlock()
        return 0 if job.status == RUNNING else raise_failure(job)

    cdef object draw(
        self, Declaration law, size, dtype, out, method, a=None, b=None, c=None, d=None
    ):
        """a to d are the law's parameters."""
        cdef const Shortcut* shortcut = <const Shortcut*>law.shortcut
        cdef Cell first = Cell(word=0), second = Cell(word=0), third = Cell(word=0)
        if (
            size is None and dtype is None and out is None and method is None
            and shortcut != NULL and self.plan is None
            and (shortcut.rules.count < 1 or read_cell(a, &shortcut.rules.limits[0], &first))
            and (shortcut.rules.count < 2 or read_cell(b, &shortcut.rules.limits[1], &second))
            and (shortcut.rules.count < 3 or read_cell(c, &shortcut.rules.limits[2], &third))
            and takes_shortcut(shortcut, &first, &second, &third)
        ):
            return self.take_shortcut(law, first, second, third)
        return self.draw_by_kernel(law, size, dtype, out, method, a, b, c, d)

    cdef object take_shortcut(self, Declaration law, Cell a, Cell b, Cell c):
        cdef Source source
        cdef bint holds_lock = self.begin_scalar(&source)
        cdef Cell value = (<const Shortcut*>law.shortcut).path(&source, a, b, c)
        self.finish_scalar(&source, holds_lock)
        if law.discrete:
            return value.whole
        return value.real

    cdef object draw_by_kernel(self, Declaration law, size, dtype, out, method, a, b, c, d):
        cdef Arguments arguments
        cdef Job job
        clear_arguments(&arguments, len(law.ranges))
        if arguments.count > 0:
            a = read_parameter(&arguments, law, 0, a)
        if arguments.count > 1:
            b = read_parameter(&arguments, law, 1, b)
        if arguments.count > 2:
            c = read_parameter(&arguments, law, 2, c)
        if arguments.count > 3:
            d = read_parameter(&arguments, law, 3, d)
        check_conditions(law, &arguments)
        job.table, job.table_size = NULL, 0
        return self.deliver(&job, law, &arguments, None, size, dtype, out, method)

    cdef object draw_with(self, table, tuple given, Declaration law, size, dtype, out, method):
        """For parameters that are not broadcast: as the kernel's table, and as `given`."""
        cdef Arguments arguments
        cdef Job job
        clear_arguments(&arguments, 0)
        job.table, job.table_size = doubles_of(table), cnp.PyArray_SIZE(table)
        if self.plan is not None:
            self.plan.table = table
        return self.deliver(&job, law, &arguments, given, size, dtype, out, method)

    cdef object deliver(
        self, Job* job, Declaration law, Arguments* arguments, tuple given, size, dtype, out, method
    ):
        cdef Output output
        cdef Algorithm algorithm = chosen_algorithm(law, method, arguments)
        describe_output(&output, law, algorithm, read_dtype(dtype, out, law.discrete))
        if self.plan is not None:
            return self.write_down(arguments, &output)
        if algorithm.by_quantiles:
            return self.draw_quantiles(job, law, arguments, given, &output, size, out)
        if size is None and out is None and not arguments.has_array:
            return self.draw_one(job, arguments, &output)
        return self.draw_array(job, arguments, &output, size, out)

    cdef object write_down(self, const Arguments* arguments, const Output* output):
        cdef int k
        if arguments.has_array:
            raise ValueError(
                "the parameters of a Draws must be numbers, not arrays: make one Draws for each law"
            )
        self.plan.arguments, self.plan.output = arguments[0], output[0]
        for k in range(arguments.count):
            self.plan.arguments.p[k].values = &self.plan.arguments.scalars[k][0]
        return 0

    cdef object draw_one(self, Job* job, const Arguments* arguments, const Output* output):
        cdef double values[MOST_LANES + PAD]
        cdef int64_t stored
        if arguments.has_nan:
            return NAN
        self.begin(job, 1, not output.slow)
        if output.slow:
            with nogil:
                output.kernel(job, arguments.p, values, 1)
        else:
            output.kernel(job, arguments.p, values, 1)
        if not output.as_written:
            store_values(job, output, arguments.p, values, <char*>&stored, 1)
        self.finish(job)
        if output.type_number == cnp.NPY_FLOAT64:
            return values[0]
        if output.type_number == cnp.NPY_FLOAT32:
            return (<float*>values)[0] if output.as_written else (<float*>&stored)[0]
        if output.type_number == cnp.NPY_BOOL:
            return (<int64_t*>values)[0] != 0
        return (<int64_t*>values)[0]

    cdef object draw_array(self, Job* job, Arguments* arguments, Output* output, size, out):
        cdef Shape shape
        cdef Layout layout
        cdef int k
        shape_of_result(arguments, output.type_number, size, out, &shape)
        cdef cnp.ndarray result = new_array(&shape, output.type_number) if out is None else out
        for k in range(arguments.count if out is not None else 0):
            if arguments.p[k].mask and overlaps(<cnp.ndarray>arguments.arrays[k], result):
                copy = (<object>arguments.arrays[k]).copy()
                arguments.arrays[k] = <PyObject*>copy
                arguments.p[k].values = doubles_of(copy)
                return self.draw_array(job, arguments, output, size, out)
        lay_out(arguments, &shape, not cnp.PyArray_IS_C_CONTIGUOUS(result), &layout)
        output.data = cnp.PyArray_BYTES(result)
        cdef bint slow = output.slow or layout.total >= WORTH_RELEASING_GIL
        self.begin(job, layout.total, not slow)
        if slow:
            with nogil:
                fill(job, arguments, &layout, output)
        else:
            fill(job, arguments, &layout, output)
        self.finish(job)
        return result

    cdef object draw_quantiles(
        self, Job* job, Declaration law, Arguments* arguments, tuple given, Output* output, size,
        out,
    ):
        """Draw a uniform for each value, in C order, and then replace them all at once."""
        cdef Shape shape
        cdef Output of_uniforms = output[0]
        cdef bint is_scalar = size is None and out is None and not arguments.has_array
        shape_of_result(arguments, output.type_number, size, out, &shape)
        size = as_tuple(&shape)
        of_uniforms.kernel, of_uniforms.as_written = plain_uniforms, True
        of_uniforms.type_number, of_uniforms.itemsize = cnp.NPY_FLOAT64, 8
        values = self.draw_array(job, arguments, &of_uniforms, size, None).ravel()
        kept = ~np.isnan(values) if arguments.has_nan else slice(None)
        values = values[kept]
        if len(values):
            given = given or flat_parameters(law, arguments, size, kept)
            values = late_import("randlab._inversion").quantiles(law.name, given, values)
        elif law.discrete:
            values = values.view(np.int64)
        if output.as_written and not (is_scalar or arguments.has_nan) and out is None:
            return values.reshape(size)
        values = np.ascontiguousarray(values)
        job.table, output.kernel = doubles_of(values), ready_values
        if is_scalar:
            return self.draw_one(job, arguments, output)
        if out is None or cnp.PyArray_IS_C_CONTIGUOUS(out):
            return self.draw_array(job, arguments, output, size, out)
        np.copyto(out, self.draw_array(job, arguments, output, size, None))
        return out


cdef int raise_failure(Job* job) except -1:
    if job.status == RAISED:
        error = <object>job.error
        Py_DECREF(error)
        raise error
    if job.status == OUT_OF_MEMORY:
        raise MemoryError
    if job.status == OUT_OF_RANGE:
        raise OverflowError("a value does not fit the dtype; ask for a wider one")
    raise RuntimeError("the bit generator is degenerate: a rejection loop does not end on it")
