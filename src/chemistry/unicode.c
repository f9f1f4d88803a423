/* The characters of a text that are not ASCII. */
#include "chemistry/text.h"

/* It comes second, since it names a type `text`, as the header above names its parameters. */
#include "base/text.h"

/* The code point that starts here, and its length. */
static uint32_t decode(const char *start, size_t *bytes) {
    text rest = {start, strnlen(start, 4)};
    uint32_t point = rest.length ? cs_take_character(&rest) : 0;
    *bytes = (size_t)(rest.bytes - start);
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

cs_glyph cs_unusual_glyph(const char *start) {
    size_t bytes = 0;
    uint32_t point = decode(start, &bytes);
    for (size_t i = 0; i < sizeof lookalikes / sizeof *lookalikes; i++) {
        if (point < lookalikes[i].first || point > lookalikes[i].last) continue;
        uint32_t step = is_digit(lookalikes[i].letter) ? point - lookalikes[i].first : 0;
        return (cs_glyph){(char)(lookalikes[i].letter + step), lookalikes[i].script, bytes};
    }
    return (cs_glyph){'?', CS_BASELINE, bytes};
}

size_t cs_characters_before(const char *bytes, size_t at) {
    size_t count = 0;
    for (size_t i = 0, length = 0; i < at; i += length, count++) decode(bytes + i, &length);
    return count;
}

cs_quote cs_excerpt(const char *bytes, size_t at) {
    size_t place = cs_characters_before(bytes, at);
    size_t first = place > EXCERPT_LENGTH - 8 ? place - EXCERPT_BEFORE : 0;
    cs_quote quote = {"..."};
    char *end = quote.text + (first > 0 ? sizeof "..." - 1 : 0);
    for (size_t i = 0, length = 0; *bytes && i < first + EXCERPT_LENGTH; i++, bytes += length) {
        uint32_t point = decode(bytes, &length);
        if (i < first) continue;
        if (point < ' ' || (point > '~' && point < 0xA0) || point == NOT_A_CHARACTER) {
            *end++ = '?';
        } else {
            end = (char *)memcpy(end, bytes, length) + length;
        }
    }
    *end = '\0';
    if (*bytes) memcpy(end, "...", sizeof "...");
    return quote;
}
