/* Two lanes in the compiler's own vector types: SSE2, NEON or plain code, as the target has. */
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
INLINE vec min_real(vec a, vec b) { return choose(less_real(a, b), a, b); }
INLINE vec max_real(vec a, vec b) { return choose(less_real(b, a), a, b); }
INLINE vec even_lanes(vec a, vec b) { return (vec){a[0], b[0]}; }
INLINE vec partner_lanes(vec a, int distance) { return (vec){a[distance], a[0]}; }
INLINE vec odd_lanes(vec a, vec b) { return (vec){a[1], b[1]}; }

#include "kernels/table.h"
