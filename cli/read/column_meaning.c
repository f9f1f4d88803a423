#include "read/column_meaning.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/numeral.h"
#include "read/table_inside.h"

enum {
    /* With fewer rows, values that count 1, 2, 3 are as likely as row numbers. A header makes it
       less likely that they are row numbers, as they would have a heading that says so. */
    LEAST_COUNTED_ROWS = 3,
    LEAST_COUNTED_ROWS_UNDER_HEADER = 5
};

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
    size_t least = t->has_header ? LEAST_COUNTED_ROWS_UNDER_HEADER : LEAST_COUNTED_ROWS;
    if (column != t->index_columns || t->row_count < least || !counts_rows(t, column)) return false;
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
                 (t->row_count >= LEAST_COUNTED_ROWS && rises_by_one(t, column));
    if (timed && holds_years(t, column)) return YEARS;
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
