#include "stats/ranks.h"
#include "stats/tuning.h"

static bool find_sums(cs_context *context, cs_searchable *pairs, uint64_t rank, cs_key sums[2]) {
    const cs_stair *stair = &pairs->stair;
    cs_part part = {.stair = *stair};
    cs_union cells = cs_union_of(&part);
    cs_cut none;
    cs_cut_none(&cells, &none);
    cs_cut all = {.count = pairs->cells,
                  .lines = 2 * cs_min(stair->lengths[0], stair->lengths[1]),
                  .last = cs_cell_key(stair, stair->lengths[0] - 1, stair->lengths[1] - 1),
                  .next = cs_worst_key(stair->arithmetic)};
    return cs_find_sums(context, &pairs->search, (cs_band){&cells, &none, &all}, rank, sums);
}

/* ---- Thinning ---- */

/* Thinning n keys by s puts a count off by about s^1.5 sqrt(n): this keeps that well under n. */
static size_t thinned_length(size_t length) {
    return length / cs_max(1, (uint64_t)(THINNING_FACTOR * cbrt((double)length)));
}

/* The place in each run varies, so that errors cancel even on evenly spaced samples. */
static cs_key *thin(cs_context *context, const cs_key *keys, uint64_t length, uint64_t count,
                    uint64_t step) {
    cs_key *thinned = cs_alloc(context, count + CS_PADDING, sizeof *thinned);
    double run = (double)length / (double)count;
    for (uint64_t i = 0; thinned && i < count; i++) {
        double within = (double)((i + 1) * step >> 48) * 0x1p-16;
        thinned[i] = keys[(size_t)(((double)i + within) * run)];
    }
    return thinned;
}

/* A triangle is thinned to a square, which has the same distribution but for the diagonal. */
static bool thin_staircase(cs_pair_ranks *ranks) {
    /* The fractional parts of the golden ratio and of sqrt(2). */
    static const uint64_t steps[2] = {UINT64_C(0x9e3779b97f4a7c15), UINT64_C(0x6a09e667f3bcc909)};
    const cs_stair *whole = &ranks->whole.stair;
    cs_stair *thinned = &ranks->thinned.stair;
    thinned->arithmetic = whole->arithmetic;
    for (int side = 0; side < 2; side++) {
        thinned->lengths[side] = (uint32_t)thinned_length(whole->lengths[side]);
        thinned->keys[side] = thin(ranks->context, whole->keys[side], whole->lengths[side],
                                   thinned->lengths[side], steps[side]);
        if (!thinned->keys[side]) return false;
    }
    ranks->thinned.cells = (uint64_t)thinned->lengths[0] * thinned->lengths[1];
    return true;
}

/* ---- The hint ---- */

/* How many cells of the whole staircase each thinned one stands for. */
static double cell_weight(const cs_pair_ranks *ranks) {
    return (double)ranks->whole.cells / (double)ranks->thinned.cells;
}

/* A limit that holds about `count` cells of the whole, which may be any number. */
static bool limit_for(cs_pair_ranks *ranks, double count, cs_key *limit) {
    double rank = fmin(fmax(ceil(count / cell_weight(ranks)), 1), (double)ranks->thinned.cells);
    cs_key sums[2];
    if (!find_sums(ranks->context, &ranks->thinned, (uint64_t)rank, sums)) return false;
    *limit = sums[0];
    return true;
}

/* Aims just past the rank from the nearer probe, which shows how far off the thinned staircase is
 * there. What error remains is that of sampling the cells in between. Until a probe has crossed the
 * rank, the margin for it widens each time. */
static bool hint(void *owner, cs_band range, uint64_t rank, int probes, cs_key *limit) {
    cs_pair_ranks *ranks = owner;
    if (probes == 0) return limit_for(ranks, (double)rank, limit);
    bool has_low = range.low->edge_count > 0;
    bool has_high = range.high->edge_count > 0;
    bool high_is_nearer = range.high->count - rank < rank - range.low->count;
    const cs_cut *from = !has_low || (has_high && high_is_nearer) ? range.high : range.low;
    cs_part part = {.stair = ranks->thinned.stair};
    cs_union thinned = cs_union_of(&part);
    if (!cs_cut_at(ranks->context, &thinned, from->last, &ranks->thinned_cut)) return false;
    double weight = cell_weight(ranks);
    double miss = (double)((int64_t)rank - (int64_t)from->count);
    double margin_factor = has_low && has_high ? HINT_MARGIN : ldexp(1, 2 * probes);
    double margin = margin_factor * (sqrt(fabs(miss) * weight) + weight);
    double count = (double)ranks->thinned_cut.count * weight + miss;
    return limit_for(ranks, miss > 0 ? count + margin : count - margin, limit);
}

bool cs_find_pair(cs_pair_ranks *ranks, uint64_t rank, cs_key sums[2]) {
    cs_searchable *whole = &ranks->whole;
    if (!whole->search.hint &&
        cs_min(whole->stair.lengths[0], whole->stair.lengths[1]) >= MIN_THINNED_LENGTH) {
        if (!thin_staircase(ranks)) return false;
        whole->search.hint = hint;
    }
    whole->search.owner = ranks;
    return find_sums(ranks->context, whole, rank, sums);
}
