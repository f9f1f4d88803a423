#include "isotopes/peak_rows.h"

#include "core/memory.h"

static size_t label_position(const peak_rows *rows, const char *label) {
    size_t at = 0;
    uint32_t rank = cs_label_rank(label);
    while (at < rows->label_count && cs_label_rank(rows->labels[at]) < rank) at++;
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

static void add_column(peak_rows *rows, const char *name, output_column column) {
    column.name = text_of(name);
    rows->columns = resize(rows->columns, rows->column_count + 1, sizeof column);
    rows->columns[rows->column_count++] = column;
}

static void add_text_column(peak_rows *rows, const char *name, size_t longest) {
    add_column(rows, name, (output_column){.kind = COLUMN_TEXT, .longest = longest});
}

static const output_column mass_column = {.type = REAL_TYPE, .digits = MASS_DIGITS};
static const output_column height_column = {.type = REAL_TYPE, .digits = PROBABILITY_DIGITS};
static const output_column integer_column = {.type = INTEGER_TYPE};

/* The columns that tell molecules apart. */
static void add_name_columns(peak_rows *rows) {
    if (rows->named) add_text_column(rows, "formula", rows->longest_formula);
    if (rows->longest_adduct) add_text_column(rows, "adduct", rows->longest_adduct);
    rows->name_count = rows->column_count;
}

/* The files' own columns come last, so that the others have the same places for any file. */
static void open_rows(peak_rows *rows, uint64_t total, const write_options *options) {
    const kept_column *kept = kept_columns(rows->list, &rows->kept_count);
    for (size_t i = 0; i < rows->kept_count; i++)
        add_text_column(rows, string_of(kept[i].heading), kept[i].width);
    rows->own_cell_starts = allocate(rows->column_count + 1, sizeof *rows->own_cell_starts);
    rows->out = open_writer(rows->columns, rows->column_count, total, options);
}

/* ---- A molecule's own cells: its names first in a row, and the kept ones last ---- */

static void render_own_cell(peak_rows *rows, size_t cell, size_t column, text t) {
    append_text(&rows->own_cells, render_text(rows->out, column, t));
    rows->own_cell_starts[cell + 1] = rows->own_cells.length;
}

static void render_own_cells(peak_rows *rows, size_t entry) {
    listed_formula listed = formula_at(rows->list, entry);
    size_t names = rows->name_count;
    size_t kept = rows->kept_count;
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
    const char *height = rows->profile ? "intensity" : "probability";
    add_name_columns(rows);
    add_column(rows, rows->ions ? "mz" : "mass", mass_column);
    add_column(rows, rows->relative ? "relative_intensity" : height, height_column);
    if (rows->mixed_charges) add_column(rows, "charge", integer_column);
    for (size_t i = 0; i < rows->label_count; i++)
        add_column(rows, rows->labels[i], integer_column);
    open_rows(rows, total, options);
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
    for (size_t peak = 0; peak < page->length; peak++) {
        double height = page->probabilities[peak];
        write_own_cells(rows, 0, rows->name_count);
        write_real(rows->out, page->masses[peak]);
        write_real(rows->out, rows->relative ? height / rows->tallest * 100 : height);
        if (rows->mixed_charges) write_integer(rows->out, facts->charge);
        if (own_columns) write_counts(rows, own_columns, page->counts + peak * facts->label_count);
        write_own_cells(rows, rows->name_count, rows->kept_count);
    }
    release(own_columns);
    if (page->more) flush_writer(rows->out);
}

/* ---- Summaries ---- */

void open_summary_rows(peak_rows *rows, const write_options *options) {
    rows->named = true;
    add_name_columns(rows);
    add_text_column(rows, "composition", rows->longest_composition);
    add_column(rows, "charge", integer_column);
    add_column(rows, rows->ions ? "monoisotopic_mz" : "monoisotopic_mass", mass_column);
    add_column(rows, rows->ions ? "average_mz" : "average_mass", mass_column);
    open_rows(rows, rows->molecules, options);
}

void write_summary_row(peak_rows *rows, const molecule_facts *facts) {
    render_own_cells(rows, facts->entry);
    write_own_cells(rows, 0, rows->name_count);
    write_text(rows->out, text_of(facts->composition));
    write_integer(rows->out, facts->charge);
    write_real(rows->out, facts->monoisotopic_mass);
    write_real(rows->out, facts->average_mass);
    write_own_cells(rows, rows->name_count, rows->kept_count);
}
