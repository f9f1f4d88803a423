/* Nucleic acids, and the typical peptide of a given mass. */
#include <math.h>

#include "chemistry/formula.h"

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
enum { LIGHTEST_AVERAGINE = 75 };

static double usual_mass(int protons) {
    return cs_most_abundant(&cs_nist_elements[protons - 1])->mass;
}

bool cs_read_averagine(cs_formula *formula, cs_text *text) {
    cs_skip_spaces(text);
    size_t at = text->at;
    double mass = cs_take_decimal(text).value;
    cs_skip_spaces(text);
    if (mass < LIGHTEST_AVERAGINE || mass > CS_MAX_MASS) {
        return cs_text_fail(text, at, "expected a monoisotopic mass from %d to %d daltons",
                            LIGHTEST_AVERAGINE, CS_MAX_MASS);
    }
    double residue_mass = 0;
    for (size_t i = 0; i < AVERAGINE_ELEMENTS; i++) {
        residue_mass += averagine[i].atoms * usual_mass(averagine[i].protons);
    }
    double left = mass;
    for (size_t i = 0; i < AVERAGINE_ELEMENTS; i++) {
        int protons = averagine[i].protons;
        double atoms = round(protons == CS_HYDROGEN ? left / usual_mass(protons)
                                                    : mass / residue_mass * averagine[i].atoms);
        /* In the smallest, rounding up could leave less than nothing for the hydrogens. */
        if (protons != CS_HYDROGEN) atoms = fmin(atoms, floor(left / usual_mass(protons)));
        left -= atoms * usual_mass(protons);
        if (!cs_add_atoms(formula, text, at, protons, (int64_t)atoms)) return false;
    }
    return true;
}
