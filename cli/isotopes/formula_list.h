/* The molecules of one run: the command's operands, and the rows of --file. */
#ifndef CLI_ISOTOPES_FORMULA_LIST_H
#define CLI_ISOTOPES_FORMULA_LIST_H

#include "read/table.h"

typedef struct listed_formula {
    const char *formula;
    const char *adduct; /* NULL leaves it to the flag */
    int charge;
    bool has_charge, peptide;
    const table *file; /* NULL for an operand */
    size_t row;
} listed_formula;

typedef struct formula_list {
    listed_formula *entries;
    size_t count, capacity;
} formula_list;

void add_formula(formula_list *list, listed_formula entry);

/* One formula a line, or a table with a column headed "formula", "sequence" or `heading` (unless
 * that is NULL), and perhaps "adduct" and "charge". */
void parse_formula_list(formula_list *list, source file, const char *heading,
                        const read_options *options);

#endif
