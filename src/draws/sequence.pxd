cimport cython
cimport numpy as cnp
from cpython.object cimport PyObject
from libc.stdint cimport uint64_t

from randlab._native.calls.arguments cimport Arguments
from randlab._native.calls.output cimport Output
from randlab._native.core.job cimport Job
from randlab._native.draws.block cimport Block
from randlab._native.sampler.driver cimport Driver, Plan

ctypedef object (*Vectorcall)(Draws draws, PyObject** given, size_t count, PyObject* names)

# What makes values by a kernel, with no need of the GIL.
cdef struct Maker:
    Job job
    const Arguments* arguments
    const Output* output
    const char* items  # of a choice among numbers; otherwise NULL
    bint is_private  # nothing that the engine does goes through its lock
    PyObject* draws


@cython.final
cdef class Draws:
    cdef Block block
    cdef Vectorcall vectorcall
    cdef Maker maker
    cdef object source, description, sampler
    cdef Driver driver
    cdef Plan plan
    cdef object sample  # makes the values, unless there is a plan
    cdef cnp.ndarray items
    cdef object labels  # if not None, the block holds indices into these, or their keys
    cdef list plain_labels
    cdef readonly cnp.dtype dtype
    cdef readonly tuple shape
    cdef object __weakref__

    cdef int prepare(self, source, description) except -1
    cdef int attach(self, sampler) except -1
    cdef int call_sample(self, char* out, Py_ssize_t n) except -1
    cdef object label(self, values, uint64_t first)
    cdef object one(self)
    cdef object many(self, size, out)
    cdef int pour(self, cnp.ndarray array, Py_ssize_t n) except -1
