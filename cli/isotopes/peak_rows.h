/* The rows that `isotopes` prints. Their columns suit all of a run's molecules, so each molecule
 * goes through widen_columns_for before any is written. */
#ifndef CLI_ISOTOPES_PEAK_ROWS_H
#define CLI_ISOTOPES_PEAK_ROWS_H

#include <cartsum/isotopes.h>

#include "isotopes/formula_list.h"
#include "write/writer.h"

/* Zero-initialise it, set `list`, and set `named` for a formula column. */
typedef struct peak_rows {
    const formula_list *list;
    bool named;
    bool ions, mixed_charges;
    int charge;
    size_t molecules, longest_formula, longest_adduct, longest_composition;
    const char **labels; /* of every molecule */
    size_t label_count, label_capacity;
    writer *out;
} peak_rows;

typedef struct peak_page {
    double *masses, *probabilities;
    uint32_t *counts;
    size_t length;
} peak_page;

void widen_columns_for(peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum);

void open_peak_rows(peak_rows *rows, uint64_t total, const write_options *options);
void write_peak_rows(const peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum,
                     const peak_page *page);

/* In place of peaks: one row of masses for each molecule. */
void open_summary_rows(peak_rows *rows, const write_options *options);
void write_summary_row(const peak_rows *rows, size_t entry, const cartsum_spectrum *spectrum);

#endif
