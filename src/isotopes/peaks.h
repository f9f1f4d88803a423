/* Peaks held column by column, sorting them by one column, and queries on sorted ones. */
#ifndef CS_ISOTOPES_PEAKS_H
#define CS_ISOTOPES_PEAKS_H

#include <cartsum/isotopes.h>

#include "isotopes/tuning.h"
#include "staircase/sort.h"

/* A height is a probability on some common scale. Its key is its negative. */
static const cs_arithmetic cs_heights = {CS_REAL_PRODUCT, true};

static inline cs_key cs_height_key(double height) { return (cs_key){.real = 0.0 - height}; }
static inline double cs_key_height(cs_key key) { return 0.0 - key.real; }

/* Cuts the least height that is asked of a part, so that rounding can't lose a peak of the whole.
 */
static inline double cs_allow_for_rounding(double height) { return height * (1 - 1e-12); }

typedef struct cs_peaks {
    cs_key *heights, *masses;
    uint32_t *counts; /* a row for each peak */
    size_t width;     /* 0 for no counts */
} cs_peaks;

static inline cs_peaks cs_peaks_from(cs_peaks peaks, size_t first) {
    uint32_t *counts = peaks.width ? peaks.counts + first * peaks.width : NULL;
    return (cs_peaks){peaks.heights + first, peaks.masses + first, counts, peaks.width};
}

/* Peaks that grow at the end, with the padding that a staircase needs. */
typedef struct cs_peak_store {
    cs_peaks peaks;
    size_t length, capacity;
} cs_peak_store;

bool cs_store_reserve(cs_context *context, cs_peak_store *store, uint64_t more);

/* Vector loops multiply the padding too, which is slow for stray bytes that look like subnormals.
 */
static inline void cs_clear_padding(cs_peak_store *store) {
    memset(store->peaks.heights + store->length, 0, CS_PADDING * sizeof(cs_key));
}

/* Scratch space for one thread; zero-initialise it. */
typedef struct cs_peak_sorter {
    cs_sorter sorter;
    cs_buffer places, masses, counts;
} cs_peak_sorter;

/* It keeps equal peaks in their order. Heights must be keys. */
bool cs_sort_by_height(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count);

/* by_mass.c: sorts any number of peaks with little more memory. `sorters` is scratch space that is
 * kept for the next call; zero-initialise it. */
typedef struct cs_peak_sorters {
    cs_peak_sorter *items; /* one for each worker */
    size_t count;
} cs_peak_sorters;

bool cs_order_by_mass(cs_context *context, cs_peak_sorters *sorters, cs_peaks peaks, size_t count);

/* ---- A listing: the tallest peaks of a molecule in a plain sorted array, on which a query is a
 * short scan. Aggregated peaks, centroids and small fine structures are held so. ---- */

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
 * It also returns false for a coverage that is within `margin` of a total of peaks. */
bool cs_count_listed(const cs_listing *listing, cs_peak_request request, double margin,
                     size_t *count);

/* Writes ranks skip + 1 to skip + count, which are listed, with probabilities for heights. */
void cs_copy_listed(const cs_listing *listing, size_t skip, size_t count, cs_peaks out);

#endif
