/* Which column of a table of molecules holds what, by the headings that people, search engines and
 * spectral libraries use. Only a heading's letters and digits count, so "Modified sequence",
 * Modified.Sequence and modified_sequence are one. */
#ifndef CLI_ISOTOPES_LIST_COLUMNS_H
#define CLI_ISOTOPES_LIST_COLUMNS_H

#include "isotopes/formula_list.h"

/* Any column but `formula` may be NO_COLUMN. */
typedef struct list_columns {
    const table *table;
    const char *const *skipped; /* the arguments of --skip-column */
    size_t skipped_count;
    size_t first_row; /* the headings are in the row before it, unless it is 0 */
    size_t unheaded;  /* columns at the left that the headings leave out, as R does row names */
    size_t headed;    /* the columns up to the last that has a heading */
    bool peptide;
    bool named;         /* the user chose the column of molecules */
    bool rounds_shifts; /* it is Skyline's table, where [+57] stands for a modification's mass */
    size_t formula;     /* or the sequence without its modifications, if there is one */
    size_t modified;    /* the sequence with them */
    size_t modifications, modification_sites;
    size_t adduct, charge;
    size_t label; /* which says heavy or light */
    size_t mass;
    bool mass_is_mz;
} list_columns;

/* Whether the cell could head the formulas. `named` is the user's heading for them, or NULL. */
bool heads_formulas(text cell, const char *named);

/* The table was read with no header. `peptide` says that it holds sequences whatever its heading.
 */
list_columns find_list_columns(const table *t, const char *named, bool peptide,
                               const read_options *options);

/* It is blank for a column that --skip-column names, which is thus never found. */
text list_heading(const list_columns *columns, size_t column);

/* Whether an argument of --skip-column is a number. The table reader sees to those. */
bool is_column_number(const char *argument);

/* Whether the row is said to be labelled; and whether its sequence is sure to leave that out. */
bool is_heavy(const list_columns *columns, size_t row);
bool omits_labels(const list_columns *columns);

/* Whether a column names its rows: compounds, proteins, spectra or runs. */
bool holds_names(const list_columns *columns, size_t column);

#endif
