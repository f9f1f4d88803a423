#include "isotopes/peaks.h"

#include "base/arrays.h"
#include "engine/stair.h"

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
    size_t capacity = cs_max(needed, cs_roomy(old) + CS_PADDING);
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

cs_peaks cs_sorting_space(cs_context *context, cs_peak_sorter *scratch, size_t count,
                          size_t width) {
    cs_tagged space = cs_sort_space(context, &scratch->sorter, count, true);
    if (!space.keys ||
        !cs_make_room(context, &scratch->places, sizeof *scratch->places, &scratch->place_capacity,
                      count) ||
        !cs_make_room(context, &scratch->masses, sizeof *scratch->masses, &scratch->mass_capacity,
                      count) ||
        !cs_make_room(context, &scratch->counts, sizeof *scratch->counts, &scratch->count_capacity,
                      count * width)) {
        return (cs_peaks){0};
    }
    for (size_t i = 0; i < count; i++) space.tags[i] = i;
    return (cs_peaks){space.keys, scratch->masses, scratch->counts, width};
}

void cs_sort_space_out(cs_peak_sorter *scratch, size_t count, cs_peaks out) {
    const uint64_t *places = scratch->places;
    const cs_key *masses = scratch->masses;
    cs_sort_out(&scratch->sorter, cs_heights, count, (cs_tagged){out.heights, scratch->places});
    for (size_t i = 0; i < count; i++) out.masses[i] = masses[places[i]];
    for (size_t i = 0; out.width > 0 && i < count; i++) {
        memcpy(out.counts + i * out.width, scratch->counts + places[i] * out.width,
               out.width * sizeof *out.counts);
    }
}

bool cs_sort_by_height(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    if (count < 2) return true;
    cs_peaks space = cs_sorting_space(context, scratch, count, peaks.width);
    if (!space.heights) return false;
    memcpy(space.heights, peaks.heights, count * sizeof *peaks.heights);
    memcpy(space.masses, peaks.masses, count * sizeof *peaks.masses);
    if (peaks.width) memcpy(space.counts, peaks.counts, count * peaks.width * sizeof *peaks.counts);
    cs_sort_space_out(scratch, count, peaks);
    return true;
}

/* Keys of either kind are doubles in ascending order, so the columns can trade places. */
bool cs_sort_by_mass(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    cs_peaks traded = {peaks.masses, peaks.heights, peaks.counts, peaks.width};
    return cs_sort_by_height(context, scratch, traded, count);
}
