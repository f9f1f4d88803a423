/* The atoms of the amino acids, as residues. */
#include "chemistry/peptide.h"

enum { ELEMENTS = 6 };

static const uint8_t protons[ELEMENTS] = {CS_CARBON, CS_HYDROGEN, CS_NITROGEN,
                                          CS_OXYGEN, CS_SULFUR,   CS_SELENIUM};

#define SITE(letter) [(letter) - 'A']

/* J is leucine or isoleucine, O pyrrolysine, U selenocysteine. */
static const uint8_t atoms[CS_SITE_COUNT][ELEMENTS] = {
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
        for (size_t i = 0; i < ELEMENTS; i++) totals[i] += sites->count[site] * atoms[site][i];
    }
    for (size_t i = 0; i < ELEMENTS; i++) {
        if (!cs_add_atoms(formula, text, at, protons[i], totals[i])) return false;
    }
    return true;
}

double cs_site_mass(int site) {
    double mass = 0;
    for (size_t i = 0; i < ELEMENTS; i++) {
        mass += atoms[site][i] * cs_most_abundant(&cs_nist_elements[protons[i] - 1])->mass;
    }
    return mass;
}
