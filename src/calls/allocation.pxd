cimport numpy as cnp

from randlab._native.calls.arguments cimport Shape

cdef cnp.ndarray new_array(Shape* shape, int type_number)
