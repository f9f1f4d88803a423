/* Most numbers with a mark can be read one way only, and the first such settles the file. Only
 * 1,234 and 1.234 read both ways; if there are no others, the file's customs decide or nothing
 * does. */
#include "read/value_checks.h"

#include "read/numeral.h"
#include "read/table_inside.h"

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
