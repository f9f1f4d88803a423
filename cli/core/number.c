/* Printing exact decimals and doubles, and reading doubles. */
#include "core/number.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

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

/* ---- Reading ---- */

/* The nearest double to a decimal. One product with a wide power of ten nearly always settles it,
 * as Michael Eisel and Daniel Lemire showed; the slower strtod takes the rest. */

enum {
    WORD_DIGITS = 19, /* so many always fit in 64 bits */
    /* No point halfway between two doubles has more, so later digits matter only if one is not 0.
     */
    MAX_SIGNIFICANT_DIGITS = 768,
    /* Past this, no text in memory has enough digits to bring a number back into range. */
    MAX_EXPONENT_DIGITS = 17
};

/* The digits are those from the first that is not 0, with any point left among them. */
typedef struct real_digits {
    text digits;
    uint64_t word;    /* their value, if it fits */
    size_t count;     /* of digits */
    int64_t exponent; /* of the last */
} real_digits;

static inline const char *take_digits(const char *at, const char *end, uint64_t *word) {
    for (; end - at >= 8; at += 8) {
        uint64_t eight = word_at(at) ^ EACH_BYTE * '0';
        if (!is_eight_digits(eight)) break;
        *word = 100000000 * *word + join_eight_digits(eight);
    }
    for (; at < end && is_digit(*at); at++) *word = 10 * *word + (uint64_t)(*at - '0');
    return at;
}

static bool read_exponent(const char *at, const char *end, int64_t *exponent) {
    if (*at != 'e' && *at != 'E') return false;
    bool negative = ++at < end && *at == '-';
    at += at < end && (negative || *at == '+');
    if (at == end) return false;
    int64_t size = 0;
    for (; at < end && is_digit(*at); at++) {
        if (size < cs_powers_of_ten[MAX_EXPONENT_DIGITS]) size = 10 * size + (*at - '0');
    }
    *exponent += negative ? -size : size;
    return at == end;
}

static inline bool read_spelling(const char *begin, const char *end, real_digits *s) {
    const char *at = take_digits(begin, end, &s->word);
    s->count = (size_t)(at - begin);
    if (at < end && *at == '.') {
        const char *fraction = at + 1;
        at = take_digits(fraction, end, &s->word);
        s->exponent = fraction - at;
        s->count += (size_t)(at - fraction);
    }
    if (s->count == 0) return false;
    for (; s->count > WORD_DIGITS && (*begin == '0' || *begin == '.'); begin++)
        s->count -= *begin == '0';
    s->digits = text_between(begin, at);
    return at == end || read_exponent(at, end, &s->exponent);
}

/* False if the product is too close to halfway to tell, or the result is not a normal double. */
static inline bool round_product(uint64_t word, int64_t exponent, double *value) {
    enum { FRACTION_BITS = 52, BIAS = 1023, MAX_FIELD = 2046, MAX_ERROR = 4 };
    if (exponent < MIN_WIDE_POWER || exponent > MAX_WIDE_POWER) return false;
    int zeros = __builtin_clzll(word);
    uint128 product = multiply_wide(wide_power((int)exponent), word << zeros);
    int spare = !(product >> 127);
    product <<= spare;
    int field = BIAS + top_bit_of_power((int)exponent) + 64 - zeros - spare;
    uint128 half = (uint128)1 << (126 - FRACTION_BITS);
    uint128 rest = product & (2 * half - 1); /* too low by less than MAX_ERROR */
    if (half - rest <= MAX_ERROR || field < 1 || field >= MAX_FIELD) return false;
    /* The significand's leading bit adds 1 to the field, and so does a carry out of it. */
    uint64_t significand = (uint64_t)(product >> (127 - FRACTION_BITS)) + (rest > half);
    *value =
        (number){.integer = (int64_t)(((uint64_t)(field - 1) << FRACTION_BITS) + significand)}.real;
    return true;
}

/* With no point, the text means the same under every locale. */
static double round_slowly(real_digits s) {
    enum { FAR_OUT_OF_RANGE = 9999 };
    char plain[MAX_SIGNIFICANT_DIGITS + NUMBER_BYTES];
    size_t kept = 0;
    bool more = false;
    for (size_t i = 0; i < s.digits.length; i++) {
        char digit = s.digits.bytes[i];
        if (digit == '.') continue;
        more |= kept == MAX_SIGNIFICANT_DIGITS && digit != '0';
        if (kept < MAX_SIGNIFICANT_DIGITS) plain[kept++] = digit;
    }
    double exponent = (double)(s.exponent + (int64_t)(s.count - kept) - 1);
    snprintf(plain + kept, NUMBER_BYTES, "%de%d", more,
             (int)fmax(-FAR_OUT_OF_RANGE, fmin(exponent, FAR_OUT_OF_RANGE)));
    return strtod(plain, NULL);
}

/* The number lies between its first digits and their successor. If those agree, so does it. */
static bool round_long_number(real_digits s, double *value) {
    uint64_t word = 0;
    const char *at = s.digits.bytes;
    for (int taken = 0; taken < WORD_DIGITS; at++) {
        if (*at == '.') continue;
        word = 10 * word + (uint64_t)(*at - '0');
        taken++;
    }
    int64_t exponent = s.exponent + (int64_t)(s.count - WORD_DIGITS);
    double above = 0;
    return round_product(word, exponent, value) && round_product(word + 1, exponent, &above) &&
           *value == above;
}

static bool read_size(const char *begin, const char *end, double *size) {
    real_digits s = {0};
    if (!read_spelling(begin, end, &s)) {
        *size = INFINITY;
        return is_one_of(text_between(begin, end), "inf|infinity");
    }
    *size = 0;
    if (s.count > WORD_DIGITS ? round_long_number(s, size)
                              : s.word == 0 || round_product(s.word, s.exponent, size))
        return true;
    *size = round_slowly(s);
    return *size > 0 && *size < INFINITY;
}

bool read_real(const char *begin, const char *end, double *value) {
    bool negative = begin < end && *begin == '-';
    double size = 0;
    if (!read_size(begin + negative, end, &size)) return false;
    *value = negative ? -size : size;
    return true;
}
