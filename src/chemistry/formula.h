/* From text to atoms: formulas, peptide sequences and adducts.
 * Text that could mean two things is an error that gives a clear spelling of each. */
#ifndef CS_CHEMISTRY_FORMULA_H
#define CS_CHEMISTRY_FORMULA_H

#include <stdlib.h>

#include "chemistry/text.h"

typedef struct cs_term {
    const cs_element *element;
    const cs_nuclide *label; /* NULL for the element's usual mix of isotopes */
    int64_t count;
    size_t at; /* where the text names it */
} cs_term;

typedef struct cs_fixed_list cs_fixed_list;

typedef struct cs_formula {
    const cs_isotope_table *table;
    const cs_fixed_list *fixed; /* for every peptide in it, or NULL */
    cs_term *terms;
    size_t term_count, capacity;
    bool in_adduct; /* what is being read is gained or lost */
    int64_t charge;
    double mass_shift;        /* the daltons whose atoms are unknown, once the terms are merged */
    const char *notice;       /* NULL, or a static sentence about a possible misreading */
    const char *shift_notice; /* NULL, or CS_SHIFT_NOTICE with the name of a likely modification */
    bool has_peptide;
} cs_formula;

#define CS_SHIFT_NOTICE                                                                            \
    "the atoms of a mass shift are unknown, so it moves the peaks and leaves their probabilities " \
    "as they were"

/* The most daltons in a mass shift or in averagine(...). */
enum { CS_MAX_MASS = 1000000000 };

/* ---- formula.c ---- */

static inline bool cs_same_kind(const cs_term *a, const cs_term *b) {
    return a->element == b->element && a->label == b->label;
}

/* Checks a term's count against the limit, and makes room for it. */
bool cs_reserve_term(cs_formula *formula, const cs_text *text, const cs_term *term);

static inline bool cs_add_term(cs_formula *formula, const cs_text *text, cs_term term) {
    bool fits = formula->term_count < formula->capacity && llabs(term.count) <= CARTSUM_MAX_ATOMS;
    if (!fits && !cs_reserve_term(formula, text, &term)) return false;
    formula->terms[formula->term_count++] = term;
    return true;
}

/* `at` is the byte of the text that an error would point to. */
static inline bool cs_add_atoms(cs_formula *formula, const cs_text *text, size_t at, int protons,
                                int64_t count) {
    return count == 0 ||
           cs_add_term(formula, text,
                       (cs_term){cs_element_of(formula->table, protons), NULL, count, at});
}

bool cs_add_mass_shift(cs_formula *formula, const cs_text *text, size_t at, double mass);

/* Multiplies the terms from `first` on by a number that was written at byte `at`. */
bool cs_multiply_terms(cs_formula *formula, const cs_text *text, size_t at, size_t first,
                       int64_t factor);

/* Leaves one term for each kind of atom that is present, in Hill order. */
bool cs_merge_terms(cs_formula *formula, const cs_text *text);

/* Whether the terms are in that order, with no kind twice. */
bool cs_in_hill_order(const cs_term *terms, size_t count);

/* ---- atom.c ---- */

/* Whether an element's symbol or a label starts here. */
bool cs_at_atom(cs_text text);

/* Reads it, and adds it as one term. Only the label [13C6] holds a count of its own. */
bool cs_read_atom(cs_formula *formula, cs_text *text);

/* Reads a formula as ProForma writes one, up to byte `end`: HN-1O2 or [13C2][12C-2]H2N. */
bool cs_read_flat_formula(cs_formula *formula, cs_text *text, size_t end);

/* Adds atoms that one of our tables writes that way, for the name at byte `at`. */
bool cs_add_composition(cs_formula *formula, const cs_text *text, size_t at, const char *atoms);

/* ---- abbreviations.c ---- */

typedef struct cs_abbreviation cs_abbreviation;

/* The abbreviation that starts here, such as Ph or THF, or NULL. */
const cs_abbreviation *cs_abbreviation_at(const cs_formula *formula, const cs_text *text);
bool cs_read_abbreviation(cs_formula *formula, cs_text *text, const cs_abbreviation *abbreviation);

/* Whether it names an acid, as FA does, and so is also used for the acid's anion. */
bool cs_is_acid(const cs_abbreviation *abbreviation);

/* Capitals such as TBP or CCTT spell elements, but are seldom meant to. If such a word starts
 * here, it fails in an adduct, and leaves a notice in a formula. */
bool cs_check_capitals(cs_formula *formula, const cs_text *text);

/* Leaves a notice if the group that was just read, from that byte and term on, has a zero where the
 * letter O seems meant, as H20 and CH30H do. */
void cs_check_zeros(cs_formula *formula, const cs_text *text, size_t start, size_t first_term);

/* ---- polymers.c: each reads up to the closing bracket of dna(...) and the like ---- */

bool cs_read_dna(cs_formula *formula, cs_text *text);
bool cs_read_rna(cs_formula *formula, cs_text *text);
bool cs_read_averagine(cs_formula *formula, cs_text *text);

/* ---- parser.c ---- */

/* Reads a whole text, and merges its terms. */
bool cs_read_formula(cs_formula *formula, cs_text *text);

/* Read atoms and brackets, with their counts, for as long as there are any. Parts may also have
 * coefficients, and dots between them. */
bool cs_read_group(cs_formula *formula, cs_text *text);
bool cs_read_parts(cs_formula *formula, cs_text *text);

/* ---- adduct.c. `charge` is the one given apart, or 0. ---- */

/* Turns a molecule into its ion. */
bool cs_apply_adduct(cs_formula *formula, cs_text *text, int64_t charge);

/* Whether a formula has its adduct written into it, as [C6H12O6+H]+ has; and reading it. */
bool cs_holds_adduct(cs_text text);
bool cs_read_ion(cs_formula *formula, cs_text *text, int64_t charge);

/* ---- molecule.c: the way into this folder, from a caller's molecule to its atoms ---- */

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
