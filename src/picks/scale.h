/* From a caller's values to costs, and from a set's cost to its value.
 *
 * Every double is a whole multiple of some power of two. In units of the least such power the sums
 * are exact, and they fit a cost unless the magnitudes lie some twenty orders apart. An infinity
 * costs more than all the finite options of a set together. */
#ifndef CS_PICKS_SCALE_H
#define CS_PICKS_SCALE_H

#include "picks/cost.h"

typedef struct cs_scale {
    cs_arithmetic arithmetic;
    int unit_exponent; /* values are whole numbers of units of 2^unit_exponent */
    double unit;
    int spare_bits;   /* a unit costs 2^spare_bits, so that prices can be fractions of a unit */
    cs_cost infinity; /* what an infinite value costs, in magnitude */
    /* 0 if no value had to be rounded to the unit. Otherwise that rounding could show in a sum
     * whose cost is under this, and `least` and `greatest` are the magnitudes to blame. */
    cs_cost trusted;
    double least, greatest;
} cs_scale;

/* For values without NaN, of which a set has at most `width`. */
cs_scale cs_choose_scale(cs_arithmetic arithmetic, const cs_key *values, size_t count,
                         size_t width);

cs_cost cs_cost_of(const cs_scale *scale, cs_key value);

/* The nearest double, as a cast would give but without its slow call. The leading 63 bits are
 * converted, and the last of them also records whether any later one is set. */
static inline double cs_round_to_double(cs_cost number) {
    int shift = cs_bit_length((uint64_t)((number ^ (number >> 127)) >> 62));
    uint64_t dropped = (uint64_t)number & ((UINT64_C(1) << (shift & 63)) - 1);
    int64_t leading = (int64_t)(number >> (shift & 63)) | (dropped != 0);
    return (double)leading * (double)(INT64_C(1) << shift);
}

static inline cs_key cs_value_of_cost(const cs_scale *scale, cs_cost cost) {
    cs_cost sum = scale->arithmetic.largest ? -cost : cost;
    cs_cost units = sum >> scale->spare_bits;
    if (scale->arithmetic.kind == CS_INTEGER_SUM) return (cs_key){.integer = (int64_t)units};
    if (sum >= scale->infinity / 2) return (cs_key){.real = INFINITY};
    if (sum <= -scale->infinity / 2) return (cs_key){.real = -INFINITY};
    return (cs_key){.real = cs_round_to_double(units) * scale->unit};
}

/* Fails if the cost is too small to be trusted. */
bool cs_check_trusted(cs_context *context, const cs_scale *scale, cs_cost cost);

#endif
