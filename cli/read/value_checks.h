/* What values.c asks about the cells that it reads: their decimal mark, their currency, and why one
 * is not a number. */
#ifndef CLI_READ_VALUE_CHECKS_H
#define CLI_READ_VALUE_CHECKS_H

#include "read/series.h"

typedef struct cell_address {
    const table *table; /* NULL for no cell */
    size_t row, column;
} cell_address;

static inline cell_address address_in(const series *s, size_t i) {
    return (cell_address){s->table, series_row(s, i), series_column(s, i)};
}

/* "'1,5' at quotes.csv, line 7", for a message. */
const char *cell_at_place(cell_address cell);

typedef struct decimal_mark_guess {
    decimal_mark mark;
    cell_address proof; /* a cell that is a number under this mark alone */
} decimal_mark_guess;

/* The mark of some series of one text table. Fails if their values depend on a guess. */
decimal_mark_guess guess_decimal_mark(const series *list, size_t count,
                                      const read_options *options);

/* "; if ..., add FLAGS", to follow "is not a number"; or "". */
const char *advice_for_text(cell_address at);

/* ---- Currencies ---- */

#define YEN_SIGNS "\xC2\xA5|\xEF\xBF\xA5"
#define CROWN_SIGNS "kr|kr."

/* The sign for any currency, which stands in a cell for one that is_currency doesn't know. */
#define OTHER_CURRENCY "\xC2\xA4"

/* Whether several currencies are written with this sign. */
static inline bool is_shared_sign(text sign) {
    return is_one_of(sign, "$|" YEN_SIGNS "|" CROWN_SIGNS);
}

typedef struct seen_currency {
    text currency;
    const char *source; /* where it was seen, for a message */
    bool is_sure;       /* that it is the currency of values, and not just a name */
    bool noticed;
} seen_currency;

/* Start from {0}. Amounts with one sign may still differ, as a workbook's formats can say which
 * dollar each is. */
typedef struct currency_check {
    seen_currency written, exact;
} currency_check;

/* Sets t->currency_column. */
void find_currency_column(table *t);

/* A number that has its currency beside it. */
void check_amount(currency_check *check, cell_address at, text currency);

/* The headings of some series of one table, and their rows' cells in its currency column. */
void check_named_currencies(currency_check *check, const series *list, size_t count);

#endif
