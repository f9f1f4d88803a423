#include "inference/wide.h"

#include "base/memory.h"

/* The exponents of 0 and infinity lie beyond all others. */
static cs_wide normalise(cs_arithmetic arithmetic, double key, int64_t exponent) {
    if (key == 0 || isinf(key))
        return (cs_wide){{key}, (key == 0) == arithmetic.largest ? INT32_MAX : -INT32_MAX};
    int own = 0;
    double fraction = frexp(key, &own);
    return (cs_wide){{fraction}, (int32_t)(exponent + (arithmetic.largest ? -own : own))};
}

cs_wide cs_widen(cs_arithmetic arithmetic, cs_key key) {
    return normalise(arithmetic, key.real, 0);
}

cs_wide cs_multiply_wide(cs_arithmetic arithmetic, cs_wide a, cs_wide b) {
    int64_t exponent = (int64_t)a.exponent + b.exponent;
    double key = cs_combine(arithmetic, a.key, b.key).real;
    cs_wide product = normalise(arithmetic, key, exponent);
    if (!cs_is_subnormal(arithmetic, product)) return product;
    /* Narrowing will round a second time. Where that would end on another double than the one
     * rounding of a plain product does, the last bit leans towards that one. */
    int shift = (int)(arithmetic.largest ? -exponent : exponent);
    double plain = ldexp(a.key.real, shift / 2) * ldexp(fabs(b.key.real), shift - shift / 2);
    if (ldexp(key, shift) == plain) return product;
    return normalise(arithmetic, nextafter(key, ldexp(plain, -shift)), exponent);
}

/* Multiplies range[0] by the least factor if that is under 1, and range[1] by the greatest. */
static void extend_range(const cs_key *factors, size_t count, double range[2]) {
    double least = 1;
    double greatest = 1;
    for (size_t i = 0; i < count; i++) {
        double factor = fabs(factors[i].real);
        if (factor < least && factor > 0) least = factor;
        if (factor > greatest && isfinite(factor)) greatest = factor;
    }
    range[0] *= least;
    range[1] *= greatest;
}

bool cs_needs_wide_keys(const cs_problem *problem, const cs_key_profile *terms) {
    if (problem->arithmetic.kind != CS_REAL_PRODUCT) return false;
    double range[2] = {1, 1};
    for (size_t i = 0; i < problem->array_count; i++)
        extend_range(problem->arrays[i].values, problem->arrays[i].length, range);
    if (terms) extend_range(terms->keys, terms->length, range);
    return range[0] < 2 * DBL_MIN || range[1] > DBL_MAX / 2;
}

bool cs_widen_profile(cs_context *context, cs_arithmetic arithmetic, cs_key_profile *profile) {
    profile->exponents = cs_alloc(context, profile->length, sizeof *profile->exponents);
    for (size_t i = 0; profile->exponents && i < profile->length; i++)
        cs_set_wide(profile, i, cs_widen(arithmetic, profile->keys[i]));
    return profile->exponents != NULL;
}
