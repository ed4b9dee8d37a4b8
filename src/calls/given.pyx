"""A law's declaration and kernels, applied to given numbers in place of an engine's."""
cimport numpy as cnp
from cpython.exc cimport PyErr_CheckSignals

from randlab._native.calls.arguments cimport Arguments, clear_arguments, read_parameter
from randlab._native.calls.broadcast cimport Layout, check_conditions
from randlab._native.calls.output cimport Output, describe_output, fill
from randlab._native.core.arrays cimport contiguous, doubles_of
from randlab._native.core.job cimport CHUNK, RUNNING, Job, end_job, start_job
from randlab._native.core.law cimport MAX_PARAMETERS, Declaration
from randlab._native.core.scratch cimport give_scratch, take_scratch

cdef enum:
    RUN = 4 * CHUNK  # values between looks for a signal, during which the GIL is released


cdef list read_all(Arguments* arguments, Declaration law, tuple parameters):
    """Returns the arrays that the caller must keep alive."""
    if len(parameters) != len(law.ranges):
        raise TypeError(f"{law.name} has {len(law.ranges)} parameters, not {len(parameters)}")
    clear_arguments(arguments, len(parameters))
    return [read_parameter(arguments, law, k, given) for k, given in enumerate(parameters)]


def check_parameters(Declaration law not None, *parameters):
    """Raise what the Sampler would for these broadcast parameters of the law, in their order."""
    cdef Arguments arguments
    arrays = read_all(&arguments, law, parameters)
    check_conditions(law, &arguments)
    del arrays


def exact_quantiles(Declaration law not None, tuple parameters, bint upper, given):
    """Where the lower or the upper tail has each level, as a flat array. Counts take the lower."""
    cdef cnp.ndarray table = None, levels = contiguous(given, cnp.NPY_FLOAT64)
    cdef cnp.npy_intp done = 0, n = cnp.PyArray_SIZE(levels)
    cdef int k, type_number = cnp.NPY_INT64 if law.discrete else cnp.NPY_FLOAT64
    cdef cnp.ndarray result = cnp.PyArray_EMPTY(1, &n, type_number, False)
    cdef Arguments arguments
    cdef Output output
    cdef Layout layout
    cdef Job job
    if law.quantiles == NULL:
        raise NotImplementedError(f"{law.name} has no kernel for its quantiles")
    if parameters and not law.ranges:  # its one parameter is the kernel's table
        table, parameters = contiguous(parameters[0], cnp.NPY_FLOAT64), ()
        job.table, job.table_size = doubles_of(table), cnp.PyArray_SIZE(table)
    arrays = read_all(&arguments, law, parameters)
    for k in range(arguments.count):
        if arguments.has_nan or (arguments.p[k].mask and arrays[k].size != n):
            raise ValueError("each parameter must be a number, or an array with one for each level")
        layout.aligned[k] = True
    describe_output(&output, law, law.default, type_number)
    start_job(&job, NULL, NULL, n)
    output.kernel, job.levels, job.upper = law.quantiles, doubles_of(levels), upper
    take_scratch(&job)
    try:
        while done < n and job.status == RUNNING:
            output.data, layout.total = <char*>(doubles_of(result) + done), min(n - done, RUN)
            with nogil:
                fill(&job, &arguments, &layout, &output)
            for k in range(arguments.count):
                arguments.p[k].values += RUN & arguments.p[k].mask
            done += RUN
            PyErr_CheckSignals()
    finally:
        end_job(&job)
        give_scratch(&job)
    if job.status != RUNNING:
        raise MemoryError
    return result


def tails(Declaration law not None, tuple parameters, bint upper, x):
    """The lower or the upper tail at each x in the support, as a flat array."""
    cdef double p[MAX_PARAMETERS]
    cdef cnp.ndarray result = contiguous(x, cnp.NPY_FLOAT64).flatten()
    cdef double* points = doubles_of(result)
    cdef Py_ssize_t i, start, n = cnp.PyArray_SIZE(result)
    if law.tail == NULL:
        raise NotImplementedError(f"{law.name} declares no tails")
    law.read(parameters, p)
    for start from 0 <= start < n by RUN:
        with nogil:
            for i in range(start, min(start + RUN, n)):
                points[i] = law.tail(p, points[i], upper)
        PyErr_CheckSignals()
    return result
