/* Cutting cells out of decoded text, and telling what kind each is. */
#ifndef CLI_READ_CELL_H
#define CLI_READ_CELL_H

#include "core/text.h"
#include "read/options.h"

typedef enum cell_kind {
    CELL_BLANK,
    CELL_MISSING,   /* NA, NaN, #N/A, null, a dash... */
    CELL_NUMBER,    /* under either decimal mark */
    CELL_MALFORMED, /* mostly digits, but not a number: 1.2.3, 12kg, 13C, a date */
    CELL_TEXT
} cell_kind;

cell_kind kind_of(text cell);

typedef struct cut {
    text cell; /* trimmed, and without its quotes; doubled quotes are still double */
    bool quoted;
    bool last;        /* in its row */
    bool unclosed;    /* its quote has no proper end, and the text ends here */
    const char *next; /* where the next cell or row starts */
} cut;

/* The cell at `at`, in text whose last line ends in \n and a NUL. */
cut cut_cell(const char *at, delimiter between);

static inline bool splits_at_spaces(delimiter between) {
    return between == DELIMITER_SPACE || between == DELIMITER_ALIGNED;
}

/* The character of a delimiter, or 0 if it is no single one. */
char delimiter_symbol(delimiter between);

static inline const char *after_spaces(const char *at) {
    while (*at == ' ') at++;
    return at;
}

static inline const char *next_line(const char *at) { return strchr(at, '\n') + 1; }

#endif
