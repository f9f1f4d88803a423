#include "read/doubtful_columns.h"

#include "core/memory.h"
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/numeral.h"
#include "read/table_inside.h"

enum {
    /* With fewer rows, values that count 1, 2, 3 are as likely as row numbers. A header makes it
       less likely that they are row numbers, as they would have a heading that says so. */
    LEAST_COUNTED_ROWS = 3,
    LEAST_COUNTED_ROWS_UNDER_HEADER = 5,
    /* A message lists no more, to stay readable. */
    LISTED_COLUMNS = 4
};

static size_t inspected_columns(const table *t) {
    return min_size(t->column_count, PATTERN_COLUMNS);
}

/* ---- What a column of numbers may be, if not values ---- */

typedef enum doubt { NO_DOUBT, IDS, ROW_NUMBERS, YEARS, DATES, QUANTITIES, SUMMARIES } doubt;

static const char *const doubt_names[] = {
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
    bool quantity = heading_has_word(heading, "qty|quantity|quantities|moq|menge|anzahl") ||
                    is_one_of(heading, "stock|in stock|in_stock|on hand|units|pcs|pieces");
    return quantity && !names_prices(heading) ? QUANTITIES : NO_DOUBT;
}

/* As a and b, x1 and x2, or "die 1" and "die 2" are. */
static bool are_siblings(text a, text b) {
    if (a.length == 1 && b.length == 1) return small_letter(*a.bytes) + 1 == small_letter(*b.bytes);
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

static doubt doubt_about(const table *t, size_t column) {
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

/* ---- Prices that were passed over ---- */

/* Such as $10/ea or "about 12 EUR". */
static bool is_mangled_amount(text cell) {
    static const char *const signs[] = {"$", "\xC2\xA3", "\xC2\xA5", "\xE2\x82\xAC"};
    if (!has_any(cell, "0123456789")) return false;
    for (; cell.length; take_character(&cell)) {
        for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
            if (take_prefix(&(text){cell.bytes, cell.length}, signs[i])) return true;
        }
    }
    return false;
}

static bool suggests_prices(const table *t, size_t column) {
    if (names_prices(table_heading(t, column))) return true;
    ptrdiff_t lead = 0;
    for (size_t row = 0; row < min_size(t->row_count, EDGE_ROWS); row++)
        lead += is_mangled_amount(table_cell(t, row, column)) ? 1 : -1;
    return lead > 0;
}

size_t find_price_column(const table *t, const column_roles *p, size_t except) {
    for (size_t column = t->index_columns; column < inspected_columns(t); column++) {
        if (column != except && !is_assigned(p, column) && suggests_prices(t, column))
            return column;
    }
    return NO_COLUMN;
}

static size_t first_text_row(const table *t, size_t column) {
    return min_size(first_row_of_kind(t, column, CELL_TEXT),
                    first_row_of_kind(t, column, CELL_MALFORMED));
}

static bool has_digits(const table *t, size_t column) {
    for (size_t row = 0; row < min_size(t->row_count, PATTERN_ROWS); row++) {
        if (has_any(table_cell(t, row, column), "0123456789")) return true;
    }
    return false;
}

void notice_other_prices(const table *t, const column_roles *p, size_t value) {
    size_t prices = find_price_column(t, p, value);
    if (prices == NO_COLUMN || is_one_of(table_heading(t, prices), "probability")) return;
    notice("%s: the values are read from %s; for those in %s add --value %s, and otherwise "
           "--value %s",
           t->file.name, column_title(t, value), column_title(t, prices),
           column_argument(t, prices), column_argument(t, value));
}

void check_only_numbers(const table *t, const column_roles *p, size_t value) {
    doubt found = doubt_about(t, value);
    if (found == SUMMARIES) found = NO_DOUBT;
    size_t prices = find_price_column(t, p, value);
    size_t row = prices == NO_COLUMN ? t->row_count : first_text_row(t, prices);
    if (row == t->row_count) {
        if (!found) return;
        notice("%s: the values are read from %s, which looks like %s; --value %s confirms that",
               t->file.name, column_title(t, value), doubt_names[found], column_argument(t, value));
        return;
    }
    bool plainly_prices = is_one_of(table_heading(t, prices), "price|cost|score|probability");
    if (!found && !plainly_prices && (suggests_prices(t, value) || !has_digits(t, prices))) {
        notice_other_prices(t, p, value);
        return;
    }
    fail_at(t, row, prices, "%s is not a number; correct the column%s",
            quoted(table_cell(t, row, prices)),
            found ? ""
                  : formatted(", or if %s holds the values add --value %s", column_title(t, value),
                              column_argument(t, value)));
}

void notice_values_as_labels(const table *t, size_t column) {
    size_t row = first_text_row(t, column);
    bool has_numbers =
        column > t->index_columns && first_row_of_kind(t, column, CELL_NUMBER) < t->row_count;
    if (row == t->row_count || !(has_numbers || suggests_prices(t, column))) return;
    notice("%s: %s is not a number, so the column is read as labels; --label %s confirms that",
           cell_place(t, row, column), quoted(table_cell(t, row, column)),
           column_argument(t, column));
}

/* ---- Columns that are all taken as values ---- */

typedef struct doubt_list {
    size_t count, columns[PATTERN_COLUMNS];
    doubt doubts[PATTERN_COLUMNS];
    size_t other_count, last_other; /* of the columns that are taken and not in doubt */
} doubt_list;

/* Doubts after `last_kind` are ignored. If all columns are alike, as IDs of two things or totals of
 * two years are, nothing else could be meant. */
static doubt_list list_doubts(const table *t, const bool *taken, doubt last_kind) {
    doubt_list list = {0};
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (!taken[column]) continue;
        doubt found = doubt_about(t, column);
        if (found && found <= last_kind) {
            list.columns[list.count] = column;
            list.doubts[list.count++] = found;
        } else {
            list.other_count++;
            list.last_other = column;
        }
    }
    if (!list.other_count && list.count)
        list.count = list.doubts[0] != list.doubts[list.count - 1] ? list.count - 1 : 0;
    return list;
}

