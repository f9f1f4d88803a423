/* R and pandas save a table's row numbers as its first column unless told not to, and a table that
 * was saved, read and saved again has them twice. They are neither values nor names of groups. */
#include "read/column_patterns.h"
#include "read/table_inside.h"

/* Headings under which programs save the names of rows, whatever those are. */
#define ROW_NAME_WORDS "|rownames|rowname|row.names|row_names|unnamed: 0|unnamed: 0.1|...1"

/* Headings that may also stand over values, and so mean row numbers only if the cells count. */
#define ROW_NUMBER_WORDS "index|level_0|rowid"

bool has_row_names(const table *t) {
    return t->has_header && t->column_count > 1 && is_one_of(table_heading(t, 0), ROW_NAME_WORDS);
}

/* Row numbers after rows were sorted or left out. Years down the side are names, not numbers. */
static bool holds_shuffled_rows(const table *t, size_t column) {
    return holds_counts(t, column) && !holds_years(t, column) && !has_repeats(t, column);
}

static bool is_index_column(const table *t, size_t column) {
    if (!t->has_header) {
        return column == 0 && t->row_count > 1 && t->column_count > 2 && counts_rows(t, 0) &&
               !is_numeric_column(t, 1);
    }
    text heading = table_heading(t, column);
    if (column > 0 && !heading.length) return false;
    if (is_one_of(heading, ROW_NAME_WORDS))
        return counts_rows(t, column) || holds_shuffled_rows(t, column);
    /* R's read.csv calls an unnamed column X. */
    bool renamed = column > 0 && same_text(heading, text_of("X")) &&
                   !same_text(table_heading(t, column + 1), text_of("Y"));
    return (renamed || is_one_of(heading, ROW_NUMBER_WORDS)) && counts_rows(t, column);
}

void find_index_columns(table *t) {
    enum { MOST_INDEXES = 4 };
    while (t->index_columns < MOST_INDEXES && t->index_columns + 1 < t->column_count &&
           is_index_column(t, t->index_columns)) {
        t->index_columns++;
    }
}
