/* The atoms of amino acids, of nucleic acids, and of the typical peptide of a given mass. */
#include <math.h>

#include "chemistry/peptide.h"

enum { ELEMENTS = 6 };

static const uint8_t residue_elements[ELEMENTS] = {CS_CARBON, CS_HYDROGEN, CS_NITROGEN,
                                                   CS_OXYGEN, CS_SULFUR,   CS_SELENIUM};

#define SITE(letter) [(letter) - 'A']

/* J is leucine or isoleucine, O pyrrolysine, U selenocysteine. */
static const uint8_t residue_atoms[CS_SITE_COUNT][ELEMENTS] = {
    SITE('A') = {3, 5, 1, 1},       SITE('C') = {3, 5, 1, 1, 1}, SITE('D') = {4, 5, 1, 3},
    SITE('E') = {5, 7, 1, 3},       SITE('F') = {9, 9, 1, 1},    SITE('G') = {2, 3, 1, 1},
    SITE('H') = {6, 7, 3, 1},       SITE('I') = {6, 11, 1, 1},   SITE('J') = {6, 11, 1, 1},
    SITE('K') = {6, 12, 2, 1},      SITE('L') = {6, 11, 1, 1},   SITE('M') = {5, 9, 1, 1, 1},
    SITE('N') = {4, 6, 2, 2},       SITE('O') = {12, 19, 3, 2},  SITE('P') = {5, 7, 1, 1},
    SITE('Q') = {5, 8, 2, 2},       SITE('R') = {6, 12, 4, 1},   SITE('S') = {3, 5, 1, 2},
    SITE('T') = {4, 7, 1, 2},       SITE('V') = {5, 9, 1, 1},    SITE('W') = {11, 10, 2, 1},
    SITE('U') = {3, 5, 1, 1, 0, 1}, SITE('Y') = {9, 9, 1, 2},    [CS_N_TERMINUS] = {0, 1},
    [CS_C_TERMINUS] = {0, 1, 0, 1},
};

bool cs_add_residues(cs_formula *formula, const cs_text *text, size_t at, const cs_sites *sites) {
    uint32_t totals[ELEMENTS] = {0}; /* the limit on a text's length keeps these small */
    for (size_t site = 0; site < CS_SITE_COUNT; site++) {
        for (size_t i = 0; i < ELEMENTS; i++)
            totals[i] += sites->count[site] * residue_atoms[site][i];
    }
    for (size_t i = 0; i < ELEMENTS; i++) {
        if (!cs_add_atoms(formula, text, at, residue_elements[i], totals[i])) return false;
    }
    return true;
}

double cs_site_mass(int site) {
    double mass = 0;
    for (size_t i = 0; i < ELEMENTS; i++) {
        mass += residue_atoms[site][i] * cs_usual_mass(residue_elements[i]);
    }
    return mass;
}

enum { BASES = 4 };

/* One strand with a hydroxyl at each end, as oligonucleotides are made: its nucleosides, and
 * between each two a phosphoric acid less two waters. */
static bool read_strand(cs_formula *formula, cs_text *text, const char *letters,
                        const char *const nucleosides[BASES]) {
    size_t at = text->at;
    int64_t counts[BASES] = {0};
    int64_t length = 0;
    for (cs_skip_spaces(text);; cs_skip_spaces(text), length++) {
        char letter = cs_peek(text).letter;
        if (length > 0 && (letter == 0 || letter == ')')) break;
        if (!cs_take(text, letters)) {
            return cs_text_fail(text, text->at, "expected A, C, G or %c, in capitals",
                                letters[BASES - 1]);
        }
        for (size_t base = 0; base < BASES; base++) counts[base] += letter == letters[base];
    }
    for (size_t part = 0; part <= BASES; part++) {
        size_t first = formula->term_count;
        bool is_link = part == BASES;
        if (!cs_add_composition(formula, text, at, is_link ? "H-1O2P" : nucleosides[part]) ||
            !cs_multiply_terms(formula, text, at, first, is_link ? length - 1 : counts[part])) {
            return false;
        }
    }
    return true;
}

bool cs_read_dna(cs_formula *formula, cs_text *text) {
    static const char *const nucleosides[] = {"C10H13N5O3", "C9H13N3O4", "C10H13N5O4",
                                              "C10H14N2O5"};
    return read_strand(formula, text, "ACGT", nucleosides);
}

bool cs_read_rna(cs_formula *formula, cs_text *text) {
    static const char *const nucleosides[] = {"C10H13N5O4", "C9H13N3O5", "C10H13N5O5", "C9H12N2O6"};
    return read_strand(formula, text, "ACGU", nucleosides);
}

/* The mean amino acid residue of Senko, Beu and McLafferty (1995). Hydrogen is last, to make up
 * what rounding the others left over. */
static const struct {
    int protons;
    double atoms;
} averagine[] = {{CS_CARBON, 4.9384},
                 {CS_NITROGEN, 1.3577},
                 {CS_OXYGEN, 1.4773},
                 {CS_SULFUR, 0.0417},
                 {CS_HYDROGEN, 7.7583}};

enum { AVERAGINE_ELEMENTS = sizeof averagine / sizeof *averagine };

/* The mass of glycine, the lightest amino acid, to the dalton. */
enum { MIN_AVERAGINE_MASS = 75 };

bool cs_read_averagine(cs_formula *formula, cs_text *text) {
    cs_skip_spaces(text);
    size_t at = text->at;
    double mass = cs_take_decimal(text).value;
    cs_skip_spaces(text);
    if (mass < MIN_AVERAGINE_MASS || mass > CS_MAX_MASS) {
        return cs_text_fail(text, at, "expected a monoisotopic mass from %d to %d daltons",
                            MIN_AVERAGINE_MASS, CS_MAX_MASS);
    }
    double residue_mass = 0;
    for (size_t i = 0; i < AVERAGINE_ELEMENTS; i++) {
        residue_mass += averagine[i].atoms * cs_usual_mass(averagine[i].protons);
    }
    double left = mass;
    for (size_t i = 0; i < AVERAGINE_ELEMENTS; i++) {
        int protons = averagine[i].protons;
        double atoms = round(protons == CS_HYDROGEN ? left / cs_usual_mass(protons)
                                                    : mass / residue_mass * averagine[i].atoms);
        /* In the smallest, rounding up could leave less than nothing for the hydrogens. */
        if (protons != CS_HYDROGEN) atoms = fmin(atoms, floor(left / cs_usual_mass(protons)));
        left -= atoms * cs_usual_mass(protons);
        if (!cs_add_atoms(formula, text, at, protons, (int64_t)atoms)) return false;
    }
    return true;
}
