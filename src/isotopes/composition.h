/* A molecule as the calculation sees it: the elements whose isotopes vary, and a fixed remainder.
 * For an ion every mass here is divided by the size of the charge, so sums of them are m/z. */
#ifndef CS_ISOTOPES_COMPOSITION_H
#define CS_ISOTOPES_COMPOSITION_H

#include "chemistry/formula.h"
#include "isotopes/tuning.h"

/* A mixture is the unlabelled atoms of one element, each of which is one of its isotopes.
 *
 * The molecules of a list share most of their mixtures: thousands of peptides have C60 in them. So
 * what is worked out about a mixture is kept with it in a cache. A cache only saves time, and never
 * changes a digit of an answer. */

typedef struct cs_variant {
    uint32_t mass_number;
    uint32_t column; /* in a row of counts */
    double mass, abundance;
} cs_variant;

typedef struct cs_mixture {
    const cs_element *element;
    uint32_t atoms;
    uint32_t divisor; /* of every mass here: the size of an ion's charge, so that sums are m/z */
    struct cs_mixture *next_in_bucket;

    size_t variant_count;
    cs_variant *variants;                                  /* the rarest first; no abundance is 0 */
    double lightest_mass, monoisotopic_mass, average_mass; /* of all the atoms */

    /* Each is NULL until it is first needed. */
    struct cs_mixture_bins *bins;   /* light_end.c */
    struct cs_mixture_peaks *peaks; /* small_job.c */
} cs_mixture;

/* For one thread. Zero-initialise it and set the context, which owns all that it holds. */
typedef struct cs_mixture_cache {
    cs_context *context;
    cs_mixture **buckets; /* NULL for a single molecule, which has nothing to find again */
} cs_mixture_cache;

/* From now on the cache finds the mixtures that it has made. */
bool cs_remember_mixtures(cs_mixture_cache *cache);

/* The element has a natural abundance. NULL on failure. */
cs_mixture *cs_find_mixture(cs_mixture_cache *cache, const cs_element *element, uint32_t atoms,
                            uint32_t divisor);

static inline const cs_variant *cs_usual_variant(const cs_mixture *mixture) {
    return &mixture->variants[mixture->variant_count - 1];
}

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
