/* Eight lanes of AVX-512F. No loop compresses to memory, which is microcoded on Zen 4. */
#ifdef __x86_64__
#include <immintrin.h>

#define LANES 8
#define KERNELS cs_avx512_kernels
#define KERNELS_NAME "avx512"
#include "kernels/vector.h"

typedef uint8_t mask;

INLINE mask less_real(vec a, vec b) {
    return _mm512_cmp_pd_mask((__m512d)a, (__m512d)b, _CMP_LT_OQ);
}
INLINE mask less_integer(vec a, vec b) { return _mm512_cmpgt_epi64_mask((__m512i)b, (__m512i)a); }
INLINE mask equal_bits(vec a, vec b) { return _mm512_cmpeq_epi64_mask((__m512i)a, (__m512i)b); }
INLINE mask any_nan(vec a, vec b) {
    return _mm512_cmp_pd_mask((__m512d)a, (__m512d)b, _CMP_UNORD_Q);
}
INLINE mask either(mask a, mask b) { return a | b; }
INLINE unsigned lane_bits(mask m) { return m; }
INLINE vec choose(mask m, vec yes, vec no) {
    return (vec)_mm512_mask_blend_epi64(m, (__m512i)no, (__m512i)yes);
}
INLINE vec count_where(mask m, vec counts) { return choose(m, counts + 1, counts); }
INLINE vec min_real(vec a, vec b) { return (vec)_mm512_min_pd((__m512d)a, (__m512d)b); }
INLINE vec max_real(vec a, vec b) { return (vec)_mm512_max_pd((__m512d)a, (__m512d)b); }
INLINE vec min_floats(vec a, vec b) { return (vec)_mm512_min_ps((__m512)a, (__m512)b); }
INLINE unsigned float_bits_within(vec a, vec bound) {
    return _mm512_cmp_ps_mask((__m512)a, (__m512)bound, _CMP_LE_OQ);
}
INLINE vec pack_lanes(unsigned bits, vec a) {
    return (vec)_mm512_mask_compress_epi64((__m512i)a, (__mmask8)bits, (__m512i)a);
}
INLINE vec even_lanes(vec a, vec b) { return (vec)_mm512_unpacklo_epi64((__m512i)a, (__m512i)b); }
INLINE vec partner_lanes(vec a, int distance) {
    if (distance == 1) return (vec)_mm512_permute_pd((__m512d)a, 0x55); /* which is faster */
    return (vec)_mm512_permutexvar_epi64(
        (__m512i)((vec){0, 1, 2, 3, 4, 5, 6, 7} ^ (uint64_t)distance), (__m512i)a);
}
INLINE vec odd_lanes(vec a, vec b) { return (vec)_mm512_unpackhi_epi64((__m512i)a, (__m512i)b); }
INLINE vec zip_lanes(vec a, vec b, int half) {
    vec order = (vec){0, 8, 1, 9, 2, 10, 3, 11} + 4 * (uint64_t)half;
    return (vec)_mm512_permutex2var_epi64((__m512i)a, (__m512i)order, (__m512i)b);
}

#include "kernels/table.h"
#endif
