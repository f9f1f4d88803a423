/* One decimal number: from digits or a binary number, and to whole units or the nearest double.
 * All of it is arithmetic, so the locale plays no part. */
#ifndef CS_DECIMAL_DECIMAL_H
#define CS_DECIMAL_DECIMAL_H

#include "base/key.h"
#include "base/text.h"
#include "decimal/wide_powers.h"

/* A number stands for its value / 10^scale: 1211.40 is 121140 at scale 2. Such units are doubles
 * only beside an infinity, and ordinary doubles have the scale 0. */
typedef struct cs_number_type {
    cartsum_type type;
    int scale;
} cs_number_type;

/* Doubles hold every whole number up to this one, so they add such numbers exactly. */
#define CS_MAX_EXACT_DOUBLE (INT64_C(1) << 53)

extern const int64_t cs_powers_of_ten[CARTSUM_MAX_DECIMALS + 1];

static inline uint64_t magnitude(int64_t value) {
    return value < 0 ? -(uint64_t)value : (uint64_t)value;
}

/* Counting an odd quotient as a little more settles a tie, and can't tip anything else. */
static inline uint64_t cs_divide_half_even(uint64_t dividend, uint64_t divisor) {
    uint64_t quotient = dividend / divisor;
    return quotient + (2 * (dividend % divisor) + quotient % 2 > divisor);
}

/* digits * 10^exponent. It keeps 36 digits, and the last of those also records whether any later
 * one is not 0. That is enough to round it to int64 at any scale. */
typedef struct cs_decimal {
    uint128 digits;
    int exponent;
    bool negative, infinite;
} cs_decimal;

/* Puts more digits at the end of the whole number, and passes over any separators among them. */
void cs_append_digits(cs_decimal *number, text digits);

/* Whether all of the text is a plain numeral, such as -12.50, 1e3 or inf. */
bool cs_read_decimal(text numeral, cs_decimal *number);

/* A binary number that is not NaN stands for the shortest decimal that prints it, which is what its
 * author typed. */
cs_decimal cs_decimal_of_double(double value);
cs_decimal cs_decimal_of_float(float value);

static inline cs_decimal cs_decimal_of_units(int64_t units, int scale) {
    return (cs_decimal){magnitude(units), -scale, units < 0, false};
}

/* The places that it needs. */
int cs_decimal_places(cs_decimal number);

/* Negative, 0 or positive, as `a` is less than, equal to or greater than `b`. */
int cs_compare_decimals(cs_decimal a, cs_decimal b);

typedef enum cs_rounding { CS_NO_ROUNDING, CS_ROUND_DOWN, CS_ROUND_UP, CS_HALF_EVEN } cs_rounding;

/* The number times 10^scale, made whole. False if that doesn't fit or needs a forbidden rounding.
 */
bool cs_round_decimal(cs_decimal number, int scale, cs_rounding rounding, int64_t *units);

/* The nearest doubles. */
double cs_double_of_decimal(cs_decimal number);
double cs_double_of_units(cs_key units, cs_number_type type);

/* ---- Limits ---- */

/* A limit in the type of the sums, rounded so that the same sums are within it. */
typedef struct cs_sum_limit {
    cs_key value;
    bool admits_none; /* it is better than any int64 */
} cs_sum_limit;

cs_sum_limit cs_limit_in_units(cs_decimal limit, cs_number_type type, bool largest);

/* The same, except that ordinary doubles get the nearest double. */
cs_sum_limit cs_limit_for(cs_decimal limit, cs_number_type type, bool largest);

/* False if that double is infinite or 0, though the limit is not. */
static inline bool cs_is_limit_in_range(cs_decimal limit, cs_sum_limit found, cs_number_type type) {
    return type.type == CARTSUM_I64 || type.scale > 0 || limit.digits == 0 ||
           (found.value.real != 0 && isfinite(found.value.real));
}

/* Past 15 digits, several sums are shown as one double. As a limit, that covers them all. */
cs_sum_limit cs_limit_of_double(double limit, cs_number_type type, bool largest);

#endif
