/* Peels signs, currency and percent off a number's ends, then checks its digits and separators. */
#include "read/numeral.h"

#include <math.h>

#include "core/number.h"

enum {
    /* Room on the stack for any double written out in full, which takes up to 1,077 characters. */
    MAX_NUMERAL_BYTES = 1200,
    /* An exponent stops growing here, far beyond the range of doubles and well within int. */
    MAX_EXPONENT = 100000
};

static bool is_currency_sign(uint32_t c) {
    return c == '$' || (c >= 0xA3 && c <= 0xA5) || c == 0xE3F || (c >= 0x20A0 && c <= 0x20C0) ||
           c == 0xFFE5 || c == 0x5143 || c == 0x5186;
}

bool is_currency(text t) {
    if (!t.length || t.length > 6) return false;
    text sign = t;
    for (int i = 0; i < 2 && sign.length > 1 && *sign.bytes >= 'A' && *sign.bytes <= 'Z'; i++)
        take_character(&sign); /* as in R$ and US$ */
    if (is_currency_sign(take_character(&sign)) && !sign.length) return true;
    return t.length > 1 && t.length < 4 &&
           is_one_of(t, "usd|eur|gbp|chf|jpy|cny|rmb|inr|cad|aud|nzd|sek|nok|dkk|pln|czk|huf|brl|"
                        "mxn|zar|krw|sgd|hkd|kr|kr.|fr.|rs.|z\xC5\x82|k\xC4\x8D");
}

static bool take_minus(text *t) {
    return take_prefix(t, "-") || take_prefix(t, "\xE2\x88\x92") || take_prefix(t, "\xE2\x80\x93");
}

static bool take_sign(text *t, numeral *n) {
    bool minus = take_minus(t);
    if (!minus && !take_prefix(t, "+")) return false;
    n->negative = minus;
    *t = trimmed(*t);
    return true;
}

static bool take_brackets(text *t, numeral *n) {
    text inner = *t;
    if (!take_prefix(&inner, "(") || !take_suffix(&inner, ")")) return false;
    n->negative = true;
    *t = trimmed(inner);
    return true;
}

static void take_leading_currency(text *t, numeral *n) {
    text rest = *t;
    for (text next = rest; next.length; rest = next) {
        uint32_t c = take_character(&next);
        if (is_within(c, '(', '9') || is_space(c) || c == 0x2212 || c == 0x2013) break;
    }
    text dotted = rest; /* as in "kr. 5", but not "$.50" */
    if (take_prefix(&dotted, ".") && is_currency(text_between(t->bytes, dotted.bytes)))
        rest = dotted;
    if (!is_currency(text_between(t->bytes, rest.bytes))) return;
    n->currency = text_between(t->bytes, rest.bytes);
    *t = trimmed(rest);
}

static text take_digits(text *t) {
    text digits = {t->bytes, 0};
    while (digits.length < t->length && is_digit(t->bytes[digits.length])) digits.length++;
    *t = text_between(text_end(digits), text_end(*t));
    return digits;
}

static bool is_separator(uint32_t c, decimal_mark mark) {
    return c == (mark == DECIMAL_COMMA ? '.' : ',') || c == ' ' || c == '\'' || c == '_' ||
           c == 0xA0 || c == 0x2009 || c == 0x2019 || c == 0x202F;
}

/* Groups of three under one separator; with commas also 12,34,567, as in India. */
static bool take_whole(text *t, decimal_mark mark, numeral *n) {
    text first = n->whole = take_digits(t);
    uint32_t separator = 0;
    size_t last_length = 3;
    while (first.length && t->length) {
        text rest = *t;
        uint32_t c = take_character(&rest);
        text group = take_digits(&rest);
        if (!group.length || !is_separator(c, mark)) break;
        if (first.length > 3 || *first.bytes == '0' || (separator && c != separator)) return false;
        if (group.length != 3 && (group.length != 2 || c != ',' || first.length > 2)) return false;
        if (separator && group.length < last_length) return false;
        separator = c;
        last_length = group.length;
        *t = rest;
    }
    n->whole = text_between(first.bytes, t->bytes);
    return last_length == 3;
}

static void take_exponent(text *t, numeral *n) {
    text rest = *t;
    if (!take_prefix(&rest, "e") && !take_prefix(&rest, "E")) return;
    bool negative = take_minus(&rest);
    if (!negative) take_prefix(&rest, "+");
    text digits = take_digits(&rest);
    if (!digits.length) return;
    for (size_t i = 0; i < digits.length && n->exponent < MAX_EXPONENT; i++)
        n->exponent = 10 * n->exponent + digits.bytes[i] - '0';
    if (negative) n->exponent = -n->exponent;
    n->scientific = true;
    *t = rest;
}

static bool take_magnitude(text *t, decimal_mark mark, numeral *n) {
    if (!take_whole(t, mark, n)) return false;
    n->fraction = (text){t->bytes, 0};
    if (take_prefix(t, mark == DECIMAL_COMMA ? "," : ".")) n->fraction = take_digits(t);
    /* In "1, 2" the comma is punctuation. */
    if (mark == DECIMAL_COMMA && !t->length && n->fraction.bytes != text_end(n->whole) &&
        !n->fraction.length)
        return false;
    take_exponent(t, n);
    return n->whole.length || n->fraction.length;
}

