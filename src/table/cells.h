/* The cells of the columns beside the values, by option: as exact amounts, or as numbered texts. */
#ifndef CS_TABLE_CELLS_H
#define CS_TABLE_CELLS_H

#include "table/rows.h"

/* A column's distinct texts, in order of appearance. A missing cell is a blank one. */
typedef struct cs_categories {
    cs_name_index texts;
    uint32_t *number_of; /* by option */
} cs_categories;

/* What has been read of one column so far. */
typedef struct cs_column_cache {
    cs_amounts amounts;
    cs_categories categories;
    bool has_total;
} cs_column_cache;

static inline cs_numbers cs_numbers_of(const cartsum_column *column, size_t first, size_t length,
                                       const uint32_t *rows) {
    return (cs_numbers){
        column->numbers, column->form, (int)column->places, length, first, rows, NULL, 0};
}

bool cs_is_missing(const cartsum_column *column, size_t row);
bool cs_check_present(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                      size_t count);

/* A missing cell is 0, for the caller to refuse where it counts. Whole numbers get the scale 0,
 * however they are written, and with `whole` nothing else will do. */
bool cs_read_exactly(cartsum_rows *rows, const char *argument, const cartsum_column *column,
                     cs_numbers numbers, bool whole, cs_amounts *amounts);

/* The same for a column of the table, read once. That of the values is multiplied by any
 * quantities. NULL after a failure. */
const cs_amounts *cs_amounts_of(cartsum_rows *rows, const char *argument, size_t column);

/* Adds a name to a loose index. If it looks like an earlier one, this gives a notice and is false.
 * `column` holds the names, or is CARTSUM_NOWHERE for those of the groups. */
bool cs_add_if_unlike(cartsum_rows *rows, cs_name_index *seen, text name, size_t column);

const cs_categories *cs_categories_of(cartsum_rows *rows, size_t column);

/* The same, for a column in which every option must have a category. */
const cs_categories *cs_full_categories_of(cartsum_rows *rows, const char *argument, size_t column);

/* Gives the results a last column with the totals of this one, unless they have it. */
bool cs_add_total(cartsum_rows *rows, const char *argument, size_t column);

#endif