static const char *doubts_in_words(const table *t, const doubt_list *list) {
    const char *columns = "";
    const char *kinds = "";
    size_t shown = min_size(list->count, LISTED_COLUMNS);
    for (size_t i = 0; i < shown; i++) {
        const char *joint = i == 0 ? "" : i + 1 == list->count ? " and " : ", ";
        columns = formatted("%s%s%s", columns, joint, column_title(t, list->columns[i]));
        const char *kind = doubt_names[list->doubts[i]];
        if (!strstr(kinds, kind)) kinds = formatted("%s%s%s", kinds, i ? " or " : "", kind);
    }
    return formatted(list->count == 1 ? "%s%s looks like %s, but is read as values"
                                      : "%s%s look like %s, but are read as values",
                     columns, shown < list->count ? " and more" : "", kinds);
}

static const char *skipping_advice(const table *t, const doubt_list *list) {
    const char *flags = "";
    for (size_t i = 0; i < list->count; i++)
        flags = formatted("%s --skip-column %s", flags, column_argument(t, list->columns[i]));
    return formatted("to leave %s out, add%s", list->count == 1 ? "it" : "them", flags);
}

/* IDs that repeat beside one column of values are the groups of the long layout. */
static const char *other_reading(const table *t, const doubt_list *list) {
    size_t first = list->columns[0];
    if (list->other_count != 1 || list->doubts[0] > DATES || !has_repeats(t, first))
        return skipping_advice(t, list);
    return formatted("if %s names the arrays, add --group %s --value %s", column_title(t, first),
                     column_argument(t, first), column_argument(t, list->last_other));
}

static void notice_shuffled_index(const table *t) {
    if (!t->index_columns || counts_rows(t, 0)) return;
    notice("%s: %s is left out as row numbers; if it names the arrays, add --layout rows",
           t->file.name, column_title(t, 0));
}

void notice_doubtful_arrays(const table *t, const column_roles *p) {
    if (t->npy || t->column_count == 1) return;
    bool taken[PATTERN_COLUMNS];
    for (size_t column = 0; column < inspected_columns(t); column++)
        taken[column] = is_array_column(p, column);
    if (p->label == NO_COLUMN) notice_shuffled_index(t);
    doubt_list list = list_doubts(t, taken, SUMMARIES);
    if (!list.count) return;
    notice("%s: %s; %s%s", t->file.name, doubts_in_words(t, &list), other_reading(t, &list),
           p->label == NO_COLUMN && t->has_header ? "; --layout columns confirms the reading" : "");
}

/* As sqlite3 prints a query's columns. Typed arrays are seldom all of one length. */
static bool is_from_shell(const table *t) {
    if (t->delimiter != DELIMITER_PIPE || t->row_count < 2) return false;
    for (size_t row = 0; row < min_size(t->row_count, PATTERN_ROWS); row++) {
        if (row_width(t, row) != row_width(t, 0)) return false;
    }
    return true;
}

static void notice_unnamed_rows(const table *t) {
    const char *other = NULL;
    doubt side = doubt_about(t, 0);
    if (t->commented_header.width > 1) {
        other = "if the comment above them heads columns, add --header yes --layout columns";
    } else if (side) {
        const char *column = column_argument(t, 0);
        other = formatted("if %s holds %s, add --skip-column %s --layout columns, or to name the "
                          "arrays by them --layout rows --group %s",
                          column_title(t, 0), doubt_names[side], column, column);
    } else if (is_from_shell(t)) {
        other = "if each column is one, add --layout columns";
    }
    if (other) {
        notice("%s: each %s is read as an array; %s; --layout rows confirms the reading",
               t->file.name, line_word(t), other);
    }
}

void notice_doubtful_rows(const table *t, const column_roles *p, const read_options *options) {
    if (t->npy) return;
    bool guessed = options->layout == LAYOUT_AUTO;
    notice_numeric_header(t, options, guessed && p->group != NO_COLUMN ? " --layout rows" : "");
    if (!t->has_header) {
        if (guessed && p->group == NO_COLUMN && !t->known_layout) notice_unnamed_rows(t);
        return;
    }
    bool taken[PATTERN_COLUMNS];
    for (size_t column = 0; column < inspected_columns(t); column++)
        taken[column] = column >= p->first_values;
    doubt_list list = list_doubts(t, taken, SUMMARIES);
    if (list.count)
        notice("%s: %s; %s", t->file.name, doubts_in_words(t, &list), skipping_advice(t, &list));
}

/* Quantities and totals are fair samples, as each sample has a result of its own. */
void notice_doubtful_samples(const table *t, const bool *is_sample) {
    doubt_list list = list_doubts(t, is_sample, DATES);
    if (list.count) {
        notice("%s: %s; %s, or name the samples with --column", t->file.name,
               doubts_in_words(t, &list), skipping_advice(t, &list));
    }
    for (size_t column = t->index_columns; column < inspected_columns(t); column++) {
        if (is_sample[column] || !suggests_prices(t, column)) continue;
        size_t row = first_text_row(t, column);
        if (row == t->row_count) continue;
        notice("%s: %s is not a number, so the column is left out; --skip-column %s confirms that",
               cell_place(t, row, column), quoted(table_cell(t, row, column)),
               column_argument(t, column));
        return;
    }
}
