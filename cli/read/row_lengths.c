/* Rows with more cells than they should have, as when an unquoted 1,200 falls into two. Where
 * commas were only guessed to be the delimiter, --delimiter confirms that each one divides. */
#include "read/layout.h"

#include "core/name_index.h"
#include "read/column_patterns.h"
#include "read/table_inside.h"

#define QUOTE_CELL "put quotes around a cell that holds the delimiter"
#define QUOTE_ADVICE QUOTE_CELL ", or add --delimiter comma if each comma divides"

static bool has_guessed_commas(const table *t) {
    return t->delimiter_guessed && t->delimiter == DELIMITER_COMMA;
}

/* A table keeps no blank cells at the end of a row, so they are counted in the text. */
static size_t blanks_after(text last_cell) {
    const char *end = text_end(last_cell);
    size_t count = 0;
    for (const char *at = *end == '\n' ? end : strchr(end, '\n'); at > end; at--) {
        if (at[-1] != ',' && at[-1] != ' ') break;
        count += at[-1] == ',';
    }
    return count;
}

static size_t typed_width(const table *t, size_t row) {
    return row_width(t, row) + blanks_after(file_cell(t, row, row_width(t, row) - 1));
}

/* A header that is one cell short has been given a blank corner. That counts if the headings are
 * quoted, since a program that quotes them would quote a comma too. */
static size_t typed_header_width(const table *t) {
    size_t width = t->header.width;
    const char *second = width > 1 ? span_text(t, t->header.cells[1]).bytes : NULL;
    bool starts_line = second && (second == t->file.bytes || second[-1] == '\n');
    return width - starts_line + blanks_after(span_text(t, t->header.cells[width - 1]));
}

/* The cell and the next as one number, such as 1,200; or a blank if they make none. */
static text joined_number(const table *t, size_t row, size_t place) {
    text first = file_cell(t, row, place);
    text second = file_cell(t, row, place + 1);
    if (!first.length || text_end(first) + 1 != second.bytes) return text_of("");
    text joined = text_between(first.bytes, text_end(second));
    return scan_numeral(joined, DECIMAL_POINT, &(numeral){0}) ? joined : text_of("");
}

static bool may_have_split_number(const table *t, size_t row) {
    for (size_t place = 0; place + 1 < row_width(t, row); place++) {
        if (joined_number(t, row, place).length) return true;
    }
    return false;
}

static const char *describe_length(const table *t, size_t row, size_t cells, size_t headings) {
    return formatted("%s: there are %zu cells, but the header has %zu",
                     cell_place(t, row, NO_COLUMN), cells, headings);
}

/* Some programs end every row but the header with a comma, or leave out the first heading. So
 * if all rows are too long alike, each must show a number in two pieces. */
void check_blank_row_ends(const table *t) {
    if (!has_guessed_commas(t) || !t->has_header || t->widest_row > t->header.width) return;
    size_t wanted = typed_header_width(t);
    size_t long_rows = 0;
    size_t split_rows = 0;
    size_t example = 0;
    bool all_alike = true;
    for (size_t row = 0, first_width = typed_width(t, 0); row < t->row_count; row++) {
        size_t width = typed_width(t, row);
        all_alike &= width == first_width;
        if (width <= wanted) continue;
        if (long_rows++ == 0) example = row;
        if (may_have_split_number(t, row) && split_rows++ == 0) example = row;
    }
    if (!long_rows || (all_alike && split_rows < long_rows)) return;
    const char *message = describe_length(t, example, typed_width(t, example), wanted);
    if (split_rows && !all_alike) fail("%s; " QUOTE_ADVICE, message);
    notice("%s; " QUOTE_ADVICE, message);
}

