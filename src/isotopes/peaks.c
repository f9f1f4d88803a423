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
    if (count < 2 || (count <= MAX_INSERTED_PEAKS && peaks.width == 0)) {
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

/* ---- Listings ---- */

/* Lower peaks can't move a total, so a coverage that rounding leaves just short ends at them. */
static const double negligible = 1e-18;

static bool count_coverage(const cs_listing *listing, double coverage, double margin,
                           size_t *count) {
    const cs_key *heights = listing->store.peaks.heights;
    double missing = cs_coverage_goal(coverage);
    for (size_t i = 0; i < listing->store.length; i++) {
        double height = cs_key_height(heights[i]);
        if (height >= missing) {
            *count = i + 1;
            return missing >= margin && height - missing >= margin;
        }
        missing -= height;
        if (height >= negligible) continue;
        *count = i + 1;
        return margin == 0;
    }
    *count = listing->store.length;
    return listing->unlisted == 0 && margin == 0;
}

static bool count_threshold(const cs_listing *listing, double threshold, size_t *count) {
    const cs_key *heights = listing->store.peaks.heights;
    size_t length = listing->store.length;
    double min_height = length ? cs_key_height(heights[0]) * threshold : 0;
    size_t taken = 0;
    while (taken < length && cs_key_height(heights[taken]) >= min_height) taken++;
    *count = taken;
    return taken < length || min_height > listing->unlisted || listing->unlisted == 0;
}

bool cs_count_listed(const cs_listing *listing, cs_peak_request request, double margin,
                     size_t *count) {
    if (request.query == CARTSUM_PEAKS_THRESHOLD)
        return count_threshold(listing, request.value, count);
    if (request.query == CARTSUM_PEAKS_COVERAGE && request.value < 1)
        return count_coverage(listing, request.value, margin, count);
    size_t length = listing->store.length;
    bool enough = request.query == CARTSUM_PEAKS_TOP && request.value <= (double)length;
    *count = enough ? (size_t)request.value : length;
    return enough || listing->unlisted == 0;
}

void cs_copy_listed(const cs_listing *listing, size_t skip, size_t count, cs_peaks out) {
    cs_peaks from = cs_peaks_from(listing->store.peaks, skip);
    for (size_t i = 0; i < count; i++) {
        out.heights[i].real = cs_key_height(from.heights[i]);
        out.masses[i] = from.masses[i];
    }
}
