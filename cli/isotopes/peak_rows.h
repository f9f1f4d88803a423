/* The rows that `isotopes` prints. Their columns suit all of a run's molecules, so each molecule
 * goes through widen_columns_for before any is written. */
#ifndef CLI_ISOTOPES_PEAK_ROWS_H
#define CLI_ISOTOPES_PEAK_ROWS_H

#include "core/byte_buffer.h"
#include "isotopes/peak_source.h"
#include "write/writer.h"

/* Zero-initialise it, and set the fields above `ions`. */
typedef struct peak_rows {
    const formula_list *list;
    bool named;    /* there is a formula column */
    bool profile;  /* the rows are points of a curve */
    bool relative; /* heights are percentages of each molecule's tallest */

    bool ions, mixed_charges;
    int charge;
    size_t molecules, longest_formula, longest_adduct, longest_composition;
    const char **labels; /* of every molecule */
    size_t label_count, label_capacity;
    writer *out;
    output_column *columns;
    size_t column_count, name_count, kept_count;

    double tallest;          /* of the molecule in hand */
    byte_buffer own_cells;   /* its texts, rendered once for all its rows */
    size_t *own_cell_starts; /* one for each of those, and their end */
} peak_rows;

void widen_columns_for(peak_rows *rows, const molecule_facts *facts);

void open_peak_rows(peak_rows *rows, uint64_t total, const write_options *options);
void write_peak_rows(peak_rows *rows, const molecule_facts *facts, const peak_page *page);

/* In place of peaks: one row of masses for each molecule. */
void open_summary_rows(peak_rows *rows, const write_options *options);
void write_summary_row(peak_rows *rows, const molecule_facts *facts);

#endif
