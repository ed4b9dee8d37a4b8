from libc.stdint cimport uint64_t
from numpy.random cimport BitGenerator
from stream cimport Fill, Format, Stream


cdef class Stepper:
    cdef Fill fill
    cdef Fill fill_uniforms
    cdef Format format
    cdef object constants


cdef class BufferedEngine(BitGenerator):
    cdef Stream stream
    cdef Stepper stepper
    cdef uint64_t* memory
