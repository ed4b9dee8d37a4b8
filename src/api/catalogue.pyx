"""The declarations of the laws, copied to where code without the GIL can read them."""
import numpy as np

from randlab._native.sampling import LAWS

cimport numpy as cnp
from libc.stdint cimport INT64_MAX, UINT64_MAX, int64_t
from libc.stdlib cimport calloc
from libc.string cimport strcmp

from randlab._native.api.header cimport (
    RANDLAB_ENDPOINT, RANDLAB_INTEGERS, RANDLAB_LAWS, RANDLAB_LAW_NAMES, RANDLAB_UNSIGNED_HIGH,
    RANDLAB_UNSIGNED_LOW,
)
from randlab._native.calls.output cimport describe_output
from randlab._native.core.law cimport Algorithm, Declaration
from randlab._native.core.rules cimport Limits, read_rules

# Both in the order of the header's numbers.
LAW_NAMES = tuple(RANDLAB_LAW_NAMES.decode().split())
DTYPES = tuple(map(np.dtype, "f8 f4 i8 i4 i2 i1 u8 u4 u2 u1 ?".split()))

cdef int64_t least[RANDLAB_TYPES]
cdef uint64_t most[RANDLAB_TYPES]
cdef list encoded_names = []  # which the ways point into


cdef void* zeros(size_t count, size_t size) except NULL:
    cdef void* memory = calloc(count, size)
    if memory == NULL:
        raise MemoryError
    return memory


cdef int read_way(Declaration law, bint is_integers, name, Algorithm algorithm, Way* way) except -1:
    cdef cnp.dtype dtype
    cdef Output* output
    cdef int k
    if name is not None:
        encoded_names.append(name.encode())
        way.name = <bytes>encoded_names[len(encoded_names) - 1]
    read_rules(law, algorithm, &way.rules)
    way.by_quantiles = algorithm.by_quantiles
    way.kernel = law.quantiles if algorithm.by_quantiles else algorithm.kernel
    if is_integers:  # `integers_fit` checks their bounds
        way.rules.count = 0
    for k in range(RANDLAB_TYPES):
        dtype, output = DTYPES[k], &way.outputs[k]
        if law.discrete == (dtype.kind != b"f"):
            # The kernels of integers write cells of any size themselves.
            describe_output(output, law, algorithm, cnp.NPY_INT64 if is_integers else dtype.num)
            output.type_number, output.itemsize = dtype.num, dtype.itemsize
    return 0


cdef Window window_of(const Limits* limits) noexcept:
    """Numbers >= 0 are in the order of their bits. A range around 0 lets -0 pass."""
    cdef Cell low = Cell(real=limits.low), high = Cell(real=limits.high)
    if limits.integer:
        low.whole, high.whole = <int64_t>max(limits.low, 0), <int64_t>min(limits.high, 2.0 ** 53)
    elif limits.low < 0:
        return Window(INT64_MAX, 0, Cell(real=min(-limits.low, limits.high)).word)
    return Window(UINT64_MAX, low.word, high.word - low.word)


cdef void open_windows(Entry* entry) noexcept:
    cdef const Shortcut* shortcut = entry.shortcut
    cdef int k
    if shortcut == NULL or shortcut.holds != NULL or shortcut.rules.count > 2:
        entry.windows[0] = Window(mask=0, least=1, span=0)
        return
    entry.path = shortcut.path
    for k in range(shortcut.rules.count):
        entry.windows[k] = window_of(&shortcut.rules.limits[k])


cdef int read_entry(int number, Entry* entry) except -1:
    cdef Declaration law = LAWS[LAW_NAMES[number]]
    algorithms = [(None, law.default), *law.named.items()]
    entry.shortcut = <const Shortcut*>law.shortcut
    open_windows(entry)
    entry.discrete, entry.passes_nan = law.discrete, law.passes_nan
    entry.way_count, entry.ways = len(algorithms), <Way*>zeros(len(algorithms), sizeof(Way))
    for k, (name, algorithm) in enumerate(algorithms):
        read_way(law, number == RANDLAB_INTEGERS, name, algorithm, &entry.ways[<int>k])
    return 0


cdef const Way* find_way(const Entry* entry, const char* method) noexcept nogil:
    """NULL if the law has no algorithm of that name."""
    cdef int k
    if method == NULL:
        return entry.ways
    for k in range(1, entry.way_count):
        if strcmp(entry.ways[k].name, method) == 0:
            return entry.ways + k
    return NULL


cdef bint integers_fit(const Cell* cells, int type) noexcept nogil:
    """Whether the bounds, with their flags, hold at least one value and only such of the type."""
    cdef uint64_t flags = cells[2].word, low = cells[0].word, high = cells[1].word
    cdef bint low_is_negative = cells[0].whole < 0 and not flags & RANDLAB_UNSIGNED_LOW
    cdef bint high_is_negative = cells[1].whole < 0 and not flags & RANDLAB_UNSIGNED_HIGH
    if high_is_negative if low_is_negative != high_is_negative else low > high:
        return False
    if not flags & RANDLAB_ENDPOINT:
        if low == high and low_is_negative == high_is_negative:
            return False
        high, high_is_negative = high - 1, high_is_negative or high == 0
    if low_is_negative and cells[0].whole < least[type]:
        return False
    return high_is_negative or high <= most[type]


def rounds_to_float32(name):
    """Whether a continuous law's default float32 value is just its float64 value, rounded."""
    cdef Declaration law = LAWS[name]
    return law.default.singles == NULL and law.confine == NULL


cdef int read_all() except -1:
    global entries
    cdef int k
    entries = <Entry*>zeros(RANDLAB_LAWS, sizeof(Entry))
    for k in range(RANDLAB_LAWS):
        read_entry(k, entries + k)
    for k, dtype in enumerate(DTYPES):
        if dtype.kind in "iu":
            least[k], most[k] = np.iinfo(dtype).min, np.iinfo(dtype).max
        else:
            least[k], most[k] = 0, 1
    return 0


read_all()
