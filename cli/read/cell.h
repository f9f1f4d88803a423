/* Finding where each cell of decoded text begins and ends, and telling what kind it is. */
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

cell_kind cell_kind_of(text cell);

/* Two kinds that messages name: a missing cell such as #REF!, and text such as 2026-05-01. */
bool is_spreadsheet_error(text cell);
bool is_date_or_time(text cell);

typedef struct scanned_cell {
    text cell; /* trimmed, and without its quotes; doubled quotes are still double */
    bool quoted;
    bool last;        /* in its row */
    bool unclosed;    /* its quote has no proper end, and the text ends here */
    const char *next; /* where the next cell or row starts */
} scanned_cell;

/* The cell at `at`, in text whose last line ends in \n and a NUL. */
scanned_cell scan_cell(const char *at, delimiter between);

static inline bool splits_at_spaces(delimiter between) {
    return between == DELIMITER_SPACE || between == DELIMITER_ALIGNED;
}

/* The character of a delimiter, or 0 if it is no single one. */
char delimiter_symbol(delimiter between);

/* The first byte that is `symbol` or comes before '$', as line ends, spaces, quotes and # do. It
 * takes eight bytes at a step, and so may read seven past the text's NUL. */
static inline const char *next_special_byte(const char *at, char symbol) {
    for (;; at += sizeof(uint64_t)) {
        uint64_t word = word_at(at);
        uint64_t other = word ^ EACH_BYTE * (unsigned char)symbol;
        uint64_t hits = ((word - EACH_BYTE * '$') & ~word) | ((other - EACH_BYTE) & ~other);
        hits &= EACH_BYTE * 0x80;
        if (hits) return at + __builtin_ctzll(hits) / 8;
    }
}

/* A shortcut for the commonest cell, with nothing to unquote or trim. Returns the one byte that
 * ends it, a delimiter or a line end, or NULL if the cell needs scan_cell. */
static inline const char *simple_cell_end(const char *at, char symbol) {
    const char *end = next_special_byte(at, symbol);
    if (end == at) return NULL;
    /* Unless spaces separate cells, one after a word is part of the cell. */
    while (*end == ' ' && is_letter(*at) && symbol != ' ' && symbol && end[1] > '#' &&
           end[1] != symbol)
        end = next_special_byte(end + 1, symbol);
    if ((signed char)(*at | end[-1]) < 0) return NULL;
    if (*end == '\n') return end;
    if (*end != symbol) return NULL;
    /* A space might join an amount to its currency, or be the first of several. */
    return symbol != ' ' || (is_digit(end[-1]) && (is_digit(end[1]) || end[1] == '-')) ? end : NULL;
}

/* The same for such a cell in quotes, as R writes all text. `at` is its first quote. */
static inline const char *simple_quoted_end(const char *at, char symbol) {
    const char *close = next_special_byte(at + 1, '"');
    while (*close == ' ') close = next_special_byte(close + 1, '"');
    if (*close != '"' || (signed char)at[1] <= '"' || (signed char)close[-1] <= ' ') return NULL;
    if (close[1] == '\n') return close + 1;
    return close[1] == symbol && (symbol != ' ' || close[2] == '"' || is_digit(close[2]))
               ? close + 1
               : NULL;
}

static inline const char *after_spaces(const char *at) {
    while (*at == ' ') at++;
    return at;
}

static inline const char *next_line(const char *at) { return strchr(at, '\n') + 1; }

#endif
