/* Peptides with their modifications, in ProForma 2 or as a search engine writes them.
 *
 * Only the atoms matter for the peaks, not their places. So a sequence is a count of each residue,
 * and a modification adds its terms to the formula wherever it stands. Places count only for fixed
 * modifications, which need to know how many of their sites there are, and how many are free. */
#ifndef CS_CHEMISTRY_PEPTIDE_H
#define CS_CHEMISTRY_PEPTIDE_H

#include "chemistry/formula.h"
#include "chemistry/unimod.h"

/* A site is a residue, by its letter's place in the alphabet, or one of these. */
enum { CS_N_TERMINUS = CS_LETTERS, CS_C_TERMINUS, CS_SITE_COUNT, CS_NO_SITE = CS_SITE_COUNT };

/* A site has room for one of each: SILAC's heavy lysine can still be acetylated. */
typedef enum cs_effect { CS_REACTION, CS_ISOTOPE_LABEL, CS_EFFECT_COUNT } cs_effect;

typedef struct cs_sites {
    uint32_t count[CS_SITE_COUNT];
    uint32_t taken[CS_EFFECT_COUNT][CS_SITE_COUNT];
    int first_residue, last_residue;
} cs_sites;

/* ---- sequence.c ---- */

/* Reads a peptide up to a closing bracket, a slash or the end, and adds its terms. */
bool cs_read_peptide(cs_formula *formula, cs_text *text);

/* Reads a whole text, and leaves the terms unmerged. A charge such as /2 goes to *protons, and adds
 * nothing yet. Named ions, as in /[Na:z+1], add their atoms and set the formula's charge. */
bool cs_read_sequence(cs_formula *formula, cs_text *text, int64_t *protons);

/* ---- polymers.c ---- */

/* Whether a letter stands for one set of atoms. B, X and Z don't. */
static inline bool cs_is_residue(char letter) {
    return cs_is_upper(letter) && letter != 'B' && letter != 'X' && letter != 'Z';
}

/* Adds the residues, and one water for the two ends. */
bool cs_add_residues(cs_formula *formula, const cs_text *text, size_t at, const cs_sites *sites);

/* The monoisotopic mass of a residue, or of the H or OH at a terminus. */
double cs_site_mass(int site);

/* ---- modification.c ---- */

typedef struct cs_modification {
    /* What the caller knows. */
    int site;
    size_t end;     /* the byte after its text, such as the closing bracket */
    bool in_square; /* its brackets are ProForma's, so that a number may be the site's total */
    /* What was read. */
    const cs_unimod_entry *entry;  /* or NULL */
    unsigned effects;              /* a bit for each cs_effect; none for a comment */
    size_t group_at, group_length; /* of the name in #g1, which ties possible sites together */
} cs_modification;

/* Reads what stands between a modification's brackets, and adds its terms. */
bool cs_read_modification(cs_formula *formula, cs_text *text, cs_modification *modification);

/* Reads a number with its sign as a mass shift, and leaves the text after it. */
bool cs_read_mass_shift(cs_formula *formula, cs_text *text, int site);

/* ---- unimod_search.c: each returns NULL for what it doesn't find ---- */

const cs_unimod_entry *cs_unimod_by_accession(uint64_t accession);

/* By Unimod's name in any letter case, or by a search engine's, such as "Oxidation (M)" or "ox". */
const cs_unimod_entry *cs_unimod_named(const char *name, size_t length);

typedef struct cs_mass_match {
    const cs_unimod_entry *entry;
    const char *shift_notice; /* for a mass shift that may stand for it */
    bool several;             /* another common modification fits too */
} cs_mass_match;

/* The commonest modification with a mass in this range, at a site or, for CS_NO_SITE, at any. */
cs_mass_match cs_common_modification(int site, double min_mass, double max_mass);

/* ---- fixed.c ---- */

/* A modification of every site of some kinds. The list is linked. */
struct cs_fixed_list {
    const cs_term *terms;
    size_t term_count;
    unsigned effects;
    uint32_t residues;               /* a bit for each letter */
    uint32_t n_terminal, c_terminal; /* the residues at which that terminus is a site */
    const cs_unimod_entry *entry;    /* or NULL */
    const char *shift_notice;
    const cs_fixed_list *next;
};

/* Reads a caller's list, such as "Carbamidomethyl@C,TMT6plex@K,N-term". */
bool cs_read_fixed_list(const cs_isotope_table *table, cs_text *text, const cs_fixed_list **list);

/* Reads one, such as "[Oxidation]@C,M", and puts it at the front of the list. */
bool cs_read_fixed(const cs_isotope_table *table, cs_text *text, const cs_fixed_list **list);

/* Leaves a notice if a modification of unknown site is one of the caller's fixed ones too. */
void cs_check_unplaced(cs_formula *formula, const cs_unimod_entry *entry);

/* Adds each modification once for each of its sites, or for each that is still free. */
bool cs_apply_fixed(cs_formula *formula, const cs_text *text, const cs_fixed_list *list,
                    bool free_sites_only, cs_sites *sites);

#endif
