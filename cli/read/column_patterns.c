#include "read/column_patterns.h"

#include "core/name_index.h"
#include "read/headings.h"
#include "read/table_inside.h"

static size_t pattern_rows(const table *t) { return min_size(table_rows(t), PATTERN_ROWS); }

static bool rises_by_one(const table *t, size_t column) {
    int64_t first = plain_count(table_cell(t, 0, column));
    for (size_t row = 1; first >= 0 && row < pattern_rows(t); row++) {
        if (plain_count(table_cell(t, row, column)) != first + (int64_t)row) return false;
    }
    return first >= 0;
}

bool counts_rows(const table *t, size_t column) {
    return plain_count(table_cell(t, 0, column)) <= 1 && rises_by_one(t, column);
}

static bool holds_only(const table *t, size_t column, bool (*fits)(text cell)) {
    bool found = false;
    for (size_t row = 0; row < pattern_rows(t); row++) {
        text cell = table_cell(t, row, column);
        if (fits(cell)) {
            found = true;
        } else if (cell_kind_of(cell) > CELL_MISSING) {
            return false;
        }
    }
    return found;
}

/* pandas writes 7 as 7.0 in a column that has a missing value. */
static bool is_count(text cell) {
    take_suffix(&cell, ".0");
    return plain_count(cell) >= 0;
}

/* A year may have a fraction, as in R's series. */
static bool starts_with_year(text cell) {
    bool fraction = cell.length > 4 && (cell.bytes[4] == '.' || cell.bytes[4] == ',');
    return is_year(plain_count(fraction ? (text){cell.bytes, 4} : cell));
}

bool holds_counts(const table *t, size_t column) { return holds_only(t, column, is_count); }

bool has_repeats(const table *t, size_t column) {
    name_index names = {.loose = true};
    bool repeats = false;
    for (size_t row = 0; row < table_rows(t) && !repeats; row++) {
        text name = table_cell(t, row, column);
        repeats = !name.length || index_name(&names, name) < row;
    }
    release_index(&names);
    return repeats;
}

size_t first_row_of_kind(const table *t, size_t column, cell_kind kind) {
    series s = without_sparse_blanks(whole_column(t, column));
    for (size_t i = 0; i < s.length; i++) {
        if (table_kind(t, series_row(&s, i), column) == kind) return series_row(&s, i);
    }
    return table_rows(t);
}

/* ---- Index columns ---- */

/* R and pandas save a table's row numbers as its first column unless told not to, and a table that
 * was saved, read and saved again has them twice. They are neither values nor names of groups. */

/* Headings under which programs save the names of rows, whatever those are. */
#define ROW_NAME_WORDS "|rownames|rowname|row.names|row_names|unnamed: 0|unnamed: 0.1|...1"

/* Headings that may also stand over values, and so mean row numbers only if the cells count. */
#define ROW_NUMBER_WORDS "index|level_0|rowid"

bool has_row_names(const table *t) {
    return t->has_header && t->column_count > 1 && is_one_of(table_heading(t, 0), ROW_NAME_WORDS);
}

/* Row numbers after rows were sorted or left out. Years down the side are names, not numbers. */
static bool holds_shuffled_rows(const table *t, size_t column) {
    return holds_counts(t, column) && !holds_only(t, column, starts_with_year) &&
           !has_repeats(t, column);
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
    while (t->index_columns < MAX_INDEX_COLUMNS && t->index_columns + 1 < t->column_count &&
           is_index_column(t, t->index_columns)) {
        t->index_columns++;
    }
}

/* ---- What a column holds, by its heading and its cells together ---- */

const char *const doubt_names[] = {
    [IDS] = "IDs",     [ROW_NUMBERS] = "row numbers", [YEARS] = "years",
    [DATES] = "dates", [QUANTITIES] = "quantities",   [SUMMARIES] = "a summary of other columns"};

