from libc.stdint cimport uint64_t

from randlab._native.api.header cimport RANDLAB_TYPES
from randlab._native.calls.output cimport Output
from randlab._native.core.job cimport Kernel
from randlab._native.core.one_value cimport Cell
from randlab._native.core.rules cimport Path, Rules, Shortcut

cdef struct Way:  # one algorithm of a law
    const char* name  # NULL if it has none
    Rules rules
    bint by_quantiles
    Kernel kernel  # of float64 or int64, with no table of quantiles
    Output outputs[RANDLAB_TYPES]  # `itemsize` is 0 for a type that the law does not give

# The bits of a parameter that is sure to be allowed: (bits & mask) - least <= span, unsigned.
cdef struct Window:
    uint64_t mask, least, span

cdef struct Entry:
    Window windows[2]  # within which `path` needs no other check; perhaps empty
    Path path
    const Shortcut* shortcut  # may be NULL
    bint discrete, passes_nan
    int way_count
    Way* ways  # the default comes first

cdef Entry* entries  # by the numbers of randlab_laws.h

cdef const Way* find_way(const Entry* entry, const char* method) noexcept nogil
cdef bint integers_fit(const Cell* cells, int type) noexcept nogil
