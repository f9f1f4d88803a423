#include "isotopes/peak_rows.h"

#include <stdlib.h>

#include "core/memory.h"

enum {
    /* The most columns that a row has besides its counts of atoms. */
    MAX_FIXED_COLUMNS = 6,
    /* The digits that a table shows, which trade precision for width. Other formats show all. */
    MASS_DIGITS = 12,
    PROBABILITY_DIGITS = 8
};

/* Hill order, then by mass number. */
static int compare_labels(const char *a, const char *b) {
    const char *symbols[] = {a + strspn(a, "0123456789"), b + strspn(b, "0123456789")};
    int ranks[2];
    for (int i = 0; i < 2; i++) ranks[i] = 2 * !strcmp(symbols[i], "C") + !strcmp(symbols[i], "H");
    if (ranks[0] != ranks[1]) return ranks[1] - ranks[0];
    int order = strcmp(symbols[0], symbols[1]);
    return order ? order : (int)(strtol(a, NULL, 10) - strtol(b, NULL, 10));
}

static size_t label_position(const peak_rows *rows, const char *label) {
    size_t at = 0;
    while (at < rows->label_count && compare_labels(rows->labels[at], label) < 0) at++;
    return at;
}

static void add_label(peak_rows *rows, const char *label) {
    size_t at = label_position(rows, label);
    if (at < rows->label_count && strcmp(rows->labels[at], label) == 0) return;
    rows->labels =
        reserve(rows->labels, &rows->label_capacity, rows->label_count + 1, sizeof *rows->labels);
    memmove(rows->labels + at + 1, rows->labels + at,
            (rows->label_count++ - at) * sizeof *rows->labels);
    rows->labels[at] = string_of(text_of(label));
}

void widen_columns_for(peak_rows *rows, const molecule_facts *facts) {
    int charge = facts->charge;
    rows->ions |= charge != 0;
    rows->mixed_charges |= rows->molecules++ > 0 && charge != rows->charge;
    rows->charge = charge;
    listed_formula listed = formula_at(rows->list, facts->entry);
    rows->longest_formula = max_size(rows->longest_formula, listed.name.length);
    if (listed.show_adduct)
        rows->longest_adduct = max_size(rows->longest_adduct, strlen(listed.adduct));
    rows->longest_composition = max_size(rows->longest_composition, strlen(facts->composition));
    for (size_t i = 0; i < facts->label_count; i++) add_label(rows, facts->labels[i]);
}

static output_column text_column(const char *name, size_t longest) {
    return (output_column){.name = text_of(name), .kind = COLUMN_TEXT, .longest = longest};
}

static output_column real_column(const char *name, int digits) {
    return (output_column){.name = text_of(name), .type = REAL_TYPE, .digits = digits};
}

static output_column integer_column(const char *name) {
    return (output_column){.name = text_of(name), .type = INTEGER_TYPE};
}

/* The columns that tell molecules apart. */
static size_t name_columns(const peak_rows *rows, output_column *columns) {
    size_t count = 0;
    if (rows->named) columns[count++] = text_column("formula", rows->longest_formula);
    if (rows->longest_adduct) columns[count++] = text_column("adduct", rows->longest_adduct);
    return count;
}

/* The files' own columns come last, so that the others have the same places for any file. */
static size_t kept_columns(const peak_rows *rows, output_column *columns) {
    for (size_t i = 0; i < kept_count(rows->list); i++) {
        columns[i] = text_column(string_of(kept_heading(rows->list, i)), kept_width(rows->list, i));
    }
    return kept_count(rows->list);
}

static output_column *new_columns(const peak_rows *rows) {
    return allocate(kept_count(rows->list) + MAX_FIXED_COLUMNS + rows->label_count,
                    sizeof(output_column));
}

static void open_rows(peak_rows *rows, output_column *columns, size_t count, uint64_t total,
                      const write_options *options) {
    count += kept_columns(rows, columns + count);
    rows->column_count = count;
    rows->own_cell_starts = allocate(count + 1, sizeof *rows->own_cell_starts);
    rows->out = open_writer(columns, count, total, options);
}

/* ---- A molecule's own cells: its names at the start of a row, and the kept ones at the end ----
 */

static size_t name_count(const peak_rows *rows) { return rows->named + (rows->longest_adduct > 0); }

static void render_own_cell(peak_rows *rows, size_t cell, size_t column, text t) {
    append_text(&rows->own_cells, render_text(rows->out, column, t));
    rows->own_cell_starts[cell + 1] = rows->own_cells.length;
}

