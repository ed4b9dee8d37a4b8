# One call of a univariate method: read the arguments, choose the algorithm, lock and run.

cdef enum:
    WORTH_RELEASING_GIL = 1024  # values


cdef void poll_signals(Job* job) noexcept nogil:
    if not job.holds_lock:  # a handler could let another thread in
        return
    with gil:
        try:
            PyErr_CheckSignals()
        except BaseException as error:
            Py_INCREF(error)
            job.error, job.status = <void*>error, RAISED


cdef bint serves(Algorithm algorithm, Law law, const Arguments* arguments) except -1:
    for name, limit in algorithm.ranges.items():
        if not (<Range>limit).covers(&arguments.surveys[<int>law.parameters.index(name)]):
            return False
    return algorithm.condition is None or holds_everywhere(algorithm.condition.holds, arguments)


cdef Algorithm named_algorithm(Law law, method, const Arguments* arguments):
    cdef Algorithm algorithm = law.named.get(method) if isinstance(method, str) else None
    if algorithm is not None and serves(algorithm, law, arguments):
        return algorithm
    usable = [None] + [name for name in law.named if serves(law.named[name], law, arguments)]
    problem = "is unknown" if algorithm is None else f"needs {algorithm.limits()}"
    raise ValueError(
        f"method {method!r} {problem}; for these parameters it must be one of "
        + ", ".join(map(repr, usable))
    )


cdef bint overlaps(cnp.ndarray a, cnp.ndarray b) noexcept:
    cdef char* a_start = cnp.PyArray_BYTES(a)
    cdef char* b_start = cnp.PyArray_BYTES(b)
    return a_start < b_start + cnp.PyArray_NBYTES(b) and b_start < a_start + cnp.PyArray_NBYTES(a)


@cython.final
cdef class Driver:
    cdef object bit_generator, acquire, release
    cdef Bitgen* bitgen
    cdef Stream* stream
    cdef const int* lock_users  # NULL if the lock does not tell

    def __cinit__(self, bit_generator):
        self.bit_generator = bit_generator
        self.acquire, self.release = bit_generator.lock.acquire, bit_generator.lock.release
        self.bitgen = <Bitgen*>PyCapsule_GetPointer(bit_generator.capsule, "BitGenerator")
        if isinstance(bit_generator, BufferedEngine):
            self.stream = <Stream*>self.bitgen.state
        if type(bit_generator.lock) is WatchedLock:
            self.lock_users = <int*><size_t>bit_generator.lock.users_address

    cdef inline int begin(self, Job* job, Py_ssize_t total, bint keeps_gil=False) except -1:
        """Take the engine's lock, if need be. Nothing may raise between this and `finish`."""
        job.holds_lock = not keeps_gil or self.lock_users == NULL or self.lock_users[0] > 0
        if job.holds_lock:
            self.acquire()
        job.bitgen, job.stream = self.bitgen, self.stream
        job.status = RUNNING
        job.drawn = job.drawn_at_progress = job.drawn_at_poll = 0
        job.next_check = 1 << 20
        job.poll = poll_signals
        job.total = total
        job.memory = NULL
        return 0

    cdef inline int finish(self, Job* job) except -1:
        if job.memory != NULL:
            free(job.memory)
        if job.holds_lock:
            self.release()
        return 0 if job.status == RUNNING else raise_failure(job)

    cdef object draw(
        self, Law law, size, dtype, out, method, a=None, b=None, c=None, d=None, table=None
    ):
        """a to d are the law's parameters, and `table` is a float64 array for `job.table`."""
        cdef Arguments arguments
        cdef Job job
        cdef Output output
        cdef Condition condition
        arguments.count = len(law.ranges)
        arguments.has_array = arguments.has_nan = False
        if arguments.count > 0:
            a = read_parameter(&arguments, law, 0, a)
        if arguments.count > 1:
            b = read_parameter(&arguments, law, 1, b)
        if arguments.count > 2:
            c = read_parameter(&arguments, law, 2, c)
        if arguments.count > 3:
            d = read_parameter(&arguments, law, 3, d)
        for condition in law.conditions:
            if not holds_everywhere(condition.holds, &arguments):
                raise condition.error(f"the parameters must satisfy {condition.text}")
        cdef Algorithm algorithm = law.default
        if method is not None:
            algorithm = named_algorithm(law, method, &arguments)
        cdef int type_number = read_dtype(dtype, out, law.discrete)
        cdef Kernel kernel = describe_output(&output, algorithm, law.discrete, type_number)
        if table is not None:
            job.table = <double*>cnp.PyArray_DATA(table)
            job.table_size = cnp.PyArray_SIZE(table)
        if size is None and out is None and not arguments.has_array:
            return self.draw_one(&job, kernel, algorithm.slow, &arguments, &output, type_number)
        return self.draw_array(
            &job, kernel, algorithm.slow, &arguments, &output, type_number, size, out
        )

    cdef inline object draw_with(self, table, Law law, size, dtype, out, method):
        return self.draw(law, size, dtype, out, method, None, None, None, None, table)

    cdef object draw_one(
        self, Job* job, Kernel kernel, bint slow, const Arguments* arguments, const Output* output,
        int type_number,
    ):
        cdef double values[8 + PAD]
        cdef int64_t narrowed
        if arguments.has_nan:
            return NAN
        self.begin(job, 1, not slow)
        if slow:
            with nogil:
                kernel(job, arguments.p, values, 1)
        else:
            kernel(job, arguments.p, values, 1)
        if output.discrete and job.status == RUNNING:
            if not store_values(output, values, <char*>&narrowed, 1):
                job.status = OUT_OF_RANGE
        self.finish(job)
        if type_number == cnp.NPY_FLOAT64:
            return values[0]
        if type_number == cnp.NPY_FLOAT32:
            return (<float*>values)[0] if output.as_written else <float>values[0]
        if type_number == cnp.NPY_BOOL:
            return (<int64_t*>values)[0] != 0
        return (<int64_t*>values)[0]

    cdef object draw_array(
        self, Job* job, Kernel kernel, bint slow, Arguments* arguments, Output* output,
        int type_number, size, out,
    ):
        cdef Shape shape
        cdef Layout layout
        cdef cnp.ndarray result
        cdef int k
        if out is not None:
            result = checked_out(out, type_number, size)
            shape.ndim = cnp.PyArray_NDIM(result)
            for k in range(shape.ndim):
                shape.dims[k] = cnp.PyArray_DIM(result, k)
            for k in range(arguments.count):
                if arguments.p[k].mask and overlaps(<cnp.ndarray>arguments.arrays[k], result):
                    copy = (<object>arguments.arrays[k]).copy()
                    arguments.arrays[k] = <PyObject*>copy
                    arguments.p[k].values = <double*>cnp.PyArray_DATA(copy)
                    return self.draw_array(
                        job, kernel, slow, arguments, output, type_number, size, out
                    )
            lay_out(arguments, &shape, not cnp.PyArray_IS_C_CONTIGUOUS(result), &layout)
        else:
            if size is None:
                broadcast_shape(arguments, &shape)
            else:
                read_size(size, &shape)
            result = new_array(&shape, type_number)
            lay_out(arguments, &shape, False, &layout)
        output.data = cnp.PyArray_BYTES(result)
        slow |= layout.total >= WORTH_RELEASING_GIL
        self.begin(job, layout.total, not slow)
        if slow:
            with nogil:
                fill(job, kernel, arguments, &layout, output)
        else:
            fill(job, kernel, arguments, &layout, output)
        self.finish(job)
        return result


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


cdef inline Driver driver(sampler):
    return <Driver?>sampler._driver
