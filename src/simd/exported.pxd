from cpython.pycapsule cimport PyCapsule_GetName, PyCapsule_GetPointer


cdef inline void* exported(module, str name) except NULL:
    """The address of a `cdef api` function of a vectorised module."""
    capsule = module.__pyx_capi__[name]
    return PyCapsule_GetPointer(capsule, PyCapsule_GetName(capsule))
