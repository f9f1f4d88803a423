/* Amounts in two currencies can't be added. A file may name the currency beside each number, in a
 * column of its own or in a heading, and all must agree with the first that was seen. */
#ifndef CLI_READ_CURRENCY_H
#define CLI_READ_CURRENCY_H

#include "read/guess_decimal_mark.h"

/* Start from {0}. */
typedef struct currency_check {
    text currency;
    const char *source; /* where it was seen, for a message */
    bool is_sure;       /* that it is the currency of values, and not just a name */
    bool noticed;
} currency_check;

/* Sets t->currency_column. */
void find_currency_column(table *t);

/* A number that has its currency beside it. */
void check_amount(currency_check *check, cell_address at, text currency);

/* The headings of some series of one table, and their rows' cells in its currency column. */
void check_named_currencies(currency_check *check, const series *list, size_t count);

#endif
