/* Four lanes of AVX2. */
#ifdef __x86_64__
#include <immintrin.h>

#define LANES 4
#define KERNELS cs_avx2_kernels
#define KERNELS_NAME "avx2"
#include "kernels/vector.h"

typedef __m256d mask;

INLINE mask less_real(vec a, vec b) { return _mm256_cmp_pd((__m256d)a, (__m256d)b, _CMP_LT_OQ); }
INLINE mask less_integer(vec a, vec b) { return (mask)_mm256_cmpgt_epi64((__m256i)b, (__m256i)a); }
INLINE mask equal_bits(vec a, vec b) { return (mask)_mm256_cmpeq_epi64((__m256i)a, (__m256i)b); }
INLINE mask any_nan(vec a, vec b) { return _mm256_cmp_pd((__m256d)a, (__m256d)b, _CMP_UNORD_Q); }
INLINE mask either(mask a, mask b) { return _mm256_or_pd(a, b); }
INLINE unsigned lane_bits(mask m) { return (unsigned)_mm256_movemask_pd(m); }
INLINE vec choose(mask m, vec yes, vec no) {
    return (vec)_mm256_blendv_pd((__m256d)no, (__m256d)yes, m);
}
INLINE vec count_where(mask m, vec counts) { return counts - (vec)m; }
INLINE vec min_real(vec a, vec b) { return (vec)_mm256_min_pd((__m256d)a, (__m256d)b); }
INLINE vec max_real(vec a, vec b) { return (vec)_mm256_max_pd((__m256d)a, (__m256d)b); }
INLINE vec min_floats(vec a, vec b) { return (vec)_mm256_min_ps((__m256)a, (__m256)b); }
INLINE unsigned float_bits_within(vec a, vec bound) {
    return (unsigned)_mm256_movemask_ps(_mm256_cmp_ps((__m256)a, (__m256)bound, _CMP_LE_OQ));
}
INLINE vec pack_lanes(unsigned bits, vec a) {
#define LANE(i) (UINT64_C(0x100000000) + UINT64_C(0x200000002) * (i)) /* its two halves */
#define ORDER(i, j, k, l)                                                                          \
    { LANE(i), LANE(j), LANE(k), LANE(l) }
    static const vec orders[] = {
        ORDER(0, 0, 0, 0), ORDER(0, 0, 0, 0), ORDER(1, 0, 0, 0), ORDER(0, 1, 0, 0),
        ORDER(2, 0, 0, 0), ORDER(0, 2, 0, 0), ORDER(1, 2, 0, 0), ORDER(0, 1, 2, 0),
        ORDER(3, 0, 0, 0), ORDER(0, 3, 0, 0), ORDER(1, 3, 0, 0), ORDER(0, 1, 3, 0),
        ORDER(2, 3, 0, 0), ORDER(0, 2, 3, 0), ORDER(1, 2, 3, 0), ORDER(0, 1, 2, 3)};
    return (vec)_mm256_permutevar8x32_epi32((__m256i)a, (__m256i)orders[bits]);
}
INLINE vec even_lanes(vec a, vec b) { return (vec)_mm256_unpacklo_epi64((__m256i)a, (__m256i)b); }
INLINE vec partner_lanes(vec a, int distance) {
    return (vec){a[distance], a[1 ^ distance], a[2 ^ distance], a[3 ^ distance]};
}
INLINE vec odd_lanes(vec a, vec b) { return (vec)_mm256_unpackhi_epi64((__m256i)a, (__m256i)b); }
INLINE vec zip_lanes(vec a, vec b, int half) {
    __m256i even = (__m256i)even_lanes(a, b);
    __m256i odd = (__m256i)odd_lanes(a, b);
    return (vec)(half ? _mm256_permute2x128_si256(even, odd, 0x31)
                      : _mm256_permute2x128_si256(even, odd, 0x20));
}

#include "kernels/table.h"
#endif
