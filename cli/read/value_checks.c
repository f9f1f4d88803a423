#include "read/value_checks.h"

#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/table_inside.h"

/* ---- The decimal mark ---- */

/* Most numbers with a mark can be read one way only, and the first such settles the file. Only
 * 1,234 and 1.234 read both ways; if there are no others, the file's customs decide or nothing
 * does. */

const char *cell_at_place(cell_address cell) {
    return formatted("%s at %s", quoted(table_cell(cell.table, cell.row, cell.column)),
                     cell_place(cell.table, cell.row, cell.column));
}

/* A point is a decimal point, as programs write it, unless the file looks European or the number
 * is money, which has no third decimal. A comma groups thousands only in dollars, pounds or yen. */
static bool point_is_safe(cell_address doubtful) {
    text cell = text_table_cell(doubtful.table, doubtful.row, doubtful.column);
    numeral n;
    scan_numeral(cell, DECIMAL_POINT, &n);
    if (doubtful.table->delimiter == DELIMITER_SEMICOLON) return false;
    bool point_currency =
        is_one_of(n.currency, "$|us$|usd|\xC2\xA3|gbp|\xC2\xA5|jpy|\xE2\x82\xB9|inr");
    return point_currency || (!n.currency.length && !memchr(cell.bytes, ',', cell.length));
}

/* R's write.csv2 starts a file with an empty quoted cell, and never separates thousands. */
static bool is_from_write_csv2(cell_address doubtful) {
    text start = {doubtful.table->file.bytes, doubtful.table->file.length};
    text cell = text_table_cell(doubtful.table, doubtful.row, doubtful.column);
    return take_prefix(&start, "\"\";\"") && has_any(cell, ",") &&
           !was_quoted(doubtful.table, cell);
}

static bool file_holds(const table *t, char c) { return memchr(t->file.bytes, c, t->file.length); }

/* Spares a file of whole numbers the search through its cells. */
static bool may_have_marks(const table *t) {
    return file_holds(t, '.') || file_holds(t, t->delimiter == DELIMITER_COMMA ? '"' : ',');
}

decimal_mark_guess guess_decimal_mark(const series *list, size_t count,
                                      const read_options *options) {
    if (list->table->known_mark) return (decimal_mark_guess){.mark = list->table->known_mark};
    if (options->decimal != DECIMAL_AUTO) return (decimal_mark_guess){.mark = options->decimal};
    if (!may_have_marks(list->table)) return (decimal_mark_guess){.mark = DECIMAL_POINT};
    cell_address doubtful = {0};
    for (const series *s = list; s < list + count; s++) {
        for (size_t i = 0; i < s->length; i++) {
            cell_address here = address_in(s, i);
            text cell = text_table_cell(here.table, here.row, here.column);
            if (!has_any(cell, ".,")) continue;
            numeral n[2];
            bool by_point = scan_numeral(cell, DECIMAL_POINT, &n[0]);
            bool by_comma = scan_numeral(cell, DECIMAL_COMMA, &n[1]);
            if (by_point != by_comma)
                return (decimal_mark_guess){by_point ? DECIMAL_POINT : DECIMAL_COMMA, here};
            bool two_values = by_point && n[0].fraction.length != n[1].fraction.length;
            if (two_values && !doubtful.table && !point_is_safe(here)) doubtful = here;
        }
    }
    if (doubtful.table && is_from_write_csv2(doubtful))
        return (decimal_mark_guess){.mark = DECIMAL_COMMA};
    if (!doubtful.table) return (decimal_mark_guess){.mark = DECIMAL_POINT};
    fail_at(doubtful.table, doubtful.row, doubtful.column,
            "%s could have a decimal mark or a thousands separator; add --decimal point or "
            "--decimal comma",
            quoted(text_table_cell(doubtful.table, doubtful.row, doubtful.column)));
}

/* ---- Advice ---- */

/* Text where a number should be is often no typing error, but a sign that its row or column is not
 * data. Advice is given only where that is plausible, since following it leaves something out. */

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

/* ---- Currencies ---- */

/* Amounts in two currencies can't be added. A file may name the currency beside each number, in a
 * column of its own or in a heading, and all must agree with the first that was seen. */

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
