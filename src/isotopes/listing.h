/* The tallest peaks of a molecule in a plain sorted array, on which a query is a short scan.
 * Aggregated peaks, centroids and small fine structures are held so. */
#ifndef CS_ISOTOPES_LISTING_H
#define CS_ISOTOPES_LISTING_H

#include <cartsum/isotopes.h>

#include "isotopes/peaks.h"

/* The value is in range for its query. */
typedef struct cs_peak_request {
    cartsum_peak_query query;
    double value;
} cs_peak_request;

/* Zero-initialise it, set the context, and clear it before each molecule. */
typedef struct cs_listing {
    cs_context *context; /* owns its memory, which serves one molecule after another */
    cs_peak_store store; /* heights are probabilities */
    cs_peak_sorter sorter;
    double unlisted; /* no other peak is taller; 0 when there is no other */
} cs_listing;

static inline void cs_clear_listing(cs_listing *listing) {
    listing->store.length = 0;
    listing->unlisted = INFINITY;
}

/* After cs_store_reserve. */
static inline void cs_append_peak(cs_peak_store *store, double height, double mass) {
    store->peaks.heights[store->length] = cs_height_key(height);
    store->peaks.masses[store->length++].real = mass;
}

/* A coverage counts as reached this close to it, which is about what sums of heights are off by. */
static inline double cs_coverage_goal(double coverage) { return coverage * (1 - 1e-14); }

/* Sets how many peaks the request takes, or returns false if the listing is too short to tell.
 * It also returns false for a coverage that is within `doubt` of a total of peaks. */
bool cs_count_listed(const cs_listing *listing, cs_peak_request request, double doubt,
                     size_t *count);

/* Writes ranks skip + 1 to skip + count, which are listed, with probabilities for heights. */
void cs_copy_listed(const cs_listing *listing, size_t skip, size_t count, cs_peaks out);

#endif
