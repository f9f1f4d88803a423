/* From text to atoms: formulas, peptide sequences and adducts.
 * Text that could mean two things is an error that gives a clear spelling of each. */
#ifndef CS_CHEMISTRY_FORMULA_H
#define CS_CHEMISTRY_FORMULA_H

#include "chemistry/text.h"

typedef struct cs_term {
    const cs_element *element;
    const cs_nuclide *label; /* NULL for the element's usual mix of isotopes */
    int64_t count;
    size_t at; /* where the text names it */
} cs_term;

typedef struct cs_formula {
    const cs_isotope_table *table;
    cs_term *terms;
    size_t term_count, capacity;
    int64_t charge;
} cs_formula;

/* ---- terms.c ---- */

bool cs_add_term(cs_formula *formula, const cs_text *text, cs_term term);

/* Multiplies the terms from `first` on by a number that was written at byte `at`. */
bool cs_multiply_terms(cs_formula *formula, const cs_text *text, size_t at, size_t first,
                       int64_t factor);

/* Leaves one term for each kind of atom that is present, in Hill order. */
bool cs_merge_terms(cs_formula *formula, const cs_text *text);

/* ---- atom.c ---- */

/* Whether an element's symbol or a label starts here. */
bool cs_at_atom(cs_text text);

/* Reads it, and adds it as one term. Only the label [13C6] holds a count of its own. */
bool cs_read_atom(cs_formula *formula, cs_text *text);

/* ---- formula.c, peptide.c, adduct.c ---- */

/* Reads a whole text, and merges its terms. */
bool cs_read_formula(cs_formula *formula, cs_text *text);
bool cs_read_sequence(cs_formula *formula, cs_text *text);

/* Reads atoms and brackets, with their counts, for as long as there are any. */
bool cs_read_group(cs_formula *formula, cs_text *text);

/* Reads amino acids up to a closing bracket or the end, and adds them and one water. */
bool cs_read_residues(cs_formula *formula, cs_text *text);

/* Turns a molecule into its ion. `charge` is the one given apart, or 0. */
bool cs_apply_adduct(cs_formula *formula, cs_text *text, int charge);

#endif
