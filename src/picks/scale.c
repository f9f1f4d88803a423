#include "picks/scale.h"

#include <float.h>

#include "picks/tuning.h"

/* Rounded values give a trusted sum if their errors lie this many bits below its last digit. */
enum { GUARD_BITS = 4 };

/* A finite double's magnitude is digits * 2^exponent. */
typedef struct binary {
    uint64_t digits;
    int exponent;
} binary;

static binary split_double(cs_key value) {
    const uint64_t leading_one = UINT64_C(1) << (DBL_MANT_DIG - 1);
    int biased = (int)((uint64_t)value.integer << 1 >> DBL_MANT_DIG);
    uint64_t fraction = (uint64_t)value.integer & (leading_one - 1);
    int subnormal = DBL_MIN_EXP - DBL_MANT_DIG;
    return biased == 0 ? (binary){fraction, subnormal}
                       : (binary){fraction | leading_one, subnormal + biased - 1};
}

typedef struct survey {
    int low, high; /* every finite value is a multiple of 2^low, and under 2^high in magnitude */
    size_t infinities;
    double least, greatest;
} survey;

static survey survey_doubles(const cs_key *values, size_t count) {
    survey found = {.low = DBL_MAX_EXP, .least = DBL_MAX};
    for (size_t i = 0; i < count; i++) {
        double magnitude = fabs(values[i].real);
        found.infinities += isinf(magnitude) != 0;
        if (magnitude == 0 || isinf(magnitude)) continue;
        binary parts = split_double(values[i]);
        int low = parts.exponent + __builtin_ctzll(parts.digits);
        found.low = low < found.low ? low : found.low;
        found.least = magnitude < found.least ? magnitude : found.least;
        found.greatest = magnitude > found.greatest ? magnitude : found.greatest;
    }
    if (found.greatest == 0) found.low = 0;
    frexp(found.greatest, &found.high);
    return found;
}

static survey survey_integers(const cs_key *values, size_t count) {
    cs_cost bits = 0;
    for (size_t i = 0; i < count; i++) bits |= cs_cost_magnitude(values[i].integer);
    return (survey){.high = cs_bit_length(bits)};
}

cs_scale cs_choose_scale(cs_arithmetic arithmetic, const cs_key *values, size_t count,
                         size_t width) {
    survey found = arithmetic.kind == CS_INTEGER_SUM ? survey_integers(values, count)
                                                     : survey_doubles(values, count);
    /* An infinity is four times any finite sum, so a set's cost tells whether it holds one. */
    int infinity = found.high + cs_bit_length(width) + 2;
    int top = infinity + cs_bit_length(cs_min(width, found.infinities));
    cs_scale scale = {.arithmetic = arithmetic,
                      .unit_exponent = found.low,
                      .least = found.least,
                      .greatest = found.greatest};
    if (top - found.low > CS_COST_BITS) {
        scale.unit_exponent = top - CS_COST_BITS;
        scale.trusted = (cs_cost)width << (DBL_MANT_DIG + GUARD_BITS);
    }
    if (top - found.low < PREFERRED_BITS) scale.spare_bits = PREFERRED_BITS - (top - found.low);
    scale.unit = ldexp(1, scale.unit_exponent);
    scale.infinity = (cs_cost)1 << (infinity - scale.unit_exponent + scale.spare_bits);
    return scale;
}

static cs_cost cost_of_magnitude(const cs_scale *scale, cs_key value) {
    if (isinf(value.real)) return scale->infinity;
    binary parts = split_double(value);
    int shift = parts.exponent - scale->unit_exponent;
    if (parts.digits == 0 || shift < -DBL_MANT_DIG) return 0;
    if (shift >= 0) return (cs_cost)parts.digits << (shift + scale->spare_bits);
    uint64_t half = UINT64_C(1) << (-shift - 1);
    return (cs_cost)((parts.digits + half) >> -shift) << scale->spare_bits;
}

cs_cost cs_cost_of(const cs_scale *scale, cs_key value) {
    cs_cost magnitude = scale->arithmetic.kind == CS_INTEGER_SUM
                            ? cs_cost_magnitude(value.integer) << scale->spare_bits
                            : cost_of_magnitude(scale, value);
    /* A double's sign is that of its bits. */
    return (value.integer < 0) != scale->arithmetic.largest ? -magnitude : magnitude;
}

bool cs_check_trusted(cs_context *context, const cs_scale *scale, cs_cost cost) {
    return cs_cost_magnitude(cost) >= scale->trusted ||
           cs_fail(context, CARTSUM_OVERFLOW,
                   "the magnitudes range from %g to %g, which is too wide to add exactly; round "
                   "the values to some decimals, or use infinity to forbid an option",
                   scale->least, scale->greatest);
}
