#include "decimal/decimal.h"

#include <stdio.h>
#include <stdlib.h>

#include "decimal/shortest.h"

enum {
    MAX_EXPONENT = 100000, /* an exponent stops growing here, far beyond the range of doubles */
    MAX_WIDE_DIGITS = 38   /* 10^38 is the last power of ten in 128 bits */
};

/* clang-format off */
const int64_t cs_powers_of_ten[] = {
    1, 10, 100, 1000, 10000, 100000, 1000000, 10000000, 100000000, 1000000000, 10000000000,
    100000000000, 1000000000000, 10000000000000, 100000000000000, 1000000000000000,
    10000000000000000, 100000000000000000, 1000000000000000000};
/* clang-format on */

static uint128 wide_power_of_ten(int exponent) {
    uint128 power = 1;
    for (; exponent > CARTSUM_MAX_DECIMALS; exponent -= CARTSUM_MAX_DECIMALS)
        power *= (uint64_t)cs_powers_of_ten[CARTSUM_MAX_DECIMALS];
    return power * (uint64_t)cs_powers_of_ten[exponent];
}

/* ---- Making one ---- */

void cs_append_digits(cs_decimal *number, text digits) {
    const uint128 full = wide_power_of_ten(35);
    for (const char *at = digits.bytes; at < text_end(digits); at++) {
        if (!is_digit(*at)) continue;
        if (number->digits < full) {
            number->digits = 10 * number->digits + (unsigned)(*at - '0');
        } else { /* a last digit of 0 or 5 could pass for an exact number or a tie */
            number->exponent++;
            number->digits += *at != '0' && number->digits % 5 == 0;
        }
    }
}

static bool take_one_of(text *t, const char *characters) {
    bool found = t->length > 0 && *t->bytes && strchr(characters, *t->bytes);
    *t = text_between(t->bytes + found, text_end(*t));
    return found;
}

static text take_digits(text *t) {
    const char *begin = t->bytes;
    while (t->length > 0 && is_digit(*t->bytes)) *t = text_between(t->bytes + 1, text_end(*t));
    return text_between(begin, t->bytes);
}

static bool take_is_negative(text *t) { return !take_one_of(t, "+") && take_one_of(t, "-"); }

bool cs_read_decimal(text numeral, cs_decimal *number) {
    if (numeral.length == 0 || numeral.length > INT32_MAX / 2) return false;
    *number = (cs_decimal){.negative = take_is_negative(&numeral)};
    number->infinite =
        cs_same_letters(numeral, text_of("inf")) || cs_same_letters(numeral, text_of("infinity"));
    text whole = take_digits(&numeral);
    text fraction = take_one_of(&numeral, ".") ? take_digits(&numeral) : (text){whole.bytes, 0};
    if (whole.length + fraction.length == 0) return number->infinite;
    cs_append_digits(
        number, text_between(whole.bytes, fraction.length ? text_end(fraction) : text_end(whole)));
    number->exponent -= (int)fraction.length;
    if (!take_one_of(&numeral, "eE")) return numeral.length == 0;
    int sign = take_is_negative(&numeral) ? -1 : 1;
    text digits = take_digits(&numeral);
    int exponent = 0;
    for (size_t i = 0; i < digits.length && exponent < MAX_EXPONENT; i++)
        exponent = 10 * exponent + digits.bytes[i] - '0';
    number->exponent += sign * exponent;
    return digits.length > 0 && numeral.length == 0;
}

static cs_decimal signed_like(double value, cs_shortest size) {
    return (cs_decimal){size.digits, size.exponent, value < 0, isinf(value)};
}

cs_decimal cs_decimal_of_double(double value) {
    return signed_like(value,
                       value == 0 || isinf(value) ? (cs_shortest){0} : cs_shortest_double(value));
}

cs_decimal cs_decimal_of_float(float value) {
    return signed_like(value,
                       value == 0 || isinf(value) ? (cs_shortest){0} : cs_shortest_float(value));
}

static int sign_of(cs_decimal number) {
    return number.digits || number.infinite ? 1 - 2 * number.negative : 0;
}

int cs_compare_decimals(cs_decimal a, cs_decimal b) {
    int sign = sign_of(a);
    if (sign != sign_of(b) || sign == 0) return sign - sign_of(b);
    if (a.infinite || b.infinite) return sign * (a.infinite - b.infinite);
    for (; a.exponent > b.exponent && a.digits <= b.digits; a.exponent--) a.digits *= 10;
    for (; b.exponent > a.exponent && b.digits <= a.digits; b.exponent--) b.digits *= 10;
    return sign * ((a.digits > b.digits) - (a.digits < b.digits));
}

/* ---- To units ---- */

int cs_decimal_places(cs_decimal number) {
    for (; number.exponent < 0 && number.digits % 10 == 0 && number.digits; number.digits /= 10)
        number.exponent++;
    return number.exponent < 0 && number.digits ? -number.exponent : 0;
}

