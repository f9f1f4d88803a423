/* Text where a number should be is often no typing error, but a sign that its row or column is not
 * data. Advice is given only where that is plausible, since following it leaves something out. */
#include "read/value_checks.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

/* Whether the first row has text at both ends, and doesn't share a group with the second. Under
 * a heading such as "price", it would take another such heading to show that that was a title. */
static bool could_be_header(cell_address at) {
    const table *t = at.table;
    if (names_prices(table_heading(t, at.column)) && !names_prices(table_cell(t, 0, at.column)))
        return false;
    return table_kind(t, 0, 0) != CELL_NUMBER &&
           table_kind(t, 0, t->column_count - 1) != CELL_NUMBER &&
           !(t->row_count > 1 && same_text(table_cell(t, 0, 0), table_cell(t, 1, 0)));
}

/* An option with a mistyped value has its name before it, and rows of numbers after it. */
static bool could_be_footer(cell_address at) {
    const table *t = at.table;
    if (t->row_count - at.row > EDGE_ROWS) return false;
    for (size_t row = at.row + 1; row < t->row_count; row++) {
        if (contents_of_row(t, row).numbers) return false;
    }
    return contents_of_row(t, at.row).first.bytes == table_cell(t, at.row, at.column).bytes;
}

/* Whether the column is text throughout, and other columns are left to read without it. */
static bool could_be_remarks(cell_address at) {
    const table *t = at.table;
    if (is_numeric_column(t, at.column) || names_prices(table_heading(t, at.column))) {
        return false;
    }
    for (size_t column = t->index_columns; column < t->column_count; column++) {
        if (is_numeric_column(t, column)) return true;
    }
    return false;
}

const char *advice_for_text(cell_address at) {
    const table *t = at.table;
    bool after_names =
        at.column + 1 < t->column_count && table_kind(t, at.row, at.column + 1) == CELL_NUMBER;
    if (at.column == 0 && !t->has_header && after_names) {
        return flag_advice(t, "; if it names the array, add --layout rows --group %s",
                           column_argument(t, 0));
    }
    if (t->row_count == 1) return "";
    if (could_be_remarks(at)) {
        bool after_ids = !t->has_header && at.column == 1 && holds_counts(t, 0);
        return flag_advice(t, "; if %s holds %s, add --skip-column %s",
                           column_title(t, at.column - after_ids), after_ids ? "IDs" : "no values",
                           column_argument(t, at.column - after_ids));
    }
    if (at.row == 0 && t->has_header) {
        if (!could_be_header(at)) return "";
        return flag_advice(t, "; if this %s is the header, add --skip-lines %u", line_word(t),
                           t->rows[0].line - 1);
    }
    if (at.row == 0) {
        return flag_advice(
            t, "; if this %s is a header add --header yes, and if a title --skip-lines %u",
            line_word(t), t->rows[0].line);
    }
    if (!could_be_footer(at)) return "";
    return flag_advice(t, "; if a footer starts at this %s, add --skip-footer %zu", line_word(t),
                       t->rows_below + t->row_count - at.row);
}
