/* Finds the header among a table's first rows, and leaves out the titles above it.
 *
 * A header is a row of words over rows with numbers. Programs write three other kinds: R's is one
 * cell short, pandas' may be numbers after a blank corner, and NumPy's is a comment. */
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

/* ---- A row of numbers ---- */

/* A first row with numbers in it is data. But years head columns too, and pandas heads unnamed
 * columns 0, 1, 2, so a row that looks like one of those gets a notice. */

static size_t inspected_width(const table *t, size_t row) {
    return min_size(row_width(t, row), PATTERN_COLUMNS);
}

/* Whether the row's cells, from that place on, are 0, 1, 2...: as pandas makes them up. */
static bool counts_columns(const table *t, size_t row, size_t first_place) {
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

/* Whether the row's numbers are two or more years or dates, in order. */
static bool lists_dates(const table *t, size_t row) { return count_dates(t, row) > 1; }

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

static bool may_be_numeric_header(const table *t) {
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

/* ---- A row of words ---- */

/* Whether the lines above a would-be header, such as "Valid until,2026", are unlike its rows. */
static bool is_preamble(const row_contents *rows, size_t header) {
    const row_contents *below = &rows[header + 1];
    for (size_t row = 0; row < header; row++) {
        if (rows[row].is_text) continue;
        if (cell_kind_of(rows[row].first) == CELL_NUMBER && rows[row].filled > 1) return false;
        if (rows[row].filled == below->filled && cell_kind_of(below->first) != CELL_NUMBER)
            return false;
    }
    return true;
}

static size_t first_data_row(const row_contents *rows, size_t count) {
    for (size_t row = 1; row < min_size(count, MAX_PREAMBLE_ROWS); row++) {
        const row_contents *above = &rows[row - 1];
        if (above->is_text && above->filled > 1 && rows[row].numbers &&
            rows[row].width == above->width) {
            if (is_preamble(rows, row - 1)) return row;
            break;
        }
    }
    for (size_t row = 0; row < count; row++) {
        if (!rows[row].is_text) return row;
    }
    return 1;
}

/* The header's row, or `data` if there is none. Of several lines that fit, the first is taken,
 * since the others may be rows whose numbers are mistyped. */
static size_t header_row(const table *t, const row_contents *rows, size_t count, size_t data) {
    if (data == 0) return 0;
    size_t width = 0;
    size_t filled = 0;
    for (size_t row = data; row < count; row++) {
        width = max_size(width, rows[row].width);
        filled = max_size(filled, rows[row].filled);
    }
    if (filled == 1) return data - 1;
    size_t header = data;
    for (size_t row = data; row-- > 0 && rows[row].is_text;) {
        if (rows[row].width == width && (header == data || rows[row].filled >= rows[header].filled))
            header = row;
        if (has_gap_above(t, row)) break;
    }
    if (header < data || rows[data - 1].filled == 1) return header;
    bool too_wide = rows[data - 1].width > width && !splits_at_spaces(t->delimiter);
    return has_gap_above(t, data) && !too_wide ? data : data - 1;
}

static void notice_titles(const table *t, const row_contents *rows, size_t first) {
    for (size_t row = 0; row < first; row++) {
        bool like_next = row + 1 == first && !has_gap_above(t, first) &&
                         (!t->has_header || rows[row].width == rows[first].width);
        if (!rows[row].numbers && !like_next) continue;
        notice("%s: %s is skipped as a title%s", line_place(t, t->rows[row].line),
               quoted(rows[row].first),
               flag_advice(t, "; --skip-lines %u confirms that", t->rows[first].line - 1));
        return;
    }
}

/* ---- Headers over a column of row names ---- */

typedef struct side_column {
    bool is_full, is_text, counts;
} side_column;

/* The first cells of the rows below `header`. */
static side_column side_below(const table *t, size_t header) {
    size_t end = min_size(t->row_count, header + EDGE_ROWS);
    int64_t start = plain_count(file_cell(t, header + 1, 0));
    side_column side = {true, true, (start == 0 || start == 1) && end > header + 2};
    for (size_t row = header + 1; row < end; row++) {
        text cell = file_cell(t, row, 0);
        side.is_full &= cell.length > 0;
        side.is_text &= cell_kind_of(cell) > CELL_NUMBER;
        side.counts &= plain_count(cell) == start + (int64_t)(row - header - 1);
    }
    return side;
}

/* Whether no row below is more than one cell wider; and unless `ragged`, none is less. */
static bool rows_are_one_wider(const table *t, size_t header, bool ragged) {
    size_t wanted = row_width(t, header) + 1;
    bool found = false;
    for (size_t row = header + 1; row < t->row_count; row++) {
        if (row_width(t, row) > wanted || (row_width(t, row) < wanted && !ragged)) return false;
        found |= row_width(t, row) == wanted;
    }
    return found;
}

static size_t indentation(const table *t, text cell) {
    const char *at = cell.bytes;
    while (at > t->file.bytes && at[-1] == ' ') at--;
    return (size_t)(cell.bytes - at);
}

/* Programs say so by quotes or by indenting: R quotes headings and names, and never numbers. */
static bool marks_row_names(const table *t, size_t header) {
    size_t width = row_width(t, header);
    text heading = file_cell(t, header, width - 1);
    text name = file_cell(t, header + 1, 0);
    bool spaced = splits_at_spaces(t->delimiter);
    if (was_quoted(t, heading) && was_quoted(t, name)) {
        return !was_quoted(t, file_cell(t, header + 1, width)) ||
               (width > 1 && (spaced || side_below(t, header).counts));
    }
    return spaced && width > 1 &&
           indentation(t, file_cell(t, header, 0)) > indentation(t, name) + name.length;
}

/* R's write.table gives the row names no heading, and nor does a printed table. A title looks the
 * same, as does a header over unquoted decimal commas, so more evidence is needed. */
static bool is_short_header(const table *t, size_t row, const read_options *options) {
    if (row + 1 >= t->row_count || has_gap_above(t, row + 1)) return false;
    text heading = file_cell(t, row, 0);
    bool spaced = splits_at_spaces(t->delimiter);
    if (!heading.length || !(contents_of_row(t, row).is_text || (spaced && was_quoted(t, heading))))
        return false;
    bool marked = marks_row_names(t, row);
    if (!rows_are_one_wider(t, row, marked && !spaced)) return false;
    if (marked) return true;
    if (contents_of_row(t, row + 1).is_text) return false;
    side_column side = side_below(t, row);
    if (row_width(t, row) == 1) return spaced && side.counts;
    if (options->layout == LAYOUT_ROWS && side.is_text) return true;
    if (t->delimiter == DELIMITER_COMMA) return side.counts && options->header == YES;
    return side.counts || options->header == YES;
}

static void add_blank_corner(table *t) {
    cell_span *cells = allocate(t->header.width + 1, sizeof *cells);
    memcpy(cells + 1, t->header.cells, t->header.width * sizeof *cells);
    t->header.cells = cells;
    t->header.width++;
}

/* A first row with numbers is a header if its corner is blank, above the names of the rows. */
static bool is_corner_header(const table *t, size_t row, yes_or_no wanted) {
    if (row + 1 == t->row_count || file_cell(t, row, 0).length) return false;
    side_column side = side_below(t, row);
    if (!side.is_full || row_width(t, row + 1) > row_width(t, row)) return false;
    if (counts_columns(t, row, 1) || lists_dates(t, row) || was_quoted(t, file_cell(t, row, 0)))
        return true;
    if (!side.counts && !side.is_text) return false;
    if (wanted != YES) {
        notice("%s: this is read as the header, as its first cell is blank%s",
               line_place(t, t->rows[row].line), flag_advice(t, "; --header yes confirms that"));
    }
    return true;
}

/* ---- A header in a comment ---- */

static bool comment_has_heading(const table *t, const char *name) {
    if (!name || plain_count(text_of(name)) >= 0) return false;
    for (size_t i = 0; i < t->commented_header.width; i++) {
        if (cs_same_letters(span_text(t, t->commented_header.cells[i]), text_of(name))) return true;
    }
    return false;
}

/* It is the header if the user says that there is one, or names a column by one of its words. */
static bool wants_commented_header(const table *t, const read_options *options) {
    if (!t->commented_header.width) return false;
    const char *names[] = {
        options->group,       options->label,
        options->value,       options->weight,
        options->probability, options->skipped_column_count ? options->skipped_columns[0] : NULL};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (comment_has_heading(t, names[i])) return true;
    }
    for (size_t i = 0; i < options->other_column_count; i++) {
        if (comment_has_heading(t, options->other_columns[i].name)) return true;
    }
    return options->header == YES && !may_be_numeric_header(t);
}

static void drop_first_rows(table *t, size_t count) {
    t->rows += count;
    t->row_count -= count;
}

static void take_header(table *t) {
    t->has_header = true;
    cell_span *cells = allocate(row_width(t, 0), sizeof *cells);
    for (size_t place = 0; place < row_width(t, 0); place++)
        cells[place] = span_of(t->file.bytes, file_cell(t, 0, place));
    t->header = (header_cells){cells, row_width(t, 0), t->rows[0].line};
    drop_first_rows(t, 1);
}

static void guess_header(table *t, const read_options *options) {
    row_contents rows[EDGE_ROWS] = {{0}};
    size_t count = min_size(t->row_count, EDGE_ROWS);
    for (size_t row = 0; row < count; row++) rows[row] = contents_of_row(t, row);
    size_t data = first_data_row(rows, count);
    size_t short_header = data < 2 || is_short_header(t, 0, options) ? 0 : data - 1;
    bool is_short = is_short_header(t, short_header, options);
    size_t first = is_short ? short_header : header_row(t, rows, count, data);
    if (first == t->row_count) fail_without_numbers(t);
    t->has_header = is_short || first < data || is_corner_header(t, first, options->header);
    if (!t->has_header && first == 0 && wants_commented_header(t, options)) {
        t->has_header = true;
        t->header = t->commented_header;
        return;
    }
    t->has_header |= options->header == YES;
    notice_titles(t, rows, first);
    drop_first_rows(t, first);
    if (t->has_header) take_header(t);
    if (is_short) add_blank_corner(t);
}

void find_header(table *t, const read_options *options) {
    if (t->header_known) {
        take_header(t);
    } else {
        guess_header(t, options);
    }
}
