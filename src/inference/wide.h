/* Wide keys: products with an exponent of their own, so that none underflows or overflows.
 *
 * One scale for a whole problem (cs_scale_products) is not enough here: the best products of two
 * totals can lie further apart than any two doubles. A wide product has the digits of a plain one
 * wherever that is in range. */
#ifndef CS_INFERENCE_WIDE_H
#define CS_INFERENCE_WIDE_H

#include <float.h>

#include "base/context.h"
#include "base/problem.h"
#include "inference/profile.h"

/* The key is 0, infinite, or of a magnitude from 1/2 to 1. Like a key, the exponent is negated for
 * the largest products, so wide keys go by exponent and then by key. A plain key has exponent 0. */
typedef struct cs_wide {
    cs_key key;
    int32_t exponent;
} cs_wide;

static inline cs_wide cs_wide_at(const cs_key_profile *profile, size_t place) {
    return (cs_wide){profile->keys[place], profile->exponents ? profile->exponents[place] : 0};
}

static inline void cs_set_wide(cs_key_profile *profile, size_t place, cs_wide wide) {
    profile->keys[place] = wide.key;
    if (profile->exponents) profile->exponents[place] = wide.exponent;
}

cs_wide cs_widen(cs_arithmetic arithmetic, cs_key key);
cs_wide cs_multiply_wide(cs_arithmetic arithmetic, cs_wide a, cs_wide b);

/* The nearest plain key to a wide one times 2^scale. */
static inline cs_key cs_narrow(cs_arithmetic arithmetic, cs_wide wide, int scale) {
    if (!isnormal(wide.key.real)) return wide.key;
    int exponent = arithmetic.largest ? -wide.exponent : wide.exponent;
    return (cs_key){.real = ldexp(wide.key.real, exponent + scale) + 0.0};
}

/* Whether a wide key is among the subnormal doubles, or about to be. */
static inline bool cs_is_subnormal(cs_arithmetic arithmetic, cs_wide wide) {
    int exponent = arithmetic.largest ? -wide.exponent : wide.exponent;
    return exponent <= DBL_MIN_EXP && exponent >= DBL_MIN_EXP - DBL_MANT_DIG;
}

/* Whether a product of some of the problem's values, and of one of the terms unless they are NULL,
 * could leave the range of normal doubles. */
bool cs_needs_wide_keys(const cs_problem *problem, const cs_key_profile *terms);

/* Gives a profile of plain keys its exponents. */
bool cs_widen_profile(cs_context *context, cs_arithmetic arithmetic, cs_key_profile *profile);

#endif
