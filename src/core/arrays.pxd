# The memory of NumPy's arrays. A module that uses these must cimport numpy too.
#
# Cython's memoryviews would do the same, but take seconds to compile in every module.
cimport numpy as cnp


cdef inline double* doubles_of(cnp.ndarray array) noexcept:
    return <double*>cnp.PyArray_DATA(array)


cdef inline cnp.ndarray new_doubles(Py_ssize_t n):
    cdef cnp.npy_intp size = n
    return cnp.PyArray_EMPTY(1, &size, cnp.NPY_FLOAT64, False)


cdef inline cnp.ndarray contiguous(values, int type_number):
    return cnp.PyArray_FROMANY(values, type_number, 0, 0, cnp.NPY_ARRAY_IN_ARRAY)


cdef inline void* cells_of(cnp.ndarray array, int type_number, int ndim) except NULL:
    if cnp.PyArray_EquivTypenums(cnp.PyArray_TYPE(array), type_number):
        if cnp.PyArray_ISCARRAY_RO(array) and cnp.PyArray_NDIM(array) == ndim:
            return cnp.PyArray_DATA(array)
    raise ValueError("the array must be contiguous, and of the right type and dimensions")
