/* The nearest double to a decimal. One product with a wide power of ten nearly always settles it,
 * as Michael Eisel and Daniel Lemire showed; the slower strtod takes the rest. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "core/number.h"
#include "core/text.h"

enum {
    WORD_DIGITS = 19, /* so many always fit in 64 bits */
    /* No point halfway between two doubles has more, so later digits matter only if one is not 0.
     */
    MAX_SIGNIFICANT_DIGITS = 768,
    /* Past this, no text in memory has enough digits to bring a number back into range. */
    MAX_EXPONENT_DIGITS = 17
};

/* The digits are those from the first that is not 0, with any point left among them. */
typedef struct spelling {
    text digits;
    uint64_t word;    /* their value, if it fits */
    size_t count;     /* of digits */
    int64_t exponent; /* of the last */
} spelling;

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

static inline bool read_spelling(const char *begin, const char *end, spelling *s) {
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
static double round_slowly(spelling s) {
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
static bool round_long_number(spelling s, double *value) {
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
    spelling s = {0};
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
