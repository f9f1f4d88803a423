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

void widen_columns_for(peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum) {
    int charge = cartsum_spectrum_charge(spectrum);
    rows->ions |= charge != 0;
    rows->mixed_charges |= rows->molecules++ > 0 && charge != rows->charge;
    rows->charge = charge;
    listed_formula listed = formula_at(rows->list, entry);
    rows->longest_formula = max_size(rows->longest_formula, listed.name.length);
    if (listed.show_adduct)
        rows->longest_adduct = max_size(rows->longest_adduct, strlen(listed.adduct));
    rows->longest_composition =
        max_size(rows->longest_composition, strlen(cartsum_spectrum_formula(spectrum)));
    for (size_t i = 0; i < cartsum_spectrum_label_count(spectrum); i++) {
        add_label(rows, cartsum_spectrum_label(spectrum, i));
    }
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

static void write_names(const peak_rows *rows, size_t entry) {
    listed_formula listed = formula_at(rows->list, entry);
    if (rows->named) write_text(rows->out, listed.name);
    if (rows->longest_adduct) write_text(rows->out, text_of(listed.adduct ? listed.adduct : ""));
}

/* The files' own columns come last, so that the others have the same places for any file. */
static size_t kept_columns(const peak_rows *rows, output_column *columns) {
    for (size_t i = 0; i < kept_count(rows->list); i++) {
        columns[i] = text_column(string_of(kept_heading(rows->list, i)), kept_width(rows->list, i));
    }
    return kept_count(rows->list);
}

static void write_kept(const peak_rows *rows, size_t entry) {
    for (size_t i = 0; i < kept_count(rows->list); i++) {
        write_text(rows->out, kept_cell(rows->list, entry, i));
    }
}

void open_peak_rows(peak_rows *rows, uint64_t total, const write_options *options) {
    output_column *columns =
        allocate(kept_count(rows->list) + MAX_FIXED_COLUMNS + rows->label_count, sizeof *columns);
    size_t count = name_columns(rows, columns);
    columns[count++] = real_column(rows->ions ? "mz" : "mass", MASS_DIGITS);
    columns[count++] = real_column("probability", PROBABILITY_DIGITS);
    if (rows->mixed_charges) columns[count++] = integer_column("charge");
    for (size_t i = 0; i < rows->label_count; i++)
        columns[count++] = integer_column(rows->labels[i]);
    count += kept_columns(rows, columns + count);
    rows->out = open_writer(columns, count, total, options);
}

void write_peak_rows(const peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum,
                     const peak_page *page) {
    size_t width = cartsum_spectrum_label_count(spectrum);
    size_t *places = allocate(width, sizeof *places);
    uint32_t *counts = allocate(rows->label_count, sizeof *counts);
    for (size_t i = 0; i < width; i++)
        places[i] = label_position(rows, cartsum_spectrum_label(spectrum, i));
    for (size_t peak = 0; peak < page->length; peak++) {
        write_names(rows, entry);
        write_real(rows->out, page->masses[peak]);
        write_real(rows->out, page->probabilities[peak]);
        if (rows->mixed_charges) write_integer(rows->out, cartsum_spectrum_charge(spectrum));
        for (size_t i = 0; i < width; i++) counts[places[i]] = page->counts[peak * width + i];
        for (size_t i = 0; i < rows->label_count; i++) write_integer(rows->out, counts[i]);
        write_kept(rows, entry);
    }
    release(places);
    release(counts);
}

void open_summary_rows(peak_rows *rows, const write_options *options) {
    output_column *columns = allocate(kept_count(rows->list) + MAX_FIXED_COLUMNS, sizeof *columns);
    rows->named = true;
    size_t count = name_columns(rows, columns);
    columns[count++] = text_column("composition", rows->longest_composition);
    columns[count++] = integer_column("charge");
    columns[count++] =
        real_column(rows->ions ? "monoisotopic_mz" : "monoisotopic_mass", MASS_DIGITS);
    columns[count++] = real_column(rows->ions ? "average_mz" : "average_mass", MASS_DIGITS);
    count += kept_columns(rows, columns + count);
    rows->out = open_writer(columns, count, rows->molecules, options);
}

void write_summary_row(const peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum) {
    write_names(rows, entry);
    write_text(rows->out, text_of(cartsum_spectrum_formula(spectrum)));
    write_integer(rows->out, cartsum_spectrum_charge(spectrum));
    write_real(rows->out, cartsum_spectrum_monoisotopic_mass(spectrum));
    write_real(rows->out, cartsum_spectrum_average_mass(spectrum));
    write_kept(rows, entry);
}
