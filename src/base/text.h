/* UTF-8 text that someone else owns, read with no help from the locale. The command shares it. */
#ifndef CS_BASE_TEXT_H
#define CS_BASE_TEXT_H

#include <cartsum/table.h>
#include <stdarg.h>
#include <string.h>

#include "base/context.h"

typedef cartsum_text text;

#define NOT_A_CHARACTER UINT32_MAX

static inline text text_of(const char *string) { return (text){string, strlen(string)}; }
static inline text text_between(const char *begin, const char *end) {
    return (text){begin, (size_t)(end - begin)};
}
/* An empty text may be NULL, to which C lets nothing be added. */
static inline const char *text_end(text t) { return t.length ? t.bytes + t.length : t.bytes; }
static inline bool is_within(uint32_t c, uint32_t first, uint32_t last) {
    return c >= first && c <= last;
}
static inline bool is_digit(char c) { return (unsigned char)(c - '0') < 10; }
static inline bool is_letter(char c) { return (unsigned char)((c | 0x20) - 'a') < 26; }

static inline bool same_text(text a, text b) {
    return a.length == b.length && (a.length == 0 || memcmp(a.bytes, b.bytes, a.length) == 0);
}

/* Removes the first character of *t, which isn't empty. A stray byte gives NOT_A_CHARACTER. */
uint32_t cs_take_character(text *t);

/* The small form of a Latin, Greek or Cyrillic capital; any other character as it is. */
uint32_t cs_small_letter(uint32_t c);

/* Compares without regard to letter case. */
bool cs_same_letters(text a, text b);

/* Spaces of any kind, no-break and zero-width ones included, and text without them at its ends. */
bool cs_is_space(uint32_t c);
text cs_trimmed(text t);

/* New strings, which last until the context closes. After a failure the first is blank, and the
 * second NULL. */
char *cs_format(cs_context *context, const char *format, ...) CS_PRINTF(2, 3);
char *cs_format_list(cs_context *context, const char *format, va_list arguments) CS_PRINTF(2, 0);

/* The text in single quotes and cut short if it is long, for a message. */
const char *cs_quoted(cs_context *context, text t);

/* What a front end calls an array, or with a position that is not CARTSUM_NOWHERE one value. */
typedef const char *cs_place_namer(const void *names, size_t array, size_t position);

/* A solver's message, with each "array 3" and "array 3, position 5" in a front end's words. */
const char *cs_rename_places(cs_context *context, const char *message, cs_place_namer *name_place,
                             const void *names);

#endif
