/* Rows with no header may be of any length, so a cell too many or too few shows in no count.
 * These checks look for the two ways in which typed rows gain or lose one. */
#include "core/memory.h"
#include "core/name_index.h"
#include "read/guess_layout.h"
#include "read/numeral.h"
#include "read/table_inside.h"

enum {
    /* The rows, and the cells of each, that are checked. More would slow the reading of large
       files, which programs write and people don't type. */
    CHECKED_ROWS = 100,
    CHECKED_CELLS = 1000
};

/* ---- A first value inside the name, as in "a: 1, 2, 3" ---- */

/* The name up to and with the space, colon or equals sign before a last number, or nothing. */
static text stem_of(text name) {
    size_t length = name.length;
    while (length && !strchr(" :=", name.bytes[length - 1])) length--;
    bool ends_in_number = is_numeral(text_between(name.bytes + length, text_end(name)));
    return (text){name.bytes, ends_in_number ? length : 0};
}

/* Numbered names, such as Part 1 and Part 2, share their stems. */
static bool names_may_hold_values(const table *t) {
    name_index stems = {0};
    size_t rows = min_size(t->row_count, CHECKED_ROWS);
    bool possible = true;
    for (size_t row = 0; row < rows && possible; row++) {
        text stem = trimmed(stem_of(table_cell(t, row, 0)));
        possible = stem.length && table_kind(t, row, 0) == CELL_TEXT &&
                   index_name(&stems, stem) == row &&
                   (rows > 1 || take_suffix(&stem, ":") || take_suffix(&stem, "="));
    }
    release_index(&stems);
    return possible;
}

/* ---- An unquoted thousands separator, as in "1,200.50,5.00" ---- */

static bool has_cents(text cell) {
    numeral n;
    return scan_numeral(cell, DECIMAL_POINT, &n) && n.fraction.length == 2;
}

/* The row's first amount that has fallen into pieces. Sets *whole_found at a number that has no
 * cents and is no such piece. */
static text find_split_amount(const table *t, size_t row, bool *whole_found) {
    text first = {0};
    const char *begin = NULL;
    for (size_t column = 0; column < min_size(t->column_count, CHECKED_CELLS); column++) {
        if (table_kind(t, row, column) != CELL_NUMBER) continue;
        text cell = table_cell(t, row, column);
        if (!has_cents(cell)) {
            if (!begin) begin = cell.bytes;
        } else if (begin) {
            text joined = text_between(begin, text_end(cell));
            if (!has_cents(joined)) break;
            if (!first.length) first = joined;
            begin = NULL;
        }
    }
    *whole_found |= begin != NULL;
    return first;
}

/* Fails if the numbers all have cents once some are joined, and only then. */
static void refuse_split_amounts(const table *t) {
    text example = {0};
    size_t example_row = 0;
    bool whole_found = false;
    for (size_t row = min_size(t->row_count, CHECKED_ROWS); row-- > 0 && !whole_found;) {
        text amount = find_split_amount(t, row, &whole_found);
        if (!amount.length) continue;
        example = amount;
        example_row = row;
    }
    if (whole_found || !example.length) return;
    fail_at(t, example_row, NO_COLUMN,
            "%s could be one number or two; put quotes around it if it is one, or add "
            "--delimiter comma",
            quoted(example));
}

void check_headerless_rows(const table *t, const read_options *options) {
    if (t->npy || t->has_header) return;
    if (!options->group && names_may_hold_values(t)) {
        fail_at(t, 0, 0,
                "%s could be a name, or a name and a value; separate them as the values are, or "
                "if it is a name add --layout rows --group 1",
                quoted(table_cell(t, 0, 0)));
    }
    if (t->delimiter_guessed && t->delimiter == DELIMITER_COMMA) refuse_split_amounts(t);
}
