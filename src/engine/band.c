#include "engine/band.h"

/* Every band visits every line, which must stay cheap beside sorting it. */
enum { CELLS_A_LINE = 12 };

void cs_band_emit(const cs_stair *stair, const cs_cut *low, const cs_cut *high, bool turn,
                  cs_key *sums, uint64_t *origins) {
    cs_best_kernels()->emit(&(cs_band){stair, low, high, turn}, &(cs_place){0},
                            high->count - low->count, (cs_tagged){sums, origins});
}

size_t cs_band_size(const cs_cut *cursor, const cs_cut *end) {
    uint64_t lines = (uint64_t)end->lines[0] + end->lines[1];
    return cs_min(end->count - cursor->count, cs_max(CS_CACHED_BAND, CELLS_A_LINE * lines));
}

static bool is_one_line(const cs_cut *cut) { return cut->lines[0] + cut->lines[1] <= 1; }

static bool write_in_order(cs_context *context, const cs_stair *stair, cs_sorter *sorter,
                           const cs_cut *low, const cs_cut *high, cs_tagged out) {
    if (is_one_line(high) || (!out.tags && cs_equal(low->next, high->last))) {
        cs_band_emit(stair, low, high, false, out.keys, out.tags);
        return true;
    }
    size_t count = high->count - low->count;
    cs_tagged space = cs_sort_space(context, sorter, count, out.tags);
    if (!space.keys) return false;
    cs_band_emit(stair, low, high, false, space.keys, space.tags);
    cs_sort_between(sorter, stair->arithmetic, low->next, high->last, count, out);
    return true;
}

bool cs_band_next(cs_context *context, const cs_stair *stair, cs_bands *bands, cs_cut *cursor,
                  const cs_cut *end, cs_key *keys, uint64_t *origins) {
    size_t size = cs_band_size(cursor, end);
    if (size == 0) return true;
    uint64_t most = cursor->count + size;
    return cs_cut_seek(context, stair, &bands->search, cursor, end, most - size / 3, most,
                       &bands->ahead) &&
           write_in_order(context, stair, &bands->sorter, cursor, &bands->ahead,
                          (cs_tagged){keys, origins}) &&
           cs_cut_copy(context, &bands->ahead, cursor);
}
