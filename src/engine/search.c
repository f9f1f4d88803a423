#include "engine/search.h"

static bool probe(cs_context *context, const void *stair, cs_key limit, cs_cut *cut) {
    return cs_cut_at(context, stair, limit, cut);
}

static bool narrow(cs_context *context, const cs_stair *stair, cs_search *search,
                   cs_bracket *range) {
    cs_gauge gauge = {stair->arithmetic, cs_cell(stair, 0, 0), probe, stair};
    return cs_narrow(context, &gauge, search, range);
}

/* ---- Cutting through a tie ---- */

static uint32_t clamp(uint32_t value, uint32_t low, uint32_t high) {
    return value < low ? low : value > high ? high : value;
}

/* The cut that adds to `low` the band's cells that are in the first `rows` rows. */
static void take_rows(const cs_bracket *range, uint32_t rows, cs_cut *cut) {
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
static void take_from_row(const cs_bracket *range, uint32_t row, uint64_t count, cs_cut *cut) {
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
static bool split_tie(cs_context *context, const cs_bracket *range, cs_cut *found) {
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
    return true;
}

bool cs_cut_seek(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *low,
                 const cs_cut *high, uint64_t least, uint64_t most, cs_cut *found) {
    if (high->count > most && low->count >= least) return cs_cut_copy(context, low, found);
    cs_bracket range = {low, high, least, most};
    if (!narrow(context, stair, search, &range)) return false;
    if (range.high->count <= most) return cs_cut_copy(context, range.high, found);
    if (!split_tie(context, &range, found)) return false;
    cs_cut_measure(stair, found);
    return true;
}

bool cs_stair_kth(cs_context *context, const cs_stair *stair, cs_search *search, const cs_cut *high,
                  uint64_t rank, cs_key *sum) {
    cs_cut none = {0};
    cs_cut_none(stair, &none);
    cs_bracket range = {&none, high, rank, rank};
    if (!narrow(context, stair, search, &range)) return false;
    *sum = range.high->last;
    return true;
}
