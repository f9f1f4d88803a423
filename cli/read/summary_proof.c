#include "read/summary_proof.h"

#include <math.h>

#include "core/memory.h"
#include "read/column_patterns.h"
#include "read/headings.h"
#include "read/numeral.h"
#include "read/summary_names.h"
#include "read/table_inside.h"

enum {
    /* The first columns, whose numbers are checked. More would take longer, and agree by chance. */
    CHECKED_COLUMNS = 8,
    /* Fewer rows, or numbers of fewer units, add up to the next by chance, as 1 and 2 do to 3. */
    LEAST_UNNAMED_ROWS = 3,
    LEAST_UNNAMED_TOTAL = 30
};

typedef struct shown_number {
    double value, last_place;
} shown_number;

static bool read_shown(const table *t, size_t row, size_t column, shown_number *shown) {
    text cell = table_cell(t, row, column);
    bool comma_first = t->delimiter == DELIMITER_SEMICOLON;
    numeral n;
    if (!scan_numeral(cell, comma_first ? DECIMAL_COMMA : DECIMAL_POINT, &n) &&
        !scan_numeral(cell, comma_first ? DECIMAL_POINT : DECIMAL_COMMA, &n)) {
        return false;
    }
    int scale = numeral_scale(&n);
    shown->last_place = scale > MAX_SCALE ? 0 : 1 / (double)cs_powers_of_ten[scale];
    return numeral_real(&n, &shown->value);
}

typedef struct column_figures {
    double count, total, squares, least, greatest;
} column_figures;

static column_figures figures_of(const table *t, row_range rows, size_t column) {
    column_figures f = {.least = INFINITY, .greatest = -INFINITY};
    for (size_t row = rows.begin; row < rows.end; row++) {
        shown_number n;
        if (!read_shown(t, row, column, &n)) continue;
        f.count++;
        f.total += n.value;
        f.squares += n.value * n.value;
        if (n.value < f.least) f.least = n.value;
        if (n.value > f.greatest) f.greatest = n.value;
    }
    return f;
}

static bool shows(shown_number n, double value) {
    return fabs(n.value - value) <= n.last_place / 2 + fabs(value) * 1e-9;
}

static bool has_promised_number(text name, shown_number n, column_figures f) {
    if (f.count < 2) return false;
    /* Where every row has 12 volts, a product named Mean Well has their mean. */
    bool like_all_others = f.least == f.greatest && n.value == f.least;
    if (like_all_others && !is_one_of(name, TOTAL_WORDS "|" STATISTIC_NAMES "|" EXTREME_NAMES))
        return false;
    if (is_one_of(name, "min|minimum")) return shows(n, f.least);
    if (is_one_of(name, "max|maximum")) return shows(n, f.greatest);
    if (is_one_of(name, "count")) return shows(n, f.count);
    bool mean = shows(n, f.total / f.count);
    if (heading_has_word(name, "sd|std|stdev|stddev"))
        return shows(n, sqrt((f.squares - f.total * f.total / f.count) / (f.count - 1)));
    if (heading_has_word(name, "mean|average|avg|median|mittelwert|moyenne")) return mean;
    return shows(n, f.total) || (mean && is_one_of(name, "all|overall"));
}

bool sums_up(const table *t, size_t row, text name, row_range rows) {
    for (size_t column = 0; column < min_size(t->column_count, CHECKED_COLUMNS); column++) {
        shown_number n;
        if (read_shown(t, row, column, &n) &&
            has_promised_number(name, n, figures_of(t, rows, column)))
            return true;
    }
    return false;
}

bool ends_in_unnamed_total(const table *t) {
    size_t last = t->row_count - 1;
    if (last > PATTERN_ROWS) return false;
    size_t totals = 0;
    bool name_left_blank = false;
    for (size_t column = 0; column < min_size(t->column_count, CHECKED_COLUMNS); column++) {
        shown_number n;
        if (!table_cell(t, last, column).length) {
            name_left_blank |= table_kind(t, 0, column) == CELL_TEXT;
            continue;
        }
        if (!read_shown(t, last, column, &n)) return false;
        column_figures f = figures_of(t, (row_range){0, last}, column);
        if (!shows(n, f.total)) return false;
        bool by_chance = f.count < LEAST_UNNAMED_ROWS || f.least <= 0 ||
                         n.value < LEAST_UNNAMED_TOTAL * n.last_place;
        totals += n.value > f.greatest && (name_left_blank || !by_chance);
    }
    return totals > 0;
}
