/* Characters that JSON and workbooks spell in hexadecimal digits. */
#ifndef CLI_CONTAINERS_CHARACTERS_H
#define CLI_CONTAINERS_CHARACTERS_H

#include "core/text.h"

/* Reads no further than the first byte that is not such a digit. */
static inline bool read_hex_digits(const char *at, int count, uint32_t *value) {
    *value = 0;
    for (int i = 0; i < count; i++) {
        uint32_t c = cs_small_letter((unsigned char)at[i]);
        if (!is_digit(at[i]) && !is_within(c, 'a', 'f')) return false;
        *value = 16 * *value + (is_digit(at[i]) ? c - '0' : c - 'a' + 10);
    }
    return true;
}

/* The digits are a unit of UTF-16, so a character past U+FFFF takes two escapes. If *first and
 * `second` are such a pair, *first becomes their character. */
static inline bool join_surrogates(uint32_t *first, uint32_t second) {
    if (!is_within(*first, 0xD800, 0xDBFF) || !is_within(second, 0xDC00, 0xDFFF)) return false;
    *first = 0x10000 + ((*first - 0xD800) << 10) + (second - 0xDC00);
    return true;
}

/* Writes up to four bytes of UTF-8, and returns their end. A NUL, which would end a message early,
 * and a number that is no character become U+FFFD. */
static inline char *put_character(char *out, uint32_t c) {
    static const unsigned char leads[] = {0, 0xC0, 0xE0, 0xF0};
    if (c == 0 || is_within(c, 0xD800, 0xDFFF) || c > 0x10FFFF) c = 0xFFFD;
    int more = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);
    *out++ = (char)(leads[more] | c >> 6 * more);
    while (more--) *out++ = (char)(0x80 | (c >> 6 * more & 0x3F));
    return out;
}

#endif
