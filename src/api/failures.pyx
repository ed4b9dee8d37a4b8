"""What compiled calls leave to the Python method: quantiles, and the wording of every refusal.

A failure is only noted in the handle, since a thread that takes the GIL unasked could deadlock.
"""
from threading import RLock
from types import SimpleNamespace

import numpy as np

from randlab._native.api.catalogue import DTYPES, LAW_NAMES
from randlab._native.sampling import LAWS, Planner
from randlab.sampler import Sampler

cimport numpy as cnp
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_New
from cpython.ref cimport Py_DECREF, Py_INCREF
from libc.string cimport memcpy

from randlab._native.api.header cimport (
    MISREAD, RANDLAB_ENDPOINT, RANDLAB_INTEGERS, RANDLAB_LAWS, RANDLAB_TYPES, RANDLAB_UNSIGNED_HIGH,
    RANDLAB_UNSIGNED_LOW, REFUSED,
)
from randlab._native.core.job cimport RAISED, RUNNING, Job, Status
from randlab._native.core.one_value cimport Cell
from randlab._native.engines.stream cimport Stream
from randlab._native.sampler.driver cimport Driver, raise_failure


cdef object python_sampler(randlab_sampler* rng):
    """A Sampler that draws where the handle does. It must not outlive the call at hand."""
    cdef Driver driver
    if rng.driver != NULL:
        driver = <Driver>rng.driver
    else:
        capsule = PyCapsule_New(rng.bitgen, "BitGenerator", NULL)
        driver = Driver(SimpleNamespace(capsule=capsule, lock=RLock()))
        driver.stream = <Stream*>rng.stream
    sampler = Sampler.__new__(Sampler)
    sampler._driver = driver
    return sampler


cdef object call_method(sampler, const randlab_call* call, size):
    cdef const Cell* cells = <const Cell*>call.parameters
    cdef int k
    if not (0 <= call.law < RANDLAB_LAWS and 0 <= call.type < RANDLAB_TYPES):
        raise ValueError("law and type must be constants of randlab.h, and n must be >= 0")
    law = LAWS[LAW_NAMES[call.law]]
    keywords = {}
    if call.law == RANDLAB_INTEGERS:
        for k, flag in enumerate((RANDLAB_UNSIGNED_LOW, RANDLAB_UNSIGNED_HIGH)):
            is_unsigned = cells[2].word & flag
            keywords[law.parameters[k]] = <object>cells[k].word if is_unsigned else cells[k].whole
        keywords["endpoint"] = bool(cells[2].word & RANDLAB_ENDPOINT)
    else:
        for k, allowed in enumerate(law.ranges):
            keywords[law.parameters[k]] = (
                <object>cells[k].whole if allowed.integer else <object>cells[k].real
            )
    method = call.method.decode(errors="replace") if call.has_method else None
    return getattr(Sampler, law.name)(
        sampler, **keywords, size=size, dtype=DTYPES[call.type], method=method
    )


cdef int keep_error(randlab_link* link, error) noexcept:
    if link.error == NULL and not link.failed:
        Py_INCREF(error)
        link.error, link.failed = <PyObject*>error, RAISED
    return -1


cdef void raise_pending() except *:
    """Cython looks for an exception after the call."""


cdef int keep_pending(randlab_link* link) noexcept with gil:
    try:
        raise_pending()
    except BaseException as error:
        return keep_error(link, error)
    # On a thread that Python does not know, an exception lasts only while the GIL is held.
    return keep_error(link, RuntimeError("a draw failed on this thread; Python would show why"))


cdef int through_python(
    randlab_sampler* rng, const randlab_call* call, void* out, ptrdiff_t n
) noexcept with gil:
    try:
        values = np.ascontiguousarray(call_method(python_sampler(rng), call, n))
        memcpy(out, cnp.PyArray_DATA(values), cnp.PyArray_NBYTES(values))
    except BaseException as error:
        return keep_error(&rng.link, error)
    return 0


cdef int raise_kept(randlab_link* link) except -1:
    cdef Job job
    cdef randlab_call refused
    cdef int failed = link.failed
    link.failed = RUNNING
    if link.error != NULL:
        error, link.error = <object>link.error, NULL
        Py_DECREF(error)
        raise error
    if failed == MISREAD:
        raise TypeError("a Draws gives n >= 0 values of its own type, and rows by randlab_take")
    if failed == REFUSED:
        refused = (<randlab_sampler*>link).refused
        call_method(Planner(), &refused, None)
    if failed in (REFUSED, RAISED, RUNNING):
        raise RuntimeError("a draw failed, and another thread that shares the handle has the cause")
    job.status = <Status>failed
    return raise_failure(&job)


cdef int check(randlab_link* link) except -1 nogil:
    with gil:
        return raise_kept(link)
