"""The uniform at any place of any row: of an id's stream, or of a trial's point."""
import numpy as np

cimport cython
cimport numpy as cnp
from libc.string cimport memcpy

from randlab._native.calls.allocation cimport new_array
from randlab._native.calls.arguments cimport Shape, read_size
from randlab._native.core.arrays cimport cells_of, doubles_of
from randlab._native.engines.philox cimport (
    ABREAST, Counters, Philox, RoundKeys, philox_rounds, philox_uniforms, philox_word, round_keys,
)
from randlab._native.points.scrambling cimport (
    DIGITS, Scramble, coordinate, scramble_of, scrambled, split_mix,
)
from randlab._native.simd.vectors cimport (
    LANES, below, choose_words, load_words, splat_word, store, swap_halves, vmask, vu,
)

KINDS = ("keys", "antithetic", "sobol", "lhs")

cdef enum:
    GROUP = 32  # rows in ABREAST of the widest vectors
    EITHER = 2  # of the two words that a counter gives
    WIDE = 24  # values in a row, from which it is quicker to run along each stream


cdef inline void philox_group(
    const RoundKeys* keys, const uint64_t* ids, const int64_t* places, int half, double* out
) noexcept nogil:
    """GROUP uniforms. Unless `half` is EITHER, all rows have the first place, of that parity."""
    cdef Counters c[ABREAST]
    cdef vu shared = splat_word(places[0] >> 1)
    cdef vmask is_second
    cdef Py_ssize_t i, j
    for i from 0 <= i < GROUP by ABREAST * LANES:
        for j in range(ABREAST):
            c[j].x0 = load_words(places + i + j * LANES) >> 1 if half == EITHER else shared
            c[j].x2 = load_words(ids + i + j * LANES)
            c[j].x1, c[j].x3 = swap_halves(c[j].x0), swap_halves(c[j].x2)
        philox_rounds(c, keys)
        for j in range(ABREAST):
            if half == EITHER:
                is_second = below(0, load_words(places + i + j * LANES) & 1)
                c[j].x0 = choose_words(is_second, c[j].x2, c[j].x0)
                c[j].x1 = choose_words(is_second, c[j].x3, c[j].x1)
            elif half:
                c[j].x0, c[j].x1 = c[j].x2, c[j].x3
            store(out + i + j * LANES, philox_word(c[j].x0, c[j].x1, True))


cdef void philox_rows(
    uint64_t key, const uint64_t* ids, const int64_t* places, Py_ssize_t mask, double* out,
    Py_ssize_t n,
) noexcept nogil:
    """A `mask` of 0 gives all rows the first place. The compiler then drops a tenth of the work."""
    cdef uint64_t last_ids[GROUP]
    cdef int64_t last_places[GROUP]
    cdef double last[GROUP]
    cdef RoundKeys keys
    cdef Py_ssize_t i, whole = n - n % GROUP
    round_keys(key, &keys)
    for i in range(GROUP if whole < n else 0):
        last_ids[i] = ids[min(whole + i, n - 1)]
        last_places[i] = places[min(whole + i, n - 1) & mask]
    for i from 0 <= i < n by GROUP:
        if mask or i == whole:
            philox_group(
                &keys, <const uint64_t*>last_ids if i == whole else ids + i,
                <const int64_t*>last_places if i == whole else places + i, EITHER,
                &last[0] if i == whole else out + i,
            )
        elif places[0] & 1:
            philox_group(&keys, ids + i, places, 1, out + i)
        else:
            philox_group(&keys, ids + i, places, 0, out + i)
    memcpy(out + whole, last, 8 * (n - whole))


cdef struct Shuffle:  # of the strata of one hypercube, in one dimension
    uint64_t key, size, mask, turn
    uint64_t words[3]
    int shift


cdef inline Shuffle shuffle_of(uint64_t key, uint64_t size) noexcept nogil:
    cdef Shuffle s
    cdef int k, bits = 1
    while (size - 1) >> bits:
        bits += 1
    s.key, s.size, s.mask, s.shift = key, size, (<uint64_t>1 << bits) - 1, (bits + 1) // 2
    s.turn = split_mix(key, 3) % size  # It makes each stratum exactly as likely as any other.
    for k in range(3):
        s.words[k] = split_mix(key, k)
    return s


cdef inline double in_hypercube(const Shuffle* s, uint64_t row) noexcept nogil:
    """A random point in the row's stratum."""
    cdef double jitter = <int64_t>(split_mix(s.key, 4 + row) >> 11 | 1) * 2.0 ** -53
    cdef int k
    while True:  # These steps permute the numbers up to `mask`, so they lead back under `size`.
        for k in range(3):
            row = (row * (s.words[k] | 1) + (s.words[k] >> 32)) & s.mask
            row ^= row >> s.shift
        if row < s.size:
            break
    row += s.turn
    row -= s.size * (row >= s.size)
    return min((<int64_t>row + jitter) / <int64_t>s.size, 1 - 2.0 ** -53)


