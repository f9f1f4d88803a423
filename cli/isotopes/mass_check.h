/* Comparing a table's own masses with ours. A file that leaves out a fixed modification reads
 * without any error, so this is the only thing that can show it. The cause of a disagreement is
 * found by trial: each likely one is tried on some of the rows that disagree. */
#ifndef CLI_ISOTOPES_MASS_CHECK_H
#define CLI_ISOTOPES_MASS_CHECK_H

#include "isotopes/formula_list.h"
#include "isotopes/list_columns.h"

typedef struct mass_check mass_check;

/* The table has a column of masses. */
mass_check *open_mass_check(const list_columns *columns);

bool checks_mz(const mass_check *check);

void compare_mass(mass_check *check, size_t row, const listed_formula *molecule,
                  double monoisotopic_mz, int charge);

void report_disagreements(const mass_check *check);

#endif