/* What the header may be instead, if even the first row doesn't fit under it. */
static const char *other_headers(const table *t, size_t row) {
    if (row > 0) return "";
    const char *title =
        flag_advice(t, ", or if the header is a title add --skip-lines %u", t->header.line);
    for (; row < t->row_count; row++) {
        if (row_width(t, row) != t->header.width + 1) return title;
    }
    if (t->header.width == 1 || (t->delimiter == DELIMITER_COMMA && !counts_rows(t, 0)))
        return title;
    return flag_advice(t, ", or if each row starts with its name add --header yes%s", title);
}

void check_columns(const table *t) {
    if (!t->has_header) return;
    for (size_t row = 0; t->widest_row > t->header.width; row++) {
        if (row_width(t, row) <= t->header.width) continue;
        fail("%s; " QUOTE_CELL "%s", describe_length(t, row, row_width(t, row), t->header.width),
             other_headers(t, row));
    }
    if (t->misaligned_row) {
        fail_at(t, t->misaligned_row - 1, NO_COLUMN,
                "there are fewer cells than headings, and spaces don't show which are blank; line "
                "the columns up or use commas%s",
                other_headers(t, t->misaligned_row - 1));
    }
}

void check_rows_under_header(const table *t) {
    if (!t->has_header || t->widest_row <= t->header.width) return;
    if (t->delimiter == DELIMITER_COMMA && !t->delimiter_guessed) return;
    size_t row = 0;
    while (row_width(t, row) <= t->header.width) row++;
    const char *message = describe_length(t, row, row_width(t, row), t->header.width);
    if (has_guessed_commas(t)) fail("%s; " QUOTE_ADVICE, message);
    notice("%s, and all are read; add the headings that it lacks%s", message,
           t->header_known ? ""
                           : formatted(", or if it is a title --skip-lines %u", t->header.line));
}

void notice_split_values(const table *t, size_t value) {
    if (!has_guessed_commas(t) || value + 1 == t->column_count) return;
    size_t place = file_column(t, value);
    bool some_row_ends_there = false;
    for (size_t row = 0; row < t->row_count && !some_row_ends_there; row++)
        some_row_ends_there = row_width(t, row) == place + 1 && typed_width(t, row) == place + 1;
    for (size_t row = 0; some_row_ends_there && row < t->row_count; row++) {
        text joined = joined_number(t, row, place);
        if (!joined.length) continue;
        notice("%s: %s is read as two cells; " QUOTE_ADVICE, cell_place(t, row, value),
               quoted(joined));
        return;
    }
}

/* ---- No header: a first value inside the name, as in "a: 1, 2, 3" ---- */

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
    size_t rows = min_size(t->row_count, EDGE_ROWS);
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

/* ---- No header: an unquoted thousands separator, as in "1,200.50,5.00" ---- */

static bool has_cents(text cell) {
    numeral n;
    return scan_numeral(cell, DECIMAL_POINT, &n) && n.fraction.length == 2;
}

/* The row's first amount that has fallen into pieces. Sets *whole_found at a number that has no
 * cents and is no such piece. */
static text find_split_amount(const table *t, size_t row, bool *whole_found) {
    text first = {0};
    const char *begin = NULL;
    for (size_t column = 0; column < min_size(t->column_count, INSPECTED_CELLS); column++) {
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
    for (size_t row = min_size(t->row_count, EDGE_ROWS); row-- > 0 && !whole_found;) {
        text amount = find_split_amount(t, row, &whole_found);
        if (!amount.length) continue;
        example = amount;
        example_row = row;
    }
    if (whole_found || !example.length) return;
    fail_at(t, example_row, NO_COLUMN, SPLIT_NUMBER_MESSAGE, quoted(example), "comma");
}

/* Such rows may be of any length, so no count shows that one has gained or lost a cell. */
void check_headerless_rows(const table *t, const read_options *options) {
    if (t->npy || t->has_header) return;
    if (!options->group && names_may_hold_values(t)) {
        fail_at(t, 0, 0,
                "%s could be a name, or a name and a value; separate them as the values are, or "
                "if it is a name add --layout rows --group 1",
                quoted(table_cell(t, 0, 0)));
    }
    if (has_guessed_commas(t)) refuse_split_amounts(t);
}