cdef bint levels_at(
    const Origin* origin, const int64_t* rows, const int64_t* places, double* out, Py_ssize_t n
) noexcept nogil:
    """For up to TILE rows at a time. False if Sobol's dimensions have run out."""
    cdef uint64_t ids[TILE]
    cdef const uint64_t* numbers = origin.numbers
    cdef Py_ssize_t i, half = origin.count >> 1, group = 0
    cdef int64_t place = -1
    cdef uint32_t point, before = 0, x = 0
    cdef Scramble scramble
    cdef Shuffle shuffle
    if n > 0 and (origin.kind == KEYS or origin.kind == PAIRS):
        for i in range(n):
            ids[i] = numbers[rows[i]] if origin.kind == KEYS else rows[i] - half * (rows[i] >= half)
        philox_rows(origin.key, ids, places, -1, out, n)
        for i in range(n if origin.kind == PAIRS else 0):
            out[i] = max(out[i], 2.0 ** -53)
            out[i] = 1 - out[i] if rows[i] >= half else out[i]
        return True
    for i in range(n):
        if origin.kind == LATIN:
            if places[i] != place or not numbers[group] <= <uint64_t>rows[i] < numbers[group + 1]:
                place, group = places[i], <uint64_t>rows[i] // numbers[1]
                shuffle = shuffle_of(split_mix(split_mix(origin.key, group), place), numbers[1])
            out[i] = in_hypercube(&shuffle, rows[i] - numbers[group])
            continue
        if places[i] != place or <uint64_t>(rows[i] - group * origin.points) >= origin.points:
            place, group, before, x = places[i], rows[i] // origin.points, 0, 0
            if place >= origin.dimensions:
                return False
            scramble = scramble_of(numbers[group], place)
        point = origin.first_point + (rows[i] - group * origin.points)
        x ^= coordinate(origin.directions + place * DIGITS, point ^ before)
        out[i], before = scrambled(x, scramble), point
    return True


cdef object empty(size, int type_number):
    cdef Shape shape
    read_size(size, &shape)
    return new_array(&shape, type_number)


@cython.final
cdef class Rows:
    """An `Origin`. Its arguments are trusted."""

    def __cinit__(self, kind, count, key, numbers, block=range(1), directions=None):
        self.arrays = numbers, directions
        self.origin.kind, self.origin.count, self.origin.key = KINDS.index(kind), count, key
        self.origin.numbers = <uint64_t*>cells_of(numbers, cnp.NPY_UINT64, 1)
        self.origin.first_point, self.origin.points = block.start, len(block)
        if directions is not None:
            self.origin.directions = <uint32_t*>cells_of(directions, cnp.NPY_UINT32, 2)
            self.origin.dimensions = len(directions)

    def take(self, int64_t first, Py_ssize_t width):
        """The uniforms of each row from the place `first` on, in the shape (count, width)."""
        cdef const Origin* origin = &self.origin
        cdef int64_t rows[TILE]
        cdef int64_t places[TILE]
        cdef double column[TILE]
        cdef double* cells
        cdef Philox stream
        cdef Py_ssize_t i, j, n, start, count = origin.count
        cdef bint by_keys = origin.kind == KEYS
        result = empty((count, width), cnp.NPY_FLOAT64)
        cdef double* out = doubles_of(result)
        with nogil:
            for i in range(count if by_keys and width >= WIDE else 0):
                stream = Philox(origin.key, first >> 1, origin.numbers[i], first & 1)
                philox_uniforms(NULL, <uint64_t*>&stream, <uint64_t*>(out + i * width), width)
            for start from 0 <= start < (0 if by_keys and width >= WIDE else count) by TILE:
                n, cells = min(TILE, count - start), out + start if width == 1 else &column[0]
                for j in range(width):
                    for i in range(1 if by_keys else n):
                        rows[i], places[i] = start + i, first + j
                    if by_keys:
                        philox_rows(origin.key, origin.numbers + start, places, 0, cells, n)
                    else:
                        levels_at(origin, rows, places, cells, n)
                    for i in range(n if width > 1 else 0):
                        out[(start + i) * width + j] = column[i]
        return result

    def at(self, places):
        """The uniforms at these places, of the shape (count, width)."""
        result = np.empty(places.shape)
        rows = np.arange(self.origin.count, dtype=np.int64).repeat(places.shape[1])
        cdef const int64_t* row = <int64_t*>cells_of(rows, cnp.NPY_INT64, 1)
        cdef const int64_t* place = <int64_t*>cells_of(places, cnp.NPY_INT64, 2)
        cdef double* out = doubles_of(result)
        cdef Py_ssize_t i, n = len(rows)
        for i from 0 <= i < n by TILE:
            levels_at(&self.origin, row + i, place + i, out + i, min(TILE, n - i))
        return result


def copied_ids(ids):
    """A copy of contiguous 64-bit integers, and whether any has its top bit set."""
    cdef const uint64_t* given = <uint64_t*>cells_of(ids, cnp.NPY_UINT64, 1)
    cdef Py_ssize_t i, n = len(ids)
    cdef uint64_t bits = 0
    result = empty(n, cnp.NPY_UINT64)
    cdef uint64_t* out = <uint64_t*>doubles_of(result)
    for i in range(n):
        out[i] = given[i]
        bits |= given[i]
    return result, bool(bits >> 63)
