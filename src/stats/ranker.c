#include "stats/ranker.h"

#include "base/memory.h"
#include "engine/band.h"
#include "structures/select.h"

enum {
    SHORTEST_GUIDED = 128, /* cuts through a narrower staircase are too cheap to save */
    GUIDED_CUTS = 8,
    SMALLEST_BAND = 256
};

/* Cuts on each side of a rank. Either is NULL until one is made. */
typedef struct bracket {
    cs_ranker *ranker;
    uint64_t rank;
    uint64_t widest; /* the largest band that is cheaper to list than to narrow */
    cs_cut *low, *high;
} bracket;

static cs_cut *spare_cut(const bracket *range) {
    cs_cut *cut = range->ranker->cuts;
    while (cut == range->low || cut == range->high) cut++;
    return cut;
}

static bool take_cut(bracket *range, cs_cut *cut) {
    *(cut->count < range->rank ? &range->low : &range->high) = cut;
    return cs_tick(range->ranker->context, (uint64_t)cut->lines[0] + cut->lines[1]);
}

static bool is_one_sum(const bracket *range) {
    return cs_equal(range->low->next, range->high->last);
}

static bool is_narrow(const bracket *range) {
    return range->low && range->high &&
           (range->high->count - range->low->count <= range->widest || is_one_sum(range));
}

/* ---- Guided cuts ---- */

/* Aims just past the rank from the nearer cut, which shows how far off the guide is there. What
 * error remains is that of sampling the cells in between, and `boldness` multiplies it. */
static bool choose_limit(const bracket *range, double boldness, cs_key *limit) {
    cs_context *context = range->ranker->context;
    cs_guide *guide = &range->ranker->guide;
    const cs_cut *from = range->low;
    if (!from || (range->high && range->high->count - range->rank < range->rank - from->count)) {
        from = range->high;
    }
    if (!from) return cs_guide_limit(context, guide, (double)range->rank, limit);
    double count = 0;
    double miss = (double)((int64_t)range->rank - (int64_t)from->count);
    double margin = boldness * (sqrt(fabs(miss) * guide->weight) + guide->weight);
    return cs_guide_count(context, guide, from->last, &count) &&
           cs_guide_limit(context, guide, count + miss + (miss > 0 ? margin : -margin), limit);
}

/* Any cut that this makes lies strictly between the bracket's, so a tie takes just two. */
static bool cut_within(bracket *range, cs_key limit) {
    const cs_stair *stair = &range->ranker->stair;
    cs_cut *cut = spare_cut(range);
    if (range->low && cs_less(stair->arithmetic, limit, range->low->next)) limit = range->low->next;
    bool made = range->high && !cs_less(stair->arithmetic, limit, range->high->last)
                    ? cs_cut_under(range->ranker->context, stair, range->high->last, cut)
                    : cs_cut_at(range->ranker->context, stair, limit, cut);
    return made && take_cut(range, cut);
}

static bool narrow_by_guide(bracket *range) {
    cs_ranker *ranker = range->ranker;
    if (ranker->guide.weight == 0 &&
        !cs_guide_build(ranker->context, &ranker->stair, ranker->cells, &ranker->guide)) {
        return false;
    }
    for (int cuts = 0; cuts < GUIDED_CUTS && !is_narrow(range); cuts++) {
        cs_key limit;
        double boldness = range->low && range->high ? 3 : ldexp(1, 2 * cuts);
        if (!choose_limit(range, boldness, &limit) || !cut_within(range, limit)) return false;
    }
    return true;
}

/* ---- The engine's search, which finishes whatever the guide left ---- */

static bool seek(bracket *range, uint64_t least, uint64_t most) {
    cs_ranker *ranker = range->ranker;
    cs_cut *cut = spare_cut(range);
    return is_narrow(range) || (cs_cut_seek(ranker->context, &ranker->stair, &ranker->search,
                                            range->low, range->high, least, most, cut) &&
                                take_cut(range, cut));
}

static bool narrow_by_search(bracket *range) {
    cs_ranker *ranker = range->ranker;
    if (!range->low) {
        range->low = spare_cut(range);
        cs_cut_none(&ranker->stair, range->low);
    }
    if (!range->high) {
        range->high = spare_cut(range);
        if (!cs_cut_all(ranker->context, &ranker->stair, range->high)) return false;
    }
    uint64_t reach = range->widest / 2;
    return seek(range, range->rank, range->rank + reach) &&
           seek(range, range->rank - cs_min(range->rank, reach), range->rank - 1);
}

/* ---- The band ---- */

static bool select_in_band(const bracket *range, cs_key sums[2]) {
    cs_context *context = range->ranker->context;
    cs_arithmetic arithmetic = range->ranker->stair.arithmetic;
    size_t count = range->high->count - range->low->count;
    size_t rank = range->rank - range->low->count;
    cs_key *band = cs_alloc(context, count, sizeof *band);
    if (!band) return false;
    cs_band_emit(&range->ranker->stair, range->low, range->high, false, band, NULL);
    int64_t *ordinals = &band->integer;
    for (size_t i = 0; i < count; i++) ordinals[i] = cs_ordinal(arithmetic, band[i]);
    if (!cs_items_select(context, (cs_items){ordinals, NULL, count}, rank)) return false;
    int64_t next = cs_ordinal(arithmetic, range->high->next);
    for (size_t i = rank; i < count; i++) next = ordinals[i] < next ? ordinals[i] : next;
    sums[0] = cs_from_ordinal(arithmetic, ordinals[rank - 1]);
    sums[1] = cs_from_ordinal(arithmetic, next);
    cs_free(context, band);
    return true;
}

bool cs_ranker_find(cs_ranker *ranker, uint64_t rank, cs_key sums[2]) {
    uint64_t shorter = cs_min(ranker->stair.lengths[0], ranker->stair.lengths[1]);
    bracket range = {ranker, rank, cs_max(SMALLEST_BAND, shorter), NULL, NULL};
    if (shorter >= SHORTEST_GUIDED && !narrow_by_guide(&range)) return false;
    if (!narrow_by_search(&range)) return false;
    if (!is_one_sum(&range)) return select_in_band(&range, sums);
    sums[0] = range.high->last;
    sums[1] = rank < range.high->count ? range.high->last : range.high->next;
    return true;
}
