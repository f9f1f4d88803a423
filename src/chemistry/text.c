#include "chemistry/text.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

enum { NOT_UTF8 = 0x110000 };

/* The code point that starts here, and its length. A stray byte is NOT_UTF8, of length 1. */
static uint32_t decode(const char *text, size_t *bytes) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    const unsigned char *at = (const unsigned char *)text;
    *bytes = at[0] != 0;
    if (at[0] < 0x80) return at[0];
    if (at[0] < 0xC0 || at[0] > 0xF4) return NOT_UTF8;
    size_t length = 2 + (at[0] >= 0xE0) + (at[0] >= 0xF0);
    uint32_t point = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80) return NOT_UTF8;
        point = point << 6 | (at[i] & 0x3F);
    }
    if (point < least[length] || point >= NOT_UTF8 || point >> 11 == 0xD800 >> 11) return NOT_UTF8;
    *bytes = length;
    return point;
}

static const struct {
    uint16_t first, last;
    char letter; /* digits count up from it */
    cs_script script;
} lookalikes[] = {
    {0x2080, 0x2089, '0', CS_SUBSCRIPT},   {0x2070, 0x2070, '0', CS_SUPERSCRIPT},
    {0x00B9, 0x00B9, '1', CS_SUPERSCRIPT}, {0x00B2, 0x00B3, '2', CS_SUPERSCRIPT},
    {0x2074, 0x2079, '4', CS_SUPERSCRIPT}, {0x207A, 0x207A, '+', CS_SUPERSCRIPT},
    {0x207B, 0x207B, '-', CS_SUPERSCRIPT}, {0x2010, 0x2013, '-', CS_BASELINE},
    {0x2212, 0x2212, '-', CS_BASELINE},    {0x00B7, 0x00B7, '*', CS_BASELINE},
    {0x2022, 0x2022, '*', CS_BASELINE},    {0x2219, 0x2219, '*', CS_BASELINE},
    {0x22C5, 0x22C5, '*', CS_BASELINE},    {0x30FB, 0x30FB, '*', CS_BASELINE},
    {0x0009, 0x000D, ' ', CS_BASELINE},    {0x00A0, 0x00A0, ' ', CS_BASELINE},
    {0x2000, 0x200B, ' ', CS_BASELINE},    {0x202F, 0x202F, ' ', CS_BASELINE},
    {0xFEFF, 0xFEFF, ' ', CS_BASELINE},
};

cs_glyph cs_unusual_glyph(const char *text) {
    size_t bytes = 0;
    uint32_t point = decode(text, &bytes);
    for (size_t i = 0; i < sizeof lookalikes / sizeof *lookalikes; i++) {
        if (point < lookalikes[i].first || point > lookalikes[i].last) continue;
        uint32_t step = cs_is_digit(lookalikes[i].letter) ? point - lookalikes[i].first : 0;
        return (cs_glyph){(char)(lookalikes[i].letter + step), lookalikes[i].script, bytes};
    }
    return (cs_glyph){'?', CS_BASELINE, bytes};
}

bool cs_take_word(cs_text *text, const char *word) {
    const char *next = cs_rest(text);
    while (*word && *next == *word) next++, word++;
    if (*word == 0) text->at = (size_t)(next - text->bytes);
    return *word == 0;
}

bool cs_take_word_in_any_case(cs_text *text, const char *word) {
    const char *next = cs_rest(text);
    while (*word && cs_to_lower(*next) == cs_to_lower(*word)) next++, word++;
    if (*word == 0) text->at = (size_t)(next - text->bytes);
    return *word == 0;
}

cs_numeral cs_take_numeral(cs_text *text) {
    cs_glyph glyph = cs_peek(text);
    cs_numeral numeral = {0, 0, glyph.script};
    for (; cs_is_digit(glyph.letter) && glyph.script == numeral.script; glyph = cs_peek(text)) {
        if (numeral.value <= CARTSUM_MAX_ATOMS) {
            numeral.value = numeral.value * 10 + (uint64_t)(glyph.letter - '0');
        }
        numeral.digits++;
        text->at += glyph.bytes;
    }
    return numeral;
}

