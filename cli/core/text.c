/* Comparing, trimming and decoding UTF-8 text, with no help from the locale. */
#include "core/text.h"

#include <stdarg.h>
#include <stdio.h>

#include "core/memory.h"

char *string_of(text t) {
    char *string = allocate(t.length + 1, 1);
    if (t.length) memcpy(string, t.bytes, t.length);
    return string;
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *string = formatted_list(format, arguments);
    va_end(arguments);
    return string;
}

char *formatted_list(const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    size_t bytes = (size_t)vsnprintf(NULL, 0, format, again) + 1;
    va_end(again);
    char *string = allocate(bytes, 1);
    vsnprintf(string, bytes, format, arguments);
    return string;
}

const char *quoted(text t) {
    enum { SHOWN_CHARACTERS = 48 }; /* enough to find a cell by, and leaves the message readable */
    text rest = t;
    for (int i = 0; i < SHOWN_CHARACTERS && rest.length; i++) take_character(&rest);
    return formatted("'%.*s%s'", (int)(t.length - rest.length), t.length ? t.bytes : "",
                     rest.length ? "..." : "");
}

bool same_text(text a, text b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.bytes, b.bytes, a.length) == 0);
}

uint32_t small_letter(uint32_t c) {
    if (c < 0x80) return is_within(c, 'A', 'Z') ? c + 0x20 : c;
    if (is_within(c, 0xC0, 0xDE)) return c == 0xD7 ? c : c + 0x20;
    if (is_within(c, 0x100, 0x137) || is_within(c, 0x14A, 0x177)) return c | 1;
    if (is_within(c, 0x139, 0x148) || is_within(c, 0x179, 0x17E)) return c + (c & 1);
    if (is_within(c, 0x391, 0x3A9) || is_within(c, 0x410, 0x42F)) return c + 0x20;
    return is_within(c, 0x400, 0x40F) ? c + 0x50 : c;
}

bool same_letters(text a, text b) {
    if (a.length != b.length) return false;
    while (a.length && b.length) {
        if (small_letter(take_character(&a)) != small_letter(take_character(&b))) return false;
    }
    return a.length == b.length;
}

bool is_one_of(text t, const char *words) {
    for (;; words++) {
        const char *word = words;
        while (*words && *words != '|') words++;
        if (same_letters(t, text_between(word, words))) return true;
        if (!*words) return false;
    }
}

bool has_any(text t, const char *characters) {
    for (; *characters && t.length; characters++) {
        if (memchr(t.bytes, *characters, t.length)) return true;
    }
    return false;
}

bool take_prefix(text *t, const char *affix) {
    size_t length = strlen(affix);
    if (t->length < length || !same_text((text){t->bytes, length}, text_of(affix))) return false;
    *t = text_between(t->bytes + length, text_end(*t));
    return true;
}

bool take_suffix(text *t, const char *affix) {
    size_t length = strlen(affix);
    if (t->length < length || !same_text((text){text_end(*t) - length, length}, text_of(affix)))
        return false;
    t->length -= length;
    return true;
}

static bool is_continuation(char byte) { return (byte & 0xC0) == 0x80; }

/* The character of a sequence of 2 to 4 bytes, unless it is overlong, a surrogate or too large. */
static uint32_t decode_sequence(const char *bytes, size_t length) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    uint32_t c = (unsigned char)bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if (!is_continuation(bytes[i])) return NOT_A_CHARACTER;
        c = c << 6 | (bytes[i] & 0x3FU);
    }
    return is_within(c, least[length], 0x10FFFF) && !is_within(c, 0xD800, 0xDFFF) ? c
                                                                                  : NOT_A_CHARACTER;
}

uint32_t take_character(text *t) {
    uint32_t c = (unsigned char)t->bytes[0];
    size_t length = 1;
    if (c >= 0x80) {
        length = 2 + (c >= 0xE0) + (c >= 0xF0);
        bool possible = is_within(c, 0xC2, 0xF4) && length <= t->length;
        c = possible ? decode_sequence(t->bytes, length) : NOT_A_CHARACTER;
        if (c == NOT_A_CHARACTER) length = 1;
    }
    t->bytes += length;
    t->length -= length;
    return c;
}

bool is_space(uint32_t c) {
    return c == ' ' || is_within(c, '\t', '\r') || c == 0xA0 || is_within(c, 0x2000, 0x200B) ||
           c == 0x200E || c == 0x200F || is_within(c, 0x2028, 0x202F) || c == 0x2060 ||
           c == 0x3000 || c == 0xFEFF;
}

text trimmed(text t) {
    for (text rest = t; rest.length && is_space(take_character(&rest));) t = rest;
    while (t.length) {
        size_t last = t.length - 1;
        while (last > 0 && t.length - last < 3 && is_continuation(t.bytes[last])) last--;
        text rest = {t.bytes + last, t.length - last};
        if (!is_space(take_character(&rest)) || rest.length) break;
        t.length = last;
    }
    return t;
}
