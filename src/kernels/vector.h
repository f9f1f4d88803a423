/* Vectors of LANES keys, and the operations that need no particular instruction.
 *
 * A level's file defines LANES, KERNELS and KERNELS_NAME, includes this, defines `mask` and the
 * rest of the operations, and includes table.h. even_lanes(a, b) is a0 b0 a2 b2 ...; odd_lanes is
 * a1 b1 .... zip_lanes(a, b, half) is that half of a0 b0 a1 b1 .... Lane i of partner_lanes(a, d)
 * is lane i ^ d of a. pack_lanes(bits, a) starts with the lanes whose bits are set. */
#ifndef CS_KERNELS_VECTOR_H
#define CS_KERNELS_VECTOR_H

#include <string.h>

#include "kernels/kernels.h"

#define INLINE CS_INLINE

/* Inlines a loop once for each kind of key, with the kind as a constant first argument. */
#define BY_KIND(kind, loop, ...)                                                                   \
    ((kind) == CS_REAL_SUM      ? loop(CS_REAL_SUM, __VA_ARGS__)                                   \
     : (kind) == CS_INTEGER_SUM ? loop(CS_INTEGER_SUM, __VA_ARGS__)                                \
                                : loop(CS_REAL_PRODUCT, __VA_ARGS__))

/* The same for loops that only compare, and so treat sums and products of doubles alike. */
#define BY_TYPE(kind, loop, ...)                                                                   \
    ((kind) == CS_INTEGER_SUM ? loop(CS_INTEGER_SUM, __VA_ARGS__) : loop(CS_REAL_SUM, __VA_ARGS__))

typedef uint64_t vec __attribute__((vector_size(LANES * 8)));
typedef int64_t signed_vec __attribute__((vector_size(LANES * 8)));
typedef double real_vec __attribute__((vector_size(LANES * 8)));
typedef float float_vec __attribute__((vector_size(LANES * 8)));
enum { FLOAT_LANES = 2 * LANES };

INLINE vec load(const void *from) {
    vec lanes;
    memcpy(&lanes, from, sizeof lanes);
    return lanes;
}

INLINE void store(void *to, vec lanes) { memcpy(to, &lanes, sizeof lanes); }

INLINE vec splat(cs_key key) { return (vec){0} + (uint64_t)key.integer; }

INLINE cs_key lane(vec lanes, int index) { return (cs_key){.integer = (int64_t)lanes[index]}; }

INLINE bool key_less(cs_kind kind, cs_key a, cs_key b) {
    return cs_less((cs_arithmetic){kind, false}, a, b);
}

INLINE cs_key key_min(cs_kind kind, cs_key a, cs_key b) {
    return cs_lesser((cs_arithmetic){kind, false}, a, b);
}

INLINE cs_key key_max(cs_kind kind, cs_key a, cs_key b) {
    return cs_greater((cs_arithmetic){kind, false}, a, b);
}

/* The bits that cs_to_key inverts. */
INLINE vec flipped_bits(cs_kind kind, bool largest) {
    return splat((cs_key){.integer = !largest ? 0 : kind == CS_INTEGER_SUM ? -1 : INT64_MIN});
}

/* cs_to_key on each lane. Adding zero changes -0 to 0. */
INLINE vec convert_lanes(cs_kind kind, vec lanes, vec bits) {
    return kind == CS_INTEGER_SUM ? lanes ^ bits : (vec)((real_vec)(lanes ^ bits) + 0.0);
}

#endif
