/* Reading a formula or adduct glyph by glyph, and pointing at a place in it.
 * Subscripts, superscripts and the many dots, dashes and spaces of Unicode become ASCII here. */
#ifndef CS_CHEMISTRY_TEXT_H
#define CS_CHEMISTRY_TEXT_H

#include "chemistry/elements.h"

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

/* Checks the length, and that there is something to read. */
bool cs_text_open(cs_context *context, cs_source source, const char *bytes, cs_text *text);

cs_glyph cs_peek(const cs_text *text);

/* Steps over the next glyph if it is one of these, and returns it; otherwise returns 0. */
char cs_take(cs_text *text, const char *letters);
bool cs_take_word(cs_text *text, const char *word);
void cs_skip_spaces(cs_text *text);

/* A run of digits in one script. */
cs_numeral cs_take_numeral(cs_text *text);

/* Whether all that is left is a charge: +, --, 2-, +2, ^2+, (2+), or a radical's +. */
bool cs_is_charge(cs_text text, int64_t *charge);

/* Fails with the text, the place of byte `at` in it, and the cause. Returns false. */
bool cs_text_fail(const cs_text *text, size_t at, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* The text around a byte, short and safe to print. */
cs_quote cs_excerpt(const char *bytes, size_t at);

static inline bool cs_is_upper(char letter) { return letter >= 'A' && letter <= 'Z'; }
static inline bool cs_is_lower(char letter) { return letter >= 'a' && letter <= 'z'; }
static inline bool cs_is_digit(char letter) { return letter >= '0' && letter <= '9'; }

#endif
