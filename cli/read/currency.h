/* Amounts in two currencies can't be added. A file may name the currency beside each number, in a
 * column of its own or in a heading, and all must agree with the first that was seen. */
#ifndef CLI_READ_CURRENCY_H
#define CLI_READ_CURRENCY_H

#include "read/guess_decimal_mark.h"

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