static doubt doubt_in_heading(text heading) {
    if (heading_has_word(heading, "id|ids|uid|sku|code|zip|zipcode|postcode|ean|isbn|serial|nr") ||
        is_one_of(heading, "#|index|idx|key|row|rownames|rank|obs|case|sample|trial|run|rep|"
                           "replicate|block|plot|unnamed: 0") ||
        names_things(heading)) {
        return IDS;
    }
    if (take_suffix(&heading, "#") || take_suffix(&heading, "No") || take_suffix(&heading, "No.") ||
        take_suffix(&heading, "_no") || take_suffix(&heading, " no") ||
        take_suffix(&heading, "umber")) {
        return IDS;
    }
    if (is_one_of(heading, "year|yr|jahr")) return YEARS;
    if (is_one_of(heading, "date|month|week|day|quarter|period|timestamp")) return DATES;
    bool quantity = names_quantities(heading) || heading_has_word(heading, "moq") ||
                    is_one_of(heading, "stock|in stock|in_stock|on hand|units");
    return quantity && !names_prices(heading) ? QUANTITIES : NO_DOUBT;
}

/* As a and b, x1 and x2, or "die 1" and "die 2" are. */
static bool are_siblings(text a, text b) {
    if (a.length == 1 && b.length == 1)
        return cs_small_letter(*a.bytes) + 1 == cs_small_letter(*b.bytes);
    while (a.length && is_digit(text_end(a)[-1])) a.length--;
    while (b.length && is_digit(text_end(b)[-1])) b.length--;
    return same_text(a, b);
}

static bool numbers_the_rows(const table *t, size_t column) {
    size_t min_rows = t->has_header ? MIN_COUNTED_ROWS_UNDER_HEADER : MIN_COUNTED_ROWS;
    if (column != t->index_columns || t->row_count < min_rows || !counts_rows(t, column))
        return false;
    if (rises_by_one(t, column + 1)) return false;
    return !t->has_header || !are_siblings(table_heading(t, column), table_heading(t, column + 1));
}

/* R quotes the levels of a factor, such as the numbers given to animals, and no measurement. */
static bool is_quoted_among_numbers(const table *t, size_t column) {
    if (!was_quoted(t, table_cell(t, 0, column))) return false;
    for (size_t other = 0; other < inspected_columns(t); other++) {
        if (table_kind(t, 0, other) == CELL_NUMBER && !was_quoted(t, table_cell(t, 0, other)))
            return holds_counts(t, column);
    }
    return false;
}

/* pandas leaves both columns of an index of pairs unnamed. */
static bool is_second_index(const table *t, size_t column) {
    return column == 1 && has_row_names(t) && !table_heading(t, 1).length && holds_counts(t, 1);
}

doubt doubt_about(const table *t, size_t column) {
    text heading = table_heading(t, column);
    if (is_one_of(heading, "total|totals|grand total|subtotal|sum|mean|average|avg|all"))
        return SUMMARIES;
    doubt named = doubt_in_heading(heading);
    if (named && holds_counts(t, column)) return named;
    bool timed = heading_has_word(heading, "year|yr|time|date|season") ||
                 (t->row_count >= MIN_COUNTED_ROWS && rises_by_one(t, column));
    if (timed && holds_only(t, column, starts_with_year)) return YEARS;
    if (is_quoted_among_numbers(t, column) || is_second_index(t, column)) return IDS;
    return numbers_the_rows(t, column) ? ROW_NUMBERS : NO_DOUBT;
}

/* Such as 10/hr. */
static bool is_rate(text cell) {
    const char *slash = memchr(cell.bytes, '/', cell.length);
    return slash && is_numeral(text_between(cell.bytes, slash)) &&
           !has_any(text_between(slash, text_end(cell)), "0123456789");
}

/* Such as "from $12". */
static bool has_sign_and_digits(text cell) {
    static const char *const signs[] = {"$", "\xC2\xA3", "\xC2\xA5", "\xE2\x82\xAC"};
    if (!has_any(cell, "0123456789")) return false;
    for (; cell.length; cs_take_character(&cell)) {
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
            if (take_prefix(&(text){cell.bytes, cell.length}, signs[i])) return true;
        }
    }
    return false;
}

bool suggests_prices(const table *t, size_t column) {
    if (names_prices(table_heading(t, column))) return true;
    ptrdiff_t lead = 0;
    for (size_t row = 0; row < min_size(t->row_count, EDGE_ROWS); row++) {
        text cell = table_cell(t, row, column);
        lead += is_rate(cell) || has_sign_and_digits(cell) ? 1 : -1;
    }
    return lead > 0;
}
