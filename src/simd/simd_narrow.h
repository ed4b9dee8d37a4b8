/* Four lanes (AVX2) or two (SSE2, NEON and any other target of GCC and Clang). */
#if defined(__AVX2__)
#include <immintrin.h>
#elif defined(__SSE2__)
#include <emmintrin.h>
#elif defined(__aarch64__) && defined(__ARM_NEON) && !defined(__ARM_BIG_ENDIAN)
#include <arm_neon.h>
#define RANDLAB_NEON
#endif

typedef vu vmask;
typedef int64_t vi __attribute__((vector_size(8 * LANES)));
typedef int32_t lane_indices __attribute__((vector_size(16)));

OPERATION vmask less_(vf a, vf b) { return (vmask)(a < b); }
OPERATION vmask at_most_(vf a, vf b) { return (vmask)(a <= b); }
OPERATION vmask equal_(vf a, vf b) { return (vmask)(a == b); }
OPERATION int lowest_bit(int bits) { return __builtin_ctz(bits); }

#if defined(RANDLAB_NEON)
#define CONVERTS_WORDS 1
/* NEON shifts and adds in one instruction. The empty asm keeps the sum from becoming an or. */
OPERATION vu rotate_left(vu x, int k) {
    vu high = x << k;
    __asm__("" : "+w"(high));
    return high + (x >> (64 - k));
}
OPERATION vf to_doubles(vu x) { return (vf)vcvtq_f64_u64((uint64x2_t)x); }
OPERATION vf small_to_doubles(vu x) { return to_doubles(x); }
#else
#define CONVERTS_WORDS 0
OPERATION vu rotate_left(vu x, int k) { return x << k | x >> (64 - k); }
OPERATION vf small_to_doubles(vu x) { return as_doubles(x | 0x4330000000000000ULL) - 0x1p52; }
OPERATION vf to_doubles(vu x) {
    vf high = as_doubles(x >> 32 | 0x4530000000000000ULL) - (0x1p84 + 0x1p52);
    return high + as_doubles((x & 0xFFFFFFFF) | 0x4330000000000000ULL);
}
#endif

#if LANES == 4

#define LANEWISE(f) ((vf){f(0), f(1), f(2), f(3)})
#define EVERY_OTHER_PAIR(f, i) _mm256_loadu2_m128d(&f(i + 2), &f(i))
#define UNPACK_LOW _mm256_unpacklo_pd
#define UNPACK_HIGH _mm256_unpackhi_pd
OPERATION vmask below_(vu a, vu b) { return (vmask)((vi)a < (vi)b); }
OPERATION int lane_bits(vmask mask) { return _mm256_movemask_pd((vf)mask); }
OPERATION vf choose_(vmask mask, vf a, vf b) { return _mm256_blendv_pd(b, a, (vf)mask); }
OPERATION vf minimum_(vf a, vf b) { return _mm256_min_pd(a, b); }
OPERATION vf maximum_(vf a, vf b) { return _mm256_max_pd(a, b); }
OPERATION vf vsqrt(vf x) { return _mm256_sqrt_pd(x); }
OPERATION vf vfloor(vf x) { return _mm256_floor_pd(x); }
OPERATION vu multiply_halves_(vu a, vu b) { return (vu)_mm256_mul_epu32((__m256i)a, (__m256i)b); }
OPERATION vu swap_halves(vu x) { return (vu)_mm256_shuffle_epi32((__m256i)x, 0xB1); }
OPERATION vu join_halves(vu high, vu low) {
    return (vu)_mm256_blend_epi32((__m256i)low, (__m256i)swap_halves(high), 0xAA);
}
OPERATION vu load_halves(const uint32_t *p) {
    return (vu)_mm256_cvtepu32_epi64(_mm_loadu_si128((const __m128i *)p));
}
OPERATION vf evens(vf a, vf b) { return _mm256_permute4x64_pd(_mm256_unpacklo_pd(a, b), 0xD8); }
OPERATION vf odds(vf a, vf b) { return _mm256_permute4x64_pd(_mm256_unpackhi_pd(a, b), 0xD8); }
OPERATION void store_pairs(double *p, vf a, vf b) {
    vf low = _mm256_unpacklo_pd(a, b), high = _mm256_unpackhi_pd(a, b);
    store(p, _mm256_permute2f128_pd(low, high, 0x20));
    store(p + 4, _mm256_permute2f128_pd(low, high, 0x31));
}

#else

#define LANEWISE(f) ((vf){f(0), f(1)})
#define EVERY_OTHER_PAIR(f, i) load(&f(i))
#define UNPACK_LOW evens
#define UNPACK_HIGH odds
OPERATION vf evens(vf a, vf b) { return (vf){a[0], b[0]}; }
OPERATION vf odds(vf a, vf b) { return (vf){a[1], b[1]}; }
OPERATION void store_pairs(double *p, vf a, vf b) {
    store(p, evens(a, b));
    store(p + 2, odds(a, b));
}

