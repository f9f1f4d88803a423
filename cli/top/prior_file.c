/* The file of --prior: a total weight and its term on each line. */
#include <inttypes.h>

#include "core/name_index.h"
#include "read/headings.h"
#include "top/top.h"

static read_options plain;

/* The library refuses a repeated total too, but can't name its line. */
const int64_t *read_prior_totals(const series *cells) {
    const int64_t *totals = read_integers(
        cells, &plain, "rescale the weights to whole units, such as grams for kilograms");
    name_index seen = {0};
    for (size_t i = 0; i < cells->length; i++) {
        size_t first = index_name(&seen, (text){(const char *)&totals[i], sizeof *totals});
        if (first == i) continue;
        fail_at(cells->table, series_row(cells, i), NO_COLUMN,
                "the total %" PRId64 " already has a term, at %s", totals[i],
                cell_place(cells->table, series_row(cells, first), NO_COLUMN));
    }
    release_index(&seen);
    return totals;
}

#define TERM_WORDS "term|prior"

static bool names_terms(text heading) {
    return names_prices(heading) ||
           heading_has_word(heading, TERM_WORDS "|penalty|bonus|postage|shipping|surcharge");
}

/* The heading of the weights is surer than "total", which may also mean the total to pay. */
static size_t find_totals(const table *t, text weights) {
    for (size_t column = 0; weights.length && column < table_columns(t); column++) {
        if (cs_same_letters(table_heading(t, column), weights)) return column;
    }
    size_t column = find_column(t, "weight|total weight");
    return column == NO_COLUMN ? find_column(t, "total") : column;
}

static void notice_doubtful_order(const table *t, size_t totals, size_t terms) {
    text total_heading = table_heading(t, totals);
    bool only_by_total = totals > terms && is_one_of(total_heading, "total");
    if (names_terms(table_heading(t, terms)) || !(only_by_total || names_terms(total_heading)))
        return;
    notice("%s: %s is read as the total weight, and %s as its term; if it is the other way round, "
           "change the headings to total and term",
           table_name(t), column_title(t, totals), column_title(t, terms));
}

/* The totals, then the terms: in that order, unless the headings say otherwise. An index beside
 * two columns is left out, and beside one it is the totals. */
static void choose_columns(const table *t, text weights, series *both) {
    size_t terms = find_column(t, TERM_WORDS);
    size_t totals = terms == NO_COLUMN ? NO_COLUMN : find_column(t, "total");
    if (totals == NO_COLUMN) totals = find_totals(t, weights);
    if (totals == NO_COLUMN || terms == NO_COLUMN || totals == terms) {
        size_t first = table_columns(t) - min_size(2, table_columns(t));
        if (table_columns(t) < 2 || first > table_index_columns(t)) {
            fail("%s: a prior needs two columns, a total weight and its term, or else the headings "
                 "total and term",
                 table_name(t));
        }
        bool swapped = totals == first + 1 || terms == first;
        totals = first + swapped;
        terms = first + !swapped;
        notice_doubtful_order(t, totals, terms);
    }
    both[0] = whole_column(t, totals);
    both[1] = whole_column(t, terms);
}

void read_prior_file(text weights, series both[2]) {
    plain = (read_options){.encoding = reading.encoding,
                           .delimiter = reading.delimiter,
                           .decimal = reading.decimal,
                           .comments = reading.comments,
                           .side_file = true,
                           .layout = LAYOUT_ROWS};
    const table *t = read_table(prior_path, &plain);
    check_columns(t);
    choose_columns(t, weights, both);
    if (reading.drop_missing) drop_missing(both, 2);
    if (is_verbose()) {
        notice("read %zu total%s from %s (totals from %s, terms from %s)", both->length,
               both->length == 1 ? "" : "s", table_name(t), column_title(t, both[0].fixed),
               column_title(t, both[1].fixed));
    }
}
