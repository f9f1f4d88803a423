/* Reading a formula or adduct glyph by glyph, and pointing at a place in it.
 * Subscripts, superscripts and the many dots, dashes and spaces of Unicode become ASCII here. */
#ifndef CS_CHEMISTRY_TEXT_H
#define CS_CHEMISTRY_TEXT_H

#include <string.h>

#include "chemistry/elements.h"
#include "chemistry/tuning.h"

/* A copy looks ahead without moving the original. */
typedef struct cs_text {
    cs_context *context;
    cs_source source;
    const char *bytes;
    size_t at;
} cs_text;

typedef enum cs_script { CS_BASELINE, CS_SUBSCRIPT, CS_SUPERSCRIPT } cs_script;

typedef struct cs_glyph {
    char letter; /* 0 at the end, '*' for a raised dot, '?' for anything unknown */
    cs_script script;
    size_t bytes;
} cs_glyph;

typedef struct cs_numeral {
    uint64_t value; /* it stops growing past CARTSUM_MAX_ATOMS */
    size_t digits;  /* 0 when there is no number here */
    cs_script script;
} cs_numeral;

typedef struct cs_quote {
    char text[208];
} cs_quote;

typedef struct cs_typed_number {
    double value;
    size_t digits; /* 0 when there is no number here */
    size_t places; /* how many of them follow the point */
} cs_typed_number;

static inline bool cs_is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }
static inline bool cs_is_lower(char letter) { return letter >= 'a' && letter <= 'z'; }
static inline bool cs_is_letter(char letter) { return cs_is_upper(letter) || cs_is_lower(letter); }
static inline bool cs_is_digit(char letter) { return letter >= '0' && letter <= '9'; }

static inline char cs_to_lower(char letter) {
    return (char)(cs_is_upper(letter) ? letter - 'A' + 'a' : letter);
}

/* Whether it is one of these letters. Unlike strchr, it never finds the NUL. */
static inline bool cs_is_among(char letter, const char *letters) {
    while (*letters && *letters != letter) letters++;
    return *letters != 0;
}

/* Checks the length, and that there is something to read. */
bool cs_text_open(cs_context *context, cs_source source, const char *bytes, cs_text *text);

/* The bytes that are still to be read. */
static inline const char *cs_rest(const cs_text *text) { return text->bytes + text->at; }

/* The glyph that starts with a byte outside printable ASCII. */
cs_glyph cs_unusual_glyph(const char *start);

static inline cs_glyph cs_peek(const cs_text *text) {
    char letter = *cs_rest(text);
    if (letter >= ' ' && letter <= '~') return (cs_glyph){letter, CS_BASELINE, 1};
    return letter ? cs_unusual_glyph(cs_rest(text)) : (cs_glyph){0, CS_BASELINE, 0};
}

/* Steps over the next glyph if it is one of these, and returns it; otherwise returns 0. */
static inline char cs_take(cs_text *text, const char *letters) {
    cs_glyph glyph = cs_peek(text);
    if (!cs_is_among(glyph.letter, letters)) return 0;
    text->at += glyph.bytes;
    return glyph.letter;
}

static inline void cs_skip_spaces(cs_text *text) {
    while (cs_take(text, " ")) continue;
}

bool cs_take_word(cs_text *text, const char *word);
bool cs_take_word_in_any_case(cs_text *text, const char *word);

/* A run of digits in one script. */
cs_numeral cs_take_numeral(cs_text *text);

/* A number such as 57, 15.99 or .98. No locale changes the point. */
cs_typed_number cs_take_decimal(cs_text *text);

/* Whether all that is left is a charge: +, --, 2-, +2, ^2+, (2+), or a radical's +. */
bool cs_is_charge(cs_text text, int64_t *charge);

static inline bool cs_at_charge(const cs_text *text) {
    int64_t charge = 0;
    const char *next = cs_rest(text);
    /* No charge holds a letter, and that settles most cases. */
    return next[0] != 0 && !cs_is_letter(next[0]) && !cs_is_letter(next[1]) &&
           cs_is_charge(*text, &charge);
}

static inline const char *cs_closer_of(char opener) {
    return opener == '(' ? ")" : opener == '[' ? "]" : "}";
}

/* With a round, square or curly bracket next, finds the byte of the one that closes it, or fails.
 * Only its own kind nests, except that whatever is in square brackets is passed over. */
bool cs_find_closer(const cs_text *text, size_t *closer_at);

/* Fails with the text, the place of byte `at` in it, and the cause. Returns false. */
bool cs_text_fail(const cs_text *text, size_t at, const char *format, ...) CS_PRINTF(3, 4);

size_t cs_characters_before(const char *bytes, size_t at);

/* The text around a byte, short and safe to print. */
cs_quote cs_excerpt(const char *bytes, size_t at);

#endif
