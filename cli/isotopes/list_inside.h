/* How a list of formulas is stored, for the files that fill one or report on it. */
#ifndef CLI_ISOTOPES_LIST_INSIDE_H
#define CLI_ISOTOPES_LIST_INSIDE_H

#include "isotopes/list_columns.h"
#include "isotopes/peptide_cells.h"

typedef struct mass_check mass_check;

typedef struct fasta_record {
    text title; /* the line after its > */
    size_t line;
} fasta_record;

/* A file of the list, or all of the operands. */
typedef struct origin {
    const char *name; /* NULL for the operands */
    bool peptide;
    list_columns columns; /* of a table; or else */
    const fasta_record *records;
    size_t *kept; /* for each of the list's first kept_count kept columns, its own or NO_COLUMN */
    size_t kept_count;
    mass_check *masses; /* NULL if it has none of its own */
    struct origin *next;
} origin;

/* There may be millions, so it holds only what differs from row to row. */
typedef struct list_entry {
    const char *formula, *adduct;
    const origin *from;
    uint32_t row; /* or record */
    int charge;
} list_entry;

/* The molecules that got one and the same notice. */
typedef struct shared_notice {
    const char *notice;
    size_t first_entry, count;
} shared_notice;

struct formula_list {
    list_options options;
    list_entry *entries;
    size_t count, capacity;
    origin operands; /* the files are linked to it */
    kept_column *kept;
    size_t kept_count, kept_capacity;
    char *pool; /* the free end of the newest block of strings */
    size_t pool_bytes;
    shared_notice *notices;
    size_t notice_count, notice_capacity;
    size_t accepted, skipped;
    peptide_outline outline, other_outline; /* working space, kept from row to row */
};

/* ---- formula_list.c ---- */

origin *add_origin(formula_list *list, const char *name);

/* Makes room for this many more rows, so that the entries need not grow by doubling. */
void expect_rows(formula_list *list, size_t rows);

/* An entry with no adduct is added once for each adduct of the flags. One with a fault ends the
 * command, or with skip_bad is listed and left out. */
void add_entry(formula_list *list, list_entry entry, const char *fault);

/* Keeps a notice about entry i for report_on_list. */
void add_notice(formula_list *list, size_t i, const char *notice);

/* A copy with a NUL, at a cost of that one byte. */
char *pooled(formula_list *list, text t);

/* Has the output keep a column of a file, whose cells are at most `width` bytes. */
void keep_column(formula_list *list, origin *from, text heading, size_t column, size_t width);

/* ---- list_row.c ---- */

/* Fills in the entry from its row. Returns NULL, and then it must be the next one added, or else
 * what is wrong. */
const char *read_row(formula_list *list, list_entry *entry);

/* ---- fasta.c ---- */

/* Returns false, and adds nothing, if the file is not FASTA. */
bool add_fasta_records(formula_list *list, source decoded);

/* ---- mass_check.c ---- */

/* The table has a column of masses. */
mass_check *open_mass_check(const list_columns *columns);

void compare_mass(mass_check *check, size_t row, const cartsum_molecule *molecule,
                  double monoisotopic_mz, int charge);
void report_disagreements(const mass_check *check);

#endif
