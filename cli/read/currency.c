/* Amounts in two currencies can't be added. A file may name the currency beside each number, in a
 * column of its own or in a heading, and all must agree with the first that was seen. */
#include "read/value_checks.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

static bool holds_currencies(const table *t, size_t column) {
    text heading = table_heading(t, column);
    if (heading_has_word(heading, "currency|curr|ccy|devise|moneda|w\xC3\xA4hrung"))
        return !is_numeric_column(t, column);
    for (size_t row = 0; row < min_size(t->row_count, EDGE_ROWS); row++) {
        text cell = table_cell(t, row, column);
        if (!is_currency(cell) && (cell.length || row == 0)) return false;
    }
    return true;
}

/* With two, as in a table of exchange rates, neither is plainly that of the values. */
void find_currency_column(table *t) {
    size_t found = 0;
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (holds_currencies(t, column))
            t->currency_column = found++ ? 0 : file_column(t, column) + 1;
    }
}

static text currency_sign(text currency) {
    if (is_one_of(currency, "usd|us$")) return text_of("$");
    if (is_one_of(currency, "eur")) return text_of("\xE2\x82\xAC");
    if (is_one_of(currency, "jpy")) return text_of("\xC2\xA5");
    return is_one_of(currency, "gbp") ? text_of("\xC2\xA3") : currency;
}

/* Whether there is anything to note or to say about this currency. */
static bool needs_note(const seen_currency *check, text currency, bool is_sure) {
    if (!check->currency.length || (is_sure && !check->is_sure)) return true;
    return !same_text(currency, check->currency) && (is_sure || !check->noticed) &&
           !cs_same_letters(currency_sign(currency), currency_sign(check->currency));
}

static void note_currency(seen_currency *check, text currency, const char *place, text shown,
                          bool is_sure) {
    if (check->currency.length &&
        !cs_same_letters(currency_sign(currency), currency_sign(check->currency))) {
        const char *message = formatted(
            "%s: %s is in another currency than %s; convert one, or add --ignore-currency", place,
            quoted(shown), check->source);
        if (is_sure && check->is_sure) fail("%s", message);
        if (!check->noticed) notice("%s", message);
        check->noticed = true;
        if (!is_sure) return;
    }
    *check = (seen_currency){currency, formatted("%s at %s", quoted(shown), place), is_sure,
                             check->noticed};
}

/* The cell for a message, with what its format adds to it: "7 CAD" for "7 $". */
static text shown_amount(const table *t, text cell) {
    text exact = formatted_currency(t, cell);
    if (!exact.length) return cell;
    return text_of(
        formatted("%.*s %s", (int)strcspn(cell.bytes, " "), cell.bytes, string_of(exact)));
}

static void note_amount(seen_currency *check, cell_address at, text currency, bool is_sure) {
    if (!needs_note(check, currency, is_sure)) return;
    note_currency(check, currency, cell_place(at.table, at.row, at.column),
                  shown_amount(at.table, table_cell(at.table, at.row, at.column)), is_sure);
}

void check_amount(currency_check *check, cell_address at, text currency) {
    /* The column says which dollar it is. */
    if (at.table->currency_column && is_one_of(currency, "$|" OTHER_CURRENCY)) return;
    note_amount(&check->written, at, currency, true);
    text exact = formatted_currency(at.table, table_cell(at.table, at.row, at.column));
    if (exact.length) currency = exact;
    note_amount(&check->exact, at, currency, !is_shared_sign(currency));
}

static void check_heading(seen_currency *check, const table *t, size_t column) {
    text heading = table_heading(t, column);
    text currency = heading_currency(heading);
    if (currency.length && needs_note(check, currency, false))
        note_currency(check, currency, line_place(t, t->header.line), heading, false);
}

/* A first column of currencies may name the arrays, as when a bank is picked for each. */
static void check_currency_cells(seen_currency *check, const series *s) {
    const table *t = s->table;
    size_t place = t->currency_column - 1;
    for (size_t i = 0; i < (s->across ? min_size(1, s->length) : s->length); i++) {
        size_t row = series_row(s, i);
        text currency = file_cell(t, row, place);
        bool is_sure = place > file_column(t, t->index_columns);
        if (!needs_note(check, currency, is_sure) || cell_kind_of(currency) <= CELL_MISSING)
            continue;
        text amount = table_cell(t, row, series_column(s, i));
        note_currency(check, currency, cell_place(t, row, NO_COLUMN),
                      text_of(formatted("%s %s", string_of(amount), string_of(currency))), is_sure);
    }
}

static bool has_price_heading(const table *t) {
    for (size_t column = 0; column < inspected_columns(t); column++) {
        if (names_prices(table_heading(t, column))) return true;
    }
    return false;
}

void check_named_currencies(currency_check *check, const series *list, size_t count) {
    const table *t = list->table;
    size_t headings = t->has_header ? (list->across ? list->length : count) : 0;
    for (size_t i = 0; i < min_size(headings, PATTERN_COLUMNS); i++)
        check_heading(&check->written, t, list->across ? series_column(list, i) : list[i].fixed);
    if (!t->currency_column) return;
    /* Beside a column of prices, the currency doesn't speak of weights or days. */
    bool only_prices = has_price_heading(t);
    for (const series *s = list; s < list + count; s++) {
        if (s->across || !only_prices || names_prices(table_heading(t, s->fixed)))
            check_currency_cells(&check->written, s);
    }
}
