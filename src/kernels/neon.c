/* Two lanes of NEON, which every 64-bit Arm CPU has. */
#ifdef __aarch64__
#include <arm_neon.h>

#define LANES 2
#define KERNELS cs_neon_kernels
#define KERNELS_NAME "neon"
#include "kernels/vector.h"

typedef uint64x2_t mask;

INLINE mask less_real(vec a, vec b) { return vcltq_f64((float64x2_t)a, (float64x2_t)b); }
INLINE mask less_integer(vec a, vec b) { return vcltq_s64((int64x2_t)a, (int64x2_t)b); }
INLINE mask equal_bits(vec a, vec b) { return vceqq_u64((mask)a, (mask)b); }
/* A NaN in either makes their maximum one. */
INLINE mask any_nan(vec a, vec b) {
    float64x2_t greatest = vmaxq_f64((float64x2_t)a, (float64x2_t)b);
    return ~vceqq_f64(greatest, greatest);
}
INLINE mask either(mask a, mask b) { return vorrq_u64(a, b); }
INLINE unsigned lane_bits(mask m) { return (unsigned)vaddvq_u64(m & (mask){1, 2}); }
INLINE vec choose(mask m, vec yes, vec no) { return (vec)vbslq_u64(m, (mask)yes, (mask)no); }
INLINE vec count_where(mask m, vec counts) { return counts - (vec)m; }
INLINE vec min_real(vec a, vec b) { return (vec)vminnmq_f64((float64x2_t)a, (float64x2_t)b); }
INLINE vec max_real(vec a, vec b) { return (vec)vmaxnmq_f64((float64x2_t)a, (float64x2_t)b); }
INLINE vec min_floats(vec a, vec b) { return (vec)vminnmq_f32((float32x4_t)a, (float32x4_t)b); }
INLINE unsigned float_bits_within(vec a, vec bound) {
    return vaddvq_u32(vcleq_f32((float32x4_t)a, (float32x4_t)bound) & (uint32x4_t){1, 2, 4, 8});
}
INLINE vec pack_lanes(unsigned bits, vec a) {
    return choose(vdupq_n_u64(-(uint64_t)(bits & 1)), a, (vec)vdupq_laneq_u64((mask)a, 1));
}
INLINE vec even_lanes(vec a, vec b) { return (vec)vzip1q_u64((mask)a, (mask)b); }
INLINE vec partner_lanes(vec a, int distance) {
    return distance ? (vec)vextq_u64((mask)a, (mask)a, 1) : a;
}
INLINE vec odd_lanes(vec a, vec b) { return (vec)vzip2q_u64((mask)a, (mask)b); }
INLINE vec zip_lanes(vec a, vec b, int half) { return half ? odd_lanes(a, b) : even_lanes(a, b); }

#include "kernels/table.h"
#endif
