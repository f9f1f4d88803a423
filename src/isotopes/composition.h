/* A molecule as the calculation sees it: the elements whose isotopes vary, and a fixed remainder.
 * For an ion every mass here is divided by the size of the charge, so sums of them are m/z. */
#ifndef CS_ISOTOPES_COMPOSITION_H
#define CS_ISOTOPES_COMPOSITION_H

#include "chemistry/formula.h"
#include "isotopes/mixture.h"

typedef struct cs_label {
    char text[8];
} cs_label;

typedef struct cs_composition {
    cs_mixture **mixtures; /* those of two or more isotopes, in Hill order */
    size_t mixture_count;
    double fixed_mass; /* of labelled atoms, elements with one isotope, electrons and mass shifts */
    size_t width;      /* of a row of counts; 0 when they are not wanted */
    uint32_t *fixed_counts;
    cs_label *labels;
    char *formula;
    size_t formula_length;
    const char *notice;
    int charge;
    double monoisotopic_mass, average_mass;
} cs_composition;

/* The composition's own memory is the context's, and its mixtures are the cache's. */
bool cs_compose(cs_context *context, cs_mixture_cache *cache, const cs_formula *atoms,
                cs_composition *composition);

/* Gives each isotope of those atoms a column in the rows of counts. */
bool cs_add_columns(cs_context *context, const cs_formula *atoms, cs_composition *composition);

#endif
