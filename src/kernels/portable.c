/* Two lanes in the compiler's own vector types: SSE2, or whatever the target has. */
#if defined(__SSE2__)
#include <immintrin.h>
#endif

#define LANES 2
#define KERNELS cs_portable_kernels
#define KERNELS_NAME "portable"
#include "kernels/vector.h"

typedef vec mask;

INLINE mask less_real(vec a, vec b) { return (mask)((real_vec)a < (real_vec)b); }
INLINE mask less_integer(vec a, vec b) { return (mask)((signed_vec)a < (signed_vec)b); }
INLINE mask equal_bits(vec a, vec b) { return (mask)(a == b); }
INLINE mask is_nan(vec a) { return ~(mask)((real_vec)a >= -(double)INFINITY); }
INLINE mask any_nan(vec a, vec b) { return is_nan(a) | is_nan(b); }
INLINE mask either(mask a, mask b) { return a | b; }
INLINE unsigned lane_bits(mask m) { return (unsigned)((m[0] & 1) | (m[1] & 2)); }
INLINE vec choose(mask m, vec yes, vec no) { return (m & yes) | (~m & no); }
INLINE vec count_where(mask m, vec counts) { return counts - m; }
#if defined(__SSE2__)
INLINE vec min_real(vec a, vec b) { return (vec)_mm_min_pd((__m128d)a, (__m128d)b); }
INLINE vec max_real(vec a, vec b) { return (vec)_mm_max_pd((__m128d)a, (__m128d)b); }
#else
INLINE vec min_real(vec a, vec b) { return choose(less_real(a, b), a, b); }
INLINE vec max_real(vec a, vec b) { return choose(less_real(b, a), a, b); }
#endif
INLINE vec min_floats(vec a, vec b) { return choose((mask)((float_vec)a < (float_vec)b), a, b); }
INLINE unsigned float_bits_within(vec a, vec bound) {
    vec bits = (vec)((float_vec)a <= (float_vec)bound) & (vec){0x200000001, 0x800000004};
    uint64_t both = bits[0] | bits[1];
    return (unsigned)(both | both >> 32);
}
INLINE vec pack_lanes(unsigned bits, vec a) { return (vec){bits & 1 ? a[0] : a[1], a[1]}; }
INLINE vec even_lanes(vec a, vec b) { return (vec){a[0], b[0]}; }
INLINE vec partner_lanes(vec a, int distance) { return (vec){a[distance], a[0]}; }
INLINE vec odd_lanes(vec a, vec b) { return (vec){a[1], b[1]}; }
INLINE vec zip_lanes(vec a, vec b, int half) { return half ? odd_lanes(a, b) : even_lanes(a, b); }

#include "kernels/table.h"
