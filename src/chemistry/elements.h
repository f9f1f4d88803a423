/* The elements and their isotopes: NIST's, or those of a caller's table. */
#ifndef CS_CHEMISTRY_ELEMENTS_H
#define CS_CHEMISTRY_ELEMENTS_H

#include <cartsum/isotopes.h>

#include "base/chemistry.h"
#include "base/context.h"

enum { CS_ELEMENT_COUNT = 118, CS_MAX_MASS_NUMBER = 999, CS_LETTERS = 26 };

typedef struct cs_nuclide {
    uint32_t mass_number;
    double mass, abundance;
} cs_nuclide;

typedef struct cs_element {
    char symbol[3];
    uint8_t protons, nuclide_count;
    const cs_nuclide *nuclides; /* their abundances add up to 1, or are all 0 */
} cs_element;

typedef struct cs_radioisotope {
    uint8_t protons;
    cs_nuclide nuclide;
} cs_radioisotope;

extern const cs_element cs_nist_elements[CS_ELEMENT_COUNT];

/* By a symbol's capital, and then 0 or its small letter counted from 1. It is 0 for no element. */
extern const uint8_t cs_protons_by_symbol[CS_LETTERS][CS_LETTERS + 1];

/* Further isotopes for labels. The list ends with one of no protons. */
extern const cs_radioisotope cs_radioisotopes[];

/* The elements that a caller replaced. Zero-initialised, it is NIST's table. */
typedef struct cs_isotope_table {
    cs_element *elements;
    size_t count;
} cs_isotope_table;

bool cs_read_isotope_table(cs_context *context, const cartsum_isotope *rows, size_t length,
                           cs_isotope_table *table);

/* The element with this many protons, which is from 1 to CS_ELEMENT_COUNT. */
static inline const cs_element *cs_element_of(const cs_isotope_table *table, int protons) {
    for (size_t i = 0; i < table->count; i++) {
        if (table->elements[i].protons == protons) return &table->elements[i];
    }
    return &cs_nist_elements[protons - 1];
}

/* The protons of a few elements that the readers name. */
enum { CS_HYDROGEN = 1, CS_CARBON = 6, CS_NITROGEN = 7, CS_OXYGEN = 8 };
enum { CS_PHOSPHORUS = 15, CS_SULFUR = 16, CS_SELENIUM = 34 };

/* These return NULL for what they don't know. A nuclide that a table left out is NIST's, and
 * cs_find_label also looks among the radioisotopes. */
const cs_element *cs_find_element(const cs_isotope_table *table, const char *symbol);
const cs_nuclide *cs_find_nuclide(const cs_element *element, uint64_t mass_number);
const cs_nuclide *cs_find_label(const cs_element *element, uint64_t mass_number);

/* NULL for an element with no natural abundance. */
const cs_nuclide *cs_most_abundant(const cs_element *element);

/* The mass of NIST's most abundant isotope of a natural element. */
static inline double cs_usual_mass(int protons) {
    return cs_most_abundant(&cs_nist_elements[protons - 1])->mass;
}

static inline bool cs_is_natural(const cs_element *element) {
    for (size_t i = 0; i < element->nuclide_count; i++) {
        if (element->nuclides[i].abundance > 0) return true;
    }
    return false;
}

#endif
