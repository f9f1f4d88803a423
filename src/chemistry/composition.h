/* A molecule as the calculation sees it: the elements whose isotopes vary, and a fixed remainder.
 * For an ion every mass here is divided by the size of the charge, so sums of them are m/z. */
#ifndef CS_CHEMISTRY_COMPOSITION_H
#define CS_CHEMISTRY_COMPOSITION_H

#include "chemistry/elements.h"

typedef struct cs_variant {
    uint32_t mass_number;
    uint32_t column; /* in a row of counts */
    double mass, abundance;
} cs_variant;

/* The atoms of one element, each of which is one of two or more isotopes. */
typedef struct cs_mixture {
    uint32_t atoms;
    size_t variant_count;
    cs_variant *variants; /* the rarest first; no abundance is 0 */
} cs_mixture;

typedef struct cs_label {
    char text[8];
} cs_label;

typedef struct cs_composition {
    cs_mixture *mixtures;
    size_t mixture_count;
    double fixed_mass; /* of labelled atoms, elements with one isotope, and electrons */
    size_t width;      /* of a row of counts; 0 when they are not wanted */
    uint32_t *fixed_counts;
    cs_label *labels;
    char *formula;
    const char *notice;
    int charge;
    double monoisotopic_mass, average_mass;
} cs_composition;

bool cs_compose(cs_context *context, const cartsum_molecule *molecule, cs_composition *composition);

#endif
