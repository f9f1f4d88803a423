/* The charge that a gain or loss brings to an adduct, for one that leaves its charge out. */
#include <string.h>

#include "chemistry/formula.h"

/* A species by its atoms, labelled or not. Ions here have at most one element beyond these four. */
typedef struct species {
    int64_t carbon, hydrogen, nitrogen, oxygen;
    const char *other;
    int64_t others;
} species;

static const struct {
    species atoms;
    int charge;
} ions[] = {
    {{0, 1, 0, 0, "", 0}, 1},    /* H */
    {{0, 4, 1, 0, "", 0}, 1},    /* NH4 */
    {{0, 3, 0, 1, "", 0}, 1},    /* H3O */
    {{0, 1, 0, 1, "", 0}, -1},   /* OH */
    {{1, 1, 0, 2, "", 0}, -1},   /* HCOO */
    {{2, 3, 0, 2, "", 0}, -1},   /* CH3COO */
    {{2, 0, 0, 2, "F", 3}, -1},  /* CF3COO */
    {{1, 1, 0, 3, "", 0}, -1},   /* HCO3 */
    {{0, 0, 1, 3, "", 0}, -1},   /* NO3 */
    {{0, 1, 0, 4, "S", 1}, -1},  /* HSO4 */
    {{0, 2, 0, 4, "P", 1}, -1},  /* H2PO4 */
    {{0, 0, 0, 4, "Cl", 1}, -1}, /* ClO4 */
    {{1, 0, 0, 3, "", 0}, -2},   /* CO3 */
    {{0, 0, 0, 4, "S", 1}, -2},  /* SO4 */
    {{0, 1, 0, 4, "P", 1}, -2},  /* HPO4 */
};

/* Whether a list such as " Li Na K " has the symbol. */
static bool is_listed(const char *symbol, const char *list) {
    for (const char *at = list; (at = strstr(at, symbol)); at++) {
        if (at[strlen(symbol)] == ' ') return true;
    }
    return false;
}

/* 0 for an element whose lone atoms have no one usual charge. */
static int charge_of_atom(const char *symbol) {
    if (is_listed(symbol, " Li Na K Rb Cs Ag ")) return 1;
    if (is_listed(symbol, " Mg Ca Sr Ba Zn ")) return 2;
    return is_listed(symbol, " F Cl Br I ") ? -1 : 0;
}

/* False if there is more than one other element. */
static bool tally(const cs_term *terms, size_t count, species *found) {
    *found = (species){.other = ""};
    for (size_t i = 0; i < count; i++) {
        const cs_element *element = terms[i].element;
        int64_t *atoms = element->protons == CS_CARBON     ? &found->carbon
                         : element->protons == CS_HYDROGEN ? &found->hydrogen
                         : element->protons == CS_NITROGEN ? &found->nitrogen
                         : element->protons == CS_OXYGEN   ? &found->oxygen
                                                           : &found->others;
        if (atoms == &found->others) {
            if (found->other[0] && found->other != element->symbol) return false;
            found->other = element->symbol;
        }
        *atoms += terms[i].count;
    }
    return true;
}

static bool same_species(const species *a, const species *b) {
    return a->carbon == b->carbon && a->hydrogen == b->hydrogen && a->nitrogen == b->nitrogen &&
           a->oxygen == b->oxygen && a->others == b->others && strcmp(a->other, b->other) == 0;
}

/* Solvents, salts and neutral losses have their electrons in pairs, and no transition metal. */
static bool is_neutral_molecule(const cs_term *terms, size_t count) {
    bool unpaired = false;
    for (size_t i = 0; i < count; i++) {
        const cs_element *element = terms[i].element;
        if (!is_listed(element->symbol, " H C N O S P B Si Se Li Na K Rb Cs F Cl Br I ")) {
            return false;
        }
        unpaired ^= element->protons % 2 != 0 && terms[i].count % 2 != 0;
    }
    return !unpaired;
}

bool cs_usual_charge(const cs_term *terms, size_t count, int64_t *charge) {
    species found;
    *charge = 0;
    if (!tally(terms, count, &found)) return is_neutral_molecule(terms, count);
    for (size_t i = 0; i < sizeof ions / sizeof *ions; i++) {
        if (!same_species(&found, &ions[i].atoms)) continue;
        *charge = ions[i].charge;
        return true;
    }
    if (count == 1 && found.other[0]) *charge = found.others * charge_of_atom(found.other);
    return *charge != 0 || is_neutral_molecule(terms, count);
}
