#include "isotopes/peaks.h"

#include "base/arrays.h"

bool cs_store_reserve(cs_context *context, cs_peak_store *store, uint64_t more) {
    if (more > CARTSUM_MAX_LENGTH - store->length) {
        return cs_fail(
            context, CARTSUM_MEMORY_LIMIT,
            "this needs more than %d peaks of a part of the molecule, which is the limit",
            CARTSUM_MAX_LENGTH);
    }
    size_t needed = store->length + more + CS_PADDING;
    if (needed <= store->capacity) return true;
    cs_peaks *peaks = &store->peaks;
    size_t old = store->capacity;
    size_t capacity = cs_max(needed, cs_grown_capacity(old) + CS_PADDING);
    size_t row_bytes = peaks->width * sizeof *peaks->counts;
    if (!cs_regrow(context, &peaks->heights, sizeof(cs_key), old, capacity) ||
        !cs_regrow(context, &peaks->masses, sizeof(cs_key), old, capacity) ||
        (peaks->width && !cs_regrow(context, &peaks->counts, row_bytes, old, capacity))) {
        return false;
    }
    store->capacity = capacity;
    return true;
}

/* ---- Sorting ---- */

static void sort_by_insertion(cs_peaks peaks, size_t count) {
    for (size_t i = 1; i < count; i++) {
        cs_key height = peaks.heights[i];
        cs_key mass = peaks.masses[i];
        size_t at = i;
        for (; at > 0 && height.real < peaks.heights[at - 1].real; at--) {
            peaks.heights[at] = peaks.heights[at - 1];
            peaks.masses[at] = peaks.masses[at - 1];
        }
        peaks.heights[at] = height;
        peaks.masses[at] = mass;
    }
}

bool cs_sort_by_height(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    enum { FEW_PEAKS = 24 }; /* up to here the general sort takes longer to set up than to run */
    if (count < 2 || (count <= FEW_PEAKS && peaks.width == 0)) {
        sort_by_insertion(peaks, count);
        return true;
    }
    size_t row_bytes = peaks.width * sizeof *peaks.counts;
    cs_tagged space = cs_sort_space(context, &scratch->sorter, count, true);
    if (!space.keys || !cs_buffer_reserve(context, &scratch->places, count * sizeof(uint64_t)) ||
        !cs_buffer_reserve(context, &scratch->masses, count * sizeof(cs_key)) ||
        !cs_buffer_reserve(context, &scratch->counts, count * row_bytes))
        return false;
    uint64_t *places = scratch->places.data;
    memcpy(space.keys, peaks.heights, count * sizeof(cs_key));
    for (size_t i = 0; i < count; i++) space.tags[i] = i;
    cs_sort_out(&scratch->sorter, cs_heights, count, (cs_tagged){peaks.heights, places});
    const cs_key *masses = memcpy(scratch->masses.data, peaks.masses, count * sizeof(cs_key));
    for (size_t i = 0; i < count; i++) peaks.masses[i] = masses[places[i]];
    if (row_bytes == 0) return true;
    const uint32_t *counts = memcpy(scratch->counts.data, peaks.counts, count * row_bytes);
    for (size_t i = 0; i < count; i++)
        memcpy(peaks.counts + i * peaks.width, counts + places[i] * peaks.width, row_bytes);
    return true;
}

/* Keys of either kind are doubles in ascending order, so the columns can trade places. */
bool cs_sort_by_mass(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    cs_peaks traded = {peaks.masses, peaks.heights, peaks.counts, peaks.width};
    return cs_sort_by_height(context, scratch, traded, count);
}
