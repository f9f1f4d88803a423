/* Patterns in a column's cells that show it to be something other than values: it counts its rows,
 * holds years, or repeats as the names of groups do. */
#ifndef CLI_READ_COLUMN_PATTERNS_H
#define CLI_READ_COLUMN_PATTERNS_H

#include "core/memory.h"
#include "read/numeral.h"
#include "read/table.h"
#include "read/tuning.h"

static inline size_t inspected_columns(const table *t) {
    return min_size(table_columns(t), PATTERN_COLUMNS);
}

/* A year of the last two centuries or this one. */
static inline bool is_year(int64_t n) { return n >= 1800 && n <= 2100; }

/* Whether the cells count up by one from 0 or 1. */
bool counts_rows(const table *t, size_t column);

/* This allows missing cells, but needs one that isn't. */
bool holds_counts(const table *t, size_t column);

/* Among all rows. A blank counts as a repeat: it is how a merged cell is saved. */
bool has_repeats(const table *t, size_t column);

/* The first row whose cell is of that kind, which is not CELL_BLANK, or the number of rows. */
size_t first_row_of_kind(const table *t, size_t column, cell_kind kind);

/* What a column of numbers may be, if not values. Those up to DATES can name groups. */
typedef enum doubt { NO_DOUBT, IDS, ROW_NUMBERS, YEARS, DATES, QUANTITIES, SUMMARIES } doubt;

/* To follow "looks like". */
extern const char *const doubt_names[];

doubt doubt_about(const table *t, size_t column);

/* Whether it is meant to hold prices, even if its cells are not numbers. */
bool suggests_prices(const table *t, size_t column);

#endif