/* What may follow the digits: a percent sign, or a minus and a currency. */
static bool scan_tail(text t, bool has_sign, numeral *n) {
    if (!t.length) return true;
    if (same_text(trimmed(t), text_of("%"))) {
        n->exponent -= 2;
        return !n->currency.length;
    }
    /* After a bare mark, as in 12,- the dash stands for no cents. */
    bool no_cents = !n->fraction.length && text_end(n->whole) != t.bytes && !n->scientific;
    if ((no_cents || !has_sign) && take_minus(&t) && !no_cents) n->negative = true;
    t = trimmed(t);
    if (!t.length) return true;
    if (n->currency.length) return false;
    n->currency = t;
    return is_currency(t);
}

bool scan_numeral(text t, decimal_mark mark, numeral *n) {
    *n = (numeral){0};
    if (!t.length || t.length > MAX_NUMERAL_BYTES) return false;
    bool has_sign = false;
    if (!is_digit(*t.bytes)) {
        has_sign = take_brackets(&t, n) || take_sign(&t, n);
        take_leading_currency(&t, n);
        has_sign = has_sign || take_brackets(&t, n) || take_sign(&t, n);
        n->infinite = t.length && !is_digit(*t.bytes) && is_one_of(t, "inf|infinity|\xE2\x88\x9E");
        if (n->infinite) return true;
    }
    return take_magnitude(&t, mark, n) && scan_tail(t, has_sign, n);
}

bool is_numeral(text t) {
    plain_numeral plain;
    numeral n;
    return scan_plain(t, '.', &plain) || scan_numeral(t, DECIMAL_POINT, &n) ||
           scan_numeral(t, DECIMAL_COMMA, &n);
}

/* ---- Values ---- */

/* Copies the digits without separators or mark, and returns their number. */
static int gather_digits(const numeral *n, char *digits) {
    int count = 0;
    for (size_t i = 0; i < n->whole.length; i++) {
        if (is_digit(n->whole.bytes[i])) digits[count++] = n->whole.bytes[i];
    }
    for (size_t i = 0; i < n->fraction.length; i++) digits[count++] = n->fraction.bytes[i];
    return count;
}

int numeral_scale(const numeral *n) {
    int places = (int)n->fraction.length;
    while (n->scientific && places && n->fraction.bytes[places - 1] == '0') places--;
    return places > n->exponent ? places - n->exponent : 0;
}

/* What is lost by keeping only the whole part of a number. */
typedef enum lost_part { LOST_NOTHING, LOST_UNDER_HALF, LOST_HALF, LOST_OVER_HALF } lost_part;

/* What is lost with one more digit, which stands `place` digits after the first lost place. */
static lost_part lose_digit(lost_part lost, int place, uint64_t digit) {
    if (digit == 0) return lost;
    if (place == 0 && digit >= 5) return digit == 5 ? LOST_HALF : LOST_OVER_HALF;
    return lost >= LOST_HALF ? LOST_OVER_HALF : LOST_UNDER_HALF;
}

/* The size of the value times 10^scale, rounded toward zero. False if it passes 2^63. */
static bool truncate_at(const numeral *n, int scale, uint64_t *size, lost_part *lost) {
    const uint64_t largest = UINT64_C(1) << 63;
    char digits[MAX_NUMERAL_BYTES];
    int count = gather_digits(n, digits);
    int kept = count - (int)n->fraction.length + n->exponent + scale;
    *size = 0;
    *lost = LOST_NOTHING;
    for (int i = 0; i < count || (i < kept && *size); i++) {
        uint64_t digit = i < count ? (uint64_t)(digits[i] - '0') : 0;
        if (i >= kept) {
            *lost = lose_digit(*lost, i - kept, digit);
        } else if (*size > largest / 10 || (*size = 10 * *size + digit) > largest) {
            return false;
        }
    }
    return !n->infinite;
}

static bool apply_sign(const numeral *n, uint64_t size, int64_t *value) {
    *value = (int64_t)(n->negative ? -size : size);
    return size <= (uint64_t)INT64_MAX + n->negative;
}

bool numeral_at_scale(const numeral *n, int scale, int64_t *value) {
    uint64_t size = 0;
    lost_part lost = LOST_NOTHING;
    return truncate_at(n, scale, &size, &lost) && lost == LOST_NOTHING &&
           apply_sign(n, size, value);
}

bool numeral_rounded(const numeral *n, int scale, rounding direction, int64_t *value) {
    uint64_t size = 0;
    lost_part lost = LOST_NOTHING;
    if (!truncate_at(n, scale, &size, &lost)) return false;
    bool away_from_zero = direction == ROUND_HALF_EVEN
                              ? lost == LOST_OVER_HALF || (lost == LOST_HALF && size % 2 == 1)
                              : lost != LOST_NOTHING && (direction == ROUND_UP) != n->negative;
    return apply_sign(n, size + away_from_zero, value);
}

bool numeral_real(const numeral *n, double *value) {
    char spelled[MAX_NUMERAL_BYTES + NUMBER_BYTES];
    *value = INFINITY;
    if (!n->infinite) {
        int count = gather_digits(n, spelled);
        number exponent = {.integer = n->exponent - (int)n->fraction.length};
        spelled[count] = 'e';
        if (!read_real(spelled, print_number(spelled + count + 1, exponent, INTEGER_TYPE), value))
            return false;
    }
    if (n->negative) *value = -*value;
    return true;
}
