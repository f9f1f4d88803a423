#include "read/row_lengths.h"

#include "core/memory.h"
#include "read/numeral.h"
#include "read/table_inside.h"

#define QUOTE_ADVICE                                                                               \
    "put quotes around a cell that holds the delimiter, or add --delimiter comma if each comma "   \
    "divides"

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
    const char *told = describe_length(t, example, typed_width(t, example), wanted);
    if (split_rows && !all_alike) fail("%s; " QUOTE_ADVICE, told);
    notice("%s; " QUOTE_ADVICE, told);
}

void check_rows_under_header(const table *t) {
    if (!t->has_header || t->widest_row <= t->header.width) return;
    if (t->delimiter == DELIMITER_COMMA && !t->delimiter_guessed) return;
    size_t row = 0;
    while (row_width(t, row) <= t->header.width) row++;
    const char *told = describe_length(t, row, row_width(t, row), t->header.width);
    if (has_guessed_commas(t)) fail("%s; " QUOTE_ADVICE, told);
    notice("%s, and all are read; add the headings that it lacks%s", told,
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
