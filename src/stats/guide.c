#include "stats/guide.h"

#include "base/memory.h"

/* Thinning n keys by s puts a count off by about s^1.5 sqrt(n): this keeps that well under n. */
static size_t thinned_length(size_t length) {
    return length / cs_max(1, (uint64_t)(0.6 * cbrt((double)length)));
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

/* A triangle's guide is a square, which has the same distribution but for the diagonal. */
bool cs_guide_build(cs_context *context, const cs_stair *stair, uint64_t cells, cs_guide *guide) {
    /* The fractional parts of the golden ratio and of sqrt(2). */
    static const uint64_t steps[2] = {UINT64_C(0x9e3779b97f4a7c15), UINT64_C(0x6a09e667f3bcc909)};
    *guide = (cs_guide){.stair = {.arithmetic = stair->arithmetic}};
    for (int side = 0; side < 2; side++) {
        size_t count = thinned_length(stair->lengths[side]);
        guide->stair.lengths[side] = (uint32_t)count;
        guide->stair.keys[side] =
            thin(context, stair->keys[side], stair->lengths[side], count, steps[side]);
        if (!guide->stair.keys[side]) return false;
    }
    if (!cs_cut_all(context, &guide->stair, &guide->all)) return false;
    guide->weight = (double)cells / (double)guide->all.count;
    return true;
}

bool cs_guide_count(cs_context *context, cs_guide *guide, cs_key limit, double *count) {
    if (!cs_cut_at(context, &guide->stair, limit, &guide->cut)) return false;
    *count = (double)guide->cut.count * guide->weight;
    return true;
}

bool cs_guide_limit(cs_context *context, cs_guide *guide, double count, cs_key *limit) {
    double rank = fmin(fmax(ceil(count / guide->weight), 1), (double)guide->all.count);
    return cs_stair_kth(context, &guide->stair, &guide->search, &guide->all, (uint64_t)rank, limit);
}
