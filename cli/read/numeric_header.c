/* A first row with numbers in it is data. But years head columns too, and pandas heads unnamed
 * columns 0, 1, 2, so a row that looks like one of those gets a notice. */
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

static size_t inspected_width(const table *t, size_t row) {
    return min_size(row_width(t, row), PATTERN_COLUMNS);
}

bool counts_columns(const table *t, size_t row, size_t first_place) {
    for (size_t place = first_place; place < inspected_width(t, row); place++) {
        if (plain_count(file_cell(t, row, place)) != (int64_t)(place - first_place)) return false;
    }
    return true;
}

/* The year of 2026, 202605 or 20260531, and 0 for any other number. */
static int64_t year_of(int64_t date) {
    if (date > 999999) date = date % 100 >= 1 && date % 100 <= 31 ? date / 100 : 0;
    if (date > 9999) date = date % 100 >= 1 && date % 100 <= 12 ? date / 100 : 0;
    return is_year(date) ? date : 0;
}

/* How many numbers the row has, if all are dates that rise or fall by small steps; else 0. */
static size_t count_dates(const table *t, size_t row) {
    size_t count = 0;
    size_t rises = 0;
    int64_t last = 0;
    for (size_t place = 0; place < inspected_width(t, row); place++) {
        text cell = file_cell(t, row, place);
        if (cell_kind_of(cell) != CELL_NUMBER) continue;
        int64_t date = plain_count(cell);
        if (!year_of(date) || date == last) return 0;
        if (count && magnitude(year_of(date) - year_of(last)) > MAX_YEAR_STEP) return 0;
        rises += count++ && date > last;
        last = date;
    }
    return rises == 0 || rises + 1 == count ? count : 0;
}

bool lists_dates(const table *t, size_t row) { return count_dates(t, row) > 1; }

static bool is_only_row_of_dates(const table *t) {
    size_t dates = count_dates(t, 0);
    if (dates < (t->row_count > 2 && row_width(t, 0) == 1 ? 1 : 2)) return false;
    for (size_t row = 1; row < min_size(t->row_count, EDGE_ROWS); row++) {
        if (row_width(t, row) > row_width(t, 0) || count_dates(t, row) >= dates) return false;
    }
    return true;
}

static bool is_one_digit(text cell) {
    take_prefix(&cell, "-");
    return cell.length == 1;
}

/* Typed arrays often start at 0, but then more than one does. And a row as short as 0 or 0,1 stands
 * out only among numbers of another size. */
static bool has_made_up_headings(const table *t) {
    size_t width = row_width(t, 0);
    if (!counts_columns(t, 0, 0) || splits_at_spaces(t->delimiter)) return false;
    for (size_t row = 1; row < min_size(t->row_count, EDGE_ROWS); row++) {
        text first = file_cell(t, row, 0);
        if (row_width(t, row) > width || same_text(first, text_of("0"))) return false;
        if (width < 3 && is_one_digit(first) && is_one_digit(file_cell(t, row, width - 1)))
            return false;
    }
    return true;
}

/* R quotes its headings, and never its numbers. */
static bool has_quoted_numbers(const table *t) {
    size_t last = row_width(t, 0) - 1;
    text below = file_cell(t, 1, last);
    return was_quoted(t, file_cell(t, 0, last)) && !has_any(file_cell(t, 0, last), ", ") &&
           cell_kind_of(below) == CELL_NUMBER && !was_quoted(t, below);
}

static bool starts_with_heading(const table *t) {
    text first = file_cell(t, 0, 0);
    return (names_things(first) || is_one_of(first, "id|year|date|qty|quantity")) &&
           !same_text(first, file_cell(t, 1, 0)) && contents_of_row(t, 0).numbers > 0;
}

bool may_be_numeric_header(const table *t) {
    return t->row_count > 1 && (is_only_row_of_dates(t) || has_made_up_headings(t) ||
                                has_quoted_numbers(t) || starts_with_heading(t));
}

void notice_numeric_header(const table *t, const read_options *options, const char *more_flags) {
    if (t->npy || t->has_header || t->header_known || options->header != YES_OR_NO_AUTO ||
        !may_be_numeric_header(t))
        return;
    notice("%s: this is read as values; if it is the header add --header yes%s, and if not "
           "--header no",
           line_place(t, t->rows[0].line), more_flags);
}
