/* A numeral is one number as people write it: -1,049.90, 1.049,90 EUR, ($12.50), 1.5e-3, 12%, inf.
 * It is scanned into its parts first, so that its value can be taken exactly, rounded or as a
 * double. */
#ifndef CLI_READ_NUMERAL_H
#define CLI_READ_NUMERAL_H

#include "core/number.h"
#include "core/text.h"
#include "read/options.h"

/* The value is (all the digits of `whole` and `fraction`) * 10^(exponent - fraction.length). */
typedef struct numeral {
    bool negative, infinite;
    bool scientific; /* written with an exponent */
    text whole;      /* may hold thousands separators */
    text fraction;
    int exponent;
    text currency;
} numeral;

/* Whether all of the trimmed text is a number under this mark, which isn't DECIMAL_AUTO. */
bool scan_numeral(text t, decimal_mark mark, numeral *n);

/* Whether it is one under either mark. */
bool is_numeral(text t);

bool is_currency(text t);

/* The decimal places that it shows, or with an exponent needs. */
int numeral_scale(const numeral *n);

cs_decimal numeral_value(const numeral *n);

/* As the library reads it: with a point, and no separators or currency. */
const char *plain_spelling(const numeral *n);

/* Its value times 10^scale, if that is whole and fits. */
static inline bool numeral_at_scale(const numeral *n, int scale, int64_t *value) {
    return cs_round_decimal(numeral_value(n), scale, CS_NO_ROUNDING, value);
}

/* The nearest double. False if it is finite but beyond their range. */
bool numeral_real(const numeral *n, double *value);

/* Whether the text, with a decimal point and no currency, is a whole number that fits. */
bool read_int64(text t, int64_t *value);

/* Copies its digits, without separators or mark, and returns their number. */
int gather_digits(const numeral *n, char *digits);

/* The commonest form, read in one short loop: a minus, digits, and perhaps a mark and digits. */
typedef struct plain_numeral {
    int64_t digits; /* signed; right only if there are at most 18 of them */
    int length, scale;
} plain_numeral;

static inline bool scan_plain(text t, char mark, plain_numeral *n) {
    const char *at = t.bytes;
    const char *end = text_end(t);
    bool negative = at < end && *at == '-';
    const char *first = at += negative;
    uint64_t digits = 0;
    for (; at < end && is_digit(*at); at++) digits = 10 * digits + (uint64_t)(*at - '0');
    if (at == first) return false;
    bool marked = at < end && *at == mark;
    const char *fraction = at += marked;
    for (; at < end && is_digit(*at); at++) digits = 10 * digits + (uint64_t)(*at - '0');
    *n = (plain_numeral){(int64_t)(negative ? -digits : digits), (int)(at - first) - marked,
                         (int)(at - fraction)};
    return at == end && (n->scale > 0 || !marked);
}

/* Its value at a smaller scale, rounded half to even. */
static inline int64_t round_plain(plain_numeral n, int scale) {
    uint64_t size =
        cs_divide_half_even(magnitude(n.digits), (uint64_t)cs_powers_of_ten[n.scale - scale]);
    return n.digits < 0 ? -(int64_t)size : (int64_t)size;
}

/* The plain form with no loop, for at most eight characters after the minus and exactly `scale`
 * places. It reads eight bytes whatever the length. */
static inline bool scan_short(text t, char mark, int scale, int64_t *digits) {
    bool negative = *t.bytes == '-';
    size_t length = t.length - negative;
    if (length > 8 || length <= (size_t)scale + (scale > 0)) return false;
    uint64_t word = (word_at(t.bytes + negative) ^ EACH_BYTE * '0') << 8 * (8 - length);
    if (scale > 0) {
        int place = 8 * (7 - scale);
        if ((char)(word >> place) != (mark ^ '0')) return false;
        uint64_t whole = word & ((UINT64_C(1) << place) - 1);
        word = (word >> (place + 8) << (place + 8)) | whole << 8;
    }
    if (!is_eight_digits(word)) return false;
    word = join_eight_digits(word);
    *digits = negative ? -(int64_t)word : (int64_t)word;
    return true;
}

/* The text as a number if it is a few digits and nothing else, or -1. */
static inline int64_t plain_count(text cell) {
    plain_numeral n;
    return scan_plain(cell, '\0', &n) && !n.scale && n.length <= MAX_SCALE && n.digits >= 0
               ? n.digits
               : -1;
}

#endif
