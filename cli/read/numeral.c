/* Peels signs, currency and percent off a number's ends, then checks its digits and separators. */
#include "read/numeral.h"

#include <math.h>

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
        cs_take_character(&sign); /* as in R$ and US$ */
    if (is_currency_sign(cs_take_character(&sign)) && !sign.length) return true;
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
        uint32_t c = cs_take_character(&next);
        if (is_within(c, '(', '9') || cs_is_space(c) || c == 0x2212 || c == 0x2013) break;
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
        uint32_t c = cs_take_character(&rest);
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

int gather_digits(const numeral *n, char *digits) {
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

cs_decimal numeral_value(const numeral *n) {
    cs_decimal value = {0, n->exponent - (int)n->fraction.length, n->negative, n->infinite};
    cs_append_digits(&value, n->whole);
    cs_append_digits(&value, n->fraction);
    return value;
}

const char *plain_spelling(const numeral *n) {
    char digits[MAX_NUMERAL_BYTES];
    int whole = gather_digits(n, digits) - (int)n->fraction.length;
    if (n->infinite) return n->negative ? "-inf" : "inf";
    return formatted("%s%.*s%s%.*s%s", n->negative ? "-" : "", whole, digits,
                     n->fraction.length ? "." : "", (int)n->fraction.length, digits + whole,
                     n->exponent ? formatted("e%d", n->exponent) : "");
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

bool read_int64(text t, int64_t *value) {
    numeral n;
    return scan_numeral(trimmed(t), DECIMAL_POINT, &n) && !n.currency.length &&
           numeral_at_scale(&n, 0, value);
}
