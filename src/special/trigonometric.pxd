# sin and cos of radians, on vectors. Both are +-sin(r), for r = x - k pi in [-pi/2, pi/2], where k
# is a whole number for sin and a whole number less 1/2 for cos.
from libc.math cimport NAN, fabs, isfinite
from libc.stdint cimport int64_t, uint64_t

from randlab._native.simd.elementary cimport PI, PI_REST, ROUNDER, degree_6
from randlab._native.simd.vectors cimport (
    ALL_LANES, LANES, absolute, as_words, flip_sign, lane_bits, less, load, minimum, multiply_wide,
    rarely, store, vf,
)
from randlab._native.simd.widths cimport MOST_LANES
from randlab._native.special.pairs cimport Pair, pair_of, plus, times


cdef extern from *:
    """
    static const uint64_t ONE_OVER_PI[] = {
        0, 0x517CC1B727220A94, 0xFE13ABE8FA9A6EE0, 0x6DB14ACC9E21C820, 0xFF28B1D5EF5DE2B0,
        0xDB92371D2126E970, 0x0324977504E8C90E, 0x7F0EF58E5894D39F, 0x74411AFA975DA242,
        0x74CE38135A2FBF20, 0x9CC8EB1CC1A99CFA, 0x4E422FC5DEFC941D, 0x8FFC4BFFEF02CC07,
        0xF79788C5AD05368F, 0xB69B3F6793E584DB, 0xA7A31FB34F2FF516, 0xBA93DD63F5F2F8BD,
        0x9E839CFBC5294975, 0x35FDAFD88FC6AE84, 0x2B0198237E3DB5D5,
    };
    """
    const uint64_t* ONE_OVER_PI  # its binary digits, with the point after the first word
    # Their sum is pi. All but the last have 32 bits, so their products with k are exact.
    const double PI_1 "0x1.921fb544p+1"
    const double PI_2 "0x1.0b4611a6p-33"
    const double PI_3 "0x1.3198a2ep-68"
    const double PI_4 "0x1.b839a252049c1p-103"
    const double LARGEST_SPLIT "0x1p21"  # the x up to which k has 21 bits


cdef inline uint64_t digits_from(int place) noexcept nogil:
    cdef const uint64_t* words = ONE_OVER_PI + (place >> 6)
    return words[0] << (place & 63) | words[1] >> 1 >> (63 - (place & 63))


cdef inline double reduce_huge(double x, bint is_cosine) noexcept nogil:
    """+-r, from only those digits of 1 / pi that matter (Payne and Hanek 1983)."""
    cdef double size = fabs(x)
    cdef uint64_t bits = (<uint64_t*>&size)[0], whole = bits & 0xFFFFFFFFFFFFFULL | 1ULL << 52
    cdef int place = <int>(bits >> 52) - 1075 + 63
    cdef uint64_t low, middle, carry = multiply_wide(whole, digits_from(place + 128), &low)
    cdef uint64_t high = multiply_wide(whole, digits_from(place + 64), &middle)
    middle += carry
    # The top bit of `high` is worth 1 in x / pi, and the higher ones are whole turns.
    high += whole * digits_from(place) + (middle < carry) + (<uint64_t>is_cosine << 62)
    cdef bint is_odd = (high + (1ULL << 62)) >> 63
    cdef int64_t rest = <int64_t>(middle << 1 | low >> 63)
    cdef Pair turns = plus(pair_of(<int64_t>(high << 1 | middle >> 63)), Pair(rest < 0, 0.0))
    turns = plus(turns, Pair(rest * 2.0 ** -64, 0.0))
    size = times(turns, Pair(PI, PI_REST)).high * 2.0 ** -64
    return -size if is_odd != (x < 0 and not is_cosine) else size


cdef inline vf vsine(vf x, bint is_cosine) noexcept nogil:
    cdef double given[MOST_LANES]
    cdef double reduced[MOST_LANES]
    cdef int lane
    cdef vf size = absolute(x)
    cdef vf rounded = (size * (1 / PI) + 0.5 * is_cosine) + ROUNDER
    cdef vf k = (rounded - ROUNDER) - 0.5 * is_cosine
    cdef vf r = ((size - k * PI_1) - k * PI_2) - k * PI_3 - k * PI_4
    r = flip_sign(r if is_cosine else flip_sign(r, as_words(x)), as_words(rounded) << 63)
    if rarely(lane_bits(less(size, LARGEST_SPLIT)) != ALL_LANES):
        store(given, x)
        store(reduced, r)
        for lane in range(LANES):
            if not isfinite(given[lane]):
                reduced[lane] = NAN
            elif fabs(given[lane]) >= LARGEST_SPLIT:
                reduced[lane] = reduce_huge(given[lane], is_cosine)
        r = load(reduced)
    cdef vf z = r * r  # Taylor's series
    cdef vf rest = degree_6(
        z, 2.7557319223985893e-06, -2.505210838544172e-08, 1.6059043836821613e-10,
        -7.647163731819816e-13, 2.8114572543455206e-15, -8.22063524662433e-18,
        1.9572941063391263e-20,
    )
    rest = z * (1.0 / 6 - z * (1.0 / 120 - z * (1.0 / 5040 - z * rest)))
    size = absolute(r)
    return flip_sign(minimum(1.0, size - size * rest), as_words(r))
