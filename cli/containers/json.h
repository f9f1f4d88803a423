/* JSON and JSON Lines, parsed so that a number keeps its digits.
 *
 * All values lie in one array in the order of the text: a list is followed by its items, and an
 * object by its keys and values in turn.
 *
 *     for (const json *item = first_in(list); item < after(list); item = after(item)) ...
 */
#ifndef CLI_CONTAINERS_JSON_H
#define CLI_CONTAINERS_JSON_H

#include "core/text.h"

typedef enum json_kind {
    JSON_NULL,
    JSON_BOOLEAN,
    JSON_NUMBER, /* Python's NaN and Infinity too */
    JSON_STRING,
    JSON_LIST,
    JSON_OBJECT
} json_kind;

typedef struct json {
    const char *bytes;
    uint32_t length; /* of its text; for a list or an object, the values and keys at any depth */
    json_kind kind;
} json;

/* Whether the text starts as only a list or an object can: not as [M+H]+, or R's "[1] 3 4". */
bool looks_like_json(const char *start);

/* A list of the values that follow one another in the text, which ends in a NUL. Escapes in its
 * strings are undone in place. Release the result when done. */
json *parse_json(const char *name, char *start);

static inline bool is_nested(const json *value) { return value->kind >= JSON_LIST; }
static inline text json_text(const json *value) { return (text){value->bytes, value->length}; }

static inline const json *first_in(const json *nested) { return nested + 1; }
static inline const json *after(const json *value) {
    return value + 1 + (is_nested(value) ? value->length : 0);
}

static inline const json *value_of_key(const json *key) { return key + 1; }
static inline const json *next_key(const json *key) { return after(value_of_key(key)); }

#endif
