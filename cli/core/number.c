/* Printing exact decimals and doubles. */
#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "core/text.h"
#include "decimal/shortest.h"

enum { EIGHT_DIGITS = 100000000 };

/* The digits of a value below 10^8, as the bytes 0 to 9 of a word, the first lowest. Eight digits
 * split into fours, the fours into pairs, and those into single ones. */
static inline uint64_t spread_digits(uint64_t value) {
    uint64_t word = value / 10000 | value % 10000 << 32;
    uint64_t high = (word * 10486 >> 20) & UINT64_C(0x0000007F0000007F); /* divides by 100 */
    word = high | (word - 100 * high) << 16;
    high = (word * 103 >> 10) & UINT64_C(0x000F000F000F000F); /* divides by 10 */
    return high | (word - 10 * high) << 8;
}

/* Prints the 1 to 8 digits that a value has with zeros before it, and anything in the rest of 8. */
static inline char *print_word(char *out, uint64_t value, int count) {
    put_word(out, (spread_digits(value) >> 8 * (8 - count)) + EACH_BYTE * '0');
    return out + count;
}

/* The same for up to 24 digits. */
static inline char *print_digits(char *out, uint64_t value, int count) {
    if (count <= 8) return print_word(out, value, count);
    uint64_t high = value / EIGHT_DIGITS;
    if (count <= 16) {
        out = print_word(out, high, count - 8);
    } else {
        out = print_word(out, high / EIGHT_DIGITS, count - 16);
        out = print_word(out, high % EIGHT_DIGITS, 8);
    }
    return print_word(out, value % EIGHT_DIGITS, 8);
}

/* At least 1. 1233 / 4096 is close to log10(2). */
static inline int count_digits(uint64_t size) {
    if (size >= (uint64_t)cs_powers_of_ten[MAX_SCALE]) return MAX_SCALE + 1;
    int guess = (64 - __builtin_clzll(size | 1)) * 1233 >> 12;
    return guess + ((size | 1) >= (uint64_t)cs_powers_of_ten[guess]);
}

/* The scale may be past MAX_SCALE, as that of a double's shortest decimal may. */
static char *print_decimal(char *out, int64_t value, int scale) {
    *out = '-';
    out += value < 0;
    uint64_t size = magnitude(value);
    if (scale == 0) return print_digits(out, size, count_digits(size));
    uint64_t unit = scale <= MAX_SCALE ? (uint64_t)cs_powers_of_ten[scale] : UINT64_MAX;
    out = print_digits(out, size / unit, count_digits(size / unit));
    *out = '.';
    return print_digits(out + 1, size % unit, scale);
}

/* As 1.5e-07. */
static char *print_scientific(char *out, bool negative, cs_shortest size) {
    *out = '-';
    out += negative;
    int count = count_digits(size.digits);
    char *end = print_digits(out + 1, size.digits, count);
    out[0] = out[1];
    out[1] = '.';
    end -= count == 1;
    int exponent = size.exponent + count - 1;
    end[0] = 'e';
    end[1] = exponent < 0 ? '-' : '+';
    return print_word(end + 2, magnitude(exponent), magnitude(exponent) < 100 ? 2 : 3);
}

/* Zeros, infinities and NaN, which the C libraries don't all spell alike. */
static char *print_special(char *out, double value) {
    *out = '-';
    out += signbit(value) != 0;
    return copy_text(out, text_of(value == 0 ? "0" : isnan(value) ? "nan" : "inf"));
}

static bool is_special(double value) { return value == 0 || !isfinite(value); }

/* Everyday sizes are printed with no exponent, as Python does. */
static char *print_real(char *out, double value) {
    if (is_special(value)) return print_special(out, value);
    cs_shortest size = cs_shortest_double(value);
    if (fabs(value) < 1e-4 || fabs(value) >= 1e16) return print_scientific(out, value < 0, size);
    int64_t digits = value < 0 ? -(int64_t)size.digits : (int64_t)size.digits;
    return size.exponent < 0 ? print_decimal(out, digits, -size.exponent)
                             : print_decimal(out, digits * cs_powers_of_ten[size.exponent], 0);
}

char *print_number(char *out, number value, number_type type) {
    return type.type == CARTSUM_I64 ? print_decimal(out, value.integer, type.scale)
                                    : print_real(out, value.real);
}

char *print_single(char *out, float value) {
    return is_special(value) ? print_special(out, value)
                             : print_scientific(out, value < 0, cs_shortest_float(value));
}

char *print_rounded(char *out, double value, int digits) {
    return is_special(value) ? print_special(out, value)
                             : out + snprintf(out, NUMBER_BYTES, "%.*g", digits, value);
}
