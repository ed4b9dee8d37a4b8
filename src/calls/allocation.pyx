"""Large results start on a cache line, since a vector that straddles two costs double.

The memory still comes from NumPy's allocator, with its huge pages, and the array still owns it.
"""
cimport numpy as cnp
from cpython.object cimport PyObject
from cpython.pycapsule cimport PyCapsule_GetPointer, PyCapsule_New
from libc.stdint cimport uint64_t, uint8_t
from libc.string cimport memcpy

from randlab._native.core.atomics cimport load_shared, replace_shared
from randlab._native.core.scratch cimport CACHE_LINE

cdef extern from "numpy/arrayobject.h":
    ctypedef struct PyDataMemAllocator:
        void* ctx
        void* (*malloc)(void* ctx, size_t size) noexcept
        void* (*calloc)(void* ctx, size_t count, size_t size) noexcept
        void* (*realloc)(void* ctx, void* data, size_t size) noexcept
        void (*free)(void* ctx, void* data, size_t size) noexcept

    ctypedef struct PyDataMem_Handler:
        char name[127]
        uint8_t version
        PyDataMemAllocator allocator

    PyObject* PyDataMem_DefaultHandler
    object PyDataMem_GetHandler()
    object PyDataMem_SetHandler(object handler)

cdef enum:
    WORTH_ALIGNING = 8192  # values; changing NumPy's allocator costs as much as it saves on these
    # A few freed arrays wait for the next of their size. When several are freed at once, the C
    # library hands their pages back to the system, and taking them again costs more than the draws.
    KEPT = 3
    LARGEST_KEPT = 1 << 21  # bytes

cdef uint64_t kept[KEPT]  # their addresses, or 0. Each begins with its size.


cdef PyDataMemAllocator* numpy_allocator = &(
    <PyDataMem_Handler*>PyCapsule_GetPointer(<object>PyDataMem_DefaultHandler, "mem_handler")
).allocator


cdef void* data_at(void* block, size_t offset) noexcept:
    """The word before the data is its distance from the start of NumPy's block."""
    if block == NULL:
        return NULL
    (<size_t*>(<char*>block + offset) - 1)[0] = offset
    return <char*>block + offset


cdef inline size_t offset_of(void* data) noexcept:
    return (<size_t*>data - 1)[0]


cdef void give_back(void* data, size_t size) noexcept:
    numpy_allocator.free(numpy_allocator.ctx, <char*>data - offset_of(data), size + CACHE_LINE)


cdef size_t* swap_kept(int slot, void* data) noexcept:
    cdef uint64_t old = load_shared(&kept[slot])
    while not replace_shared(&kept[slot], old, <size_t>data):
        old = load_shared(&kept[slot])
    return <size_t*><size_t>old


cdef void* aligned_malloc(void* ctx, size_t size) noexcept:
    cdef size_t* spare
    cdef int slot
    for slot in range(KEPT):
        spare = swap_kept(slot, NULL)
        if spare != NULL and spare[0] == size:
            return spare
        if spare != NULL:
            give_back(spare, spare[0])
    cdef void* block = numpy_allocator.malloc(numpy_allocator.ctx, size + CACHE_LINE)
    return data_at(block, CACHE_LINE - <size_t>block % CACHE_LINE)


cdef void* aligned_calloc(void* ctx, size_t count, size_t size) noexcept:
    cdef void* block = numpy_allocator.calloc(numpy_allocator.ctx, count * size + CACHE_LINE, 1)
    return data_at(block, CACHE_LINE - <size_t>block % CACHE_LINE)


cdef void* aligned_realloc(void* ctx, void* data, size_t size) noexcept:
    """The offset is kept, so the alignment may not be."""
    cdef size_t offset = offset_of(data)
    data = numpy_allocator.realloc(numpy_allocator.ctx, <char*>data - offset, size + CACHE_LINE)
    return data_at(data, offset)


cdef void aligned_free(void* ctx, void* data, size_t size) noexcept:
    cdef int slot
    for slot in range(KEPT if sizeof(size_t) <= size <= LARGEST_KEPT else 0):
        if data != NULL:
            (<size_t*>data)[0] = size
            data = swap_kept(slot, data)
            size = 0 if data == NULL else (<size_t*>data)[0]
    if data != NULL:
        give_back(data, size)


cdef PyDataMem_Handler aligned_handler
memcpy(aligned_handler.name, b"randlab_aligned", 16)
aligned_handler.version = 1
aligned_handler.allocator = PyDataMemAllocator(
    NULL, aligned_malloc, aligned_calloc, aligned_realloc, aligned_free
)
cdef object ALIGNED = PyCapsule_New(&aligned_handler, "mem_handler", NULL)


cdef cnp.ndarray new_array(Shape* shape, int type_number):
    cdef double count = 1
    cdef int axis
    for axis in range(shape.ndim):
        count *= shape.dims[axis]
    if count < WORTH_ALIGNING or PyDataMem_GetHandler() is not <object>PyDataMem_DefaultHandler:
        return cnp.PyArray_EMPTY(shape.ndim, shape.dims, type_number, False)
    usual = PyDataMem_SetHandler(ALIGNED)
    try:
        return cnp.PyArray_EMPTY(shape.ndim, shape.dims, type_number, False)
    finally:
        PyDataMem_SetHandler(usual)
