#include "engine/band.h"

enum {
    /* Every band visits every line, which must stay cheap beside sorting it. */
    CELLS_A_LINE = 8,
    /* Up to here, sparser bands cost less than a second round of sorting would. */
    MOST_LINES_FOR_ONE_ROUND = 2 * CS_ONE_ROUND_SORT
};

void cs_band_emit(const cs_stair *stair, const cs_cut *low, const cs_cut *high, bool turn,
                  cs_key *sums, uint64_t *origins) {
    cs_best_kernels()->emit(&(cs_band){stair, low, high, turn}, &(cs_place){0},
                            high->count - low->count, (cs_tagged){sums, origins});
}

size_t cs_band_size(const cs_cut *cursor, const cs_cut *end) {
    uint64_t lines = (uint64_t)end->lines[0] + end->lines[1];
    uint64_t size = cs_max(CS_CACHED_BAND, CELLS_A_LINE * lines);
    if (lines <= MOST_LINES_FOR_ONE_ROUND) size = cs_min(size, CS_ONE_ROUND_SORT);
    return cs_min(end->count - cursor->count, size);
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

static void start_lines_at(const cs_cut *low, cs_cut *high) {
    for (int side = 0; side < 2; side++) {
        uint32_t line = low->lines[side];
        if (line > 0) memcpy(high->ends[side], low->ends[side], line * sizeof(uint32_t));
        for (; line < high->lines[side]; line++) high->ends[side][line] = line + (uint32_t)side;
    }
}

/* In a run of bands, a limit guessed from the last two nearly always gives a good size, and then
 * one pass finds the cut and emits it. A bad guess leaves bands->ahead with no cells. */
static bool sweep_in_order(cs_context *context, const cs_stair *stair, cs_bands *bands,
                           const cs_cut *low, const cs_cut *end, cs_tagged out) {
    cs_arithmetic arithmetic = stair->arithmetic;
    cs_cut *high = &bands->ahead;
    size_t size = cs_band_size(low, end);
    const cs_sample *recent = bands->search.recent;
    double distance =
        cs_distance_for(recent[0], recent[1], (double)low->count + 0.9 * (double)size);
    cs_key limit = cs_advance(arithmetic, cs_cell(stair, 0, 0), distance);
    if (!cs_less(arithmetic, low->next, limit) || !cs_less(arithmetic, limit, end->last))
        return true;
    cs_tagged space = cs_sort_space(context, &bands->sorter, size, out.tags);
    if (!space.keys || !cs_cut_open_lines(context, stair, limit, high)) return false;
    start_lines_at(low, high);
    size_t count = cs_best_kernels()->sweep(stair, high, limit, size, space);
    if (count > size || count < size / 4) return true;
    cs_sort_between(&bands->sorter, arithmetic, low->next, limit, count, out);
    high->count = low->count + count;
    high->last = out.keys[count - 1];
    high->next = limit;
    cs_remember(&bands->search, (cs_sample){distance, (double)high->count});
    return true;
}

bool cs_band_next(cs_context *context, const cs_stair *stair, cs_bands *bands, cs_cut *cursor,
                  const cs_cut *end, cs_key *keys, uint64_t *origins) {
    size_t size = cs_band_size(cursor, end);
    if (size == 0) return true;
    uint64_t most = cursor->count + size;
    cs_tagged out = {keys, origins};
    cs_cut *ahead = &bands->ahead;
    ahead->count = 0;
    if (most < end->count && !is_one_line(end) &&
        !sweep_in_order(context, stair, bands, cursor, end, out))
        return false;
    if (ahead->count == 0 &&
        !(cs_cut_seek(context, stair, &bands->search, cursor, end, most - size / 3, most, ahead) &&
          write_in_order(context, stair, &bands->sorter, cursor, ahead, out)))
        return false;
    /* Trading saves a copy, but must not leave a small node with a large one's memory. */
    if (cursor->capacity < ahead->capacity) return cs_cut_copy(context, ahead, cursor);
    cs_cut passed = *cursor;
    *cursor = *ahead;
    *ahead = passed;
    return true;
}
