/* The molecules of one run: the command's operands, and the rows of tables and FASTA files.
 *
 * Build the list, have the library check each molecule, and pass every verdict to accept_formula or
 * reject_formula. Then report_on_list says what the user should know. */
#ifndef CLI_ISOTOPES_FORMULA_LIST_H
#define CLI_ISOTOPES_FORMULA_LIST_H

#include <cartsum/isotopes.h>

#include "base/chemistry.h"
#include "isotopes/tuning.h"
#include "read/table.h"

/* What the flags say. A row's own adduct or charge takes the place of these. */
typedef struct list_options {
    const char *heading;        /* of the formulas in a table; NULL looks for the usual ones */
    const char *const *adducts; /* each molecule is listed once with each */
    size_t adduct_count;
    const char *fixed;
    const char *keep; /* headings with commas between; NULL keeps those of names and IDs */
    int charge;
    bool peptide, skip_bad;
} list_options;

/* How the output names a molecule. All text lasts until the command ends. */
typedef struct listed_formula {
    text name;
    const char *adduct;
    bool show_adduct; /* the adduct is the row's own or one of several, so it needs a column */
    bool from_file;
} listed_formula;

/* A column of the files that goes into the output, such as their names. */
typedef struct kept_column {
    text heading;
    size_t width; /* the most bytes in a cell */
} kept_column;

typedef struct formula_list formula_list;

formula_list *open_formula_list(const list_options *options);
void add_formula(formula_list *list, const char *operand);

/* Adds a file: one formula a line, a table or FASTA. */
void parse_formula_list(formula_list *list, source file, const read_options *options);

size_t formula_count(const formula_list *list);
listed_formula formula_at(const formula_list *list, size_t i);

/* The molecule as the library takes it, with the other fields of `shared`. */
cartsum_molecule molecule_at(const formula_list *list, size_t i, cartsum_molecule shared);

const kept_column *kept_columns(const formula_list *list, size_t *count);
text kept_cell(const formula_list *list, size_t i, size_t column);

/* Fails with the molecule's place. With skip_bad, bad input is only listed on standard error. */
void reject_formula(formula_list *list, size_t i, const cartsum_error *error);

/* Returns why a row that is marked as heavy must be rejected, or NULL. Its label can't be seen in
 * its composition if it is a mass shift or an enrichment, so with `may_be_hidden` there is only a
 * notice. */
const char *check_label(formula_list *list, size_t i, const char *composition, bool may_be_hidden);

/* Compares the library's answer with the file's own, if it has one. `notice` may be NULL. */
void accept_formula(formula_list *list, size_t i, double monoisotopic_mz, int charge,
                    const char *notice);

/* Reports notices, disagreements and rows left out. Fails if no molecule was accepted. */
void report_on_list(const formula_list *list);

#endif