#if defined(RANDLAB_NEON)
OPERATION vmask below_(vu a, vu b) { return (vmask)((vi)a < (vi)b); }
OPERATION vf choose_(vmask mask, vf a, vf b) {
    return (vf)vbslq_f64((uint64x2_t)mask, (float64x2_t)a, (float64x2_t)b);
}
OPERATION vu load_halves(const uint32_t *p) { return (vu)vmovl_u32(vld1_u32(p)); }
OPERATION vu join_halves(vu high, vu low) {
    return (vu)vtrn1q_u32((uint32x4_t)low, (uint32x4_t)high);
}
#else
OPERATION vmask below_(vu a, vu b) { return (vmask)((vi)(a - b) >> 63); }
OPERATION vf choose_(vmask mask, vf a, vf b) { return (vf)(((vu)a & mask) | ((vu)b & ~mask)); }
OPERATION vu load_halves(const uint32_t *p) { return (vu){p[0], p[1]}; }
OPERATION vu join_halves(vu high, vu low) { return high << 32 | (low & 0xFFFFFFFF); }
#endif

#if defined(__SSE2__)
OPERATION vu swap_halves(vu x) { return (vu)_mm_shuffle_epi32((__m128i)x, 0xB1); }
OPERATION int lane_bits(vmask mask) { return _mm_movemask_pd((vf)mask); }
OPERATION vf minimum_(vf a, vf b) { return _mm_min_pd(a, b); }
OPERATION vf maximum_(vf a, vf b) { return _mm_max_pd(a, b); }
OPERATION vf vsqrt(vf x) { return _mm_sqrt_pd(x); }
OPERATION vu multiply_halves_(vu a, vu b) { return (vu)_mm_mul_epu32((__m128i)a, (__m128i)b); }
OPERATION vf vfloor(vf x) {
    vu sign = (vu)x & 0x8000000000000000ULL;
    vf size = (vf)((vu)x ^ sign);
    vf nearest = (vf)((vu)(size + 0x1p52 - 0x1p52) | sign);
    nearest = choose_(less_(size, splat(0x1p52)), nearest, x);
    return nearest - (vf)(less_(x, nearest) & (vu)splat(1.0));
}
#else
/* NEON's own minimum and maximum order the two zeros, and treat NaN otherwise than x86's. */
OPERATION vf minimum_(vf a, vf b) { return choose_(less_(a, b), a, b); }
OPERATION vf maximum_(vf a, vf b) { return choose_(less_(b, a), a, b); }
#if defined(RANDLAB_NEON)
OPERATION vu swap_halves(vu x) { return (vu)vrev64q_u32((uint32x4_t)x); }
OPERATION int lane_bits(vmask mask) { return (int)vaddvq_u64((uint64x2_t)(mask & (vu){1, 2})); }
OPERATION vf vsqrt(vf x) { return (vf)vsqrtq_f64((float64x2_t)x); }
OPERATION vf vfloor(vf x) { return (vf)vrndmq_f64((float64x2_t)x); }
OPERATION vu multiply_halves_(vu a, vu b) {
    return (vu)vmull_u32(vmovn_u64((uint64x2_t)a), vmovn_u64((uint64x2_t)b));
}
#else
OPERATION vu swap_halves(vu x) { return rotate_left(x, 32); }
OPERATION int lane_bits(vmask mask) { return (int)((mask[0] & 1) | (mask[1] & 2)); }
OPERATION vf vsqrt(vf x) { return (vf){sqrt(x[0]), sqrt(x[1])}; }
OPERATION vf vfloor(vf x) { return (vf){floor(x[0]), floor(x[1])}; }
OPERATION vu multiply_halves_(vu a, vu b) { return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF); }
#endif
#endif

#endif

OPERATION void store_singles(float *p, vf x) {
    typedef float singles __attribute__((vector_size(4 * LANES)));
    singles rounded = __builtin_convertvector(x, singles);
    memcpy(p, &rounded, sizeof rounded);
}

OPERATION void spill(uint64_t *p, vu x) { *(volatile vu *)p = x; }

static const lane_indices SET_BITS[16] = {
    {0},    {0},       {1},       {0, 1},    {2},    {0, 2},    {1, 2},    {0, 1, 2},
    {3},    {0, 3},    {1, 3},    {0, 1, 3}, {2, 3}, {0, 2, 3}, {1, 2, 3}, {0, 1, 2, 3},
};
OPERATION int count_bits(int bits) { return (int)(0x4332322132212110ULL >> 4 * bits & 7); }

OPERATION int collect(int32_t *p, ptrdiff_t first, int bits) {
    lane_indices index = SET_BITS[bits] + (int32_t)first;
    memcpy(p, &index, 4 * LANES);
    return count_bits(bits);
}
OPERATION int compress(double *p, vf x, int bits) {
#if LANES == 4
    __m256i from = _mm256_cvtepu32_epi64((__m128i)SET_BITS[bits]);
    vu halves = (vu)from << 1 | (vu)from << 33 | 1ULL << 32;
    store(p, (vf)_mm256_permutevar8x32_ps((__m256)x, (__m256i)halves));
#else
    p[0] = x[0];
    p[bits & 1] = x[1];
#endif
    return count_bits(bits);
}
