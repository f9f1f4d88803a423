/* Working out whether a file writes one and a half as 1.5 or as 1,5. */
#ifndef CLI_READ_GUESS_DECIMAL_MARK_H
#define CLI_READ_GUESS_DECIMAL_MARK_H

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

#endif
