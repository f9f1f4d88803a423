/* The way into this folder: from a caller's molecule to its atoms and charge. */
#ifndef CS_CHEMISTRY_MOLECULE_H
#define CS_CHEMISTRY_MOLECULE_H

#include "chemistry/formula.h"

/* What the molecules of a list share. Once it is prepared, any number of threads may read it. */
typedef struct cs_chemistry {
    cs_isotope_table table;
    const cs_fixed_list *fixed;
} cs_chemistry;

/* Reads the molecule's table and fixed modifications. */
bool cs_prepare_chemistry(cs_context *context, const cartsum_molecule *molecule,
                          cs_chemistry *chemistry);

/* Reads its formula or sequence, adduct and charge. The terms come merged, with counts above 0, and
 * lie in the context's arena. The charge is within CARTSUM_MAX_ATOMS either way. */
bool cs_read_molecule(cs_context *context, const cs_chemistry *chemistry,
                      const cartsum_molecule *molecule, cs_formula *formula);

#endif
