/* A series is the cells of one column or row that make up one array or sample. This picks them
 * out of a table, and reads their values as exact decimals or doubles.
 *
 *     series x = column_series(t, require_column(t, "before", "--column"), &reading);
 *     number_arrays sample = read_numbers(&x, 1, &reading);
 */
#ifndef CLI_READ_SERIES_H
#define CLI_READ_SERIES_H

#include "core/number.h"
#include "decimal/units.h"
#include "read/table.h"

/* Some cells of one column, or of one row. */
typedef struct series {
    const table *table;
    bool across;  /* along a row, not down a column */
    size_t fixed; /* that row or column */
    size_t length;
    size_t first;          /* the cells are first, first + 1, ... along it, */
    const uint32_t *picks; /* or these, if it isn't NULL */
} series;

static inline size_t series_step(const series *s, size_t i) {
    return s->picks ? s->picks[i] : s->first + i;
}
static inline size_t series_row(const series *s, size_t i) {
    return s->across ? s->fixed : series_step(s, i);
}
static inline size_t series_column(const series *s, size_t i) {
    return s->across ? series_step(s, i) : s->fixed;
}

static inline text series_cell(const series *s, size_t i) {
    return table_cell(s->table, series_row(s, i), series_column(s, i));
}
static inline cell_kind series_kind(const series *s, size_t i) {
    return table_kind(s->table, series_row(s, i), series_column(s, i));
}

/* A column or a row down to its last cell that isn't blank, so it may be empty. Missing cells
 * before that are left out if options->drop_missing; if not, read_numbers fails at the first. */
series column_series(const table *t, size_t column, const read_options *options);
series row_series(const table *t, size_t row, size_t first_column, const read_options *options);

/* Every row of a column, blank or not: for columns whose cells belong together by row. */
series whole_column(const table *t, size_t column);

/* Leaves out of `count` series of one length each place at which any is blank or missing, and
 * returns how many places that was. */
size_t drop_missing(series *list, size_t count);

/* In a table of one column, the lines between the series' cells i - 1 and i; in any other, 0. */
uint32_t lines_skipped(const series *s, size_t i);

typedef struct number_arrays {
    number_type type;
    cartsum_array *arrays; /* one for each series */
    size_t count;
    bool overflowed; /* only with TYPE_ROUNDED: a value didn't fit, so these can't be used */
} number_arrays;

/* The values of the series, which may come from several tables, all in one type: exact decimals
 * if they fit in int64 at a common scale and options->type allows, else doubles. Text, a missing
 * cell, a decimal mark in doubt or a second currency fails, naming the cell. */
number_arrays read_numbers(const series *list, size_t count, const read_options *options);

/* The same, always as doubles. */
number_arrays read_reals(const series *list, size_t count, const read_options *options);

/* Gives back the memory of at least one series' values early. */
void release_numbers(number_arrays *values);

/* Turns what read_numbers gave into doubles, in place. */
void convert_to_reals(number_arrays *values);

/* One series as integers. A fraction fails, with `advice` at the end of the message. */
const int64_t *read_integers(const series *s, const read_options *options, const char *advice);

static inline cartsum_input input_of(const number_arrays *values) {
    return (cartsum_input){values->type.type, values->arrays, values->count};
}

static inline number number_at(const number_arrays *values, size_t array, size_t position) {
    return ((const number *)values->arrays[array].values)[position];
}

#endif
