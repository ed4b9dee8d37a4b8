from libc.stddef cimport ptrdiff_t
from libc.stdint cimport uint64_t

from randlab._native.api.header cimport randlab_draws, randlab_sampler
from randlab._native.core.one_value cimport Cell

cdef uint64_t draw(
    randlab_sampler* rng, int law, uint64_t a, uint64_t b, uint64_t c, uint64_t d
) noexcept nogil
cdef int fill(
    randlab_sampler* rng, int law, const char* method, const uint64_t* parameters, int type,
    void* out, ptrdiff_t n,
) noexcept nogil
cdef int shuffle(
    randlab_sampler* rng, void* data, int ndim, const ptrdiff_t* shape, const ptrdiff_t* strides,
    ptrdiff_t itemsize, int axis,
) noexcept nogil
cdef int take(randlab_draws* draws, int type, void* out, ptrdiff_t n) noexcept nogil
cdef int refuse(
    randlab_sampler* rng, int law, const char* method, const Cell* cells, int type
) noexcept nogil
cdef bint watch(bint opens) noexcept