static void render_own_cells(peak_rows *rows, size_t entry) {
    listed_formula listed = formula_at(rows->list, entry);
    size_t names = name_count(rows);
    size_t kept = kept_count(rows->list);
    rows->own_cells.length = 0;
    if (rows->named) render_own_cell(rows, 0, 0, listed.name);
    if (rows->longest_adduct)
        render_own_cell(rows, names - 1, names - 1, text_of(listed.adduct ? listed.adduct : ""));
    for (size_t i = 0; i < kept; i++) {
        render_own_cell(rows, names + i, rows->column_count - kept + i,
                        kept_cell(rows->list, entry, i));
    }
}

static void write_own_cells(const peak_rows *rows, size_t first, size_t count) {
    const char *bytes = rows->own_cells.bytes;
    const size_t *starts = rows->own_cell_starts;
    for (size_t i = first; i < first + count; i++)
        write_rendered(rows->out, text_between(bytes + starts[i], bytes + starts[i + 1]));
}

/* ---- Peaks ---- */

void open_peak_rows(peak_rows *rows, uint64_t total, const write_options *options) {
    output_column *columns = new_columns(rows);
    size_t count = name_columns(rows, columns);
    const char *height = rows->profile ? "intensity" : "probability";
    columns[count++] = real_column(rows->ions ? "mz" : "mass", MASS_DIGITS);
    columns[count++] =
        real_column(rows->relative ? "relative_intensity" : height, PROBABILITY_DIGITS);
    if (rows->mixed_charges) columns[count++] = integer_column("charge");
    for (size_t i = 0; i < rows->label_count; i++)
        columns[count++] = integer_column(rows->labels[i]);
    open_rows(rows, columns, count, total, options);
}

static double tallest_in(const peak_page *page) {
    double tallest = 0;
    for (size_t i = 0; i < page->length; i++)
        tallest = page->probabilities[i] > tallest ? page->probabilities[i] : tallest;
    return tallest > 0 ? tallest : 1;
}

/* For each of the run's labels, own_columns has the molecule's column from 1, or 0 for none. */
static void write_counts(const peak_rows *rows, const size_t *own_columns, const uint32_t *counts) {
    for (size_t i = 0; i < rows->label_count; i++)
        write_integer(rows->out, own_columns[i] ? counts[own_columns[i] - 1] : 0);
}

void write_peak_rows(peak_rows *rows, const molecule_facts *facts, const peak_page *page) {
    if (page->first) render_own_cells(rows, facts->entry);
    if (page->first && rows->relative) rows->tallest = tallest_in(page);
    size_t *own_columns = page->counts ? allocate(rows->label_count, sizeof *own_columns) : NULL;
    for (size_t i = 0; own_columns && i < facts->label_count; i++)
        own_columns[label_position(rows, facts->labels[i])] = i + 1;
    size_t names = name_count(rows);
    size_t kept = kept_count(rows->list);
    for (size_t peak = 0; peak < page->length; peak++) {
        double height = page->probabilities[peak];
        write_own_cells(rows, 0, names);
        write_real(rows->out, page->masses[peak]);
        write_real(rows->out, rows->relative ? height / rows->tallest * 100 : height);
        if (rows->mixed_charges) write_integer(rows->out, facts->charge);
        if (own_columns) write_counts(rows, own_columns, page->counts + peak * facts->label_count);
        write_own_cells(rows, names, kept);
    }
    release(own_columns);
    if (page->more) flush_writer(rows->out);
}

/* ---- Summaries ---- */

void open_summary_rows(peak_rows *rows, const write_options *options) {
    output_column *columns = new_columns(rows);
    rows->named = true;
    size_t count = name_columns(rows, columns);
    columns[count++] = text_column("composition", rows->longest_composition);
    columns[count++] = integer_column("charge");
    columns[count++] =
        real_column(rows->ions ? "monoisotopic_mz" : "monoisotopic_mass", MASS_DIGITS);
    columns[count++] = real_column(rows->ions ? "average_mz" : "average_mass", MASS_DIGITS);
    open_rows(rows, columns, count, rows->molecules, options);
}

void write_summary_row(peak_rows *rows, const molecule_facts *facts) {
    render_own_cells(rows, facts->entry);
    write_own_cells(rows, 0, name_count(rows));
    write_text(rows->out, text_of(facts->composition));
    write_integer(rows->out, facts->charge);
    write_real(rows->out, facts->monoisotopic_mass);
    write_real(rows->out, facts->average_mass);
    write_own_cells(rows, name_count(rows), kept_count(rows->list));
}
