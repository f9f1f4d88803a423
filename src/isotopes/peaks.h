/* Peaks held column by column, and sorting them by one column. */
#ifndef CS_ISOTOPES_PEAKS_H
#define CS_ISOTOPES_PEAKS_H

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

/* Both keep equal peaks in their order. Heights must be keys. */
bool cs_sort_by_height(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count);
bool cs_sort_by_mass(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count);

/* by_mass.c: sorts any number of peaks with little more memory. `sorters` is scratch space that is
 * kept for the next call; zero-initialise it. */
typedef struct cs_peak_sorters {
    cs_peak_sorter *items; /* one for each worker */
    size_t count;
} cs_peak_sorters;

bool cs_order_by_mass(cs_context *context, cs_peak_sorters *sorters, cs_peaks peaks, size_t count);

#endif
