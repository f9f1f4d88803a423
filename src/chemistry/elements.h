/* The elements and their isotopes: NIST's, or those of a caller's table. */
#ifndef CS_CHEMISTRY_ELEMENTS_H
#define CS_CHEMISTRY_ELEMENTS_H

#include <cartsum/isotopes.h>

#include "base/context.h"

enum { CS_ELEMENT_COUNT = 118, CS_MAX_MASS_NUMBER = 999 };

/* What error.array says of bad input. */
typedef enum cs_source { CS_IN_FORMULA, CS_IN_ADDUCT, CS_IN_TABLE } cs_source;

typedef struct cs_nuclide {
    uint32_t mass_number;
    double mass, abundance;
} cs_nuclide;

typedef struct cs_element {
    char symbol[3];
    uint8_t protons, nuclide_count;
    const cs_nuclide *nuclides; /* their abundances add up to 1, or are all 0 */
} cs_element;

extern const cs_element cs_nist_elements[CS_ELEMENT_COUNT];

/* The elements that a caller replaced. Zero-initialised, it is NIST's table. */
typedef struct cs_isotope_table {
    cs_element *elements;
    size_t count;
} cs_isotope_table;

bool cs_read_isotope_table(cs_context *context, const cartsum_isotope *rows, size_t length,
                           cs_isotope_table *table);

/* Both return NULL for what they don't know. A nuclide that a table left out is NIST's. */
const cs_element *cs_find_element(const cs_isotope_table *table, const char *symbol);
const cs_nuclide *cs_find_nuclide(const cs_element *element, uint64_t mass_number);

/* NULL for an element with no natural abundance. */
const cs_nuclide *cs_most_abundant(const cs_element *element);

#endif