cs_typed_number cs_take_decimal(cs_text *text) {
    /* The digits stop growing here, where those of a fraction no longer change a double. */
    static const double most_digits = 1e20;
    cs_typed_number number = {0, 0, 0};
    double unit = 1;
    bool in_fraction = false;
    for (;; text->at++) {
        const char *next = cs_rest(text);
        if (*next == '.' && !in_fraction && cs_is_digit(next[1])) {
            in_fraction = true;
            continue;
        }
        if (!cs_is_digit(*next)) break;
        number.digits++;
        number.places += in_fraction;
        if (number.value >= most_digits || unit >= most_digits) continue;
        number.value = 10 * number.value + (*next - '0');
        if (in_fraction) unit *= 10;
    }
    number.value /= unit;
    return number;
}

bool cs_is_charge(cs_text text, int64_t *charge) {
    cs_skip_spaces(&text);
    cs_take(&text, "^");
    char bracket = cs_take(&text, "({");
    cs_take(&text, "*");
    cs_numeral size = cs_take_numeral(&text);
    const char sign[] = {cs_take(&text, "+-"), 0};
    if (!sign[0]) return false;
    if (size.digits == 0) size = cs_take_numeral(&text);
    if (size.digits == 0) {
        for (size.value = 1; cs_take(&text, sign);) size.value++;
    }
    cs_take(&text, ".*");
    if (bracket && !cs_take(&text, bracket == '(' ? ")" : "}")) return false;
    cs_skip_spaces(&text);
    *charge = sign[0] == '+' ? (int64_t)size.value : -(int64_t)size.value;
    return cs_peek(&text).letter == 0;
}

bool cs_find_closer(const cs_text *text, size_t *closer_at) {
    char opener = *cs_rest(text);
    int closer = opener == '(' ? ')' : opener == '[' ? ']' : '}';
    size_t depth = 0;
    size_t squares = 0;
    for (size_t at = text->at; text->bytes[at]; at++) {
        char letter = text->bytes[at];
        if (squares == 0 && letter == opener) {
            depth++;
        } else if (squares == 0 && letter == closer && --depth == 0) {
            *closer_at = at;
            return true;
        } else if (letter == '[') {
            squares++;
        } else if (letter == ']' && squares > 0) {
            squares--;
        }
    }
    return cs_text_fail(text, text->at, "this bracket is never closed");
}

/* ---- Messages ---- */

static size_t characters_before(const char *bytes, size_t at) {
    size_t count = 0;
    for (size_t i = 0, length = 0; i < at; i += length, count++) decode(bytes + i, &length);
    return count;
}

cs_quote cs_excerpt(const char *bytes, size_t at) {
    enum { BEFORE = 30, SHOWN = 48 };
    size_t place = characters_before(bytes, at);
    size_t first = place > SHOWN - 8 ? place - BEFORE : 0;
    cs_quote quote = {"..."};
    char *end = quote.text + (first > 0 ? sizeof "..." - 1 : 0);
    for (size_t i = 0, length = 0; *bytes && i < first + SHOWN; i++, bytes += length) {
        uint32_t point = decode(bytes, &length);
        if (i < first) continue;
        if (point < ' ' || (point > '~' && point < 0xA0) || point == NOT_UTF8) {
            *end++ = '?';
        } else {
            end = (char *)memcpy(end, bytes, length) + length;
        }
    }
    *end = '\0';
    if (*bytes) memcpy(end, "...", sizeof "...");
    return quote;
}

static const char *source_name(cs_source source) {
    if (source == CS_IN_FIXED) return "fixed modification";
    return source == CS_IN_ADDUCT ? "adduct" : "formula";
}

bool cs_text_fail(const cs_text *text, size_t at, const char *format, ...) {
    char cause[240];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    return cs_fail_at(text->context, CARTSUM_BAD_INPUT, text->source, at,
                      "%s \"%s\", character %zu: %s", source_name(text->source),
                      cs_excerpt(text->bytes, at).text, characters_before(text->bytes, at) + 1,
                      cause);
}

bool cs_text_open(cs_context *context, cs_source source, const char *bytes, cs_text *text) {
    *text = (cs_text){context, source, bytes, 0};
    if (strnlen(bytes, CARTSUM_MAX_FORMULA_BYTES + 1) > CARTSUM_MAX_FORMULA_BYTES) {
        return cs_text_fail(text, 0, "it is longer than the limit of %d bytes",
                            CARTSUM_MAX_FORMULA_BYTES);
    }
    cs_skip_spaces(text);
    return cs_peek(text).letter != 0 ||
           cs_text_fail(text, 0, "the %s is empty", source_name(source));
}
