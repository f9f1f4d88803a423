/* The search keeps a cut on each side of the wanted count and probes a limit between them. Counts
 * grow about as a power of the distance from the least sum, so a secant on that scale converges in
 * a few probes. When it stalls, halving the range of ordinals bounds the worst case. Each cut knows
 * the sums next to it, so a probe always moves one side, and a single tied sum is seen at once. */
#include "engine/search.h"

typedef struct bracket {
    const cs_stair *stair;
    cs_search *search;
    const cs_cut *low, *high;
    uint64_t least, most;
} bracket;

static cs_cut *spare_cut(const bracket *range) {
    cs_cut *cut = range->search->spare;
    while (cut == range->low || cut == range->high) cut++;
    return cut;
}

static double distance_to(const cs_stair *stair, cs_key sum) {
    return cs_distance(stair->arithmetic, cs_cell(stair, 0, 0), sum);
}

static cs_key interpolate(const bracket *range) {
    const cs_stair *stair = range->stair;
    const cs_sample *recent = range->search->recent;
    double wanted = (double)range->least + (double)(range->most - range->least) / 2;
    cs_sample low = {distance_to(stair, range->low->next), (double)range->low->count + 1};
    cs_sample high = {distance_to(stair, range->high->last), (double)range->high->count};
    double distance = cs_distance_for(recent[0], recent[1], wanted);
    if (!(distance >= low.distance && distance < high.distance))
        distance = cs_distance_for(low, high, wanted);
    if (distance < INFINITY) return cs_advance(stair->arithmetic, cs_cell(stair, 0, 0), distance);
    double share = (wanted - low.count) / (high.count - low.count);
    double span = cs_distance(stair->arithmetic, range->low->next, range->high->last);
    /* With nothing known of the start, err low: counts usually grow faster than distance. */
    return cs_advance(stair->arithmetic, range->low->next, span * fmax(share, 0));
}

static cs_key choose_limit(const bracket *range, bool bisect) {
    cs_arithmetic arithmetic = range->stair->arithmetic;
    int64_t low = cs_ordinal(arithmetic, range->low->next);
    int64_t high = cs_ordinal(arithmetic, range->high->last) - 1;
    int64_t limit = bisect ? low + (int64_t)(((uint64_t)high - (uint64_t)low) / 2)
                           : cs_ordinal(arithmetic, interpolate(range));
    return cs_from_ordinal(arithmetic, limit < low ? low : limit > high ? high : limit);
}

static void remember(bracket *range, const cs_cut *cut, cs_key limit) {
    cs_sample *recent = range->search->recent;
    recent[0] = recent[1];
    recent[1] = (cs_sample){distance_to(range->stair, limit), (double)cut->count};
}

/* Ends with a high cut of at most `most` cells, or with one sum between the cuts. */
static bool narrow(cs_context *context, bracket *range) {
    enum { PATIENCE = 3 };
    int stalls = 0;
    uint64_t best_miss = UINT64_MAX;
    while (range->high->count > range->most && !cs_equal(range->low->next, range->high->last)) {
        cs_cut *probe = spare_cut(range);
        cs_key limit = choose_limit(range, stalls >= PATIENCE && stalls % 2 == PATIENCE % 2);
        if (!cs_cut_at(context, range->stair, limit, probe)) return false;
        remember(range, probe, limit);
        bool under = probe->count < range->least;
        *(under ? &range->low : &range->high) = probe;
        uint64_t miss = under ? range->least - probe->count : probe->count - range->least;
        stalls = miss < best_miss / 2 ? 0 : stalls + 1;
        best_miss = cs_min(best_miss, miss);
    }
    return true;
}

/* ---- Cutting through a tie ---- */

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high) {
    return value < low ? low : value > high ? high : value;
}

/* The cut that adds to `low` the band's cells that are in the first `rows` rows. */
static void take_rows(const bracket *range, uint32_t rows, cs_cut *cut) {
    cut->count = 0;
    for (int side = 0; side < 2; side++) {
        cut->lines[side] = 0;
        for (uint32_t line = 0; line < range->high->lines[side]; line++) {
            uint32_t low = cs_line_end(range->low, side, line);
            uint32_t high = range->high->ends[side][line];
            uint32_t end = side == 1 ? clamp(rows, low, high) : line < rows ? high : low;
            cut->ends[side][line] = end;
            cut->lines[side] += end > line + (uint32_t)side;
            cut->count += end - line - (uint32_t)side;
        }
    }
}

/* Adds the first `count` of the band's cells in one row: those on column lines, then its own. */
static void take_from_row(const bracket *range, uint32_t row, uint64_t count, cs_cut *cut) {
    for (uint32_t line = 0; line < range->high->lines[1] && count > 0; line++) {
        if (cut->ends[1][line] != row || range->high->ends[1][line] == row) continue;
        cut->ends[1][line]++;
        cut->lines[1] = (uint32_t)cs_max(cut->lines[1], line + 1);
        count--;
    }
    if (count == 0) return;
    cut->ends[0][row] += (uint32_t)count;
    cut->lines[0] = (uint32_t)cs_max(cut->lines[0], row + 1);
}

/* Equal sums are ordered by row, so search for the row where the count is reached. */
static bool split_tie(cs_context *context, const bracket *range, cs_cut *found) {
    if (!cs_cut_reserve(context, found, range->high->lines[0])) return false;
    uint32_t fits = 0;
    uint32_t too_many = (uint32_t)cs_max(range->high->lines[0], cs_line_end(range->high, 1, 0));
    while (too_many - fits > 1) {
        uint32_t rows = fits + (too_many - fits) / 2;
        take_rows(range, rows, found);
        *(found->count <= range->most ? &fits : &too_many) = rows;
        if (found->count <= range->most && found->count >= range->least) break;
    }
    take_rows(range, fits, found);
    if (found->count < range->least) take_from_row(range, fits, range->most - found->count, found);
    cs_cut_measure(range->stair, found);
    return true;
}

bool cs_cut_seek(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *low,
                 const cs_cut *high, uint64_t least, uint64_t most, cs_cut *found) {
    if (high->count > most && low->count >= least) return cs_cut_copy(context, low, found);
    bracket range = {stair, search, low, high, least, most};
    if (!narrow(context, &range)) return false;
    if (range.high->count > most) return split_tie(context, &range, found);
    return cs_cut_copy(context, range.high, found);
}

bool cs_stair_kth(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *high,
                  uint64_t rank, cs_key *sum) {
    cs_cut none = {0};
    cs_cut_none(stair, &none);
    bracket range = {stair, search, &none, high, rank, rank};
    if (!narrow(context, &range)) return false;
    *sum = range.high->last;
    return true;
}
