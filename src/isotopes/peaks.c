#include "isotopes/peaks.h"

#include "engine/stair.h"
#include "isotopes/room.h"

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

static bool gather_counts(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks,
                          size_t count) {
    size_t row_bytes = peaks.width * sizeof *peaks.counts;
    if (!cs_make_room(context, &scratch->counts, sizeof *scratch->counts, &scratch->count_capacity,
                      count * peaks.width)) {
        return false;
    }
    memcpy(scratch->counts, peaks.counts, count * row_bytes);
    for (size_t i = 0; i < count; i++) {
        memcpy(peaks.counts + i * peaks.width, scratch->counts + scratch->places[i] * peaks.width,
               row_bytes);
    }
    return true;
}

static bool sort_by(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count,
                    cs_key *keys, cs_key *others) {
    if (count < 2) return true;
    if (!cs_make_room(context, &scratch->places, sizeof *scratch->places, &scratch->place_capacity,
                      count) ||
        !cs_make_room(context, &scratch->column, sizeof *others, &scratch->column_capacity,
                      count)) {
        return false;
    }
    uint64_t *places = scratch->places;
    const cs_key *column = memcpy(scratch->column, others, count * sizeof *others);
    for (size_t i = 0; i < count; i++) places[i] = i;
    cs_arithmetic arithmetic = keys == peaks.heights ? cs_heights : cs_masses;
    if (!cs_sort(context, &scratch->sorter, arithmetic, keys, places, count)) return false;
    for (size_t i = 0; i < count; i++) others[i] = column[places[i]];
    return peaks.width == 0 || gather_counts(context, scratch, peaks, count);
}

bool cs_sort_by_height(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    return sort_by(context, scratch, peaks, count, peaks.heights, peaks.masses);
}

bool cs_sort_by_mass(cs_context *context, cs_peak_sorter *scratch, cs_peaks peaks, size_t count) {
    return sort_by(context, scratch, peaks, count, peaks.masses, peaks.heights);
}