bool cs_round_decimal(cs_decimal number, int scale, cs_rounding rounding, int64_t *units) {
    const uint128 max_size = (uint128)INT64_MAX + number.negative;
    int shift = number.digits ? number.exponent + scale : 0;
    uint128 size = number.digits;
    if (shift > 0) {
        if (shift > CARTSUM_MAX_DECIMALS || size > max_size) return false;
        size *= (uint64_t)cs_powers_of_ten[shift];
    } else if (shift < 0) {
        uint128 unit = wide_power_of_ten((int)cs_min(-shift, MAX_WIDE_DIGITS));
        size /= unit;
        uint128 rest = number.digits - size * unit;
        if (rest && rounding == CS_NO_ROUNDING) return false;
        size += rounding == CS_HALF_EVEN ? 2 * rest + size % 2 > unit
                                         : rest && (rounding == CS_ROUND_UP) != number.negative;
    }
    *units = (int64_t)(number.negative ? -(uint64_t)size : (uint64_t)size);
    return size <= max_size && !number.infinite;
}

/* ---- To doubles ---- */

/* With no point, the text means the same to strtod under every locale. */
double cs_double_of_decimal(cs_decimal number) {
    const uint64_t half = 10 * (uint64_t)cs_powers_of_ten[CARTSUM_MAX_DECIMALS];
    char spelled[64];
    snprintf(spelled, sizeof spelled, "%llu%019llue%d", (unsigned long long)(number.digits / half),
             (unsigned long long)(number.digits % half), number.exponent);
    double size = number.infinite ? INFINITY : strtod(spelled, NULL);
    return number.negative ? -size : size;
}

/* Converting and then dividing would round twice. So this divides by 5^scale in integers, until the
 * quotient has bits to spare, and lets its last bit say whether anything remained. */
static double divide_long(uint64_t units, int scale) {
    uint64_t divisor = (uint64_t)cs_powers_of_ten[scale] >> scale;
    uint64_t quotient = units / divisor;
    uint64_t rest = units % divisor;
    int exponent = -scale;
    for (; quotient < 4 * CS_MAX_EXACT_DOUBLE; exponent -= 8) {
        quotient = (quotient << 8) + (rest << 8) / divisor;
        rest = (rest << 8) % divisor;
    }
    return ldexp((double)(quotient | (rest != 0)), exponent);
}

double cs_double_of_units(cs_key units, cs_number_type type) {
    double unit = (double)cs_powers_of_ten[type.scale];
    if (type.type == CARTSUM_F64) return units.real / unit;
    if (magnitude(units.integer) <= CS_MAX_EXACT_DOUBLE) return (double)units.integer / unit;
    return copysign(divide_long(magnitude(units.integer), type.scale), (double)units.integer);
}

/* ---- Limits ---- */

cs_sum_limit cs_limit_in_units(cs_decimal limit, cs_number_type type, bool largest) {
    int64_t units = 0;
    bool fits = cs_round_decimal(limit, type.scale, largest ? CS_ROUND_UP : CS_ROUND_DOWN, &units);
    if (!fits) units = limit.negative ? INT64_MIN : INT64_MAX;
    if (type.type == CARTSUM_I64)
        return (cs_sum_limit){{.integer = units}, !fits && limit.negative != largest};
    /* Finite sums stay within 2^53 here, so only a limit just past that could round to one. */
    if (magnitude(units) > CS_MAX_EXACT_DOUBLE) units = units < 0 ? INT64_MIN : INT64_MAX;
    return (cs_sum_limit){{.real = (double)units * (limit.infinite ? INFINITY : 1)}, false};
}

cs_sum_limit cs_limit_for(cs_decimal limit, cs_number_type type, bool largest) {
    if (type.type == CARTSUM_I64 || type.scale > 0) return cs_limit_in_units(limit, type, largest);
    return (cs_sum_limit){{.real = cs_double_of_decimal(limit)}, false};
}

cs_sum_limit cs_limit_of_double(double limit, cs_number_type type, bool largest) {
    cs_number_type whole = {CARTSUM_I64, type.scale};
    cs_decimal printed = cs_decimal_of_double(limit);
    cs_sum_limit last = cs_limit_in_units(printed, whole, largest);
    /* At most 2^11 neighbouring int64 share a double. */
    for (int64_t step = 1 << 11; step > 0 && !last.admits_none; step /= 2) {
        cs_key next;
        if (__builtin_add_overflow(last.value.integer, largest ? -step : step, &next.integer) ||
            cs_double_of_units(next, whole) != limit)
            continue;
        last.value = next;
        printed = cs_decimal_of_units(next.integer, type.scale);
    }
    return cs_limit_in_units(printed, type, largest);
}
